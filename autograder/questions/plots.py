"""Plots, marked from what is drawn: a curve for each group, and the labels that a reader needs."""

import re
from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import survtools as st
from autograder.answers.drawing import Curve, Panel
from autograder.answers.refusals import listed, quoted
from autograder.marking import curves
from autograder.marking.catalogue import CATALOGUE
from autograder.marking.mark import Finding, Mark
from autograder.questions.question import Question
from autograder.questions.table import time_label

_FOR_EACH_LABELLING = 0.1
# Between hours, days, weeks, months and years, with the lengths that people take for each.
_LONGER_UNITS = (7, 12, 24, 30, 30.4, 30.44, 30.5, 365 / 12, 365.25 / 12, 52, 365, 365.25)
_OTHER_UNITS = (*_LONGER_UNITS, *(1 / factor for factor in _LONGER_UNITS))


@dataclass(frozen=True)
class _Fit:
    """How well one line draws one group."""

    share: float
    mistake: str = ""
    time: float = 0
    note: str = ""


class _PlotQuestion(Question):
    kind = "plot"

    def __init__(self, sample: st.Sample, points: float) -> None:
        super().__init__(points=points)
        parts = {"": sample} if sample.group is None else sample.by_group()
        self.groups = {str(label): part for label, part in parts.items()}

    @property
    def instructions(self) -> str:
        return "Label both axes" + (
            ", and say which curve is which." if len(self.groups) > 1 else "."
        )

    @abstractmethod
    def _fit(self, points: curves.Array, is_joined: bool, group: str) -> _Fit: ...

    def _in_own_unit(self, points: curves.Array, factor: float) -> list[curves.Array]:
        """What the line would be in the data's unit of time, if its own is `factor` of those."""
        return [points * [factor, 1]]

    def _best_fit(self, curve: Curve, group: str) -> _Fit:
        points, is_joined = np.array(curve["points"], float), curve["is_joined"]
        fit = self._fit(points, is_joined, group)
        if fit.share:
            return fit
        reach, last = points[:, 0].max(), self.groups[group].time.max()
        others = [
            self._fit(converted, is_joined, group)
            for factor in _OTHER_UNITS
            if last / 4 < reach * factor < last * 2
            for converted in self._in_own_unit(points, factor)
        ]
        return max([fit, *others], key=lambda other: other.share)

    def _judge(self, data: Any) -> Mark:
        lines = [(panel, curve) for panel in data for curve in panel["curves"]]
        fits = {
            (group, index): self._best_fit(curve, group)
            for group in self.groups
            for index, (_, curve) in enumerate(lines)
        }
        chosen: dict[str, int] = {}
        for (group, index), fit in sorted(fits.items(), key=lambda item: -item[1].share):
            if fit.share and group not in chosen and index not in chosen.values():
                chosen[group] = index
        matched = {group: fits[group, chosen[group]] for group in self.groups if group in chosen}
        findings = [
            CATALOGUE[fit.mistake].found(row=_curve_of(group), value=time_label(fit.time))
            for group, fit in matched.items()
            if fit.mistake
        ]
        notes = [fit.note for fit in matched.values() if fit.note]
        unused = [
            c for i, (_, c) in enumerate(lines) if i not in chosen.values() and c["is_joined"]
        ]
        for group in [group for group in self.groups if group not in chosen]:
            if unused and (chosen or len(unused) >= len(self.groups)):
                notes.append(f"{_curve_of(group).capitalize()} does not match the data.")
            else:
                findings.append(CATALOGUE["group-missing"].found(row=_curve_of(group)))
        share = sum(fit.share for fit in matched.values()) / len(self.groups)
        faults = self._labelling({group: lines[index] for group, index in chosen.items()})
        findings += [fault for fault in faults if isinstance(fault, Finding)]
        notes += [fault for fault in faults if isinstance(fault, str)]
        return Mark.earning(
            share * (1 - _FOR_EACH_LABELLING * len(faults)),
            self.points,
            findings=tuple({finding.id: finding for finding in reversed(findings)}.values())[::-1],
            notes=tuple(dict.fromkeys(notes)),
            # It is probably wrong, but it may be right and drawn in a way that we do not know.
            flags=("unknown-curve",) if unused and len(chosen) < len(self.groups) else (),
        )

    def _labelling(self, drawn: Mapping[str, tuple[Panel, Curve]]) -> list[Finding | str]:
        panels = [panel for panel, _ in drawn.values()]
        bare = [
            name
            for name, key in (("x", "x_label"), ("y", "y_label"))
            if not all(panel[key] for panel in panels)  # type: ignore[literal-required]
        ]
        faults: list[Finding | str] = []
        if bare:
            faults.append(f"Label the {listed(bare)} {'axes' if len(bare) > 1 else 'axis'}.")
        if len(self.groups) == 1:
            return faults
        for group, (panel, curve) in drawn.items():
            is_alone = sum(other is panel for other in panels) == 1
            label = curve["label"] or (panel["title"] if is_alone else "")
            named = [other for other in self.groups if _names(label, other)]
            if len(named) == 1 and named != [group]:
                swapped = CATALOGUE["group-labels-swapped"]
                return [*faults, swapped.found(row=_curve_of(group), value=quoted(label))]
            if not label and not any(_names(text, group) for text in panel["texts"]):
                return [
                    *faults,
                    "Say which curve is which: give each a label, and call ax.legend().",
                ]
        return faults


