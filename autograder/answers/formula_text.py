"""A typed formula as a tree of plain lists. The text is parsed, and never run.

A tree is ["number", "1.5"], ["symbol", "d"], ["+", a, b, ...], ["*", a, b, ...], ["^", a, b], or
a function's name and its argument. Python's parser cannot read 2d, n(n - d) or n', and sympy's
runs its input, hence this one.
"""

import re
import unicodedata
from typing import Any

from autograder.answers.refusals import Unreadable, quoted

Tree = list[Any]

LONGEST_FORMULA = 2_000
DEEPEST = 60
FUNCTIONS = {"sqrt": "sqrt", "exp": "exp", "log": "log", "ln": "log", "abs": "abs", "Abs": "abs"}
FUNCTIONS |= {"log10": "log10"}
MINUS_ONE: Tree = ["number", "-1"]

_SPELLINGS = {
    r"\b(sp|sym|sympy|np|numpy|math)\.(?=[a-zA-Z])": "",
    r"\^\{?\\prime\}?|[′’]": "'",
    r"\\(?:wide)?hat\s*(?:\{(\\?\w+)\}|(\w))": r" \1\2",
    r"\\(left|right|[,;! ])|[$`]": " ",
    r"\\(cdot|times)|[×·⋅∙]": "*",
    r"\\[dt]frac": r"\\frac",
    r"_\{([\w+-]+)\}": lambda index: "_" + index[1].replace("-", "m").replace("+", "p"),
    r"\*\*": "^",
    "[−–]": "-",
    "÷": "/",
    "²": "^2",
    "³": "^3",
    "√": " sqrt ",
}
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?)"
    r"|\\?(?P<name>[^\W\d_]\w*(?:'(?:_?\w)?)?)|(?P<mark>[-+*/^()\[\]{}]))"
)
_CLOSER = {"(": ")", "[": "]", "{": "}"}


def parse_formula(text: str) -> Tree:
    if len(text) > LONGEST_FORMULA:
        raise Unreadable(f"Your formula is over the limit of {LONGEST_FORMULA:,} characters.")
    parser = _Parser(text)
    tree = parser.sum()
    if parser.ahead:
        raise parser.refusal(f"the {quoted(parser.ahead)} has nothing to match it")
    return tree


def symbol_name(name: str) -> str:
    """One spelling for each name: S_0 is S0, and n_prime is n'."""
    bare = re.sub(r"\\(wide)?hat|[\\{}_^\s]", "", unicodedata.normalize("NFKC", name))
    bare = bare.replace("prime", "'").replace("′", "'")
    return {"λ": "lambda", "lamda": "lambda", "σ": "sigma", "θ": "theta"}.get(bare, bare)


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.depth = 0
        for pattern, spelling in _SPELLINGS.items():
            text = re.sub(pattern, spelling, text)  # type: ignore[call-overload]
        text = text.strip()
        self.tokens: list[tuple[str, str]] = []
        at = 0
        while at < len(text):
            token = _TOKEN.match(text, at)
            if token is None or token.lastgroup is None:
                raise self.refusal(f"{quoted(text[at:].lstrip()[0])} has no meaning in one")
            self.tokens.append((token.lastgroup, token[token.lastgroup]))
            at = token.end()
        self.tokens.reverse()

    @property
    def ahead(self) -> str:
        return self.tokens[-1][1] if self.tokens else ""

    def refusal(self, cause: str) -> Unreadable:
        return Unreadable(
            f"{quoted(self.text)} cannot be read as a formula: {cause}. "
            "Write it with + - * / ** and brackets, as in a/(b*(1 - c))."
        )

    def sum(self) -> Tree:
        terms = [self.product()]
        while self.ahead in ("+", "-"):
            terms.append(self.product())
        return ["+", *terms] if len(terms) > 1 else terms[0]

    def product(self) -> Tree:
        factors = [self.signed()]
        after_division = False
        while self.ahead and self.ahead not in ("+", "-", ")", "]", "}"):
            mark = self.tokens.pop()[1] if self.ahead in ("*", "/") else ""
            if not mark and after_division:
                raise Unreadable(
                    f"In {quoted(self.text)} it is not clear how much is divided by: a/b(c) could "
                    "be a/(b*c) or (a/b)*c. Add brackets or a *."
                )
            if not mark and self.tokens[-1][0] == "number":
                raise self.refusal(f"there is no sign before {self.ahead}")
            factor = self.signed()
            after_division = mark == "/"
            factors.append(["^", factor, MINUS_ONE] if after_division else factor)
        return ["*", *factors] if len(factors) > 1 else factors[0]

    def signed(self) -> Tree:
        self.depth += 1
        if self.depth > DEEPEST:
            raise self.refusal("it is nested too deeply")
        if self.ahead in ("+", "-"):
            sign = self.tokens.pop()[1]
            tree = self.signed() if sign == "+" else ["*", MINUS_ONE, self.signed()]
        else:
            tree = self.atom()
            if self.ahead == "^":
                self.tokens.pop()
                tree = ["^", tree, self.signed()]
        self.depth -= 1
        return tree

    def atom(self) -> Tree:
        if not self.tokens:
            raise self.refusal("it stops short")
        kind, text = self.tokens.pop()
        if kind == "number":
            return ["number", text]
        if text in FUNCTIONS:
            return [FUNCTIONS[text], self.atom() if self.ahead in _CLOSER else self.signed()]
        if text == "frac" and self.ahead == "{":
            top = self.atom()
            if self.ahead != "{":
                raise self.refusal("a \\frac needs two parts")
            return ["*", top, ["^", self.atom(), MINUS_ONE]]
        if kind == "name":
            self._skip_argument(text)
            return ["symbol", symbol_name(text)]
        if text not in _CLOSER:
            raise self.refusal(f"something is missing before the {quoted(text)}")
        inside = self.sum()
        if self.ahead != _CLOSER[text]:
            raise self.refusal(f"a {quoted(text)} is never closed")
        self.tokens.pop()
        return inside

    def _skip_argument(self, name: str) -> None:
        """S(t) is the symbol S, not S times t."""
        is_curve = name in ("S", "H", "F", "h", "f")
        if is_curve and [text for _, text in self.tokens[-3:]] == [")", "t", "("]:
            del self.tokens[-3:]
