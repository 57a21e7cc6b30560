"""The Text view and the Card view from end to end, in Chromium."""

import io
import re
import tomllib
import zipfile

import pymupdf
import pytest
from PIL import Image

from ..conftest import ROOT
from ..helpers import LRM, RLM
from .browsing import (
    bounding_box_of,
    choose_file,
    click,
    click_and_download,
    delaying_next_call,
    drag,
    drop_file,
    expect,
    is_in_view,
    text_of,
    wait_until_idle,
)
from .test_jobs import ARABIC_NAMES

HEBREW_WORD = "למתחילים"
HEBREW_NAME = "דנה"
# The plus signs are displayed on the wrong side of the C, which lint finds.
TEXT_WITH_FAULT = "קורס C++ למתחילים"
COUNT_UNLABELLED_CONTROLS = """
    [...document.querySelectorAll("input, select, textarea")]
        .filter((control) => !control.labels.length && !control.ariaLabel).length
"""


def test_a_text_can_be_explained_fixed_restyled_and_downloaded(start_studio, page):
    page.goto(start_studio().address)
    click(page, "Inspect a text")
    page.reload()  # The tab keeps its view.
    text = page.get_by_role("textbox", name="Text", exact=True)
    text.fill(TEXT_WITH_FAULT)
    expect(page.locator(".cell")).to_have_count(17)
    page.locator('.cell[data-index="6"]').click()
    expect(page.locator("#why")).to_contain_text(re.compile("PLUS SIGN.*opposite directions.*N2"))
    click(page, "Apply the fix")
    expect(page.locator("#findings")).to_contain_text("nothing wrong")
    assert LRM in text.input_value()
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    click(page, "Copy the text")
    expect(page.locator("#status")).to_have_text("Copied.")
    assert page.evaluate("navigator.clipboard.readText()") == text.input_value()
    click(page, "RLM")
    expect(page.locator("#characters .control")).to_have_text(["LRM", "RLM"])
    page.locator("#characters .control").last.click()
    click(page, "Remove it")
    assert RLM not in text.input_value()
    expect(page.locator("#characters .control")).to_have_count(1)

    drag(page, page.get_by_role("slider"), -400, 0)
    expect(page.get_by_label("Width", exact=True)).to_have_value("200")
    page.get_by_label("Size", exact=True).fill("big")
    expect(page.locator('#text-view [data-name="size"] .error')).to_contain_text("number")
    page.get_by_label("Size", exact=True).fill("30")
    drop_file(page, ROOT / "fonts/NotoSansHebrew-Bold.ttf")
    for name in ("Runs", "Fonts", "Breaks", "Mirrored"):
        page.get_by_label(name, exact=True).check()
    expect(page.locator("#legend")).to_contain_text("Noto Sans Hebrew Bold")
    assert Image.open(io.BytesIO(click_and_download(page, "PNG"))).width >= 200
    assert HEBREW_WORD in pymupdf.open(stream=click_and_download(page, "PDF"))[0].get_text()
    page.get_by_text("Lines under and over").click()
    page.get_by_label("Line under").select_option("wavy")
    page.get_by_label("Line over").select_option("true")
    page.get_by_text("Lines and cutting").click()
    page.get_by_label("Where to cut").select_option("middle")
    page.get_by_label("A word wider than the line").select_option("false")
    page.get_by_label("Tab stops").fill(page.get_by_label("Tab stops").get_attribute("placeholder"))
    click(page, "Copy Python")
    expect(page.locator("#copied-code")).to_contain_text("ellipsis_at='middle', split_words=False")
    expect(page.locator("#copied-code")).to_contain_text("underline='wavy', overline=True")
    expect(page.locator("#copied-code")).to_contain_text("width=200")


