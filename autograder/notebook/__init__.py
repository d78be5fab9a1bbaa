"""What a notebook calls: ask, check, hint and solution."""
