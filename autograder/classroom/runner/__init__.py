"""Run students' cells, contained, and bring back plain data.

    pool (in the grader) -> server (warm) -> keeper (one a submission) -> child (student code)

Only the child runs student code. The server never reads a job, so no child inherits another
student's work, and the keeper watches the limits from outside the sandbox.
"""
