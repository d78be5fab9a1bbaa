"""Which wrong methods reproduce the student's figures."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from autograder.marking.follow_through import Method
from autograder.marking.mistake import Mistake
from autograder.marking.scheme import Place, Rules
from autograder.marking.work import Work


@dataclass(frozen=True)
class Suspect:
    """One way of making a mistake, and the first column asked for that it changes."""

    mistake: Mistake
    rules: Rules
    entry: str


@dataclass(frozen=True)
class Diagnosis:
    suspects: tuple[Suspect, ...]
    method: Method
    unexplained: int
    misfit: float
    alternatives: tuple[Mistake, ...] = ()


def method_of(work: Work, suspects: Sequence[Suspect]) -> Method:
    rules = {name: rule for suspect in suspects for name, rule in suspect.rules.items()}
    return Method(work, work.task.scheme.with_rules(rules))


def diagnose(right: Method, wrong: Sequence[Place]) -> Diagnosis | None:
    """The fewest mistakes, up to two, that account for the wrong cells; None if none does.

    Mistakes that account for every cell are named. If they leave a slip or two, each must have
    accounted for at least two cells, since a slip can land on a wrong method's value by chance.
    """
    suspects = list(_suspects(right))
    best: Diagnosis | None = None
    left = len(wrong)
    for size in (1, 2):
        allowed = max(0, min(left - 2, math.ceil(len(wrong) / 4)))
        fits = [
            fit
            for group in combinations(suspects, size)
            if _can_combine(group) and (fit := _fit(right, group, wrong, allowed))
        ]
        if fits:
            best = _likeliest(fits)
            left = best.unexplained
        if left == 0 or len(wrong) < 2:
            break
    return best


def _suspects(right: Method) -> Iterator[Suspect]:
    """The mistakes that would change this table. The rest leave no evidence."""
    work = right.work
    places = work.task.places(work.rows)
    for mistake in work.task.mistakes:
        for rules in mistake.ways_in(right.scheme):
            exact = Method(work, right.scheme.with_rules(rules)).exact
            changed = (place for place in places if _differ(exact[place], right.exact[place]))
            if entry := next(changed, None):
                yield Suspect(mistake, rules, entry[0])


def _differ(one: float, other: float) -> bool:
    return math.isfinite(other) and not math.isclose(one, other, rel_tol=1e-7, abs_tol=1e-12)


def _can_combine(group: Sequence[Suspect]) -> bool:
    return all(
        one.mistake.id != other.mistake.id and not one.rules.keys() & other.rules.keys()
        for one, other in combinations(group, 2)
    )


def _fit(
    right: Method, suspects: tuple[Suspect, ...], wrong: Sequence[Place], allowed: int
) -> Diagnosis | None:
    work = right.work
    method = method_of(work, suspects)
    entries = {suspect.entry for suspect in suspects}
    unexplained = 0
    misfit = 0.0
    # The cells known to be wrong come first: most suspects fail on them at once.
    for place in dict.fromkeys([*wrong, *work.values]):
        status = method.status(place)
        if status == "wrong":
            # After the step where a mistake enters, a student may have gone back to the data.
            if place[0] in entries or right.status(place, follow=False) == "wrong":
                unexplained += 1
                if unexplained > allowed:
                    return None
            misfit += 1
        elif status != "right":
            misfit += 0.25
    # One cell is thin evidence, so it has to match closely.
    if len(wrong) == 1 and not method.reproduces(wrong[0]):
        return None
    return Diagnosis(suspects, method, unexplained, misfit)


def _likeliest(fits: list[Diagnosis]) -> Diagnosis:
    """The closest fit, with the other mistakes that the figures cannot tell from it."""
    best = min(fits, key=lambda fit: (fit.unexplained, fit.misfit, _distance(fit)))
    named = {suspect.mistake.id for suspect in best.suspects}
    rivals = {
        suspect.mistake.id: suspect.mistake
        for fit in fits
        if (fit.unexplained, fit.misfit) == (best.unexplained, best.misfit)
        for suspect in fit.suspects
        if suspect.mistake.id not in named
    }
    return Diagnosis(
        best.suspects, best.method, best.unexplained, best.misfit, tuple(rivals.values())
    )


def _distance(fit: Diagnosis) -> float:
    exact = fit.method.exact
    gaps = (
        abs(value - exact[place]) / (abs(value) + abs(exact[place]) + 1e-12)
        for place, value in fit.method.work.values.items()
    )
    return round(sum(gap for gap in gaps if math.isfinite(gap)), 9)
