"""Every figure that the lectures print, to its last printed digit.

A dot is a cell that the lecture leaves undefined. docs/lecture-figures.md lists these tables.
"""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import survtools as st
from survtools import datasets


def assert_prints_as(value, printed, place=""):
    if printed in (".", "NA", "NaN"):
        assert np.isnan(value), place
    elif "/" in printed or "." not in printed:
        assert value == pytest.approx(float(Fraction(printed)), abs=1e-12), place
    else:
        half_a_digit = 10.0 ** Decimal(printed).as_tuple().exponent / 2
        assert abs(value - float(printed)) <= half_a_digit * (1 + 1e-9), (place, value, printed)


def assert_table(table, printed):
    """A star stands for a cell that the lecture does not print, or that is among the errata."""
    header, *rows = (line.split() for line in printed.strip().splitlines())
    assert len(table) == len(rows)
    for position, row in enumerate(rows):
        for name, cell in zip(header, row, strict=True):
            if cell != "*":
                assert_prints_as(table[name].iloc[position], cell, f"{name}, row {position + 1}")


def at_events(result):
    return result.table.query("events > 0")


def sas_table(life_table):
    return life_table.table.assign(failure=life_table.failure)


def test_five_patients():
    uncensored = st.empirical_survival([5, 12, 8, 12, 4])
    assert uncensored([5, 6.5]) == pytest.approx([3 / 5, 3 / 5])
    assert_table(
        at_events(st.kaplan_meier(datasets.five_patients())),
        """
        time events at_risk survival
        4    1      5       4/5
        8    1      3       8/15
        """,
    )


def test_edinburgh_empirical_survival():
    curve = st.empirical_survival(datasets.eleven_times())
    assert curve([11, 13, 14, 15, 17]) == pytest.approx(np.array([10, 5, 3, 1, 0]) / 11)


def test_edinburgh_seven_patients():
    km = st.kaplan_meier(datasets.seven_patients())
    assert_table(
        at_events(km),
        """
        time events at_risk survival
        1    1      7       6/7
        3    2      6       4/7
        9    1      2       2/7
        """,
    )
    assert km([0.99, 1, 2.99, 3, 8.99, 9, 9.99]) == pytest.approx(
        np.array([7, 6, 6, 4, 4, 2, 2]) / 7
    )
    assert np.isnan(km(10.01))
    assert km.median().value == 9


@pytest.mark.parametrize(
    ("t", "fraction", "printed"),
    [
        (0.5, "21/21", "1.000"),
        (1.5, "19/21", "0.905"),
        (2.5, "17/21", "0.810"),  # printed as 0.809
        (3.5, "16/21", "0.762"),
        (22.5, "1/21", "0.048"),
        (23.5, "0", "0"),
    ],
)
def test_leukemia_placebo(t, fraction, printed):
    survival = st.empirical_survival(datasets.leukemia().by_group()["placebo"])(t)
    assert_prints_as(survival, fraction)
    assert_prints_as(survival, printed)


def test_leukemia_6mp():
    table = st.kaplan_meier(datasets.leukemia().by_group()["6-MP"]).table
    assert_table(
        table.eval("hazard = events / at_risk").head(3),
        """
        time at_risk events censored hazard survival
        6    21      3      1        3/21   0.857
        7    17      1      0        1/17   0.807
        9    16      0      1        0/16   0.807
        """,
    )


def test_twenty_subjects_without_censoring():
    curve = st.empirical_survival(datasets.twenty_subjects().time)
    assert curve([3, 17]) == pytest.approx([17 / 20, 7 / 20])


@pytest.mark.parametrize(
    ("sample", "printed"),
    [(datasets.twenty_subjects(), "20 6 14 70.00"), (datasets.males(), "2418 1625 793 32.80")],
    ids=["twenty subjects", "males"],
)
def test_sas_summary_of_censoring(sample, printed):
    totals = st.kaplan_meier(sample).table.sum()
    figures = (
        sample.subjects,
        totals.events,
        totals.censored,
        totals.censored / sample.subjects * 100,
    )
    for figure, cell in zip(figures, printed.split(), strict=True):
        assert_prints_as(figure, cell)


