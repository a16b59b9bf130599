"""Names and numbers as they stand in a sentence."""

from collections.abc import Iterable


def shorten(text: str, most: int) -> str:
    """At most this many characters. The end stays, since similar names often differ there."""
    tail = most // 3
    return text if len(text) <= most else f"{text[: most - tail - 1]}…{text[-tail:]}"


def quoted(name: object) -> str:
    """A user's text in quotation marks."""
    return f"“{shorten(str(name), 60)}”"


def count(number: int, noun: str) -> str:
    """Such as "1 seed" and "1,200 seeds"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def first_few(names: Iterable[str], total: int) -> str:
    """The names that are shown of so many, as in "a, b and 7 more"."""
    rest = total - len(shown := list(names))
    return ", ".join(shown) + (f" and {rest:,} more" if rest else "")


def number_or_text(text: str) -> float | str:
    """The number that the text spells, or else the text."""
    try:
        return float(text)
    except ValueError:
        return text
