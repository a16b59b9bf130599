"""Flags that several commands share. A decorator expands one parameter into many flags."""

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
Decorator = Callable[[Command], Command]


def _expanding(name: str, added: Iterable[inspect.Parameter], gather: Command) -> Decorator:
    """Replaces the parameter `name` by flags, and fills it with `gather` of those given."""
    added = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in added]

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def wrapper(**values: Any) -> Any:
            flags = {each.name: values.pop(each.name) for each in added}
            given = {flag: value for flag, value in flags.items() if value is not None}
            return command(**values, **{name: gather(**given)})

        signature = inspect.signature(command, eval_str=True)
        parameters = [
            new
            for old in signature.parameters.values()
            for new in (added if old.name == name else [old])
        ]
        wrapper.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
        wrapper.__annotations__ = {each.name: each.annotation for each in parameters}
        return wrapper

    return decorate


def _flag(name: str, kind: Any, *spellings: str, **option: Any) -> inspect.Parameter:
    annotation = Annotated[kind | None, typer.Option(*spellings, show_default=False, **option)]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )


def with_flags(name: str, flags: type) -> Decorator:
    """Fills the parameter `name` from flags that are the fields of a dataclass."""
    return _expanding(name, inspect.signature(flags).parameters.values(), flags)


def with_read_flags(command: Command) -> Command:
    """Fills the parameter `reading` with `ReadOptions`."""
    flags = (
        _flag(name, kind, flag, help=text, rich_help_panel="Reading files")
        for name, (kind, flag, text) in FLAGS.items()
    )
    return _expanding("reading", flags, ReadOptions)(command)


def with_settings(kind: Kind) -> Decorator:
    """Fills the parameter `settings` with those of the problem's settings that were given."""
    mixed = {each.name for each in kind.settings if each.number and (each.choices or each.names)}

    def gather(**given: Any) -> dict[str, Any]:
        return {name: number_or_text(v) if name in mixed else v for name, v in given.items()}

    return _expanding(
        "settings", (_setting_flag(s, s.name in mixed) for s in kind.settings), gather
    )


def _setting_flag(setting: Setting, mixed: bool) -> inspect.Parameter:
    kind: Any = type(setting.number.least) if setting.number and not mixed else str
    text = [setting.help]
    text += [f"By name: {', '.join(setting.choices)}."] if setting.choices else []
    text += ["Repeatable."] if setting.several else []
    text += [f"Default: {setting.default}."] if setting.default else []
    return _flag(
        setting.name,
        list[str] if setting.several else kind,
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
