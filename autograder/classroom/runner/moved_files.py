"""Find the file that a notebook means, when its path was only right on the student's computer.

This happens as a file fails to open, not by rewriting the code: a string that merely looks like
a path must keep its value.
"""

import builtins
import functools
import io
import os
import re
import unicodedata
from collections.abc import Callable
from pathlib import Path, PurePath, PureWindowsPath
from typing import Any
from urllib.parse import unquote_plus

import numpy as np

_SHEETS = {".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods"}
_FOREIGN_FOLDER = re.compile(r"[A-Za-z]:[\\/]|~|/(Users|home|content)/")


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


class FileFinder:
    def __init__(self, folder: Path, own: list[str], given: list[str]) -> None:
        self._folder, self._own, self._given = folder, own, given
        self.found: list[tuple[str, str]] = []

    def install(self) -> None:
        builtins.open = io.open = self._forgiving(io.open)
        # These two look for the file themselves before they open it.
        np.loadtxt, np.genfromtxt = self._forgiving(np.loadtxt), self._forgiving(np.genfromtxt)
        change_folder = os.chdir

        @functools.wraps(change_folder)
        def chdir(path: Any) -> None:
            foreign = _FOREIGN_FOLDER.match(str(path)) and not os.access(path, os.F_OK)
            change_folder(self._folder if foreign else path)

        os.chdir = chdir

    def answer(self, value: object) -> object:
        """An answer that names a file, pointed at the file that was handed in."""
        return self._find(value) or value

    def _forgiving(self, read: Callable[..., Any]) -> Any:
        @functools.wraps(read)
        def forgiving(*args: Any, **kwargs: Any) -> Any:
            try:
                return read(*args, **kwargs)
            except (FileNotFoundError, PermissionError):
                mode = args[1] if len(args) > 1 else kwargs.get("mode")
                writing = isinstance(mode, str) and set(mode) & set("wax")
                if not args or writing or (found := self._find(args[0])) is None:
                    raise
            return read(found, *args[1:], **kwargs)

        return forgiving

    def _find(self, path: object) -> str | None:
        if not isinstance(path, str | PurePath):
            return None
        wanted = str(path).strip()
        if not wanted.isprintable() or len(wanted) > 1000 or os.access(wanted, os.F_OK):
            return None
        found = meant_file(wanted, self._own, self._given)
        if found is None:
            return None
        self.found.append((wanted, found))
        return str(self._folder / found)
