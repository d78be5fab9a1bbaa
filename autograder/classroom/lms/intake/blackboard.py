"""Blackboard: `{assignment}_{username}_attempt_{time}_{file}`, and a receipt for each attempt."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence

from autograder.classroom.lms.intake.delivery import (
    Delivery,
    Named,
    Sorted,
    read_names,
    shared_start,
)
from autograder.classroom.lms.intake.download import Member, Unreadable, may_hold_notebook
from autograder.classroom.lms.origin import Origin, System
from survtools.tabular.encoding import decode

# Any word stands for "attempt", so that a translated site is read too.
_NAME = re.compile(
    r"(?P<head>.+?_.+?)_[^\W\d_]+_(?P<time>[0-9]{4}(?:-[0-9]{2}){5})(?:\.txt|_(?P<file>.+))",
    re.DOTALL,
)
_RECEIPT = re.compile(r"[^:\n]{1,30}: *(?P<name>[^\n]{0,200}) \((?P<username>[^()\n]{1,200})\)")
_LARGEST_RECEIPT = 1_000_000


def sort(members: Sequence[Member]) -> Sorted:
    named, unplaced = read_names(members, _NAME, System.BLACKBOARD)
    heads = defaultdict(list)
    for file in named:
        heads[file.match["head"]].append(file)
    stated = {head: who for head, files in heads.items() if (who := _stated(head, files))}
    title = _title(list(heads), stated)
    deliveries = [
        _delivery(*stated.get(head, (head.removeprefix(title), "")), files)
        for head, files in heads.items()
    ]
    return Sorted(System.BLACKBOARD, deliveries, unplaced)


def _stated(head: str, files: list[Named]) -> tuple[str, str] | None:
    """The username and the name, from the first line of a receipt."""
    for file in files:
        if not file.place and file.member.size <= _LARGEST_RECEIPT:
            try:
                line = _RECEIPT.match(decode(file.member.read()) or "")
            except Unreadable:
                continue
            if line and head.endswith(f"_{line['username']}"):
                return line["username"], line["name"].strip()
    return None


def _title(heads: list[str], stated: Mapping[str, tuple[str, str]]) -> str:
    """Both a title and a username may hold underscores. A receipt tells where one ends."""
    for head, (username, _) in stated.items():
        return head.removesuffix(username)
    words = [head.split("_")[:-1] for head in heads]
    return "".join(f"{word}_" for title in words[:1] for word in title[: shared_start(words)])


def _delivery(username: str, name: str, files: list[Named]) -> Delivery:
    time = max(file.match["time"] for file in files)
    last = [file for file in files if file.match["time"] == time]
    earlier = [file for file in files if file.match["time"] != time]
    flags = []
    if _has_notebook(earlier) and not _has_notebook(last):
        flags.append("the last attempt counts, but only an earlier one has a notebook")
    sequence = int(time.replace("-", ""))
    return Delivery(
        Origin(System.BLACKBOARD, username, name, sequence=sequence, flags=tuple(flags)),
        files=[(file.place, file.member) for file in last if file.place],
        earlier=[file.member for file in earlier],
        receipt=next((file.member for file in last if not file.place), None),
    )


def _has_notebook(files: list[Named]) -> bool:
    return any(may_hold_notebook(file.member.parts[-1]) for file in files)
