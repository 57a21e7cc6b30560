"""Both jobs from end to end, in Chromium."""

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


@pytest.fixture(scope="module")
def browser(program):
    path = program("chromium")
    with sync_api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser):
    page, faults = browser.new_page(viewport={"width": 1280, "height": 800}), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
    page.on("request", lambda own: re.match(r"http://127\.0\.0\.1:|blob:|data:", own.url) or faults.append(own.url))
    yield page
    page.close()
    assert faults == []


def settle(page):
    expect(page.locator("body")).to_have_attribute("aria-busy", "false")


def click(page, name):
    settle(page)
    page.get_by_role("button", name=name, exact=True).click()


def downloaded(page, name):
    with page.expect_download() as download:
        click(page, name)
    return download.value.path().read_bytes()


def drag(page, target, dx, dy):
    settle(page)
    box = target.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + dx, y + dy, steps=4)
    page.mouse.up()
    settle(page)


def drop(page, path):
    script = """([name, bytes]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }"""
    settle(page)
    page.evaluate(script, [path.name, list(path.read_bytes())])


def test_looking_into_a_text(studio, page):
    page.goto(studio().address)
    click(page, "Text")
    text = page.get_by_label("Text", exact=True)
    text.fill("קורס C++ למתחילים")
    expect(page.locator(".cell")).to_have_count(17)
    page.locator('.cell[data-index="6"]').click()
    expect(page.locator("#why")).to_contain_text(re.compile("PLUS SIGN.*opposite directions.*N2"))
    click(page, "Apply the fix")
    expect(page.locator("#findings")).to_contain_text("nothing wrong")
    assert LRM in text.input_value()
    click(page, "RLM")
    expect(page.locator("#order .control")).to_have_text(["LRM", "RLM"])
    page.locator("#order .control").last.click()
    click(page, "Remove it")
    assert RLM not in text.input_value()
    expect(page.locator("#order .control")).to_have_count(1)

    drag(page, page.get_by_role("slider"), -400, 0)
    expect(page.get_by_label("Width", exact=True)).to_have_value("200")
    page.get_by_label("Size", exact=True).fill("big")
    expect(page.locator('#text-view [data-name="size"] .error')).to_contain_text("size")
    page.get_by_label("Size", exact=True).fill("30")
    drop(page, ROOT / "fonts/NotoSansHebrew-Bold.ttf")
    for name in ("Runs", "Fonts", "Breaks", "Mirrored"):
        page.get_by_label(name, exact=True).check()
    expect(page.locator("#legend")).to_contain_text("Noto Sans Hebrew Bold")
    assert Image.open(io.BytesIO(downloaded(page, "PNG"))).width >= 200
    assert "למתחילים" in pymupdf.open(stream=downloaded(page, "PDF"))[0].get_text()
    click(page, "Copy Python")
    expect(page.locator("#copied")).to_contain_text("width=200")


def test_a_card_from_nothing(studio, page, folder, tmp_path, cli):
    Image.new("RGB", (800, 500), "ivory").save(tmp_path / "design.png", dpi=(200, 200))
    (table := tmp_path / "rows.csv").write_text(
        "Name,photo\n<b>דנה</b>,1.jpg\nA much longer name,2.jpg\n,3.jpg\n", "utf-8"
    )
    page.goto(studio(template="new.toml").address)
    drop(page, tmp_path / "design.png")
    expect(page.get_by_label("Design", exact=True)).to_have_value("design.png")
    page.get_by_label("Open table").set_input_files(table)
    expect(page.locator("#row")).to_have_text("Row 1 of 3")
    click(page, "+ Text")
    box = page.get_by_label("Place of Text 1")
    drag(page, box, 3, 100)  # near enough to the centre to stay there
    expect(page.get_by_label("X", exact=True)).to_have_value("160")
    top = float(page.get_by_label("Y", exact=True).input_value())
    page.keyboard.press("Shift+ArrowUp")
    expect(page.get_by_label("Y", exact=True)).to_have_value(f"{top - 10:g}")
    page.keyboard.press("Control+z")
    expect(page.get_by_label("Y", exact=True)).to_have_value(f"{top:g}")
    drag(page, page.locator(".handle").last, -50, 0)
    assert float(page.get_by_label("Box width").input_value()) < 480

    click(page, "+ Picture")
    expect(page.locator('[data-name="file"] .error')).to_contain_text("cannot read the picture")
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

    assert len(pymupdf.open(stream=downloaded(page, "Make all cards"))) == 3
    page.get_by_label("As", exact=True).select_option("png")
    archive = zipfile.ZipFile(io.BytesIO(downloaded(page, "Make all cards")))
    assert cli("batch", table, "--template", folder / "new.toml", "-o", tmp_path / "out", "-j", 1).status == 0
    assert {name: archive.read(name) for name in archive.namelist()} == {
        path.name: path.read_bytes() for path in (tmp_path / "out").glob("*.png")
    }


def test_an_existing_template_keeps_its_units_and_comments(studio, page, folder):
    before = (folder / "badge.toml").read_text(encoding="utf-8")
    page.goto(studio(table="people.xlsx").address)
    drag(page, page.get_by_label("Place of QR code 1"), 20, -10)
    page.keyboard.press("Control+s")
    expect(page.locator("#status")).to_contain_text("Saved")
    after = (folder / "badge.toml").read_text(encoding="utf-8")
    assert [line for line in before.splitlines() if line not in after] == ['at = ["3mm", "52mm"]']
    assert all(side.endswith("mm") for side in tomllib.loads(after)["qr"][0]["at"])
    page.get_by_label("Text of the code").fill("<img src=x onerror=alert(1)>{none}")
    expect(page.locator("#card-messages")).to_contain_text("no column 'none'")
    assert page.locator("img").count() == 0
    unnamed = (
        "[...document.querySelectorAll('input, select, textarea')].filter(own => !own.labels.length && !own.ariaLabel)"
    )
    assert page.evaluate(f"{unnamed}.length") == 0
