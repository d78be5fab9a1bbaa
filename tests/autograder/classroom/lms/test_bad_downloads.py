"""A harmful or broken download is refused whole, and one bad file costs no one else."""

import io
import stat
import struct
import zipfile

import pytest

from autograder.classroom.lms.intake import download, shelving
from autograder.classroom.lms.intake.taking import take_in
from autograder.classroom.lms.origin import load_origin
from tests.autograder.classroom.lms.downloads import contents, save_zip, shelved, take
from tests.autograder.classroom.notebooks import write_files, zipped

GOOD = {"s_1_1_hw2.ipynb": "good"}
_INDEX = b"PK\x01\x02"


def with_entry(entry, content="x"):
    data = io.BytesIO(zipped(GOOD))
    with zipfile.ZipFile(data, "a") as archive:
        archive.writestr(entry, content)
    return data.getvalue()


def link():
    entry = zipfile.ZipInfo("s_2_2_hw2.ipynb")
    entry.external_attr = (stat.S_IFLNK | 0o777) << 16
    return with_entry(entry, "../../source/hw2/hw2.ipynb")


def bzip2():
    entry = zipfile.ZipInfo("s_2_2_hw2.ipynb")
    entry.compress_type = zipfile.ZIP_BZIP2
    return with_entry(entry)


def with_last_field(offset, form, value):
    """A zip whose index says something else of its last file."""
    data = bytearray(zipped(GOOD | {"s_2_2_hw2.ipynb": "0" * 100_000}))
    struct.pack_into(form, data, data.rindex(_INDEX) + offset, value)
    return bytes(data)


REFUSED = {
    "parent": (with_entry("../escaped.ipynb"), "outside its folder"),
    "deep parent": (with_entry("s_2_assignsubmission_file/../../../x"), "outside its folder"),
    "backslash": (with_entry("..\\escaped.ipynb"), "outside its folder"),
    "absolute": (with_entry("/escaped.ipynb"), "outside its folder"),
    "drive": (with_entry("C:\\escaped.ipynb"), "outside its folder"),
    "link": (link(), "is a link"),
    "huge": (with_last_field(24, "<I", 3_000_000_000), "past the limit of 2 GB"),
    "password": (with_last_field(8, "<H", 1), "needs a password"),
    "bzip2": (bzip2(), "unusual way"),
    "inner": (zipped({"section.zip": with_entry("../s_2_2_hw2.ipynb")}), "outside its folder"),
    "cut short": (zipped(GOOD)[:-30], "cut short"),
    "sign-in page": (b"<html>Please sign in</html>", "does not open as a zip"),
    "no files": (zipped({}), "holds no files"),
}


@pytest.mark.parametrize("kind", REFUSED)
def test_a_refused_zip_writes_nothing_even_from_a_good_one_beside_it(course, tmp_path, kind):
    data, message = REFUSED[kind]
    paths = [save_zip(course, GOOD, "good.zip"), save_zip(course, data)]
    before = contents(tmp_path)
    with pytest.raises(ValueError, match=message):
        take_in(course, "hw2", paths)
    assert contents(tmp_path) == before


def test_the_limit_on_files_counts_inner_downloads(course, monkeypatch):
    monkeypatch.setattr(download, "MOST_FILES", 3)
    with pytest.raises(ValueError, match="3 files"):
        take(course, {"all.zip": zipped({f"s_{n}_{n}_hw2.ipynb": "" for n in range(3)})})


def test_a_file_larger_than_its_index_says_is_damaged_and_listed(course):
    intake = take(course, with_last_field(24, "<I", 10))
    assert shelved(course) == {"1": {"hw2.ipynb": "good"}, "2": {}}
    assert intake.unplaced == [("download.zip/s_2_2_hw2.ipynb", "it is damaged in the zip")]
    assert "was left out" in load_origin(course, "hw2", "2").flags[0]


def test_one_huge_file_does_not_cost_the_notebook_beside_it(course, monkeypatch):
    monkeypatch.setattr(shelving, "MOST_BYTES", 100)
    intake = take(course, {"s_1_0_data.csv": "0" * 99} | GOOD)
    assert shelved(course) == {"1": {"hw2.ipynb": "good"}}
    assert [file for file, _ in intake.unplaced] == ["download.zip/s_1_0_data.csv"]


def test_links_in_a_folder_are_listed_and_not_followed(course, tmp_path):
    write_files(tmp_path / "in", {"s1/hw2.ipynb": "good", "s2/notes.txt": "notes"})
    (tmp_path / "in/s2/hw2.ipynb").symlink_to(course.source("hw2") / "hw2.ipynb")
    (tmp_path / "in/s3").symlink_to(course.source("hw2"))
    intake = take_in(course, "hw2", [tmp_path / "in"])
    assert shelved(course) == {"s1": {"hw2.ipynb": "good"}, "s2": {"notes.txt": "notes"}}
    assert {file for file, _ in intake.unplaced} == {"in/s2/hw2.ipynb", "in/s3"}


def test_every_id_gets_its_own_plain_folder(course):
    ids = ["<b>", "?b?", ".hidden", "CON", "a[1]", "x" * 300, "x" * 301, "bell\a", "s1", "S1", "=1"]
    take(course, {f"{id_}/hw2.ipynb": str(number) for number, id_ in enumerate(ids)})
    work = shelved(course)
    found = {load_origin(course, "hw2", s).id: int(files["hw2.ipynb"]) for s, files in work.items()}
    assert found == {id_: number for number, id_ in enumerate(ids)}
    assert len({student.casefold() for student in work}) == len(ids)
    assert not set("".join(work)) & set("<>?[\a")
    assert ",'=1," in (course.reports("hw2") / "intake.csv").read_text()


def test_names_that_clash_on_a_disk_are_all_kept(course):
    names = ["a", "a/b", "A", "q?", "q*", "y" * 300 + ".ipynb"]
    take(course, {f"S_1_assignsubmission_file/{name}": name for name in names})
    files = shelved(course)["1"]
    assert sorted(files.values()) == sorted(names)
    assert sum(name.endswith(".ipynb") for name in files) == 1


def test_a_student_cannot_date_their_own_work(course):
    take(course, GOOD | {"s_1_2_timestamp.txt": "2000-01-01"})
    assert "timestamp.txt" not in shelved(course)["1"]


def test_paths_that_are_not_downloads(course, tmp_path):
    write_files(tmp_path, {"class.rar": "x", "loose/hw2.ipynb": "x"})
    for path, message in [
        (tmp_path / "absent.zip", "does not exist"),
        (tmp_path / "class.rar", "Unpack it"),
        (tmp_path, "holds the course itself"),
        (tmp_path / "loose", "does not say whose it is"),
    ]:
        with pytest.raises(ValueError, match=message):
            take_in(course, "hw2", [path])
    assert shelved(course) == {}