def test_a_card_built_from_nothing_gives_the_same_files_as_batch(start_studio, page, folder, tmp_path, cli):
    Image.new("RGB", (800, 500), "ivory").save(tmp_path / "design.png", dpi=(200, 200))
    table = tmp_path / "rows.csv"
    table.write_text(f"Name,Photo\n<b>{HEBREW_NAME}</b>,1.jpg\nA much longer name,2.jpg\n,3.jpg\n", "utf-8")
    page.goto(start_studio(template="new.toml").address)
    drop_file(page, tmp_path / "design.png")
    expect(page.get_by_label("File of the design")).to_have_value("design.png")
    drop_file(page, table)
    expect(page.locator("#row")).to_have_text("Row 1 of 3")
    click(page, "+ Text")
    page.get_by_text("Place and size").click()
    box = page.get_by_label("Place of Text 1")
    drag(page, box, 3, 100)  # The box is still near the centre, so it snaps back to it.
    expect(page.get_by_label("From the left", exact=True)).to_have_value("160")
    top = float(page.get_by_label("From the top", exact=True).input_value())
    page.keyboard.press("Shift+ArrowUp")
    expect(page.get_by_label("From the top", exact=True)).to_have_value(f"{top - 10:g}")
    page.keyboard.press("Control+z")
    expect(page.get_by_label("From the top", exact=True)).to_have_value(f"{top:g}")
    drag(page, page.locator(".handle").last, -50, 0)
    assert float(page.locator("#box-options").get_by_label("Width").input_value()) < 480

    click(page, "+ Picture")
    assert page.locator("#box-list button").count() == 1  # It asks first, and does not show the design.
    click(page, "Use this column")
    expect(page.get_by_label("File", exact=True)).to_have_value("photos/{photo}")
    expect(page.get_by_label("Place of Picture 1")).to_be_visible()
    click(page, "+ QR code")
    click(page, "Longest")
    expect(page.locator("#row")).to_have_text("Row 2 of 3")
    click(page, "Next warning")
    expect(page.locator("#card-messages")).to_contain_text("is empty")
    click(page, "Save changes")
    expect(page.locator("#status")).to_contain_text("Saved")

    assert len(pymupdf.open(stream=click_and_download(page, "Make all cards"))) == 3
    page.get_by_label("Result", exact=True).select_option("png")
    archive = zipfile.ZipFile(io.BytesIO(click_and_download(page, "Make all cards")))
    assert cli("batch", table, "--template", folder / "new.toml", "-o", tmp_path / "out", "-j", 1).status == 0
    studio_files = {name: archive.read(name) for name in archive.namelist()}
    batch_files = {path.name: path.read_bytes() for path in (tmp_path / "out").glob("*.png")}
    assert len(studio_files) == 3
    assert studio_files == batch_files


def test_an_existing_template_keeps_its_units_and_comments(start_studio, page, folder):
    before = (folder / "badge.toml").read_text(encoding="utf-8")
    page.goto(start_studio(table="people.xlsx").address)
    drag(page, page.get_by_label("Place of QR code 1"), 20, -10)
    page.keyboard.press("Control+s")
    expect(page.locator("#status")).to_contain_text("Saved")
    after = (folder / "badge.toml").read_text(encoding="utf-8")
    assert [line for line in before.splitlines() if line not in after] == ['at = ["3mm", "52mm"]']
    assert all(side.endswith("mm") for side in tomllib.loads(after)["qr"][0]["at"])


def test_html_in_a_box_stays_text_and_every_control_has_a_label(start_studio, page):
    page.goto(start_studio(table="people.xlsx").address)
    page.get_by_label("Place of QR code 1").click()
    page.get_by_label("Link or text of the code").fill("<img src=x onerror=alert(1)>{none}")
    expect(page.locator("#card-messages")).to_contain_text("no column")
    assert page.locator("img").count() == 0
    assert page.evaluate(COUNT_UNLABELLED_CONTROLS) == 0


