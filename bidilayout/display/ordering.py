"""Strings in display order, for renderers that know no bidi."""

import re
from dataclasses import replace
from itertools import pairwise
from typing import Any, TypeVar

from ..bidi import Paragraph, Tailoring, paragraphs
from ..bidi.classes import CONTROLS, EMBEDDINGS, ISOLATES
from ..bidi.digits import shape_digits
from ..bidi.paragraph import SEPARATORS, Direction
from ..bidi.tailoring import check_tailoring
from ..segment import graphemes
from ..segment.blanks import LINE_SEPARATORS
from ..segment.graphemes import has_clusters
from ..support import validate
from ..support.errors import InvalidTypeError, InvalidValueError
from ..ucd import BIDI_CLASS, EMOJI, IGNORABLE, MIRROR_PAIR, is_mark
from .escapes import EscapeSequences
from .reshaped import warn_if_reshaped

_Text = TypeVar("_Text", str, bytes)
_DIRECTIONS: dict[str, Direction] = {"L": "ltr", "R": "rtl", "ltr": "ltr", "rtl": "rtl", "auto": "auto"}
LINE = re.compile(f"([^{SEPARATORS}{LINE_SEPARATORS}]*)(\r\n|.|$)", re.DOTALL)
_MIRRORED = str.maketrans(MIRROR_PAIR)
# A superset of emoji sequences and variation selectors.
_MAY_STAY_WHOLE = re.compile("[\xa9\xae\u034f\u17b4-\u180f\u203c\u2049\u20e3-\ufaff\ufe00-\ufe0f\U00010000-\U0010ffff]")
_JOINERS = "\u200c\u200d"


def get_display(
    text: _Text | None = None,
    *positional: str | bool | None,
    base_dir: str | None = None,
    encoding: str = "utf-8",
    upper_is_rtl: bool = False,
    debug: bool = False,
    marks_after_base: bool = False,
    tailoring: Tailoring | str | None = None,
    shaped: bool = False,
    str_or_bytes: _Text | None = None,
) -> _Text:
    """The text reordered and mirrored, paragraph by paragraph, without its controls. Bytes give bytes.

    The second argument may be `base_dir`: "rtl" or "R", "ltr" or "L", "auto" or None.
    Other positional arguments are python-bidi's. `debug` does nothing.
    With `marks_after_base`, combining marks follow their base in the result (L3).
    With `shaped`, Arabic letters become presentation forms, for a renderer that does not join them.
    `str_or_bytes` is python-bidi's name for `text`.
    """
    if str_or_bytes is not None:
        if text is not None:
            raise InvalidTypeError("get_display takes the text once: as text or as str_or_bytes")
        text = str_or_bytes
    if not isinstance(text, str | bytes):
        raise validate.wrong_type("text", text, "a str or bytes")
    if positional:
        named = _by_name(positional)
        base_dir, encoding = named.get("base_dir", base_dir), named.get("encoding", encoding)
        upper_is_rtl = named.get("upper_is_rtl", upper_is_rtl)
    settings = direction_of(base_dir), upper_is_rtl, marks_after_base, check_tailoring("tailoring", tailoring), shaped
    if isinstance(text, str):
        return _display(text, *settings)
    try:
        return _display(text.decode(encoding), *settings).encode(encoding)
    except (UnicodeError, LookupError) as error:
        raise InvalidValueError(f"the text cannot be read or written as {encoding!r}: {error}") from None


def direction_of(base_dir: object) -> Direction:
    """Read `base_dir`, which is python-bidi's "L", "R" or None, or a value of the option `direction`."""
    return "auto" if base_dir is None else _DIRECTIONS[validate.choice("base_dir", base_dir, _DIRECTIONS)]


def _by_name(positional: tuple[str | bool | None, ...]) -> dict[str, Any]:
    """python-bidi has two functions of this name. Only the older has `upper_is_rtl`, after `encoding`."""
    first, names = positional[0], ["base_dir"]
    if isinstance(first, str) and first not in _DIRECTIONS and _is_encoding(first):
        is_older = len(positional) > 1 and isinstance(positional[1], bool)
        names = ["encoding", *["upper_is_rtl"] * is_older, "base_dir", "debug"]
    if len(positional) > len(names):
        raise InvalidTypeError(f"after the text, get_display takes only {', '.join(names)} by position")
    return dict(zip(names, positional))


