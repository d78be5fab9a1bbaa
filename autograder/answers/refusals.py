"""The two reasons for which an answer is not marked."""


class NotAttempted(Exception):
    """The answer is as the notebook left it."""


class Unreadable(ValueError):
    """The answer cannot be read without guessing. The message names the cause and the fix."""

    def __init__(self, message: str, *, flag: str | None = None) -> None:
        super().__init__(message)
        self.flags = [flag] if flag else []


def quoted(text: object, longest: int = 40) -> str:
    """A student's own words, short enough to sit in a sentence."""
    words = " ".join(str(text)[: 10 * longest].split())
    return f'"{words}"' if len(words) <= longest else f'"{words[:longest]}..."'


def listed(items: "list[str] | tuple[str, ...]", word: str = "and") -> str:
    return f"{', '.join(items[:-1])} {word} {items[-1]}" if len(items) > 1 else "".join(items)


def kind_of(value: object) -> str:
    name = type(value).__name__
    return {"str": "text", "int": "a number", "float": "a number"}.get(name, f"of type {name}")
