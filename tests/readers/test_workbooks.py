"""Workbooks as other programs write them, beside what LibreOffice shows."""

import csv
import datetime
import json
import subprocess

import pytest
import xlsxwriter

from bidilayout.readers.number_formats import shown_value
from bidilayout.readers.table_model import ExpectedColumns, Unreadable
from bidilayout.readers.workbooks import workbook_rows

AS_SHOWN = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true"
SERIAL = 46085  # 4 March 2026


@pytest.fixture
def book(tmp_path):
    workbook = xlsxwriter.Workbook(tmp_path / "in.xlsx")
    workbook.sheet = workbook.add_worksheet()
    workbook.sheet.write_row(0, 0, ["text", "name"])
    return workbook


@pytest.fixture
def batch(cli, tmp_path):
    def run(*flags):
        result = cli("batch", tmp_path / "in.xlsx", "-o", tmp_path / "out", "--workers", 1, *flags)
        lines = (tmp_path / "out/metadata.jsonl").read_text(encoding="utf-8").splitlines()
        result.rows = {record["row"]: record["text"] for record in map(json.loads, lines)}
        return result

    return run


def texts(book):
    book.close()
    with open(book.filename, "rb") as file:
        return [row.cells.get("text", "") for row in workbook_rows(file, "it", None, ExpectedColumns("text"))]


def test_hidden_rows_are_skipped_but_keep_their_numbers(book, batch):
    book.sheet.write_column(1, 0, ["passed", "failed", "passed too", "left"])
    for row in (2, 4):
        book.sheet.set_row(row, options={"hidden": True})
    book.close()
    result = batch()
    assert result.rows == {1: "passed", 3: "passed too"} and "2 hidden or filtered" in result.err
    assert len(batch("--resume", "--include-hidden").rows) == 4
    result = batch("--resume")  # as a folder of an earlier release, which took them
    assert result.status == 0 and "line 3 is hidden now" in result.err and "0 written" in result.err


def test_a_merged_cell_has_its_value_in_each_row(book):
    book.sheet.merge_range("A2:A4", "class 3")
    book.sheet.write_column(1, 1, list("abcd"))
    assert texts(book) == ["class 3"] * 3 + [""]


def test_a_formula_that_was_never_calculated_fails_its_row(book):
    book.sheet.write_formula("A2", "=1+1")
    book.sheet.write_formula("A3", "=1+2", None, 3)
    book.sheet.write("A4", 0)
    first, *others = texts(book)
    assert isinstance(first, Unreadable) and others == ["3", "0"]


def formatted(book, cases):
    for row, (value, format) in enumerate(cases, 1):
        book.sheet.write(row, 0, value, book.add_format({"num_format": format}))
        book.sheet.write(row, 1, "a")
    return texts(book)


def test_formats_as_libreoffice_shows_them(book, program, tmp_path):
    cases = [(1234.567, 44), (-1234.567, 44), (1234.567, 43), (5, ";;;"), ("a", ";;;"), (SERIAL, "aaaa"), (0.5, 32)]
    ours = formatted(book, [*cases, (SERIAL, "aaa"), (-5, "0;[Color 3]0")])
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice"), profile, "--headless", "--convert-to", AS_SHOWN, "--outdir", tmp_path, book.filename]
    subprocess.run(command, check=True, capture_output=True)
    theirs = [row[0].strip() for row in csv.reader((tmp_path / "in.csv").read_text().splitlines()[1:])]
    assert ours == [own.replace("12:00:00", "12:00") for own in theirs]  # ECMA-376 has no seconds in 32


@pytest.mark.parametrize("format", [r"[$-F800]dddd\,\ mmmm\ dd\,\ yyyy", 27, 30, 31, 36, 50, 57, 58, 71])
def test_a_date_whose_look_depends_on_the_computer_is_written_year_first(book, capsys, format):
    assert formatted(book, [(SERIAL, format)]) == [str(datetime.date(2026, 3, 4))]
    assert "region" in capsys.readouterr().err


@pytest.mark.parametrize("format", [55, "[DBNum1]0", "ggge", "dd/mm/bbbb"])
def test_what_cannot_be_formatted_fails_its_row(book, format):
    assert isinstance(formatted(book, [(SERIAL, format)])[0], Unreadable)


def test_escaped_characters():
    assert shown_value("a_x000b__x200F__x0041_", "General", datetime.datetime.min) == "a\v\u200f_x0041_"
