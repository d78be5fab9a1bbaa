"""Work a question's table by the right method or a wrong one, and see what the marker says."""

import math

from autograder.marking.scheme import Sheet


def worked_table(question, rules=None):
    """As text, to four decimal places, in the question's own blank table."""
    task = question.tasks[0]
    sheet = Sheet(task.scheme.with_rules(rules or {}), task.facts)
    titles = question.layout.titles

    def figure(name, row):
        value = sheet[name, row]
        return f"{value:.4f}".removesuffix(".0000") if math.isfinite(value) else "-"

    body = question.layout.body
    rows = [[task.row_title, *(titles[name] for name in body)]]
    rows += [[task.labels[row], *(figure(name, row) for name in body)] for row in task.rows]
    summary = [f"{titles[name]} = {figure(name, 0)}" for name in question.layout.summary]
    return "\n".join([*(f"| {' | '.join(row)} |" for row in rows), "", *summary])


def told_apart(question):
    """The mistakes that, made on this data, cost marks and are named with no rival."""
    task, told = question.tasks[0], set()
    for mistake in task.mistakes:
        for rules in mistake.ways_in(task.scheme)[:1]:
            mark = question.mark(worked_table(question, rules))
            if [(f.id, f.alternatives) for f in mark.findings] == [(mistake.id, ())]:
                told.add(mistake.id)
    return told
