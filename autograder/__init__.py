"""Questions that mark an answer as a teaching assistant would."""
