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

sync_api = pytest.importorskip("playwright.sync_api")
expect = sync_api.expect
expect.set_options(timeout=20_000)

HEBREW_WORD = "למתחילים"
HEBREW_NAME = "דנה"
# The plus signs are displayed on the wrong side of the C, which lint finds.
TEXT_WITH_FAULT = "קורס C++ למתחילים"
COUNT_UNLABELLED_CONTROLS = """
    [...document.querySelectorAll("input, select, textarea")]
        .filter((control) => !control.labels.length && !control.ariaLabel).length
"""


@pytest.fixture(scope="module")
def browser(program):
    path = program("chromium")
    with sync_api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser):
    """Yield a new page. The test fails if a script fails, breaks the security policy, or asks another host."""
    problems = []

    def check_console_message(message):
        if "Content Security" in message.text:
            problems.append(message.text)

    def check_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "blob:", "data:")):
            problems.append(request.url)

    page = browser.new_page(viewport={"width": 1280, "height": 800})
    page.on("pageerror", lambda error: problems.append(error))
    page.on("console", check_console_message)
    page.on("request", check_request)
    yield page
    page.close()
    assert problems == []


def wait_until_idle(page):
    expect(page.locator("body")).to_have_attribute("aria-busy", "false")


def click(page, name):
    wait_until_idle(page)
    page.get_by_role("button", name=name, exact=True).click()


def click_and_download(page, name):
    """Click the button of this name, and return the bytes of the file that it downloads."""
    with page.expect_download() as download:
        click(page, name)
    return download.value.path().read_bytes()


def drag(page, target, delta_x, delta_y):
    """Drag an element from its centre, by a distance in pixels."""
    wait_until_idle(page)
    box = target.bounding_box()
    x = box["x"] + box["width"] / 2
    y = box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + delta_x, y + delta_y, steps=4)
    page.mouse.up()
    wait_until_idle(page)


def drop_file(page, path):
    script = """([name, bytes]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }"""
    wait_until_idle(page)
    page.evaluate(script, [path.name, list(path.read_bytes())])


def test_a_text_can_be_explained_fixed_restyled_and_downloaded(start_studio, page):
    page.goto(start_studio().address)
    click(page, "Text")
    text = page.get_by_label("Text", exact=True)
    text.fill(TEXT_WITH_FAULT)
    expect(page.locator(".cell")).to_have_count(17)
    page.locator('.cell[data-index="6"]').click()
    expect(page.locator("#why")).to_contain_text(re.compile("PLUS SIGN.*opposite directions.*N2"))
    click(page, "Apply the fix")
    expect(page.locator("#findings")).to_contain_text("nothing wrong")
    assert LRM in text.input_value()
    click(page, "RLM")
    expect(page.locator("#characters .control")).to_have_text(["LRM", "RLM"])
    page.locator("#characters .control").last.click()
    click(page, "Remove it")
    assert RLM not in text.input_value()
    expect(page.locator("#characters .control")).to_have_count(1)

    drag(page, page.get_by_role("slider"), -400, 0)
    expect(page.get_by_label("Width", exact=True)).to_have_value("200")
    page.get_by_label("Size", exact=True).fill("big")
    expect(page.locator('#text-view [data-name="size"] .error')).to_contain_text("size")
    page.get_by_label("Size", exact=True).fill("30")
    drop_file(page, ROOT / "fonts/NotoSansHebrew-Bold.ttf")
    for name in ("Runs", "Fonts", "Breaks", "Mirrored"):
        page.get_by_label(name, exact=True).check()
    expect(page.locator("#legend")).to_contain_text("Noto Sans Hebrew Bold")
    assert Image.open(io.BytesIO(click_and_download(page, "PNG"))).width >= 200
    assert HEBREW_WORD in pymupdf.open(stream=click_and_download(page, "PDF"))[0].get_text()
    click(page, "Copy Python")
    expect(page.locator("#copied-code")).to_contain_text("width=200")


def test_a_card_built_from_nothing_gives_the_same_files_as_batch(start_studio, page, folder, tmp_path, cli):
    Image.new("RGB", (800, 500), "ivory").save(tmp_path / "design.png", dpi=(200, 200))
    table = tmp_path / "rows.csv"
    table.write_text(f"Name,photo\n<b>{HEBREW_NAME}</b>,1.jpg\nA much longer name,2.jpg\n,3.jpg\n", "utf-8")
    page.goto(start_studio(template="new.toml").address)
    drop_file(page, tmp_path / "design.png")
    expect(page.get_by_label("Design", exact=True)).to_have_value("design.png")
    page.get_by_label("Open table").set_input_files(table)
    expect(page.locator("#row")).to_have_text("Row 1 of 3")
    click(page, "+ Text")
    box = page.get_by_label("Place of Text 1")
    drag(page, box, 3, 100)  # The box is still near the centre, so it snaps back to it.
    expect(page.get_by_label("X", exact=True)).to_have_value("160")
    top = float(page.get_by_label("Y", exact=True).input_value())
    page.keyboard.press("Shift+ArrowUp")
    expect(page.get_by_label("Y", exact=True)).to_have_value(f"{top - 10:g}")
    page.keyboard.press("Control+z")
    expect(page.get_by_label("Y", exact=True)).to_have_value(f"{top:g}")
    drag(page, page.locator(".handle").last, -50, 0)
    assert float(page.get_by_label("Box width").input_value()) < 480

    click(page, "+ Picture")
    expect(page.locator('[data-name="file"] .error')).to_contain_text("cannot read the")
    page.get_by_label("File", exact=True).fill("photos/")
    page.get_by_label("Insert a column").select_option("{photo}")
    expect(page.get_by_label("Place of Picture 1")).to_be_visible()
    click(page, "+ QR code")
    click(page, "Longest")
    expect(page.locator("#row")).to_have_text("Row 2 of 3")
    click(page, "Next warning")
    expect(page.locator("#card-messages")).to_contain_text("'name' is empty")
    click(page, "Save changes")
    expect(page.locator("#status")).to_contain_text("Saved new.toml")

    assert len(pymupdf.open(stream=click_and_download(page, "Make all cards"))) == 3
    page.get_by_label("As", exact=True).select_option("png")
    archive = zipfile.ZipFile(io.BytesIO(click_and_download(page, "Make all cards")))
    assert cli("batch", table, "--template", folder / "new.toml", "-o", tmp_path / "out", "-j", 1).status == 0
    studio_files = {name: archive.read(name) for name in archive.namelist()}
    batch_files = {path.name: path.read_bytes() for path in (tmp_path / "out").glob("*.png")}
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
    page.get_by_label("Text of the code").fill("<img src=x onerror=alert(1)>{none}")
    expect(page.locator("#card-messages")).to_contain_text("no column 'none'")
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
