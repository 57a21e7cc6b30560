"""Helpers that use the studio's page in Chromium as a person would."""

import re
from contextlib import contextmanager

import pytest

sync_api = pytest.importorskip("playwright.sync_api")
expect = sync_api.expect
expect.set_options(timeout=20_000)


def text_of(locator):
    """Return the text of an element without the isolates that the page puts around values."""
    return re.sub("[\u2066-\u2069]", "", locator.inner_text())


def is_in_view(page, locator):
    """Tell whether all of an element is inside the window, and its centre is not covered."""
    script = """(element) => {
        const { left, top, right, bottom } = element.getBoundingClientRect();
        const isInside = left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight;
        return isInside && element.contains(document.elementFromPoint((left + right) / 2, (top + bottom) / 2));
    }"""
    wait_until_idle(page)
    return locator.evaluate(script)


def choose_file(page, button, path):
    with page.expect_file_chooser() as chooser:
        button.click()
    chooser.value.set_files(path)


def wait_until_idle(page):
    expect(page.locator("body")).to_have_attribute("aria-busy", "false")


@contextmanager
def delaying_next_call(page, name):
    """Hold back the page's next call of this name until the block ends, as a slow server would."""
    held_routes = []
    page.route(f"**/api/{name}", lambda route: held_routes.append(route), times=1)
    with page.expect_request(f"**/api/{name}"):
        yield
    while not held_routes:
        page.wait_for_timeout(10)
    held_routes[0].continue_()


def bounding_box_of(locator):
    """Return the box of an element once the page is idle.

    Each new preview replaces the outlines. An element that is replaced while it is measured has no box, so try again.
    """
    for _ in range(10):
        wait_until_idle(locator.page)
        if box := locator.bounding_box():
            return box
    raise AssertionError(f"{locator} is not visible")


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
    box = bounding_box_of(target)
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
