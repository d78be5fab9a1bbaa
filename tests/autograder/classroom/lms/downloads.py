"""Give a course a download, and see what it then holds."""

from autograder.classroom.lms.intake.taking import take_in
from tests.autograder.classroom.notebooks import zipped


def save_zip(course, files, name="download.zip"):
    path = course.root.parent / name
    path.write_bytes(files if isinstance(files, bytes) else zipped(files))
    return path


def take(course, files, **options):
    return take_in(course, "hw2", [save_zip(course, files)], **options)


def shelved(course):
    """student -> file -> its text."""
    return {s: contents(course.submitted(s, "hw2")) for s in course.students("hw2")}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_text("latin-1") for path in files}
