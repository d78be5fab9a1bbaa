"""docs/lecture-map.md sends its reader only to headings that exist."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "lecture-map.md").read_text(encoding="utf-8")
CITED = re.findall(r'Lesson (\d+), "([^"]+)"', PAGE)


def headings(lesson):
    (master,) = (ROOT / "solutions").glob(f"{int(lesson):02}-*.md")
    prose = re.sub(r"(?ms)^```.*?^```", "", master.read_text(encoding="utf-8"))
    return re.findall(r"(?m)^#+ (.*)", prose)


def test_every_cited_heading_is_in_its_lesson():
    assert [(lesson, title) for lesson, title in CITED if title not in headings(lesson)] == []


def test_no_citation_escapes_the_check():
    assert len(CITED) == len(re.findall(r"[Ll]essons? \d", PAGE)) > 0
