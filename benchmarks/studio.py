"""From an edit in the studio to the frame that shows it, in headless Chromium at 1280 by 800.

python benchmarks/studio.py [FOLDER]

It needs the extra `test` and Chromium. With a folder, it also puts a screenshot of each job there.
"""

import shutil
import statistics
import sys
import tempfile
import threading
from pathlib import Path

from cards import design
from common import ROOT
from playwright.sync_api import sync_playwright

from bidilayout.studio.server import Server
from bidilayout.studio.workspace import Workspace

EDIT = """async ([control, stage, letter]) => {
    const picture = () => document.querySelector(`${stage} image`).getAttribute("href");
    const [before, start] = [picture(), performance.now()];
    control.value += letter;
    control.dispatchEvent(new Event("input"));
    while (picture() === before) await new Promise((resolve) => setTimeout(resolve));
    await document.querySelector(`${stage} image`).decode();
    await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""


def opened(browser, workspace):
    server = Server(workspace, 0)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    page = browser.new_page(viewport={"width": 1280, "height": 800})
    page.goto(server.address)
    page.wait_for_selector("main:not([hidden]) image")
    return page


def report(title, page, label, stage):
    control = page.get_by_label(label, exact=True).element_handle()
    times = sorted(page.evaluate(EDIT, [control, stage, letter]) for letter in "مرحبا" * 6)
    print(f"{title}: median {statistics.median(times):.0f} ms, slowest of {len(times)} {times[-1]:.0f} ms")


def main():
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = opened(browser, Workspace(None, None, None))
        if sys.argv[1:]:
            page.locator('.cell[data-index="7"]').click()
            page.wait_for_selector("#why b")
            page.screenshot(path=Path(sys.argv[1], "studio-text.png"))
        report("A text of two paragraphs", page, "Text", "#text-stage")
        badges = ROOT / "samples/badges"
        page = opened(browser, Workspace(None, str(badges / "badge.toml"), str(badges / "people.xlsx")))
        page.get_by_label("Place of Text 2").click()
        page.wait_for_timeout(300)
        if sys.argv[1:]:
            page.screenshot(path=Path(sys.argv[1], "studio-card.png"))
        report("A badge with a photograph and a QR code", page, "Text of the box", "#card-stage")
        design(Path(scratch, "design.png"))
        (template := Path(scratch, "card.toml")).write_text("image = 'design.png'\n[[text]]\ntext = 'a'\nsize = 120")
        page = opened(browser, Workspace(None, str(template), None))
        page.locator("#box-list button").click()
        report("A name on an A4 design at 300 dpi", page, "Text of the box", "#card-stage")


if __name__ == "__main__":
    main()