def _curve_of(group: str) -> str:
    return f"the curve for group {group}" if group else "the curve"


def _names(label: str, group: str) -> bool:
    # "Arm A (n = 2)" does not name group 2.
    words = re.sub(r"\bn\s*=\s*\d+", "", label)
    return bool(re.search(rf"(?<![\d.]){re.escape(group)}(?!\w)", words, re.IGNORECASE))


class SurvivalPlotQuestion(_PlotQuestion):
    """A step function for each group: Kaplan-Meier, or that of another `estimator`."""

    def __init__(
        self,
        time: st.Sample | ArrayLike,
        event: ArrayLike | None = None,
        group: ArrayLike | None = None,
        *,
        estimator: Callable[[st.Sample], st.SurvivalCurve | st.CumulativeHazard] = st.kaplan_meier,
        points: float = 3,
    ) -> None:
        super().__init__(st.as_sample(time, event, group=group), points)
        self._steps = {}
        for name, part in self.groups.items():
            curve = estimator(part)
            self._steps[name] = curves.Steps(curve.time, curve(curve.time), curve(-1))

    def _fit(self, points: curves.Array, is_joined: bool, group: str) -> _Fit:
        steps = self._steps[group]
        if not is_joined:
            return _Fit(0)
        if steps.initial == 1 and points[:, 1].max() > 1.5:  # in percent
            points = points / [1, 100]
        if curves.draws_steps(points, steps):
            return _Fit(1)
        if curves.passes_through(points, steps):
            if curves.has_slopes(points):
                return _Fit(0.5, "sloping-line")
            if curves.steps_early(points, steps):
                return _Fit(0.5, "step-on-wrong-side")
        corners = np.isclose(points[:, :1], np.append(0, steps.time)).any(axis=1)
        if corners.all() and (time := curves.step_at_a_censoring(points, steps)) is not None:
            return _Fit(0.25, "drop-at-censoring", time)
        return _Fit(0)


class HazardPlotQuestion(_PlotQuestion):
    """Each group's life-table hazard, as points, a line, steps or bars."""

    def __init__(
        self,
        time: st.Sample | ArrayLike,
        event: ArrayLike | None = None,
        group: ArrayLike | None = None,
        *,
        breaks: Sequence[float],
        points: float = 3,
    ) -> None:
        super().__init__(st.as_sample(time, event, group=group), points)
        self._tables = {
            name: st.life_table(part, breaks=breaks) for name, part in self.groups.items()
        }

    def _in_own_unit(self, points: curves.Array, factor: float) -> list[curves.Array]:
        return [points * [factor, 1 / factor], *super()._in_own_unit(points, factor)]

    def _fit(self, points: curves.Array, is_joined: bool, group: str) -> _Fit:
        table = self._tables[group]
        hazard, width = table.hazard[:-1], np.diff(table.start)
        if not is_joined:  # bars side by side stand a little off the middle
            interval = np.clip(
                np.searchsorted(table.start, points[:, 0], "right") - 1, 0, len(width) - 1
            )
            is_inside = ~np.isclose(points[:, :1], table.start).any(axis=1)
            middles = np.where(is_inside, table.midpoint[interval], points[:, 0])
            points = np.column_stack([middles, points[:, 1]])
        # A hazard for each day is so small that it is often drawn for each 1,000, or each year.
        for unit in (1, 100, 1000, 365.25):
            if place := curves.draws_hazard(points, is_joined, table.start, hazard * unit):
                is_central = place == "middle" or not curves.has_slopes(points)
                advice = (
                    "A hazard belongs to its whole interval, so it is best drawn at the middle."
                )
                return _Fit(1, note="" if is_central else advice)
        tempting = {"q-as-hazard": table.q[:-1], "width-ignored": hazard * width}
        for mistake, heights in tempting.items():
            if curves.draws_hazard(points, is_joined, table.start, heights):
                return _Fit(0.5, note=f"{CATALOGUE[mistake].name}: a hazard is per unit of time.")
        return _Fit(0)
