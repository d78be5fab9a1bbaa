"""The mark for a table: judge each cell, name the mistakes, and charge each error once."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, partial

from autograder.marking.catalogue.readings import ROUNDED_TOO_COARSELY
from autograder.marking.diagnosis import Diagnosis, diagnose, method_of
from autograder.marking.follow_through import Method
from autograder.marking.mark import Finding, Mark, MarkedCell, MarkedTable, Status
from autograder.marking.mistake import SMALL_DEDUCTION, Mistake
from autograder.marking.precision import Figure, rounding_in_sums
from autograder.marking.scheme import Place
from autograder.marking.work import Task, Work

# Each step of a wrong method can pass for rounding while the whole column wanders off.
_PROBABILITY_DRIFT = 0.005
_RELATIVE_DRIFT = 0.1
# After an error there are many honest ways on, and it takes this many rows to wander far from all.
_LONG_TABLE = 20

IDLE_NOTE = (
    "With no events, or one value throughout, there is nothing to work out, so later cells earn "
    "their marks only where they are right."
)


@dataclass
class _Verdict:
    rows: list[int]
    statuses: dict[Place, Status]
    charges: list[tuple[Mistake, list[Place]]] = field(default_factory=list)
    alternatives: tuple[str, ...] = ()

    def cells(self, status: Status) -> list[Place]:
        return [place for place, found in self.statuses.items() if found == status]


def mark_table(task: Task, typed: Mapping[Place, Figure], points: float) -> Mark:
    work = Work(task, typed)
    right = Method(work, task.scheme)
    is_idle = _is_idle(right)
    places = task.places(work.rows)
    verdict = _Verdict(work.rows, {at: right.status(at, follow=not is_idle) for at in places})
    _leave_empty_rows_blank(work, verdict)
    _settle_rounding(right, verdict)
    wrong = [place for place in verdict.cells("wrong") if place in work.values]
    if wrong and not is_idle and (diagnosis := diagnose(right, wrong)):
        _charge_once(work, verdict, diagnosis)
    if coarse := verdict.cells("coarse"):
        verdict.charges.append((ROUNDED_TOO_COARSELY, coarse))
    return Mark.earning(
        _share(task, verdict),
        points,
        findings=tuple(_finding(work, verdict, *charge) for charge in verdict.charges),
        notes=(IDLE_NOTE,) if is_idle else (),
        table=_marked_table(work, verdict),
    )


def _is_idle(right: Method) -> bool:
    """Whether the student's figures make the rest of the work trivial, where the data does not."""
    values = right.work.values

    def is_flat(places: list[Place], levels: tuple[float, ...] | None) -> bool:
        written = {values[place] for place in places}
        trivial = len(written) == 1 and (levels is None or written <= set(levels))
        return trivial and any(right.status(at, follow=False) == "wrong" for at in places)

    events = [place for place in values if place[0].startswith("events")]
    curves = [
        [place for place in values if place[0] == name]
        for name in ("survival", "cumulative_hazard")
    ]
    return (
        is_flat(events, (0,))
        or any(len(curve) > 1 and is_flat(curve, (0, 1)) for curve in curves)
        or (len(values) > 2 and is_flat(list(values), None))
    )


def _leave_empty_rows_blank(work: Work, verdict: _Verdict) -> None:
    """A blank is right where a value is undefined, but not in a row that was never started."""
    started = {row for _, row in work.figures}
    if all(row in started for row in work.task.rows):
        return
    unstarted = {place[1] for place in verdict.cells("blank")} - started
    for place in verdict.statuses:
        if place[1] in unstarted:
            verdict.statuses[place] = "blank"


def _settle_rounding(right: Method, verdict: _Verdict) -> None:
    """A cell that follows from right cells alone has only carried their rounding."""
    errors = [*verdict.cells("wrong"), *verdict.cells("coarse")]
    # A density looks one row ahead for survival at the end of its interval.
    first_error = min((row - 1 for _, row in errors), default=math.inf)
    carried = right.carrying(set(errors))
    limits = cache(partial(_drift_limits, right))
    for place in verdict.cells("follows"):
        name, row = place
        column, value = right.scheme.columns[name], right.work.values[place]
        is_after_error = bool(errors) and (row >= first_error or column.is_summary)
        if is_after_error and row < _LONG_TABLE:
            continue
        exact, limit = right.from_earlier_columns(place), limits(name)[row]
        has_drifted = abs(value - exact) > limit
        if not is_after_error:
            verdict.statuses[place] = "wrong" if has_drifted else "right"
        elif has_drifted:
            scale = abs(carried[place] / exact) if column.kind == "error" and exact else 1
            if abs(value - carried[place]) > limit * scale:
                verdict.statuses[place] = "wrong"


