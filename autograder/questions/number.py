"""One number, or a pair of limits. "Not reached" and "undefined" are answers too."""

import hashlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, get_args

from autograder.answers.numeral import Numeral, is_blank, read_numeral, says_undefined
from autograder.answers.refusals import NotAttempted, Unreadable, quoted
from autograder.marking.catalogue.readings import ROUNDED_TOO_COARSELY
from autograder.marking.mark import Mark
from autograder.marking.mistake import SMALL_DEDUCTION, Mistake
from autograder.marking.precision import (
    PROBABILITIES,
    Kind,
    accepts,
    advice,
    column_digits,
    is_coarse,
    tolerance,
)
from autograder.questions.question import Fingerprint, Question
from survtools.validation import check_choice

_DIGITS = 2


@dataclass(frozen=True)
class Target:
    """A right value, and how near an answer has to be. NaN is "undefined" or "not reached"."""

    value: float
    kind: Kind
    within: float | None = None

    def __post_init__(self) -> None:
        check_choice("kind", self.kind, get_args(Kind))

    def accepts(self, figure: Numeral, value: float | None = None) -> bool:
        value = self.value if value is None else value
        if not math.isfinite(value) or math.isnan(figure.value):
            return not math.isfinite(value) and math.isnan(figure.value)
        if self.within is not None:
            return abs(figure.value - value) <= self.within * (1 + 1e-9)
        return accepts(self.kind, figure, value, column_digits([figure]))

    def is_coarse(self, figure: Numeral) -> bool:
        # One decimal place of a probability could as well be a guess.
        is_guess = self.kind in PROBABILITIES and figure.places < 2
        is_near = abs(figure.value - self.value) <= abs(self.value) / 3
        if self.within is not None or is_guess or not is_near:
            return False
        return is_coarse(self.kind, figure, self.value, figure.places)

    def reach(self) -> float:
        return tolerance(self.kind, self.value, _DIGITS) if self.within is None else self.within


def read_figure(text: str, undefined: str, *, near: float = math.nan) -> Numeral:
    """A number, or NaN for an answer that says there is none."""
    if says_undefined(text) or text.startswith(">"):
        return Numeral(undefined if text.lower() in ("nan", "inf") else text)
    if is_blank(text):
        raise NotAttempted
    readings = [read_numeral(text), read_numeral(text, comma="thousands")]
    if math.isnan(readings[0].value):
        raise Unreadable(f'{quoted(text)} is not a number. Give one, or "{undefined}".')
    return min(readings, key=lambda figure: abs(figure.value - near))


class NumberQuestion(Question):
    """`kind` sets the precision, unless `within` gives a distance.

    `wrong` maps a tempting wrong value to the Mistake, or just the sentence, that explains it.
    """

    kind = "number"

    def __init__(
        self,
        value: float,
        *,
        kind: Kind = "statistic",
        within: float | None = None,
        wrong: Mapping[float, Mistake | str] | None = None,
        undefined: str = "undefined",
        points: float = 1,
        by_hand: bool = False,
    ) -> None:
        super().__init__(points=points, by_hand=by_hand)
        self.target = Target(float(value), kind, within)
        self.undefined = undefined
        self.wrong = [(float(value), reason) for value, reason in (wrong or {}).items()]

    @property
    def instructions(self) -> str:
        if self.target.within is not None:
            return f"Give a number, to within {self.target.within:g}."
        return advice([self.target.kind])

    def worked(self) -> object:
        return f"The answer is **{_shown(self.target.value, self.undefined)}**."

    def fingerprint(self) -> Fingerprint:
        """The number line is cut into cells, one of which is accepted. Only its digest is kept."""
        target = self.target
        if not math.isfinite(target.value) or not target.reach():
            return super().fingerprint()
        width = 2 * target.reach() if target.kind not in ("count", "time") else 1e-6
        offset = (target.value - width / 2) % width
        cell = cell_digest(target.value, offset, width)
        return {**super().fingerprint(), "width": width, "offset": offset, "cell": cell}

    def _judge(self, data: Any) -> Mark:
        figure = read_figure(data, self.undefined, near=self.target.value)
        if self._is_right(figure):
            return Mark.earning(1, self.points, answer=figure.text)
        reasons = self._reasons(figure)
        if not reasons and self.target.is_coarse(figure):
            finding = ROUNDED_TOO_COARSELY.found(value=figure.text)
            details = {"findings": (finding,), "notes": (self.instructions,), "answer": figure.text}
            return Mark.earning(1 - SMALL_DEDUCTION, self.points, **details)
        named = [reason for reason in reasons if isinstance(reason, Mistake)]
        rivals = [mistake.name for mistake in named[1:]]
        findings = tuple(m.found(value=figure.text, alternatives=rivals) for m in named[:1])
        notes = tuple(reason for reason in reasons[:1] if isinstance(reason, str))
        return Mark.earning(0, self.points, findings=findings, notes=notes, answer=figure.text)

    def _is_right(self, figure: Numeral) -> bool:
        return self.target.accepts(figure)

    def _reasons(self, figure: Numeral) -> Sequence[Mistake | str]:
        return [reason for value, reason in self.wrong if self.target.accepts(figure, value)]


