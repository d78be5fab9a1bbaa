"""The actuarial life table. One open-ended row follows the rows that are asked for."""

from autograder.marking.scheme import Column, Rules, Scheme, Sheet, fact, same_as
from autograder.marking.schemes.risk_set import risk_set
from autograder.marking.schemes.standard_error import greenwood_term, standard_error


def _term(s: Sheet, i: int) -> float:
    return greenwood_term(s["events", i], s["effective_at_risk", i])


def _q(s: Sheet, i: int) -> float:
    return s["events", i] / s["effective_at_risk", i]


def _survival(s: Sheet, i: int) -> float:
    if i == 0:
        return 1
    return s["survival", i - 1] and s["survival", i - 1] * s["p", i - 1]


def _hazard_from_density(s: Sheet, i: int) -> float:
    return 2 * s["pdf", i] / (s["survival_at_start", i] + s["survival_at_end", i])


LIFE_TABLE = Scheme.of(
    "life-table",
    *risk_set(),
    Column(
        "effective_at_risk",
        "count",
        lambda s, i: s["at_risk", i] - s["censored", i] / 2,
        "Effective at risk",
    ),
    Column("q", "probability", _q, "q"),
    Column("p", "probability", lambda s, i: 1 - s["q", i], "p"),
    Column("survival", "probability", _survival, "Survival"),
    Column("survival_at_start", "probability", same_as("survival")),
    Column("survival_at_end", "probability", lambda s, i: s["survival", i + 1]),
    Column("pdf_width", "count", fact("width")),
    Column(
        "pdf",
        "rate",
        lambda s, i: (s["survival_at_start", i] - s["survival_at_end", i]) / s["pdf_width", i],
        "Density",
        also=(lambda s, i: s["survival_at_start", i] * s["q", i] / s["pdf_width", i],),
    ),
    Column("hazard_width", "count", fact("width")),
    Column("exposed", "count", lambda s, i: s["effective_at_risk", i] - s["events", i] / 2),
    Column(
        "hazard",
        "rate",
        lambda s, i: s["events", i] / (s["hazard_width", i] * s["exposed", i]),
        "Hazard",
        also=(
            _hazard_from_density,
            lambda s, i: 2 * s["q", i] / (s["hazard_width", i] * (1 + s["p", i])),
        ),
    ),
    *standard_error(term=lambda s, i: _term(s, i - 1) if i else 0, factor=same_as("survival")),
)

SURVIVAL_AT_END: Rules = {
    "survival": lambda s, i: s.before("survival", i, first=1) * s["p", i],
    "survival_at_start": lambda s, i: s.before("survival", i, first=1),
    "survival_at_end": same_as("survival"),
    "term": _term,
}
"""The same table with each row showing survival, and its error, at the end of its interval."""
