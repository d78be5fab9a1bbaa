"""On well-formed submissions, survcourse and plain nbgrader give the same scores."""

import shutil

from autograder.classroom.course import Course
from autograder.classroom.grading import grade
from tests.autograder.classroom.notebooks import auto_scores, hand_in, nbgrader, released
from tests.autograder.classroom.plain_assignment import RIGHT, WRONG_AT_RISK, answered, make_course


def test_a_plain_assignment(tmp_path):
    config = "c = get_config()\nc.IgnorePattern.enabled = True\nc.IgnorePattern.pattern = 'benign'"
    ours = make_course(tmp_path / "ours", config)
    noisy = "import sys\ndef at_risk(times, t):\n    print({}, file=sys.stderr)\n"
    noisy += "    return sum(time >= t for time in times)"
    for student, notebook in {
        "right": answered(ours, at_risk=f"%matplotlib inline\n{RIGHT['at_risk']}"),
        "untouched": released(ours, "ps1"),
        "half": answered(ours, at_risk=WRONG_AT_RISK, total="total = 14"),
        "noisy": answered(ours, at_risk=noisy.format("'benign' if times == TIMES else 'careful'")),
    }.items():
        hand_in(ours, "ps1", student, notebook)
    theirs = Course(shutil.copytree(ours.root, tmp_path / "theirs"))
    fresh = Course(shutil.copytree(ours.root, tmp_path / "fresh"))

    grade(ours, "ps1")
    grade(fresh, "ps1", warm=False, students=["half"])
    nbgrader(theirs, "autograde", "ps1")

    expected = auto_scores(theirs, "ps1")
    assert auto_scores(ours, "ps1") == expected
    assert auto_scores(fresh, "ps1") == {k: v for k, v in expected.items() if k[0] == "half"}
    questions = ("test_visible", "test_hidden", "test_total", "why")
    students = ("right", "untouched", "half", "noisy")
    assert [[expected[student, question] for question in questions] for student in students] == [
        [1, 2, 2, None],
        [0, 0, 0, 0],
        [1, 0, 1, None],
        [1, 0, 2, None],
    ]
