"""Workbooks are read as other programs write them, and their cells are displayed as LibreOffice displays them."""

import csv
import datetime
import io
import subprocess
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from bidilayout.readers.table_model import ExpectedColumns, UnreadableCell
from bidilayout.readers.workbooks import read_workbook_rows

from ..batch.folders import records

CSV_AS_DISPLAYED = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true"  # LibreOffice's export filter
DATE_SERIAL = 46085  # 4 March 2026


@pytest.fixture
def book(tmp_path):
    """An open workbook whose `sheet` has the header "text", "name"."""
    workbook = xlsxwriter.Workbook(tmp_path / "book.xlsx")
    workbook.sheet = workbook.add_worksheet()
    workbook.sheet.write_row(0, 0, ["text", "name"])
    return workbook


def read_texts(book):
    """Save the workbook, and return the cells of its column "text"."""
    book.close()
    with open(book.filename, "rb") as file:
        return [row.cells.get("text", "") for row in read_workbook_rows(file, "it", None, ExpectedColumns("text"))]


def write_and_read(book, values_and_formats):
    for row, (value, format) in enumerate(values_and_formats, 1):
        book.sheet.write(row, 0, value, book.add_format({"num_format": format}))
        book.sheet.write(row, 1, "a")
    return read_texts(book)


def test_the_sheet_with_the_text_column_is_read_and_its_faults_are_reported(batch):
    book = openpyxl.Workbook()
    book.active.append(["notes"])
    sheet = book.create_sheet("Names")
    for row in (["text", "width"], [], [7, 1200], ["=1+1"], [datetime.datetime(2026, 3, 4, 15, 6, 7)]):
        sheet.append(row)
    sheet["A3"].number_format = "000"
    sheet["B3"].number_format = "#,##0"
    sheet["A5"].number_format = "B2dd/mm/yyyy"
    file = io.BytesIO()
    book.save(file)
    first, formula, hijri_date = read_workbook_rows(file, "it", None, ExpectedColumns("text", {"size", "name"}))
    assert (first.line, first.cells["text"], first.cells["width"].value) == (3, "007", 1200)
    assert isinstance(formula.cells["text"], UnreadableCell)
    assert isinstance(hijri_date.cells["text"], UnreadableCell)
    data = file.getvalue()
    assert "1 written, 0 done before, 2 failed" in batch(data, name="in.xlsx").err
    assert "'Names'" in batch(data, "--sheet", "None", name="in.xlsx").err
    assert "cut short" in batch(data[:900], name="in.xlsx").err


def test_hidden_rows_are_skipped_but_keep_their_numbers(book, batch):
    book.sheet.write_column(1, 0, ["passed", "failed", "passed too", "left"])
    for row in (2, 4):
        book.sheet.set_row(row, options={"hidden": True})
    book.close()
    data = Path(book.filename).read_bytes()
    result = batch(data, name="in.xlsx")
    assert {record["row"]: record["text"] for record in records(result.folder)} == {1: "passed", 3: "passed too"}
    assert "2 hidden or filtered" in result.err
    assert len(records(batch(data, "--resume", "--include-hidden", name="in.xlsx").folder)) == 4
    # The folder is now like one of an earlier release, which did not skip hidden rows.
    result = batch(data, "--resume", name="in.xlsx")
    assert result.status == 0
    assert "line 3 is hidden now" in result.err
    assert "0 written" in result.err


def test_a_merged_cell_has_its_value_in_each_row(book):
    book.sheet.merge_range("A2:A4", "class 3")
    book.sheet.write_column(1, 1, list("abcd"))
    assert read_texts(book) == ["class 3"] * 3 + [""]


def test_a_formula_that_was_never_calculated_fails_its_row(book):
    book.sheet.write_formula("A2", "=1+1")
    book.sheet.write_formula("A3", "=1+2", value=3)
    book.sheet.write("A4", 0)
    first, *others = read_texts(book)
    assert isinstance(first, UnreadableCell)
    assert others == ["3", "0"]


def test_cells_are_displayed_as_in_libreoffice(book, program, tmp_path):
    cases = [
        (1234.567, 44),
        (-1234.567, 44),
        (1234.567, 43),
        (5, ";;;"),
        ("a", ";;;"),
        (DATE_SERIAL, "aaaa"),
        (0.5, 32),
        (DATE_SERIAL, "aaa"),
        (-5, "0;[Color 3]0"),
    ]
    ours = write_and_read(book, cases)
    soffice = [program("soffice"), f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    command = [*soffice, "--convert-to", CSV_AS_DISPLAYED, "--outdir", tmp_path, book.filename]
    subprocess.run(command, check=True, capture_output=True)
    theirs = [row[0].strip() for row in csv.reader((tmp_path / "book.csv").read_text().splitlines()[1:])]
    assert ours == [text.replace("12:00:00", "12:00") for text in theirs]  # In ECMA-376, format 32 has no seconds.


@pytest.mark.parametrize("format", [r"[$-F800]dddd\,\ mmmm\ dd\,\ yyyy", 27, 30, 31, 36, 50, 57, 58, 71])
def test_a_date_whose_look_depends_on_the_computer_is_written_year_first(book, capsys, format):
    assert write_and_read(book, [(DATE_SERIAL, format)]) == ["2026-03-04"]
    assert "region" in capsys.readouterr().err


@pytest.mark.parametrize("format", [55, "[DBNum1]0", "ggge", "dd/mm/bbbb"])
def test_a_cell_with_an_unsupported_format_fails_its_row(book, format):
    [cell] = write_and_read(book, [(DATE_SERIAL, format)])
    assert isinstance(cell, UnreadableCell)
