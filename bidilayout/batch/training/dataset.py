"""Loading a batch's folder with Hugging Face's library `datasets`.

That library can load the folder by itself, as an "imagefolder". But it then guesses the splits from the file names,
and the types from the first lines of the metadata. `find_imagefolder_problem` predicts when these guesses go wrong.
`load_dataset` needs no guesses.
"""

import os
import re
from collections.abc import Iterator
from importlib import import_module
from typing import Any

from ...support import files, validate
from ...support.errors import FileError, InvalidValueError
from ...support.escaping import parse_json, quoted
from ...typefaces.face import file_version
from ..manifest import MANIFEST_NAME, Manifest, is_incomplete_line

_VECTOR_SUFFIXES = (".svg", ".pdf")
# Matches the JSON escape \ud800. An escaped backslash is matched too, so that the text \\ud800 is not taken for one.
_SURROGATE_ESCAPE = re.compile(rb"(?P<backslash>\\\\)|\\ud[89a-f][0-9a-f]{2}")

# The following constants mirror the rules by which `datasets` guesses.
# Matches "train_1.png" and "a-test.png". Does not match "contest.png".
_SPLIT_IN_FILE_NAME = re.compile(
    r"(?:^|[-._ 0-9])(?P<split>train(?:ing)?|val(?:id(?:ation)?)?|dev|test(?:ing)?|eval(?:uation)?)[-._ 0-9]"
)
_TYPE_GUESSING_BYTES = 10 << 20  # The types are guessed from this much of the metadata.
# Matches "2026-01-02" and "2026-01-02 10:00". Does not match "2.1.2026".
_TIMESTAMP = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d(:\d\d){0,2}(Z|[-+]\d\d(:?\d\d)?)?)?", re.ASCII)
# Loading fails if a line matches one of these, but none of the lines from which the types were guessed does.
_LATE_VALUE_PROBLEMS = {
    "the first missing glyph comes late": re.compile(rb'"missing": ?\[\d'),
    "its first rows are of an earlier release, with fewer keys": re.compile(rb',"label":"|, "label": "'),
}


def load_dataset(folder: str | os.PathLike[str]) -> Any:
    """Load the folder of a batch as a data set of Hugging Face. This needs the extra `datasets`.

    Args:
        folder: The path of a folder that `write_batch` or the command `batch` has written.

    Returns:
        A `datasets.Dataset`, with the column `image` and a column for each key of the metadata.

    Raises:
        FileError: The folder's metadata.jsonl or an image cannot be read.
        InvalidValueError: The package `datasets` is not installed.
    """
    if not isinstance(folder, str | os.PathLike):
        raise validate.wrong_type("folder", folder, "a path")
    path = os.path.abspath(os.path.join(os.fsdecode(folder), MANIFEST_NAME))
    first_record = next(_read_records(path), None)
    try:
        datasets = import_module("datasets")
    except ImportError:
        raise InvalidValueError(
            "load_dataset needs the extra bidilayout[datasets] (pip install datasets)",
            code="missing-extra",
            details={"extra": "datasets"},
        ) from None
    features = _make_features(datasets, first_record or {})
    if first_record is None:
        return datasets.Dataset.from_dict({name: [] for name in features}, features)
    try:
        # `datasets` caches the result under a hash of these arguments. With `version`, a changed file is read again.
        arguments = {"path": path, "keys": tuple(features), "version": file_version(path)}
        return datasets.Dataset.from_generator(_generate_examples, features, gen_kwargs=arguments)
    except datasets.exceptions.DatasetGenerationError as error:
        raise FileError(f"cannot load {quoted(path)}: {error.__cause__ or error}") from None


