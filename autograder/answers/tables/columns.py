"""Which of a block's columns holds what."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass, field

from autograder.answers.numeral import is_blank, read_numeral
from autograder.answers.refusals import listed, quoted
from autograder.answers.tables.blocks import Block
from autograder.answers.tables.layout import Layout
from autograder.answers.tables.row_labels import interval_of, is_date
from autograder.answers.tables.vocabulary import meaning, plain_header

LABELS = ("time", "interval", "start", "end", "index")
_DEEPEST_HEADER = 5
# A column that stands in for one that is missing.
_STAND_INS = {"survival": ["survival_at_end"], "events": ["failed"], "at_risk": ["left"]}
_STAND_INS |= {"lower": ["limits"], "upper": ["limits"]}


@dataclass
class Columns:
    at: dict[str, int] = field(default_factory=dict)
    headers: list[str] = field(default_factory=list)
    unknown: list[int] = field(default_factory=list)
    """Columns of figures under a header that means nothing to us."""
    problem: str = ""
    notes: list[str] = field(default_factory=list)
    guessed: list[str] = field(default_factory=list)
    """Columns that were placed by their order alone."""

    def missing(self, layout: Layout) -> list[str]:
        return [n for n in layout.body if not self.at.keys() & {n, *_STAND_INS.get(n, ())}]

    def merit(self, layout: Layout) -> tuple[int, bool, bool]:
        has_labels = any(name in self.at for name in LABELS[:-1])
        return -len(self.missing(layout)), not self.problem, has_labels


def match_columns(block: Block, layout: Layout) -> Columns:
    """A header may run over several lines, as SAS's does, so each depth is tried."""
    depths = range(1, min(len(block.header), _DEEPEST_HEADER) + 1)
    tries = [_by_header(block, _joined(block, depth), layout) for depth in depths]
    if block.header and len(names := _unspaced(block.header[-1], layout)) == block.width:
        tries.append(_by_header(block, names, layout))
    best = max(tries, key=lambda columns: columns.merit(layout), default=None)
    is_title = not block.header or sum(map(bool, block.header[-1])) < min(2, block.width)
    if best is None or (is_title and len(best.at) <= 1 and block.width > 2):
        return _by_position(block, layout)
    _place_unknown(best, layout)
    return best


def _joined(block: Block, depth: int) -> list[str]:
    return [" ".join(filter(None, cells)) for cells in zip(*block.header[-depth:], strict=True)]


def _unspaced(header: list[str], layout: Layout) -> list[str]:
    """Where one space parts the names and the words within them, the question's titles tell."""
    titles = sorted({*layout.titles.values(), "At risk"}, key=lambda title: (-len(title), title))
    name = rf"(?:{'|'.join(map(re.escape, titles))})(?!\S)|\S+"
    return re.findall(name, " ".join(filter(None, header)), re.IGNORECASE)


def _by_header(block: Block, headers: list[str], layout: Layout) -> Columns:
    columns = Columns(headers=headers)
    found: defaultdict[str, list[int]] = defaultdict(list)
    for index, header in enumerate(headers):
        cells = block.column(index)
        name = _meaning_here(header, layout) if header else None
        if name in (None, *LABELS) and _holds_intervals(cells):
            name = "spans"
        if name:
            found[name].append(index)
        elif name is None and not all(map(is_blank, cells)):
            if header and header.lower() not in ("i", "j", "k", "#", "no", "no.", "obs", "index"):
                columns.unknown.append(index)
            elif "index" not in found:
                found["index"].append(index)
    if spans := found.pop("spans", None):
        found["interval"] = spans[:1]
    _settle_risk_sets(found, block, layout)
    _settle_curves(found, layout)
    wanted = {*layout.titles, *(other for n in layout.body for other in _STAND_INS.get(n, ()))}
    for name, places in found.items():
        filled = [i for i in places if not all(map(is_blank, block.column(i)))] or places
        if name in wanted and len({tuple(block.column(i)) for i in filled}) > 1:
            title = layout.titles.get(name, name)
            columns.problem = (
                f"The columns {listed([quoted(headers[i]) for i in filled[:3]])} could each be "
                f"{quoted(title)}. Rename or remove the one that is not."
            )
        if filled:
            columns.at[name] = filled[0]
    return columns


def _holds_intervals(cells: list[str]) -> bool:
    labels = sum(interval_of(cell) is not None or is_date(cell) for cell in cells)
    return labels > 0 and labels >= sum(map(bool, cells)) / 2


def _meaning_here(header: str, layout: Layout) -> str | None:
    for asked, title in layout.titles.items():
        if header.casefold() in (title.casefold(), asked):
            return asked
    if layout.groups:
        return _meaning_in_a_group(header, layout)
    # pandas numbers the second of two equal headers.
    name = meaning(re.sub(r"(?<=\D)\.\d$", "", header))
    if header.lower() == "hi" and "upper" not in layout.titles:
        name, header = "hazard", "h"
    if layout.has_intervals:
        if name == "cumulative_hazard" and len(plain_header(header)) <= 2:
            return "hazard"
        changes = {"lower": "start", "upper": "end", "failed": "events", "hazard_se": ""}
        return changes.get(name, name) if name else name
    if name == "hazard" and len(plain_header(header)) <= 2:
        return "small_h"
    changes = {"nrisk": "at_risk", "start": "time", "hazard": "q", "survival_at_end": "survival"}
    if layout.table == "nelson-aalen":
        is_of_survival = name == "se" and "surv" in header.lower()
        return (
            "" if is_of_survival else "se" if name == "hazard_se" else changes.get(name or "", name)
        )
    return changes.get(name, name) if name else name


