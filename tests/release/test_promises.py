"""What a release offered keeps working. tools/record_release.py wrote the records, with that release."""

import json
import runpy
import shutil

import jsonschema
import numpy as np
import pytest
from PIL import Image

import bidilayout as bl

from ..conftest import ROOT

RECORDER = runpy.run_path(str(ROOT / "tools/record_release.py"))
STORED = RECORDER["STORED"]
NAMES = ["bad229c", "0de454e", "a932e08"]
RELEASES = pytest.mark.parametrize("release", [STORED / name for name in NAMES], ids=NAMES)
FOLDERS = [("0de454e", "training"), ("0de454e", "cards")]
FOLDERS += [("a932e08", name) for name in ("training", "cards", "badges", "certificates", "certificates-pdf")]

# These are the defaults and choices that docs/interface.md and docs/outputs.md gave in the release bad229c.
DEFAULTS = {
    **dict.fromkeys(("font", "weight", "italic", "language", "features", "variations", "highlight", "tailoring")),
    **dict.fromkeys(("width", "height", "max_lines", "line_height", "shadow")),
    **dict.fromkeys(("letter_spacing", "word_spacing", "stroke_width", "paragraph_spacing", "indent", "padding"), 0),
    **dict.fromkeys(("underline", "strikethrough", "strict", "kashida", "hyphenate", "clip"), False),
    "size": 24,
    "color": "black",
    "stroke_color": "black",
    "fallback": "system",
    "direction": "auto",
    "overflow": "visible",
    "ellipsis": "…",
    "min_size": 1,
    "align": "start",
    "valign": "top",
    "breaking": "greedy",
    "tab_size": 8,
    "writing_mode": "horizontal",
    "columns": "rtl",
    "orientation": "mixed",
    "rotation": "clockwise",
    "background": "white",
    "scale": 1,
}
CHOICES = {
    "fallback": "system bundled none",
    "direction": "auto ltr rtl",
    "overflow": "visible ellipsis shrink",
    "align": "start end left right center justify",
    "valign": "top middle bottom",
    "breaking": "greedy balanced optimal",
    "writing_mode": "horizontal vertical",
    "columns": "rtl ltr",
    "orientation": "mixed upright sideways",
    "rotation": "clockwise levels",
    "weight": "thin light regular medium semibold bold black",
}


def is_corrected_default(path, old, new):
    """Return whether a parameter shows another default because the old one was misleading.

    tests/api/test_defaults.py checks that passing the present one is the same as leaving it out.
    """
    if "/parameters/" not in path or old[0] != new[0]:  # The first item is the parameter's position.
        return False
    owner, name = path.split("/parameters/")
    if new[1] == "<inherited>":
        return owner.endswith(("/Span", "/reflow", "/rest"))
    shown_before = {"scale": ("1",), "size": ("24.0", "10")}
    if owner.endswith("/wrap"):
        shown_before["align"] = ("'start'",)
    if owner.endswith("/truetype"):
        shown_before["orientation"] = ("'mixed'",)
    return new[1] == "None" and old[1] in shown_before.get(name, ())


def interface_losses(old, new, path=""):
    """Return a message for each thing in the old interface that the new one lacks or changes. Additions are allowed."""
    if isinstance(old, dict) and isinstance(new, dict):
        losses = []
        for key in old:
            if key in new:
                losses += interface_losses(old[key], new[key], f"{path}/{key}")
            else:
                losses.append(f"{path}/{key} is gone")
        return losses
    if path.endswith("/bases"):
        return [f"{path} lacks {base}" for base in old if base not in new]
    default_was_not_recorded = old == [None, None]  # a keyword whose default was not in the signature
    if default_was_not_recorded or old == new or is_corrected_default(path, old, new):
        return []
    return [f"{path} was {old}, and is {new}"]


def data_differences(old, new, path=""):
    """Return a message for each stored value that the new data lacks or changes. Floats may differ by rounding."""
    differences = []
    if isinstance(old, dict):
        for key in old:
            differences += data_differences(old[key], new.get(key, "gone"), f"{path}/{key}")
        return differences
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for number, (old_item, new_item) in enumerate(zip(old, new)):
            differences += data_differences(old_item, new_item, f"{path}/{number}")
        return differences
    is_same = new == pytest.approx(old, abs=0.011) if isinstance(old, float) else (type(old), old) == (type(new), new)
    return [] if is_same else [f"{path} was {old!r}, and is {new!r}"]


@RELEASES
def test_no_name_keyword_default_or_flag_is_gone(release):
    interface = json.loads(json.dumps(RECORDER["interface"]()))
    assert interface_losses(json.loads((release / "interface.json").read_text()), interface) == []


def test_a_changed_default_and_a_removed_name_count_as_losses():
    released = {"f": {"a": [0, "1"], "b": [1, "2"]}}
    present = {"f": {"a": [0, "3"], "c": [1, "2"]}}
    assert interface_losses(released, present) == [
        "/f/a was [0, '1'], and is [0, '3']",
        "/f/b is gone",
    ]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"width": 90, "height": 200, "stroke_width": 1},
        {"width": 90, "align": "justify"},
        {"width": 90, "max_lines": 1, "overflow": "ellipsis"},
        {"width": 9, "max_lines": 1, "overflow": "shrink"},
        {"writing_mode": "vertical", "height": 90},
    ],
)
def test_options_keep_their_defaults(options):
    text = "بيت كبير جدا هنا (ab)\tj\nשלום 12"
    assert bl.render(text, **options) == bl.render(text, **DEFAULTS | options)


