from collections import Counter

import numpy as np
import pytest

import survtools as st
from autograder import LifeTableQuestion
from autograder.questions.dice import Dice
from autograder.questions.draws import draw_like

BREAKS = [0, 4, 8, 12, 16]
TWENTY = st.datasets.twenty_subjects()
PATIENTS = st.parse("2, 4+, 6, 6, 9, 9+, 10+, 12, 14+, 15, 17, 19+, 22+")
TRIAL = st.parse("A: 2, 5, 5, 7+, 9, 12\nB: 5, 9+, 12, 14+, 15, 18+, 20+")


def test_draws_never_change():
    """If this fails, students who are at work on a released notebook would get other data."""
    assert [Dice("a").below(1000), Dice("é").below(1000)] == [948, 781]
    assert str(draw_like(TWENTY, "s1234567", breaks=BREAKS)) == (
        "3, 3+, 6+, 7+, 9+, 10, 11, 12+, 13+, 13+, 14+, 15, 17, 17+, 18+, 18+, 19+, 21+, 23, 24+"
    )
    assert str(draw_like(PATIENTS, "s1234567")) == (
        "2, 3+, 6, 9, 9+, 10+, 10+, 11+, 12, 12, 15, 17, 22+"
    )
    assert str(draw_like(TRIAL, "s1234567")) == (
        "A: 1+, 2, 5, 5, 9, 12\nB: 7+, 9, 12, 12+, 15, 16+, 20+"
    )


def test_a_thousand_life_tables_are_valid_solvable_and_nearly_all_different():
    tables = Counter()
    for number in range(1000):
        drawn = draw_like(TWENTY, f"simulated-{number}", breaks=BREAKS)
        table = st.life_table(drawn, breaks=BREAKS).table.head(4)
        assert len(drawn) == 20 and set(drawn.time) <= set(range(1, 25))
        assert (table["events"] == 0).sum() == 1 and table["events"][0] > 0
        assert table["censored"].min() > 0 and set(drawn.time) & {4, 8, 12}
        assert (drawn.time >= 16).sum() >= 2
        answer = table.round(4).to_dict("list")
        assert LifeTableQuestion(drawn, breaks=BREAKS).mark(answer).score == 8
        tables[(*table["events"], *table["censored"])] += 1
    assert sum(count == 1 for count in tables.values()) >= 950
    assert (2, 1, 0, 1, 1, 1, 3, 2) not in tables


def test_a_curve_keeps_its_rows_its_ties_and_its_tail():
    for number in range(200):
        curve = st.kaplan_meier(draw_like(PATIENTS, str(number)))
        rows = curve.table.query("events > 0")
        assert list(rows["time"]) == [2, 6, 9, 12, 15, 17] and rows["at_risk"].max() <= 13
        assert (rows["events"] > 1).sum() == 1 and (rows["censored"] > 0).sum() == 1
        assert np.isnan(curve(23)) and curve(22) > 0 and np.isfinite(curve.median().value)


def test_groups_keep_their_sizes_and_keep_is_obeyed():
    def is_significant(sample):
        return st.logrank(sample).p_value < 0.05

    for number in range(50):
        drawn = draw_like(TRIAL, str(number), keep=is_significant)
        assert {name: len(part) for name, part in drawn.by_group().items()} == {"A": 6, "B": 7}
        assert list(st.logrank(drawn).time) == [2, 5, 9, 12, 15] and is_significant(drawn)


def test_decimal_times_stay_as_short_and_equal_to_the_typed_ones():
    drawn = draw_like(st.parse("0.3, 0.7+, 1.1, 1.1, 1.9, 1.9+, 2.3, 2.9+, 3.3+"), "x")
    assert set(drawn.time[drawn.event]) == {0.3, 1.1, 1.9, 2.3}
    assert st.parse(str(drawn)) == drawn and max(map(len, str(drawn).split())) <= 5


def test_every_list_of_counts_is_about_as_likely():
    lists = Counter(tuple(Dice(str(n)).counts(2, most=3, total=4)) for n in range(1200))
    assert set(lists) == {(1, 1), (1, 2), (1, 3), (2, 1), (2, 2), (3, 1)}
    assert all(150 < count < 250 for count in lists.values())


@pytest.mark.parametrize(
    ("sample", "words"),
    [
        (st.datasets.males(), "by hand"),
        (st.parse("1, 2"), "no room"),
        (st.parse("1+, 2+"), "no room"),
        (st.parse("1.00001, 2"), "decimal places"),
    ],
)
def test_a_sample_that_cannot_vary_is_refused(sample, words):
    with pytest.raises(ValueError, match=words):
        draw_like(sample, "x")
