"""What the first release was asked to store. `make.py` ran it."""

from pathlib import Path

from dashboard import press, visit

import msm_core as msm
from msm_core.workspace.model import Origin, Workspace

FILES = "edges.csv --nodes nodes.csv"
SMALL = "--algorithm saturate --algorithm lp-greedy:phi=5,repetitions=2 --budgets 2,3 --runs 1"
COMPARISONS = {
    "centrality": f"centrality {FILES} --color side --color age --target n03 {SMALL} --seed 4",
    "influence": f"influence {FILES} --color side {SMALL}",
    "influence-column": f"influence {FILES} --color age --probability p --samples 50 "
    f"--sample-seed 2 --time-limit 500 {SMALL}",
    "cover": f"cover edges.csv --layer kind {SMALL}",
    "family": f"cover --family kronecker --family-layers 3 --family-nodes 16 --instances 1 {SMALL}",
    "preset": "cover --preset ablation-phi",
    "preset-influence": f"influence {FILES} --color side --preset antelope-valley --budgets 2 "
    "--runs 1",
}
LISTS = {"forced": ["n05"], "barred": ["n00", "n12"]}
SETTINGS = {
    "centrality": [
        {"target": "n03", "budget": 3, "algorithm": "saturate", **LISTS},
        {"budget": 4, "algorithm": "auto", "auto.effort": 0.5, "seed": 7, "time_limit": 500.0},
    ],
    "influence": [
        {"spreading": "same", "probability": 0.25, "budget": 2},
        {"spreading": "weighted-cascade", "algorithm": "greedy-minimum"},
        {"spreading": "column:p", "samples": 300, "sample_seed": 3, "budget": 3, "seed": 2}
        | {"algorithm": "lp-greedy", "lp-greedy.phi": 5.0, "lp-greedy.repetitions": 3, **LISTS},
    ],
    "cover": [{"budget": 4, "algorithm": "greedy-round-robin", **LISTS}],
}


def write_network():
    """A ring of 24 nodes with chords."""
    nodes = [f"n{v:02},{'west' if v < 15 else 'east'},{20 + v % 3 * 20}" for v in range(24)]
    pairs = [(v, (v + 1) % 24) for v in range(24)] + [(v, v * 5 % 11 + 12) for v in range(10)]
    edges = [
        f"n{u:02},n{v:02},0.{1 + place % 4},{('rail', 'road', 'bus')[place % 3]}"
        for place, (u, v) in enumerate(pairs)
    ]
    Path("nodes.csv").write_text("\n".join(["id,side,age", *nodes, ""]))
    Path("edges.csv").write_text("\n".join(["source,target,p,kind", *edges, ""]))


def workspace():
    """Every run and the comparison are made by the pages' own buttons."""
    work = Workspace(
        network=msm.read_network("edges.csv", "nodes.csv"),
        origin=Origin("file", "edges.csv", "nodes.csv"),
        colors=("side", "half"),
        layers=msm.read_layers("edges.csv", "kind"),
        layers_origin=Origin("file", "edges.csv"),
    )
    work.set_column("half", ["even", "odd"] * 12)
    for kind, runs in SETTINGS.items():
        for settings in runs:
            work.settings |= {f"{kind}.{name}": value for name, value in settings.items()}
            press(visit(work, kind), "Run")
    work.settings["centrality.plan"] = ["n10", "n20"]
    app = visit(work, "centrality")
    app.session_state["tab:centrality"] = "My own plan"
    app.run()
    app.session_state["tab:centrality"] = "My own plan"
    press(app, "Score my plan")
    compared = {"kind": "centrality", "algorithms": ["lp-greedy", "saturate"], "budgets": "2, 3"}
    compared |= {"runs": 2, "seed": 5, "varied": "lp-greedy:phi", "values": "2, 20"}
    work.settings |= {f"compare.{name}": value for name, value in compared.items()}
    press(visit(work, "compare"), "Run")
    return work
