"""From a download to the course's `submitted` folder.

    download (its files, checked) -> recognising (whose each file is) -> shelving (into the course)

Each system has a module that reads its names for files.
"""
