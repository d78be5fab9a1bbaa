"""A mark in words, for a notebook, a terminal or a page."""
