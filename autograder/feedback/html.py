"""A mark as HTML in which everything that a student wrote stays text."""

from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from autograder.feedback import wording
from autograder.marking.mark import Mark


def templates_of(package: str) -> Environment:
    """A package's templates, with everything that is put into them escaped."""
    return Environment(
        loader=PackageLoader(package),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )


STYLE = files(__package__).joinpath("templates/mark.css").read_text(encoding="utf-8")

_TEMPLATE = templates_of(__package__).get_template("mark.html")
_BADGES = {"correct": "✓", "partial": "◐", "wrong": "✗", "not-attempted": "○", "unchecked": "○"}


def as_html(mark: Mark, title: str = "", *, styled: bool = True) -> Markup:
    """Without `styled`, the page must hold STYLE itself."""
    html = _TEMPLATE.render(
        mark=mark,
        style=Markup(STYLE) if styled else "",
        badge=_BADGES.get(mark.outcome, "?"),
        headline=wording.headline(mark, title),
        sentences=wording.sentences(mark),
        key=wording.key(mark.table) if mark.table else [],
        signs=wording.SIGNS,
        meanings=wording.MEANINGS,
    )
    return Markup(html)
