"""The stand-in for a question whose answer must stay out of the students' copy."""

import json
import math
from typing import Any

from autograder.answers.evaluation import PRECISE
from autograder.marking.mark import Mark
from autograder.questions.choice import chosen
from autograder.questions.expression import judge_formula
from autograder.questions.number import cell_digest, read_figure
from autograder.questions.question import Question
from autograder.questions.sample_points import Points

FORMAT_VERSION = 1


def sealed_text(question: Question, *, checks: bool = True) -> str:
    """What `Sealed` is made from. Without `checks` it can tell only that an answer is readable."""
    fingerprint = question.fingerprint() if checks else Question.fingerprint(question)
    fields = {"version": FORMAT_VERSION, "points": question.points, **fingerprint}
    return json.dumps({**fields, "instructions": question.instructions})


class Sealed(Question):
    def __init__(self, text: str) -> None:
        self.fields = json.loads(text)
        if self.fields["version"] > FORMAT_VERSION:
            raise ValueError("This notebook needs a newer survtools. Upgrade it, and restart.")
        super().__init__(points=self.fields["points"])

    @property
    def request(self) -> dict[str, Any]:
        return dict(self.fields["request"])

    @property
    def instructions(self) -> str:
        return str(self.fields["instructions"])

    def _judge(self, data: Any) -> Mark:
        fields = self.fields
        if "values" in fields:
            values = [None if text is None else PRECISE.mpf(text) for text in fields["values"]]
            return judge_formula(
                data, Points(fields["symbols"], fields["ranges"]), values, self.points
            )
        if "options" in fields:
            return self._unmarked("unchecked", answer=chosen(data, fields["options"]))
        if self.request["kind"] != "number":
            return self._unmarked("unchecked")
        figure = read_figure(data, "undefined")
        if "cell" not in fields:
            return self._unmarked("unchecked", answer=figure.text)
        is_number = math.isfinite(figure.value)
        if (
            is_number
            and cell_digest(figure.value, fields["offset"], fields["width"]) == fields["cell"]
        ):
            return Mark.earning(1, self.points, answer=figure.text)
        return Mark.earning(0, self.points, answer=figure.text, notes=(self.instructions,))
