"""The record of one marked answer. Feedback is worded from it, and it can be stored as JSON."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal, Self

Outcome = Literal[
    "correct", "partial", "wrong", "not-attempted", "unreadable", "needs-review", "unchecked"
]
"""The last two carry no score: the checker failed, or the answer is marked after handing in."""
Status = Literal["right", "follows", "coarse", "wrong", "blank"]

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Finding:
    """A mistake that explains part of an answer, in terms of the student's own figures."""

    id: str
    name: str
    explanation: str
    lesson: str = ""
    alternatives: tuple[str, ...] = ()
    """Names of other mistakes that would give the same figures on this data."""


@dataclass(frozen=True)
class MarkedCell:
    row: str
    column: str
    text: str
    status: Status
    explained: bool = False
    """Whether a finding accounts for this cell being wrong."""


@dataclass(frozen=True)
class MarkedTable:
    """The student's own cells. It holds no reference value, so it is safe to show for homework."""

    row_title: str
    columns: tuple[str, ...]
    rows: tuple[tuple[MarkedCell, ...], ...]
    summary: tuple[MarkedCell, ...] = ()
    """Figures for the table as a whole, such as a test statistic."""

    @property
    def cells(self) -> tuple[MarkedCell, ...]:
        return (*(cell for row in self.rows for cell in row), *self.summary)


@dataclass(frozen=True)
class Mark:
    score: float
    max_score: float
    outcome: Outcome
    findings: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()
    table: MarkedTable | None = None
    answer: str = ""
    """An answer other than a table, as it was read."""
    flags: tuple[str, ...] = ()
    """What the instructor should look at. A flag never changes the score."""

    @property
    def mistakes(self) -> tuple[str, ...]:
        return tuple(finding.id for finding in self.findings)

    @classmethod
    def earning(cls, share: float, points: float, **details: Any) -> Self:
        """The mark for a share of the points. Only a whole share is ever rounded to full marks."""
        if share >= 1:
            return cls(float(points), float(points), "correct", **details)
        score = max(0.0, min(round(share * points, 2), round(points - 0.01, 2)))
        return cls(score, float(points), "partial" if share > 0 else "wrong", **details)

    def to_json(self) -> dict[str, Any]:
        return {"version": FORMAT_VERSION, **asdict(self)}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        if data["version"] > FORMAT_VERSION:
            raise ValueError("This mark was stored by a newer survtools. Upgrade to read it.")
        table = data["table"] and MarkedTable(
            data["table"]["row_title"],
            tuple(data["table"]["columns"]),
            tuple(tuple(MarkedCell(**cell) for cell in row) for row in data["table"]["rows"]),
            tuple(MarkedCell(**cell) for cell in data["table"]["summary"]),
        )
        findings = tuple(
            Finding(**{**finding, "alternatives": tuple(finding["alternatives"])})
            for finding in data["findings"]
        )
        return cls(
            data["score"],
            data["max_score"],
            data["outcome"],
            findings,
            tuple(data["notes"]),
            table,
            data["answer"],
            tuple(data["flags"]),
        )