def cell_digest(value: float, offset: float, width: float) -> str:
    cell = math.floor((value - offset) / width)
    return hashlib.sha256(f"{offset!r} {cell}".encode()).hexdigest()[:12]


class IntervalQuestion(Question):
    """Two limits, each worth half. `wrong` maps a tempting pair to its explanation."""

    kind = "interval"

    def __init__(
        self,
        lower: float,
        upper: float,
        *,
        kind: Kind = "limit",
        within: float | None = None,
        wrong: Mapping[tuple[float, float], str] | None = None,
        undefined: str = "not reached",
        points: float = 2,
        by_hand: bool = False,
    ) -> None:
        super().__init__(points=points, by_hand=by_hand)
        self.targets = [Target(float(limit), kind, within) for limit in (lower, upper)]
        self.undefined = undefined
        self.wrong = wrong or {}

    @property
    def instructions(self) -> str:
        return f"Give the limits as (lower, upper). {advice([self.targets[0].kind])}"

    def worked(self) -> object:
        lower, upper = (_shown(target.value, self.undefined) for target in self.targets)
        return f"The interval runs from **{lower}** to **{upper}**."

    def _judge(self, data: Any) -> Mark:
        # Beside a limit that is given, an empty one says that there is none.
        figures = [
            read_figure(text or self.undefined, self.undefined, near=target.value)
            for text, target in zip(data, self.targets, strict=True)
        ]
        pairs = list(zip(self.targets, figures, strict=True))
        right = [target.accepts(figure) for target, figure in pairs]
        coarse = [f for (t, f), ok in zip(pairs, right, strict=True) if not ok and t.is_coarse(f)]
        notes = [
            reason
            for limits, reason in self.wrong.items()
            if not all(right)
            and all(t.accepts(f, x) for (t, f), x in zip(pairs, limits, strict=True))
        ]
        if sum(right) == 1 and not coarse:
            good, bad = ("lower", "upper") if right[0] else ("upper", "lower")
            notes.insert(0, f"Your {good} limit is right, but your {bad} limit is not.")
        elif figures[0].value > figures[1].value:
            notes.append("Your lower limit is above your upper limit.")
        findings = [ROUNDED_TOO_COARSELY.found(column="limit", value=f.text) for f in coarse[:1]]
        return Mark.earning(
            (sum(right) + len(coarse)) / 2 - SMALL_DEDUCTION * bool(coarse),
            self.points,
            findings=tuple(findings),
            notes=tuple(notes),
            answer=" to ".join(figure.text for figure in figures),
        )


def _shown(value: float, undefined: str) -> str:
    if not math.isfinite(value):
        return undefined
    if value == round(value):
        return f"{value:.0f}"
    digits = 5 if abs(value) >= 100 else 4
    # Trailing zeros stay unless the value ends there: 0.39 would read as too coarse an answer.
    is_exact = math.isclose(float(short := f"{value:.{digits}g}"), value)
    return short if is_exact else f"{value:#.{digits}g}".rstrip(".")
