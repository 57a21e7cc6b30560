"""Measure the time from an edit in the studio to the frame that shows it, in headless Chromium at 1280 by 800.

python benchmarks/studio.py [FOLDER]

It needs the extra `test` and Chromium. With a folder, it also puts a screenshot of each job there.
"""

import shutil
import statistics
import sys
import tempfile
import threading
from pathlib import Path

from cards import write_design
from common import ROOT
from playwright.sync_api import sync_playwright

from bidilayout.studio.server import Server
from bidilayout.studio.workspace import Workspace

TYPED_LETTERS = "مرحبا" * 6
# This runs in the browser. It types one letter, and returns the milliseconds until the new image is displayed.
EDIT = """async ([control, stage, letter]) => {
    const imageUrl = () => document.querySelector(`${stage} image`).getAttribute("href");
    const before = imageUrl();
    const start = performance.now();
    control.value += letter;
    control.dispatchEvent(new Event("input"));
    while (imageUrl() === before) await new Promise((resolve) => setTimeout(resolve));
    await document.querySelector(`${stage} image`).decode();
    await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""


def open_studio(browser, workspace, view="card"):
    """Start a studio on a free port, and return a browser page that shows its "card" or "text" view."""
    server = Server(workspace, 0)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    page = browser.new_page(viewport={"width": 1280, "height": 800})
    page.goto(server.address)
    page.wait_for_selector("main:not([hidden])")
    page.click(f"#{view}-tab")
    page.wait_for_selector("main:not([hidden]) image")
    return page


def report(title, page, selector, stage):
    """Type into the control `selector`, and print how long the image in the element `stage` takes to follow."""
    control = page.locator(selector).element_handle()
    times = sorted(page.evaluate(EDIT, [control, stage, letter]) for letter in TYPED_LETTERS)
    print(f"{title}: median {statistics.median(times):.0f} ms, slowest of {len(times)} {times[-1]:.0f} ms")


def time_text(browser, screenshot_folder):
    page = open_studio(browser, Workspace(None, None, None, language="en"), view="text")
    if screenshot_folder:
        page.locator('.cell[data-index="7"]').click()
        page.wait_for_selector("#why b")
        page.screenshot(path=screenshot_folder / "studio-text.png")
    report("A text of two paragraphs", page, selector="#text", stage="#text-stage")


def time_badge(browser, screenshot_folder):
    badges = ROOT / "samples/badges"
    page = open_studio(browser, Workspace(None, str(badges / "badge.toml"), str(badges / "people.xlsx"), language="ar"))
    page.locator("#box-list button").nth(1).click()
    page.wait_for_timeout(300)
    if screenshot_folder:
        page.screenshot(path=screenshot_folder / "studio-card.png")
    report("A badge with a photograph and a QR code", page, selector="#box-options textarea", stage="#card-stage")


def time_large_design(browser, scratch):
    write_design(scratch / "design.png")
    template = scratch / "card.toml"
    template.write_text("image = 'design.png'\n[[text]]\ntext = 'a'\nsize = 120")
    page = open_studio(browser, Workspace(None, str(template), None))
    page.locator("#box-list button").click()
    report("A name on an A4 design at 300 dpi", page, selector="#box-options textarea", stage="#card-stage")


def main():
    screenshot_folder = Path(sys.argv[1]) if len(sys.argv) > 1 else None
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        time_text(browser, screenshot_folder)
        time_badge(browser, screenshot_folder)
        time_large_design(browser, Path(scratch))


if __name__ == "__main__":
    main()