def test_sas_life_table_of_twenty_subjects():
    table = sas_table(st.life_table(datasets.twenty_subjects(), breaks=range(0, 26, 5)))
    assert_table(
        table,
        """
        start events censored at_risk effective_at_risk q      q_se   survival failure se
        0     2      1        20      19.5              0.1026 0.0687 1.0000   0       0
        5     1      2        17      16.0              0.0625 0.0605 0.8974   0.1026  0.0687
        10    1      4        14      12.0              0.0833 0.0798 0.8413   0.1587  0.0843
        15    1      3        9       7.5               0.1333 0.1241 0.7712   0.2288  0.1023
        20    1      4        5       3.0               0.3333 0.2722 0.6684   0.3316  0.1305
        25    0      0        *       0.0               *      *      0.4456   0.5544  0.2016
        """,
    )
    assert_table(
        table,
        """
        median_residual median_residual_se pdf    pdf_se hazard   hazard_se
        23.7792         2.5410             0.0205 0.0137 0.021622 0.015266
        19.9301         2.5175             0.0112 0.0109 0.012903 0.012897
        .               .                  0.0140 0.0135 0.017391 0.017375
        .               .                  0.0206 0.0193 0.028571 0.028498
        .               .                  0.0446 0.0374 0.08     0.078384
        .               .                  .      .      .        .
        """,
    )
    # SAS prints 0 for these, in an interval that nobody enters.
    assert table[["q", "q_se"]].iloc[-1].isna().all()


def test_sas_life_table_of_grouped_males():
    table = sas_table(st.life_table(datasets.males(), breaks=range(0, 17, 2)))
    assert_table(
        table,
        """
        start events censored effective_at_risk q      q_se    survival failure se
        0     682    39       2398.5            0.2843 0.00921 1.0000   0       0
        2     323    45       1674.5            0.1929 0.00964 0.7157   0.2843  0.00921
        4     260    131      1263.5            0.2058 0.0114  0.5776   0.4224  0.0101
        6     157    235      820.5             0.1913 0.0137  0.4588   0.5412  0.0104
        8     93     132      480.0             0.1938 0.0180  0.3710   0.6290  0.0105
        10    77     98       272.0             0.2831 0.0273  0.2991   0.7009  0.0108
        12    27     60       116.0             0.2328 0.0392  0.2144   0.7856  0.0113
        14    6      53       32.5              0.1846 0.0681  0.1645   0.8355  0.0121
        16    0      0        0.0               *      *       0.1341   0.8659  0.0149
        """,
    )
    assert_table(
        table,
        """
        median_residual median_residual_se pdf    pdf_se  hazard   hazard_se
        5.3059          0.1718             0.1422 0.00461 0.165735 0.006259
        6.3657          0.2433             0.0690 0.00356 0.106742 0.005905
        6.2431          0.1919             0.0594 0.00345 0.114689 0.007066
        5.6468          0.1892             0.0439 0.00330 0.105795 0.008396
        5.1597          0.3393             0.0359 0.00350 0.107266 0.011059
        4.9856          0.5971             0.0423 0.00436 0.164882 0.018533
        .               .                  0.0250 0.00441 0.131707 0.025126
        .               .                  0.0152 0.00571 0.101695 0.041302
        .               .                  .      .       .        .
        """,
    )


