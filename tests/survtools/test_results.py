"""What every result promises: a table, a display, steps and a plot, even on degenerate data."""

import dataclasses
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure

import survtools as st

CURVE = "time at_risk events censored survival se lower upper"
METHODS = {
    "km": (st.kaplan_meier, CURVE),
    "fh": (st.fleming_harrington, CURVE),
    "empirical": (lambda s: st.empirical_survival(s.time), CURVE),
    "nelson-aalen": (st.nelson_aalen, "time at_risk events cumulative_hazard se"),
    "-log km": (
        lambda s: st.kaplan_meier(s).cumulative_hazard(),
        "time at_risk events cumulative_hazard se",
    ),
    "life table": (
        lambda s: st.life_table(s, width=2),
        "start end events censored at_risk effective_at_risk q q_se survival se pdf pdf_se "
        "hazard hazard_se median_residual median_residual_se",
    ),
    "logrank": (
        lambda s: st.logrank(np.tile(s.time, 2), np.tile(s.event, 2), np.repeat([1, 2], len(s))),
        "time at_risk events at_risk_1 events_1 expected_1 at_risk_2 events_2 expected_2 "
        "variance weight",
    ),
    "reduced": (
        lambda s: st.reduced_sample(s, censoring_time=s.time + s.event),
        "time followed survivors survival se",
    ),
    "band": (lambda s: st.kaplan_meier(s).band(), "time survival lower upper"),
    "smoothed": (st.smoothed_hazard, "time hazard se"),
}


@pytest.mark.parametrize("text", ["1, 3, 3, 6+, 8+, 9, 10+", "0, 1+, 2, 2", "0", "4, 4", "1+, 2+"])
@pytest.mark.parametrize("name", METHODS)
def test_table_display_steps_and_plot(name, text):
    method, columns = METHODS[name]
    if (name, text) in {("band", "4, 4")} or (
        name in ("band", "smoothed") and text in ("0", "1+, 2+")
    ):
        with pytest.raises(ValueError, match="needs an event"):
            method(st.parse(text))
        return
    result = method(st.parse(text))
    assert list(result.table) == columns.split()
    assert result._repr_html_().count("<tr") == min(len(result.table), 61) + 1
    for shown in (repr(result), repr(result.steps()), result.steps()._repr_html_()):
        assert "nan" not in shown.split()
        assert repr(result).splitlines()[0] in shown
    ax = Figure().add_subplot()
    assert result.plot(ax=ax) is ax
    assert ax.lines


def test_a_result_is_cut_off_from_its_input_and_its_table():
    time = np.array([1.0, 2, 3])
    km = st.kaplan_meier(time)
    time[0] = 9
    table = km.table
    table.loc[0, ["time", "survival"]] = 0
    assert km.table.loc[0, ["time", "survival"]].tolist() == [1, 2 / 3]
    with pytest.raises(dataclasses.FrozenInstanceError):
        km.level = 0.5
    with pytest.raises(ValueError, match="read-only"):
        km.survival[0] = 0


def test_typed_times_are_shown_in_full():
    km = st.kaplan_meier([1000.123, 1000.124, 2000 / 3 * 2])
    assert all(time in repr(km).split() for time in ("1000.123", "1000.124", "1333.33"))


def test_labels_stay_text_in_a_notebook():
    sample = st.Sample([1, 2], group=["<script>", "b"])
    for shown in (sample, st.logrank(sample), st.logrank(sample).steps()):
        assert "&lt;script&gt;" in shown._repr_html_()
        assert "<script>" not in shown._repr_html_()


def test_importing_and_estimating_load_numpy_alone():
    code = (
        "import sys, numpy; before = set(sys.modules)\n"
        "import survtools as st; repr(st.kaplan_meier([1, 2]))\n"
        "print(*{name.split('.')[0] for name in set(sys.modules) - before})"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert set(loaded) - sys.stdlib_module_names - {"numpy"} == {"survtools"}