def _make_features(datasets: Any, first_record: dict[str, Any]) -> Any:
    """Return the type of each column. Optional keys are included if the first record has them."""
    string = datasets.Value("string")
    integer = datasets.Value("int64")
    number = datasets.Value("float64")
    boolean = datasets.Value("bool")
    types = {
        "image": datasets.Image(),
        "file_name": string,
        "text": string,
        "row": integer,
        "digest": string,
        "width": integer,
        "height": integer,
        "missing": [integer],
        "label": string,
        "size": number,
        "font": string,
        "direction": string,
        "overflowed": boolean,
        "truncated": boolean,
    }
    optional_types = {
        "part": integer,
        "parts": integer,
        "offset": integer,
        "visual_label": string,
        "needs_context": boolean,
        "label_formats": string,
    }
    types |= {key: value_type for key, value_type in optional_types.items() if key in first_record}
    box = {"text": string, "start": integer, "end": integer, "box": [number], "ink": [integer]}
    types |= {"lines": [box | {"baseline": number}], "words": [box], "graphemes": [box]}
    return datasets.Features(types)


def _read_records(path: str) -> Iterator[dict[str, Any]]:
    """Yield the records of a metadata.jsonl."""
    try:
        with open(path, "rb") as file:
            for line_number, line in enumerate(file, 1):
                if is_incomplete_line(line):
                    return
                # Arrow's strings cannot hold a lone surrogate. It becomes U+FFFD, which is also how it is drawn.
                if b"\\ud" in line:
                    line = _SURROGATE_ESCAPE.sub(lambda match: match["backslash"] or b"\\ufffd", line)
                try:
                    record = parse_json(line)
                except (ValueError, RecursionError):
                    record = None
                if not isinstance(record, dict) or "file_name" not in record or "digest" not in record:
                    raise InvalidValueError(f"line {line_number} of {quoted(path)} is not from a batch")
                yield record
    except OSError as error:
        raise files.file_error("read", path, error) from None


def _generate_examples(path: str, keys: tuple[str, ...], version: object) -> Iterator[dict[str, Any]]:
    """Yield the rows of the dataset. A key that an earlier release did not write gets the value None."""
    folder = os.path.dirname(path)
    for record in _read_records(path):
        file_name = os.path.basename(record["file_name"])
        record["image"] = None if _is_vector_file(file_name) else os.path.join(folder, file_name)
        for line in record["lines"]:
            line.setdefault("baseline", None)
        yield {key: record.get(key) for key in keys}


def _is_vector_file(file_name: str) -> bool:
    return file_name.lower().endswith(_VECTOR_SUFFIXES)


def find_imagefolder_problem(manifest: Manifest) -> str | None:
    """Return what would go wrong if `datasets` loaded this folder by itself, or None. The text starts with "would"."""
    has_images = False
    for row in manifest.finished_rows():
        if _is_vector_file(row.file_name):
            continue
        has_images = True
        if match := _SPLIT_IN_FILE_NAME.search(row.file_name):
            return f"would drop rows, as it takes the {match['split']!r} in {row.file_name!r} for the name of a split"
    return _find_type_problem(manifest.lines()) if has_images else None


def _find_type_problem(lines: Iterator[bytes]) -> str | None:
    """Return what would go wrong because the types are guessed from the first lines only, or None."""
    unseen_patterns = dict(_LATE_VALUE_PROBLEMS)
    keys_with_only_dates = {"text", "label"}
    bytes_read = 0
    for line in lines:
        unseen_patterns = {problem: pattern for problem, pattern in unseen_patterns.items() if not pattern.search(line)}
        if keys_with_only_dates:
            record = parse_json(line)
            keys_with_only_dates = {key for key in keys_with_only_dates if _TIMESTAMP.fullmatch(str(record.get(key)))}
        bytes_read += len(line)
        if bytes_read >= _TYPE_GUESSING_BYTES:
            break
    if keys_with_only_dates:
        return "would turn the texts into timestamps, as the first all look like dates"
    if unseen_patterns:
        for line in lines:  # These are the lines after those that were read above.
            for problem, pattern in unseen_patterns.items():
                if pattern.search(line):
                    return f"would fail on this folder, as {problem}"
    return None
