"""The estimators again, slowly and in exact fractions, sharing no code with survtools.

A subject is a tuple (time, event, group, stratum). None stands for undefined.
"""

from fractions import Fraction
from itertools import pairwise
from math import prod, sqrt

import numpy as np
import sympy as sp


def tied_subjects(seed, groups=3):
    """A small study with few distinct times, 0 among them, and every group present."""
    rng = np.random.default_rng(seed)
    n, latest, chance = rng.integers(groups, 25), rng.integers(1, 12), rng.uniform(0.3, 1.1)
    time, event = rng.integers(0, latest + 1, n), rng.random(n) < chance
    columns = time, event, rng.permutation(n) % groups, rng.integers(0, 2, n)
    return list(zip(*(column.tolist() for column in columns), strict=True))


def columns(subjects):
    return [np.array(column) for column in zip(*subjects, strict=True)]


def floats(values):
    return [np.nan if value is None else float(value) for value in values]


def at_risk(subjects, t):
    return sum(time >= t for time, *_ in subjects)


def events(subjects, t):
    return sum(time == t and event for time, event, *_ in subjects)


def counts_up_to(subjects, t):
    times = sorted({time for time, event, *_ in subjects if event and time <= t})
    return [(events(subjects, u), at_risk(subjects, u)) for u in times]


def survival(subjects, t):
    return prod(1 - Fraction(d, n) for d, n in counts_up_to(subjects, t))


def greenwood_variance(subjects, t):
    s = survival(subjects, t)
    return s**2 * sum(Fraction(d, n * (n - d)) for d, n in counts_up_to(subjects, t)) if s else None


def cumulative_hazard(subjects, t, power=1):
    return sum(Fraction(d, n**power) for d, n in counts_up_to(subjects, t))


def quantile(subjects, p, rule):
    times = sorted({time for time, *_ in subjects})
    reached = [t for t in times if survival(subjects, t) <= 1 - p]
    passed = [t for t in times if survival(subjects, t) < 1 - p] or times[-1:]
    if not reached:
        return None
    return reached[0] if rule == "first" else Fraction(reached[0] + passed[0], 2)


def life_table(subjects, breaks, share_missed):
    """The rows of the closed intervals, for as long as anyone is effectively at risk."""
    rows, s, total = [], Fraction(1), Fraction(0)
    for start, end in pairwise(breaks):
        inside = [event for time, event, *_ in subjects if start <= time < end]
        d, c, width = sum(inside), len(inside) - sum(inside), end - start
        n = at_risk(subjects, start) - share_missed * c
        if n == 0:
            break
        q = d / n
        pdf = s * q / width
        hazard = 2 * pdf / (s + s * (1 - q))
        rows.append(
            {
                "start": start,
                "end": end,
                "events": d,
                "censored": c,
                "effective_at_risk": n,
                "q": q,
                "q_se": sqrt(q * (1 - q) / n),
                "survival": s,
                "se": s * sqrt(total),
                "pdf": pdf,
                "pdf_se": pdf * sqrt(total + (1 - q) / (n * q)) if d else None,
                "hazard": hazard,
                "hazard_se": hazard * sqrt((1 - (hazard * width / 2) ** 2) / d) if d else None,
            }
        )
        s *= 1 - q
        total += q / (n * (1 - q)) if s else 0
    for i, row in enumerate(rows):
        half, n = row["survival"] / 2, row["effective_at_risk"]
        row["median_residual"] = row["median_residual_se"] = None
        for later in rows[i:]:
            if later["survival"] * (1 - later["q"]) <= half:
                inside = (later["survival"] - half) / later["pdf"]
                row["median_residual"] = later["start"] - row["start"] + inside
                row["median_residual_se"] = half / (later["pdf"] * sqrt(n))
                break
    return rows


def logrank(subjects, weight):
    """Chi-squared and its degrees of freedom. `weight` is given a stratum's subjects and a time."""
    groups = sorted({group for _, _, group, _ in subjects})
    score = np.full(len(groups), Fraction(0))
    covariance = np.full((len(groups), len(groups)), Fraction(0))
    for stratum in {stratum for *_, stratum in subjects}:
        layer = [subject for subject in subjects if subject[3] == stratum]
        parts = [[subject for subject in layer if subject[2] == group] for group in groups]
        for t in {time for time, event, *_ in layer if event}:
            d, n, w = events(layer, t), at_risk(layer, t), weight(layer, t)
            share = np.array([Fraction(at_risk(part, t), n) for part in parts])
            score += w * (np.array([events(part, t) for part in parts], dtype=object) - d * share)
            if n > 1:
                spread = Fraction(d * (n - d), n - 1)
                covariance += w * w * spread * (np.diag(share) - np.outer(share, share))
    kept = list(sp.Matrix(covariance).rref()[1])
    if not kept:
        return None, 0
    u, v = sp.Matrix(score[kept]), sp.Matrix(covariance[np.ix_(kept, kept)])
    return u.dot(v.solve(u)), len(kept)