@pytest.mark.parametrize("name", CHOICES)
def test_options_keep_their_choices(name):
    assert all(bl.layout("ab", **{name: value}).lines for value in CHOICES[name].split())


@RELEASES
def test_a_stored_layout_follows_the_schema_and_is_still_written(release):
    stored = json.loads((release / "layout.json").read_text(encoding="utf-8"))
    jsonschema.validate(stored, json.loads((ROOT / "docs/layout.schema.json").read_text()))
    assert data_differences(stored, bl.layout(RECORDER["TEXT"], **RECORDER["OPTIONS"]).to_dict()) == []


@RELEASES
def test_a_stored_batch_resumes(release, tmp_path):
    folder = shutil.copytree(release / "batch", tmp_path / "batch")
    first, *later_lines = (folder / "metadata.jsonl").read_text(encoding="utf-8").splitlines(keepends=True)
    (folder / "metadata.jsonl").write_text(first, encoding="utf-8")
    for line in later_lines:
        (folder / json.loads(line)["file_name"]).unlink()
    assert bl.write_batch(RECORDER["JOBS"], folder, resume=True, **RECORDER["OPTIONS"])[:3] == (2, 1, 0)
    lines = (folder / "metadata.jsonl").read_text(encoding="utf-8").splitlines()
    assert data_differences(list(map(json.loads, [first, *later_lines])), list(map(json.loads, lines))) == []


@RELEASES
@pytest.mark.filterwarnings("ignore:the folder had another file")  # another zlib gives other bytes
def test_an_image_without_its_line_of_metadata_resumes(release, tmp_path):
    """The release was stopped after it wrote an image. Its PNG has other bytes than today's, but the same pixels."""
    folder = shutil.copytree(release / "batch", tmp_path / "batch")
    lines = (folder / "metadata.jsonl").read_bytes().splitlines(keepends=True)
    (folder / "metadata.jsonl").write_bytes(b"".join(lines[:2]))
    assert bl.write_batch(RECORDER["JOBS"], folder, resume=True, **RECORDER["OPTIONS"])[:3] == (1, 2, 0)


def pixels_of(path):
    """Return the pixels of an image, or of a PDF's first page as PDFium shows it."""
    if path.suffix == ".pdf":
        document = pytest.importorskip("pypdfium2").PdfDocument(path.read_bytes())
        return np.asarray(document[0].render(scale=2).to_pil(), int)
    with Image.open(path) as image:
        return np.asarray(image, int)


@pytest.mark.parametrize(("release", "name"), FOLDERS)
def test_a_training_set_or_folder_of_cards_resumes_and_gives_the_same_files(release, name, tmp_path):
    """The release was stopped after its first row."""
    if name.startswith("certificates"):
        pytest.importorskip("pypdfium2")
    stored = STORED / release / name
    jobs, options = RECORDER["FOLDERS"][name]
    folder = shutil.copytree(stored, tmp_path / name)
    lines = (folder / "metadata.jsonl").read_bytes().splitlines(keepends=True)
    kept = [line for line in lines if json.loads(line)["row"] == 1]
    (folder / "metadata.jsonl").write_bytes(b"".join(kept))
    for line in lines[len(kept) :]:
        (folder / json.loads(line)["file_name"]).unlink()

    assert bl.write_batch(jobs, folder, resume=True, **options) == (len(lines) - len(kept), len(kept), 0)

    # 0de454e set the card's serial number backwards, so only the card's first line can be compared.
    was_wrong = (release, name) == ("0de454e", "cards")
    moved_keys = ("words", "graphemes") if was_wrong else ()
    compared_rows = slice(55 if was_wrong else None)
    records = [{key: value for key, value in json.loads(line).items() if key not in moved_keys} for line in lines]
    new_lines = (folder / "metadata.jsonl").read_bytes().splitlines()
    assert data_differences(records, list(map(json.loads, new_lines))) == []
    # Versions of Pillow and PDFium decode and resample images a little differently.
    tolerance = 2 if name in ("training", "cards") else 8
    for path in stored.iterdir():
        if path.suffix in (".png", ".pdf"):
            change = np.abs(pixels_of(path) - pixels_of(folder / path.name))
            assert change[compared_rows].max() <= tolerance
        elif path.name != "metadata.jsonl":
            assert path.read_bytes() == (folder / path.name).read_bytes()


def test_a_stored_lint_baseline_still_accepts_its_findings(cli):
    baseline = STORED / "a932e08/lint-baseline.json"
    catalogs = RECORDER["INPUTS"] / "catalogs"
    findings = json.loads(cli("lint", catalogs, "--json").out)
    assert len(findings) == len(json.loads(baseline.read_bytes())["findings"])

    result = cli("lint", catalogs, "--baseline", baseline, "--strict", "--json")
    assert result.status == 0
    assert json.loads(result.out) == []
