"""The log-rank test for two groups, by hand."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import survtools as st
from autograder.marking.mistake import Mistake
from autograder.marking.schemes.logrank import logrank_scheme
from autograder.marking.work import Task
from autograder.questions.table import TableQuestion, known_mistakes, marked_columns, time_label
from survtools.risk import count_before, risk_set

COLUMNS = (
    *("time", "at_risk_1", "at_risk_2", "events_1", "events_2"),
    *("expected_1", "variance", "statistic", "p_value"),
)


class LogRankQuestion(TableQuestion):
    """A row for each event time, and the test's statistic and p_value.

    The suffixes _1 and _2 are the groups in sorted order; at_risk and events are for both together.
    """

    def __init__(
        self,
        time: st.Sample | ArrayLike,
        event: ArrayLike | None = None,
        group: ArrayLike | None = None,
        *,
        columns: Sequence[str] = COLUMNS,
        points: float = 8,
        weighting: str | None = None,
        by_hand: bool = True,
        mistakes: Sequence[Mistake] = (),
    ) -> None:
        sample = st.as_sample(time, event, group=group)
        self.result = test = st.logrank(sample, weighting=weighting)
        if len(test.groups) != 2:
            raise ValueError(f"There are {len(test.groups)} groups. This question takes two.")
        times = risk_set(sample).time
        rows = count_before(times, test.time).tolist()

        def spread(values: Any, at: Any = rows) -> list[float]:
            """From values at some of the times to a value at every time."""
            full = np.zeros(len(times))
            full[at] = values
            return list(map(float, full))

        facts = {
            "rows": len(times),
            "weighting": weighting,
            "weight": spread(test.weight) if weighting else [1.0] * len(times),
            "event_times": len(rows),
        }
        for number, part in enumerate(sample.by_group().values(), start=1):
            risk = risk_set(part)
            at = count_before(times, risk.time)
            facts[f"subjects_{number}"] = part.subjects
            facts[f"events_{number}"] = spread(risk.events, at)
            facts[f"censored_{number}"] = spread(risk.censored, at)
        groups = [str(label) for label in test.groups]
        scheme = logrank_scheme(*groups)
        reference = {
            (str(name), row): float(value)
            for name, values in test.table.items()
            for row, value in zip(rows, values, strict=True)
        }
        known = known_mistakes(scheme, mistakes)
        task = Task(
            scheme=scheme,
            facts=facts,
            reference=reference | {("statistic", 0): test.statistic, ("p_value", 0): test.p_value},
            columns=marked_columns(scheme, columns),
            rows=rows,
            labels=[time_label(time) for time in times],
            row_title="Time",
            mistakes=[m for m in known if m.id != "rho-one-as-gehan" or weighting == "gehan"],
            rows_are_event_times=True,
        )
        super().__init__(
            [task], starts=times, columns=columns, points=points, by_hand=by_hand, groups=groups
        )

    def worked(self) -> object:
        return self.result.steps()
