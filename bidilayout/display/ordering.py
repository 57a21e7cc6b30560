"""Make display strings (`get_display`): text that is reordered and mirrored for a renderer that knows no bidi.

`get_display` also accepts the arguments of the function of the same name in the package python-bidi.
"""

import re
from collections.abc import Iterable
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

_StrOrBytes = TypeVar("_StrOrBytes", str, bytes)
_DIRECTIONS: dict[str, Direction] = {"L": "ltr", "R": "rtl", "ltr": "ltr", "rtl": "rtl", "auto": "auto"}
# Matches one line. At the end of the text, the ending is empty, and so is one last match.
LINE = re.compile(f"(?P<content>[^{SEPARATORS}{LINE_SEPARATORS}]*)(?P<ending>\r\n|.|$)", re.DOTALL)
_MIRRORING_TABLE = str.maketrans(MIRROR_PAIR)
# A quick test: every emoji sequence and variation selector has a character in these ranges. Arabic, Hebrew and ASCII
# characters are not in them.
_MAYBE_EMOJI_OR_SELECTOR = re.compile(
    "[\xa9\xae\u034f\u17b4-\u180f\u203c\u2049\u20e3-\ufaff\ufe00-\ufe0f\U00010000-\U0010ffff]"
)
_JOINERS = "\u200c\u200d"
_KEYCAP = "\u20e3"
_FIRST_TAG = "\U000e0020"
_LAST_TAG = "\U000e007f"


def get_display(
    text: _StrOrBytes | None = None,
    *positional: str | bool | None,
    base_dir: str | None = None,
    encoding: str = "utf-8",
    upper_is_rtl: bool = False,
    debug: bool = False,
    marks_after_base: bool = False,
    tailoring: Tailoring | str | None = None,
    shaped: bool = False,
    str_or_bytes: _StrOrBytes | None = None,
) -> _StrOrBytes:
    """Return the text in visual order, for a renderer that knows no bidi. This replaces python-bidi's function.

    Do not pass the result to `layout` or `render`, which reorder the text themselves.

    Args:
        text: The text in logical order, as a string or as bytes. Each paragraph is reordered by itself.
        *positional: The second argument may be `base_dir`. Others are read as python-bidi reads them.
        base_dir: The direction of the paragraphs: "rtl" or "R", "ltr" or "L", or "auto".
            Default: None. Then the first strong character decides.
        encoding: The encoding of a text that is given as bytes. Default: "utf-8".
        upper_is_rtl: Whether capital letters count as right-to-left letters, which is useful in tests. Default: False.
        debug: This has no effect. It is accepted because python-bidi has it. Default: False.
        marks_after_base: Whether combining marks follow their base in the result (L3). Default: False.
        tailoring: Changes to the algorithm: a `Tailoring`, or a string such as "codes". Default: None.
        shaped: Whether Arabic letters become presentation forms, for a renderer that does not join them.
            Default: False.
        str_or_bytes: python-bidi's name for `text`. Default: None.

    Returns:
        The characters from left to right, with brackets mirrored and bidi controls removed. Bytes give bytes.

    Raises:
        InvalidValueError: The bytes are not in that encoding, or an argument has a value that cannot be used.
        InvalidTypeError: The text is neither a string nor bytes.

    Example:
        >>> import bidilayout as bl
        >>> bl.get_display("car (IS RED)", upper_is_rtl=True)
        'car (DER SI)'
    """
    if str_or_bytes is not None:
        if text is not None:
            raise InvalidTypeError("get_display takes the text once: as text or as str_or_bytes")
        text = str_or_bytes
    if not isinstance(text, str | bytes):
        raise validate.wrong_type("text", text, "a str or bytes")
    if positional:
        arguments = _name_positional_arguments(positional)
        base_dir = arguments.get("base_dir", base_dir)
        encoding = arguments.get("encoding", encoding)
        upper_is_rtl = arguments.get("upper_is_rtl", upper_is_rtl)
    direction = parse_base_dir(base_dir)
    checked_tailoring = check_tailoring("tailoring", tailoring)

    def convert(string: str) -> str:
        full_tailoring = _with_rtl_capitals(checked_tailoring, string) if upper_is_rtl else checked_tailoring
        return _display_text(string, direction, full_tailoring, marks_after_base=marks_after_base, shaped=shaped)

    if isinstance(text, str):
        return convert(text)
    try:
        return convert(text.decode(encoding)).encode(encoding)
    except (UnicodeError, LookupError) as error:
        raise InvalidValueError(f"the text cannot be read or written as {encoding!r}: {error}") from None


def parse_base_dir(base_dir: object) -> Direction:
    """Return the direction that `base_dir` stands for: python-bidi's "L", "R" or None, or a value of `direction`."""
    return "auto" if base_dir is None else _DIRECTIONS[validate.choice("base_dir", base_dir, _DIRECTIONS)]


def _name_positional_arguments(positional: tuple[str | bool | None, ...]) -> dict[str, Any]:
    """Return the arguments that follow the text, by name.

    python-bidi has two functions named `get_display`. Both take `encoding` first. Only the older one then takes
    `upper_is_rtl`.
    """
    first = positional[0]
    starts_with_encoding = isinstance(first, str) and first not in _DIRECTIONS and _is_encoding(first)
    if not starts_with_encoding:
        names = ["base_dir"]
    elif len(positional) > 1 and isinstance(positional[1], bool):
        names = ["encoding", "upper_is_rtl", "base_dir", "debug"]
    else:
        names = ["encoding", "base_dir", "debug"]
    if len(positional) > len(names):
        raise InvalidTypeError(f"after the text, get_display takes only {', '.join(names)} by position")
    return dict(zip(names, positional))