def _drift_limits(right: Method, name: str) -> list[float]:
    """How far rounding alone can take each of a column's cells from its exact value."""
    column, rows = right.scheme.columns[name], range(right.work.task.facts["rows"])
    exact = (right.from_earlier_columns((name, row)) for row in rows)
    if column.is_running_sum:
        return list(rounding_in_sums(exact, right.work.digits[name]))
    if column.kind == "error":
        return [_RELATIVE_DRIFT * abs(value) for value in exact]
    return [{"count": 0, "probability": _PROBABILITY_DRIFT}.get(column.kind, math.inf)] * len(rows)


def _charge_once(work: Work, verdict: _Verdict, diagnosis: Diagnosis) -> None:
    """A wrong method costs its cells in the first column that it spoils. The others follow."""
    order = list(work.task.scheme.columns)
    suspects = sorted(diagnosis.suspects, key=lambda suspect: order.index(suspect.entry))
    spoiled = [at for at in verdict.cells("wrong") if diagnosis.method.status(at) != "wrong"]
    if not spoiled:
        return
    alone = method_of(work, suspects[:1])
    first = [place for place in spoiled if alone.status(place) != "wrong"]
    shares = [first or spoiled, [place for place in spoiled if place not in first] or spoiled]
    for place in spoiled:
        verdict.statuses[place] = "follows"
    for suspect, places in zip(suspects, shares, strict=False):
        charged = [place for place in places if place[0] == places[0][0]]
        verdict.statuses.update(dict.fromkeys(charged, "wrong"))
        verdict.charges.append((suspect.mistake, charged))
    for place in verdict.cells("coarse"):
        if diagnosis.method.status(place) in ("right", "follows"):
            verdict.statuses[place] = "follows"
    verdict.alternatives = tuple(mistake.name for mistake in diagnosis.alternatives)
    _excuse_blanks(work, verdict, diagnosis.method)


def _excuse_blanks(work: Work, verdict: _Verdict, method: Method) -> None:
    """What the wrong method leaves undefined, or has no row for, is not a second error."""
    started = {row for _, row in work.figures}
    if work.task.rows_are_event_times:
        verdict.rows = [row for row in work.rows if row in started or method.exact["events", row]]
        kept = set(work.task.places(verdict.rows))
        verdict.statuses = {at: found for at, found in verdict.statuses.items() if at in kept}
    for place in verdict.cells("blank"):
        if place[1] in started and not math.isfinite(method.exact[place]):
            verdict.statuses[place] = "follows"


def _share(task: Task, verdict: _Verdict) -> float:
    def weight(places: list[Place]) -> float:
        summary = max(1, len(verdict.rows) / 2)
        return sum(summary if task.scheme.columns[name].is_summary else 1 for name, _ in places)

    whole = weight(list(verdict.statuses))
    lost = {*verdict.cells("wrong"), *verdict.cells("blank")}
    deductions = 0.0
    for mistake, places in verdict.charges:
        if mistake.is_minor:
            lost -= set(places)
            deductions += min(SMALL_DEDUCTION, weight(places) / whole)
    return 1 - weight(list(lost)) / whole - deductions


def _finding(work: Work, verdict: _Verdict, mistake: Mistake, places: list[Place]) -> Finding:
    name, row = places[0]
    column, label = work.task.scheme.columns[name], work.task.labels[row]
    where = f"at time {label}" if work.task.rows_are_event_times else f"in {label}"
    last_method = [m for m, _ in verdict.charges if m is not ROUNDED_TOO_COARSELY][-1:]
    return mistake.found(
        row="for the test" if column.is_summary else where,
        column=column.phrase,
        value=work.figures[name, row].text,
        alternatives=verdict.alternatives if [mistake] == last_method else (),
    )


def _marked_table(work: Work, verdict: _Verdict) -> MarkedTable:
    task = work.task
    explained = {place for _, places in verdict.charges for place in places}
    columns = [task.scheme.columns[name] for name in task.columns]

    def cell(name: str, row: int, label: str) -> MarkedCell:
        figure = work.figures.get((name, row))
        title, status = task.scheme.columns[name].title, verdict.statuses[name, row]
        text = figure.text if figure else ""
        return MarkedCell(label, title, text, status, (name, row) in explained)

    body = [column for column in columns if not column.is_summary]
    return MarkedTable(
        task.row_title,
        tuple(column.title for column in body),
        tuple(
            tuple(cell(column.name, row, task.labels[row]) for column in body)
            for row in (verdict.rows if body else [])
        ),
        tuple(cell(column.name, 0, "") for column in columns if column.is_summary),
    )
