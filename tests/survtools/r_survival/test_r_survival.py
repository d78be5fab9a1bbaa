"""Agreement with R's survival package, whose output reference.R saved beside this file."""

from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import survtools as st

SCALES = ["linear", "log", "log-log", "logit"]


def from_r(name):
    return pd.read_csv(Path(__file__).with_name(f"{name}.csv")).replace("plain", "linear")


@pytest.mark.parametrize("ci", SCALES)
@pytest.mark.parametrize("method", ["kaplan_meier", "fleming_harrington"])
def test_survfit(method, ci):
    data = st.datasets.ovarian()
    table = getattr(st, method)(data.futime, data.fustat, ci=ci, level=0.9).table
    expected = from_r("curves").query("method == @method and ci == @ci").iloc[:, 2:]
    found = table.loc[table.events > 0, ["time", "survival", "se", "lower", "upper"]]
    assert_allclose(found, expected, rtol=1e-10)


@pytest.mark.parametrize("ci", SCALES)
def test_quantile(ci):
    data = st.datasets.colon_trial().query("outcome == 'death'")
    km, expected = (
        st.kaplan_meier(data.days, data.event, ci=ci),
        from_r("quantiles").query("ci == @ci"),
    )
    found = [km.quantile(p, rule="midpoint") for p in expected.p]
    assert_allclose([(q.value, q.lower, q.upper) for q in found], expected.iloc[:, 2:])


@pytest.mark.parametrize("rho", [0, 0.5, 1])
def test_survdiff(rho):
    both = st.datasets.colon_trial()
    deaths = both.query("outcome == 'death'")
    plain = st.logrank(deaths.days, deaths.event, deaths.arm, rho=rho)
    stratified = st.logrank(both.days, both.event, both.arm, strata=both.outcome, rho=rho)
    expected = from_r("tests").set_index("rho").loc[rho]
    assert_allclose([plain.statistic, stratified.statistic], expected, rtol=1e-10)
