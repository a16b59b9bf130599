"""The bytes of a file, unpacked within the size limits."""

import gzip
import io
import lzma
import os
import re
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import IO, Any

from msm_core.readers.file_limits import check_file, check_unpacked
from msm_core.readers.files.unsupported import EXPORT, UNPACK, refuse_known_binary
from msm_core.runtime import limits
from msm_core.runtime.errors import InputError, listing

CHUNK_BYTES = 1 << 20
_MOST_ZIP_ENTRIES = 10_000
_ODS = b"application/vnd.oasis.opendocument.spreadsheet"
# What the standard library raises on a damaged, encrypted or unusual archive.
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, OverflowError)
_ARCHIVE_DAMAGE = (zlib.error, zipfile.BadZipFile, lzma.LZMAError, struct.error)


@dataclass(frozen=True)
class Content:
    """Bytes that can be read from the start any number of times, a chunk at a time.

    `packing` is the archive that they came from, or the kind of workbook or map that they are.
    """

    name: str
    open: Callable[[], Any]
    packing: str | None = None

    @classmethod
    def of(cls, name: str, data: bytes, packing: str | None = None) -> "Content":
        return cls(name, lambda: io.BytesIO(data), packing)

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.name.lower().removesuffix(".gz")).suffix

    def chunks(self) -> Iterator[bytes]:
        size = 0
        with _damage_refused(), self.open() as stream:
            while chunk := stream.read(CHUNK_BYTES):
                check_unpacked(size := size + len(chunk))
                yield chunk

    def start(self) -> bytes:
        with _damage_refused(), self.open() as stream:
            return stream.read(1 << 16)


@contextmanager
def _damage_refused() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (*_DAMAGE, *_ARCHIVE_DAMAGE) as error:
        raise InputError(f"The archive is damaged, cut short or encrypted ({error}).") from None


def name_of(source: Any) -> str:
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return os.path.basename(name) if name and isinstance(name, str | os.PathLike) else "the file"


def unpack(source: Any, maps: Mapping[str, bytes] | None = None) -> Content:
    """The content of a path or an open file, taken out of any archives around it.

    `maps` has the first bytes of the map formats, if those are wanted.
    """
    content = Content.of(name_of(source), _read(source))
    for _ in range(3):
        start = content.start()
        for kind, signature in (maps or {}).items():
            if re.match(signature, start, re.DOTALL):
                return replace(content, packing=kind)
        if start.startswith(b"\x1f\x8b"):
            content = _kept(_gunzipped(content))
        elif start.startswith(b"\xd0\xcf\x11\xe0"):
            return replace(content, packing="xls")
        elif start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            archive = open_archive(content)
            if "xl/workbook.xml" in archive.namelist():
                return replace(content, packing="xlsx")
            if "mimetype" in archive.namelist() and _ODS in member(archive, "mimetype").start():
                return replace(content, packing="ods")
            if maps and any(name.lower().endswith(".shp") for name in archive.namelist()):
                return replace(content, packing="shapefile")
            content = _kept(member(archive, _only_file(archive)))
        else:
            refuse_known_binary(start)
            return content
    raise InputError("The archives in it are nested deeper than the limit of two.")


def member(archive: zipfile.ZipFile, name: str) -> Content:
    if name not in archive.namelist():
        raise InputError(f"The archive is damaged: it lacks {name!r}.")
    return Content(name, lambda: archive.open(name), "zip")


def _read(source: Any) -> bytes:
    try:
        if isinstance(source, str | os.PathLike):
            with open(source, "rb") as stream:
                return _read_stream(stream)
        if hasattr(source, "read"):
            return _read_stream(source)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"There is no such file: {os.fspath(source)!r}.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{getattr(error, 'strerror', None) or error}.") from None
    raise InputError(f"Give a path, a binary file or a data frame, not {type(source).__name__}.")


def _read_stream(stream: IO[Any]) -> bytes:
    if hasattr(stream, "seekable") and stream.seekable():
        stream.seek(0)
    kept = io.BytesIO()
    while part := stream.read(CHUNK_BYTES):
        kept.write(part.encode() if isinstance(part, str) else part)
        check_file(kept.tell())
    return kept.getvalue()


def _gunzipped(packed: Content) -> Content:
    return Content(packed.name, lambda: gzip.GzipFile(fileobj=packed.open()), "gzip")


def _kept(content: Content) -> Content:
    """Content that is no larger than a file may be is unpacked once; the rest on each reading."""
    kept = io.BytesIO()
    for chunk in content.chunks():
        kept.write(chunk)
        if kept.tell() > limits.MAX_FILE_BYTES:
            return content
    return Content.of(content.name, kept.getvalue(), content.packing)


def open_archive(content: Content) -> zipfile.ZipFile:
    size = entries = 0
    for chunk in content.chunks():
        check_file(size := size + len(chunk))
        entries += chunk.count(b"PK\x01\x02")
    if entries > _MOST_ZIP_ENTRIES:
        raise InputError(f"The archive has more files than the limit of {_MOST_ZIP_ENTRIES:,}.")
    with _damage_refused():
        archive = zipfile.ZipFile(content.open())
    check_unpacked(sum(entry.file_size for entry in archive.infolist()))
    if any(entry.compress_type not in (0, zipfile.ZIP_DEFLATED) for entry in archive.infolist()):
        raise InputError(f"The archive's kind of compression is not supported. {UNPACK}.")
    return archive


def _only_file(archive: zipfile.ZipFile) -> str:
    names = archive.namelist()
    if "[Content_Types].xml" in names or "mimetype" in names:
        raise InputError(f"It is an office document of a kind that is not supported. {EXPORT}.")
    aside = re.compile(r"(?i)/$|(^|/)(\.|__MACOSX|readme|licen[cs]e)")
    files = [name for name in names if not aside.search(name)]
    if len(files) != 1:
        raise InputError(
            f"A zip archive of {len(files)} files ({listing(files)}) is not supported. "
            f"{UNPACK}, and give the edges and the nodes as separate files."
        )
    return files[0]
