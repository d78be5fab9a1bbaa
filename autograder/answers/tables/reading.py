"""From sheets of text to the cells that a question marks."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from autograder.answers.numeral import Numeral, is_blank, read_numeral, says_undefined
from autograder.answers.refusals import NotAttempted, Unreadable, listed, quoted
from autograder.answers.scalars import split_pair
from autograder.answers.tables.blocks import Block, candidate_blocks
from autograder.answers.tables.columns import LABELS, Columns, match_columns
from autograder.answers.tables.layout import Layout, Reading, Record
from autograder.answers.tables.merging import merged_rows
from autograder.answers.tables.rows import match_rows
from autograder.answers.tables.vocabulary import meaning
from survtools.tabular import Rows

_FIGURE = r"(<=? ?)?[-+]?[\d.,]*\d(e[-+]?\d+)?(/\d+)?"
_SUMMARY = {
    "statistic": r"chi\W?(sq\w*|2)|χ\W?[2²]|statistic",
    "p_value": r"p(\W?val\w*|_value)?",
}


def read_table(sheets: Sequence[Rows], layout: Layout) -> list[Reading]:
    """The ways in which the table can be read, which is nearly always one."""
    summary = _summary(sheets, layout)
    blocks = [block for sheet in sheets for block in candidate_blocks(sheet)] if layout.body else []
    matched = [(block, match_columns(block, layout)) for block in blocks]
    best = max((columns.merit(layout)[:2] for _, columns in matched), default=None)
    tables, refusals = [], []
    for block, columns in matched:
        if columns.merit(layout)[:2] == best:
            try:
                tables.append(_readings(block, columns, layout))
            except Unreadable as refusal:
                refusals.append(refusal)
    if not any(table[0].cells for table in tables):
        if refusals:
            raise refusals[0]
        if summary:
            return [Reading(summary)]
        if tables or _is_bare_form(sheets, layout):
            raise NotAttempted
        raise Unreadable(f"No table of figures was found in your answer. {_how_to_head(layout)}")
    tables.sort(key=lambda table: -len(table[0].cells))
    fullest = [table for table in tables if len(table[0].cells) == len(tables[0][0].cells)]
    if len({repr([cell.value for cell in table[0].cells.values()]) for table in fullest}) > 1:
        raise Unreadable("Your answer holds two different tables that fit the question. Keep one.")
    return [replace(reading, cells={**summary, **reading.cells}) for reading in fullest[0]]


def _is_bare_form(sheets: Sequence[Rows], layout: Layout) -> bool:
    """Whether there are headers and nothing else."""
    cells = [
        cell for sheet in sheets for row in sheet for cell in row if not is_blank(cell.strip("="))
    ]
    titles = set(layout.titles.values())
    is_named = [cell in titles or (len(cell) < 25 and meaning(cell)) for cell in cells]
    return len(cells) != 1 and all(is_named)


def _how_to_head(layout: Layout) -> str:
    label = "Interval" if layout.has_intervals else "Time"
    titles = [label, *(layout.titles[name] for name in layout.body)]
    return f"Start with a header row that names the columns: {listed(titles)}."


def _readings(block: Block, columns: Columns, layout: Layout) -> list[Reading]:
    if columns.problem:
        raise Unreadable(columns.problem)
    missing = columns.missing(layout)
    if len(missing) == len(layout.body):
        raise Unreadable(f"None of your columns is one that is asked for. {_how_to_head(layout)}")
    records = [_record(row, columns) for row in block.body]
    if all(is_blank(text) for r in records for name, text in r.items() if name not in LABELS):
        return [Reading({})]
    rows, strays = match_rows(records, layout)
    notes, flags = list(columns.notes), []
    if missing:
        notes.append(
            f"No column was found for {listed([layout.titles[name] for name in missing])}."
        )
    if missing and columns.unknown:
        unknown = listed([quoted(columns.headers[index]) for index in columns.unknown[:5]])
        notes.append(f"We could not tell what is meant by {unknown}. Use the question's headers.")
        flags.append("unknown-column")
    strays = [label for label in strays if read_numeral(label).value != 0]
    if strays and not rows.keys() >= set(layout.asked_rows):
        notes.append(f"No row that is asked for has the label {quoted(strays[0])}.")
        flags.append("unknown-row")
    readings: list[Reading] = []
    for merged in merged_rows(rows, layout):
        cells = _cells(merged, columns, layout)
        is_unread = [math.isnan(c.value) for (_, r), c in cells.items() if r in layout.asked_rows]
        unread = ["unreadable-cell"] if any(is_unread) else []
        if not any(cells == reading.cells for reading in readings):
            readings.append(Reading(cells, tuple(notes), (*flags, *unread), (*columns.guessed,)))
    return readings


def _record(row: list[str], columns: Columns) -> Record:
    record = {name: row[index] for name, index in columns.at.items()}
    if "survival_at_end" in record:
        record.setdefault("survival", record["survival_at_end"])
    if "limits" in record:
        lower, upper = split_pair(record["limits"]) or [record["limits"]] * 2
        record = {"lower": lower, "upper": upper, **record}
    return record


def _cells(
    rows: Mapping[int, Record], columns: Columns, layout: Layout
) -> dict[tuple[str, int], Numeral]:
    cells: dict[tuple[str, int], Numeral] = {}
    for name in layout.titles:
        texts = {row: record.get(name, "") for row, record in rows.items()}
        texts = {
            row: text for row, text in texts.items() if not (is_blank(text) or says_undefined(text))
        }
        header = columns.headers[columns.at[name]] if name in columns.at else ""
        numerals = _column(texts, layout.kinds[name], header)
        if name in layout.summary:
            numerals = {0: [*numerals.values()][-1]} if numerals else {}
        cells |= {(name, row): numeral for row, numeral in numerals.items()}
    return cells


def _column(texts: Mapping[int, str], kind: str, header: str) -> dict[int, Numeral]:
    if kind == "count":
        return {row: _count(text) for row, text in texts.items()}
    numerals = {row: read_numeral(text) for row, text in texts.items()}
    values = [numeral.value for numeral in numerals.values() if numeral.value > 0]
    is_probability = kind in ("probability", "limit")
    has_no_signs = not any("%" in text for text in texts.values())
    # No slip makes every probability in a column larger than 1.5.
    in_hundreds = is_probability and len(values) > 1 and min(values) > 1.5 and max(values) <= 100
    says_percent = re.search(r"(?<!\d)(?<!\d )%|percent", header.lower())
    if has_no_signs and (in_hundreds or (says_percent and max(values, default=0) > 1)):
        return {row: read_numeral(text, percent=True) for row, text in texts.items()}
    return numerals


def _count(text: str) -> Numeral:
    """A count is whole or ends in a half, so 19,500 may be either, but 2,418 and 2.418 are not."""
    as_decimal = read_numeral(text)
    if (2 * as_decimal.value) % 1 == 0 or not re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
        return as_decimal
    return replace(read_numeral(re.sub("[.,]", "", text)), text=text)


def _summary(sheets: Sequence[Rows], layout: Layout) -> dict[tuple[str, int], Numeral]:
    """Figures such as "p = 0.03" that stand on a line of their own, or in R's last line."""
    lines = (
        [" ".join(filter(None, row)) for sheet in sheets for row in sheet] if layout.summary else []
    )
    found = {}
    for name in layout.summary:
        label = rf"(?<![\w-])(?:{_SUMMARY[name]})(?: statistic)?\b[ :]*"
        # Working may stand between the label and the figure that ends it.
        pattern = rf"{label}(?:.*?= *)??(?P<figure>{_FIGURE})(?= *(?:$|[,;] |on\b|with\b|\(|p\b))"
        for line in lines:
            if figure := re.search(pattern, line[:300], re.IGNORECASE):
                found[name, 0] = read_numeral(figure["figure"])
    return found
