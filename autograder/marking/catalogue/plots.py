"""Mistakes in a plot. {row} names the curve, and {value} a time."""

from autograder.marking.mistake import Mistake, lesson

_DRAWING = lesson(2, "Drawing the curve")

MISTAKES = (
    Mistake(
        "sloping-line",
        "Sloping line in place of steps",
        "{row} joins the right points with sloping lines. The estimate changes only at an event "
        'time, so draw steps: ax.step(time, values, where="post").',
        _DRAWING,
    ),
    Mistake(
        "step-on-wrong-side",
        "Step on the wrong side",
        "{row} takes each new value too early. A value holds from its event time until the next "
        'one: pass where="post" to ax.step.',
        _DRAWING,
    ),
    Mistake(
        "drop-at-censoring",
        "Step at a censoring time",
        "{row} steps at {value}, where a subject was censored and nobody had the event. A "
        "censoring shrinks the risk set but leaves the curve where it is.",
        _DRAWING,
    ),
    Mistake(
        "group-missing",
        "Group missing from the plot",
        "{row} is missing. Estimate each group from its own subjects, and draw them all on the "
        "same axes.",
        lesson(9, "Two curves"),
    ),
    Mistake(
        "group-labels-swapped",
        "Curve labelled as another group",
        "{row} is drawn rightly, but its label is {value}, which names another group.",
        lesson(9, "Two curves"),
    ),
)
