"""No LMS: a folder, a notebook or a zip for each student, named for them."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from pathlib import PurePosixPath

from autograder.classroom.lms.intake.delivery import Delivery, Place, Sorted, shared_start
from autograder.classroom.lms.intake.download import Member, may_hold_notebook
from autograder.classroom.lms.origin import Origin, System

_GAP = r"[\s_.-]"
_NOBODY = re.compile(r"(untitled\d*|copy( of)?|submitted|submissions)?\s*(\(\d+\))?", re.IGNORECASE)
_UNNAMED = "its name does not say whose it is; put it in a folder named with the student's id"


def sort(members: Sequence[Member], assignment: str, notebooks: Collection[str]) -> Sorted:
    titles = {assignment, *(PurePosixPath(name).stem for name in notebooks)}
    depth = _wrapping(members, titles)
    owners = {member: _owner(member.parts[depth:], titles) for member in members}
    known = set(filter(None, owners.values()))
    students: dict[str, list[tuple[Place, Member]]] = defaultdict(list)
    unplaced = []
    for member, owner in owners.items():
        parts = member.parts[depth:]
        if owner or (owner := _named_in(parts, known, titles)):
            students[owner].append((parts[1:] or parts, member))
        else:
            unplaced.append((member, _UNNAMED))
    deliveries = []
    for student, files in students.items():
        # In nbgrader's own layout a student's folder has one for each assignment.
        inside = [(place[1:], file) for place, file in files if place[:-1][:1] == (assignment,)]
        if any(may_hold_notebook(place[-1]) for place, _ in inside):
            others = [file for place, file in files if place[:-1][:1] != (assignment,)]
            unplaced += [(file, f"it is outside the student's {assignment}") for file in others]
            files = inside
        deliveries.append(Delivery(Origin(System.PLAIN, student), files))
    return Sorted(System.PLAIN, deliveries, unplaced)


def _wrapping(members: Sequence[Member], titles: Collection[str]) -> int:
    """How many folders lie around the class. A lone folder may be one student's instead."""
    paths = [member.parts for member in members]
    shared = shared_start([path[:-1] for path in paths])
    owners = [_owner(path[shared:], titles) for path in paths if may_hold_notebook(path[-1])]
    # Beside a hw2.ipynb, two other notebooks are more likely drafts than classmates.
    if len(set(owners) - {""}) > (2 if "" in owners else 1):
        return shared
    return next((depth for depth in range(shared) if _owner(paths[0][depth:], titles)), shared)


def _owner(parts: Place, titles: Collection[str]) -> str:
    if len(parts) > 1:
        return _without_title(parts[0], titles)
    is_work = may_hold_notebook(parts[0])
    return _without_title(PurePosixPath(parts[0]).stem, titles) if is_work else ""


def _without_title(name: str, titles: Collection[str]) -> str:
    """`hw2_s1042` and `s1042-hw2` are both s1042's. `hw2 (1)` is nobody's."""
    title = "|".join(re.escape(title) for title in sorted(titles, key=len, reverse=True))
    around = rf"^(?:{title})(?:{_GAP}+|$)|{_GAP}(?:{title})(?: ?\(\d+\))?$"
    bare, count = re.subn(around, "", name, flags=re.IGNORECASE)
    bare = bare.strip(" _.-") if count else bare.strip()
    return "" if _NOBODY.fullmatch(bare) else bare


def _named_in(parts: Place, students: Collection[str], titles: Collection[str]) -> str:
    """The student whose id starts the name of a loose file, as in `s1042_table.csv`."""
    name = _without_title(parts[0], titles) if len(parts) == 1 else ""
    starts = (name[: gap.start()] for gap in re.finditer(_GAP, name))
    return max((start for start in starts if start in students), key=len, default="")
