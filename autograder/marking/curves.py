"""Whether a line that was drawn is the step function, or the hazard, that was asked for."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# Finer than the eye can read from a plot, and coarser than three decimal places.
_HEIGHT = 0.006
_NEAR_EACH_END = (0.02, 0.98)


@dataclass(frozen=True)
class Steps:
    """A right-continuous step function, at every time that was observed."""

    time: Array
    height: Array
    initial: float

    @property
    def before(self) -> Array:
        return np.append(self.initial, self.height[:-1])

    @property
    def moves(self) -> NDArray[np.bool_]:
        return np.asarray(self.height != self.before)

    def at(self, t: Array) -> Array:
        return np.append(self.initial, self.height)[np.searchsorted(self.time, t, side="right")]


def draws_steps(points: Array, steps: Steps) -> bool:
    """Whether the line is the step function, at least from its first step to its last."""
    x = points[:, 0]
    edges = np.unique(np.append(0, steps.time))
    probes = np.concatenate([edges[:-1] + share * np.diff(edges) for share in _NEAR_EACH_END])
    probes = probes[(probes >= x.min()) & (probes <= x.max())]
    is_level = _near(_heights(points, probes), steps.at(probes))
    return is_level and _reaches_every_step(points, steps)


def passes_through(points: Array, steps: Steps) -> bool:
    """Whether the line meets the value of every step, however it gets from one to the next."""
    time, height = steps.time[steps.moves], steps.height[steps.moves]
    return _reaches_every_step(points, steps, slack=0) or _near(_heights(points, time), height)


def has_slopes(points: Array) -> bool:
    return bool((np.abs(np.diff(points, axis=0)) > 1e-12).all(axis=1).any())


def steps_early(points: Array, steps: Steps) -> bool:
    """Whether each value is taken before its time, as with where="pre" or "mid"."""
    just_before = steps.time[steps.moves] * (1 - 1e-6)
    inside = just_before > points[:, 0].min()
    heights = _heights(points, just_before[inside])
    return bool(inside.any()) and _near(heights, steps.height[steps.moves][inside])


def step_at_a_censoring(points: Array, steps: Steps) -> float | None:
    """The first time without an event at which the line steps."""
    quiet = steps.time[~steps.moves]
    upright = (np.diff(points[:, 0]) == 0) & (np.abs(np.diff(points[:, 1])) > _HEIGHT)
    found = [t for t in points[1:, 0][upright] if np.isclose(quiet, t).any()]
    return float(min(found)) if found else None


def draws_hazard(points: Array, is_joined: bool, breaks: Array, hazard: Array) -> str | None:
    """Where in its interval each hazard is drawn, or None if the line is not these hazards."""
    # Intervals after the last event may be left off.
    needed = np.flatnonzero(np.nan_to_num(hazard)).max(initial=0) + 1
    known = np.flatnonzero(np.isfinite(hazard[:needed]))
    slack = 0.03 * np.nanmax(hazard)
    middles = (breaks[:-1] + breaks[1:]) / 2
    for name, places in {"middle": middles, "start": breaks[:-1], "end": breaks[1:]}.items():
        at, heights = places[known], hazard[known]
        if _has_corners(points, at, heights, slack, 1e-6 * breaks[-1]):
            return name
        spans = points[:, 0].min() <= at[0] and at[-1] <= points[:, 0].max()
        if name == "middle" and is_joined and spans and _near(_heights(points, at), heights, slack):
            return name
    return None


def _reaches_every_step(points: Array, steps: Steps, slack: float = 0.01) -> bool:
    """A curve drawn on a fine grid steps a little after each time, which `slack` allows."""
    time, height = steps.time[steps.moves], steps.height[steps.moves]
    return _has_corners(points, time, height, _HEIGHT, (slack + 1e-9) * steps.time[-1])


def _has_corners(points: Array, x: Array, y: Array, y_slack: float, x_slack: float) -> bool:
    return all(
        ((np.abs(points[:, 0] - a) <= x_slack) & (np.abs(points[:, 1] - b) <= y_slack)).any()
        for a, b in zip(x, y, strict=True)
    )


def _heights(points: Array, at: Array) -> Array:
    if points[0, 0] > points[-1, 0]:
        points = points[::-1]
    return np.asarray(np.interp(at, points[:, 0], points[:, 1]))


def _near(heights: Any, expected: Any, slack: float = _HEIGHT) -> bool:
    return bool((np.abs(heights - expected) <= slack).all())
