"""A file as UTF-8 with plain line ends, streamed so that no size is trusted."""

import codecs
import re
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from msm_core.data.report import FileReport, shown
from msm_core.readers.file_limits import MAX_LINE_BYTES, check_unpacked, megabytes
from msm_core.readers.files import charsets
from msm_core.readers.files.unpacking import Content
from msm_core.runtime import limits
from msm_core.runtime.errors import InputError

# A pattern for the blank lines and comments that may stand before what marks a format.
COMMENTS = r"(?:\s*+[#%][^\n]*+)*+\s*+"
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1b]")


class _UndecodableError(InputError):
    pass


class TextFile:
    """Decoded content. Opening it reads it once, to settle the encoding and count the lines."""

    def __init__(self, content: Content, encoding: str | None = None, likely: str | None = None):
        self.content = content
        self.warning: str | None = None
        start = content.start()
        stated = charsets.named(encoding) if encoding else charsets.marked(start)
        self.encoding = stated or "utf-8"
        if not self.encoding.startswith(("utf-16", "utf-32")):
            _refuse_binary(start)
        try:
            self._survey()
        except _UndecodableError:
            words = [] if stated else charsets.foreign_words(content.chunks())
            if stated or charsets.mostly_utf8(words):
                raise
            self._guess(words, likely)
        _refuse_binary(self.start)
        if not self.start.strip() and self.size == len(self.start):
            raise InputError("The file is empty.")

    def _guess(self, words: list[bytes], likely: str | None) -> None:
        self.encoding = charsets.code_page(words, likely)
        self._survey()
        examples = ", ".join(shown(word.decode(self.encoding)) for word in words[:3])
        self.warning = (
            f"{self.content.name!r} is not UTF-8 and was read as {self.encoding}, which gives "
            f"{examples}. If that is misspelled, set the encoding."
        )

    def _survey(self) -> None:
        self.start = b""
        self.size = self.lines = self.filled_lines = 0
        in_line = False
        for chunk in self.chunks():
            if self.size < 1 << 16:
                self.start += chunk
            check_unpacked(self.size + len(chunk))
            if (zero := chunk.find(0)) >= 0:
                line = self.lines + chunk.count(b"\n", 0, zero) + 1
                raise InputError(f"It is not a text file: line {line} holds binary data.")
            ends = np.frombuffer(chunk, np.uint8) == ord("\n")
            self.size += len(chunk)
            self.lines += int(np.count_nonzero(ends))
            self.filled_lines += int(np.count_nonzero(ends[1:] > ends[:-1]) + (in_line & ends[0]))
            in_line = not ends[-1]

    @cached_property
    def opening(self) -> str:
        """The start as text, by which a format knows its files."""
        return self.start[: 1 << 18].decode(errors="ignore")

    def describe(self, file: FileReport, warnings: list[str]) -> None:
        file.encoding, file.packing = self.encoding, self.content.packing
        lines = self.start[: 1 << 16].decode(errors="ignore").split("\n", 12)[:12]
        file.head = [line[:200] for line in lines]
        warnings += filter(None, [self.warning])

    def chunks(self) -> Iterator[bytes]:
        """Pieces that end between characters. The last ends in a line end."""
        held, last = b"", b"\n"
        for chunk in self._decoded():
            chunk = held + chunk
            held = b""
            if b"\r" in chunk:
                cut = max(len(chunk.rstrip(b"\r")), len(chunk) - 2)
                chunk, held = _plain_line_ends(chunk[:cut]), chunk[cut:]
            # DOS programs end a file with Ctrl-Z.
            if chunk := chunk.removesuffix(b"\x1a"):
                last = chunk[-1:]
                yield chunk
        if held or last != b"\n":
            yield b"\n"

    def _decoded(self) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(self.encoding)()
        try:
            for chunk in self.content.chunks():
                if self.encoding == "utf-8" and chunk.isascii() and not decoder.getstate()[0]:
                    yield chunk
                else:
                    yield decoder.decode(chunk).replace("\ufeff", "").encode()
            yield decoder.decode(b"", final=True).encode()
        except UnicodeError as error:
            before = ""
            if isinstance(error, UnicodeDecodeError):
                before = error.object[: error.start].decode(self.encoding, "replace")
            line = self.lines + len(re.findall(r"\r\n?|\n", before)) + 1
            raise _UndecodableError(
                f"The text on line {line} is not valid {self.encoding}. Save the whole file as "
                "UTF-8, or set the encoding."
            ) from None

    def blocks(self) -> Iterator[tuple[int, bytes]]:
        """Runs of whole lines, each with the number of its first line."""
        line, rest = 1, b""
        for chunk in self.chunks():
            first, cut = chunk.find(b"\n"), chunk.rfind(b"\n") + 1
            if len(rest) + (first if cut else len(chunk)) > MAX_LINE_BYTES:
                limit = megabytes(MAX_LINE_BYTES)
                raise InputError(f"The length of line {line} is past the limit of {limit}.")
            if cut:
                yield line, rest + chunk[:cut]
                ends = np.frombuffer(chunk, np.uint8) == ord("\n")
                line, rest = line + int(np.count_nonzero(ends)), b""
            rest += chunk[cut:]

    def numbered_lines(self) -> Iterator[tuple[int, str]]:
        for first, block in self.blocks():
            yield from enumerate(block.decode().split("\n")[:-1], first)

    def count(self, *needles: bytes) -> list[int]:
        """How often each occurs; one that straddles two chunks is missed."""
        counts = np.zeros(len(needles), np.int64)
        for chunk in self.chunks():
            counts += [chunk.count(needle) for needle in needles]
        return counts.tolist()

    def check_lines(self, most: int, what: str, spare: int) -> None:
        """Refuses, unparsed, a file with more lines than `most` rows and `spare` others."""
        if self.filled_lines > most + spare or self.lines > 3 * limits.MAX_EDGES:
            raise InputError(f"The file has {self.lines:,} lines; the limit is {most:,} {what}.")


def _plain_line_ends(chunk: bytes) -> bytes:
    chunk = chunk.replace(b"\r\n", b"\n")
    # Python's csv module writes \r\r\n on Windows, unless told otherwise.
    return chunk.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in chunk else chunk


def _refuse_binary(start: bytes) -> None:
    sample = start[:8192]
    if len(_CONTROL.findall(sample)) > max(1, len(sample) // 50):
        raise InputError("It is not a text file: it holds binary data of an unsupported format.")
