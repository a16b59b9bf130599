"""A visitor acts at random, and the runs must have the settings of a plain model of their acts.

For other walks, list their seeds: WALK_SEEDS="1 2 3" pytest tests/browser/test_random_walk.py
"""

import io
import os
import random
from contextlib import nullcontext
from copy import deepcopy

import pytest
from playwright.sync_api import expect

import msm_core as msm
from tests.browser import driving as do

EDGES = "source,target,chance\n" + "".join(f"n{v:02},n{(v + 1) % 12:02},0.4\n" for v in range(12))
NODES = "id,side\n" + "".join(f"n{v:02},{'lr'[v // 6]}\n" for v in range(12))
NETWORK = msm.read_network(io.BytesIO(EDGES.encode()), io.BytesIO(NODES.encode()))
TARGETS, FAR = ("n00", "n01"), [f"n{node:02}" for node in range(4, 10)]
"""No node in FAR links to a target, so each can be forced."""
FIELDS = {
    "budget": ("Budget", (3, 4, 5, 6)),
    "runs": ("Runs", (1, 2, 3)),
    "probability": ("Probability", (0.05, 0.2, 0.35)),
}
ADVANCED = {
    "effort": ("Search effort", (0.2, 0.5, 2)),
    "gap": ("Gap to stop at, in percent", (None, 25, 50)),
    "seed": ("Random seed", (0, 1, 77)),
    "time_limit": ("Time limit in seconds", (None, 300, 450.5)),
    "samples": ("Sampled cascades", (None, 30, 200)),
    "sample_seed": ("Cascade seed", (0, 5, 6)),
}
SPREADING = {"weighted-cascade": "Weighted cascade", "chance": "Column “chance”"}
SOLVER = {"budget": 4, "algorithm": "auto", "effort": 1, "gap": None, "forced": [], "barred": []}
CASCADES = {"probability": 0.1, "samples": None, "sample_seed": 0}
START = {
    "Centrality": SOLVER | {"target": NETWORK.median_degree_node()},
    "Influence": SOLVER | CASCADES,
    "Compare": {"runs": 3} | CASCADES,
}


