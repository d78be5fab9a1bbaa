"""Tables as people save and type them, read into rows of text.

Both `survtools.read` and the autograder start here. What the cells mean is left to them.
"""

from survtools.tabular.files import read_sheets
from survtools.tabular.numbers import parse_number
from survtools.tabular.text import Rows, split_text

__all__ = ["Rows", "parse_number", "read_sheets", "split_text"]
