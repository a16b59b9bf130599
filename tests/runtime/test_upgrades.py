"""Each run is a new process, which finds in the cache what earlier ones left there."""

import json

import pytest

from tests.runtime.installing import PROGRAM, Installation

pytestmark = pytest.mark.slow
OWN_CACHE = "from msm_core.runtime.threads import bare as kernel"
NUMBAS_CACHE = "from numba import njit; kernel = njit(cache=True)"
UPGRADED = {"inlining": 58, "constant": 4, "method": 12, "field": 5}


def upgrade(installed):
    """No change is in the kernels' own file."""
    for old, new in [("* 29", "* 58"), ("RATE = 3", "RATE = 4"), ("+ 1", "+ 2"), ("Pair", "Two")]:
        installed.edit("problems/parts.py", old, new)


def test_an_upgrade_runs_the_new_code_and_clears_away_the_old(tmp_path):
    installed = Installation(tmp_path)
    assert installed.run()[0] == {"inlining": 29, "constant": 3, "method": 11, "field": 5}
    old = set(tmp_path.rglob("*.kernel"))
    upgrade(installed)
    assert installed.run()[0] == UPGRADED
    new = set(tmp_path.rglob("*.kernel"))
    assert len(old) == len(new) == 4 and not old & new

    for name in ("cli/solve.py", "solvers/saturate.py", "problems/base.py", "solving.py"):
        installed.edit(name, "\n\n\n", "\n\nEDITED = True\n\n")
    assert installed.run() == (UPGRADED, [])


def test_an_upgrade_from_numbas_own_cache_leaves_none_of_it(tmp_path):
    """Earlier releases compiled with `cache=True`, into either of two places."""
    installed = Installation(tmp_path, NUMBA_CACHE_DIR=tmp_path / "shared")
    installed.edit("problems/toys.py", OWN_CACHE, NUMBAS_CACHE)
    assert installed.run("inlining", "field")[0] == {"inlining": 29, "field": 5}
    beside, foreign = installed.package / "problems/__pycache__", tmp_path / "shared/other.nbi"
    beside.mkdir()
    for file in [*tmp_path.rglob("*.nb[ic]")]:
        (beside / file.name).write_bytes(file.read_bytes())
    foreign.touch()
    assert len([*tmp_path.rglob("*.nb[ic]")]) == 9

    installed.edit("problems/toys.py", NUMBAS_CACHE, OWN_CACHE)
    upgrade(installed)
    assert installed.run("inlining", "field")[0] == {"inlining": 58, "field": 5}
    assert [*tmp_path.rglob("*.nb[ic]")] == [foreign]


def test_two_versions_share_the_folder_that_numba_is_given(tmp_path):
    shared = tmp_path / "shared"
    old, new = (Installation(tmp_path / name, NUMBA_CACHE_DIR=shared) for name in ("old", "new"))
    assert old.run("inlining") == ({"inlining": 29}, ["inlining"])
    upgrade(new)
    assert new.run("inlining") == ({"inlining": 58}, ["inlining"])
    assert old.run("inlining") == ({"inlining": 29}, [])
    assert [file.parents[1] for file in tmp_path.rglob("*.kernel")] == [shared, shared]


def test_a_process_that_dies_while_saving_leaves_no_way_to_the_old_kernel(tmp_path):
    installed = Installation(tmp_path)
    assert installed.run("constant")[0] == {"constant": 3}
    installed.edit("problems/toys.py", "x * RATE", "x + RATE + 1")
    dying = (
        "import os; move = os.replace\n"
        "os.replace = lambda old, new: move(old, new) if str(new)[-3:] == 'nbi' else os._exit(9)"
    )
    assert installed.python(dying + PROGRAM, "constant").returncode == 9
    assert installed.run("constant") == ({"constant": 5}, ["constant"])


def test_with_no_writable_folder_it_compiles_and_says_so_once(tmp_path):
    """Files stand where the folders would be, which stops even an administrator."""
    (blocked := tmp_path / "blocked").touch()
    places = dict.fromkeys(["NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"], blocked)
    installed = Installation(tmp_path, **places)
    for folder in (installed.package, installed.package / "problems"):
        (folder / "__pycache__").touch()
    done = installed.python(PROGRAM, "inlining", "constant")
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)[0] == {"inlining": 29, "constant": 3}
    [line] = done.stderr.splitlines()
    assert "Set NUMBA_CACHE_DIR to a writable folder" in line
