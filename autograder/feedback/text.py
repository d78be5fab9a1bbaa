"""A mark as plain text."""

import textwrap

from autograder.feedback.wording import SIGNS, headline, key, sentences
from autograder.marking.mark import Mark, MarkedCell, MarkedTable

_WIDTH = 100
_LONGEST_CELL = 16


def as_text(mark: Mark, title: str = "") -> str:
    blocks = [headline(mark, title)]
    if mark.table:
        blocks.append(_grid(mark.table))
    if mark.answer:
        blocks.append(f"Your answer: {mark.answer}")
    blocks += [textwrap.fill(paragraph, _WIDTH) for paragraph in sentences(mark)]
    # A student's text must not be able to send the terminal commands.
    return "".join(c if c.isprintable() or c == "\n" else "?" for c in "\n\n".join(blocks))


def _grid(table: MarkedTable) -> str:
    rows = [[table.row_title, *table.columns]] if table.rows else []
    rows += [[row[0].row, *map(_cell, row)] for row in table.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
    lines += [f"{cell.column}: {_cell(cell)}" for cell in table.summary]
    return "\n".join([*lines, "   ".join(f"{sign} {meaning}" for sign, meaning in key(table))])


def _cell(cell: MarkedCell) -> str:
    text = " ".join(cell.text.split())
    shown = text if len(text) <= _LONGEST_CELL else f"{text[: _LONGEST_CELL - 1]}…"
    return f"{shown} {SIGNS[cell.status]}".strip()
