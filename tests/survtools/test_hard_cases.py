"""Data on which users of other tools have met wrong or puzzling results.

The values are from R's survival 3.5-3, or are worked by hand.
"""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import survtools as st

NAN = np.nan


def limits(quantile):
    return quantile.value, quantile.lower, quantile.upper


def test_censoring_before_the_first_event():
    km = st.kaplan_meier(st.parse("1+, 2, 3, 4, 5, 6"))
    assert_array_equal(limits(km.median()), (4, 2, NAN))
    assert km.interval(1.5) == (1, 1)


def test_survival_exactly_on_the_level():
    km = st.kaplan_meier([1, 2, 3, 7, 8, 9])
    assert (km.median().value, km.median(rule="midpoint").value) == (3, 5)


def test_rounding_in_the_running_product_never_moves_a_quantile():
    for n in range(4, 400, 4):
        km = st.kaplan_meier(np.arange(1, n + 1))
        for p in (0.25, 0.5, 0.75):
            assert km.quantile(p).value == n * p
            assert km.quantile(p, rule="midpoint").value == n * p + 0.5


def test_the_level_is_never_reached():
    median = st.kaplan_meier(st.parse("1, 2, 3+, 4+, 5+")).median()
    assert_array_equal(limits(median), (NAN, 1, NAN))
    assert str(median) == "Median: not reached (95% interval: 1 to not reached)"


def test_tied_events_make_one_term_of_nelson_aalen():
    table = st.nelson_aalen(st.parse("1, 1, 1, 2, 3+")).table
    assert_allclose(table.cumulative_hazard, [0.6, 1.1, 1.1])
    assert_allclose(table.se**2, [0.12, 0.37, 0.37])


def test_status_coded_1_and_2():
    time, status = [1, 2, 3, 4, 5], [2, 1, 2, 1, 2]
    with pytest.raises(ValueError, match=r"row 1 .* 1 and 2.*event_value=2"):
        st.kaplan_meier(time, status)
    assert_allclose(st.kaplan_meier(time, status, event_value=2)([1, 3, 5]), [0.8, 8 / 15, 0])


def test_times_equal_but_for_rounding():
    time = [0.1 + 0.2, 0.3, 1]
    km = st.kaplan_meier(time)
    assert km.table.events.tolist() == [2, 1]
    assert km(0.3) == km(0.1 + 0.2) == km(0.7 - 0.4) == pytest.approx(1 / 3)
    assert st.logrank(time, group=["a", "b", "a"]).table.events.tolist() == [2, 1]
    assert st.life_table([0.7 - 0.4, 0.3], width=0.1).events.tolist() == [0, 0, 0, 2, 0]
    assert st.life_table(np.float32([0.7]), breaks=[0, 0.7]).events.tolist() == [0, 1]


def test_times_that_really_differ_stay_apart_in_any_unit():
    for unit in (1e-12, 1, 1e12):
        assert len(st.kaplan_meier(np.array([1, 1.000001]) * unit).table) == 2


def test_breaks_that_run_past_the_data():
    table = st.life_table(st.parse("1, 3+"), breaks=[0, 2, 4, 6, 8]).table
    assert table.at_risk.tolist() == [2, 1, 0, 0, 0]
    assert_allclose(table.survival, [1, 0.5, 0.5, NAN, NAN])
    assert table.loc[2:, ["q", "q_se", "pdf", "hazard", "median_residual"]].isna().all(axis=None)


def test_survival_stays_at_zero_in_intervals_past_the_data():
    assert st.life_table([1, 3], breaks=[0, 2, 4, 6, 8]).survival.tolist() == [1, 0.5, 0, 0, 0]


def test_a_gap_in_the_data():
    table = st.life_table(st.parse("1, 7, 7+"), width=2).table
    gap = table.loc[1:2]
    assert gap.at_risk.tolist() == [2, 2]
    assert (gap[["events", "q", "pdf", "hazard"]] == 0).all(axis=None)
    assert_allclose(gap.survival, 2 / 3)
    assert gap[["pdf_se", "hazard_se"]].isna().all(axis=None)


