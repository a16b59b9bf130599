"""A stored run's options can be any JSON, since anyone may have written the file."""

from dataclasses import replace

import pytest

from msm_core import InputError, sensitivity
from msm_core.workspace import dumps, loads
from tests.cli.running import msm
from tests.workspace.workspaces import example

PARAMETERS = "problem budget algorithm seed forced quotas time_limit progress cancel interim"
DAMAGED = [(name, 1) for name in PARAMETERS.split()]
DAMAGED += [("gap", "wide"), ("effort", [1]), ("effort", True)]


def with_options(**options):
    work = example()
    work.runs[:] = [replace(run, result=replace(run.result, options=options)) for run in work.runs]
    return work


def refusal(capsys, tmp_path, work):
    (file := tmp_path / "work.fairreach").write_bytes(dumps(work))
    code, out, err = msm(capsys, "rerun", file)
    assert (code, out, err.count("\n")) == (2, "", 1)
    return err


@pytest.mark.parametrize(("name", "value"), DAMAGED)
def test_an_option_that_no_release_could_store_is_damage(capsys, tmp_path, name, value):
    work = with_options(**{name: value})
    assert f"damaged: the option '{name}' of run '1'" in refusal(capsys, tmp_path, work)


@pytest.mark.parametrize(
    ("options", "cause"), [({"later": "on"}, "no option 'later'"), ({"effort": 1e9}, "effort must")]
)
def test_a_later_releases_option_opens_but_does_not_rerun(capsys, tmp_path, options, cause):
    work = with_options(**options)
    assert loads(dumps(work)).runs[0].result.options == options
    assert cause in refusal(capsys, tmp_path, work)


def test_sensitivity_checks_the_options_of_the_result_that_it_is_given():
    run = with_options(cancel=1).runs[1]
    with pytest.raises(InputError, match="no option 'cancel'"):
        sensitivity(run.spec.build(run.data), run.result, [0.5])
