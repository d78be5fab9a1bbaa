"""Simulated studies, in which the true curve is known, show that the limits mean what they say."""

import numpy as np
import pytest
from scipy import stats

import survtools as st
from survtools.bands import bridge_quantile

STUDIES = 2000


@pytest.fixture(scope="module")
def studies():
    rng = np.random.default_rng(1958)
    return [st.simulate(200, seed=rng, shape=1.5) for _ in range(STUDIES)]


def assert_rate(hits, expected):
    """Within three and a half standard errors of the simulation: 0.017 for a rate of 0.95."""
    error = np.sqrt(expected * (1 - expected) / len(hits))
    assert np.mean(hits) == pytest.approx(expected, abs=3.5 * error)


@pytest.mark.parametrize(
    ("estimator", "ci", "level"),
    [
        (st.kaplan_meier, "linear", 0.95),
        (st.kaplan_meier, "log", 0.95),
        (st.kaplan_meier, "log-log", 0.95),
        (st.kaplan_meier, "logit", 0.95),
        (st.kaplan_meier, "log-log", 0.8),
        (st.fleming_harrington, "log-log", 0.95),
    ],
)
def test_pointwise_intervals(studies, estimator, ci, level):
    times = [5, 10, 15]
    truth = studies[0].survival(times)
    limits = np.array([estimator(s.sample, ci=ci, level=level).interval(times) for s in studies])
    for hits in ((limits[:, 0] <= truth) & (truth <= limits[:, 1])).T:
        assert_rate(hits, level)


def test_the_interval_of_the_median(studies):
    medians = [st.kaplan_meier(study.sample).median() for study in studies]
    assert_rate([median.lower <= 10 < median.upper for median in medians], 0.95)


def covers(study, time, lower, upper):
    """The truth falls through each step, so it is checked at both ends of the step."""
    truth = study.survival(time)
    return (truth <= upper).all() and (lower <= truth).all() and (lower[:-1] <= truth[1:]).all()


@pytest.mark.parametrize("level", [0.8, 0.95])
def test_the_band_covers_the_whole_curve(studies, level):
    bands = [st.kaplan_meier(study.sample).band(level=level, until=15) for study in studies]
    pairs = zip(studies, bands, strict=True)
    assert_rate([covers(s, band.time, band.lower, band.upper) for s, band in pairs], level)


def test_pointwise_limits_are_no_band(studies):
    hits = []
    for study in studies[:300]:
        km = st.kaplan_meier(study.sample)
        rows = (km.time <= 15) & (km.survival < 1)
        hits.append(covers(study, km.time[rows], km.lower[rows], km.upper[rows]))
    assert np.mean(hits) < 0.7


@pytest.mark.parametrize("level", [0.5, 0.9, 0.95, 0.99])
def test_a_band_over_the_whole_bridge_has_kolmogorovs_critical_value(level):
    assert bridge_quantile(level, end=1 - 1e-9) == pytest.approx(stats.kstwobign.ppf(level))


def test_the_logrank_test_rejects_a_true_hypothesis_one_time_in_twenty(studies):
    group = np.arange(200) % 3
    assert_rate([st.logrank(study.sample, group=group).p_value > 0.05 for study in studies], 0.95)


def test_the_reduced_sample_estimate_is_unbiased_but_wasteful(studies):
    some = studies[:500]
    reduced = [st.reduced_sample(s.sample, censoring_time=s.censoring_time)(10) for s in some]
    assert np.mean(reduced) == pytest.approx(0.5, abs=3.5 * stats.sem(reduced))
    assert np.var(reduced) > np.var([st.kaplan_meier(s.sample)(10) for s in some])
