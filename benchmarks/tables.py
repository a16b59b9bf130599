"""Prints figures as Markdown tables."""

from collections.abc import Iterable, Sequence


def show(title: str, heads: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Each row appears as soon as it is measured."""
    print(f"\n## {title}\n")
    _line(heads)
    _line(["---"] * len(heads))
    for row in rows:
        _line(row)


def duration(seconds: float) -> str:
    return f"{seconds:.{2 if seconds < 10 else 1}f} s" if seconds >= 0.1 else f"{seconds:.3f} s"


def percent(share: float | None) -> str:
    return "–" if share is None else f"{share:.1%}"


def _line(cells: Sequence[object]) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
