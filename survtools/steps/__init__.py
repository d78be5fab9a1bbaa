"""Results worked out as on a blackboard. Nothing here is used to compute an estimate."""
