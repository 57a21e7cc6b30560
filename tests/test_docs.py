"""The Python examples and the `bidilayout` commands of the README and the manual run, and their links are right.

The README's install and test commands are run by .ci/run.
"""

import re
import runpy
import shlex
import shutil

import pytest
from PIL import Image, ImageChops, ImageStat

import bidilayout as bl
from bidilayout.request.options import LAYOUT_CHECKS

from .conftest import ROOT

PAGES = {page.name: page for page in [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]}


def examples(name, language):
    """Return the code blocks in one language from a page of the manual."""
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[name].read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


@pytest.fixture(autouse=True)
def in_a_folder_with_the_samples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", [name for name in PAGES if examples(name, "python")])
def test_python_examples_run_and_write_their_files(name, tmp_path):
    source = "\n".join(examples(name, "python"))
    if "import cv2" in source:
        pytest.importorskip("cv2")
    if '"fonts/' in source:
        shutil.copytree(ROOT / "fonts", tmp_path / "fonts")
    exec(compile(source, name, "exec"), {})
    for saved in re.findall(r'save(?:fig)?\("([^"]+)"', source):
        assert (tmp_path / saved).stat().st_size > 100


@pytest.mark.parametrize(
    "command",
    [
        line
        for name in PAGES
        for block in examples(name, "sh")
        for line in block.splitlines()
        if line.startswith("bidilayout")
    ],
)
def test_example_commands_succeed_without_a_warning(cli, command):
    result = cli(*shlex.split(command)[1:])
    assert result.status == 0
    assert "warning" not in result.err


def anchors_of(path):
    """Return the anchor of each heading as GitHub makes it: in lower case, without punctuation, and with hyphens."""
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8").lower(), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_to_existing_files_and_headings(name):
    # This matches "](page.md)", "](page.md#heading)" and "](#heading)".
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGES[name].read_text(encoding="utf-8")):
        path = PAGES[name].parent / target if target else PAGES[name]
        assert path.exists()
        if anchor:
            assert anchor in anchors_of(path)


def test_every_option_and_public_name_is_described():
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES.values())
    assert [name for name in [*LAYOUT_CHECKS, *bl.__all__, *bl.bidi.__all__] if name not in manual] == []
    assert all(hasattr(bl, name) for name in bl.__all__)


def test_the_manuals_images_can_be_made_again_in_their_stored_size():
    script = runpy.run_path(str(ROOT / "samples/make_pictures.py"))
    for name in ("mixed", "card", "subtitle", "arabic_page", "tailorings", "mirroring"):
        stored = Image.open(ROOT / "docs/images" / f"{name.replace('_', '-')}.png")
        assert script[name]().size == stored.size


def test_the_images_of_the_tutorial_and_the_readme_show_what_their_code_draws(tmp_path):
    script = runpy.run_path(str(ROOT / "samples/make_tutorial_pictures.py"))
    script["write_images"](tmp_path / "images")
    stored_paths = [*ROOT.glob("docs/images/tutorial-*"), *ROOT.glob("docs/images/readme-*")]
    assert {path.name for path in stored_paths} == {path.name for path in (tmp_path / "images").iterdir()}
    for path in stored_paths:
        with Image.open(path) as stored, Image.open(tmp_path / "images" / path.name) as made:
            assert made.size == stored.size, path.name
            # Other versions of the JPEG encoder and of FreeType change the pixels a little.
            assert max(ImageStat.Stat(ImageChops.difference(made, stored)).mean) < 3, path.name
