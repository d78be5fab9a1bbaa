"""Row order and the unit of time change nothing, and weights equal repeated rows."""

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import survtools as st
from tests.survtools.by_hand import columns, tied_subjects

pytestmark = pytest.mark.parametrize("seed", range(200, 210))

IN_TIME = ["time", "start", "end", "median_residual", "median_residual_se"]
PER_TIME = ["pdf", "pdf_se", "hazard", "hazard_se"]


def tables(time, event, group, stratum, weights=None, unit=1):
    """Every estimator's table, turned back into the original unit."""
    sample = st.Sample(time * unit, event, weights=weights, group=group)
    km = st.kaplan_meier(sample)
    results = [
        km,
        km.band(),
        st.fleming_harrington(sample),
        st.nelson_aalen(sample),
        st.life_table(sample, width=3 * unit),
        st.logrank(sample, strata=stratum, weighting="peto"),
        st.reduced_sample(sample, censoring_time=(time + 2 * event) * unit),
        st.smoothed_hazard(sample),
    ]
    for result in results:
        table = result.table
        rates = [*PER_TIME, "se"] if result.method == "smoothed_hazard" else PER_TIME
        for name in table:
            table[name] = table[name] * (
                1 / unit if name in IN_TIME else unit if name in rates else 1.0
            )
        yield table


def assert_same(first, second):
    for one, other in zip(first, second, strict=True):
        assert_frame_equal(one, other, rtol=1e-9, atol=1e-12)


def study(seed):
    """The first three subjects make every estimator defined, whatever follows."""
    return columns([(1, True, 0, 0), (2, True, 1, 0), (3, False, 2, 0), *tied_subjects(seed)])


def test_row_order(seed):
    data = study(seed)
    order = np.random.default_rng(seed).permutation(len(data[0]))
    assert_same(tables(*data), tables(*(column[order] for column in data)))


@pytest.mark.parametrize("unit", [0.1, 1 / 365.25, 86_400e9])
def test_unit_of_time(seed, unit):
    assert_same(tables(*study(seed)), tables(*study(seed), unit=unit))


def test_weights_equal_repeated_rows(seed):
    data = study(seed)
    weights = np.random.default_rng(seed).integers(0, 4, len(data[0]))
    weights[:3] += 1
    assert_same(tables(*data, weights), tables(*(column.repeat(weights) for column in data)))


def test_the_names_of_groups(seed):
    time, event, group, _ = study(seed)
    renamed = np.array(["c", "a", "b"], dtype=object)[group]
    statistic = st.logrank(time, event, group).statistic
    assert st.logrank(time, event, renamed).statistic == pytest.approx(statistic)
