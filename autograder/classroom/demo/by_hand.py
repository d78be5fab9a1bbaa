"""Homework 2's life table as a simulated student types it."""

from collections.abc import Mapping, Sequence

import survtools as st
from autograder.marking.catalogue import TABLE_MISTAKES
from autograder.marking.scheme import Column, Place, Sheet
from autograder.questions.life_table import LifeTableQuestion


def typed_life_table(
    mistakes: Sequence[str] = (),
    *,
    slips: Mapping[Place, float] | None = None,
    places: int = 4,
    separator: str = " | ",
) -> str:
    """The table worked with these mistakes and slips, computing on with each rounded figure."""
    question = LifeTableQuestion(st.datasets.twenty_subjects(), breaks=[0, 4, 8, 12, 16])
    task = question.tasks[0]
    scheme = task.scheme
    for mistake in TABLE_MISTAKES:
        if mistake.id in mistakes and (ways := mistake.ways_in(scheme)):
            scheme = scheme.with_rules(ways[0])

    def rounded(column: Column, value: float) -> float:
        return round(value, places) if column.name in task.columns else value

    sheet = Sheet(scheme, task.facts, slips or {}, rounded)
    rows = [["Interval", *question.layout.titles.values()]]
    rows += [[task.labels[i], *(f"{sheet[name, i]:g}" for name in task.columns)] for i in task.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(separator.join(map(str.ljust, row, widths)).rstrip() for row in rows)
