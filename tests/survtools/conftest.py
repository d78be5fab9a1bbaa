import warnings

import pytest


@pytest.fixture(autouse=True)
def no_numpy_warnings():
    """An undefined result is a quiet NaN, in every test of the library."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        yield
