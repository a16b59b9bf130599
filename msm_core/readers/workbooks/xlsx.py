"""The sheets of an xlsx workbook as tab-separated text, one line a row.

The parts are streamed. openpyxl builds a tree of each row, of any size, before a limit can be
checked, and calamine gives 7 for the id that shows as 007, and nothing for #N/A.
"""

import posixpath
import re
from collections.abc import Callable
from functools import cached_property, partial

from msm_core.readers.file_limits import MAX_COLUMNS, check_cells
from msm_core.readers.files.unpacking import Content, member, open_archive
from msm_core.readers.files.xml_stream import Attributes, XmlReader
from msm_core.readers.workbooks.sheet_text import cell_text, check_sheet_text, number_text
from msm_core.runtime.errors import InputError

_MOST_ROWS = 1_048_576
_MOST_TAGS = 40_000_000
_MOST_SETTINGS = 200_000
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


class XlsxSheets:
    def __init__(self, content: Content) -> None:
        self._archive = open_archive(content)
        self._check_tags()
        book = self._elements("xl/workbook.xml", "sheet", "workbookPr")
        links = self._elements("xl/_rels/workbook.xml.rels", "Relationship")
        paths = {each.get("Id"): _path(each.get("Target", "")) for _, each in links}
        self._parts = {each.get("Type", "").rpartition("/")[2]: each for _, each in links}
        self.from_1904 = any(each.get("date1904") in ("1", "true") for _, each in book)
        self._paths = {}
        for _, sheet in sorted(book, key=lambda item: item[1].get("state", "visible") != "visible"):
            link = next((value for key, value in sheet.items() if key.endswith(":id")), None)
            if link in paths and "chartsheets" not in paths[link]:
                self._paths[sheet.get("name", "")] = paths[link]
        self.names = list(self._paths)

    def text(self, sheet: str) -> bytes:
        reader = _Sheet(self)
        reader.parse(member(self._archive, self._paths[sheet]).chunks())
        return b"".join(reader.lines)

    def _check_tags(self) -> None:
        tags = 0
        for name in self._archive.namelist():
            if name.endswith((".xml", ".rels")):
                rows = 0
                for chunk in member(self._archive, name).chunks():
                    tags += chunk.count(b"<") - chunk.count(b"</")
                    _check_row(rows := rows + chunk.count(b"</row>"))
                    if tags > _MOST_TAGS:
                        raise InputError(
                            f"The workbook is too large: the limit is {_MOST_TAGS:,} XML "
                            "elements. Save the sheet as CSV."
                        )

    def _elements(self, part: str, *tags: str) -> list[tuple[str, Attributes]]:
        reader = _Elements(tags)
        reader.parse(member(self._archive, part).chunks())
        return reader.found

    def _part(self, kind: str) -> str | None:
        path = _path(self._parts.get(kind, {}).get("Target", ""))
        return path if path in self._archive.namelist() else None

    @cached_property
    def shared_strings(self) -> list[str]:
        reader = _Strings()
        if path := self._part("sharedStrings"):
            reader.parse(member(self._archive, path).chunks())
        return reader.strings

    @cached_property
    def number_formats(self) -> dict[str, Callable[[float], str]]:
        """For the styles that change what a number means: dates, and zeros in front."""
        from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

        path = self._part("styles")
        found = self._elements(path, "numFmt", "xf") if path else []
        codes = {str(number): code for number, code in BUILTIN_FORMATS.items()}
        for around, each in found:
            if around == "numFmts":
                codes[each.get("numFmtId", "")] = each.get("formatCode", "")[:100]
        formats: dict[str, Callable[[float], str]] = {}
        for i, style in enumerate(each for around, each in found if around == "cellXfs"):
            code = codes.get(style.get("numFmtId", ""), "")
            if is_date_format(code):
                formats[str(i)] = self._date
            elif re.fullmatch("00+", code):
                formats[str(i)] = partial(_padded, len(code))
        return formats

    def _date(self, serial: float) -> str:
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

        moment = from_excel(serial, MAC_EPOCH if self.from_1904 else WINDOWS_EPOCH)
        return str(moment).removesuffix(" 00:00:00")


def _padded(digits: int, number: float) -> str:
    return f"{number:0{digits}.0f}" if number.is_integer() else number_text(number)


def _path(target: str) -> str:
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def _check_row(number: int) -> None:
    if number > _MOST_ROWS:
        raise InputError(f"A sheet has more rows than Excel's limit of {_MOST_ROWS:,}.")


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    # An escape is a unit of UTF-16, so a character may take two.
    units = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


class _Elements(XmlReader):
    """Finds the elements with some tags, each with the tag around it."""

    def __init__(self, tags: tuple[str, ...]) -> None:
        super().__init__(encoding=None)
        self._tags = tags
        self.found: list[tuple[str, Attributes]] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in self._tags and self.path:
            self.found.append((self.path[-1], attributes))
            if len(self.found) > _MOST_SETTINGS:
                raise InputError(
                    f"It has more sheets or styles than the limit, {_MOST_SETTINGS:,}."
                )


class _Strings(XmlReader):
    def __init__(self) -> None:
        super().__init__(encoding=None)
        self.strings: list[str] = []
        self._runs: list[str] = []
        self._size = 0

    def end(self, tag: str, text: str) -> None:
        if tag == "t" and "rPh" not in self.path:
            self._runs.append(text)
            self._size += len(text) + 20
            check_sheet_text(self._size)
        elif tag == "si":
            self.strings.append(_unescaped("".join(self._runs)))
            self._runs = []


class _Sheet(XmlReader):
    def __init__(self, book: XlsxSheets) -> None:
        super().__init__(encoding=None)
        self._book = book
        self.lines: list[bytes] = []
        self._cells: list[str] = []
        self._cell: Attributes = {}
        self._runs: list[str] = []
        self._row = self._column = self._size = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self._cell, self._runs = attributes, []
            letters = attributes.get("r", "").rstrip("0123456789")[:4]
            self._column = _column_number(letters) if letters else self._column + 1
            if self._column > MAX_COLUMNS:
                check_cells(1, self._column)
        elif tag == "row":
            number = max(int(attributes.get("r", 0)), self._row + 1)
            _check_row(number)
            self.lines.append(b"\n" * (number - self._row - 1))
            self._row, self._column, self._cells = number, 0, []

    def end(self, tag: str, text: str) -> None:
        if tag == "v" or (tag == "t" and "rPh" not in self.path):
            self._runs.append(text)
            self._grow(len(text) // 8)
        elif tag == "c" and (value := self._value("".join(self._runs))):
            gap = max(self._column - len(self._cells) - 1, 0)
            self._grow(gap + len(value))
            self._cells += [""] * gap + [value]
        elif tag == "row":
            self.lines.append("\t".join(self._cells).encode() + b"\n")

    def _grow(self, size: int) -> None:
        self._size += size
        check_sheet_text(self._size)

    def _value(self, text: str) -> str:
        kind = self._cell.get("t", "n")
        if not text or kind not in ("s", "n", "b"):
            return cell_text(_unescaped(text))
        if kind == "s":
            return cell_text(self._book.shared_strings[int(text)])
        if kind == "b":
            return "TRUE" if text == "1" else "FALSE"
        style = self._cell.get("s", "0")
        if style != "0" and (written := self._book.number_formats.get(style)):
            try:
                return written(float(text))
            except (OverflowError, ValueError):
                return text
        return text if text.isdigit() else number_text(float(text))


def _column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number