def test_r_life_table_of_the_reconstructed_colon_sample():
    sample = datasets.colon_sample()
    assert_table(
        st.life_table(sample.time // 12, sample.event, breaks=range(11)).table,
        """
        start at_risk censored effective_at_risk events survival pdf hazard se pdf_se hazard_se
        0  35 1 34.5 7 1.00 0.203 0.23 0.000 0.068 0.085
        1  27 3 25.5 1 0.80 0.031 0.04 0.068 0.031 0.040
        2  23 4 21.0 5 0.77 0.182 0.27 0.073 0.073 0.120
        3  14 1 13.5 2 0.58 0.086 0.16 0.090 0.058 0.113
        4  11 1 10.5 0 0.50 0.000 0.00 0.095 NaN   NaN
        5  10 0 10.0 0 0.50 0.000 0.00 0.095 NaN   NaN
        6  10 3 8.5  0 0.50 0.000 0.00 0.095 NaN   NaN
        7  7  1 6.5  0 0.50 0.000 0.00 0.095 NaN   NaN
        8  6  4 4.0  1 0.50 0.124 0.29 0.095 0.110 0.283
        9  1  1 0.5  0 0.37 0.000 0.00 0.129 NaN   NaN
        10 0  0 0.0  0 0.37 NA    NA   0.129 NA    NA
        """,
    )


def test_r_kaplan_meier_of_the_reconstructed_colon_sample():
    km = st.kaplan_meier(datasets.colon_sample(), ci="log")
    assert_table(
        at_events(km),
        """
        time at_risk events survival se     lower upper
        2    35      1      0.971    0.0282 0.918 1.000
        3    33      1      0.942    0.0398 0.867 1.000
        5    32      1      0.913    0.0482 0.823 1.000
        7    31      1      0.883    0.0549 0.782 0.998
        8    30      1      0.854    0.0605 0.743 0.981
        9    29      1      0.824    0.0652 0.706 0.962
        11   28      1      0.795    0.0692 0.670 0.943
        22   24      1      0.762    0.0738 0.630 0.921
        27   22      1      0.727    0.0781 0.589 0.898
        28   20      1      0.691    0.0823 0.547 0.872
        32   19      2      0.618    0.0882 0.467 0.818
        33   16      1      0.579    0.0908 0.426 0.788
        43   13      1      0.535    0.0941 0.379 0.755
        46   12      1      0.490    0.0962 0.334 0.720
        102  4       1      0.368    0.1284 0.185 0.729
        """,
    )
    assert km.median().value == 46


def test_sas_product_limit():
    km = st.kaplan_meier(datasets.twenty_subjects())
    assert km(0) == 1
    assert_table(
        at_events(km).eval("failure = 1 - survival"),
        """
        time survival failure se
        1    0.9500   0.0500  0.0487
        3    0.8972   0.1028  0.0689
        5    0.8444   0.1556  0.0826
        14   0.7600   0.2400  0.1093
        17   0.6756   0.3244  0.1256
        23   0.5067   0.4933  0.1740
        """,
    )


def test_sas_numbers_failed_and_left():
    """SAS has a row for each subject, with events before the censorings tied with them."""
    table = st.kaplan_meier(datasets.twenty_subjects()).table
    failed, left = [], []
    for row in table.assign(so_far=table.events.cumsum()).itertuples():
        leaving = row.events + row.censored
        failed += [row.so_far] * leaving
        left += range(row.at_risk - 1, row.at_risk - 1 - leaving, -1)
    assert failed == [1, 1, 2, 3, 3, 3, 3, 3, 3, 3, 4, 5, 5, 5, 5, 5, 6, 6, 6, 6]
    assert left == list(range(19, -1, -1))


@pytest.mark.parametrize("rule", ["first", "midpoint"])
@pytest.mark.parametrize(
    ("p", "printed"), [(0.75, ". 23.0000 ."), (0.5, ". 14.0000 ."), (0.25, "17.0000 1.0000 .")]
)
def test_sas_quartiles(p, printed, rule):
    found = st.kaplan_meier(datasets.twenty_subjects()).quantile(p, rule=rule)
    for figure, cell in zip((found.value, found.lower, found.upper), printed.split(), strict=True):
        assert_prints_as(figure, cell)


def test_sas_fleming_harrington_and_nelson_aalen():
    sample = datasets.twenty_subjects()
    curve, hazard = st.fleming_harrington(sample, variance="greenwood"), st.nelson_aalen(sample)
    assert (curve(0), hazard(0)) == (1, 0)
    assert_table(
        at_events(curve).eval("failure = 1 - survival"),
        """
        time survival failure se
        1    0.9512   0.0488  0.0488
        3    0.8998   0.1002  0.0691
        5    0.8484   0.1516  0.0830
        14   0.7677   0.2323  0.1104
        17   0.6870   0.3130  0.1277
        23   0.5350   0.4650  0.1837
        """,
    )
    assert_table(
        at_events(hazard),
        """
        time cumulative_hazard se
        1    0.0500            0.0500
        3    0.1056            0.0747
        5    0.1644            0.0951
        14   0.2644            0.1380
        17   0.3755            0.1772
        23   0.6255            0.3064
        """,
    )


def test_the_lectures_own_fleming_harrington_variance_is_the_default():
    assert_prints_as(st.fleming_harrington(datasets.twenty_subjects()).se[0], "0.0476")


def test_homework_2():
    table = st.life_table(datasets.twenty_subjects(), width=4).table.head(4)
    assert_table(
        table,
        """
        start end events censored at_risk effective_at_risk survival pdf    hazard
        0     4   2      1        20      19.5              1        *      *
        4     8   1      1        17      16.5              0.8974   0.0136 0.0156
        8     12  0      3        15      13.5              0.8430   0      *
        12    16  1      2        12      11                0.8430   0.0192 *
        """,
    )
    # In full, from R's KMsurv. The slide's first density, 0.0257, comes from the rounded 0.8974.
    assert_table(
        table,
        """
        survival pdf      hazard   se
        1        0.025641 0.027027 0
        0.897436 0.013598 0.015625 0.068704
        0.843046 0        0        0.083333
        0.843046 0.019160 0.023810 0.083333
        """,
    )


def test_homework_2_ovarian():
    data = datasets.ovarian()
    sample = st.Sample(data.futime, data.fustat, group=data.rx)
    medians = [st.kaplan_meier(part).median().value for part in sample.by_group().values()]
    np.testing.assert_array_equal(medians, [638, np.nan])
    assert_prints_as(st.logrank(sample).statistic, "1.06")


def test_leukemia_logrank():
    assert_prints_as(st.logrank(datasets.leukemia()).statistic, "16.8")


@pytest.mark.parametrize(
    ("rows", "median"),
    [("outcome == 'recurrence'", 1236), ("outcome == 'death'", 2083), ("days > 0", 1723)],
)
def test_colon_trial_medians(rows, median):
    data = datasets.colon_trial().query("arm == 'Obs'").query(rows)
    assert st.kaplan_meier(data.days, data.event).median().value == median