def test_only_the_box_that_has_a_warning_is_marked(start_studio, page, folder):
    (folder / "warning.toml").write_text(
        'size = [200, 100]\n[[text]]\ntext = "a"\nat = [20, 20]\n[[text]]\ntext = "cut off"\nat = [190, 20]\n'
    )
    page.goto(start_studio(template="warning.toml").address)
    expect(page.locator("#card-messages .warning")).to_contain_text("Text 2")
    expect(page.locator(".box")).to_have_count(2)
    expect(page.locator(".box.has-warning")).to_have_attribute("aria-label", "Place of Text 2")


def saved_template(page, path):
    """Save with the keyboard, and return what the template's file then holds."""
    page.keyboard.press("Control+s")
    wait_until_idle(page)
    expect(page.locator("#save")).to_have_text("Save")
    return tomllib.loads(path.read_text(encoding="utf-8"))


def open_one_text_box(start_studio, page, folder, other_keys=""):
    """Open a template `a.toml` that has one text box, and select that box."""
    (folder / "a.toml").write_text(f'size = [400, 200]\n[[text]]\ntext = "a"\nat = [200, 50]\n{other_keys}')
    page.goto(start_studio(template="a.toml").address)
    page.get_by_label("Place of Text 1").click()
    wait_until_idle(page)


def test_an_edit_counts_as_unsaved_while_an_earlier_preview_is_being_drawn(start_studio, page, folder):
    open_one_text_box(start_studio, page, folder)
    with delaying_next_call(page, "card"):
        page.get_by_role("button", name="Zoom in").click()
        page.get_by_label("Font size", exact=True).fill("30")
        expect(page.locator("#save")).to_have_text("Save changes")
        expect(page.locator("#undo")).to_be_enabled()


def test_a_second_save_before_the_first_is_answered_stores_the_last_edit(start_studio, page, folder):
    open_one_text_box(start_studio, page, folder)
    with delaying_next_call(page, "save"):
        for size in ("30", "40"):
            page.get_by_label("Font size", exact=True).fill(size)
            page.keyboard.press("Control+s")
    wait_until_idle(page)
    expect(page.locator("#save-error")).to_be_empty()
    assert tomllib.loads((folder / "a.toml").read_text())["text"][0]["size"] == 40


def test_a_radius_keeps_its_unit_when_an_arch_becomes_a_bowl(start_studio, page, folder):
    open_one_text_box(start_studio, page, folder, other_keys='curve = "40mm"')
    page.get_by_text("More options").click()
    page.get_by_label("Curved text").select_option("bowl")
    assert saved_template(page, folder / "a.toml")["text"][0]["curve"] == "-40mm"


def test_the_usual_controls_write_the_keys_and_a_new_text_takes_the_font_and_colour(start_studio, page, folder):
    (folder / "a.toml").write_text('size = [400, 200]\nweight = "bold"\ntailoring = "codes"\n[[text]]\ntext = "abc 12"')
    page.goto(start_studio(template="a.toml").address)
    page.get_by_label("Place of Text 1").click()
    panel = page.locator("#box-options")
    panel.get_by_label("Colour", exact=True).fill("#aa0000")
    panel.get_by_label("Font size", exact=True).fill("\u0663\u0660")
    click(page, "Bold")
    click(page, "Align right")
    panel.get_by_label("Digits").select_option("persian")
    panel.get_by_label("Font", exact=True).click()
    page.get_by_label("Search by name").fill("noto sans hebrew")
    page.locator("dialog button:has(img)").first.click()
    click(page, "+ Text")
    first, second = saved_template(page, folder / "a.toml")["text"]
    inherited = {"font": "Noto Sans Hebrew", "color": "#aa0000", "tailoring": "codes,digits=persian"}
    assert first == {"text": "abc 12", "size": 30, "weight": "regular", "align": "right"} | inherited
    assert inherited.items() <= second.items()

    page.get_by_label("Place of Text 1").click()
    page.get_by_text("More options").click()
    panel.get_by_label("Digits").select_option("")
    panel.get_by_label("Keep dates and codes in one piece").uncheck()
    wait_until_idle(page)
    expect(page.locator("#card-messages .error")).to_have_count(0)
    assert saved_template(page, folder / "a.toml")["text"][0]["tailoring"] == '{"codes":false}'


