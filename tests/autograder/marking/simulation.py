"""How the marker treats simulated students, over many random data sets."""

import math
import random
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import combinations

import autograder as ag
from tests.autograder.marking import simulated_students as students
from tests.autograder.marking.simulated_students import Pen

# Each list is the ways of getting one step wrong, so a student takes at most one from it.
READING = ["status-reversed", "censored-as-events", "censored-dropped"]
RISK_SET = [["censored-stay-at-risk", "tied-censoring-first"], ["at-risk-after-events"]]
ERROR = [["variance-as-se"], ["greenwood-not-accumulated"]]
FACTOR = ["greenwood-without-survival"]


@dataclass
class Problem:
    question: ag.Question
    work: Callable
    steps: list


def random_data(rng, size, longest):
    """Whole times with many ties, and survivors at the end."""
    data = [(rng.randint(1, longest), int(rng.random() < 0.6)) for _ in range(size)]
    return [*data, (1, 1), (2, 1), *[(longest + 2, 0)] * rng.randint(2, 4)]


def life_table(rng):
    width = rng.choice([2, 3, 4, 5])
    breaks = [width * i for i in range(rng.randint(4, 6) + 1)]
    data = random_data(rng, rng.randint(15, 45), breaks[-1] + width)
    steps = [
        READING,
        ["censored-stay-at-risk", "effective-size-carried"],
        ["no-censoring-adjustment", "full-censoring-adjustment"],
        ["survival-at-interval-end", "survival-not-accumulated"],
        ["boundary-in-earlier-interval"],
        ["q-as-hazard", "hazard-without-half-deaths"],
        ["width-ignored"],
        *ERROR,
        FACTOR,
    ]
    question = ag.LifeTableQuestion(*zip(*data, strict=True), breaks=breaks)
    return Problem(question, partial(students.life_table, data, breaks), steps)


def kaplan_meier(rng):
    data = random_data(rng, rng.randint(8, 20), rng.randint(6, 12))
    curve = ["survival-not-accumulated", "events-over-n", "fleming-harrington-as-km"]
    columns = ["time", "at_risk", "events", "survival", "se"]
    question = ag.KaplanMeierQuestion(*zip(*data, strict=True), columns=columns)
    steps = [READING, *RISK_SET, curve, *ERROR, FACTOR]
    return Problem(question, partial(students.kaplan_meier, data, None), steps)


def confidence_limits(rng):
    data = random_data(rng, rng.randint(8, 20), rng.randint(6, 12))
    scale = rng.choice(["linear", "log", "log-log", "logit"])
    columns = ["time", "at_risk", "events", "survival", "se", "lower", "upper"]
    question = ag.KaplanMeierQuestion(*zip(*data, strict=True), columns=columns, ci=scale)
    steps = [["limits-not-clipped"], ["error-not-transformed", "base-10-logarithms"]]
    steps += [["log-log-limits-swapped"], ["one-sided-z"], *ERROR]
    return Problem(question, partial(students.kaplan_meier, data, scale), steps)


def nelson_aalen(rng):
    data = random_data(rng, rng.randint(8, 20), rng.randint(6, 12))
    columns = ["time", "at_risk", "events", "cumulative_hazard", "se"]
    question = ag.NelsonAalenQuestion(*zip(*data, strict=True), columns=columns)
    steps = [READING, *RISK_SET, ["minus-log-km-as-nelson-aalen"], ["hazard-not-accumulated"]]
    steps += [["hazard-as-its-variance"], *ERROR]
    return Problem(question, partial(students.nelson_aalen, data, False), steps)


def fleming_harrington(rng):
    data = random_data(rng, rng.randint(8, 20), rng.randint(6, 12))
    columns = ["time", "at_risk", "events", "cumulative_hazard", "survival", "se"]
    question = ag.FlemingHarringtonQuestion(*zip(*data, strict=True), columns=columns)
    steps = [READING, *RISK_SET, ["km-as-fleming-harrington"], ["hazard-not-accumulated"]]
    steps += [["hazard-as-its-variance"], *ERROR, FACTOR]
    return Problem(question, partial(students.nelson_aalen, data, True), steps)


