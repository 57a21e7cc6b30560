"""Labels as the trainers of OCR models load them."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ...display.forms import ZWNJ
from ...display.ordering import get_display
from ...support import validate
from ...support.errors import InvalidValueError, warn
from ...support.escaping import json_text
from ..visible_text import Sight

FORMATS = ("tesseract", "paddle", "easyocr", "doctr")
# The files that list a whole batch. "train" in a name would make Hugging Face take it for a split.
LABEL_LIST_NAMES = {"paddle": "rec_gt.txt", "easyocr": "labels.csv", "doctr": "labels.json"}
_FORMULA = re.compile(r"(?:^|,)\s*[-=+@]")
_NOT_TEXT = re.compile("[\ufffc\ud800-\udfff]")


def check_label_formats(given: object) -> tuple[str, ...]:
    """In a fixed order, so that the order in which they are given makes no other batch."""
    names = given.replace(",", " ").split() if isinstance(given, str) else () if given is None else given
    if not isinstance(names, Iterable):
        raise validate.wrong_type("labels", given, 'a name such as "tesseract", or a list of them')
    chosen = {validate.choice("labels", validate.text("labels", name).lower(), (*FORMATS, "kraken")) for name in names}
    return tuple(name for name in FORMATS if name in chosen or (name == "tesseract" and "kraken" in chosen))


def label_keys(formats: Sequence[str], record: Mapping[str, Any], sights: Sequence[Sight]) -> dict[str, Any]:
    """What the formats add to an image's metadata. Raises if one of them cannot hold its label."""
    name, label = record["file_name"], record["label"]
    visual = "\n".join(filter(None, [sight.visual_label() for sight in sights]))
    if not label:
        raise InvalidValueError("the picture shows no text, so it has no label to train on")
    if record["missing"] or _NOT_TEXT.search(label):
        raise InvalidValueError(
            "the picture shows a box for a character that no font has, or an inline image, which no label can say"
        )
    for format in formats:
        if format != "doctr" and ("\n" in visual or "\n" in label):
            raise InvalidValueError(f"a label for {format} is one line, but the picture has several; use --split lines")
    if "paddle" in formats and "\t" in label:
        raise InvalidValueError("a label for paddle cannot hold a tab, which ends its field")
    if "easyocr" in formats:
        if "," in name:
            raise InvalidValueError(f"easyocr cannot list {name!r}: the first comma ends a file's name")
        if _FORMULA.search(f"{name},{visual}"):
            warn(
                f"a spreadsheet would take the line of {name!r} in {LABEL_LIST_NAMES['easyocr']} for a formula. "
                "The label is exact, so open that file only as text.",
                code="label-looks-like-formula",
                path=name,
            )
    if "tesseract" in formats and name.count(".") > 1:
        warn(
            f"kraken ends a name at its first dot, so it will not find the label of {name!r}",
            code="dot-in-file-name",
            path=name,
        )
    # Trainers that take logical order work out the display order from the label alone.
    needs_context = get_display(label).replace(ZWNJ, "") != visual.replace(ZWNJ, "")
    return {"visual_label": visual, "needs_context": needs_context, "label_formats": ",".join(formats)}


def text_file_of(file_name: str) -> str:
    return os.path.splitext(file_name)[0] + ".gt.txt"


def list_of(format: str, records: Iterable[Mapping[str, Any]]) -> Iterator[bytes]:
    """The loaders of PaddleOCR and EasyOCR know no quoting."""
    if format == "doctr":
        before = "{"
        for record in records:
            yield f"{before}\n{json_text(record['file_name'])}: {json_text(record['label'])}".encode()
            before = ","
        yield b"{}\n" if before == "{" else b"\n}\n"
        return
    if format == "easyocr":
        yield b"filename,words\n"
    separator = "," if format == "easyocr" else "\t"
    for record in records:
        yield f"{record['file_name']}{separator}{record['visual_label']}\n".encode()
