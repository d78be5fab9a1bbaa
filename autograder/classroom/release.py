"""Write the students' copy of an assignment."""

from pathlib import Path

import nbformat

from autograder.classroom.assignment import load_assignment
from autograder.classroom.atomic import write_whole
from autograder.classroom.course import Course
from autograder.classroom.gradebook import open_gradebook


def release(course: Course, name: str) -> Path:
    """Write `release/<name>`, enter the questions in the gradebook, and return that folder.

    Unlike nbgrader, this allows questions to be added or dropped after grading has begun.
    """
    course.require(name)
    with course.locked():
        assignment = load_assignment(course, name)
        with open_gradebook(course, name) as gradebook:
            gradebook.enter(assignment)
        files = dict(assignment.files)
        for notebook in assignment.notebooks:
            files[f"{notebook.name}.ipynb"] = f"{nbformat.writes(notebook.released)}\n".encode()
        folder = course.release(name)
        for file, content in files.items():
            write_whole(folder / file, content)
        # A file taken out of the source, perhaps for giving too much away, must not stay behind.
        for path in folder.rglob("*"):
            if path.is_file() and path.relative_to(folder).as_posix() not in files:
                path.unlink()
    return folder
