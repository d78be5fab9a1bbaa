import numpy as np
import pytest
from numpy.testing import assert_allclose

import survtools as st


def test_away_from_the_ends_each_jump_is_spread_by_epanechnikovs_kernel():
    curve = st.smoothed_hazard(st.parse("4, 5.5, 9, 10+"), bandwidth=2, until=10)
    weights, jumps = 0.75 * (1 - np.array([0.5, 0.25]) ** 2) / 2, np.array([1 / 4, 1 / 3])
    assert curve(5) == pytest.approx(weights @ jumps)
    assert curve.table.loc[50].tolist() == pytest.approx(
        [5, weights @ jumps, np.hypot(*weights * jumps)]
    )
    assert np.isnan(curve([-1, 10.5])).all()


def test_near_time_0_the_kernel_is_gasser_and_mullers():
    q, x = 0.5, -0.25
    alpha = 64 * (2 - 4 * q + 6 * q**2 - 3 * q**3) / ((1 + q) ** 4 * (19 - 18 * q + 3 * q**2))
    beta = 240 * (1 - q) ** 2 / ((1 + q) ** 4 * (19 - 18 * q + 3 * q**2))
    kernel = 0.75 * (1 - x**2) * (alpha + beta * x)
    assert st.smoothed_hazard(st.parse("1.5, 10+"), bandwidth=2)(1) == pytest.approx(kernel / 2 / 2)


@pytest.mark.parametrize("shape", [1, 2])
def test_a_large_study_recovers_the_true_hazard_up_to_both_ends(shape):
    study = st.simulate(200_000, seed=1, shape=shape, follow_up=12)
    curve = st.smoothed_hazard(study.sample, bandwidth=3)
    assert (curve.time[0], curve.time[-1]) == (0, 12)
    assert (abs(curve.hazard - study.hazard(curve.time)) < 4 * curve.se).all()
    assert_allclose(curve.hazard, study.hazard(curve.time), atol=0.005)
