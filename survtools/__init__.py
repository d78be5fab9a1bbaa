"""Nonparametric survival analysis, small enough to read beside the lectures.

>>> import survtools as st
>>> km = st.kaplan_meier(st.parse("1, 3, 3, 6+, 8+, 9, 10+"))
>>> km.median().value
9.0
"""

from survtools import datasets
from survtools.actuarial import LifeTable, life_table, life_table_from_counts
from survtools.comparison import LogRankTest, logrank
from survtools.cumulative_hazard import CumulativeHazard, nelson_aalen
from survtools.quantiles import Quantile
from survtools.sample import Sample, as_sample, parse
from survtools.survival import SurvivalCurve, empirical_survival, fleming_harrington, kaplan_meier

__version__ = "0.1.0"

__all__ = [
    "CumulativeHazard",
    "LifeTable",
    "LogRankTest",
    "Quantile",
    "Sample",
    "SurvivalCurve",
    "as_sample",
    "datasets",
    "empirical_survival",
    "fleming_harrington",
    "kaplan_meier",
    "life_table",
    "life_table_from_counts",
    "logrank",
    "nelson_aalen",
    "parse",
]
