"""Walks JSON a value at a time, so that a large file is never one tree in memory."""

import json
import re
from collections.abc import Iterator
from typing import Any

from msm_core.readers.file_limits import MAX_DEPTH, check_depth, check_value
from msm_core.readers.files.text_file import TextFile
from msm_core.runtime.errors import InputError

_SPACE = re.compile(r"\s*")
# Numbers keep their spelling, since they may be ids; NaN is a missing value.


class Fraction(str):
    """A JSON number with a fraction, as it is spelled."""


_DECODER = json.JSONDecoder(
    parse_int=str, parse_float=Fraction, parse_constant=lambda _: None, strict=False
)


class JsonStream:
    def __init__(self, text: TextFile) -> None:
        self._chunks = text.chunks()
        self._buffer = ""
        self._at = self._counted = 0
        self._line = 1

    @property
    def line(self) -> int:
        self._line += self._buffer.count("\n", self._counted, self._at)
        self._counted = self._at
        return self._line

    def _more(self) -> bool:
        check_value(len(self._buffer) - self._at, self.line)
        if chunk := next(self._chunks, b""):
            self._buffer = self._buffer[self._at :] + chunk.decode()
            self._at = self._counted = 0
        return bool(chunk)

    def peek(self) -> str:
        """The next character that is no space, or nothing at the end."""
        while True:
            char = self._buffer[self._at : self._at + 1]
            if char.isspace():
                self._at = _SPACE.match(self._buffer, self._at).end()  # type: ignore[union-attr]
            elif char or not self._more():
                return char

    def expect(self, chars: str) -> str:
        char = self.peek()
        if not char or char not in chars:
            found = repr(char) if char else "the end of the file"
            wanted = " or ".join(map(repr, chars))
            raise InputError(f"The JSON is damaged on line {self.line}: {found}, not {wanted}.")
        self._at += 1
        return char

    def value(self) -> Any:
        self.peek()
        while True:
            try:
                value, end = _DECODER.raw_decode(self._buffer, self._at)
            except RecursionError:
                check_depth(MAX_DEPTH + 1, self.line)
            except json.JSONDecodeError as error:
                near_end = error.pos > len(self._buffer) - 20 or "Unterminated" in error.msg
                line = self.line + self._buffer.count("\n", self._at, error.pos)
                if not (near_end and self._more()):
                    raise InputError(f"The JSON is damaged on line {line}: {error.msg}.") from None
            else:
                # A number at the end of the buffer may go on in the next chunk.
                if end < len(self._buffer) - 2 or not self._more():
                    if end - self._at > 2 * MAX_DEPTH:
                        check_depth(_depth(value), self.line)
                    self._at = end
                    return value

    def skip(self) -> None:
        """Passes a value, which may be a list or an object of any length."""
        if self.peek() not in ("[", "{"):
            self.value()
            return
        for _ in self.items() if self.peek() == "[" else self.members():
            self.value()

    def items(self) -> Iterator[int]:
        """Stops before each item of a list, with its line. The caller reads the item."""
        return self._each("[", "]")

    def members(self) -> Iterator[str]:
        """Stops before each value of an object, with its key. The caller reads the value."""
        for _ in self._each("{", "}"):
            if self.peek() != '"':
                self.expect('"')
            key = self.value()
            self.expect(":")
            yield key

    def _each(self, opening: str, closing: str) -> Iterator[int]:
        self.expect(opening)
        if self.peek() == closing:
            self.expect(closing)
            return
        while True:
            self.peek()
            yield self.line
            if self.expect("," + closing) == closing:
                return


def _depth(value: Any) -> int:
    depth, level = 0, [value]
    while level := [each for each in level if isinstance(each, dict | list)]:
        depth += 1
        level = [x for each in level for x in (each.values() if isinstance(each, dict) else each)]
    return depth
