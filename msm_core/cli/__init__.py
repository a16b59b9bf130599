"""The `msm` command. Its modules import the heavy libraries only when a command runs."""

from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> None:
    """Runs a command and exits with its code."""
    from msm_core.cli.commands import run

    run(arguments)
