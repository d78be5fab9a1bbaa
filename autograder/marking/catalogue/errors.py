"""Mistakes in a standard error."""

from autograder.marking.mistake import Mistake, lesson
from autograder.marking.scheme import constant, same_as
from autograder.marking.schemes.event_times import aalen

MISTAKES = (
    Mistake(
        "variance-as-se",
        "Variance given as the standard error",
        "{row}, your {column} is {value}, which is what comes of stopping at the variance. The "
        "standard error is its square root.",
        lesson(3, "Greenwood's formula by hand"),
        {"se": same_as("variance")},
    ),
    Mistake(
        "greenwood-without-survival",
        "Factor S left out of the standard error",
        "{row}, your {column} is {value}, which is what comes of using the sum alone. The root "
        "of the sum is the error of log S; multiply it by S to get the error of S.",
        lesson(3, "Back from the log scale"),
        {"factor": constant(1)},
        tables=("life-table", "kaplan-meier", "fleming-harrington"),
    ),
    Mistake(
        "greenwood-not-accumulated",
        "Terms of the variance not added up",
        "{row}, your {column} is {value}, which uses the latest term alone. Every earlier step "
        "of the curve adds its own uncertainty, so sum the terms up to here.",
        lesson(3, "Greenwood's formula by hand"),
        {"sum": same_as("term")},
    ),
    Mistake(
        "hazard-as-its-variance",
        "Sum of d/n used as the variance",
        "{row}, your {column} is {value}, which takes the sum of d/n as the variance. That sum "
        "is the cumulative hazard itself; its variance is the sum of d/n².",
        lesson(7, "Adding up the hazard"),
        {"term": same_as("q")},
        tables=("nelson-aalen", "fleming-harrington"),
    ),
    Mistake(
        "aalen-variance-as-greenwood",
        "d/n² used in Greenwood's sum",
        "{row}, your {column} is {value}, which comes from summing d/n². That is a close "
        "relative of Greenwood's formula, whose terms are d/(n(n - d)).",
        lesson(3, "Greenwood's formula by hand"),
        {"term": aalen},
        tables=("kaplan-meier",),
        is_minor=True,
    ),
)
