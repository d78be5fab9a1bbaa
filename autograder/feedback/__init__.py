"""A mark in words: for a notebook, a terminal or a page."""

from autograder.feedback.html import STYLE, as_html
from autograder.feedback.prose import prose_html
from autograder.feedback.text import as_text

__all__ = ["STYLE", "as_html", "as_text", "prose_html"]