def logrank(rng):
    data = [(*subject, group) for group in "AB" for subject in random_data(rng, 6, 9)]
    is_gehan = rng.random() < 0.3
    question = ag.LogRankQuestion(*zip(*data, strict=True), weighting="gehan" if is_gehan else None)
    steps = [READING, *RISK_SET, ["no-factor-for-ties"], ["wrong-degrees-of-freedom"]]
    steps += [["rho-one-as-gehan" if is_gehan else "pearson-as-logrank"]]
    return Problem(question, partial(students.logrank, data, is_gehan), steps)


KINDS = [life_table, kaplan_meier, confidence_limits, nelson_aalen, fleming_harrington, logrank]


def worked(problem, wrong=(), pen=None):
    pen = pen or Pen()
    problem.work(pen, set(wrong))
    return pen


def typed(pen):
    """The table as the CSV that its writer would hand in."""
    rows = list(dict.fromkeys(row for _, row in pen.cells if row is not None))
    columns = [name for name in pen.kinds if (name, None) not in pen.cells]
    lines = [["time", *columns], *([str(r), *(pen.text(c, r) for c in columns)] for r in rows)]
    lines += [[f"{name} = {pen.text(name, None)}"] for name in pen.kinds if name not in columns]
    return "\n".join(",".join(line) for line in lines)


def plainly_differ(one, other):
    """Some count or probability differs by over 0.01, or some rate or error by over a tenth."""
    if one.cells.keys() != other.cells.keys():
        return True
    for place, a in one.cells.items():
        b = other.cells[place]
        is_absolute = one.kinds[place[0]] in ("count", "probability")
        limit = 0.01 if is_absolute else 0.1 * max(abs(a), abs(b)) + 1e-12
        if math.isnan(a) != math.isnan(b) or abs(a - b) > limit:
            return True
    return False


def is_named_rightly(problem, culprits, mark):
    named = set(mark.mistakes) - {"rounded-too-coarsely"}
    if named == set(culprits):
        return True
    is_workable = named and named <= {method for step in problem.steps for method in step}
    return is_workable and not plainly_differ(worked(problem, named), worked(problem, culprits))


def simulate(kind, data_sets, *, singles=4, pairs=2, seed=0, failures=None):
    """For each claim, a list with one figure for each table that was marked."""
    rng = random.Random(f"{kind.__name__} {seed}")
    found = defaultdict(list)

    def hand(slip=None):
        return Pen(rng.choice([3, 4, 6]), rng.choice([2, 3, 5]), rng.randrange(4), slip)

    def record(claim, holds, pen, mark, about=None):
        found[claim].append(bool(holds))
        if not holds and failures is not None:
            failures.append((claim, about, pen, mark))

    for _ in range(data_sets):
        problem = kind(rng)
        right, mark_of = worked(problem), lambda pen, q=problem.question: q.mark(typed(pen))
        for _ in range(4):
            mark = mark_of(pen := worked(problem, pen=hand()))
            record("right", mark.score == mark.max_score, pen, mark)
        ones = [(method,) for step in problem.steps for method in step]
        twos = [(a, b) for x, y in combinations(problem.steps, 2) for a in x for b in y]
        for claim, methods, count in (("one", ones, singles), ("two", twos, pairs)):
            for wrong in rng.sample(methods, min(count, len(methods))):
                if plainly_differ(worked(problem, wrong), right):
                    mark = mark_of(pen := worked(problem, wrong, hand()))
                    record("caught", mark.score < mark.max_score, pen, mark, wrong)
                    record(claim, is_named_rightly(problem, wrong, mark), pen, mark, wrong)
        for _ in range(2):
            column = rng.choice(list(right.kinds))
            slip = column, rng.randrange(sum(name == column for name, _ in right.cells))
            mark = mark_of(pen := worked(problem, pen=hand(slip)))
            record(
                "slip", mark.score >= 0.75 * mark.max_score and not mark.mistakes, pen, mark, slip
            )
        found["idle"].append(mark_of(idle(right)).score / problem.question.points)
    return found


def idle(right):
    """No events, nobody leaving, and survival of 1 throughout."""
    pen = Pen(kinds=right.kinds)
    first_row = next(row for _, row in right.cells)
    for column, row in right.cells:
        is_one = right.kinds[column] == "probability" or column == "p_value"
        stays = right.cells[column.removeprefix("effective_"), first_row] if "risk" in column else 0
        pen.cells[column, row] = 1 if is_one else stays
    return pen
