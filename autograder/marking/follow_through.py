"""Whether a cell is right, or at least follows from the student's own earlier cells."""

import math
from collections.abc import Collection
from functools import cached_property

from autograder.marking.mark import Status
from autograder.marking.precision import Figure, accepts, is_coarse
from autograder.marking.scheme import Place, Rule, Scheme, Sheet
from autograder.marking.work import Work

# Rounding in unseen working is tried only for a figure that is already this near, relatively.
_NEAR = 0.25


class Method:
    """One way of working the table, the right one or a mistaken one, held against an attempt."""

    def __init__(self, work: Work, scheme: Scheme) -> None:
        self.work = work
        self.scheme = scheme
        is_right = scheme is work.task.scheme
        self.exact = Sheet(scheme, work.task.facts, work.task.reference if is_right else {})
        self._own = Sheet(scheme, work.task.facts, work.values)
        self._by_column: dict[str, Sheet] = {}

    @cached_property
    def _from_own_counts(self) -> Sheet:
        """The sheet of a student who writes rounded figures but computes with exact ones."""
        return Sheet(self.scheme, self.work.task.facts, self.work.counts)

    @cached_property
    def _rounded(self) -> list[Sheet]:
        work = self.work
        return [Sheet(self.scheme, work.task.facts, work.values, habit) for habit in work.habits]

    def from_earlier_columns(self, place: Place) -> float:
        """The cell's value with no rounding in its own column, from the student's earlier ones."""
        name = place[0]
        if name not in self._by_column:
            order = list(self.scheme.columns)
            earlier = order[: order.index(name)]
            written = {at: value for at, value in self.work.values.items() if at[0] in earlier}
            self._by_column[name] = Sheet(self.scheme, self.work.task.facts, written)
        return self._by_column[name][place]

    def carrying(self, errors: Collection[Place]) -> Sheet:
        """The sheet of a student who made these errors and no others, and did not round."""
        written = {at: value for at, value in self.work.values.items() if at in errors}
        return Sheet(self.scheme, self.work.task.facts, {**self.work.counts, **written})

    def reproduces(self, place: Place) -> bool:
        """Whether the figure is this method's to its last digit or so: more than being accepted."""
        figure, rule = self.work.figures[place], self.scheme.columns[place[0]].rule
        slack = max(1.5 * 10.0**-figure.places, 0.002 * abs(figure.value))
        targets = self.exact[place], self._own.apply(rule, place[1])
        return any(abs(figure.value - target) <= slack for target in targets)

    def status(self, place: Place, *, follow: bool = True) -> Status:
        figure = self.work.figures.get(place)
        exact = self.exact[place]
        if figure is None:
            return "blank" if math.isfinite(exact) else "right"
        if self._accepts(place, figure, exact):
            return "right"
        if follow and self._follows(place, figure):
            return "follows"
        name, row = place
        column = self.scheme.columns[name]
        targets = [exact, self._own.apply(column.rule, row)] if follow else [exact]
        if any(is_coarse(column.kind, figure, t, self.work.places[name]) for t in targets):
            return "coarse"
        return "wrong"

    def _accepts(self, place: Place, figure: Figure, target: float) -> bool:
        name, row = place
        kind, digits = self.scheme.columns[name].kind, self.work.digits[name]
        if math.isfinite(target):
            return accepts(kind, figure, target, digits)
        # Where a value is undefined SAS prints 0, and a curve may be carried on level.
        last = next((r for r in range(row - 1, -1, -1) if (name, r) in self.work.values), None)
        carried = kind != "rate" and last is not None
        return figure.value == 0 or (carried and figure.value == self.work.values[name, last or 0])

    def _follows(self, place: Place, figure: Figure) -> bool:
        name, row = place
        column = self.scheme.columns[name]
        if self._accepts(place, figure, self._own.apply(column.rule, row)):
            return True
        if column.kind != "count" and self._is_near(place, figure, self._from_own_counts[place]):
            return True
        return any(self._follows_by(rule, place, figure) for rule in (column.rule, *column.also))

    def _is_near(self, place: Place, figure: Figure, target: float) -> bool:
        return math.isfinite(target) and self._accepts(place, figure, target)

    def _follows_by(self, rule: Rule, place: Place, figure: Figure) -> bool:
        name, row = place
        target = self._own.apply(rule, row)
        if self._is_near(place, figure, target):
            return True
        is_count = self.scheme.columns[name].kind == "count"
        if is_count or not abs(figure.value - target) <= _NEAR * abs(target):
            return False
        reachable = [target, *(sheet.apply(rule, row) for sheet in self._rounded)]
        reachable = [value for value in reachable if math.isfinite(value)]
        if not reachable:
            return False
        nearest = min(max(figure.value, min(reachable)), max(reachable))
        return self._is_near(place, figure, nearest)