def test_a_box_snaps_to_another_when_zoomed_and_tells_its_shrunk_size(start_studio, page, folder):
    box = '[[text]]\ntext = "a long text"\nwidth = 60\nheight = 20\nsize = 40\noverflow = "shrink"\n'
    (folder / "a.toml").write_text(f"size = [400, 200]\nbleed = 9\n{box}at = [110, 50]\n{box}at = [130, 120]\n")
    page.goto(start_studio(template="a.toml").address)
    outline = page.get_by_label("Place of Text 2")
    outline.click()
    expect(page.locator("#used-size")).to_contain_text("Made smaller")
    expect(page.locator(".trim")).to_have_attribute("width", "382")
    width = bounding_box_of(outline)["width"]
    click(page, "Zoom in")
    wait_until_idle(page)
    assert bounding_box_of(outline)["width"] == pytest.approx(width * 1.5, rel=0.02)
    drag(page, outline, -20 * width * 1.5 / 60 + 4, 0)
    assert saved_template(page, folder / "a.toml")["text"][1]["at"] == [110, 120]
    page.get_by_label("Show outlines").uncheck()
    expect(outline).to_have_css("opacity", "0")


def centre_of(locator):
    box = bounding_box_of(locator)
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_a_text_is_curved_around_its_middle_and_can_be_dragged_and_made_straight(start_studio, page, folder):
    box = 'text = "a curved line"\nat = [100, 100]\nwidth = 200\nheight = 40\nalign = "center"\nvalign = "middle"'
    (folder / "a.toml").write_text(f"size = [400, 300]\n[[text]]\n{box}\n")
    page.goto(start_studio(template="a.toml").address)
    outline = page.get_by_label("Place of Text 1")
    outline.click()
    page.get_by_text("More options").click()
    wait_until_idle(page)
    straight_x, straight_y = centre_of(outline)
    for shape, sign in (("bowl", -1), ("arch", 1)):
        page.get_by_label("Curved text").select_option(shape)
        page.get_by_label("Radius").fill("250")  # A typed radius keeps the shape.
        saved = saved_template(page, folder / "a.toml")["text"][0]
        assert (saved["at"], saved["anchor"], saved["curve"]) == ([200, 120], "mm", sign * 250)
    page.locator("#notice button").click()
    wait_until_idle(page)
    arch_x, arch_y = centre_of(outline)
    assert arch_x == pytest.approx(straight_x, abs=1)
    assert arch_y > straight_y  # The ends of an arch hang down.

    drag(page, outline, 50, 100)
    assert centre_of(outline) == pytest.approx((arch_x + 50, arch_y + 100), abs=1)
    page.get_by_label("Radius").fill("3")
    expect(page.locator("#card-messages")).to_contain_text("The curve is too tight.")
    page.get_by_label("Curved text").select_option("straight")
    wait_until_idle(page)
    assert centre_of(outline) == pytest.approx((straight_x + 50, straight_y + 100), abs=1)
    assert not saved_template(page, folder / "a.toml")["text"][0].keys() & {"anchor", "curve"}


def test_a_new_text_covers_no_other_and_a_new_code_asks_for_its_link(start_studio, page, folder):
    (folder / "a.toml").write_text('size = [400, 280]\n[[text]]\ntext = "a"\nat = [80, 120]\nwidth = 99\nheight = 50\n')
    page.goto(start_studio(template="a.toml", table="people.xlsx").address)
    expect(page.locator(".box")).to_have_count(1)
    click(page, "+ Text")
    assert saved_template(page, folder / "a.toml")["text"][1]["at"] == [80, 170]
    click(page, "+ QR code")
    expect(page.locator("#card-messages")).to_contain_text("sample link")
    page.get_by_label("Link or text of the code").fill("{name}")
    expect(page.locator("#card-messages")).not_to_contain_text("sample link")


