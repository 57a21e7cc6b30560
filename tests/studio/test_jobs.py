"""A job keeps its own table, is saved with it, and gives the files that were asked for."""

import io
import json
import os
import tomllib
import zipfile

import openpyxl
import pytest
from PIL import Image

from ..conftest import ROOT
from .conftest import BLANK_CARD

NAME_CARD = BLANK_CARD | {"text": [{"text": "{name}", "at": [10, 10]}]}
ARABIC_NAMES = "name\nعبد الرحمن الهاشمي\nليلى حسن المصري\nمحمد بن عبد الله\n"


def workbook_bytes(sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


def describe(studio, table, document=BLANK_CARD):
    return studio.request("/api/table", {"table": table, "document": document}).value


def first_text(studio, table):
    return studio.preview_card(NAME_CARD, table)["texts"]["[[text]] 1"]["text"].strip("\u2066\u2067\u2068\u2069")


def save(studio, table, name="new.toml"):
    request = {"name": name, "source": "", "document": NAME_CARD, "version": None, "table": table}
    return studio.request("/api/save", request | {"export": {"paper": "a4"}}).value


def exported_files(studio, document, table, **options):
    progress = studio.export(document, table, **options)
    archive = zipfile.ZipFile(io.BytesIO(studio.request("/api/export-result", progress).value))
    return {name: archive.read(name) for name in archive.namelist()}


def test_each_tab_keeps_its_own_table_and_its_own_cards(start_studio):
    studio = start_studio()
    first_table = studio.open_table("a.csv", b"name,x\nfirst,1\n")
    second_table = studio.open_table("a.csv", b"name,x\nsecond,1\n")
    assert [first_text(studio, table) for table in (first_table, second_table)] == ["first", "second"]
    exports = [studio.export(NAME_CARD, table, format="svg") for table in (first_table, second_table)]
    archives = [zipfile.ZipFile(io.BytesIO(studio.request("/api/export-result", export).value)) for export in exports]
    assert [archive.namelist() for archive in archives] == [["first.svg"], ["second.svg"]]


def test_the_sheet_that_has_the_columns_is_guessed_and_another_can_be_chosen(start_studio):
    studio = start_studio()
    sheets = {"Empty": [], "Notes": [["note"], ["a"]], "One": [["Name"], ["b"]], "Two": [["Name"], ["c"]]}
    table = studio.open_table("a.xlsx", workbook_bytes(sheets))
    assert describe(studio, table)["sheet"] == "Notes"
    description = describe(studio, table, NAME_CARD)
    assert (description["sheet"], description["sheets"]) == ("One", list(sheets))
    assert first_text(studio, table | {"sheet": "Two"}) == "c"
    assert describe(studio, table | {"sheet": "Empty"})["error"]["code"] == "no-rows"


def test_the_encoding_is_guessed_and_another_can_be_chosen(start_studio):
    studio = start_studio()
    data = ARABIC_NAMES.encode("cp1256")
    table = studio.open_table("a.csv", data)
    assert describe(studio, table)["guessedEncoding"] == "Windows-1256"
    assert first_text(studio, table) == ARABIC_NAMES.splitlines()[1]
    assert first_text(studio, table | {"encoding": "cp1252"}) == data.decode("cp1252").splitlines()[1]


def test_a_saved_job_opens_with_its_table_sheet_and_options(start_studio, folder):
    studio = start_studio()
    data = workbook_bytes({"One": [["name"], ["b"]], "Two": [["name"], ["c"]]})
    # The folder has another file of this name, which must stay.
    assert save(studio, studio.open_table("people.xlsx", data) | {"sheet": "Two"})["tablePath"] == "people-2.xlsx"
    assert tomllib.loads((folder / "new.toml").read_text()) == NAME_CARD

    next_day = start_studio(template=None)
    session = next_day.request("/api/session", {}).value
    assert session["startsWithCardView"]
    assert {job["name"]: job["table"] for job in session["savedJobs"]} == {
        "new.toml": "people-2.xlsx",
        "badge.toml": None,
    }
    job = next_day.request("/api/open", {"name": "new.toml"}).value
    assert job["export"] == {"paper": "a4"}
    assert first_text(next_day, job["table"]) == "c"

    (folder / "people-2.xlsx").unlink()
    assert next_day.request("/api/open", {"name": "new.toml"}).value["tableError"]["code"] == "file-not-found"


def test_the_settings_of_a_job_replace_no_other_file_and_open_no_table_elsewhere(start_studio, folder, tmp_path):
    studio = start_studio()
    (folder / "new.studio.json").write_text("mine")
    assert save(studio, studio.open_table("a.csv", b"name,x\na,1\n"))["error"]["code"] == "file-exists"
    assert (folder / "new.studio.json").read_text() == "mine"

    (tmp_path / "secret.csv").write_text("name\nsecret\n")
    settings = {"bidilayout-studio": 1, "table": "../secret.csv", "export": {}}
    (folder / "badge.studio.json").write_text(json.dumps(settings))
    assert "table" not in start_studio().request("/api/session", {}).value


def session_with_settings(start_studio, folder, **settings):
    defaults = {"bidilayout-studio": 1, "table": "people.xlsx", "export": {}}
    (folder / "badge.studio.json").write_text(json.dumps(defaults | settings))
    return start_studio().request("/api/session", {}).value


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="it needs links and named pipes")
def test_a_remembered_table_must_be_a_file_in_the_folder(start_studio, folder, tmp_path):
    outside = tmp_path / "outside.csv"
    outside.write_text("name\na\n")
    (folder / "link.csv").symlink_to(outside)
    os.mkfifo(folder / "pipe.csv")
    names_by_code = {
        "file-outside-folder": ["../outside.csv", str(outside), "link.csv", "a\0", "\ud800"],
        "file-not-found": ["pipe.csv", "photos", "", "a" * 5000],
    }
    for code, names in names_by_code.items():
        for name in names:
            session = session_with_settings(start_studio, folder, table=name)
            assert "table" not in session
            assert session["tableError"]["code"] == code


