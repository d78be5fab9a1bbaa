"""What a matplotlib figure shows, as points and words. Pixels are never looked at."""

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np

from autograder.answers.refusals import NotAttempted, Unreadable, kind_of
from autograder.answers.scalars import cell_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_POINTS = 100_000
MOST_CURVES = 200


class Curve(TypedDict):
    points: list[list[float]]
    """The corners of the line as it is drawn, so a step has two."""
    is_joined: bool
    label: str
    """What the legend calls it."""


class Panel(TypedDict):
    curves: list[Curve]
    x_label: str
    y_label: str
    title: str
    texts: list[str]


def drawn_panels(value: Any) -> list[Panel]:
    panels = [_panel(ax) for ax in dict.fromkeys(_axes_in(value))]
    curves = [curve for panel in panels for curve in panel["curves"]]
    if not curves:
        raise NotAttempted
    if len(curves) > MOST_CURVES:
        raise Unreadable(f"Your plot has over {MOST_CURVES} lines. Draw only what is asked for.")
    return [panel for panel in panels if panel["curves"]]


def _axes_in(value: Any, depth: int = 0) -> Iterator["Axes"]:
    from matplotlib.artist import Artist
    from matplotlib.figure import Figure, SubFigure

    if isinstance(value, list | tuple | np.ndarray) and depth < 2 and len(value) <= MOST_CURVES:
        for item in value:
            yield from _axes_in(item, depth + 1)
        return
    if getattr(value, "__name__", "") == "matplotlib.pyplot":
        raise Unreadable("Give the axes that you drew on, from plt.subplots() or plt.gca().")
    if isinstance(value, Figure | SubFigure):
        yield from value.get_axes()
    elif isinstance(value, Artist) and value.axes is not None:
        yield value.axes  # type: ignore[misc]
    elif isinstance(getattr(value, "figure", None), Figure | SubFigure):
        yield from value.figure.axes
    else:
        raise Unreadable(
            f"Your answer is {kind_of(value)}, not a plot. Give the axes that you drew on."
        )


def _panel(ax: "Axes") -> Panel:
    figure: Any = ax.figure
    curves: list[Curve] = []
    budget = MOST_POINTS
    for artist, points, is_joined in _drawn(ax):
        budget -= len(points)
        if budget < 0:
            raise Unreadable(f"Your plot has over {MOST_POINTS:,} points. Draw only what is asked.")
        finite = points[np.isfinite(points).all(axis=1)]
        if len(finite):
            label = cell_text(_legend_text(ax, artist))
            curves.append({"points": finite.tolist(), "is_joined": is_joined, "label": label})
    # Panels side by side share one label for an axis.
    x_labels = [ax.get_xlabel(), figure.get_supxlabel(), *(a.get_xlabel() for a in figure.axes)]
    y_labels = [ax.get_ylabel(), figure.get_supylabel(), *(a.get_ylabel() for a in figure.axes)]
    return {
        "curves": curves,
        "x_label": cell_text(next(filter(None, x_labels), "")),
        "y_label": cell_text(next(filter(None, y_labels), "")),
        "title": cell_text(ax.get_title() or ax.get_title("left")),
        "texts": [cell_text(text.get_text()) for text in ax.texts[:MOST_CURVES]],
    }


def _drawn(ax: "Axes") -> Iterator[tuple[Any, Any, bool]]:
    from matplotlib.collections import LineCollection, PathCollection
    from matplotlib.container import BarContainer
    from matplotlib.patches import StepPatch

    for line in ax.lines:
        if line.get_visible() and line.get_transform() == ax.transData:
            is_joined = line.get_linestyle() != "None"
            points = line.get_path().vertices if is_joined else line.get_xydata()
            yield line, np.asarray(points, dtype=float), is_joined
    for patch in ax.patches:
        if isinstance(patch, StepPatch):
            heights, edges, _ = patch.get_data()
            yield patch, np.column_stack([np.repeat(edges, 2)[1:-1], np.repeat(heights, 2)]), True
    for bars in ax.containers:
        if isinstance(bars, BarContainer) and len(bars):
            tops = [(bar.get_x() + bar.get_width() / 2, bar.get_height()) for bar in bars]
            yield bars, np.array(tops, dtype=float), False
    levels: defaultdict[Any, list[Any]] = defaultdict(list)
    for collection in ax.collections:
        if isinstance(collection, PathCollection):
            yield collection, np.asarray(collection.get_offsets(), dtype=float), False
        elif isinstance(collection, LineCollection):
            levels[_look(collection)].append(collection)
    # A step function may be drawn as separate level lines, all in one colour.
    for collections in levels.values():
        segments = [s for each in collections for s in each.get_segments() if len(s) == 2]
        flat = sorted(s.tolist() for s in segments if s[0][1] == s[1][1])
        if len(flat) > 1:
            yield collections[0], np.array(flat, dtype=float).reshape(-1, 2), True


def _legend_text(ax: "Axes", artist: Any) -> str:
    """A label counts only if a legend shows it. legend(["a", "b"]) names lines by their look."""
    figure: Any = ax.figure
    for legend in filter(None, [ax.get_legend(), *figure.legends]):
        texts = [text.get_text() for text in legend.get_texts()]
        if artist.get_label() in texts:
            return str(artist.get_label())
        for handle, text in zip(legend.legend_handles, texts, strict=False):
            if handle is not None and _look(handle) == _look(artist):
                return str(text)
    return ""


def _look(artist: Any) -> tuple[str, str]:
    from matplotlib.colors import to_hex, to_rgba_array

    if isinstance(artist, tuple):  # bars
        artist = artist[0]
    is_filled = getattr(artist, "get_fill", lambda: True)()
    read = getattr(artist, "get_color", None)
    read = read or (artist.get_facecolor if is_filled else artist.get_edgecolor)
    colours = to_rgba_array(read())
    style = artist.get_linestyle() if hasattr(artist, "get_drawstyle") else "-"
    return to_hex(colours[0]) if len(colours) else "", style
