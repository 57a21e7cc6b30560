"""Writing labels in the formats that the trainers of OCR models load.

Tesseract and kraken read a text file beside each image. PaddleOCR, EasyOCR and docTR read one list for the whole
batch. PaddleOCR and EasyOCR get each label in visual order, and the others in logical order.
"""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ...display.forms import ZWNJ
from ...display.ordering import get_display
from ...support import validate
from ...support.errors import InvalidValueError, warn
from ...support.escaping import json_text
from ..visible_text import VisibleText

FORMATS = ("tesseract", "paddle", "easyocr", "doctr")
# No name may contain "train", or Hugging Face would take the file for a split of the dataset.
LABEL_LIST_NAMES = {"paddle": "rec_gt.txt", "easyocr": "labels.csv", "doctr": "labels.json"}
# A line of CSV in which a spreadsheet would see a formula. Matches "a.png,=1+1". Does not match "a.png,1+1".
_FORMULA_IN_CSV = re.compile(r"(?:^|,)\s*[-=+@]")
_INLINE_IMAGE_OR_SURROGATE = re.compile("[\ufffc\ud800-\udfff]")


def check_label_formats(given: object) -> tuple[str, ...]:
    """Check the option `labels`, and return its formats. "kraken" is another name for "tesseract".

    The result is in a fixed order, so that the digests of rows do not depend on the order in which they were named.
    """
    if given is None:
        return ()
    names = given.replace(",", " ").split() if isinstance(given, str) else given
    if not isinstance(names, Iterable):
        raise validate.wrong_type("labels", given, 'a name such as "tesseract", or a list of them')
    chosen = {validate.choice("labels", validate.text("labels", name).lower(), (*FORMATS, "kraken")) for name in names}
    if "kraken" in chosen:
        chosen.add("tesseract")
    return tuple(format for format in FORMATS if format in chosen)


def label_metadata(
    formats: Sequence[str], record: Mapping[str, Any], visible_texts: Sequence[VisibleText]
) -> dict[str, Any]:
    """Return the keys that labels add to an image's metadata. Raise an error if a format cannot hold the label."""
    label = record["label"]
    visual_label = "\n".join(filter(None, [visible.visual_label() for visible in visible_texts]))
    if not label:
        raise InvalidValueError("the image shows no text, so it has no label to train on")
    if record["missing"] or _INLINE_IMAGE_OR_SURROGATE.search(label):
        raise InvalidValueError(
            "the image shows a box for a character that no font has, or an inline image, which no label can describe"
        )
    _check_limits_of_formats(formats, record["file_name"], label, visual_label)
    # A trainer that takes logical order works out the visual order from the label alone. The result is wrong if the
    # order in the image depends on text elsewhere in the paragraph.
    needs_context = get_display(label).replace(ZWNJ, "") != visual_label.replace(ZWNJ, "")
    return {"visual_label": visual_label, "needs_context": needs_context, "label_formats": ",".join(formats)}


def _check_limits_of_formats(formats: Sequence[str], file_name: str, label: str, visual_label: str) -> None:
    """Raise an error if a format cannot hold this label or file name. Warn if a program may misread them."""
    for format in formats:
        if format != "doctr" and ("\n" in visual_label or "\n" in label):
            raise InvalidValueError(f"a label for {format} is one line, but the image has several; use --split lines")
    if "paddle" in formats and "\t" in label:
        raise InvalidValueError("a label for paddle cannot hold a tab, which ends its field")
    if "easyocr" in formats:
        if "," in file_name:
            raise InvalidValueError(f"easyocr cannot list {file_name!r}: the first comma ends a file's name")
        if _FORMULA_IN_CSV.search(f"{file_name},{visual_label}"):
            warn(
                f"a spreadsheet would take the line of {file_name!r} in {LABEL_LIST_NAMES['easyocr']} for a formula. "
                "The label is exact, so open that file only as text.",
                code="label-looks-like-formula",
                path=file_name,
            )
    if "tesseract" in formats and file_name.count(".") > 1:
        warn(
            f"kraken ends a name at its first dot, so it will not find the label of {file_name!r}",
            code="dot-in-file-name",
            path=file_name,
        )


def label_file_name(image_name: str) -> str:
    """Return the name of the file in which Tesseract and kraken look for an image's label."""
    stem, _ = os.path.splitext(image_name)
    return f"{stem}.gt.txt"


def encode_label_list(format: str, records: Iterable[Mapping[str, Any]]) -> Iterator[bytes]:
    """Yield the content of a format's label list, piece by piece. `records` is the metadata of all images."""
    if format == "doctr":
        yield from _encode_json_labels(records)
        return
    if format == "easyocr":
        yield b"filename,words\n"
    separator = "," if format == "easyocr" else "\t"
    for record in records:  # Nothing is quoted, because the loaders of PaddleOCR and EasyOCR do not support quoting.
        yield f"{record['file_name']}{separator}{record['visual_label']}\n".encode()


def _encode_json_labels(records: Iterable[Mapping[str, Any]]) -> Iterator[bytes]:
    """Yield one JSON object that maps each file name to its label, with one entry on each line."""
    yield b"{"
    is_empty = True
    for record in records:
        separator = "" if is_empty else ","
        yield f"{separator}\n{json_text(record['file_name'])}: {json_text(record['label'])}".encode()
        is_empty = False
    yield b"}\n" if is_empty else b"\n}\n"
