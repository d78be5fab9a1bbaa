import math

import autograder as ag
import survtools as st


def product(time, event, t, *, is_at_risk=lambda x, e, u: x >= u):
    subjects = list(zip(time, event, strict=True))
    return math.prod(
        1 - subjects.count((u, 1)) / sum(is_at_risk(x, e, u) for x, e in subjects)
        for u in {x for x, e in subjects if e and x <= t}
    )


def censoring_first(time, event, t):
    return product(time, event, t, is_at_risk=lambda x, e, u: x > u or (x == u and e))


QUESTION = ag.FunctionQuestion(
    lambda time, event, t: st.kaplan_meier(time, event)(t),
    arguments=["time", "event", "t"],
    wrong={censoring_first: "A subject censored at t is at risk at t."},
    seconds=1,
)


def test_a_right_function_for_arrays_or_for_lists(capsys):
    def for_lists(time, event, t):
        print("working")
        return product(time + [], event, t) if time.count(t) >= 0 else None  # noqa: RUF005

    assert QUESTION.mark(product).score == QUESTION.mark(for_lists).score == 3
    assert capsys.readouterr().out == ""


def test_the_smallest_failing_data_is_shown():
    mark = QUESTION.mark(censoring_first)
    assert "time=[1, 1], event=[1, 0], t=1, where it returned 0" in mark.notes[0]
    assert mark.notes[1] == "A subject censored at t is at risk at t."
    assert 0 < mark.score <= 1.5


def test_errors_loops_and_stubs():
    def endless(time, event, t):
        while True:
            pass

    assert "still running" in QUESTION.mark(endless).notes[0]
    assert "raised ZeroDivisionError" in QUESTION.mark(lambda time, event, t: 1 / 0).notes[0]
    assert QUESTION.mark(lambda time, event, t: 1.0).score == 0
    assert QUESTION.mark(lambda time, event, t: None).outcome == "not-attempted"
    assert QUESTION.mark(0.5).outcome == "unreadable"
