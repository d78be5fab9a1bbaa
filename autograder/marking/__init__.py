"""Precision, follow-through and the catalogue of mistakes, as pure functions."""
