"""A batch's folder as a Hugging Face dataset."""

import os
import re
from collections.abc import Iterator
from importlib import import_module
from typing import Any

from ...support import files, validate
from ...support.errors import FileError, InvalidValueError
from ...support.escaping import parse_json, quoted
from ...typefaces.face import file_version
from ..manifest import MANIFEST_NAME, Ledger, is_cut_short

_VECTORS = (".svg", ".pdf")
_SURROGATE_ESCAPE = re.compile(rb"(\\\\)|\\ud[89a-f][0-9a-f]{2}")
# How `datasets` reads a folder by itself: splits from names, and types from the first bytes of the metadata.
_SPLIT_NAME = re.compile(
    r"(?:^|[-._ 0-9])(train(?:ing)?|val(?:id(?:ation)?)?|dev|test(?:ing)?|eval(?:uation)?)[-._ 0-9]"
)
_TYPES_WITHIN = 10 << 20
_TIMESTAMP = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d(:\d\d){0,2}(Z|[-+]\d\d(:?\d\d)?)?)?", re.ASCII)
_LATE = {
    "the first missing glyph comes late": re.compile(rb'"missing": ?\[\d'),
    "its first rows are of an earlier release, with fewer keys": re.compile(rb',"label":"|, "label": "'),
}


def load_dataset(folder: str | os.PathLike[str]) -> Any:
    """A batch as a `datasets.Dataset`: `image`, and the keys of its metadata. Needs the extra `datasets`."""
    if not isinstance(folder, str | os.PathLike):
        raise validate.wrong_type("folder", folder, "a path")
    path = os.path.abspath(os.path.join(os.fsdecode(folder), MANIFEST_NAME))
    first = next(_records(path), None)
    try:
        datasets = import_module("datasets")
    except ImportError:
        raise InvalidValueError(
            "load_dataset needs the extra bidilayout[datasets] (pip install datasets)",
            code="missing-extra",
            details={"extra": "datasets"},
        ) from None
    features = _features(datasets, first or {})
    if first is None:
        return datasets.Dataset.from_dict({name: [] for name in features}, features)
    try:
        # `datasets` keeps the result in its cache, under a sign of these arguments.
        given = {"path": path, "keys": tuple(features), "version": file_version(path)}
        return datasets.Dataset.from_generator(_examples, features, gen_kwargs=given)
    except datasets.exceptions.DatasetGenerationError as error:
        raise FileError(f"cannot load {quoted(path)}: {error.__cause__ or error}") from None


def _features(datasets: Any, first: dict[str, Any]) -> Any:
    text, whole, number, flag = map(datasets.Value, ("string", "int64", "float64", "bool"))
    box = {"text": text, "start": whole, "end": whole, "box": [number], "ink": [whole]}
    kinds = {"image": datasets.Image(), "file_name": text, "text": text, "row": whole, "digest": text}
    kinds |= {"width": whole, "height": whole, "missing": [whole], "label": text, "size": number, "font": text}
    kinds |= {"direction": text, "overflowed": flag, "truncated": flag}
    optional = {"part": whole, "parts": whole, "offset": whole}
    optional |= {"visual_label": text, "needs_context": flag, "label_formats": text}
    kinds |= {name: kind for name, kind in optional.items() if name in first}
    return datasets.Features(kinds | {"lines": [box | {"baseline": number}], "words": [box], "graphemes": [box]})


def _records(path: str) -> Iterator[dict[str, Any]]:
    """Arrow's strings hold no lone surrogate, so one becomes U+FFFD, as it is drawn."""
    try:
        with open(path, "rb") as file:
            for number, line in enumerate(file, 1):
                if is_cut_short(line):
                    return
                if b"\\ud" in line:
                    line = _SURROGATE_ESCAPE.sub(lambda found: found[1] or b"\\ufffd", line)
                try:
                    record = parse_json(line)
                except (ValueError, RecursionError):
                    record = None
                if not isinstance(record, dict) or not {"file_name", "digest"} <= record.keys():
                    raise InvalidValueError(f"line {number} of {quoted(path)} is not from a batch")
                yield record
    except OSError as error:
        raise files.file_error("read", path, error) from None


def _examples(path: str, keys: tuple[str, ...], version: object) -> Iterator[dict[str, Any]]:
    """An earlier release wrote fewer keys; those are None."""
    for record in _records(path):
        name = os.path.basename(record["file_name"])
        record["image"] = None if name.lower().endswith(_VECTORS) else os.path.join(os.path.dirname(path), name)
        for line in record["lines"]:
            line.setdefault("baseline", None)
        yield {key: record.get(key) for key in keys}


def obstacle_to_plain_loading(ledger: Ledger) -> str | None:
    """What would go wrong if `datasets` were left to guess."""
    has_images = False
    for entry in ledger.entries():
        if not entry.file_name.lower().endswith(_VECTORS):
            has_images = True
            if split := _SPLIT_NAME.search(entry.file_name):
                return f"would drop rows, as it takes the {split[1]!r} in {entry.file_name!r} for the name of a split"
    if not has_images:
        return None
    lines, size, absent, dated = ledger.lines(), 0, dict(_LATE), {"text", "label"}
    for line in lines:
        absent = {cause: sign for cause, sign in absent.items() if not sign.search(line)}
        if dated:
            record = parse_json(line)
            dated = {key for key in dated if _TIMESTAMP.fullmatch(str(record.get(key)))}
        if (size := size + len(line)) >= _TYPES_WITHIN:
            break
    if dated:
        return "would turn the texts into timestamps, as the first all look like dates"
    for line in lines if absent else ():
        for cause, sign in absent.items():
            if sign.search(line):
                return f"would fail on this folder, as {cause}"
    return None
