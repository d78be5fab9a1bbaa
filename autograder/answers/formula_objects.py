"""A formula or a chain of them, typed or made with sympy, as trees of plain lists."""

import math
import numbers
import re
from typing import Any, TypedDict, cast

from autograder.answers.formula_text import (
    DEEPEST,
    FUNCTIONS,
    LONGEST_FORMULA,
    Tree,
    parse_formula,
    symbol_name,
)
from autograder.answers.refusals import NotAttempted, Unreadable, kind_of, quoted

MOST_NODES = 1_000
MOST_STEPS = 40
_OPERATORS = {"Add": "+", "Mul": "*", "Pow": "^", **FUNCTIONS}
_CONSTANTS: dict[str, Tree] = {"Exp1": ["exp", ["number", "1"]], "Pi": ["symbol", "pi"]}


class Formula(TypedDict):
    text: str
    tree: Tree


def is_sympy(value: object) -> bool:
    """Told without importing sympy, which a student who types text never needs."""
    return any(base.__module__ == "sympy.core.basic" for base in type(value).__mro__)


def as_formula(value: Any) -> Formula:
    """The formula itself, or the right-hand side of an equation."""
    if isinstance(value, str):
        text = value[: LONGEST_FORMULA + 1].encode(errors="replace").decode()
        side = text.strip() if len(text) > LONGEST_FORMULA else text.rpartition("=")[2].strip()
        return {"text": side, "tree": parse_formula(text if len(text) > LONGEST_FORMULA else side)}
    if is_sympy(value):
        from sympy import sstr

        side = value.rhs if getattr(value, "is_Equality", False) else value
        tree = tree_of(side)
        return {"text": sstr(side, order="none")[:LONGEST_FORMULA], "tree": tree}
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        if not -1e100 < cast(float, value) < 1e100:
            raise Unreadable("Your answer is not a finite number. Give a formula.")
        return as_formula(str(value))
    raise Unreadable(f"Your answer is {kind_of(value)}. Give a formula, as text or from sympy.")


def as_steps(value: Any) -> list[Formula]:
    """A list of formulas, or text with an equals sign or a new line between them."""
    items = value if isinstance(value, list | tuple) else [value]
    parts = [part for item in items[: MOST_STEPS + 1] for part in _sides(item)]
    if len(parts) > MOST_STEPS or len(items) > MOST_STEPS:
        raise Unreadable(f"Your derivation is over the limit of {MOST_STEPS} steps.")
    if not parts:
        raise NotAttempted
    steps = []
    for number, part in enumerate(parts, start=1):
        try:
            steps.append(as_formula(part))
        except Unreadable as refusal:
            raise Unreadable(f"Step {number}: {refusal}") from refusal
    return steps


def _sides(item: Any) -> list[Any]:
    if isinstance(item, str):
        lines = re.split(r"[=\n]", item, maxsplit=10 * MOST_STEPS)
        return [line for line in lines if line.strip(" \t\r.…")]
    if is_sympy(item) and getattr(item, "is_Equality", False):
        return [item.lhs, item.rhs]
    return [] if item is None or item is ... else [item]


def tree_of(expression: Any) -> Tree:
    nodes = 0

    def walk(node: Any, depth: int) -> Tree:
        nonlocal nodes
        nodes += 1
        if nodes > MOST_NODES or depth > DEEPEST:
            raise Unreadable(f"Your formula is over the limit of {MOST_NODES:,} parts.")
        name = type(node).__name__
        if getattr(node, "is_Symbol", False):
            return ["symbol", symbol_name(node.name[:100])]
        if getattr(node, "is_Rational", False):
            if max(abs(node.p), node.q) > 10**100:
                raise Unreadable("Your formula holds a number of over 100 digits.")
            return ["number", f"{node.p}/{node.q}"]
        if getattr(node, "is_Float", False) and math.isfinite(float(node)):
            return ["number", repr(float(node))]
        if name in _CONSTANTS:
            return _CONSTANTS[name]
        if name == "UnevaluatedExpr":
            return walk(node.args[0], depth + 1)
        if name in _OPERATORS and (name != "log" or len(node.args) == 1):
            return [_OPERATORS[name], *(walk(part, depth + 1) for part in node.args)]
        if name in ("Derivative", "Integral", "Sum", "Product", "Subs", "Limit"):
            raise Unreadable(f"Your formula holds a {name} that is not worked out. Add .doit().")
        raise Unreadable(
            f"Your formula holds {quoted(name)}. Use only arithmetic, powers, sqrt, exp and log."
        )

    return walk(expression, 0)
