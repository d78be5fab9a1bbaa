"""Which of the data's rows each of the student's rows is."""

import bisect
import math
from collections import defaultdict
from collections.abc import Sequence

from autograder.answers.numeral import Numeral, is_blank, read_numeral
from autograder.answers.refusals import Unreadable, listed, quoted
from autograder.answers.tables.columns import LABELS
from autograder.answers.tables.layout import Layout, Record
from autograder.answers.tables.row_labels import interval_of, is_date, times_of

Matches = list[int | None]


def match_rows(
    records: Sequence[Record], layout: Layout
) -> tuple[dict[int, list[Record]], list[str]]:
    """The records that belong to each row, and the labels of those that belong to none."""
    names = [name for name in LABELS if any(record.get(name) for record in records)]
    matches = (_intervals if layout.has_intervals else _times)(records, names, layout)
    rows, strays = defaultdict(list), []
    for record, row in zip(records, matches, strict=True):
        if row is not None:
            rows[row].append(record)
        elif names and record[names[0]]:
            strays.append(record[names[0]])
    if not rows.keys() & set(layout.asked_rows) and not (rows and not layout.has_intervals):
        asked = [layout.labels[row] for row in layout.asked_rows]
        wanted = (
            f"the intervals {', '.join(asked[:4])}" if layout.has_intervals else "the data's times"
        )
        raise Unreadable(
            f"None of your rows is one that is asked for. Yours are labelled "
            f"{listed([quoted(label) for label in strays[:3]])}; label them with {wanted}."
        )
    return rows, strays


def _intervals(records: Sequence[Record], names: list[str], layout: Layout) -> Matches:
    in_order: Matches = [row if row < len(layout.starts) else None for row in range(len(records))]
    labels = [record.get("interval", "") for record in records]
    if any(map(is_date, labels)):
        return in_order
    spans = [interval_of(label) for label in labels]
    if not any(spans) and {"start", "end"} <= set(names):
        ends = [(_number(record["start"]), _number(record["end"])) for record in records]
        spans = [None if math.isnan(a) else (a, b if b == b else math.inf) for a, b in ends]
    if any(spans):
        return _by_span(spans, layout)
    starts = list(layout.starts)
    ends_ = starts[1:]
    middles = [(a + b) / 2 for a, b in zip(starts, ends_, strict=False)]
    counted = [list(map(float, range(first, first + len(starts)))) for first in (1, 0)]
    tries = [
        [_position(Numeral("", _number(record[name]), 15), marks) for record in records]
        for name in names
        for marks in {"start": [starts], "end": [ends_]}.get(
            name, [starts, ends_, middles, *counted]
        )
    ]
    best = max(tries, key=_count, default=[])
    is_numbered = any(not math.isnan(_number(r[name])) for name in names for r in records)
    if not is_numbered:
        return in_order
    is_enough = _count(best) > min(len(records), len(layout.asked_rows)) / 2
    return best if is_enough else [None] * len(records)


def _by_span(spans: Sequence[tuple[float, float] | None], layout: Layout) -> Matches:
    bounds = list(zip(layout.starts, [*layout.starts[1:], math.inf], strict=True))

    def fits(span: tuple[float, float], row: int) -> tuple[bool, bool]:
        """Whether each end agrees. In whole years, [0, 4) is also written 0-3 or 1-4."""
        (a, b), (start, end) = span, bounds[row]
        starts, ends = math.isclose(a, start), math.isclose(b, end)
        return starts or (ends and a == start + 1 < end), ends or (
            starts and start < end - 1 <= b < end
        )

    def near(span: tuple[float, float]) -> range:
        row = bisect.bisect_right(layout.starts, span[0])
        return range(max(0, row - 2), min(len(bounds), row + 1))

    matches = [span and next((r for r in near(span) if all(fits(span, r))), None) for span in spans]
    if _count(matches) >= len(layout.asked_rows) / 2:
        # Among rows that are labelled rightly, one wrong end is a slip of the pen.
        for at, span in enumerate(spans):
            if span and matches[at] is None:
                free = (r for r in near(span) if r not in matches and any(fits(span, r)))
                matches[at] = next(free, None)
    return matches


def _times(records: Sequence[Record], names: list[str], layout: Layout) -> Matches:
    for name in names:
        labels = [record[name] for record in records]
        matches = [_time_row(label, layout.starts) for label in labels]
        is_numbering = labels in ([str(n + first) for n in range(len(labels))] for first in (0, 1))
        is_all_times = all(
            row is not None or not _number(x) for row, x in zip(matches, labels, strict=True)
        )
        if name != "index" or (_count(matches) and (is_all_times or not is_numbering)):
            return matches
    for rows in (list(layout.asked_rows), list(range(len(layout.starts)))):
        if len(records) == len(rows):
            return list(rows)
        if len(records) == len(rows) + 1 and _is_origin(records[0]):
            return [None, *rows]
    raise Unreadable(
        "Your table has no column of times, and its rows cannot be matched to the event times by "
        'counting. Add a column headed "time".'
    )


def _is_origin(record: Record) -> bool:
    nothing_yet = {"events": 0, "survival": 1, "cumulative_hazard": 0}
    given = [name for name in nothing_yet if not is_blank(record.get(name, ""))]
    return all(_number(record[name]) == nothing_yet[name] for name in given)


def _time_row(label: str, times: Sequence[float]) -> int | None:
    rows = {_position(time, times) for time in times_of(label)} - {None}
    return min(rows, default=None)  # type: ignore[type-var]


def _position(time: Numeral, marks: Sequence[float]) -> int | None:
    """The mark that the time is, or else the only one that rounds to it."""
    if math.isnan(time.value):
        return None
    for reach in (1e-9 * abs(time.value), 0.5 * 10.0**-time.places if time.places else 0):
        first = bisect.bisect_left(marks, time.value - reach)
        if bisect.bisect_right(marks, time.value + reach) == first + 1:
            return first
    return None


def _number(text: str) -> float:
    return read_numeral(text.rstrip("+* ")).value


def _count(matches: Sequence[int | None]) -> int:
    return len(set(matches) - {None})
