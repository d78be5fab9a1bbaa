"""The counts that every table starts from."""

from autograder.marking.scheme import Column, fact, same_as


def risk_set(group: str = "", label: str = "") -> list[Column]:
    """Events, censorings and the number at risk. `group` is a suffix such as "_1"."""
    events, censored, at_risk = f"events{group}", f"censored{group}", f"at_risk{group}"
    return [
        Column(f"data_{events}", "count", fact(events)),
        Column(f"data_{censored}", "count", fact(censored)),
        Column(f"subjects{group}", "count", lambda s, i: s.facts[f"subjects{group}"]),
        Column(events, "count", same_as(f"data_{events}"), f"Events{label}"),
        Column(censored, "count", same_as(f"data_{censored}"), f"Censored{label}"),
        Column(f"{events}_gone", "count", lambda s, i: s.before(events, i)),
        Column(f"{censored}_gone", "count", lambda s, i: s.before(censored, i)),
        Column(
            at_risk,
            "count",
            lambda s, i: (
                s.before(at_risk, i, first=s[f"subjects{group}", 0])
                - s[f"{events}_gone", i]
                - s[f"{censored}_gone", i]
            ),
            f"At risk{label}",
        ),
    ]
