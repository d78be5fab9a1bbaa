"""How fairly, and how fast, tables are marked. Run from the checkout: python -m benchmarks.marking

The students are simulated: see tests/autograder/marking/simulated_students.py.
"""

import argparse
import statistics
import sys
import time

import autograder as ag
import survtools as st
from autograder.classroom.demo.by_hand import typed_life_table
from tests.autograder.marking.simulation import KINDS, simulate

CLAIMS = ("right", "caught", "one", "two", "slip", "idle")
LIMIT_MS = 50


def fairness(data_sets: int) -> None:
    print("| Table | " + " | ".join(CLAIMS) + " |")
    for kind in KINDS:
        # The marker was tuned on seeds 0 and 1, so these data sets are new to it.
        found = simulate(kind, data_sets, seed=2)
        shares = (f"{100 * statistics.mean(found[c]):.1f}% of {len(found[c])}" for c in CLAIMS)
        print(f"| {kind.__name__} | " + " | ".join(shares) + " |")


def milliseconds(question: ag.Question, answer: str) -> float:
    times = []
    for _ in range(15):
        start = time.process_time()
        question.mark(answer)
        times.append(1000 * (time.process_time() - start))
    return statistics.median(times)


def speed() -> float:
    question = ag.LifeTableQuestion(st.datasets.twenty_subjects(), breaks=[0, 4, 8, 12, 16])
    slips = {("at_risk", 1): 18, ("survival", 2): 0.8, ("hazard", 0): 0.03, ("se", 3): 0.2}
    answers = {
        "right": typed_life_table(),
        "one mistake": typed_life_table(["no-censoring-adjustment"]),
        "two mistakes": typed_life_table(["width-ignored", "variance-as-se"]),
        "four slips, which no pair of mistakes explains": typed_life_table(slips=slips),
    }
    times = {name: milliseconds(question, answer) for name, answer in answers.items()}
    for name, taken in times.items():
        print(f"{taken:5.1f} ms, {taken / times['right']:4.1f} times a right table: {name}")
    return max(times.values())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data-sets", type=int, default=300, help="0 measures only the speed")
    data_sets = parser.parse_args().data_sets
    if data_sets:
        fairness(data_sets)
    sys.exit(speed() >= LIMIT_MS)
