"""What the child is asked to do for a notebook, and which reply belongs to which cell."""

from collections.abc import Mapping
from dataclasses import dataclass

from autograder.classroom.assignment import Role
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


def questions_for(notebook: Rebuilt) -> Mapping[str, Asked]:
    """The questions that this submission answers. The whole class has the same ones."""
    return notebook.source.questions


def plan_run(notebook: Rebuilt) -> Plan:
    questions = questions_for(notebook)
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
            steps[cell] = Step(code=cell.text)
    return Plan(notebook, questions, steps, second_looks)
