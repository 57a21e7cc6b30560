"""Rows are read from CSV, TSV and JSON, and a fault in one row does not spoil the others."""

import csv
import io
import json
import zipfile

import pytest

from bidilayout.readers.table_model import ExpectedColumns
from bidilayout.readers.text_tables import read_rows

ARABIC_NAME_COLUMN = "الاسم"
ARABIC_TEXT_COLUMN = "النص"


def rows_of(text, suffix):
    return list(read_rows(io.StringIO(text), suffix, None, ExpectedColumns("text", {"size", "name"})))


def test_quotes_in_a_table_of_tabs_do_not_join_rows():
    rows = rows_of('text\tsize\n"first\t9\nsecond\t9\nthird 5"\t9\n"So" he said\t9\n', ".tsv")
    assert [row.cells["text"] for row in rows] == ['"first', "second", 'third 5"', '"So" he said']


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
def test_a_quoted_cell_gets_a_warning_if_its_lines_look_like_rows(table, suffix, warns):
    [row] = rows_of(table, suffix)
    assert bool(row.warning) == warns


def test_stray_quotes_do_not_make_lines_be_read_again_and_again(monkeypatch):
    lines_read = []
    real_reader = csv.reader

    def recording(lines):
        for line in lines:
            lines_read.append(line)
            yield line

    monkeypatch.setattr(csv, "reader", lambda lines, **dialect: real_reader(recording(lines), **dialect))
    rows = rows_of("text,name\n" + 'a1","x\n' * 500, ".csv")
    assert sum(bool(row.error) for row in rows) == 500
    assert len(lines_read) < 3 * 500


@pytest.mark.parametrize("indent", [None, 2])
def test_a_long_json_array_gives_a_row_for_each_object_or_string(indent):
    items = [{"Text": "a" * 40_000}, "b", *({"text": str(number)} for number in range(2000))]
    rows = rows_of(json.dumps(items, indent=indent), ".json")
    assert [row.cells["text"] for row in rows] == ["a" * 40_000, "b", *map(str, range(2000))]
    assert rows[1].line == (5 if indent else 1)


@pytest.mark.parametrize("end", ["", ', {"text": ', ", 5]"])
def test_a_fault_in_a_json_array_is_a_failed_row(end):
    assert [bool(row.error) for row in rows_of('[{"text": "a"}' + end, ".json")] == [False, True]


def test_a_table_without_a_text_column_gets_the_advice_to_name_one(batch):
    table = f"{ARABIC_NAME_COLUMN}\t{ARABIC_TEXT_COLUMN}\n\u0623\t\u0628\n"
    assert "--text-column" in batch(table, name="in.txt").err
    assert "1 written" in batch(table, "--text-column", ARABIC_TEXT_COLUMN, "--overwrite", name="in.txt").err


def zip_with_member(name):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr(name, "x")
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "format_name", "status"),
    [
        (zip_with_member("word/document.xml"), "Word", 2),
        (b"%PDF-1.7\n", "PDF", 2),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", ".xls", 2),
        (rb"{\rtf1 a}", "RTF", 0),
        (b"<!DOCTYPE html>\n<p>a", "HTML", 0),
        (b"1\r\n00:00:01,000 --> 00:00:02,000\r\na", ".srt", 0),
    ],
)
def test_the_message_about_a_document_names_its_format(cli, batch, tmp_path, data, format_name, status):
    for result in (batch(data, name="in"), cli("wrap", "--file", tmp_path / "in", "--width", 99)):
        assert result.status == status
        assert format_name in result.err
        assert "--encoding" not in result.err
