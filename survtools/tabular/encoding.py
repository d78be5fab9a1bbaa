"""Bytes to text, for files that do not say how they were encoded."""

import codecs
import re

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_STRAY = re.compile(r"[\udc80-\udcff]")


def decode(data: bytes, encoding: str | None = None) -> str | None:
    """The text of a file, or None if it does not hold text."""
    try:
        text = data.decode(encoding) if encoding else _detected(data)
    except (UnicodeDecodeError, LookupError):
        if encoding:
            raise ValueError(
                f"The file cannot be read as {encoding!r}. Name another, such as encoding='cp1252'."
            ) from None
        return None
    text = text.rstrip("\x00\x1a")
    return None if _CONTROL.search(text) else text


def _detected(data: bytes) -> str:
    encoding = encoding_of(data)
    if not encoding.startswith("utf-8"):
        return data.decode(encoding)
    text = data.decode(encoding, errors="surrogateescape")
    return _STRAY.sub(lambda byte: bytes([ord(byte[0]) % 256]).decode("cp1252", "replace"), text)


def _is_mostly_utf8(data: bytes) -> bool:
    """One letter pasted in from an older program must not garble all the others."""
    text = data.decode("utf-8", errors="surrogateescape")
    strays = len(_STRAY.findall(text))
    return not strays or len(re.findall(r"[^\x00-\x7f]", text)) - strays > 2 * strays


def encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096].rstrip(b"\x00")
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if _is_mostly_utf8(data):
        return "utf-8"
    # A table has too few letters for detection to be reliable. Accents that stand alone among
    # plain letters are Western European; whole words of high bytes are another script.
    if not re.search(rb"[\x80-\xff]{4}", data) and _decodes(data, "cp1252"):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data).best()
    return best.encoding if best else "cp1252"


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