@pytest.mark.parametrize(
    ("options", "statistic"),
    [
        ({}, 2.1986),
        ({"weighting": "gehan"}, 1.53125),
        ({"weighting": "tarone-ware"}, 1.8410),
        ({"weighting": "peto"}, 1.6681),
        ({"rho": 1}, 1.7175),
    ],
)
def test_tests_that_share_a_name(options, statistic):
    test = st.logrank(st.parse("A: 1, 2+, 4, 6\nB: 3, 5+, 7, 8"), **options)
    assert test.statistic == pytest.approx(statistic, abs=5e-5)


def test_an_event_at_time_0():
    km = st.kaplan_meier([0, -0.0, 2, 3])
    assert km([-1, 0, 1]).tolist() == [1, 0.5, 0.5]
    assert km.median().value == 0
    assert st.life_table([0, 2], width=2).events.tolist() == [1, 1, 0]


def test_no_events():
    sample = st.parse("1+, 2+")
    km = st.kaplan_meier(sample)
    assert km.table[["survival", "se", "lower", "upper"]].to_numpy().tolist() == [[1, 0, 1, 1]] * 2
    assert_array_equal(limits(km.median()), (NAN, NAN, NAN))
    assert st.nelson_aalen(sample)(2) == 0
    test = st.logrank(sample, group=["a", "b"])
    assert_array_equal((test.statistic, test.p_value, test.z, test.df), (NAN, NAN, NAN, 0))


@pytest.mark.parametrize("ci", ["linear", "log", "log-log", "logit"])
@pytest.mark.parametrize("n", [1, 5], ids=["one subject", "everyone fails at once"])
def test_survival_that_falls_straight_to_zero(n, ci):
    km = st.kaplan_meier([4] * n, ci=ci)
    assert_array_equal(km.table.iloc[0], [4, n, n, 0, 0, NAN, NAN, NAN])
    assert km([3.9, 4, 100]).tolist() == [1, 0, 0]
    assert km.median().value == km.median(rule="midpoint").value == 4
    assert km.cumulative_hazard()(4) == np.inf


def test_one_group_only():
    with pytest.raises(ValueError, match="Everyone is in group 'a'"):
        st.logrank([1, 2], [1, 1], ["a", "a"])
    with pytest.raises(ValueError, match="Everyone is in group 'a'"):
        st.logrank([1, 2], [1, 1], ["a", "b"], weights=[3, 0])


def test_a_group_that_leaves_before_any_event_costs_a_degree_of_freedom():
    two = "A: 2, 3+, 4, 6\nB: 3, 5+, 7, 8"
    test = st.logrank(st.parse(two + "\nC: 1+"))
    assert test.df == 1
    assert test.statistic == pytest.approx(st.logrank(st.parse(two)).statistic)


@pytest.mark.parametrize(
    "estimator",
    [
        st.kaplan_meier,
        st.nelson_aalen,
        st.fleming_harrington,
        st.smoothed_hazard,
        lambda time, event: st.life_table(time, event, width=1),
        lambda time, event: st.logrank(time, event, ["a", "b"]),
        lambda time, event: st.reduced_sample(time, event, censoring_time=[9, 9]),
    ],
)
@pytest.mark.parametrize(
    ("time", "event", "message"),
    [
        ([1, NAN], [1, 1], "time in row 2 is missing"),
        ([1, None], [1, 1], "time in row 2 is missing"),
        ([1, 2], [1, NAN], "event in row 2 is missing"),
        ([1, -2], [1, 1], "time in row 2 is negative"),
        ([1, 2], [1, 1, 0], "time has 2 values but event has 3"),
    ],
)
def test_missing_or_negative_times_and_lengths_that_differ(estimator, time, event, message):
    with pytest.raises(ValueError, match=message):
        estimator(time, event)
