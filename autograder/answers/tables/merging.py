"""One record for each row, from a table that lists tied subjects one by one, as SAS does."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from autograder.answers.numeral import is_blank, read_numeral
from autograder.answers.refusals import Unreadable
from autograder.answers.scalars import cell_text
from autograder.answers.tables.layout import Layout, Record
from autograder.answers.tables.row_labels import is_marked_censored

_COUNTED_ONCE = ("events", "censored")


def merged_rows(
    rows: Mapping[int, Sequence[Record]], layout: Layout
) -> Iterator[dict[int, Record]]:
    """The ways of reading the rows: "Number Failed" is a running total in SAS, but not by hand."""
    merged = {row: _merged(rows[row], layout.labels[row], layout) for row in sorted(rows)}
    totals = [_value(record, "failed") for record in merged.values()]
    known = [total for total in totals if not math.isnan(total)]
    if known and known == sorted(known):
        running, events = 0.0, []
        for total in totals:
            events.append(total - running)
            running = running if math.isnan(total) else total
        yield _with_events(merged, events)
    yield _with_events(merged, totals)


def _with_events(merged: Mapping[int, Record], events: Sequence[float]) -> dict[int, Record]:
    rows = {}
    for (row, record), count in zip(merged.items(), events, strict=True):
        rows[row] = {"events": cell_text(count), **record} if "failed" in record else dict(record)
        if "left" in record and "at_risk" not in record:
            # Those left are counted after the events, and before a censoring at the same time.
            at_risk = _value(record, "left") + _value(rows[row], "events")
            rows[row]["at_risk"] = cell_text(at_risk)
    return rows


def _merged(records: Sequence[Record], label: str, layout: Layout) -> Record:
    starred = [record for record in records if is_marked_censored(record.get("time", ""))]
    plain = [record for record in records if record not in starred]
    is_listing = "left" in records[0]
    main = [record for record in plain if _value(record, "events") != 0] or plain or starred
    merged = dict(main[0])
    for name in merged:
        texts = [record[name] for record in main if not is_blank(record[name])]
        if len(set(texts)) > 1 and name in layout.titles and not _is_one_by_one(main, layout):
            raise Unreadable(f"Your table has two different rows for {label}. Keep one.")
        merged[name] = (texts[0] if name.startswith("at_risk") else texts[-1]) if texts else ""
    if len(records) > 1 and _is_one_by_one(records, layout):
        for name in merged.keys() & _COUNTED_ONCE:
            counts = [_value(record, name) for record in records]
            merged[name] = cell_text(sum(count for count in counts if count == count))
    if is_listing:
        merged.setdefault("censored", str(len(starred)))
    return merged


def _is_one_by_one(records: Sequence[Record], layout: Layout) -> bool:
    """Whether the risk set shrinks from each record to the next."""
    name = "left" if "left" in records[0] else "at_risk"
    sizes = [_value(record, name) for record in records]
    return not layout.has_intervals and all(a > b for a, b in pairwise(sizes))


def _value(record: Record, name: str) -> float:
    return read_numeral(record.get(name, "")).value
