"""The whole job in Chromium: from a PDF design and a workbook to certificates, and changing them another day."""

import tomllib

import openpyxl
import pymupdf
import pytest

from .browsing import (
    bounding_box_of,
    choose_file,
    click,
    click_and_download,
    expect,
    is_in_view,
    text_of,
    wait_until_idle,
)
from .test_languages import read_catalogue

DESIGN_STEM = "شهادة"
NAME_COLUMN = "الاسم"
COURSE_COLUMN = "الدورة"
FIRST_NAME = "ليلى"
SECOND_NAME = "يوسف"
LONG_TEXT = "تقديرا للجهود المبذولة طوال العام الدراسي في دورة"
TWO_CARDS_MADE = {
    "en": "2 cards were made.",
    "ar": "أُنشئت بطاقتان.",
}
# This runs in the browser. It returns the left edge of the first occurrence of a text within an element.
LEFT_EDGE_OF_TEXT = """(element, text) => {
    const range = document.createRange();
    const start = element.firstChild.data.indexOf(text);
    range.setStart(element.firstChild, start);
    range.setEnd(element.firstChild, start + text.length);
    return range.getBoundingClientRect().left;
}"""


@pytest.fixture
def design(tmp_path):
    """Return a PDF of two pages, outside the studio's folder."""
    document = pymupdf.open()
    for title in ("Cover", "Certificate"):
        document.new_page(width=842, height=595).insert_text((60, 60), title)
    document.save(tmp_path / f"{DESIGN_STEM}.pdf")
    return tmp_path / f"{DESIGN_STEM}.pdf"


@pytest.fixture
def workbook(tmp_path):
    """Return a workbook whose second sheet has the two pupils."""
    book = openpyxl.Workbook()
    for row in ([NAME_COLUMN, COURSE_COLUMN], ["Other", "Art"]):
        book.active.append(row)
    sheet = book.create_sheet("2027")
    for row in (["No", NAME_COLUMN, COURSE_COLUMN], [1, FIRST_NAME, "Python"], [2, SECOND_NAME, None]):
        sheet.append(row)
    book.save(tmp_path / "pupils.xlsx")
    return tmp_path / "pupils.xlsx"


@pytest.mark.parametrize(("language", "size"), [("en", (1280, 800)), ("ar", (1024, 700))])
def test_certificates_are_made_and_changed_the_next_day(
    start_studio, open_page, folder, design, workbook, language, size
):
    words = read_catalogue(language)
    page = open_page(locale=language, size=size)
    page.goto(start_studio(template=None).address)
    choose_file(page, page.locator(".first-steps").get_by_text(words["step.design"]), design)
    page.get_by_label(words["field.index"]).fill("2")
    choose_file(page, page.locator(".next-step").get_by_text(words["step.table"]), workbook)
    page.get_by_label(words["field.sheet"]).select_option("2027")
    expect(page.locator("#row")).to_contain_text("2")
    click(page, words["step.text"])
    expect(page.locator("#box-options textarea")).to_have_value(f"{{{NAME_COLUMN}}}")
    assert is_in_view(page, page.locator("#add-text"))
    click(page, words["boxes.add-text"])
    page.locator("#box-options textarea").fill(f"{LONG_TEXT} ")
    page.get_by_label(words["box.insert-column"]).select_option(f"{{{COURSE_COLUMN}}}")

    # The extension of a file stands last, and a long text is cut at its end.
    wait_until_idle(page)
    design_name = page.locator("#design-name")
    assert design_name.evaluate(LEFT_EDGE_OF_TEXT, DESIGN_STEM) < design_name.evaluate(LEFT_EDGE_OF_TEXT, ".pdf")
    listed_text = page.locator("#box-list span").last
    assert listed_text.evaluate(LEFT_EDGE_OF_TEXT, LONG_TEXT[:5]) > bounding_box_of(listed_text)["x"]
    assert listed_text.evaluate(LEFT_EDGE_OF_TEXT, COURSE_COLUMN) < bounding_box_of(listed_text)["x"]

    certificates = pymupdf.open(stream=click_and_download(page, words["export.make"]))
    texts = [certificate.get_text() for certificate in certificates]
    assert [("Certificate" in text, FIRST_NAME in text, SECOND_NAME in text) for text in texts] == [
        (True, True, False),
        (True, False, True),
    ]
    report = page.locator("#export-report")
    assert is_in_view(page, report)
    assert TWO_CARDS_MADE[language] in text_of(report)
    assert words["problem.empty-cell"].format(column=COURSE_COLUMN) in text_of(report)
    click(page, words["export.unsaved"])
    expect(page.locator("#save")).to_have_text(words["saved.save"])
    template_path = folder / f"{DESIGN_STEM}.toml"
    old_x, old_y = tomllib.loads(template_path.read_text(encoding="utf-8"))["text"][0]["at"]

    # The next day, the studio is started in the same way. The files that were opened are gone from their places.
    design.unlink()
    workbook.unlink()
    page = open_page(locale=language, size=size)
    page.goto(start_studio(template=None).address)
    page.locator(".saved-jobs button").filter(has_text=DESIGN_STEM).click()
    expect(page.get_by_label(words["field.sheet"])).to_have_value("2027")
    expect(page.locator(".box")).to_have_count(2)
    page.locator("#box-list button").first.click()
    wait_until_idle(page)
    page.keyboard.press("Shift+ArrowRight")  # The arrow keys are not mirrored.
    click(page, words["style.bold"])
    click(page, words["saved.save-changes"])
    expect(page.locator("#save")).to_have_text(words["saved.save"])
    name_box = tomllib.loads(template_path.read_text(encoding="utf-8"))["text"][0]
    assert (name_box["at"], name_box["weight"]) == ([old_x + 10, old_y], "bold")
    certificates = pymupdf.open(stream=click_and_download(page, words["export.make"]))
    assert len(certificates) == 2
    assert SECOND_NAME in certificates[1].get_text()
    assert any("Bold" in name for _, _, _, name, *_ in certificates[1].get_fonts())