def test_settings_of_a_wrong_type_are_left_out(start_studio, folder):
    export = {"dpi": float("nan"), "format": {"toString": 1}, "paper": "a4", "cropMarks": False}
    session = session_with_settings(start_studio, folder, sheet=[1], encoding=float("inf"), export=export)
    assert session["export"] == {"paper": "a4", "cropMarks": False}
    assert (session["table"]["sheet"], session["table"]["encoding"]) == (None, None)


@pytest.mark.parametrize("data", [b"", b"\xff\xfe{", b"[]", b"[" * 60_000], ids=["empty", "cut", "list", "deep"])
def test_a_template_opens_although_its_settings_are_damaged(start_studio, folder, data):
    (folder / "badge.studio.json").write_bytes(data)
    assert start_studio().request("/api/session", {}).value["template"]["document"]["text"]


def test_an_uploaded_template_is_saved_only_over_the_same_file(start_studio, folder):
    studio = start_studio(template=None)
    data = (folder / "badge.toml").read_bytes()
    same_template = studio.request("/upload/template?name=badge.toml", data).value["template"]
    other_template = studio.request("/upload/template?name=badge.toml", data + b"# other\n").value["template"]
    assert studio.request("/api/save", other_template).value["error"]["code"] == "file-exists"
    assert studio.request("/api/save", same_template).status == 200
    assert (folder / "badge.toml").read_bytes() == data


@pytest.mark.parametrize(
    ("top", "options", "expected_size"),
    [
        ({"size": ["2in", "1in"]}, {}, (600, 300)),
        ({"size": ["2in", "1in"]}, {"dpi": "150"}, (300, 150)),
        ({"size": ["2in", "1in"], "dpi": 100}, {}, (200, 100)),
        ({"size": [200, 100]}, {}, (200, 100)),
    ],
)
def test_images_have_300_dpi_if_the_card_is_measured_on_paper(start_studio, top, options, expected_size):
    studio = start_studio()
    table = studio.open_table("a.csv", b"name,x\na,1\n")
    files = exported_files(studio, NAME_CARD | top, table, format="png", **options)
    assert Image.open(io.BytesIO(files["a.png"])).size == expected_size


def test_a_column_gives_the_files_safe_and_unique_names(start_studio):
    studio = start_studio()
    table = studio.open_table("a.csv", b"name,code\na,x/y\nb,x/y\nc,\nd,1.jpg\n")
    names = list(exported_files(studio, NAME_CARD, table, format="svg", nameColumn="code"))
    assert names == ["x_y.svg", "x_y-2.svg", "000003.svg", "1.jpg.svg"]


def test_an_export_reports_its_problems_with_codes_and_rows(start_studio):
    studio = start_studio()
    table = studio.open_table("a.csv", b"name,photo\n,1.jpg\nb,none.jpg\nc,none.jpg\n")
    document = NAME_CARD | {"picture": [{"file": "photos/{photo}", "size": [20, 20]}]}
    progress = studio.export(document, table, format="combined")
    problems = [(problem["code"], problem["rowIndices"], problem["isError"]) for problem in progress["problems"]]
    assert problems == [("file-not-found", [1, 2], True), ("empty-cell", [0], False)]


def test_one_pdf_of_all_cards_warns_once_of_the_bleed(start_studio):
    studio = start_studio()
    table = studio.open_table("a.csv", b"name\na\nb\nc\n")
    progress = studio.export(NAME_CARD | {"bleed": 1}, table, format="combined")
    assert [(problem["code"], problem["rowIndices"]) for problem in progress["problems"]] == [("bleed-very-small", [0])]


def test_one_pdf_of_all_cards_uses_no_font_outside_the_folder(start_studio):
    studio = start_studio()
    table = studio.open_table("a.csv", f"name,font\na,{ROOT / 'tests/fonts/DejaVuSans.ttf'}\n".encode())
    progress = studio.export(NAME_CARD, table, format="combined")
    assert [problem["code"] for problem in progress["problems"]] == ["file-outside-folder"]


def test_the_fonts_that_have_the_letters_come_first(start_studio, folder):
    (folder / "Mine.ttf").write_bytes((ROOT / "fonts/NotoSansHebrew-Bold.ttf").read_bytes())
    text = "שלום"
    fonts = start_studio().request("/api/fonts", {"text": text}).value
    names = [font["name"] for font in fonts]
    assert fonts[0] == {"name": "Mine.ttf", "coverage": 1}
    assert names.index("Noto Sans Hebrew") < names.index("Noto Sans")
