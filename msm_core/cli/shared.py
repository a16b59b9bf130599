"""Flags that several commands share, declared once as the fields of a dataclass."""

import functools
import inspect
from collections.abc import Callable
from typing import Any

Command = Callable[..., Any]


def with_flags(name: str, flags: type) -> Callable[[Command], Command]:
    """Replaces a command's parameter `name` by the fields of `flags`, from which it is filled."""
    added = [
        parameter.replace(kind=parameter.KEYWORD_ONLY)
        for parameter in inspect.signature(flags).parameters.values()
    ]

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def wrapper(**values: Any) -> Any:
            given = flags(**{each.name: values.pop(each.name) for each in added})
            return command(**values, **{name: given})

        signature = inspect.signature(command)
        parameters = [
            new
            for old in signature.parameters.values()
            for new in (added if old.name == name else [old])
        ]
        wrapper.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
        wrapper.__annotations__ = {each.name: each.annotation for each in parameters}
        return wrapper

    return decorate


def algorithm_list(kind: str) -> str:
    """The registry's algorithms and their options, for the end of a command's help."""
    from msm_core.solvers.registry import algorithms

    lines = ["[bold]Algorithms[/bold]"]
    for name, each in algorithms(kind).items():
        options = ", ".join(option.name for option in each.options)
        lines.append(
            f"[cyan]{name}[/cyan]: {each.description}" + (options and f" Options: {options}.")
        )
    return "\n".join(lines)
