"""The members of the archive: lists of texts, lists of integers and JSON, each in gzip."""

import gzip
import hashlib
import weakref
import zipfile
import zlib
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from msm_core.workspace.documents import Damaged
from msm_core.workspace.schema import Part

END = b"\xff"
"""Follows each text. UTF-8 never uses this byte, so a text can hold any character."""


def pack(content: bytes) -> tuple[Part, bytes]:
    """A member named after its content, so that equal ones are stored once."""
    name = f"parts/{hashlib.sha256(content).hexdigest()[:32]}.gz"
    return Part(name, len(content)), gzip.compress(content, compresslevel=1, mtime=0)


_packed: dict[tuple[int, Any], tuple[Part, bytes]] = {}


def pack_once(owner: object, role: Any, content: Callable[[], bytes]) -> tuple[Part, bytes]:
    """As `pack`, remembered for as long as the immutable `owner` lives."""
    key = (id(owner), role)
    if key not in _packed:
        _packed[key] = pack(content())
        weakref.finalize(owner, _packed.pop, key, None)
    return _packed[key]


def text_bytes(texts: Iterable[str]) -> bytes:
    return b"".join(text.encode("utf-8") + END for text in texts)


def integer_bytes(numbers: np.ndarray) -> bytes:
    return np.asarray(numbers, "<i4").tobytes()


def read_member(archive: zipfile.ZipFile, name: str, most: int) -> bytes:
    """The bytes of a member, of which no more than `most` are unpacked."""
    try:
        if archive.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise Damaged(f"{name} uses an unknown compression")
        with archive.open(name) as member:
            return member.read(most)
    except KeyError:
        raise Damaged(f"{name[:80]} is missing") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OverflowError):
        raise Damaged(f"{name[:80]} cannot be unpacked") from None


def read_part(archive: zipfile.ZipFile, part: Part) -> bytes:
    """A part's content. No more than its declared size is ever unpacked."""
    size, stream = abs(part.size), zlib.decompressobj(wbits=31)
    try:
        content = stream.decompress(read_member(archive, part.name, 2 * size + 1024), size + 1)
    except zlib.error:
        raise Damaged(f"{part.name[:80]} cannot be unpacked") from None
    if len(content) != part.size or not stream.eof:
        raise Damaged(f"{part.name[:80]} does not have its stated size")
    return content


def read_texts(archive: zipfile.ZipFile, part: Part, most: int) -> tuple[str, ...]:
    """At most `most` texts, all different."""
    content = read_part(archive, part)
    if content.count(END) > most:
        raise Damaged(f"a list has more than {most:,} ids or values")
    *pieces, rest = content.split(END)
    try:
        texts = tuple(piece.decode("utf-8") for piece in pieces)
    except UnicodeDecodeError:
        raise Damaged("an id or a value is not UTF-8") from None
    if rest or len(set(texts)) < len(texts):
        raise Damaged("a list of ids or values is cut short or repeats itself")
    return texts


def read_integers(archive: zipfile.ZipFile, part: Part, allowed: range) -> np.ndarray:
    """Integers, all in the allowed range."""
    if part.size % 4:
        raise Damaged("a list of numbers is cut short")
    numbers = np.frombuffer(read_part(archive, part), "<i4").astype(np.int32)
    if len(numbers) and (numbers.min() < allowed.start or numbers.max() >= allowed.stop):
        raise Damaged("it refers to a node or a value that it does not have")
    return numbers
