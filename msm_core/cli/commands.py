"""The commands, and how their errors reach the user."""

import io
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from msm_core.cli import compare, solve
from msm_core.cli.dashboard import dashboard
from msm_core.cli.inspect import inspect
from msm_core.cli.rerun import rerun
from msm_core.cli.shared import reading_flags, with_flags
from msm_core.cli.terminal import BAD_INPUT, INTERRUPTED, tell
from msm_core.readers import ReadOptions
from msm_core.runtime.errors import Cancelled, ClusterLost, InputError, TimedOut

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["--help", "-h"]},
)
app.command("app", context_settings={"allow_extra_args": True, "ignore_unknown_options": True})(
    dashboard
)
app.add_typer(solve.app, name="solve")
app.add_typer(compare.app, name="compare")
app.command()(with_flags(inspect, reading=reading_flags(ReadOptions)))
app.command()(rerun)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"Fair Reach {version('fair-reach')}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    """Fair Reach: with B picks, serve the worst-off group of a network best."""


def main(arguments: Sequence[str] | None = None) -> None:
    """Runs a command and exits with its code."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A console may lack an id's letters.
    try:
        app(arguments, prog_name="msm")
    except ClusterLost as error:
        _fail(f"Error: {error}", 1)
    except InputError as error:
        _fail(f"Error: {error}", BAD_INPUT)
    except TimedOut as error:
        _fail(f"{error} Raise --time-limit, or use auto, which returns the best so far.", 1)
    except Cancelled as error:
        _fail(str(error), INTERRUPTED)
    except MemoryError:
        _fail("Error: out of memory. Use fewer samples, groups or workers.", 1)


def _fail(message: str, code: int) -> None:
    tell(message)
    sys.exit(code)
