"""A homework's nbgrader source, generated from its master."""

import re
from pathlib import Path
from typing import Any

from nbformat import NotebookNode, from_dict

from autograder.classroom.first_cell import put_first_cell
from autograder.classroom.seal import seal
from autograder.notebook import shipped
from autograder.notebook.masters import SOLUTION, master_names, numbered, read_master, tags
from autograder.notebook.source import checked_ids, load_questions

CODE_STUB = "# Write your answer in this cell. Run it, and then run the check below."
_IMPORT = "from autograder import check\n\n"


def homework_names() -> list[str]:
    return master_names("hw*")


def source_notebook(name: str) -> NotebookNode:
    return source_from_master(shipped.folder("solutions") / f"{name}.md")


def source_from_master(
    path: Path, *, folder: Path | None = None, fill: bool = True
) -> NotebookNode:
    """Give each cell its part in nbgrader.

    A code cell with a solution is the answer to the next check. A Markdown cell with `points` is
    marked by hand, and the cell with a mark scheme before it is its rubric. All else is locked.
    Without `fill`, each blank_table(...) is left for the release, so that it follows the data.
    The set-up reads its files from `folder`, by default the master's own.
    """
    notebook, folder = read_master(path), folder or path.parent
    cells = notebook.cells
    ids = checked_ids(cells)
    for number, (cell, id) in enumerate(zip(cells, ids, strict=True)):
        if id:
            # The import comes last, so that a variable named check cannot break the cell.
            cell.source = re.sub(r"(?m)^(?=check\(.*\s*\Z)", _IMPORT, cell.source)
            _assign(cell, _grade_id(id), grade=True, locked=True, points=0)
        elif cell.cell_type == "code" and SOLUTION.search(cell.source + "\n"):
            checked = next(filter(None, ids[number:]), f"cell-{number}")
            _assign(cell, f"{_grade_id(checked)}-answer", solution=True)
        elif "points" in cell.metadata:
            name, points = _name_of_written_answer([cell], path), cell.metadata["points"]
            del cell.metadata["name"], cell.metadata["points"]
            _assign(cell, name, grade=True, solution=True, points=points)
        elif "BEGIN MARK SCHEME" in cell.source:
            name = _name_of_written_answer(cells[number + 1 : number + 2], path)
            _assign(cell, f"{name}-rubric", task=True, locked=True, points=0)
        elif cell.cell_type == "code":
            _assign(cell, f"given-{number}", locked=True)
            if "setup" in tags(cell):
                cell.metadata.jupyter = from_dict({"source_hidden": True})
    questions = load_questions(notebook, folder=folder)
    for cell, id in zip(cells, ids, strict=True):
        if id and id not in questions:
            raise ValueError(f"{path} checks {id!r}, which no cell asks.")
        if id:
            cell.metadata.nbgrader.points = questions[id].question.points
    source = seal(numbered(notebook), folder=folder, fill=fill)
    put_first_cell(source)
    return source


def _name_of_written_answer(cells: list[NotebookNode], path: Path) -> str:
    if not cells or not {"name", "points"} <= cells[0].metadata.keys():
        raise ValueError(
            f"In {path}, a written answer follows its mark scheme and starts with a line such as "
            '+++ {"name": "conclusions", "points": 4}'
        )
    return str(cells[0].metadata.name)


def _grade_id(question_id: str) -> str:
    return question_id.rpartition(".")[2]


def _assign(cell: NotebookNode, grade_id: str, **role: Any) -> None:
    plain = {"grade": False, "solution": False, "locked": False, "task": False}
    cell.metadata.nbgrader = from_dict({"schema_version": 3, "grade_id": grade_id, **plain, **role})
