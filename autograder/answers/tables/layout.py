"""The shape of the table that is asked for, and what was found of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from autograder.answers.numeral import Numeral

Record = dict[str, str]
"""One row of a student's table: its text under each meaning."""


@dataclass(frozen=True)
class Layout:
    table: str
    titles: Mapping[str, str]
    """The columns that are asked for, in the question's order."""
    kinds: Mapping[str, str]
    starts: Sequence[float]
    """For every row that the data has: its time, or the start of its interval."""
    labels: Sequence[str]
    asked_rows: Sequence[int]
    summary: Sequence[str] = ()
    """Those of the columns that are one figure for the whole table."""
    groups: Sequence[str] = ()
    label_position: int = 0
    """Where the time stands in a table that has no header."""

    @property
    def has_intervals(self) -> bool:
        return self.table == "life-table"

    @property
    def body(self) -> list[str]:
        return [name for name in self.titles if name not in self.summary]


@dataclass(frozen=True)
class Reading:
    cells: Mapping[tuple[str, int], Numeral]
    """The cells that are filled in, by column and row. A summary figure is in row 0."""
    notes: tuple[str, ...] = ()
    flags: tuple[str, ...] = ()
    guessed: tuple[str, ...] = ()
    """The columns that were placed by their order alone."""
