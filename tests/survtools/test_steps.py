import math
import re
from fractions import Fraction

import pytest

import survtools as st
from survtools import datasets
from tests.survtools.by_hand import columns, tied_subjects


def column(result, name):
    grid = next(grid for grid in result.steps().grids if name in grid.header)
    return [row[grid.header.index(name)] for row in grid.rows]


def test_kaplan_meier_as_on_the_board():
    km = st.kaplan_meier(datasets.seven_patients())
    assert column(km, "S(t)") == [
        "6/7 ≈ 0.8571",
        "6/7 × 4/6 = 4/7 ≈ 0.5714",
        "4/7 × 1/2 = 2/7 ≈ 0.2857",
    ]
    assert column(km, "V")[1] == "1/42 + 2/(6 × 4) = 3/28"
    assert "6/7 × 4/6 = 4/7" in str(km.steps())
    assert "6/7 × 4/6 = 4/7" in km.steps()._repr_html_()


def test_homework_2_as_on_the_board():
    table = st.life_table(datasets.twenty_subjects(), width=4)
    assert column(table, "n′")[0] == "20 − 1/2 = 19.5"
    assert column(table, "S at the start")[2] == "35/39 × 31/33 = 1085/1287 ≈ 0.8430"
    assert column(table, "hazard")[0] == "2/(4 × 18.5) = 1/37 ≈ 0.0270"


def test_weights_of_a_test_are_exact_where_they_can_be():
    sample = st.parse("A: 1, 2+, 4, 6\nB: 3, 5+, 7, 8")
    assert column(st.logrank(sample, weighting="peto"), "w")[:2] == ["8/9", "16/21"]
    assert column(st.logrank(sample, rho=1), "w")[:3] == ["1", "7/8", "35/48"]
    assert column(st.logrank(sample, weighting="tarone-ware"), "w")[0] == "2.8284"


def value_of(text):
    code = text.replace("×", "*").replace("−", "-").replace("²", "**2")
    code = re.sub(r"[\d.]+(?:e-\d+)?", r"F('\g<0>')", code)
    return eval(code, {"F": Fraction, "exp": math.exp, "log": math.log})


def check_arithmetic(cell):
    """An equals sign must be exact. A wavy one may carry the rounding of a printed decimal."""
    parts = [] if cell.startswith("undefined") else re.split(" ([=≈]) ", cell)
    for left, sign, right in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
        if sign == "=":
            assert value_of(left) == value_of(right), cell
        else:
            assert float(value_of(left)) == pytest.approx(float(right), rel=6e-3), cell
    return len(parts) // 2


def last_values(cells):
    return [math.nan if c == "–" else float(value_of(re.split("[=≈] ", c)[-1])) for c in cells]


@pytest.mark.parametrize("seed", range(300, 312))
def test_every_line_of_working_is_true_and_ends_in_the_estimate(seed):
    time, event, group, stratum = columns(
        [(1, True, 0, 0), (13, False, 1, 0), *tied_subjects(seed, 2)]
    )
    sample = st.Sample(time / 10, event, group=group)
    km, fh, hazard = (f(sample) for f in (st.kaplan_meier, st.fleming_harrington, st.nelson_aalen))
    empirical, minus_log = st.empirical_survival(sample.time), km.cumulative_hazard()
    table = st.life_table(
        sample, breaks=[0, 0.3, 0.4, 0.9], censored_at=["start", "middle", "end"][seed % 3]
    )
    options = [{"weighting": "gehan"}, {"weighting": "peto"}, {"rho": 1, "gamma": 1}, {"rho": 0.5}][
        seed % 4
    ]
    test = st.logrank(sample, strata=stratum, **options)
    moves = km.risk.events > 0

    for result, name, estimate in [
        (km, "S(t)", km.survival[moves]),
        (km, "V", (km.se / km.survival)[moves] ** 2),
        (fh, "S(t)", fh.survival[moves]),
        (empirical, "S(t)", empirical.survival),
        (hazard, "H(t)", hazard.cumulative_hazard[moves]),
        (minus_log, "H(t)", minus_log.cumulative_hazard[moves]),
        (table, "S at the start", table.survival),
        (table, "V", (table.se / table.survival) ** 2),
        (table, "density", table.pdf),
        (table, "hazard", table.hazard),
        (test, "e = d m/n", test.table.expected_1),
        (test, "w", test.weight),
    ]:
        assert last_values(column(result, name)) == pytest.approx(
            list(estimate), rel=5e-3, nan_ok=True
        )
        cells = [cell for grid in result.steps().grids for row in grid.rows for cell in row]
        assert sum(map(check_arithmetic, cells)) > 0
    shown = re.search(r"([\d.e-]+), and z", test.steps().notes[-1])[1]
    assert float(shown) == pytest.approx(test.statistic, rel=5e-3)


def test_long_fractions_give_way_to_decimals():
    cells = column(st.kaplan_meier(st.simulate(2000, seed=1).sample), "S(t)")
    assert max(map(len, cells)) < 60
    assert "=" not in cells[-10]
