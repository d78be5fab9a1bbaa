import numpy as np
import pytest
from matplotlib.figure import Figure

import autograder as ag
import survtools as st

LEUKEMIA = st.datasets.leukemia()
CURVES = {name: st.kaplan_meier(part) for name, part in LEUKEMIA.by_group().items()}
BREAKS = [0, 10, 20, 30, 40]
TABLES = {name: st.life_table(part, breaks=BREAKS) for name, part in LEUKEMIA.by_group().items()}
SURVIVAL = ag.SurvivalPlotQuestion(LEUKEMIA, points=4)
HAZARD = ag.HazardPlotQuestion(LEUKEMIA, breaks=BREAKS, points=4)


def drawn(draw, results=CURVES, *, legend=True):
    ax = Figure().subplots()
    for name, result in results.items():
        draw(ax, result, name)
    ax.set(xlabel="Weeks", ylabel="Height")
    if legend:
        ax.legend()
    return ax


def steps(ax, km, name, where="post"):
    ax.step([0, *km.time], [1, *km.survival], where=where, label=name)


def events_only(ax, km, name):
    rows = km.table.query("events > 0")
    ax.step(rows["time"], rows["survival"], where="post", label=name)


GRID = np.linspace(0, 35, 2000)


@pytest.mark.parametrize(
    "draw",
    [
        steps,
        events_only,
        lambda ax, km, name: km.plot(ax, label=name, median=True),
        lambda ax, km, name: ax.step(km.time, 100 * km.survival, where="post", label=name),
        lambda ax, km, name: ax.plot(GRID, km(GRID), label=f"{name} (n = 21)"),
        lambda ax, km, name: ax.step([0, *km.time, 40], [1, 1, *km.survival], label=name),
        lambda ax, km, name: ax.stairs([1, *km.survival], [0, *km.time, 36], label=name),
        lambda ax, km, name: (steps(ax, km, name), ax.axhline(0.5), ax.plot(km.time, km.lower)),
    ],
)
def test_every_way_of_drawing_the_steps(draw):
    assert (mark := SURVIVAL.mark(drawn(draw))).score == 4, mark


def test_a_figure_a_bare_legend_and_separate_panels():
    assert SURVIVAL.mark(drawn(steps).figure).score == 4
    ax = drawn(lambda ax, km, _: steps(ax, km, None), legend=False)
    ax.legend(list(CURVES))
    assert SURVIVAL.mark(ax).score == 4
    panels = Figure().subplots(1, 2)
    for ax, (name, km) in zip(panels, CURVES.items(), strict=True):
        km.plot(ax).set_title(name)
    assert SURVIVAL.mark(panels).score == 4


ALL_EVENTS = {name: st.kaplan_meier(part.time) for name, part in LEUKEMIA.by_group().items()}
SWAPPED = dict(zip(CURVES, reversed(CURVES.values()), strict=True))


@pytest.mark.parametrize(
    ("ax", "mistake"),
    [
        (drawn(lambda ax, km, name: ax.plot(km.time, km.survival, label=name)), "sloping-line"),
        (drawn(lambda *given: steps(*given, where="pre")), "step-on-wrong-side"),
        (drawn(lambda *given: steps(*given, where="mid")), "step-on-wrong-side"),
        (drawn(steps, ALL_EVENTS), "drop-at-censoring"),
        (drawn(steps, {"6-MP": CURVES["6-MP"]}), "group-missing"),
        (drawn(steps, SWAPPED), "group-labels-swapped"),
    ],
)
def test_mistakes(ax, mistake):
    mark = SURVIVAL.mark(ax)
    assert mark.mistakes == (mistake,)
    assert 0 < mark.score < 4


def test_labels_cost_a_little_and_earn_nothing_alone():
    ax = drawn(steps, legend=False)
    ax.set(xlabel="")
    assert SURVIVAL.mark(ax).score == 3.2
    assert (
        SURVIVAL.mark(drawn(lambda ax, km, name: ax.plot([0, 35], [1, 0], label=name))).score == 0
    )
    assert SURVIVAL.mark(Figure().subplots()).outcome == "not-attempted"
    assert SURVIVAL.mark("plot.png").outcome == "unreadable"


@pytest.mark.parametrize(
    ("draw", "score"),
    [
        (lambda ax, t, name: t.plot(ax, kind="hazard", label=name), 4),
        (lambda ax, t, name: ax.step(t.start, t.hazard, where="post", label=name), 4),
        (lambda ax, t, name: ax.scatter(t.midpoint[:-1], t.hazard[:-1], label=name), 4),
        (lambda ax, t, name: ax.bar(t.midpoint[:-1] + len(name) - 5, t.hazard[:-1], label=name), 4),
        (lambda ax, t, name: ax.plot(t.midpoint[:-1], t.q[:-1], label=name), 2),
        (lambda ax, t, name: t.plot(ax, kind="density", label=name), 0),
    ],
)
def test_hazards(draw, score):
    assert HAZARD.mark(drawn(draw, TABLES)).score == score


@pytest.mark.parametrize("weeks", [52, 1 / 7])
def test_time_may_be_drawn_in_another_unit(weeks):
    def curve(ax, km, name, where="post"):
        ax.step([0, *km.time / weeks], [1, *km.survival], where=where, label=name)

    def hazard(ax, table, name):
        ax.plot(table.midpoint[:-1] / weeks, table.hazard[:-1] * weeks, label=name)

    assert SURVIVAL.mark(drawn(curve)).outcome == "correct"
    assert HAZARD.mark(drawn(hazard, TABLES)).outcome == "correct"
    early = drawn(lambda ax, km, name: curve(ax, km, name, "pre"))
    assert SURVIVAL.mark(early).mistakes == ("step-on-wrong-side",)


def test_a_stretch_that_is_no_unit_of_time_is_wrong_and_flagged():
    stretched = drawn(lambda ax, km, _: ax.step(km.time * 2, km.survival, where="post", label="x"))
    mark = SURVIVAL.mark(stretched)
    assert (mark.score, mark.flags) == (0, ("unknown-curve",))
    assert SURVIVAL.mark(drawn(steps)).flags == ()
