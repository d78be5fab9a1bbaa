"""Agreement with the slow version in by_hand.py, on small studies full of ties."""

from fractions import Fraction
from math import prod

import numpy as np
import pytest
from numpy.testing import assert_allclose

import survtools as st
from tests.survtools import by_hand
from tests.survtools.by_hand import columns, floats, tied_subjects

pytestmark = pytest.mark.parametrize("seed", range(40))


def assert_close(found, exact):
    assert_allclose(found, floats(exact), rtol=1e-10, atol=1e-13)


def test_curves(seed):
    subjects = tied_subjects(seed)
    time, event, *_ = columns(subjects)
    times = sorted(set(time.tolist()))
    km, hazard = st.kaplan_meier(time, event), st.nelson_aalen(time, event)
    survival = floats(by_hand.survival(subjects, t) for t in times)
    sums, squares = (
        np.array(floats(by_hand.cumulative_hazard(subjects, t, power) for t in times))
        for power in (1, 2)
    )

    table = km.table
    assert table.time.tolist() == times
    assert table.at_risk.tolist() == [by_hand.at_risk(subjects, t) for t in times]
    assert table.events.tolist() == [by_hand.events(subjects, t) for t in times]
    assert table.censored.tolist() == [np.sum((time == t) & ~event) for t in times]
    assert_close(km.survival, survival)
    assert_close(km.se**2, [by_hand.greenwood_variance(subjects, t) for t in times])
    assert_close(np.exp(-km.cumulative_hazard().cumulative_hazard), survival)
    assert_close(hazard.cumulative_hazard, sums)
    assert_close(hazard.se**2, squares)
    assert_close(st.fleming_harrington(time, event).se ** 2, np.exp(-2 * sums) * squares)
    assert_close(
        st.kaplan_meier(time, event, variance="aalen").se ** 2,
        [s * s * total if s else None for s, total in zip(survival, squares, strict=True)],
    )


def test_a_curve_between_its_times(seed):
    subjects = tied_subjects(seed)
    time, event, *_ = columns(subjects)
    grid = np.arange(-1, 14, 0.5)
    exact = [by_hand.survival(subjects, t) for t in grid]
    known = [None if s and t > time.max() else s for t, s in zip(grid, exact, strict=True)]
    assert_close(st.kaplan_meier(time, event)(grid), known)
    assert_close(st.empirical_survival(time)(grid), [np.mean(time > t) for t in grid])


def test_quantiles(seed):
    subjects = tied_subjects(seed)
    km = st.kaplan_meier(*columns(subjects)[:2])
    # The curve's own levels are where rounding could change the answer.
    levels = {by_hand.survival(subjects, t) for t in km.time} | {Fraction(1, 2), Fraction(1, 4)}
    for p in [1 - level for level in levels - {0, 1}]:
        for rule in ("first", "midpoint"):
            exact = by_hand.quantile(subjects, p, rule)
            assert_close([km.quantile(float(p), rule=rule).value], [exact])


def test_life_tables(seed):
    subjects, breaks = tied_subjects(seed), [0, 1, 3, 4, 8, 13]
    for censored_at, share in {"start": 1, "middle": 0.5, "end": 0}.items():
        found = st.life_table(*columns(subjects)[:2], breaks=breaks, censored_at=censored_at)
        rows = by_hand.life_table(subjects, breaks, Fraction(share))
        for position, row in enumerate(rows):
            assert_close([getattr(found, name)[position] for name in row], row.values())
        assert np.isnan(found.q[len(rows) :]).all()
        grouped = st.life_table_from_counts(
            found.events, found.censored, breaks=breaks, censored_at=censored_at
        )
        assert grouped.table.equals(found.table)


def peto(layer, t):
    return prod(1 - Fraction(d, n + 1) for d, n in by_hand.counts_up_to(layer, t))


def fleming_harrington(layer, t):
    before = by_hand.survival(layer, t - 0.5)
    return before**2 * (1 - before)


def test_stratified_logrank(seed):
    subjects = tied_subjects(seed, groups=2 + seed % 3)
    time, event, group, stratum = columns(subjects)
    for options, weight in [
        ({}, lambda layer, t: 1),
        ({"weighting": "gehan"}, by_hand.at_risk),
        ({"weighting": "peto"}, peto),
        ({"rho": 2, "gamma": 1}, fleming_harrington),
    ]:
        test = st.logrank(time, event, group, strata=stratum, **options)
        assert_close([test.statistic, test.df], by_hand.logrank(subjects, weight))


def test_reduced_sample(seed):
    lifetime, due = np.random.default_rng(seed).integers(0, 8, size=(2, 12))
    curve = st.reduced_sample(np.minimum(lifetime, due), lifetime <= due, censoring_time=due)
    grid = np.arange(-1, 9, 0.5)
    exact = [np.mean(lifetime[due > t] > t) if t < due.max() else None for t in grid]
    assert_close(curve(grid), exact)