def test_the_boxes_can_be_scaled_to_a_design_of_another_size(start_studio, page, folder, tmp_path):
    Image.new("RGB", (400, 200), "white").save(folder / "old.png", dpi=(100, 100))
    Image.new("RGB", (1200, 600), "white").save(tmp_path / "new.png", dpi=(150, 150))
    (folder / "a.toml").write_text('image = "old.png"\n[[text]]\ntext = "a"\nat = ["50%", 40]\nwidth = "20mm"\n')
    page.goto(start_studio(template="a.toml").address)
    page.get_by_label("Place of Text 1").click()
    choose_file(page, page.locator("#open-design"), tmp_path / "new.png")
    click(page, "Scale them")
    # The new design has three times as many pixels, and is twice as large on paper.
    expected_box = {"text": "a", "at": ["50%", 120], "width": "40mm", "size": 72}
    assert saved_template(page, folder / "a.toml") == {"image": "new.png", "text": [expected_box]}


@pytest.mark.parametrize("size", [(1280, 800), (1024, 700)])
def test_a_total_failure_is_in_view_and_its_rows_can_be_clicked(start_studio, open_page, folder, size):
    (folder / "a.toml").write_text('size = [200, 100]\n[[picture]]\nfile = "missing/{photo}"\n')
    page = open_page(size=size)
    page.goto(start_studio(template="a.toml", table="people.xlsx").address)
    click(page, "Make all cards")
    summary = page.locator("#export-report .summary")
    expect(summary).to_contain_text("No card was made.")
    assert is_in_view(page, summary)
    assert is_in_view(page, page.locator("#export"))
    click(page, "Row 2")
    expect(page.locator("#row")).to_contain_text("Row 2 of")
    expect(page.locator("#box-heading")).to_have_text("Picture 1")


def test_the_language_is_that_of_the_switch_or_the_flag_or_the_browser(start_studio, open_page):
    page = open_page(locale="fa-IR")
    page.goto(start_studio(table="people.xlsx").address)
    expect(page.locator("html")).to_have_attribute("lang", "fa")
    page.goto(start_studio(table="people.xlsx", language="he").address)
    expect(page.locator("html")).to_have_attribute("lang", "he")
    expect(page.locator("html")).to_have_attribute("dir", "rtl")

    # A message without a translation stays in English, and switching loses no change.
    page.locator("#box-list button").first.click()
    page.locator('#box-options [data-name="size"] input').fill("1000000")
    expect(page.locator('#card-messages [lang="en"][dir="ltr"]')).to_contain_text("size")
    page.locator("#language").select_option("en")
    expect(page.locator("html")).to_have_attribute("dir", "ltr")
    expect(page.get_by_label("Font size", exact=True)).to_have_value("1000000")
    assert text_of(page.locator("#table-name")) == "people.xlsx"


def test_a_table_shows_its_guessed_encoding_and_a_wrong_choice_can_be_corrected(start_studio, page, folder):
    (folder / "old.csv").write_bytes(ARABIC_NAMES.encode("cp1256"))
    page.goto(start_studio(template="new.toml", table="old.csv").address)
    click(page, "Add a text")
    encoding = page.get_by_label("Encoding")
    expect(encoding.locator("option:checked")).to_contain_text("Windows-1256")
    encoding.select_option("utf-8")
    expect(page.locator("#card-messages .error")).to_contain_text("cannot be read in this encoding")
    encoding.select_option("cp1256")
    expect(page.locator("#card-messages")).to_have_text("This card has no warning.")


def test_a_long_export_shows_its_progress_and_can_be_stopped(start_studio, page, folder):
    (folder / "long.csv").write_text("name,role,photo\n" + "a,b,1.jpg\n" * 5000)
    page.goto(start_studio(table="long.csv").address)
    click(page, "Make all cards")
    expect(page.locator("#export-progress")).not_to_have_attribute("value", "0")
    assert is_in_view(page, page.locator("#export-progress"))
    click(page, "Stop")
    expect(page.locator("#export-report")).to_have_text("Stopped. No file was made.")
