import math
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import autograder as ag
import survtools as st
from autograder.questions.sealed import sealed_text

SIX_MP = st.datasets.leukemia().by_group()["6-MP"]
SEVEN = st.datasets.seven_patients()


@pytest.mark.parametrize(
    "answer",
    [4 / 7, 0.571, "0,571", "57.1%", "4/7", Fraction(4, 7), np.float32(0.5714), [0.571],
     pd.Series([0.571]), "6/7 x 4/6 = 0.571", "S = .571"],
)  # fmt: skip
def test_a_number_in_any_form(answer):
    assert ag.SurvivalQuestion(SEVEN, at=4).mark(answer).outcome == "correct"


@pytest.mark.parametrize(
    ("at", "answer", "mistakes"),
    [
        (2, 0.571, ("survival-from-next-time",)),
        (3, 0.857, ("survival-before-the-step",)),
        (11, 0.286, ("survival-beyond-follow-up",)),
        (9, 0.429, ("censored-stay-at-risk",)),
        (4, 0.57, ("rounded-too-coarsely",)),
        (4, 0.123, ()),
    ],
)
def test_misreadings_of_the_curve(at, answer, mistakes):
    mark = ag.SurvivalQuestion(SEVEN, at=at).mark(answer)
    assert mark.mistakes == mistakes
    assert mark.score == (0.94 if "rounded-too-coarsely" in mistakes else 0)


def test_two_methods_that_give_the_same_figure_are_both_mentioned():
    (finding,) = ag.SurvivalQuestion(SEVEN, at=9).mark("3/7").findings
    assert finding.alternatives == (ag.CATALOGUE["events-over-n"].name,)


@pytest.mark.parametrize("answer", ["undefined", "not reached", "NR", "NA", math.nan, math.inf])
def test_no_value_is_an_answer(answer):
    assert ag.SurvivalQuestion(SEVEN, at=11).mark(answer).outcome == "correct"
    assert ag.MedianQuestion("1, 2, 3+, 4+, 5+").mark(answer).outcome == "correct"
    assert ag.MedianQuestion(SEVEN).mark(answer).outcome == "wrong"


@pytest.mark.parametrize(
    ("answer", "mistakes"),
    [
        (10, ("median-of-event-times",)),
        (16, ("median-of-all-times",)),
        (22, ("median-before-crossing",)),
        (22.4, ("median-interpolated",)),
        (30, ()),
    ],
)
def test_wrong_medians(answer, mistakes):
    mark = ag.MedianQuestion(SIX_MP).mark(answer)
    assert (mark.score, mark.mistakes) == (0, mistakes)


def test_medians():
    assert ag.MedianQuestion(SIX_MP).mark("23 weeks").score == 1
    assert ag.MedianQuestion(SIX_MP).mark(st.kaplan_meier(SIX_MP).median()).score == 1
    assert ag.MedianQuestion("1, 2, 3+, 4+, 5+").mark(5).mistakes == ("median-not-reached",)
    plateau = "1, 2, 3, 7, 8, 9"
    assert [ag.MedianQuestion(plateau).mark(time).score for time in (3, 5, 7)] == [1, 1, 0]
    assert ag.MedianQuestion(plateau, rule="first").mark(5).score == 0


def test_an_interval_with_a_limit_that_is_not_reached():
    question = ag.IntervalQuestion(13, math.nan, kind="time")
    for answer in ["13 to not reached", (13, None), (13, np.inf), "(13, NA)", [13, math.nan]]:
        assert question.mark(answer).score == 2
    assert question.mark((13, 35)).score == 1
    assert question.mark(13).outcome == "unreadable"
    assert question.mark((..., ...)).outcome == "not-attempted"


@pytest.mark.parametrize(
    ("ci", "answer", "mistakes"),
    [
        ("log-log", (0.503, 0.889), ()),
        ("log-log", (0.889, 0.503), ("log-log-limits-swapped",)),
        ("log-log", (0.564, 0.942), ("interval-on-another-scale",)),
        ("log-log", (0.710, 0.791), ("error-not-transformed",)),
        ("linear", "0.594 to 0.911", ("one-sided-z",)),
    ],
)
def test_confidence_limits(ci, answer, mistakes):
    mark = ag.ConfidenceIntervalQuestion(SIX_MP, at=11, ci=ci).mark(answer)
    assert mark.mistakes == mistakes
    assert (mark.score == 2) == (not mistakes)


def test_a_limit_above_one():
    mark = ag.ConfidenceIntervalQuestion(SIX_MP, at=6, ci="linear").mark((0.707, 1.007))
    assert (mark.score, mark.mistakes) == (1, ("limits-not-clipped",))


def test_a_wrong_number_gets_its_reason():
    question = ag.NumberQuestion(
        2.1986, wrong={1.53: "That is Gehan's.", 1.48: ag.CATALOGUE["z-as-chi-squared"]}
    )
    assert question.mark(1.53).notes == ("That is Gehan's.",)
    assert question.mark(1.48).findings[0].explanation.startswith("Here, your answer is 1.48")
    assert question.mark("about two").outcome == "unreadable"


CHOICE = ag.ChoiceQuestion("b", wrong={"a": "Not a.", "c": "Not c."})


def test_choices():
    assert {CHOICE.mark(text).score for text in ("b", "B", "(b)", " b. ", "b) The second")} == {1}
    assert CHOICE.mark("a").notes == ("Not a.",)
    for hedged in ("a or b", ["a", "b"], "d", "b) or c)"):
        assert CHOICE.mark(hedged).outcome == "unreadable"


def test_a_sealed_question_checks_without_holding_its_answer():
    text = sealed_text(ag.NumberQuestion(0.34567, kind="probability"))
    assert "0.345" not in text
    sealed = ag.Sealed(text)
    assert [sealed.mark(x).score for x in (0.346, "34.5%", 0.347, "undefined")] == [1, 1, 0, 0]
    assert [ag.Sealed(sealed_text(CHOICE)).mark(x).outcome for x in "abz"] == [
        "unchecked",
        "unchecked",
        "unreadable",
    ]
