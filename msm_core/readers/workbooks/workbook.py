"""A workbook of any kind, whose sheets are tables."""

from functools import cache

from msm_core.data.report import FileReport
from msm_core.readers.files.text_file import TextFile
from msm_core.readers.files.unpacking import Content
from msm_core.readers.tables.delimited import Hints, Table
from msm_core.readers.workbooks.xls_ods import XlsOdsSheets
from msm_core.readers.workbooks.xlsx import XlsxSheets
from msm_core.runtime.errors import InputError, listing

_Sheets = type[XlsxSheets | XlsOdsSheets]
WORKBOOKS: dict[str, _Sheets] = {"xlsx": XlsxSheets, "xls": XlsOdsSheets, "ods": XlsOdsSheets}
_MOST_SHEETS = 20


class Workbook:
    """`sheets` has the names of the worksheets, the hidden ones last."""

    def __init__(self, content: Content) -> None:
        self.kind = content.packing or ""
        sheets = WORKBOOKS[self.kind](content)
        self.sheets, self._text = sheets.names, cache(sheets.text)

    def find(self, name: str) -> str:
        for sheet in self.sheets:
            if sheet.strip().casefold() == name.strip().casefold():
                return sheet
        raise InputError(f"There is no sheet {name!r}. Sheets: {listing(self.sheets)}.")

    def table(self, sheet: str, hints: Hints, file: FileReport) -> Table:
        file.sheet = sheet
        text = TextFile(Content.of(sheet, self._text(sheet), self.kind), "utf-8")
        text.describe(file, [])
        file.encoding = None
        return Table(text, hints, file, sheet=True)

    def tables(self, hints: Hints) -> dict[str, Table]:
        """The first sheets that are not empty, to choose among."""
        filled = [name for name in self.sheets[:_MOST_SHEETS] if self._text(name).strip()]
        return {name: self.table(name, hints, FileReport()) for name in filled}
