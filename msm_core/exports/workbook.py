"""A run as an Excel workbook."""

import io
import re

import pandas as pd
from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.worksheet.worksheet import Worksheet

from msm_core.analysis.record import RunRecord
from msm_core.exports import account, tables
from msm_core.runtime.text import quoted

# XML cannot hold control characters, so a workbook spells them as _x001B_. Text that already looks
# so needs its underscore spelled.
_SPELLED = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def workbook(run: RunRecord) -> bytes:
    """Sheets of the picks, the groups' values and how they came about. Text is never a formula."""
    book, words = Workbook(), run.spec.declared.words
    book.remove(book.active)
    about = [(head, line) for head, lines in account.sections(run).items() for line in lines]
    picks, values = tables.picks_table(run), tables.values_table(run)
    about += [
        (f"Column {quoted(name)}", words.reworded(meaning))
        for name, meaning in tables.MEANINGS.items()
        if name in picks or name in values
    ]
    sheets = {
        "Picks": picks,
        f"{words.group.title()}s": values,
        "About": pd.DataFrame(about, columns=["topic", "statement"]),
    }
    digits = "." + "0" * int(words.format[-2])
    value_format = "0" + digits.rstrip(".") + "%" * words.shares
    for title, table in sheets.items():
        _fill(book.create_sheet(title), tables.rounded(table), value_format)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _fill(sheet: Worksheet, table: pd.DataFrame, value_format: str) -> None:
    sheet.freeze_panes = "A2"
    for column, (name, values) in enumerate(table.items(), start=1):
        contents = [name, *values.astype(object)]
        width = max(len(str(each)) for each in contents[:200]) + 2
        for row, content in enumerate(contents, start=1):
            cell = sheet.cell(row, column)
            if isinstance(content, str):
                cell.value = _SPELLED.sub(lambda sign: f"_x{ord(sign[0]):04X}_", content)
                cell.data_type, cell.number_format = "s", "@"
                cell.alignment = Alignment(wrap_text=width > 100, vertical="top")
            elif pd.notna(content):
                cell.value = content
                if isinstance(content, float) and name not in tables.COUNTS:
                    cell.number_format = value_format
        sheet.cell(1, column).font = Font(bold=True)
        sheet.column_dimensions[sheet.cell(1, column).column_letter].width = min(width, 100)
