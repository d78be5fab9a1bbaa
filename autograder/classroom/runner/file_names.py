"""Tell which of the files handed in a path from the student's own computer means."""

import re
import unicodedata
from pathlib import PureWindowsPath
from urllib.parse import unquote_plus

_SHEETS = {".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods"}


def resembles(wanted: str, found: str) -> bool:
    """Whether `found` is `wanted`, with at most an LMS's prefix and a copy's number added."""
    (stem, suffix), (other, other_suffix) = _words(wanted), _words(found)
    pattern = rf"(.* )?{re.escape(stem)}( \d{{1,2}})*"
    return bool(stem) and suffix == other_suffix and re.fullmatch(pattern, other) is not None


def meant_file(wanted: str, own: list[str], given: list[str]) -> str | None:
    """The one file that `wanted` can mean, or None when there is none or a choice."""
    name = PureWindowsPath(wanted).name.casefold()
    suffix = _words(wanted)[1]
    for candidates in (
        [file for file in own + given if PureWindowsPath(file).name.casefold() == name],
        [file for file in own if resembles(wanted, file)],
        [file for file in own if suffix in _SHEETS and _words(file)[1] == suffix],
    ):
        if candidates:
            return candidates[0] if len(candidates) == 1 else None
    return None


def _words(path: str) -> tuple[str, str]:
    name = PureWindowsPath(path)  # which splits at either kind of slash
    stem = unicodedata.normalize("NFKD", unquote_plus(name.stem)).casefold()
    bare = "".join(character for character in stem if not unicodedata.combining(character))
    return " ".join(re.findall(r"[^\W_]+", bare)), name.suffix.casefold()
