"""The log-rank table for two groups, and the test that it adds up to."""

import math

from autograder.marking.scheme import Column, Rule, Scheme, Sheet
from autograder.marking.schemes.risk_set import risk_set
from survtools.distributions import chi_squared_tail


def _pooled(name: str) -> Rule:
    return lambda s, i: s[f"{name}_1", i] + s[f"{name}_2", i]


def _expected(group: int) -> Rule:
    return lambda s, i: (
        s["events", i] and s["events", i] * s[f"at_risk_{group}", i] / s["at_risk", i]
    )


def _ties_factor(s: Sheet, i: int) -> float:
    n = s["at_risk", i]
    return (n - s["events", i]) / (n - 1) if n > 1 else 0


def _variance(s: Sheet, i: int) -> float:
    if not s["events", i]:
        return 0
    shares = s["at_risk_1", i] * s["at_risk_2", i] / s["at_risk", i] ** 2
    return s["events", i] * shares * s["ties_factor", i]


def _survival_before(s: Sheet, i: int) -> float:
    """The Kaplan-Meier estimate for both groups together, just before this time."""
    events = s.before("events", i)
    return s.before("survival_before", i, 1) * (1 - events / s["at_risk", i - 1] if events else 1)


def _weight(s: Sheet, i: int) -> float:
    match s.facts["weighting"]:
        case "gehan":
            return s["at_risk", i]
        case "tarone-ware":
            return math.sqrt(s["at_risk", i])
        case _:
            return float(s.facts["weight"][i])


def _p_value(s: Sheet, i: int) -> float:
    statistic = s["statistic", 0]
    if not 0 <= statistic < math.inf:
        return math.nan
    return float(chi_squared_tail(statistic, int(s["degrees_of_freedom", 0])))


def logrank_scheme(first: str, second: str) -> Scheme:
    return Scheme.of(
        "log-rank",
        *risk_set("_1", f" ({first})"),
        *risk_set("_2", f" ({second})"),
        Column("events", "count", _pooled("events"), "Events"),
        Column("at_risk", "count", _pooled("at_risk"), "At risk"),
        Column("expected_1", "statistic", _expected(1), f"Expected ({first})"),
        Column(
            "expected_2",
            "statistic",
            _expected(2),
            f"Expected ({second})",
            also=(lambda s, i: s["events", i] - s["expected_1", i],),
        ),
        Column("ties_factor", "count", _ties_factor),
        Column("variance", "statistic", _variance, "Variance"),
        Column("survival_before", "count", _survival_before),
        Column("weight", "count", _weight),
        Column(
            "excess", "count", lambda s, i: s["weight", i] * (s["events_1", i] - s["expected_1", i])
        ),
        Column("spread", "count", lambda s, i: s["weight", i] ** 2 * s["variance", i]),
        Column("total_excess", "statistic", lambda s, i: s.total("excess")),
        Column("total_spread", "statistic", lambda s, i: s.total("spread")),
        Column(
            "statistic",
            "statistic",
            lambda s, i: s["total_excess", 0] ** 2 / s["total_spread", 0],
            "Chi-squared",
            is_summary=True,
        ),
        Column("degrees_of_freedom", "count", lambda s, i: 1),
        Column("p_value", "p-value", _p_value, "p-value", is_summary=True),
    )
