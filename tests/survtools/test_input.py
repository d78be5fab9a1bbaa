"""Data and options given in code."""

import numpy as np
import pandas as pd
import pytest

import survtools as st

FRAME = pd.DataFrame({"time": [3, 1, 2], "event": [1, 0, 1], "censored": [0, 1, 0]})
SAMPLE = st.Sample([3, 1, 2], [1, 0, 1])


@pytest.mark.parametrize(
    "text", ["3, 1+, 2", "3,1+,2", "{3, 1⁺, 2}", "3 1+ 2", "3; 1 +; 2;", "3.0,\n1e0+,\n2."]
)
def test_the_lectures_notation(text):
    assert st.parse(text) == SAMPLE


def test_a_sample_prints_as_it_is_parsed():
    for sample in (SAMPLE, st.datasets.males(), st.datasets.leukemia()):
        assert st.parse(str(sample)) == sample


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no subjects"),
        ("1, two", "row 2 is 'two'"),
        ("1, -2", "row 2 is negative"),
        ("1, 3,, 4", "row 3 is missing"),
        ("1:30, 2", "row 1 is '1:30'"),
        ("1,5; 2,5", "one time or two"),
        ("950, 1,200", "one time or two"),
        ("1,000", "one time or two"),
    ],
)
def test_notation_that_could_mislead_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        st.parse(text)


@pytest.mark.parametrize(
    ("time", "event", "event_value"),
    [
        (FRAME.time, FRAME.event, None),
        (FRAME.time, FRAME.censored, 0),
        (FRAME.time.astype("Int64"), FRAME.event.astype("boolean"), None),
        (FRAME.time, FRAME.event.set_axis([7, 8, 9]), None),
        ((3, 1, 2), [True, False, True], None),
        (["3", "1", "2"], [1.0, 0.0, 1.0], None),
        ([3, 1, 2], pd.Categorical(["cancer", "other", "cancer"]), "cancer"),
        ("3, 1+, 2", None, None),
    ],
)
def test_any_kind_of_column(time, event, event_value):
    assert st.as_sample(time, event, event_value=event_value) == SAMPLE


@pytest.mark.parametrize(
    ("time", "event", "options", "message"),
    [
        (FRAME.time, FRAME.censored, {}, "column 'censored'.*event_value=0"),
        (FRAME.time, FRAME.censored == 1, {}, "column 'censored'"),
        (FRAME.time.sort_values(), FRAME.event, {}, "different order"),
        (FRAME, None, {}, "table of shape"),
        ([1, 2], ["dead", "Dead "], {"event_value": "dead"}, "row 2 is 'Dead '"),
        ([1, 2], ["dead", "alive"], {}, "event_value='dead'"),
        ([1, 2], ["dead", np.nan], {"event_value": "dead"}, "row 2 is missing"),
        ([1, 2], [1, 2], {"event_value": "2"}, "only has 1 and 2"),
        ([1, "two"], None, {}, "row 2 is 'two'"),
        ([1, "2+"], None, {}, "use parse"),
        ([1, np.inf], None, {}, "row 2 is not a finite"),
        (pd.Series([1, None], dtype="Int64"), None, {}, "row 2 is missing"),
        (np.ma.array([1, 2], mask=[0, 1]), None, {}, "row 2 is missing"),
        (pd.to_timedelta([1], unit="D"), None, {}, "dates or durations"),
        ([], None, {}, "no subjects"),
        (SAMPLE, [1, 1, 1], {}, "Leave event out"),
        (SAMPLE, None, {"weights": [1, 0.5, 1]}, "weights in row 2"),
        (SAMPLE, None, {"weights": [0, 0, 0]}, "no subjects"),
        (SAMPLE, None, {"ci": "plain"}, "Choose 'linear', 'log', 'log-log' or 'logit'"),
        (SAMPLE, None, {"level": 95}, "between 0 and 1"),
        (SAMPLE, None, {"level": "95%"}, "between 0 and 1"),
        (SAMPLE, None, {"variance": "exact"}, "Choose 'greenwood' or 'aalen'"),
    ],
)
def test_bad_data_names_the_cause(time, event, options, message):
    with pytest.raises(ValueError, match=message):
        st.kaplan_meier(time, event, **options)


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        (st.life_table, {}, "either breaks"),
        (st.life_table, {"breaks": 4}, "Give a list"),
        (st.life_table, {"breaks": []}, "must rise"),
        (st.life_table, {"breaks": [0, 4, 4]}, "must rise"),
        (st.life_table, {"breaks": [2, 4]}, "before the first break"),
        (st.life_table, {"width": 0}, "above 0"),
        (st.life_table, {"width": 1e-9}, "Widen it"),
        (st.life_table, {"width": 1, "censored_at": "half"}, "'start', 'middle' or 'end'"),
        (st.logrank, {}, "no groups"),
        (st.logrank, {"group": [1, "a", 1]}, "mixes kinds"),
        (st.logrank, {"group": [1, 2, 1], "strata": [1]}, "strata has 1"),
        (st.logrank, {"group": [1, 2, 1], "weighting": "gehan", "rho": 1}, "one or other"),
        (st.logrank, {"group": [1, 2, 1], "rho": -1}, "0 or more"),
        (st.empirical_survival, {}, "row 2 is censored"),
        (st.reduced_sample, {"censoring_time": [3, 5, 2]}, "row 2 does not fit"),
        (st.reduced_sample, {"censoring_time": [2, 1, 2]}, "row 1 does not fit"),
        (st.smoothed_hazard, {"bandwidth": -1}, "above 0"),
    ],
)
def test_bad_options_name_the_cause(function, options, message):
    with pytest.raises(ValueError, match=message):
        function(SAMPLE, **options)


@pytest.mark.parametrize("kind", [list, np.array, pd.Series])
def test_a_last_break_at_infinity_adds_nothing(kind):
    table = st.life_table(SAMPLE, breaks=kind([0, 2, np.inf])).table
    assert table.equals(st.life_table(SAMPLE, breaks=[0, 2]).table)