def _meaning_in_a_group(header: str, layout: Layout) -> str | None:
    """Read the likes of n_1, d2j, "E (placebo)" and "At risk 6-MP"."""
    text = plain_header(header)
    names = [(re.escape(label), n) for n, label in enumerate(layout.groups, start=1)]
    # The groups' own labels come first: they may be 0 and 1, or 2 and 1.
    numbers = [] if all(label.isdigit() for label in layout.groups) else [("1", 1), ("2", 2)]
    for label, number in sorted(names, key=lambda name: -len(name[0])) + numbers:
        before = r"(?<![^\W_])|(?<=^[ndoecvry])" if label[0].isalpha() else r"(?<!\d)"
        pattern = rf"(group)?[ _]*(?:{before}){label}[ijk]?(?![^\W_])"
        rest, count = re.subn(pattern, " ", text, count=1, flags=re.IGNORECASE)
        rest = rest.replace("()", "").replace("( )", "").strip(" ,_:.")
        name = "expected" if rest.lower() in ("e", "exp") else meaning(rest) if rest else None
        name = {"nrisk": "at_risk", "failed": "events"}.get(name or "", name)
        if count and name in ("at_risk", "events", "censored", "expected"):
            return f"{name}_{number}"
        if count and name == "variance":
            return name
    if text.lower() in ("e", "exp") or meaning(text) == "expected":
        return next((name for name in layout.titles if name.startswith("expected")), "")
    name = meaning(text)
    return {"nrisk": "at_risk", "failed": "events", "p": "p_value"}.get(name or "", name)


def _settle_risk_sets(found: defaultdict[str, list[int]], block: Block, layout: Layout) -> None:
    """KMsurv's nrisk is the effective number, and the lecture's slide heads both columns n'."""
    if not layout.has_intervals:
        return
    if nrisk := found.pop("nrisk", None):
        is_plain = "at_risk" not in found and (
            "effective_at_risk" in found or "at_risk" in layout.titles
        )
        found["at_risk" if is_plain else "effective_at_risk"] += nrisk
    for name, other in (("at_risk", "effective_at_risk"), ("effective_at_risk", "at_risk")):
        if len(found.get(name, ())) == 2 and other not in found:
            first, second = found[name]
            pairs = zip(block.column(first), block.column(second), strict=True)
            gaps = [read_numeral(a).value - read_numeral(b).value for a, b in pairs]
            if sum(gap for gap in gaps if math.isfinite(gap)) < 0:
                first, second = second, first
            found["at_risk"], found["effective_at_risk"] = [first], [second]


def _settle_curves(found: defaultdict[str, list[int]], layout: Layout) -> None:
    """An estimator's name means its curve, and h means H unless there is an H beside it."""
    if small := found.pop("small_h", None):
        found["q" if "cumulative_hazard" in found else "cumulative_hazard"] += small
    own = "fleming_harrington" if layout.table == "fleming-harrington" else "kaplan_meier"
    if own in found:
        found["survival"] = found.pop(own)


def _place_unknown(columns: Columns, layout: Layout) -> None:
    """Headers in another language are read by position, if the table has the question's shape."""
    missing = columns.missing(layout)
    if not missing or not columns.unknown:
        return
    places = sorted({*columns.unknown, *(i for n, i in columns.at.items() if n in layout.body)})
    has_labels = any(name in columns.at for name in LABELS)
    if len(places) == len(layout.body) + 1 and places[0] in columns.unknown and not has_labels:
        label = places.pop(0)
    else:
        label = None
    order = dict(zip(layout.body, places, strict=False))
    if len(places) != len(layout.body) or any(columns.at.get(n, i) != i for n, i in order.items()):
        return
    columns.at |= order if label is None else {**order, "index": label}
    columns.unknown, columns.guessed = [], missing
    read_as = [f"{quoted(columns.headers[order[n]])} as {layout.titles[n]}" for n in missing]
    columns.notes.append(f"Going by the order of the columns, we read {listed(read_as)}.")


def _by_position(block: Block, layout: Layout) -> Columns:
    names = list(layout.body)
    used = [i for i in range(block.width) if any(block.column(i))]
    first = used[0] if used else 0
    spare = block.width - first - len(names)
    if spare == 1 or (spare < 1 and _holds_intervals(block.column(first))):
        is_spans = layout.has_intervals
        names.insert(layout.label_position, "interval" if is_spans else "time")
    elif spare == 2 and layout.has_intervals:
        names = ["start", "end", *names]
    elif spare != 0:
        titles = listed([layout.titles[name] for name in layout.body])
        return Columns(
            problem=f"Your table has {block.width - first} columns and no header that names them. "
            f"Add a header row with {titles}."
        )
    places = range(first, block.width)
    return Columns(dict(zip(names, places, strict=False)), [""] * block.width, guessed=names)
