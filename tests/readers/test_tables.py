import csv
import datetime
import io
import json
import zipfile

import openpyxl
import pytest

import bidilayout as bl
from bidilayout.readers import value_parsers
from bidilayout.readers.encodings import decode, read_lines
from bidilayout.readers.number_formats import shown_value
from bidilayout.readers.table_model import ExpectedColumns, Unreadable
from bidilayout.readers.text_tables import read_rows
from bidilayout.readers.workbooks import workbook_rows

COLUMNS = ExpectedColumns("text", {"size", "name"})
ARABIC = "ذهب الولد إلى المدرسة صباحا وعاد منها في المساء."
HEBREW = "הילד הלך לבית הספר בבוקר וחזר ממנו בערב."


def rows(text, suffix):
    return list(read_rows(io.StringIO(text), suffix, None, COLUMNS))


@pytest.fixture
def batch(cli, tmp_path):
    def run(name, data, *flags):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return cli("batch", tmp_path / name, "-o", tmp_path / "out", "--workers", 1, *flags)

    return run


@pytest.mark.parametrize("written", ["١,٢٠٠", "۱،۲۰۰", "-1,200", "+12,500px"])
def test_a_comma_before_three_digits_is_ambiguous(written):
    with pytest.raises(bl.InvalidValueError, match="ambiguous"):
        value_parsers.number("width", written)


@pytest.mark.parametrize(
    ("written", "value"),
    [("۱٬۲۰۰", 1200), ("١٬٢٠٠٫٥", 1200.5), ("١٫٢٠٠", 1.2), ("٠,٢٥٠", 0.25), ("1.200", 1.2), ("١،٥", 1.5)],
)
def test_numbers_in_any_digits(written, value):
    assert value_parsers.number("width", written) == value


@pytest.mark.parametrize(
    ("table", "is_refused"),
    [
        ("text;width\na;1.200\n", True),
        ("text\twidth\tsize\na\t1.200\n" + "b\n" * 60 + "c\t\t12,5\n", True),
        ("text,width,size\na,1.200,12.5\n", False),
        ("text;line_height\na;1.125\n", False),
    ],
)
def test_a_point_among_decimal_commas_is_ambiguous(batch, table, is_refused):
    result = batch("in.csv", table)
    assert ("line 2: error" in result.err and "ambiguous" in result.err) == is_refused
    assert f"{table.count(chr(10)) - 1 - is_refused} written" in result.err


def test_quotes_in_a_table_of_tabs_do_not_join_rows():
    found = rows('text\tsize\n"first\t9\nsecond\t9\nthird 5"\t9\n"So" he said\t9\n', ".tsv")
    assert [row.cells["text"] for row in found] == ['"first', "second", 'third 5"', '"So" he said']


@pytest.mark.parametrize(
    ("table", "suffix", "warns"),
    [
        ('text\n"first\nsecond\nthird"\n', ".tsv", True),
        ('text\n"first\nthird 5"\n', ".csv", True),
        ('name,text\na,"first\nb,second\nc,third 5"\n', ".csv", True),
        ('text\tsize\n"first\nsecond\t9\nthird"\n', ".tsv", True),
        ('text,size\n"Dear Dana, hello\nand goodbye",9\n', ".csv", False),
        ('text\tsize\n"two\nlines"\t9\n', ".tsv", False),
    ],
)
def test_a_cell_whose_lines_look_like_rows(table, suffix, warns):
    (row,) = rows(table, suffix)
    assert bool(row.warning) == warns


def test_stray_quotes_do_not_make_lines_be_read_again_and_again(monkeypatch):
    read, reader = [], csv.reader
    monkeypatch.setattr(csv, "reader", lambda lines, **own: reader((read.append(1) or line for line in lines), **own))
    assert sum(bool(row.error) for row in rows("text,name\n" + 'a1","x\n' * 500, ".csv")) == 500
    assert len(read) < 3 * 500


@pytest.mark.parametrize("indent", [None, 2])
def test_a_json_array(indent):
    items = [{"Text": "a" * 40_000}, "b", *({"text": str(number)} for number in range(2000))]
    found = rows(json.dumps(items, indent=indent), ".json")
    assert [row.cells["text"] for row in found] == ["a" * 40_000, "b", *map(str, range(2000))]
    assert found[1].line == (5 if indent else 1)


@pytest.mark.parametrize("end", ["", ', {"text": ', ", 5]"])
def test_a_fault_in_a_json_array_is_a_failed_row(end):
    assert [bool(row.error) for row in rows('[{"text": "a"}' + end, ".json")] == [False, True]


def test_a_table_without_a_text_column_is_noticed(batch):
    table = "الاسم\tالنص\nأ\tب\n"
    assert "--text-column" in batch("in.txt", table).err
    assert "1 written" in batch("in.txt", table, "--text-column", "النص", "--overwrite").err


def zipped(member):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr(member, "x")
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "named", "status"),
    [
        (zipped("word/document.xml"), "Word", 2),
        (b"%PDF-1.7\n", "PDF", 2),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", ".xls", 2),
        (rb"{\rtf1 a}", "RTF", 0),
        (b"<!DOCTYPE html>\n<p>a", "HTML", 0),
        (b"1\r\n00:00:01,000 --> 00:00:02,000\r\na", ".srt", 0),
    ],
)
def test_a_document_is_named(cli, batch, tmp_path, data, named, status):
    for result in (batch("in", data), cli("wrap", "--file", tmp_path / "in", "--width", 99)):
        assert result.status == status and named in result.err and "--encoding" not in result.err


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (ARABIC, "mac-arabic"),
        (ARABIC, "cp720"),
        (HEBREW, "cp862"),
        ("ﺫﻫﺏ ﺍﻟﻭﻟﺩ ﺍﻟﻰ ﺍﻟﻣﺩﺭﺳﺓ ﺻﺑﺎﺣﺎ ﻭﻋﺎﺩ ﻣﻧﻬﺎ " * 2, "cp864"),
    ],
)
def test_rarer_code_pages(text, encoding):
    assert decode(text.encode(encoding), "it", None) == text