class Walk:
    """Each act does something in the browser, and the same to `model`."""

    def __init__(self, page, seed):
        self.page, self.random, self.title = page, random.Random(int(seed)), "Compare"
        self.model = {
            title: deepcopy(start) | {"seed": 0, "time_limit": None}
            for title, start in START.items()
        }
        self.last_run, self.runs = {}, 0
        do.start(page)
        do.upload(page, "Network file", "edges.csv", EDGES)
        do.upload(page, "Node table", "nodes.csv", NODES)
        self.switch("Compare")
        do.press(page, "Influence")
        self.set("probability", FIELDS)
        self.switch("Centrality")
        self.model["Centrality"]["target"] = TARGETS[0]
        do.choose(page, "Target", TARGETS[0])
        self.save()
        self.switch()

    @property
    def now(self):
        return self.model[self.title]

    def set(self, name, fields):
        with self.spreading(name == "probability"):
            self._set(name, *fields[name])

    def spreading(self, wanted):
        """On its own page, the probability is in a popover."""
        folded = wanted and self.title == "Influence"
        return do.popover(self.page, "Spreading") if folded else nullcontext()

    def _set(self, name, label, values):
        if isinstance(self.now[name], str):
            do.choose(self.page, "Spreading", "One probability")
        self.now[name] = self.random.choice([each for each in values if each != self.now[name]])
        do.fill(self.page, label, "" if self.now[name] is None else self.now[name])
        if name == "probability" and self.random.random() < 0.4:
            self.now[name] = self.random.choice(list(SPREADING))
            do.choose(self.page, "Spreading", SPREADING[self.now[name]])

    def assert_shown(self, fields):
        shown = {label: self.now[name] for name, (label, _) in fields.items() if name in self.now}
        if shown.get("Probability") in SPREADING:
            shown["Spreading"] = SPREADING[shown.pop("Probability")]
        with self.spreading("probability" in fields):
            do.assert_fields(self.page, shown)

    def edit(self):
        self.set(self.random.choice([name for name in FIELDS if name in self.now]), FIELDS)

    def edit_advanced(self):
        with do.popover(self.page, "Advanced"):
            self.assert_shown(ADVANCED)
            for name in self.random.sample([name for name in ADVANCED if name in self.now], 2):
                self.set(name, ADVANCED)

    def look(self):
        with do.popover(self.page, "Advanced"):
            self.assert_shown(ADVANCED)
        if "forced" in self.now:
            with do.popover(self.page, "Limits") as lists:
                do.assert_listed(lists, self.now["forced"], self.now["barred"])

    def paste(self):
        free = [node for node in FAR if node not in self.now["forced"] + self.now["barred"]]
        if free:
            self.now["barred"].append(node := self.random.choice(free))
            with do.popover(self.page, "Limits"):
                do.fill(self.page, "Barred nodes: paste ids", node)

    def click(self):
        if "target" in self.now and self.random.random() < 0.3:
            [self.now["target"]] = set(TARGETS) - {self.now["target"]}
            do.click_to(self.page, "Make it the target")
            do.click_node(self.page, NETWORK, self.now["target"])
            return
        mine, other = self.random.sample(["forced", "barred"], 2)
        node = self.random.choice(self.now[mine] if len(self.now[mine]) >= 3 else FAR)
        do.click_to(self.page, "Force it" if mine == "forced" else "Bar it")
        do.click_node(self.page, NETWORK, node)
        (self.now[mine].remove if node in self.now[mine] else self.now[mine].append)(node)
        self.now[other] = [each for each in self.now[other] if each != node]

    def switch(self, title=None):
        self.title = title or self.random.choice([each for each in START if each != self.title])
        do.switch(self.page, self.title)

    def reload(self):
        do.visit(self.page, self.page.url)

    def replace(self):
        """Uploads one file again with one more row, and may take that back."""
        one, other = self.random.sample(FAR[::2], 2)
        files = {"Network file": f"{EDGES}{one},{other},0.4\n", "Node table": f"{NODES}n99,l\n"}
        label = self.random.choice(list(files))
        do.switch(self.page, "Network")
        do.upload(self.page, label, f"{label}.csv", files[label])
        expect(self.page.get_by_text("Your settings are kept.")).to_be_visible()
        if self.random.random() < 0.3:
            do.press(self.page, "Undo")
        else:
            self.last_run = {}
        self.switch(self.title)

    def run(self):
        self.runs += 1
        do.run(self.page, self.runs)
        exported = do.exported(self.page)
        exported["gap"] = exported["gap"] and 100 * exported["gap"]
        assert {name: exported[name] for name in self.now} == self.now
        assert exported["color"] == ["side"]
        self.last_run[self.title] = deepcopy(self.now)

    def undo(self):
        if self.title not in self.last_run:
            self.run()
        if self.now == self.last_run[self.title]:
            self.edit_advanced()
        do.press(self.page, "Undo the changes")
        self.model[self.title] = deepcopy(self.last_run[self.title])
        expect(self.page.get_by_text("Changed since this run")).to_have_count(0)

    def save(self):
        self.file = do.save_workspace(self.page), deepcopy((self.model, self.last_run, self.runs))

    def open(self):
        do.open_workspace(self.page, self.file[0])
        self.model, self.last_run, self.runs = deepcopy(self.file[1])

    def compare(self):
        self.switch("Compare")
        do.button(self.page, "Run").click()
        do.button(self.page, "Cancel").click()
        expect(do.button(self.page, "Table (CSV)")).to_be_visible()
        plan = do.saved(self.page).comparisons[-1].settings["plan"]
        assert {name: (plan | plan["problem"])[name] for name in self.now} == self.now


ANYWHERE = ["edit", "edit_advanced"] * 2 + ["look", "switch", "switch", "reload", "save", "open"]
ANYWHERE += ["replace"] * 2
ON_A_SOLVE_PAGE = ["click", "click", "click", "paste", "undo"]


@pytest.mark.parametrize("seed", os.environ.get("WALK_SEEDS", "0").split())
def test_runs_have_the_settings_that_the_visitor_made(page, seed):
    walk, acts = Walk(page, seed), ANYWHERE + ON_A_SOLVE_PAGE
    for act in walk.random.sample(acts, len(acts)):
        if act in ON_A_SOLVE_PAGE and walk.title == "Compare":
            walk.switch()
        print(walk.title, act)
        getattr(walk, act)()
        walk.assert_shown(FIELDS)
    for title in ("Centrality", "Influence"):
        walk.switch(title)
        walk.run()
    walk.compare()
