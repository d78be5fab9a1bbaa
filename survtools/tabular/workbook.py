"""Spreadsheets as rows of text."""

import io
import re
import zipfile
import zlib

from survtools.tabular.text import Rows

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_CELL = re.compile(rb'<(?:\w+:)?c\b[^<>]*?\br="([A-Z]{1,3})(\d{1,7})"[^<>]*(?<!/)>')
_UNCOMPUTED = re.compile(rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f>[^<]*</f>(<v ?/>|<v></v>)?</c>')
_EXPANSION = 10


def is_workbook(data: bytes) -> bool:
    return data.startswith(_SIGNATURES)


def read_workbook(data: bytes, name: str, max_bytes: int) -> list[Rows]:
    """The visible sheets. A formula gives the value that the spreadsheet saved for it."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        if data.startswith(b"PK"):
            _inspect(data, name, max_bytes)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        return [
            [
                [_as_text(cell) for cell in row]
                for row in book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            ]
            for sheet in book.sheets_metadata
            if sheet.visible == SheetVisibleEnum.Visible
        ]
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise ValueError(
            f"{name} does not open as a workbook. Save it again as .xlsx or .csv, with no password."
        ) from error


def _inspect(data: bytes, name: str, max_bytes: int) -> None:
    """Refuse what would fill the memory, or be read as blank when it is not."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > _EXPANSION * max_bytes:
            raise ValueError(f"{name} unpacks to over {_EXPANSION * max_bytes / 1e6:g} MB.")
        for part in archive.namelist():
            if "worksheets/" not in part or not part.endswith(".xml"):
                continue
            sheet = archive.read(part)
            # The reader lays out the whole rectangle from A1, however little of it is filled.
            cells = _CELL.findall(sheet)
            height = max((int(row) for _, row in cells), default=0)
            width = max(map(_column_number, {letters for letters, _ in cells}), default=0)
            if height * width > max_bytes // 4:
                raise ValueError(
                    f"{name} has a sheet of {height} rows by {width} columns, which is over the "
                    "limit. Copy the table alone into a new workbook."
                )
            if uncomputed := _UNCOMPUTED.search(sheet):
                raise ValueError(
                    f"{name} has a formula in {uncomputed[1].decode()} that was never calculated. "
                    "Open the file in a spreadsheet program and save it again."
                )


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number


def _as_text(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        # A spreadsheet shows 15 digits; the ones after them are noise from binary arithmetic.
        return f"{cell:.15g}"
    return str(cell).strip()