@pytest.mark.parametrize(("name", "encoding"), [("iso-8859-8-i", "iso-8859-8"), ("DOS-862", "cp862")])
def test_other_names_of_encodings(name, encoding):
    assert decode(HEBREW.encode(encoding), "it", name) == HEBREW


@pytest.mark.parametrize("given", [None, "cp1256"])
@pytest.mark.parametrize("order", ["LUL", "UUUL", "L" * 20 + "U"])
def test_utf8_lines_among_those_of_a_code_page(order, given):
    data = b"".join(f"{ARABIC}\n".encode("utf-8" if kind == "U" else "cp1256") for kind in order)
    assert decode(data, "it", given) == "".join(read_lines(io.BytesIO(data), "it", given)) == f"{ARABIC}\n" * len(order)


DAY = datetime.datetime(2026, 3, 4, 15, 6, 7)


@pytest.mark.parametrize(
    ("value", "format", "shown"),
    [
        (2026.0, "General", "2026"),
        (0.1 + 0.2, "General", "0.3"),
        (972501234567, "General", "972501234567"),
        (True, "General", "TRUE"),
        (2.5, "0", "3"),
        (1.005, "0.00", "1.01"),
        (7, "000", "007"),
        (501234567, "000-000-0000", "050-123-4567"),
        (1234567.891, "#,##0.00", "1,234,567.89"),
        (0.631, "#.##", ".63"),
        (12200000, '0.0,," M"', "12.2 M"),
        (0.955, "0.0%", "95.5%"),
        (-5, "0;[Red](0)", "(5)"),
        (-5, '"$"0', "-$5"),
        (0, '0;-0;"none"', "none"),
        (50, "[$₪-40D] #,##0", "₪ 50"),
        (5551234, "[<=9999999]###-####;(###) ###-####", "555-1234"),
        (12200000, "0.00E+00", "1.22E+07"),
        (5.25, "# ?/?", "5 1/4"),
        (25, "[$-2000401]0", "٢٥"),
        ("a", '"Dr. "@', "Dr. a"),
        ("a", "0.00", "a"),
        (DAY, "dd/mm/yyyy", "04/03/2026"),
        (DAY, "d.m.yy h:mm:ss", "4.3.26 15:06:07"),
        (DAY, "h:mm AM/PM", "3:06 PM"),
        (DAY, r"dddd\, mmm d", "Wednesday, Mar 4"),
        (DAY, "[$-40D]d mmmm yyyy;@", "4 מרץ 2026"),
        (DAY, "mm-dd-yy", "2026-03-04"),
        (datetime.timedelta(hours=26, minutes=5), "[h]:mm", "26:05"),
    ],
)
def test_a_cell_as_its_format_shows_it(value, format, shown):
    assert shown_value(value, format, datetime.datetime(1899, 12, 30)) == shown


def test_a_workbook(batch):
    book = openpyxl.Workbook()
    book.active.append(["notes"])
    sheet = book.create_sheet("Names")
    for row in (["text", "width"], [], [7, 1200], ["=1+1"], [DAY]):
        sheet.append(row)
    sheet["A3"].number_format, sheet["B3"].number_format, sheet["A5"].number_format = "000", "#,##0", "B2dd/mm/yyyy"
    book.save(file := io.BytesIO())
    first, formula, hijri = workbook_rows(file, "it", None, COLUMNS)
    assert (first.line, first.cells["text"], first.cells["width"].value) == (3, "007", 1200)
    assert isinstance(formula.cells["text"], Unreadable) and isinstance(hijri.cells["text"], Unreadable)
    assert "1 written, 0 done before, 2 failed" in batch("in.xlsx", file.getvalue()).err
    assert "'Names'" in batch("in.xlsx", file.getvalue(), "--sheet", "None").err
    assert "cut short" in batch("in.xlsx", file.getvalue()[:900]).err


@pytest.mark.parametrize("encoding", ["iso-8859-8", "cp862"])
def test_hebrew_in_visual_order_is_read_with_a_warning(cli, tmp_path, encoding):
    lines = ["ברוכים הבאים לאתר החדש שלנו"[::-1], "אנא מלאו את הפרטים שלכם"[::-1]]
    (tmp_path / "old.txt").write_bytes("\n".join(lines).encode(encoding))
    result = cli("batch", str(tmp_path / "old.txt"), "-o", str(tmp_path / "out"), "-j", "1")
    assert result.status == 0 and "--visual-input" in result.err
    assert lines[0] in (tmp_path / "out" / "metadata.jsonl").read_text(encoding="utf-8")


def test_dos_cyrillic_is_not_taken_for_mac_arabic(cli, tmp_path):
    (tmp_path / "old.txt").write_bytes("Большая библиотека каждого города".encode("cp866"))
    result = cli("batch", str(tmp_path / "old.txt"), "-o", str(tmp_path / "out"), "-j", "1")
    assert result.status == 2 and "cannot be told" in result.err


def test_the_spaces_of_mac_arabic_stay_spaces(cli, tmp_path):
    (tmp_path / "old.txt").write_bytes((text := "الإنجليزية الإسترالية").encode("mac-arabic"))
    assert cli("batch", str(tmp_path / "old.txt"), "-o", str(tmp_path / "out"), "-j", "1").status == 0
    assert text in (tmp_path / "out" / "metadata.jsonl").read_text(encoding="utf-8")
