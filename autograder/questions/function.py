"""A function that the student writes, tried on seeded data full of ties and censoring."""

import itertools
import math
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from autograder.answers.function import plain_value
from autograder.marking.mark import Mark
from autograder.marking.mistake import Mistake
from autograder.questions.question import Question
from survtools.validation import check_choice

Case = list[Any]
_ARGUMENTS = ("time", "event", "t")
_RANDOM_CASES = 40


class FunctionQuestion(Question):
    """The student's function must return what `reference` does.

    It is called with `arguments`, chosen from time, event and t, or with your own `cases`, which
    should run from small to large. `wrong` pairs a tempting function with what explains it.
    """

    kind = "function"

    def __init__(
        self,
        reference: Callable[..., Any],
        *,
        arguments: Sequence[str] = ("time", "event"),
        cases: Sequence[Sequence[Any]] | None = None,
        wrong: Mapping[Callable[..., Any], Mistake | str] | None = None,
        seconds: float = 3,
        points: float = 3,
    ) -> None:
        super().__init__(points=points)
        self.arguments, self.seconds, self.wrong = tuple(arguments), seconds, wrong or {}
        if cases is None:
            for name in arguments:
                check_choice("arguments", name, _ARGUMENTS)
            cases = list(_survival_cases(self.arguments))
        self.cases = [[np.asarray(given).tolist() for given in case] for case in cases]
        self.expected = [_returned(reference, case) for case in self.cases]

    @property
    def request(self) -> dict[str, Any]:
        return {**super().request, "cases": self.cases, "seconds": self.seconds}

    @property
    def instructions(self) -> str:
        return f"Your function takes ({', '.join(self.arguments)}), and must return its result."

    def _judge(self, data: Any) -> Mark:
        passed = [_matches(got, want) for got, want in zip(data, self.expected, strict=False)]
        if sum(passed) == len(self.cases):
            note = f"Your function is right on all {len(self.cases)} cases."
            return Mark.earning(1, self.points, notes=(note,))
        first = passed.index(False)
        call = ", ".join(map("{}={}".format, self.arguments, self.cases[first]))
        result = data[first].get("error") or f"returned {_shown(data[first]['value'])}"
        notes = [
            f"Your function is right on {sum(passed)} of {len(self.cases)} cases. The smallest on "
            f"which it fails is {call}, where it {result}. Work that case by hand, and compare."
        ]
        reason = next((why for method, why in self.wrong.items() if self._is(method, data)), None)
        findings = (reason.found(),) if isinstance(reason, Mistake) else ()
        notes += [reason] if isinstance(reason, str) else []
        # Returning one value throughout passes many small cases, and shows no work.
        is_idle = len({repr(result.get("value")) for result in data}) == 1
        share = 0 if is_idle else sum(passed) / len(self.cases) / 2
        return Mark.earning(share, self.points, notes=tuple(notes), findings=findings)

    def _is(self, method: Callable[..., Any], data: Sequence[Any]) -> bool:
        agreed = 0
        for got, case in zip(data, self.cases, strict=False):
            try:
                theirs = _returned(method, case)
            except (ArithmeticError, ValueError):
                continue
            if "value" in got and "nan" not in repr(theirs):
                if not _matches(got, theirs):
                    return False
                agreed += 1
        return agreed > len(self.cases) / 2


def _returned(function: Callable[..., Any], case: Case) -> Any:
    with np.errstate(all="ignore"):
        return plain_value(function(*(np.array(a) if isinstance(a, list) else a for a in case)))


def _survival_cases(arguments: Sequence[str]) -> Iterator[Case]:
    """Every data set of up to three subjects on three times, then larger ones out of order."""
    subjects = list(itertools.product((1, 2, 3), (1, 0) if "event" in arguments else (1,)))
    small = [
        list(chosen)
        for size in (1, 2, 3)
        for chosen in itertools.combinations_with_replacement(subjects, size)
    ]
    # Only random() is promised to give the same numbers in every version of Python.
    draw = random.Random(2026).random
    large = [
        [(1 + int(8 * draw()), int(draw() < 0.65)) for _ in range(4 + size // 3)]
        for size in range(_RANDOM_CASES)
    ]
    for rows in [*small, *([rows[::-1] for rows in small if len(rows) == 2]), *large]:
        time, event = map(list, zip(*rows, strict=True))
        if "event" in arguments and not any(event):
            continue
        times = sorted(set(time))
        # A time past the last would test a convention for the tail, and not the estimator.
        for t in [times[-1], times[len(times) // 2] - 0.5, times[0]] if "t" in arguments else [0]:
            yield [{"time": time, "event": event, "t": t}[name] for name in arguments]


def _matches(result: Mapping[str, Any], expected: Any) -> bool:
    return "value" in result and _equal(result["value"], expected)


def _equal(got: Any, want: Any) -> bool:
    if isinstance(want, dict):
        return isinstance(got, dict) and all(_equal(got.get(key), want[key]) for key in want)
    if isinstance(want, list):
        return isinstance(got, list) and len(got) == len(want) and all(map(_equal, got, want))
    if isinstance(want, float):
        # Four decimal places are always enough, here as in a table.
        return isinstance(got, float) and math.isclose(got, want, rel_tol=1e-6, abs_tol=5.1e-5)
    return want == "nan" or bool(got == want)  # where nothing is defined, anything will do


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key}: {_shown(item)}" for key, item in value.items())[:300]
    if isinstance(value, list):
        return f"[{', '.join(map(_shown, value))[:300]}]"
    return f"{value:.4g}" if isinstance(value, float) else str(value)
