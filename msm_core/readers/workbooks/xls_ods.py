"""The sheets of an xls or ods workbook, read by calamine in a process of its own.

calamine fills the whole rectangle around a sheet's cells, so a tiny file can take gigabytes, and
nothing in the same process can stop it. Run as a program, this module is that other process.
"""

import json
import os
import re
import sys
import time
from contextlib import suppress
from pathlib import Path
from subprocess import PIPE, TimeoutExpired
from tempfile import TemporaryDirectory

import psutil
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from msm_core.readers.file_limits import check_file, megabytes
from msm_core.readers.files.unpacking import Content
from msm_core.readers.files.unsupported import EXPORT
from msm_core.readers.workbooks.sheet_text import cell_text, check_sheet_text, number_text
from msm_core.runtime.errors import InputError

_BASE_MEMORY = 300 * 10**6
_MEMORY_PER_BYTE = 50
_MOST_MEMORY = 4 * 10**9
_MOST_SECONDS = 120
_TOO_LARGE = re.compile("limit exceeded|memory allocation|MemoryError|capacity overflow")


class XlsOdsSheets:
    def __init__(self, content: Content) -> None:
        data = b"".join(content.chunks())
        check_file(len(data))
        with TemporaryDirectory() as folder:
            # calamine names the cause of a refusal only if a suffix tells it the kind of file.
            path = Path(folder, f"workbook.{content.packing}")
            path.write_bytes(data)
            self._texts: dict[str, str] = json.loads(_convert(path))
        self.names = list(self._texts)

    def text(self, sheet: str) -> bytes:
        check_sheet_text(len(self._texts[sheet]))
        return self._texts[sheet].encode()


def _convert(path: Path) -> bytes:
    """Runs `_main`, and stops it when it takes more than a file of this size should."""
    memory = min(_BASE_MEMORY + _MEMORY_PER_BYTE * path.stat().st_size, _MOST_MEMORY)
    too_large = InputError(
        f"The workbook is too large: reading it takes more than the limit of "
        f"{megabytes(round(memory, -6))} or {_MOST_SECONDS} seconds. Delete any cells far from "
        "the data, or save it as xlsx or CSV."
    )
    deadline = time.monotonic() + _MOST_SECONDS
    command = [sys.executable, "-P", "-m", __name__, path]
    env = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with psutil.Popen(command, stdout=PIPE, stderr=PIPE, env=env) as child:
        while True:
            with suppress(TimeoutExpired):
                output, errors = child.communicate(timeout=0.01)
                break
            with suppress(psutil.NoSuchProcess):
                # On Windows, the Python of a virtual environment starts the real one.
                used = sum(process.memory_info().rss for process in [child, *child.children()])
                if used > memory or time.monotonic() > deadline:
                    child.kill()
                    raise too_large
    if not child.returncode:
        return output
    if _TOO_LARGE.search(errors.decode(errors="replace")):
        raise too_large
    raise InputError(
        f"It is a damaged or password-protected workbook ({path.suffix}), or an office "
        f"document of a kind that is not supported. {EXPORT}."
    )


def _main() -> None:
    book = CalamineWorkbook.from_path(sys.argv[1])
    texts = {}
    for sheet in sorted(book.sheets_metadata, key=lambda s: s.visible != SheetVisibleEnum.Visible):
        rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
        texts[sheet.name] = "\n".join("\t".join(map(_cell, row)).rstrip("\t") for row in rows)
    print(json.dumps(texts))


def _cell(value: object) -> str:
    if isinstance(value, str):
        return cell_text(value)
    if isinstance(value, float):
        return number_text(value)
    return str(value).upper() if isinstance(value, bool) else str(value).removesuffix(" 00:00:00")


if __name__ == "__main__":
    _main()
