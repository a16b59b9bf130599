"""An algorithm with its options, written as in "lp-greedy:phi=5,repetitions=10"."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from msm_core.runtime.errors import InputError
from msm_core.runtime.text import number_or_text
from msm_core.solvers import registry
from msm_core.solvers.registry import Algorithm


@dataclass(frozen=True)
class Entry:
    """One contestant of a comparison."""

    algorithm: Algorithm
    options: dict[str, Any]
    """Only those that were given."""

    @property
    def name(self) -> str:
        """The entry as it is typed, and as it stands in tables."""
        options = ",".join(f"{name}={value:.12g}" for name, value in self.options.items())
        return self.algorithm.name + (f":{options}" if options else "")

    @property
    def label(self) -> str:
        """The entry as pages show it."""
        options = self.name.partition(":")[2].replace("=", " = ").replace(",", ", ")
        return self.algorithm.label + (f" ({options})" if options else "")


def parse_entry(text: str, kind: str) -> Entry:
    """The entry that the text names, checked against the registry for this kind of problem."""
    name, _, options = text.partition(":")
    algorithm = registry.find(name.strip(), kind)
    return Entry(algorithm, parse_options(options.split(",") if options else (), algorithm))


def parse_options(words: Iterable[str], algorithm: Algorithm) -> dict[str, Any]:
    """Words such as "phi=5" as checked options, in the registry's order."""
    given: dict[str, Any] = {}
    for word in words:
        name, sign, value = word.partition("=")
        if not sign:
            raise InputError(f"Write an option as NAME=VALUE, such as phi=5, not {word!r}.")
        given[name.strip()] = number_or_text(value)
    return {name: value for name, value in algorithm.settings(given).items() if name in given}