def _is_encoding(name: str) -> bool:
    try:
        "".encode(name)
    except (LookupError, ValueError):
        return False
    return True


def _with_rtl_capitals(tailoring: Tailoring | None, text: str) -> Tailoring:
    """Return the tailoring with the class R for the text's capital letters, unless it gives them a class itself."""
    tailoring = tailoring or Tailoring()
    capitals = {character: "R" for character in set(text) if character.isupper()}
    return replace(tailoring, classes={**capitals, **tailoring.classes})


def _display_text(
    text: str, direction: Direction, tailoring: Tailoring | None, *, marks_after_base: bool, shaped: bool
) -> str:
    """Return the display string of an entire text."""
    validate.flag("marks_after_base", marks_after_base)
    escapes = None
    if "\x1b" in text:
        escapes = EscapeSequences(text)
        text = escapes.text
    resolved = paragraphs(text, direction, tailoring)

    # The output may have other digits and letter forms than the text, but it has the same indices.
    output_text = shape_digits(text, tailoring.digits) if tailoring and tailoring.digits else text
    if validate.flag("shaped", shaped):
        from .arabic_shaping import presentation_forms  # Its tables are loaded only when they are needed.

        warn_if_reshaped(text)
        output_text = presentation_forms(output_text)

    parts = [_display_paragraph(paragraph, output_text, escapes, marks_after_base) for paragraph in resolved]
    if escapes:
        parts.append(escapes.switch_to_style_at(len(text)))
    return "".join(parts)


def _display_paragraph(
    paragraph: Paragraph, output_text: str, escapes: EscapeSequences | None, marks_after_base: bool
) -> str:
    """Return the display string of one paragraph. `output_text` and `escapes` are those of the entire text."""
    parts = []
    offset = paragraph.start
    for line in LINE.finditer(output_text[offset : paragraph.end]):
        if not line[0]:
            break
        for run_start, run_end, level in display_runs_of_line(paragraph, *line.span("content")):
            pieces: Iterable[tuple[str, int, int]]  # (the escape sequences before a piece, its start, its end)
            if escapes:
                pieces = escapes.split_run(offset + run_start, offset + run_end, is_backward=bool(level & 1))
            else:
                pieces = [("", offset + run_start, offset + run_end)]
            for sequences, start, end in pieces:
                piece = output_text[start:end]
                if paragraph.tailored:  # A tailoring may have made controls of ordinary characters.
                    piece = _remove_by_control_class(piece, paragraph.classes[start - offset : end - offset])
                parts += [sequences, display_run(piece, level, marks_after_base)]
        if escapes:
            parts.append(escapes.switch_to_style_at(offset + line.end("content")))
        parts.append(line["ending"])
    return "".join(parts)


def _remove_by_control_class(text: str, classes: str) -> str:
    """Remove the characters that have the class of an explicit control."""
    return "".join(character for character, bidi_class in zip(text, classes) if bidi_class not in EMBEDDINGS + ISOLATES)


def display_runs_of_line(paragraph: Paragraph, start: int, end: int) -> list[tuple[int, int, int]]:
    """Return (start, end, level) for each run of a line, from left to right.

    The emoji of some flags end in tag characters, which have the class BN. At the end of a line, L1 would separate
    them from their flag, so they are moved back into its run.
    """
    text = paragraph.text

    def skip_tags(index: int) -> int:
        while start < index < end and _FIRST_TAG <= text[index] <= _LAST_TAG:
            index += 1
        return index

    return [(skip_tags(run.start), skip_tags(run.end), run.level) for run in paragraph.line(start, end).runs]


def display_run(text: str, level: int, marks_after_base: bool = False) -> str:
    """Return the text of one run without its controls. At an odd level, it is also reversed and mirrored (L2 to L4).

    Emoji sequences and variation selectors keep their inner order. With `marks_after_base`, so does every grapheme.
    """
    is_rtl = level & 1
    needs_graphemes = (marks_after_base and is_rtl and has_clusters(text)) or _MAYBE_EMOJI_OR_SELECTOR.search(text)
    if not needs_graphemes:
        if not text.isprintable():
            text = "".join(_without_controls(text, level))
        return text[::-1].translate(_MIRRORING_TABLE) if is_rtl else text
    units: list[str] = []  # Each of these keeps its inner order.
    for start, end in pairwise([0, *graphemes(text)]):
        grapheme = text[start:end]
        if EMOJI.of(grapheme[0]) != "N" and any(map(_continues_emoji, grapheme[1:])):
            units.append(grapheme)
            continue
        characters = _without_controls(grapheme, level)
        if is_rtl:
            characters = [MIRROR_PAIR.get(character, character) for character in characters]
        if marks_after_base or any(map(_is_variation_selector, characters)):
            units.append("".join(characters))
        else:
            units += characters
    return "".join(reversed(units) if is_rtl else units)


def _continues_emoji(character: str) -> bool:
    return EMOJI.of(character) != "N" or IGNORABLE.of(character) == "Y" or character == _KEYCAP


def _is_variation_selector(character: str) -> bool:
    """Return whether a character is an invisible mark. Nearly all of these are variation selectors."""
    return IGNORABLE.of(character) == "Y" and is_mark(character)


def _without_controls(text: str, level: int) -> list[str]:
    """Return the characters of a run, without bidi controls and other characters of the class BN.

    Joiners mean nothing once their text is reversed, so they are kept only in a left-to-right run.
    """
    kept_joiners = "" if level & 1 else _JOINERS
    return [
        character
        for character in text
        if (character not in CONTROLS and BIDI_CLASS.of(character) != "BN") or character in kept_joiners
    ]
