"""A CSV file in which some cells can be changed, and every other byte stays as it was.

A CSV writer would choose its own quotes and line ends, so each cell's place in the text is kept.
"""

import codecs
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from survtools.tabular.encoding import decode, encoding_of
from survtools.tabular.workbook import is_workbook

MOST_BYTES = 20_000_000

_STRAYS = "surrogateescape"  # a byte from another encoding passes through unchanged
_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'\ufeff?"?sep=([,;\t|])"?[,;\t]*(\r\n|\r|\n)', re.IGNORECASE)
_SAMPLE = 200_000  # characters from which the separator is chosen
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x00\x1a"))


class Cell(NamedTuple):
    text: str
    start: int
    end: int
    is_quoted: bool


@dataclass(frozen=True)
class Row:
    line: int
    cells: tuple[Cell, ...]

    def __getitem__(self, column: int) -> str:
        """A spreadsheet may leave off the empty cells at the end of a row."""
        return self.cells[column].text if column < len(self.cells) else ""

    @property
    def texts(self) -> list[str]:
        return [cell.text for cell in self.cells]


@dataclass(frozen=True)
class Sheet:
    name: str
    text: str
    encoding: str
    separator: str
    rows: tuple[Row, ...]  # those that hold anything

    def with_column(self, column: int, values: Mapping[Row, str]) -> bytes:
        pieces, done = [], 0
        for row in sorted(values, key=lambda row: row.line):
            absent = max(0, column + 1 - len(row.cells))
            cell = row.cells[-1 if absent else column]
            is_quoted = self.separator in values[row] or (cell.is_quoted and not absent)
            pieces += [
                self.text[done : cell.end if absent else cell.start],
                self.separator * absent,
            ]
            pieces.append(f'"{values[row]}"' if is_quoted else values[row])
            done = cell.end
        return "".join([*pieces, self.text[done:]]).encode(self.encoding, _STRAYS)


def read_sheet(path: Path) -> Sheet:
    if not path.is_file():
        problem = "is not a file" if path.exists() else "does not exist"
        raise ValueError(f"{path} {problem}. Give the CSV file that the LMS exports.")
    if path.stat().st_size > MOST_BYTES:
        raise ValueError(f"{path.name} is over the limit of {MOST_BYTES / 1e6:g} MB.")
    data = path.read_bytes()
    if is_workbook(data):
        raise ValueError(
            f"{path.name} is a workbook or a zip, and the LMS takes CSV. "
            "Give the file as it was downloaded, or save it as CSV UTF-8."
        )
    if data.startswith(b"%PDF") or decode(data) is None:
        raise ValueError(f"{path.name} is not text. Give the CSV file that the LMS exports.")
    encoding = _exact_encoding(data)
    text = data.decode(encoding, _STRAYS)
    declared = _DECLARED.match(text)
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda s: _fit(text, s))
    rows = [row for row in _split(text, separator) if any(row.texts)][bool(declared) :]
    if not rows:
        raise ValueError(f"{path.name} is empty. Export it again.")
    for row in rows:
        if any(
            text[cell.start : cell.start + 1] == '"' and not cell.is_quoted for cell in row.cells
        ):
            raise ValueError(
                f"Line {row.line} of {path.name} has a quotation mark that is never closed. "
                "Export the file again."
            )
    return Sheet(path.name, text, encoding, separator, tuple(rows))


def _exact_encoding(data: bytes) -> str:
    """One that gives the same bytes back. A byte-order mark stays in the text for that reason."""
    encoding = codecs.lookup(encoding_of(data)).name.removesuffix("-sig")
    if encoding in ("utf-16", "utf-32"):
        encoding += "-le" if data.startswith(codecs.BOM_LE) else "-be"
    is_exact = data.decode(encoding, _STRAYS).encode(encoding, _STRAYS) == data
    return encoding if is_exact else "latin-1"


def _fit(text: str, separator: str) -> tuple[int, int, int]:
    """Names and decimals hold commas too, but only the separator is in the header as well."""
    rows = _split(text[:_SAMPLE], separator)
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    width, agreeing = widths.most_common(1)[0] if widths else (0, 0)
    return widths.total() + agreeing, agreeing, width


def _split(text: str, separator: str) -> Iterator[Row]:
    gap = re.escape(separator)
    pattern = re.compile(
        rf'(?P<cell> *"(?P<quoted>(?:[^"]|"")*+)" *|[^{gap}\r\n]*)(?P<after>{gap}|\r\n|\r|\n|\Z)'
    )
    cells: list[Cell] = []
    line = 1
    for found in pattern.finditer(text, int(text.startswith("\ufeff"))):
        is_quoted = found["quoted"] is not None
        value = found["quoted"].replace('""', '"') if is_quoted else found["cell"]
        cells.append(Cell(value.translate(_INVISIBLE).strip(), *found.span("cell"), is_quoted))
        if found["after"] != separator:
            yield Row(line, tuple(cells))
            line += 1 + text.count("\n", cells[0].start, cells[-1].end)
            cells = []
