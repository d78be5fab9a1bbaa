"""What a student's function returns on each of a question's cases."""

import io
import math
import numbers
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from types import FrameType
from typing import Any

import numpy as np

from autograder.answers.refusals import NotAttempted, Unreadable, kind_of

_MOST_VALUES = 1_000


class _OutOfTime(BaseException):
    """Not an Exception, so that the student's `except Exception` does not swallow it."""


class _Discard(io.TextIOBase):
    def write(self, text: str) -> int:
        return len(text)


def call_on_cases(function: Any, cases: Sequence[Sequence[Any]], seconds: float) -> list[Any]:
    """For each case {"value": ...} or {"error": ...}. Running out of time ends the list."""
    if not callable(function):
        raise Unreadable(
            f"Your answer is {kind_of(function)}, not a function. Define it with def, and do not "
            "give its name to anything else."
        )
    results: list[dict[str, Any]] = []
    quiet: Any = _Discard()
    try:
        with redirect_stdout(quiet), redirect_stderr(quiet), _deadline(seconds):
            for case in cases:
                results.append(_call(function, case))
    except _OutOfTime:
        results.append({"error": f"was still running when the {seconds:g} seconds were up"})
    if all(result.get("is_blank") for result in results):
        raise NotAttempted
    return results


def _call(function: Callable[..., Any], case: Sequence[Any]) -> dict[str, Any]:
    """Beginners write for lists or for arrays, and either is right."""
    failures = []
    for container in (np.array, list):
        try:
            value = function(*(container(a) if isinstance(a, list) else a for a in case))
            return {"value": plain_value(value), "is_blank": value is None or value is ...}
        except (Exception, SystemExit) as error:
            failures.append(error)
    error_text = f"{type(failures[0]).__name__}: {str(failures[0])[:200]}"
    return {
        "error": f"raised {error_text}",
        "is_blank": isinstance(failures[0], NotImplementedError),
    }


def plain_value(value: Any, depth: int = 0) -> Any:
    """Numbers, and lists and dicts of them. NaN and infinity become text, which JSON can hold."""
    if hasattr(type(value), "itertuples"):
        value = {name: value[name] for name in value.columns}
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, numbers.Real | np.bool_) or getattr(value, "is_Number", False) is True:
        number = float(value)
        return number if math.isfinite(number) else str(number)
    is_listed = isinstance(value, list | tuple | np.ndarray) or hasattr(type(value), "to_numpy")
    if (is_listed or isinstance(value, Mapping)) and depth < 2 and len(value) <= _MOST_VALUES:
        if isinstance(value, Mapping):
            return {str(name)[:50]: plain_value(item, depth + 1) for name, item in value.items()}
        return [plain_value(item, depth + 1) for item in value]
    return "None" if value is None else f"({type(value).__name__})"


@contextmanager
def _deadline(seconds: float) -> Iterator[None]:
    """Tracing stops an endless loop on every system and in any thread, which a signal cannot."""
    end = time.monotonic() + seconds

    def watch(frame: FrameType, event: str, argument: object) -> Any:
        if time.monotonic() > end:
            raise _OutOfTime
        return watch

    previous = sys.gettrace()
    sys.settrace(watch)
    try:
        yield
    finally:
        sys.settrace(previous)
