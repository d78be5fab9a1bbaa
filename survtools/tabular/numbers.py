"""One number as people write it: 0.8974, .8974, 0,8974, 89.74% or 35/39."""

import math
import re
import unicodedata
from typing import Literal

Comma = Literal["decimal", "thousands"]

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII | re.IGNORECASE)
_EITHER_COMMA = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?P<mark>[, '.])\d{3}((?P=mark)\d{3})*(?P<rest>[.,]\d+)?")
_LONGEST = 100


def plain_digits(text: str, *, comma: Comma | None = None) -> str | None:
    """The number in Python's spelling with its digits as typed, or None if it is not a number.

    Raises ValueError for the likes of "1,234", unless `comma` says how to read it.
    """
    if len(text) > _LONGEST:
        return None
    if not _PLAIN.fullmatch(text):
        text = unicodedata.normalize("NFKC", text).replace("\N{MINUS SIGN}", "-").strip()
    if _PLAIN.fullmatch(text):
        return text
    grouped = _GROUPED.fullmatch(text)
    if _EITHER_COMMA.fullmatch(text):
        if comma is None:
            raise ValueError(
                f"{text} could be {text.replace(',', '')} or {text.replace(',', '.')}. "
                "Write it without the comma."
            )
        text = text.replace(",", "" if comma == "thousands" else ".")
    elif grouped and not (grouped["rest"] or "").startswith(grouped["mark"]):
        text = text.replace(grouped["mark"], "")
    text = text.replace(",", ".")
    return text if _PLAIN.fullmatch(text) else None


def parse_number(text: str, *, comma: Comma | None = None) -> float | None:
    """The finite value of a decimal, a percentage or a fraction, or None for anything else."""
    text = text.strip()
    scale = 100 if text.endswith("%") else 1
    top, slash, bottom = text.removesuffix("%").partition("/")
    numerator = plain_digits(top, comma=comma)
    denominator = plain_digits(bottom, comma=comma) if slash else "1"
    if numerator is None or denominator is None or float(denominator) == 0:
        return None
    value = float(numerator) / float(denominator) / scale
    return value if math.isfinite(value) else None
