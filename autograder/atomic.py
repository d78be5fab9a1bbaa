"""Write a file so that it is either the old one or the whole new one."""

from pathlib import Path


def write_whole(path: Path, content: str | bytes) -> None:
    # Half of a surrogate pair, from a file's name or a student's text, cannot be encoded.
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    path.parent.mkdir(parents=True, exist_ok=True)
    # The name is fixed, so the next run takes over whatever a killed one left.
    draft = path.with_name(f".{path.name}.draft")
    try:
        draft.write_bytes(data)
        if path.is_file():
            path.chmod(0o644)  # nbgrader leaves its files read-only, which stops Windows
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        draft.unlink(missing_ok=True)
