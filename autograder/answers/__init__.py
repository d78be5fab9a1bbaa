"""Anything a student hands over, turned into plain data."""
