"""The bytes of a file, unpacked within the size limits."""

import gzip
import io
import lzma
import os
import re
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import IO, Any

from msm_core import limits
from msm_core.errors import InputError, listing
from msm_core.readers.limits import check_unpacked, megabytes

CHUNK_BYTES = 1 << 20
_MOST_ZIP_ENTRIES = 10_000
_UNPACK = "Unpack it first"
_EXPORT = "Export the network as CSV, xlsx or GraphML"
_FOREIGN = [
    (rb"%PDF-", "a PDF document", _EXPORT),
    (rb"\xd0\xcf\x11\xe0", "an old (.xls) or password-protected Office file", _EXPORT),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "an image", _EXPORT),
    (rb"\x80[\x02-\x05]", "a Python pickle, which could run code", _EXPORT),
    (rb"SQLite format 3", "an SQLite database", _EXPORT),
    (rb"PAR1\x15|ARROW1\0|\x93NUMPY|\x89HDF|MATLAB \d|RD[XA]\d\n", "a binary data file", _EXPORT),
    (rb"\{\\rtf", "an RTF document", "Save it as plain text"),
    (rb"BZh\d1AY&SY", "a bzip2 archive", _UNPACK),
    (rb"\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd", "an xz, 7z, rar or zstd archive", _UNPACK),
    (rb"(?s).{257}ustar(\0|  \0)", "a tar archive", _UNPACK),
]
# What the standard library raises on a damaged, encrypted or unusual archive.
_DAMAGE = (OSError, EOFError, ValueError, RuntimeError, OverflowError)
_ARCHIVE_DAMAGE = (zlib.error, zipfile.BadZipFile, lzma.LZMAError, struct.error)


@dataclass(frozen=True)
class Content:
    """Bytes that can be read from the start any number of times, a chunk at a time."""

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


def load(source: Any) -> Content | zipfile.ZipFile:
    """The content of a path or an open file; a workbook comes as its archive."""
    content = Content.of(name_of(source), _read(source))
    for _ in range(3):
        start = content.start()
        if start.startswith(b"\x1f\x8b"):
            content = _gunzipped(content)
        elif start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            archive = _archive(content)
            if "xl/workbook.xml" in archive.namelist():
                return archive
            content = _kept(member(archive, _only_file(archive)))
        else:
            _refuse_foreign(start)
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
    raise InputError(f"Give a path or a file opened in binary mode, not {type(source).__name__}.")


def _read_stream(stream: IO[Any]) -> bytes:
    if hasattr(stream, "seekable") and stream.seekable():
        stream.seek(0)
    kept = io.BytesIO()
    while part := stream.read(CHUNK_BYTES):
        kept.write(part.encode() if isinstance(part, str) else part)
        _check_file(kept.tell())
    return kept.getvalue()


def _check_file(size: int) -> None:
    if size > limits.MAX_FILE_BYTES:
        raise InputError(f"The file is too large: the limit is {megabytes(limits.MAX_FILE_BYTES)}.")


def _gunzipped(packed: Content) -> Content:
    return _kept(Content(packed.name, lambda: gzip.GzipFile(fileobj=packed.open()), "gzip"))


def _kept(content: Content) -> Content:
    """Content that is no larger than a file may be is unpacked once; the rest on each reading."""
    kept = io.BytesIO()
    for chunk in content.chunks():
        kept.write(chunk)
        if kept.tell() > limits.MAX_FILE_BYTES:
            return content
    return Content.of(content.name, kept.getvalue(), content.packing)


def _archive(content: Content) -> zipfile.ZipFile:
    size = entries = 0
    for chunk in content.chunks():
        _check_file(size := size + len(chunk))
        entries += chunk.count(b"PK\x01\x02")
    if entries > _MOST_ZIP_ENTRIES:
        raise InputError(f"The archive has more files than the limit of {_MOST_ZIP_ENTRIES:,}.")
    with _damage_refused():
        archive = zipfile.ZipFile(content.open())
    check_unpacked(sum(entry.file_size for entry in archive.infolist()))
    if any(entry.compress_type not in (0, zipfile.ZIP_DEFLATED) for entry in archive.infolist()):
        raise InputError(f"The archive's kind of compression is not supported. {_UNPACK}.")
    return archive


def _only_file(archive: zipfile.ZipFile) -> str:
    names = archive.namelist()
    if "[Content_Types].xml" in names or "mimetype" in names:
        raise InputError(f"It is an office document of a kind that is not supported. {_EXPORT}.")
    aside = re.compile(r"(?i)/$|(^|/)(\.|__MACOSX|readme|licen[cs]e)")
    files = [name for name in names if not aside.search(name)]
    if len(files) != 1:
        raise InputError(
            f"A zip archive of {len(files)} files ({listing(files)}) is not supported. "
            f"{_UNPACK}, and give the edges and the nodes as separate files."
        )
    return files[0]


def _refuse_foreign(start: bytes) -> None:
    for signature, kind, advice in _FOREIGN:
        if re.match(signature, start):
            raise InputError(f"It is {kind}; that format is not supported. {advice}.")
