"""Made each folder in released/, with the code of the commit that it is named after.

The files stand for what users have, so they are never made again. A later release adds a folder,
and a module made_by_COMMIT.py that uses the settings that it added. Such a module imports its
release's internal names, so it runs with this folder as it was when its files were added.

    mkdir RELEASE && git archive COMMIT | tar -x -C RELEASE
    PYTHONPATH=RELEASE python tests/promises/make.py COMMIT
"""

import contextlib
import json
import os
import shlex
import sys
from importlib import import_module
from pathlib import Path

import interface
from dashboard import APP

from msm_core import workspace
from msm_core.cli import main


def interrupt(name, words):
    """Leaves the table as an interruption does: without its last two rows."""
    table = Path(f"{name}.csv")
    with contextlib.suppress(SystemExit):
        main(["compare", *shlex.split(words), "--output", table.name])
    table.write_bytes(b"".join(table.read_bytes().splitlines(keepends=True)[:-2]))


if __name__ == "__main__":
    release = import_module(f"made_by_{sys.argv[1]}")
    os.chdir(Path(__file__).parent / "released" / sys.argv[1])
    release.write_network()
    Path("workspace.fairreach").write_bytes(workspace.dumps(release.workspace()))
    for name, words in release.COMPARISONS.items():
        interrupt(name, words)
    promised = {
        "names": interface.names(),
        "algorithms": interface.algorithms(),
        "commands": interface.commands(),
        "routes": sorted(page.stem for page in APP.parent.glob("pages/*.py")),
        "comparisons": release.COMPARISONS,
    }
    sections = (
        f"{json.dumps(section)}: {json.dumps(entries)}" for section, entries in promised.items()
    )
    Path("interface.json").write_text("{\n" + ",\n".join(sections) + "\n}\n")
