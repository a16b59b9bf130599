"""Flags that several commands share. One parameter of a command expands into many flags."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

import typer

from msm_core.problems.declarations import Kind, Setting
from msm_core.readers import ReadOptions, RegionOptions
from msm_core.readers.flags import FLAGS
from msm_core.runtime.text import number_or_text
from msm_core.solvers.registry import algorithms

Command = Callable[..., Any]
GAP = "For auto: stop once the certified gap is this small, as in 0.05 for 5%."


class Flags(NamedTuple):
    """`gather` makes one value of those of these flags that were given."""

    parameters: list[inspect.Parameter]
    gather: Command


def with_flags(command: Command, **groups: Flags) -> Command:
    """The command, with each named parameter replaced by its flags."""

    @functools.wraps(command)
    def wrapper(**values: Any) -> Any:
        for name, (flags, gather) in groups.items():
            given = {each.name: values.pop(each.name) for each in flags}
            values[name] = gather(**{k: v for k, v in given.items() if v is not None})
        return command(**values)

    parameters = [
        new.replace(kind=new.KEYWORD_ONLY)
        for name, old in inspect.signature(command, eval_str=True).parameters.items()
        for new in (groups[name].parameters if name in groups else [old])
    ]
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {each.name: each.annotation for each in parameters}
    return wrapper


def _flag(name: str, kind: Any, *spellings: str, **option: Any) -> inspect.Parameter:
    annotation = Annotated[kind | None, typer.Option(*spellings, show_default=False, **option)]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )


def reading_flags(options: type[ReadOptions]) -> Flags:
    parameters = [
        _flag(name, *FLAGS[name][:2], help=FLAGS[name][2], rich_help_panel="Reading files")
        for name in options.names()
    ]
    return Flags(parameters, options)


def problem_command(command: Command, kind: Kind, **groups: type) -> Command:
    """The command for one kind, whose name is its first argument. `groups` are dataclasses.

    The parameter `settings` gets those of the problem's that were given, and `reading` the options.
    """
    mixed = {each.name for each in kind.settings if each.number and (each.choices or each.names)}

    def gather(**given: Any) -> dict[str, Any]:
        return {name: number_or_text(v) if name in mixed else v for name, v in given.items()}

    settings = Flags([_setting_flag(each, each.name in mixed) for each in kind.settings], gather)
    own = {k: Flags([*inspect.signature(v).parameters.values()], v) for k, v in groups.items()}
    command = functools.partial(command, kind.name)
    reading = reading_flags(RegionOptions if kind.data == "region" else ReadOptions)
    return with_flags(command, settings=settings, reading=reading, **own)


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
