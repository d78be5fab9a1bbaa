"""Sheets of text, read as the table that a question asks for."""

from autograder.answers.tables.layout import Layout, Reading
from autograder.answers.tables.reading import read_table

__all__ = ["Layout", "Reading", "read_table"]
