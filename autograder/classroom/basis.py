"""A digest of all that a grade depends on besides the submission. When it changes, all regrade."""

import hashlib
import sys
from pathlib import Path

import autograder
import survtools
from autograder.classroom.assignment import Assignment
from autograder.classroom.course import CONFIG_FILE, Course


def basis_of(course: Course, assignment: Assignment) -> str:
    # Installing the package that a student's code lacked must be enough to regrade it.
    installed = sorted({p.name for entry in sys.path for p in Path(entry).glob("*.dist-info")})
    digest = hashlib.sha256(ascii((assignment.digest(), installed)).encode())
    for path in [course.root / CONFIG_FILE, *_our_code()]:
        if path.is_file():
            digest.update(path.read_bytes())
    return digest.hexdigest()


def _our_code() -> list[Path]:
    """The files themselves, since a mistake added to a checkout changes no version number."""
    folders = [Path(package.__path__[0]) for package in (autograder, survtools)]
    files = (path for folder in folders for path in folder.rglob("*"))
    return sorted(path for path in files if path.suffix in (".py", ".html", ".css", ".csv"))
