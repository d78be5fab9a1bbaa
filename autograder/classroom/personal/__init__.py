"""Personal data in the classroom: the released notebook, a submission's id, and the flags."""
