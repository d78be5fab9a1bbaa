"""A chain of equal formulas that leads from a start to a goal."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from autograder.answers.evaluation import subtrees, symbols_in
from autograder.answers.formula_objects import Formula, as_formula
from autograder.answers.formula_text import Tree, symbol_name
from autograder.answers.refusals import Unreadable, listed, quoted
from autograder.marking.mark import Mark
from autograder.questions.expression import Ranges, defined_values, how_to_write, points_for
from autograder.questions.question import Question
from autograder.questions.sample_points import agree

_ZERO: Tree = ["number", "0"]
_UNFINISHED, _WITH_A_GAP = 0.75, 0.5


class DerivationQuestion(Question):
    """Show that `start` equals `goal`. `given` defines symbols by others, as in {"p": "1 - d/n"}.

    The chain may run either way, or take the difference of the two sides down to 0. It must have
    a step that is neither side in disguise, with all that is given put in.
    """

    kind = "derivation"

    def __init__(
        self,
        start: object,
        goal: object,
        *,
        given: Mapping[Any, object] | None = None,
        ranges: Ranges | None = None,
        points: float = 3,
    ) -> None:
        super().__init__(points=points)
        self.start, self.goal = as_formula(start), as_formula(goal)
        defined = {symbol_name(str(k)): as_formula(v)["tree"] for k, v in (given or {}).items()}
        self.at = points_for([self.start["tree"], self.goal["tree"]], ranges, **defined)
        self.values = defined_values(self.at, self.start)
        if not agree(defined_values(self.at, self.goal), self.values):
            raise ValueError(
                "The start and the goal are not equal. Is something left out of given?"
            )

    @property
    def instructions(self) -> str:
        return f"Give a list of steps, each equal to the one before. {how_to_write(self.at)}"

    def _judge(self, data: Any) -> Mark:
        steps: list[Formula] = [
            {"text": step["text"], "tree": self.at.in_our_symbols(step["tree"])} for step in data
        ]
        # "h = ..." names what is being worked out.
        steps = [s for s in steps if s["tree"][0] != "symbol" or not self.at.strangers(s["tree"])]
        if not steps:
            raise Unreadable(f"There is no formula in your answer. {self.instructions}")
        share, note, flags = self._weigh(steps)
        answer = "\n= ".join(step["text"] for step in steps)
        return Mark.earning(share, self.points, answer=answer, notes=(note,), flags=flags)

    def _weigh(self, steps: Sequence[Formula]) -> tuple[float, str, tuple[str, ...]]:
        trees = [step["tree"] for step in steps]
        values = [self.at.values(tree) for tree in trees]
        zeros = self.at.values(_ZERO)
        is_difference = agree(values[0], zeros) and not agree(zeros, self.values)
        chain = [zeros if is_difference else self.values, *values]
        broken = [i for i, tree in enumerate(trees) if not agree(values[i], chain[i], tree)]
        if broken:
            sound = sum(map(self._is_new, trees[: broken[0]]))
            followed = sum(self._is_new(t) for i, t in enumerate(trees) if i not in broken)
            share = _WITH_A_GAP * (sound + followed) / (2 * len(trees) - 2) if followed else 0
            return min(share, _WITH_A_GAP), self._break_note(steps, broken), ()
        work = [tree for tree in trees if self._is_new(tree)]
        if not work:
            return 0, "These only restate the two sides. Show the steps between them.", ()
        if not self._bridges(work, is_difference):
            names = listed(sorted(self.at.given))
            note = (
                "Every step is true, but the one that matters is missing. Show the formula with "
                f"{names or 'everything'} put in, before you simplify it."
            )
            return _WITH_A_GAP, note, ("short-derivation",)
        if not self._arrives(trees, is_difference):
            end = "0" if is_difference else self.goal["text"]
            return _UNFINISHED, f"Every step is true. Carry on until you reach {end}.", ()
        return 1, "Each step follows from the one before.", ()

    def _break_note(self, steps: Sequence[Formula], broken: Sequence[int]) -> str:
        first = broken[0]
        if strangers := self.at.strangers(steps[first]["tree"]):
            return f"Step {first + 1} uses {quoted(strangers[0])}. {how_to_write(self.at)}"
        before = f"step {first}" if first else f"the start, {self.start['text']}"
        note = f"Step {first + 1}, {quoted(steps[first]['text'], 120)}, is not equal to {before}."
        rest_follows = len(broken) == 1 and first < len(steps) - 1
        return note + " The steps after it follow from it." * rest_follows

    def _is_new(self, tree: Tree) -> bool:
        """Whether a step is more than one of the two sides, rearranged or padded."""
        sides = [symbols_in(side["tree"]) for side in (self.start, self.goal)]
        if symbols_in(tree) in (*sides, sides[0] + sides[1], Counter()):
            return False
        parts = (part for part in list(subtrees(tree))[1:] if symbols_in(part) in sides)
        is_padded = any(agree(self.at.values(part), self.values) for part in parts)
        return not is_padded or not agree(self.at.values(tree), self.values)

    def _bridges(self, work: Sequence[Tree], is_difference: bool) -> bool:
        goal = symbols_in(self.goal["tree"]).keys()
        given = self.at.given.keys() - goal
        if not given:
            return True
        names = [symbols_in(tree).keys() for tree in work]
        has_substituted = any(not found & given and found >= goal for found in names)
        return has_substituted and (is_difference or any(found - goal for found in names))

    def _arrives(self, trees: Sequence[Tree], is_difference: bool) -> bool:
        if is_difference:
            return not symbols_in(trees[-1])
        goal = symbols_in(self.goal["tree"])
        ends = [symbols_in(trees[0]), symbols_in(trees[-1])]
        return any(end.keys() == goal.keys() and end.total() <= goal.total() + 1 for end in ends)
