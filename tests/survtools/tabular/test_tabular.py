import zipfile

import openpyxl
import pytest

from survtools.tabular import parse_number, read_sheets, split_text

TABLE = [["interval", "at risk", "survival"], ["[0,4)", "20", "1"], ["[4,8)", "17", "0.8974"]]
CSV = "interval,at risk,survival\n[0,4),20,1\n[4,8),17,0.8974\n"


def filled(rows):
    return [row for row in rows if any(row)]


@pytest.mark.parametrize(
    "text",
    [
        CSV,
        CSV.replace("\n", "\r\n"),
        CSV.replace("\n", "\r"),
        'interval, at risk, survival\n"[0,4)", 20, 1\n\n"[4,8)", 17, 0.8974',
        "sep=;\ninterval;at risk;survival\n[0,4);20;1\n[4,8);17;0.8974",
        "interval\tat risk\tsurvival\n[0,4)\t20\t1\n[4,8)\t17\t0.8974",
        "| interval | at risk | survival |\n|---|:-:|--:|\n| [0,4) | 20 | 1 |\n|[4,8)|17|0.8974|",
        "interval | at risk | survival\n--- | --- | ---\n[0,4) | 20 | 1\n[4,8) | 17 | 0.8974",
        "interval  at risk  survival\n[0,4)  20  1\n[4,8)  17  0.8974",
        "## interval at risk survival\n##    [0,4)      20        1\n##    [4,8)      17   0.8974",
    ],
)
def test_every_layout_gives_the_same_cells(text):
    assert filled(split_text(text)) == TABLE


def test_decimal_commas_do_not_split_cells():
    assert split_text("t;s\n1;0,9\n2;0,8")[1] == ["1", "0,9"]
    assert split_text("t  s\n1  0,9\n2  0,8")[1] == ["1", "0,9"]


def test_a_blank_cell_in_aligned_text_keeps_its_column():
    text = "time   n     pdf   hazard\n   1  20           0.027\n   2  17  0.0136  0.016"
    assert split_text(text)[1] == ["1", "20", "", "0.027"]


@pytest.mark.parametrize("text", ["  t  e\n1 5  1\n2 7  0", '"t","e"\n"1",5,1\n"2",7,0'])
def test_row_names_get_an_empty_header(text):
    assert split_text(text)[:2] == [["", "t", "e"], ["1", "5", "1"]]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(tmp_path, encoding):
    file = tmp_path / "table.csv"
    file.write_bytes(("Überleben\n" + CSV).encode(encoding))
    assert filled(read_sheets(file)[0]) == [["Überleben"], *TABLE]


def workbook(path, cells):
    book = openpyxl.Workbook()
    for place, value in cells.items():
        book.active[place] = value
    book.save(path)
    return path


def test_a_workbook_is_known_by_its_content(tmp_path):
    file = workbook(tmp_path / "a.csv", {"A1": "t", "A2": 0.1 + 0.2, "B2": True, "C2": 20})
    assert read_sheets(file) == [[["t", "", ""], ["0.3", "TRUE", "20"]]]


@pytest.mark.parametrize(
    ("cells", "message"),
    [({"A1": 1, "XFD1048576": 1}, "over the limit"), ({"B2": "=1+1"}, "formula in B2")],
)
def test_workbooks_that_cannot_be_read_faithfully_are_refused(tmp_path, cells, message):
    with pytest.raises(ValueError, match=message):
        read_sheets(workbook(tmp_path / "a.xlsx", cells))


def test_a_workbook_that_unpacks_too_far_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", " " * 200_000)
    with pytest.raises(ValueError, match="unpacks"):
        read_sheets(tmp_path / "a.xlsx", max_bytes=10_000)


@pytest.mark.parametrize(
    ("data", "message"),
    [(b"", "empty"), (b"%PDF-1.4", "not a table"), (b"PK\x03\x04cut", "does not open")],
)
def test_files_that_hold_no_table(tmp_path, data, message):
    (tmp_path / "a").write_bytes(data)
    with pytest.raises(ValueError, match=message):
        read_sheets(tmp_path / "a")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[
            (text, 0.8974)
            for text in ("0.8974", ".8974", "0,8974", "89.74%", "89,74 %", "8.974E-1")
        ],
        *[(text, 2418.5) for text in ("2,418.5", "2.418,5", "2 418,5", "2'418.5")],
        ("35/39", 35 / 39),
        ("17.5 / 19.5", 35 / 39),
        ("−1", -1),
        *[(text, None) for text in ("", "nan", "inf", "1e999", "1/0", "1_0", "1.2.3", "6+")],
    ],
)
def test_numbers(text, value):
    assert parse_number(text) == (value and pytest.approx(value))


def test_an_ambiguous_comma_is_never_guessed():
    with pytest.raises(ValueError, match=r"1234 or 1\.234"):
        parse_number("1,234")
    assert parse_number("1,234", comma="decimal") == 1.234
    assert parse_number("1,234", comma="thousands") == 1234
