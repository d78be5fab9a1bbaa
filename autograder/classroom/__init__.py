"""A course on disk: releasing, grading and returning work. The only layer that knows nbgrader."""
