"""A sheet as tab-separated text with one line a row, so that line numbers are row numbers."""

import re

from msm_core.data.values import MARKED
from msm_core.readers.file_limits import megabytes
from msm_core.runtime import limits
from msm_core.runtime.errors import InputError


def cell_text(value: str) -> str:
    """A text that looks like a number is quoted, which tells it from a typed number."""
    value = re.sub(r"[\r\n\0]+", " ", value) if not value.isprintable() else value
    quoted = '"' in value or "\t" in value or MARKED.fullmatch(value)
    return '"' + value.replace('"', '""') + '"' if quoted else value


def number_text(number: float) -> str:
    """Excel shows 15 digits, and stores 0.07 as 7.0000000000000007E-2."""
    return f"{number:.0f}" if number.is_integer() else f"{number:.15g}"


def check_sheet_text(size: int) -> None:
    if size > limits.MAX_FILE_BYTES:
        limit = megabytes(limits.MAX_FILE_BYTES)
        raise InputError(f"The workbook is too large: its text is past the limit of {limit}.")
