"""Each derivation ends in the lectures' formula, and in what the estimators compute."""

import numpy as np
import pytest
import sympy as sp

import survtools as st
from survtools import derivations
from survtools.derivations import S, V, d, h, k, n, w
from survtools.intervals import critical_z

SAMPLE = st.datasets.seven_patients()
KM = st.kaplan_meier(SAMPLE)


def on_seven_patients(expression):
    rows = KM.table.query("events > 0")
    values = {S: sp.Rational(2, 7)}
    for j, (events, at_risk) in enumerate(zip(rows.events, rows.at_risk, strict=True), start=1):
        values |= {sp.IndexedBase("d")[j]: events, sp.IndexedBase("n")[j]: at_risk}
    return float(expression.subs(k, len(rows)).doit().subs(values))


def test_the_delta_method_takes_any_function():
    x, variance = sp.symbols("x v", positive=True)
    assert derivations.delta_method(sp.sqrt(x), x, x).result == sp.Rational(1, 4)
    assert derivations.delta_method(1 / x, x, variance).result == variance / x**4


def test_greenwood():
    derivation = derivations.greenwood()
    assert sp.simplify(derivation[2].right - d / (n * (n - d))) == 0
    assert on_seven_patients(derivation.result) == pytest.approx(KM.se[-1] ** 2)


@pytest.mark.parametrize("scale", ["linear", "log", "log-log", "logit"])
def test_the_error_on_each_scale_gives_the_estimators_limit(scale):
    last = derivations.transformed_error(scale)[-1]
    km, transform = st.kaplan_meier(SAMPLE, ci=scale, level=0.5), sp.lambdify(S, last.left.args[0])
    s, se, upper = km.survival[-1], km.se[-1], km.upper[-1]
    error = float(last.right.subs({S: s, V: (se / s) ** 2}))
    assert abs(transform(upper) - transform(s)) == pytest.approx(critical_z(0.5) * error)


def test_maximum_likelihood():
    derivation = derivations.maximum_likelihood()
    likelihood = sp.lambdify(h, derivation[0].right.subs({d: 3, n: 10}))
    assert likelihood(np.linspace(0, 1, 101)).argmax() == 30
    assert derivation[3].right == d / n
    assert derivation[4].right.subs({d: 3, n: 10}) < 0
    assert on_seven_patients(derivation.result) == pytest.approx(KM(9))


def test_the_taylor_link():
    derivation = derivations.taylor_link()
    assert on_seven_patients(derivation[0].right) == pytest.approx(st.fleming_harrington(SAMPLE)(9))
    assert on_seven_patients(derivation.result) == pytest.approx(KM(9))


def test_the_two_life_table_hazards():
    derivation, table = derivations.life_table_hazards(), st.life_table(SAMPLE, width=4)
    assert derivation.result == 0
    first_row = {d: table.events[0], n: table.effective_at_risk[0], w: 4}
    assert float(derivation[3].right.subs(first_row)) == pytest.approx(table.hazard[0])


def test_steps_show_one_at_a_time_as_text_and_as_mathematics():
    derivation = st.derivations.maximum_likelihood()
    assert list(derivation[:2]) == [derivation[0], derivation[1]]
    assert repr(derivation[3]).endswith("h = d/n")
    assert derivation[:3]._repr_markdown_().count("$$") == 6
    assert r"$$\frac{\partial}{\partial h} \ell = \frac{d}{h}" in derivation[2]._repr_markdown_()
