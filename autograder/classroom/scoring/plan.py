"""What the child is asked to do for a notebook, and which reply belongs to which cell."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from autograder.classroom.assignment import Role
from autograder.classroom.first_cell import OPENING
from autograder.classroom.personal.identity import Identity, identity_of, only_gives_id, with_id
from autograder.classroom.repair.names import defined_names
from autograder.classroom.repair.rebuilding import Cell, Rebuilt
from autograder.classroom.runner.job import Reply, Step
from autograder.notebook.source import Asked


@dataclass(frozen=True)
class Plan:
    notebook: Rebuilt
    questions: Mapping[str, Asked]
    steps: Mapping[Cell, Step]
    second_looks: Mapping[Cell, Step]  # checks whose variable is only set further down
    identity: Identity | None = None  # for a notebook with personal data

    def all_steps(self) -> list[Step]:
        return [*self.steps.values(), *self.second_looks.values()]

    def asked(self, cell: Cell) -> Asked | None:
        return self.questions.get(cell.origin.question_id or "") if cell.origin else None


@dataclass(frozen=True)
class Run:
    plan: Plan
    replies: Mapping[Cell, Reply]
    second_looks: Mapping[Cell, Reply]

    @classmethod
    def of(cls, plan: Plan, replies: list[Reply]) -> "Run":
        first, second = replies[: len(plan.steps)], replies[len(plan.steps) :]
        return cls(
            plan,
            dict(zip(plan.steps, first, strict=True)),
            dict(zip(plan.second_looks, second, strict=True)),
        )


def questions_for(notebook: Rebuilt, identity: Identity | None) -> Mapping[str, Asked]:
    """The questions that this submission answers: the class's, or those on its own data."""
    source = notebook.source
    if identity and identity.student_id and source.with_id:
        return source.with_id(identity.student_id)
    return source.questions


def _is_preamble(cell: Cell) -> bool:
    """A cell that may differ from the release without being any work of the student's."""
    is_free = cell.by_student and cell.kind == "code" and cell.role in (None, Role.TEXT)
    return is_free and (cell.text.startswith(OPENING) or only_gives_id(cell))


def plan_run(notebook: Rebuilt) -> Plan:
    identity = identity_of(notebook)
    questions = questions_for(notebook, identity)
    cells = (replace(c, by_student=False) if _is_preamble(c) else c for c in notebook.cells)
    notebook = replace(notebook, cells=tuple(cells))
    variables = [asked.variable for asked in questions.values()]
    steps, second_looks = {}, {}
    for index, cell in enumerate(notebook.cells):
        if cell.origin and cell.origin.question_id and cell.role is Role.CHECK:
            asked = questions[cell.origin.question_id]
            steps[cell] = Step(variable=asked.variable, request=asked.question.request)
            later = (c for c in notebook.cells[index:] if c.by_student and c.kind == "code")
            is_set_later = any(asked.variable in defined_names(c.text) for c in later)
            if is_set_later and variables.count(asked.variable) == 1:
                second_looks[cell] = steps[cell]
        elif cell.kind == "code" and cell.text.strip() and not cell.missing:
            steps[cell] = Step(code=with_id(cell, identity))
    return Plan(notebook, questions, steps, second_looks, identity)
