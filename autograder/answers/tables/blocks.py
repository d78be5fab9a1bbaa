"""The tables that a sheet may hold, told apart from its titles and notes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, zip_longest

from autograder.answers.numeral import is_blank, read_numeral
from autograder.answers.tables.row_labels import interval_of, is_date
from autograder.answers.tables.vocabulary import meaning
from survtools.tabular import Rows


@dataclass(frozen=True)
class Block:
    header: Rows
    """The lines above the figures, of which the first few may be titles."""
    body: Rows

    def column(self, index: int) -> list[str]:
        return [row[index] for row in self.body]

    @property
    def width(self) -> int:
        return len(self.body[0])


def candidate_blocks(sheet: Rows) -> Iterator[Block]:
    """The sheet as it stands, each part of it between empty columns, and the sheet on its side."""
    width = max(map(len, sheet), default=0)
    rows = [row + [""] * (width - len(row)) for row in sheet]
    yield from _blocks(rows)
    filled = [any(row[i] for row in rows) for i in range(width)]
    parts = [list(run) for is_filled, run in groupby(range(width), filled.__getitem__) if is_filled]
    if len(parts) > 1:
        for part in parts:
            yield from _blocks([row[part[0] : part[-1] + 1] for row in rows])
    wide = [row for row in rows if sum(map(bool, row)) > 1]
    if wide and len(wide) <= 30:
        turned = _blocks([list(column) for column in zip(*wide, strict=True)])
        yield from (block for block in turned if block.header)


def _blocks(rows: Rows) -> list[Block]:
    blocks: list[Block] = []
    header: Rows = []
    for row in filter(any, rows):
        if not _is_figures(row):
            header.append(row)
        elif blocks and not any(map(_names_columns, header)):
            blocks[-1].body.append(row)  # after a remark between two rows, if anything
            header = []
        else:
            blocks.append(Block(header, [row]))
            header = []
    return _rejoined(blocks)


def _is_figures(row: list[str]) -> bool:
    cells = [cell for cell in row if cell]
    if interval_of(cells[0]) or is_date(cells[0]):
        return True
    if len(cells) == 1 and "=" in cells[0] and len(row) > 1:
        return False
    figures = sum(map(_is_figure, cells))
    return figures >= len(cells) / 2 or (_is_figure(cells[0]) and not _names_columns(row))


def _is_figure(cell: str) -> bool:
    if is_blank(cell):
        return True
    is_number = not math.isnan(read_numeral(cell.rstrip("+* ")).value)
    return is_number or interval_of(cell) is not None


def _names_columns(row: list[str]) -> bool:
    """One known word makes a header only over a single column; else it is a remark."""
    cells = [cell for cell in row if cell]
    is_single = len(cells) == 1 and (not row[0] or len(row) == 1)
    known = sum(meaning(cell) is not None for cell in cells)
    return "=" not in "".join(row) and known >= (1 if is_single else 2)


def _rejoined(blocks: list[Block]) -> list[Block]:
    """R and pandas cut a wide table into pieces, each with row names. SAS repeats its header."""
    joined = blocks[:1]
    for block in blocks[1:]:
        last = joined[-1]
        same_rows = block.column(0) == last.column(0)
        same_header = last.header[-1:] == block.header[-1:]
        if same_rows and not same_header and last.header and not _repeats_a_column(last, block):
            tops = zip_longest(reversed(last.header), reversed(block.header))
            header = [
                (left or [""] * last.width) + (right or [""] * block.width)[1:]
                for left, right in tops
            ]
            body = [left + right[1:] for left, right in zip(last.body, block.body, strict=True)]
            joined[-1] = Block(header[::-1], body)
        elif same_header and not set(block.column(0)) & set(last.column(0)):
            last.body.extend(block.body)
        else:
            joined.append(block)
    return joined


def _repeats_a_column(one: Block, other: Block) -> bool:
    return bool(set(one.header[-1][1:]) & set(other.header[-1][1:]) - {"", "\\"})
