"""Anything that a student hands over, turned into plain data. Nothing here knows a right answer."""

from autograder.answers.handover import hand_over
from autograder.answers.refusals import NotAttempted, Unreadable

__all__ = ["NotAttempted", "Unreadable", "hand_over"]
