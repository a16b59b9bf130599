"""Flags that several commands share. One parameter of a command expands into many flags."""

import functools
import inspect
from collections.abc import Callable, Iterable
from typing import Annotated, Any

import typer

from msm_core.problems.declarations import Kind, Setting
from msm_core.readers import ReadOptions
from msm_core.readers.flags import FLAGS
from msm_core.solvers.registry import algorithms
from msm_core.text import number_or_text

Command = Callable[..., Any]
GAP = "For auto: stop once the certified gap is this small, as in 0.05 for 5%."


def _expanding(
    command: Command, name: str, added: Iterable[inspect.Parameter], gather: Command
) -> Command:
    """Replaces the parameter `name` by flags, and fills it with `gather` of those given."""
    added = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in added]

    @functools.wraps(command)
    def wrapper(**values: Any) -> Any:
        flags = {each.name: values.pop(each.name) for each in added}
        given = {flag: value for flag, value in flags.items() if value is not None}
        return command(**values, **{name: gather(**given)})

    olds = inspect.signature(command, eval_str=True).parameters.values()
    parameters = [new for old in olds for new in (added if old.name == name else [old])]
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {each.name: each.annotation for each in parameters}
    return wrapper


def _flag(name: str, kind: Any, *spellings: str, **option: Any) -> inspect.Parameter:
    annotation = Annotated[kind | None, typer.Option(*spellings, show_default=False, **option)]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )


def with_read_flags(command: Command) -> Command:
    """Fills the parameter `reading` with `ReadOptions`."""
    flags = (
        _flag(name, kind, flag, help=text, rich_help_panel="Reading files")
        for name, (kind, flag, text) in FLAGS.items()
    )
    return _expanding(command, "reading", flags, ReadOptions)


def add_command(
    app: typer.Typer, kind: Kind, command: Command, question: type, **texts: Any
) -> None:
    """Adds a kind's command, and fills its parameters `reading`, `settings` and `question`.

    `settings` are those of the problem's that were given; `question` is a dataclass of flags.
    """
    mixed = {each.name for each in kind.settings if each.number and (each.choices or each.names)}

    def gather(**given: Any) -> dict[str, Any]:
        return {name: number_or_text(v) if name in mixed else v for name, v in given.items()}

    flags = (_setting_flag(each, each.name in mixed) for each in kind.settings)
    command = _expanding(command, "settings", flags, gather)
    flags = (each for each in inspect.signature(question).parameters.values())
    command = _expanding(command, "question", flags, question)
    app.command(kind.name, **texts)(with_read_flags(command))


def in_panel(panel: str) -> Command:
    """Makes flags that `--help` lists under this heading."""
    return lambda help, metavar, *names: typer.Option(
        *names, help=help, metavar=metavar, rich_help_panel=panel
    )


def _setting_flag(setting: Setting, mixed: bool) -> inspect.Parameter:
    kind: Any = type(setting.number.least) if setting.number and not mixed else str
    text = [setting.help]
    text += [f"By name: {', '.join(setting.choices)}."] if setting.choices else []
    text += ["Repeatable."] if setting.several or setting.some else []
    text += [f"Default: {setting.default}."] if setting.default else []
    return _flag(
        setting.name,
        list[str] if setting.several or setting.some else kind,
        help=" ".join(text),
        metavar=setting.metavar,
        rich_help_panel="Problem",
    )


def algorithm_list(kind: str) -> str:
    """The registry's algorithms and their options, for the end of a command's help."""
    lines = ["[bold]Algorithms[/bold]"]
    for name, each in algorithms(kind).items():
        options = ", ".join(option.name for option in each.options)
        lines.append(
            f"[cyan]{name}[/cyan]: {each.description}" + (options and f" Options: {options}.")
        )
    return "\n".join(lines)