def _is_encoding(name: str) -> bool:
    try:
        return "".encode(name) is not None
    except (LookupError, ValueError):
        return False


def _display(
    text: str,
    direction: Direction,
    upper_is_rtl: bool,
    marks_after_base: bool,
    tailoring: Tailoring | None,
    shaped: bool,
) -> str:
    validate.flag("marks_after_base", marks_after_base)
    escapes = EscapeSequences(text) if "\x1b" in text else None
    text = escapes.text if escapes else text
    if upper_is_rtl:
        plain = tailoring or Tailoring()
        tailoring = replace(plain, classes={**{c: "R" for c in set(text) if c.isupper()}, **plain.classes})
    found = paragraphs(text, direction, tailoring)
    shown = shape_digits(text, tailoring.digits) if tailoring and tailoring.digits else text
    if validate.flag("shaped", shaped):
        from .arabic_shaping import presentation_forms

        warn_if_reshaped(text)
        shown = presentation_forms(shown)
    parts = [_display_paragraph(own, shown[own.start : own.end], marks_after_base, escapes) for own in found]
    return "".join(parts) + (escapes.to(len(text)) if escapes else "")


def _display_paragraph(
    paragraph: Paragraph, shown: str, marks_after_base: bool, escapes: EscapeSequences | None
) -> str:
    parts, offset = [], paragraph.start
    # A tailoring may have made controls of ordinary characters.
    controls = paragraph.classes if paragraph.tailored else ""
    for line in LINE.finditer(shown):
        if not line[0]:
            break
        for start, end, level in display_runs_of_line(paragraph, *line.span(1)):
            whole = [("", offset + start, offset + end)]
            for codes, first, last in (
                escapes.split_run(offset + start, offset + end, bool(level & 1)) if escapes else whole
            ):
                run = shown[first - offset : last - offset]
                if controls:
                    classes = controls[first - offset : last - offset]
                    run = "".join(c for c, own in zip(run, classes) if own not in EMBEDDINGS + ISOLATES)
                parts += [codes, display_run(run, level, marks_after_base)]
        parts += [escapes.to(offset + line.end(1)) if escapes else "", line[2]]
    return "".join(parts)


def display_runs_of_line(paragraph: Paragraph, start: int, end: int) -> list[tuple[int, int, int]]:
    """From left to right. L1 would part a flag from its tags, which are of class BN, so they go back to it."""
    text = paragraph.text

    def past_tags(index: int) -> int:
        while start < index < end and "\U000e0020" <= text[index] <= "\U000e007f":
            index += 1
        return index

    return [(past_tags(run.start), past_tags(run.end), run.level) for run in paragraph.line(start, end).runs]


def display_run(text: str, level: int, marks_after_base: bool = False) -> str:
    """L2 to L4 within one level run."""
    if not (marks_after_base and level & 1 and has_clusters(text)) and not _MAY_STAY_WHOLE.search(
        text
    ):  # no grapheme need be found
        text = text if text.isprintable() else "".join(_kept(text, level))
        return text[::-1].translate(_MIRRORED) if level & 1 else text
    units: list[str] = []
    for start, end in pairwise([0, *graphemes(text)]):
        grapheme = text[start:end]
        if EMOJI.of(grapheme[0]) != "N" and any(
            EMOJI.of(c) != "N" or IGNORABLE.of(c) == "Y" or c == "\u20e3" for c in grapheme[1:]
        ):
            units.append(grapheme)  # an emoji sequence stays whole
            continue
        kept = _kept(grapheme, level)
        if level & 1:
            kept = [MIRROR_PAIR.get(character, character) for character in kept]
        is_whole = marks_after_base or any(IGNORABLE.of(c) == "Y" and is_mark(c) for c in kept)  # variation selectors
        units += ["".join(kept)] if is_whole else kept
    return "".join(reversed(units) if level & 1 else units)


def _kept(text: str, level: int) -> list[str]:
    """Joiners mean nothing once the order is reversed; in left-to-right scripts they still do."""
    return [c for c in text if (c not in CONTROLS and BIDI_CLASS.of(c) != "BN") or (c in _JOINERS and not level & 1)]
