# Written by tools/generate_signatures.py. Do not edit.
# ruff: noqa: E501
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from typing import IO, Any, Literal

from PIL import Image, ImageFont

from .api.layout import Layout as _Layout
from .batch.config import _Path
from .batch.entry_points import BatchSummary
from .batch.tasks import Job, Rendered
from .bidi.paragraph import Direction
from .bidi.tailoring import Tailoring
from .checks.mirror_report import MirrorReport
from .integrations.pillow_font.freetype_font import PillowFont, Source
from .page.output_settings import Mode, Padding
from .request.colors import Color
from .request.content import Span as _Span
from .request.content import Text
from .request.options import Alignment, Tabs
from .request.regions import Region
from .request.style import Length, Shadow
from .typefaces import Fallback, FontSource

def check_mirroring(
    text: Text,
    *,
    font: FontSource | Sequence[FontSource] | None = None,
    size: Length | None = None,
    color: Color = "black",
    language: str | None = None,
    weight: float | str | None = None,
    italic: bool | None = None,
    features: Mapping[str, int] | Sequence[str] | None = None,
    variations: Mapping[str, float] | None = None,
    letter_spacing: Length = 0,
    word_spacing: Length = 0,
    nowrap: bool = False,
    baseline_shift: Length | Literal["super", "sub"] = 0,
    underline: bool | Literal["single", "double", "wavy"] = False,
    overline: bool = False,
    strikethrough: bool = False,
    decoration_color: Color | None = None,
    highlight: Color | None = None,
    highlight_padding: Length | tuple[Length, Length] = 0,
    highlight_radius: Length = 0.0,
    stroke_width: Length = 0.0,
    stroke_color: Color = "black",
    width: Length | None = None,
    height: Length | None = None,
    max_lines: int | None = None,
    overflow: Literal["visible", "ellipsis", "shrink", "shrink-ellipsis", "flow"] = "visible",
    region: Region | None = None,
    inset: Length = 0.0,
    ellipsis: str = "…",
    ellipsis_at: Literal["end", "word", "start", "middle"] = "end",
    min_size: Length = 1.0,
    fit: Literal["advance", "ink"] = "advance",
    align: Alignment = "start",
    valign: Literal["top", "middle", "bottom"] = "top",
    kashida: bool = False,
    breaking: Literal["greedy", "balanced", "optimal"] = "greedy",
    hyphenate: bool = False,
    split_words: bool = True,
    line_height: float | None = None,
    paragraph_spacing: Length = 0.0,
    indent: Length = 0.0,
    tabs: Tabs | None = None,
    tab_size: float = 8.0,
    shadow: Shadow | None = None,
    fallback: Fallback = "system",
    strict: bool = False,
    direction: Direction = "auto",
    tailoring: Tailoring | str | None = None,
    writing_mode: Literal["horizontal", "vertical"] = "horizontal",
    columns: Literal["rtl", "ltr"] = "rtl",
    orientation: Literal["mixed", "upright", "sideways"] = "mixed",
    rotation: Literal["clockwise", "levels"] = "clockwise",
) -> MirrorReport:
    """Lay out a text, and check that its brackets and other mirrored characters face the right way.

    A length is a number of pixels, or a string with a unit such as "12pt" or "80mm". One pixel equals 1pt.
    A font from `truetype` brings its own options, which take the place of the defaults below.

    Args:
        text: The text as it is typed: a string, or a list of strings, `Span` objects and `Inline` images.
        font: The font: a path, bytes, a family name, a `Font` or a Pillow font. A list gives several fonts in order of preference. A name or a path may end with a scale, as in `"Amiri@1.2"`. Default: None, for the bundled fonts.
        size: The font size, in pixels per em. Default: None, for 24 or the size of a Pillow font.
        color: The colour of the text: a name, any notation of CSS Color 4 (clipped to sRGB), a grey level, 3 or 4 channels from 0 to 255, or a colour of ReportLab. Default: "black".
        language: The language, as a BCP 47 tag such as `"ar"` or `"fa-IR"`. It chooses local letter forms, fallback fonts and the rules of hyphenation. Default: None.
        weight: The font weight: a number from 1 to 1000, or `"thin"`, `"light"`, `"regular"`, `"medium"`, `"semibold"`, `"bold"` or `"black"`. Default: None, for the font's weight.
        italic: Whether the text is italic. If the family has no italic font, the letters are slanted. Default: None, for the font's style.
        features: The OpenType features to turn on or off, as in `{"liga": False}` or `["-liga", "smcp", "aalt=2"]`. Default: None.
        variations: The values of a variable font's axes, as in `{"wdth": 80}`. Default: None.
        letter_spacing: The space that is added between letters, in pixels. Scripts whose letters join, such as Arabic, are not spaced. Default: 0.
        word_spacing: The width that is added to each space, in pixels. Default: 0.
        nowrap: Whether the text is kept on one line, unless it is wider than the line. Default: False.
        baseline_shift: The distance by which the text is raised, in pixels. `"super"` and `"sub"` make a superscript and a subscript, which are also smaller. Default: 0.
        underline: Whether a line is drawn under the text. `"single"`, `"double"` or `"wavy"` chooses the shape of the line. Default: False.
        overline: Whether a line is drawn above the text. Default: False.
        strikethrough: Whether a line is drawn through the text. Default: False.
        highlight: A colour that is painted behind the text, as high as the line. Default: None.
        highlight_padding: How far the highlight reaches beyond the text, in pixels. A pair gives the distances along the line and across it. The text does not move. Default: 0.
        highlight_radius: The radius of the highlight's corners, in pixels. Default: 0.
        width: The width of the box, in pixels. Longer lines wrap. Default: None, for no limit.
        height: The height of the box, in pixels. In vertical text, longer columns wrap. Default: None, for no limit.
        max_lines: The number of lines that fit. `overflow` says what happens to further lines. Default: None, for no limit.
        overflow: What happens to text that does not fit. `"visible"` still shows it. `"ellipsis"` cuts it off. `"shrink"` lowers the font size, down to `min_size`. `"shrink-ellipsis"` shrinks first, and then cuts. `"flow"` leaves it for `Layout.rest`. Default: "visible".
        region: A shape that the text fills. `"ellipse"` needs `width` and `height`. A mask is a Pillow image, a NumPy array or a path, and the text is placed on its white pixels. Default: None, for the whole box.
        inset: The distance that the text keeps from the edge of its `region`, in pixels. Default: 0.
        ellipsis: The short text that stands for what is cut off. Default: "…".
        ellipsis_at: Where the last line is cut: at its `"end"`, after a whole `"word"`, at its `"start"` or in its `"middle"`. Default: "end".
        fit: What must fit the box, and is aligned and padded. `"advance"` uses the glyphs' advances and the line heights. `"ink"` uses what is painted, and is slower. Default: "advance".
        align: The alignment of each line: `"start"`, `"end"`, `"left"`, `"right"`, `"center"`, `"justify"` or `"justify-all"`, which also justifies the last line. Right-to-left text starts on the right. Default: "start".
        kashida: Whether justified Arabic is stretched at the joins between its letters. Default: False.
        breaking: How line breaks are chosen. `"greedy"` fills each line. `"balanced"` makes the lines equally long. `"optimal"` makes the gaps of the whole paragraph as small as possible. Default: "greedy".
        hyphenate: Whether words are hyphenated. This needs `language`, and the extra `hyphenation`. Default: False.
        split_words: Whether a word that is wider than the line is split, or else overflows. Default: True.
        paragraph_spacing: The space that is added between paragraphs, in pixels. Default: 0.
        indent: The indent of each paragraph's first line, in pixels. A negative value indents all other lines instead, which is a hanging indent. Default: 0.
        tabs: The tab stops, in pixels from the start edge, as in `[100, (300, "end", ".")]`. The second item of a stop is `"start"`, `"end"`, `"center"` or `"decimal"`. The third is a leader, which is repeated across the tab. Default: None.
        shadow: A drop shadow, such as `Shadow(dx=2, dy=2, blur=4)`. Default: None.
        fallback: Where to look for characters that `font` lacks. `"system"` tries the bundled fonts and then the installed ones. `"bundled"` gives the same image on every machine. `"none"` uses only the given fonts. Default: "system".
        strict: Whether it is an error if no font has a character, or if its font draws it blank. Otherwise that gives a warning. Default: False.
        direction: The direction of the paragraphs: `"ltr"`, `"rtl"` or `"auto"`. With `"auto"`, the first strong character of each paragraph decides. A paragraph of only digits or signs then runs from left to right, so give `"rtl"` for an Arabic or Hebrew document. Default: "auto".
        tailoring: Changes to the bidi algorithm: a `Tailoring`, or a string such as `"codes"`, which keeps phone numbers and names such as C++ in order. Default: None.
        writing_mode: Whether the lines are `"horizontal"`, or `"vertical"` columns. Default: "horizontal".
        columns: The order of the columns of vertical text: `"rtl"` or `"ltr"`. Default: "rtl".
        orientation: How letters stand in vertical text: `"upright"`, `"sideways"`, or `"mixed"` for what is usual in each script. Default: "mixed".
        rotation: How sideways letters are rotated in vertical text. With `"clockwise"`, right-to-left text reads upward. With `"levels"`, it is rotated the other way, and all text reads downward. Default: "clockwise".
        decoration_color: The colour of the underline, the overline and the strikethrough. Default: None, for the colour of the text.
        stroke_width: How far an outline reaches beyond the letters, in pixels up to 256. Default: 0.
        stroke_color: The colour of the outline. Default: "black".
        min_size: The smallest font size that shrinking may reach, in pixels per em. Default: 1.
        valign: The place of the text within `height`: `"top"`, `"middle"` or `"bottom"`. Default: "top".
        line_height: The distance between baselines, as a multiple of the line's largest font size. It is not in pixels, so a value of 8 or more gives a warning. Default: None, for the line height of the fonts.
        tab_size: The distance between the tab stops that follow `tabs`, as a number of spaces. Default: 8.

    Returns:
        A `MirrorReport`, with a record for each Bidi_Mirrored character that is shown. Its `ok` sums them up.

    Raises:
        Error: The text, a font or an option cannot be used, as in `layout`.

    Example:
        >>> import bidilayout as bl
        >>> text = "אב )גד( הו"
        >>> report = bl.check_mirroring(text)
        >>> report.ok, [record.verdict for record in report]
        (False, ['reversed', 'reversed'])
    """

def flowable(
    text: Text,
    *,
    font: FontSource | Sequence[FontSource] | None = None,
    size: Length | None = None,
    color: Color = "black",
    language: str | None = None,
    weight: float | str | None = None,
    italic: bool | None = None,
    features: Mapping[str, int] | Sequence[str] | None = None,
    variations: Mapping[str, float] | None = None,
    letter_spacing: Length = 0,
    word_spacing: Length = 0,
    nowrap: bool = False,
    baseline_shift: Length | Literal["super", "sub"] = 0,
    underline: bool | Literal["single", "double", "wavy"] = False,
    overline: bool = False,
    strikethrough: bool = False,
    decoration_color: Color | None = None,
    highlight: Color | None = None,
    highlight_padding: Length | tuple[Length, Length] = 0,
    highlight_radius: Length = 0.0,
    stroke_width: Length = 0.0,
    stroke_color: Color = "black",
    width: Length | None = None,
    height: Length | None = None,
    max_lines: int | None = None,
    overflow: Literal["visible", "ellipsis", "shrink", "shrink-ellipsis", "flow"] = "visible",
    region: Region | None = None,
    inset: Length = 0.0,
    ellipsis: str = "…",
    ellipsis_at: Literal["end", "word", "start", "middle"] = "end",
    min_size: Length = 1.0,
    fit: Literal["advance", "ink"] = "advance",
    align: Alignment = "start",
    valign: Literal["top", "middle", "bottom"] = "top",
    kashida: bool = False,
    breaking: Literal["greedy", "balanced", "optimal"] = "greedy",
    hyphenate: bool = False,
    split_words: bool = True,
    line_height: float | None = None,
    paragraph_spacing: Length = 0.0,
    indent: Length = 0.0,
    tabs: Tabs | None = None,
    tab_size: float = 8.0,
    shadow: Shadow | None = None,
    fallback: Fallback = "system",
    strict: bool = False,
    direction: Direction = "auto",
    tailoring: Tailoring | str | None = None,
    writing_mode: Literal["horizontal", "vertical"] = "horizontal",
    columns: Literal["rtl", "ltr"] = "rtl",
    orientation: Literal["mixed", "upright", "sideways"] = "mixed",
    rotation: Literal["clockwise", "levels"] = "clockwise",
) -> Any:
    """Return the text as a flowable, for a ReportLab story or a table's cell.

    The text wraps to the width of its frame or cell, and splits across frames. With a `height`, a region, shrinking or
    an ellipsis, it is not split. One pixel equals 1pt, and a length may also be a string with a unit, such as "80mm".
    A font from `truetype` brings its own options, which take the place of the defaults below.

    Args:
        text: The text as it is typed: a string, or a list of strings, `Span` objects and `Inline` images.
        width: The width of the box, in points. Default: None, for the width of the frame or the cell.
        font: The font: a path, bytes, a family name, a `Font` or a Pillow font. A list gives several fonts in order of preference. A name or a path may end with a scale, as in `"Amiri@1.2"`. Default: None, for the bundled fonts.
        size: The font size, in pixels per em. Default: None, for 24 or the size of a Pillow font.
        color: The colour of the text: a name, any notation of CSS Color 4 (clipped to sRGB), a grey level, 3 or 4 channels from 0 to 255, or a colour of ReportLab. Default: "black".
        language: The language, as a BCP 47 tag such as `"ar"` or `"fa-IR"`. It chooses local letter forms, fallback fonts and the rules of hyphenation. Default: None.
        weight: The font weight: a number from 1 to 1000, or `"thin"`, `"light"`, `"regular"`, `"medium"`, `"semibold"`, `"bold"` or `"black"`. Default: None, for the font's weight.
        italic: Whether the text is italic. If the family has no italic font, the letters are slanted. Default: None, for the font's style.
        features: The OpenType features to turn on or off, as in `{"liga": False}` or `["-liga", "smcp", "aalt=2"]`. Default: None.
        variations: The values of a variable font's axes, as in `{"wdth": 80}`. Default: None.
        letter_spacing: The space that is added between letters, in pixels. Scripts whose letters join, such as Arabic, are not spaced. Default: 0.
        word_spacing: The width that is added to each space, in pixels. Default: 0.
        nowrap: Whether the text is kept on one line, unless it is wider than the line. Default: False.
        baseline_shift: The distance by which the text is raised, in pixels. `"super"` and `"sub"` make a superscript and a subscript, which are also smaller. Default: 0.
        underline: Whether a line is drawn under the text. `"single"`, `"double"` or `"wavy"` chooses the shape of the line. Default: False.
        overline: Whether a line is drawn above the text. Default: False.
        strikethrough: Whether a line is drawn through the text. Default: False.
        highlight: A colour that is painted behind the text, as high as the line. Default: None.
        highlight_padding: How far the highlight reaches beyond the text, in pixels. A pair gives the distances along the line and across it. The text does not move. Default: 0.
        highlight_radius: The radius of the highlight's corners, in pixels. Default: 0.
        height: The height of the box, in pixels. In vertical text, longer columns wrap. Default: None, for no limit.
        max_lines: The number of lines that fit. `overflow` says what happens to further lines. Default: None, for no limit.
        overflow: What happens to text that does not fit. `"visible"` still shows it. `"ellipsis"` cuts it off. `"shrink"` lowers the font size, down to `min_size`. `"shrink-ellipsis"` shrinks first, and then cuts. `"flow"` leaves it for `Layout.rest`. Default: "visible".
        region: A shape that the text fills. `"ellipse"` needs `width` and `height`. A mask is a Pillow image, a NumPy array or a path, and the text is placed on its white pixels. Default: None, for the whole box.
        inset: The distance that the text keeps from the edge of its `region`, in pixels. Default: 0.
        ellipsis: The short text that stands for what is cut off. Default: "…".
        ellipsis_at: Where the last line is cut: at its `"end"`, after a whole `"word"`, at its `"start"` or in its `"middle"`. Default: "end".
        fit: What must fit the box, and is aligned and padded. `"advance"` uses the glyphs' advances and the line heights. `"ink"` uses what is painted, and is slower. Default: "advance".
        align: The alignment of each line: `"start"`, `"end"`, `"left"`, `"right"`, `"center"`, `"justify"` or `"justify-all"`, which also justifies the last line. Right-to-left text starts on the right. Default: "start".
        kashida: Whether justified Arabic is stretched at the joins between its letters. Default: False.
        breaking: How line breaks are chosen. `"greedy"` fills each line. `"balanced"` makes the lines equally long. `"optimal"` makes the gaps of the whole paragraph as small as possible. Default: "greedy".
        hyphenate: Whether words are hyphenated. This needs `language`, and the extra `hyphenation`. Default: False.
        split_words: Whether a word that is wider than the line is split, or else overflows. Default: True.
        paragraph_spacing: The space that is added between paragraphs, in pixels. Default: 0.
        indent: The indent of each paragraph's first line, in pixels. A negative value indents all other lines instead, which is a hanging indent. Default: 0.
        tabs: The tab stops, in pixels from the start edge, as in `[100, (300, "end", ".")]`. The second item of a stop is `"start"`, `"end"`, `"center"` or `"decimal"`. The third is a leader, which is repeated across the tab. Default: None.
        shadow: A drop shadow, such as `Shadow(dx=2, dy=2, blur=4)`. Default: None.
        fallback: Where to look for characters that `font` lacks. `"system"` tries the bundled fonts and then the installed ones. `"bundled"` gives the same image on every machine. `"none"` uses only the given fonts. Default: "system".
        strict: Whether it is an error if no font has a character, or if its font draws it blank. Otherwise that gives a warning. Default: False.
        direction: The direction of the paragraphs: `"ltr"`, `"rtl"` or `"auto"`. With `"auto"`, the first strong character of each paragraph decides. A paragraph of only digits or signs then runs from left to right, so give `"rtl"` for an Arabic or Hebrew document. Default: "auto".
        tailoring: Changes to the bidi algorithm: a `Tailoring`, or a string such as `"codes"`, which keeps phone numbers and names such as C++ in order. Default: None.
        writing_mode: Whether the lines are `"horizontal"`, or `"vertical"` columns. Default: "horizontal".
        columns: The order of the columns of vertical text: `"rtl"` or `"ltr"`. Default: "rtl".
        orientation: How letters stand in vertical text: `"upright"`, `"sideways"`, or `"mixed"` for what is usual in each script. Default: "mixed".
        rotation: How sideways letters are rotated in vertical text. With `"clockwise"`, right-to-left text reads upward. With `"levels"`, it is rotated the other way, and all text reads downward. Default: "clockwise".
        decoration_color: The colour of the underline, the overline and the strikethrough. Default: None, for the colour of the text.
        stroke_width: How far an outline reaches beyond the letters, in pixels up to 256. Default: 0.
        stroke_color: The colour of the outline. Default: "black".
        min_size: The smallest font size that shrinking may reach, in pixels per em. Default: 1.
        valign: The place of the text within `height`: `"top"`, `"middle"` or `"bottom"`. Default: "top".
        line_height: The distance between baselines, as a multiple of the line's largest font size. It is not in pixels, so a value of 8 or more gives a warning. Default: None, for the line height of the fonts.
        tab_size: The distance between the tab stops that follow `tabs`, as a number of spaces. Default: 8.

    Returns:
        A `reportlab.platypus.Flowable`. It fills its cell, so align it with `align` and not with the table's ALIGN.

    Raises:
        InvalidValueError: ReportLab is not installed, the text is vertical, or `overflow` is "flow".
        Error: The text or an option cannot be used, as in `layout`.

    Example:
        >>> import bidilayout as bl
        >>> from reportlab.platypus import SimpleDocTemplate
        >>> text = "شاي أخضر بالنعناع"
        >>> SimpleDocTemplate("report.pdf").build([bl.flowable(text, size=11)])
    """

def layout(
    text: Text,
    *,
    font: FontSource | Sequence[FontSource] | None = None,
    size: Length | None = None,
    color: Color = "black",
    language: str | None = None,
    weight: float | str | None = None,
    italic: bool | None = None,
    features: Mapping[str, int] | Sequence[str] | None = None,
    variations: Mapping[str, float] | None = None,
    letter_spacing: Length = 0,
    word_spacing: Length = 0,
    nowrap: bool = False,
    baseline_shift: Length | Literal["super", "sub"] = 0,
    underline: bool | Literal["single", "double", "wavy"] = False,
    overline: bool = False,
    strikethrough: bool = False,
    decoration_color: Color | None = None,
    highlight: Color | None = None,
    highlight_padding: Length | tuple[Length, Length] = 0,
    highlight_radius: Length = 0.0,
    stroke_width: Length = 0.0,
    stroke_color: Color = "black",
    width: Length | None = None,
    height: Length | None = None,
    max_lines: int | None = None,
    overflow: Literal["visible", "ellipsis", "shrink", "shrink-ellipsis", "flow"] = "visible",
    region: Region | None = None,
    inset: Length = 0.0,
    ellipsis: str = "…",
    ellipsis_at: Literal["end", "word", "start", "middle"] = "end",
    min_size: Length = 1.0,
    fit: Literal["advance", "ink"] = "advance",
    align: Alignment = "start",
    valign: Literal["top", "middle", "bottom"] = "top",
    kashida: bool = False,
    breaking: Literal["greedy", "balanced", "optimal"] = "greedy",
    hyphenate: bool = False,
    split_words: bool = True,
    line_height: float | None = None,
    paragraph_spacing: Length = 0.0,
    indent: Length = 0.0,
    tabs: Tabs | None = None,
    tab_size: float = 8.0,
    shadow: Shadow | None = None,
    fallback: Fallback = "system",
    strict: bool = False,
    direction: Direction = "auto",
    tailoring: Tailoring | str | None = None,
    writing_mode: Literal["horizontal", "vertical"] = "horizontal",
    columns: Literal["rtl", "ltr"] = "rtl",
    orientation: Literal["mixed", "upright", "sideways"] = "mixed",
    rotation: Literal["clockwise", "levels"] = "clockwise",
) -> Layout:
    """Lay out a text, and return a Layout that can be measured, drawn and saved.

    The directions of the text are resolved, and it is shaped and broken into lines.
    A length is a number of pixels, or a string with a unit such as "12pt" or "80mm". One pixel equals 1pt.
    A font from `truetype` brings its own options, which take the place of the defaults below.

    Args:
        text: The text as it is typed: a string, or a list of strings, `Span` objects and `Inline` images.
        font: The font: a path, bytes, a family name, a `Font` or a Pillow font. A list gives several fonts in order of preference. A name or a path may end with a scale, as in `"Amiri@1.2"`. Default: None, for the bundled fonts.
        size: The font size, in pixels per em. Default: None, for 24 or the size of a Pillow font.
        color: The colour of the text: a name, any notation of CSS Color 4 (clipped to sRGB), a grey level, 3 or 4 channels from 0 to 255, or a colour of ReportLab. Default: "black".
        language: The language, as a BCP 47 tag such as `"ar"` or `"fa-IR"`. It chooses local letter forms, fallback fonts and the rules of hyphenation. Default: None.
        weight: The font weight: a number from 1 to 1000, or `"thin"`, `"light"`, `"regular"`, `"medium"`, `"semibold"`, `"bold"` or `"black"`. Default: None, for the font's weight.
        italic: Whether the text is italic. If the family has no italic font, the letters are slanted. Default: None, for the font's style.
        features: The OpenType features to turn on or off, as in `{"liga": False}` or `["-liga", "smcp", "aalt=2"]`. Default: None.
        variations: The values of a variable font's axes, as in `{"wdth": 80}`. Default: None.
        letter_spacing: The space that is added between letters, in pixels. Scripts whose letters join, such as Arabic, are not spaced. Default: 0.
        word_spacing: The width that is added to each space, in pixels. Default: 0.
        nowrap: Whether the text is kept on one line, unless it is wider than the line. Default: False.
        baseline_shift: The distance by which the text is raised, in pixels. `"super"` and `"sub"` make a superscript and a subscript, which are also smaller. Default: 0.
        underline: Whether a line is drawn under the text. `"single"`, `"double"` or `"wavy"` chooses the shape of the line. Default: False.
        overline: Whether a line is drawn above the text. Default: False.
        strikethrough: Whether a line is drawn through the text. Default: False.
        highlight: A colour that is painted behind the text, as high as the line. Default: None.
        highlight_padding: How far the highlight reaches beyond the text, in pixels. A pair gives the distances along the line and across it. The text does not move. Default: 0.
        highlight_radius: The radius of the highlight's corners, in pixels. Default: 0.
        width: The width of the box, in pixels. Longer lines wrap. Default: None, for no limit.
        height: The height of the box, in pixels. In vertical text, longer columns wrap. Default: None, for no limit.
        max_lines: The number of lines that fit. `overflow` says what happens to further lines. Default: None, for no limit.
        overflow: What happens to text that does not fit. `"visible"` still shows it. `"ellipsis"` cuts it off. `"shrink"` lowers the font size, down to `min_size`. `"shrink-ellipsis"` shrinks first, and then cuts. `"flow"` leaves it for `Layout.rest`. Default: "visible".
        region: A shape that the text fills. `"ellipse"` needs `width` and `height`. A mask is a Pillow image, a NumPy array or a path, and the text is placed on its white pixels. Default: None, for the whole box.
        inset: The distance that the text keeps from the edge of its `region`, in pixels. Default: 0.
        ellipsis: The short text that stands for what is cut off. Default: "…".
        ellipsis_at: Where the last line is cut: at its `"end"`, after a whole `"word"`, at its `"start"` or in its `"middle"`. Default: "end".
        fit: What must fit the box, and is aligned and padded. `"advance"` uses the glyphs' advances and the line heights. `"ink"` uses what is painted, and is slower. Default: "advance".
        align: The alignment of each line: `"start"`, `"end"`, `"left"`, `"right"`, `"center"`, `"justify"` or `"justify-all"`, which also justifies the last line. Right-to-left text starts on the right. Default: "start".
        kashida: Whether justified Arabic is stretched at the joins between its letters. Default: False.
        breaking: How line breaks are chosen. `"greedy"` fills each line. `"balanced"` makes the lines equally long. `"optimal"` makes the gaps of the whole paragraph as small as possible. Default: "greedy".
        hyphenate: Whether words are hyphenated. This needs `language`, and the extra `hyphenation`. Default: False.
        split_words: Whether a word that is wider than the line is split, or else overflows. Default: True.
        paragraph_spacing: The space that is added between paragraphs, in pixels. Default: 0.
        indent: The indent of each paragraph's first line, in pixels. A negative value indents all other lines instead, which is a hanging indent. Default: 0.
        tabs: The tab stops, in pixels from the start edge, as in `[100, (300, "end", ".")]`. The second item of a stop is `"start"`, `"end"`, `"center"` or `"decimal"`. The third is a leader, which is repeated across the tab. Default: None.
        shadow: A drop shadow, such as `Shadow(dx=2, dy=2, blur=4)`. Default: None.
        fallback: Where to look for characters that `font` lacks. `"system"` tries the bundled fonts and then the installed ones. `"bundled"` gives the same image on every machine. `"none"` uses only the given fonts. Default: "system".
        strict: Whether it is an error if no font has a character, or if its font draws it blank. Otherwise that gives a warning. Default: False.
        direction: The direction of the paragraphs: `"ltr"`, `"rtl"` or `"auto"`. With `"auto"`, the first strong character of each paragraph decides. A paragraph of only digits or signs then runs from left to right, so give `"rtl"` for an Arabic or Hebrew document. Default: "auto".
        tailoring: Changes to the bidi algorithm: a `Tailoring`, or a string such as `"codes"`, which keeps phone numbers and names such as C++ in order. Default: None.
        writing_mode: Whether the lines are `"horizontal"`, or `"vertical"` columns. Default: "horizontal".
        columns: The order of the columns of vertical text: `"rtl"` or `"ltr"`. Default: "rtl".
        orientation: How letters stand in vertical text: `"upright"`, `"sideways"`, or `"mixed"` for what is usual in each script. Default: "mixed".
        rotation: How sideways letters are rotated in vertical text. With `"clockwise"`, right-to-left text reads upward. With `"levels"`, it is rotated the other way, and all text reads downward. Default: "clockwise".
        decoration_color: The colour of the underline, the overline and the strikethrough. Default: None, for the colour of the text.
        stroke_width: How far an outline reaches beyond the letters, in pixels up to 256. Default: 0.
        stroke_color: The colour of the outline. Default: "black".
        min_size: The smallest font size that shrinking may reach, in pixels per em. Default: 1.
        valign: The place of the text within `height`: `"top"`, `"middle"` or `"bottom"`. Default: "top".
        line_height: The distance between baselines, as a multiple of the line's largest font size. It is not in pixels, so a value of 8 or more gives a warning. Default: None, for the line height of the fonts.
        tab_size: The distance between the tab stops that follow `tabs`, as a number of spaces. Default: 8.

    Returns:
        A `Layout`. If no font has a character, a box is drawn for it, and there is a `MissingGlyphWarning`.

    Raises:
        InvalidTypeError: An argument has the wrong type, or an option has an unknown name.
        InvalidValueError: An option has a value that cannot be used.
        FontError: A font cannot be found or read.
        MissingGlyphError: `strict` is set, and no font has a character of the text.
        LimitError: The text or the result is too large.

    Example:
        >>> import bidilayout as bl
        >>> text = "مرحبا بكم في المكتبة الجديدة"
        >>> layout = bl.layout(text, size=32, width=250, align="center")
        >>> len(layout.lines)
        2
        >>> layout.save("welcome.png", padding=10)
    """

def markup(source: str) -> list[str | Span]:
    """Parse a text with HTML-like tags into spans.

    The tags are b, i, u, s, sup, sub, br, nobr, bdi, bdo, span and font. The attributes are dir, lang, color, size,
    font (or face), baseline_shift, underline, overline and decoration_color. White space is kept as it is.

    Args:
        source: The text with its tags. Pass users' text through `escape`, since a tag can name any file as a font.

    Returns:
        A list of strings and spans, which `layout` and `render` take as their text.

    Raises:
        MarkupError: The markup is not valid. The error's `position` is the index of the mistake.

    Example:
        >>> import bidilayout as bl
        >>> bl.layout(bl.markup('<b>Total:</b> <span color="red">12</span>')).text
        'Total: 12'
    """

def render(
    text: Text,
    *,
    font: FontSource | Sequence[FontSource] | None = None,
    size: Length | None = None,
    color: Color = "black",
    language: str | None = None,
    weight: float | str | None = None,
    italic: bool | None = None,
    features: Mapping[str, int] | Sequence[str] | None = None,
    variations: Mapping[str, float] | None = None,
    letter_spacing: Length = 0,
    word_spacing: Length = 0,
    nowrap: bool = False,
    baseline_shift: Length | Literal["super", "sub"] = 0,
    underline: bool | Literal["single", "double", "wavy"] = False,
    overline: bool = False,
    strikethrough: bool = False,
    decoration_color: Color | None = None,
    highlight: Color | None = None,
    highlight_padding: Length | tuple[Length, Length] = 0,
    highlight_radius: Length = 0.0,
    stroke_width: Length = 0.0,
    stroke_color: Color = "black",
    width: Length | None = None,
    height: Length | None = None,
    max_lines: int | None = None,
    overflow: Literal["visible", "ellipsis", "shrink", "shrink-ellipsis", "flow"] = "visible",
    region: Region | None = None,
    inset: Length = 0.0,
    ellipsis: str = "…",
    ellipsis_at: Literal["end", "word", "start", "middle"] = "end",
    min_size: Length = 1.0,
    fit: Literal["advance", "ink"] = "advance",
    align: Alignment = "start",
    valign: Literal["top", "middle", "bottom"] = "top",
    kashida: bool = False,
    breaking: Literal["greedy", "balanced", "optimal"] = "greedy",
    hyphenate: bool = False,
    split_words: bool = True,
    line_height: float | None = None,
    paragraph_spacing: Length = 0.0,
    indent: Length = 0.0,
    tabs: Tabs | None = None,
    tab_size: float = 8.0,
    shadow: Shadow | None = None,
    fallback: Fallback = "system",
    strict: bool = False,
    direction: Direction = "auto",
    tailoring: Tailoring | str | None = None,
    writing_mode: Literal["horizontal", "vertical"] = "horizontal",
    columns: Literal["rtl", "ltr"] = "rtl",
    orientation: Literal["mixed", "upright", "sideways"] = "mixed",
    rotation: Literal["clockwise", "levels"] = "clockwise",
    background: Color | None = "white",
    padding: Padding = 0,
    scale: float | None = None,
    clip: bool = False,
    mode: Mode | None = None,
    dpi: float | None = None,
    angle: float = 0,
    curve: Length | None = None,
) -> Image.Image:
    """Lay out a text, and return it as a Pillow image. This is `layout` followed by `Layout.to_image`.

    A length is a number of pixels, or a string with a unit such as "12pt" or "80mm". One pixel equals 1pt.
    A font from `truetype` brings its own options, which take the place of the defaults below.

    Args:
        text: The text as it is typed: a string, or a list of strings, `Span` objects and `Inline` images.
        font: The font: a path, bytes, a family name, a `Font` or a Pillow font. A list gives several fonts in order of preference. A name or a path may end with a scale, as in `"Amiri@1.2"`. Default: None, for the bundled fonts.
        size: The font size, in pixels per em. Default: None, for 24 or the size of a Pillow font.
        color: The colour of the text: a name, any notation of CSS Color 4 (clipped to sRGB), a grey level, 3 or 4 channels from 0 to 255, or a colour of ReportLab. Default: "black".
        language: The language, as a BCP 47 tag such as `"ar"` or `"fa-IR"`. It chooses local letter forms, fallback fonts and the rules of hyphenation. Default: None.
        weight: The font weight: a number from 1 to 1000, or `"thin"`, `"light"`, `"regular"`, `"medium"`, `"semibold"`, `"bold"` or `"black"`. Default: None, for the font's weight.
        italic: Whether the text is italic. If the family has no italic font, the letters are slanted. Default: None, for the font's style.
        features: The OpenType features to turn on or off, as in `{"liga": False}` or `["-liga", "smcp", "aalt=2"]`. Default: None.
        variations: The values of a variable font's axes, as in `{"wdth": 80}`. Default: None.
        letter_spacing: The space that is added between letters, in pixels. Scripts whose letters join, such as Arabic, are not spaced. Default: 0.
        word_spacing: The width that is added to each space, in pixels. Default: 0.
        nowrap: Whether the text is kept on one line, unless it is wider than the line. Default: False.
        baseline_shift: The distance by which the text is raised, in pixels. `"super"` and `"sub"` make a superscript and a subscript, which are also smaller. Default: 0.
        underline: Whether a line is drawn under the text. `"single"`, `"double"` or `"wavy"` chooses the shape of the line. Default: False.
        overline: Whether a line is drawn above the text. Default: False.
        strikethrough: Whether a line is drawn through the text. Default: False.
        highlight: A colour that is painted behind the text, as high as the line. Default: None.
        highlight_radius: The radius of the highlight's corners, in pixels. Default: 0.
        width: The width of the box, in pixels. Longer lines wrap. Default: None, for no limit.
        height: The height of the box, in pixels. In vertical text, longer columns wrap. Default: None, for no limit.
        max_lines: The number of lines that fit. `overflow` says what happens to further lines. Default: None, for no limit.
        overflow: What happens to text that does not fit. `"visible"` still shows it. `"ellipsis"` cuts it off. `"shrink"` lowers the font size, down to `min_size`. `"shrink-ellipsis"` shrinks first, and then cuts. `"flow"` leaves it for `Layout.rest`. Default: "visible".
        region: A shape that the text fills. `"ellipse"` needs `width` and `height`. A mask is a Pillow image, a NumPy array or a path, and the text is placed on its white pixels. Default: None, for the whole box.
        inset: The distance that the text keeps from the edge of its `region`, in pixels. Default: 0.
        ellipsis: The short text that stands for what is cut off. Default: "…".
        ellipsis_at: Where the last line is cut: at its `"end"`, after a whole `"word"`, at its `"start"` or in its `"middle"`. Default: "end".
        fit: What must fit the box, and is aligned and padded. `"advance"` uses the glyphs' advances and the line heights. `"ink"` uses what is painted, and is slower. Default: "advance".
        align: The alignment of each line: `"start"`, `"end"`, `"left"`, `"right"`, `"center"`, `"justify"` or `"justify-all"`, which also justifies the last line. Right-to-left text starts on the right. Default: "start".
        kashida: Whether justified Arabic is stretched at the joins between its letters. Default: False.
        breaking: How line breaks are chosen. `"greedy"` fills each line. `"balanced"` makes the lines equally long. `"optimal"` makes the gaps of the whole paragraph as small as possible. Default: "greedy".
        hyphenate: Whether words are hyphenated. This needs `language`, and the extra `hyphenation`. Default: False.
        split_words: Whether a word that is wider than the line is split, or else overflows. Default: True.
        paragraph_spacing: The space that is added between paragraphs, in pixels. Default: 0.
        indent: The indent of each paragraph's first line, in pixels. A negative value indents all other lines instead, which is a hanging indent. Default: 0.
        tabs: The tab stops, in pixels from the start edge, as in `[100, (300, "end", ".")]`. The second item of a stop is `"start"`, `"end"`, `"center"` or `"decimal"`. The third is a leader, which is repeated across the tab. Default: None.
        shadow: A drop shadow, such as `Shadow(dx=2, dy=2, blur=4)`. Default: None.
        fallback: Where to look for characters that `font` lacks. `"system"` tries the bundled fonts and then the installed ones. `"bundled"` gives the same image on every machine. `"none"` uses only the given fonts. Default: "system".
        strict: Whether it is an error if no font has a character, or if its font draws it blank. Otherwise that gives a warning. Default: False.
        direction: The direction of the paragraphs: `"ltr"`, `"rtl"` or `"auto"`. With `"auto"`, the first strong character of each paragraph decides. A paragraph of only digits or signs then runs from left to right, so give `"rtl"` for an Arabic or Hebrew document. Default: "auto".
        tailoring: Changes to the bidi algorithm: a `Tailoring`, or a string such as `"codes"`, which keeps phone numbers and names such as C++ in order. Default: None.
        columns: The order of the columns of vertical text: `"rtl"` or `"ltr"`. Default: "rtl".
        orientation: How letters stand in vertical text: `"upright"`, `"sideways"`, or `"mixed"` for what is usual in each script. Default: "mixed".
        rotation: How sideways letters are rotated in vertical text. With `"clockwise"`, right-to-left text reads upward. With `"levels"`, it is rotated the other way, and all text reads downward. Default: "clockwise".
        background: The colour behind the text, or None for a transparent background. Default: "white".
        padding: The space around the box, in pixels before scaling: one number, `(horizontal, vertical)` or `(left, top, right, bottom)`. Default: 0.
        scale: The number of image pixels for each pixel of the layout. Default: None, for 1, or for `dpi / 72` if `dpi` is given.
        clip: Whether ink that leaves the box and its padding is cut off. If not, the image grows. Default: False.
        mode: The pixel format: `"1"`, `"L"`, `"LA"`, `"RGB"`, `"RGBA"` or `"CMYK"`. A PDF can only be RGB or CMYK, and an SVG document only RGB. Default: None, for RGB, or for RGBA if the background is not opaque.
        dpi: The resolution that is recorded in the file, in pixels per inch. Without `scale`, the image is also scaled, so that a pixel of the layout is a point on paper. Default: None.
        angle: The rotation of the text, in degrees counterclockwise. Default: 0.
        curve: The radius of a circle on which the first baseline lies, in pixels of the layout. The centre is below the text, or above it if the radius is negative. Default: None, for straight text.
        decoration_color: The colour of the underline, the overline and the strikethrough. Default: None, for the colour of the text.
        highlight_padding: How far the highlight reaches beyond the text, in pixels. A pair gives the distances along the line and across it. The text does not move. Default: 0.
        stroke_width: How far an outline reaches beyond the letters, in pixels up to 256. Default: 0.
        stroke_color: The colour of the outline. Default: "black".
        min_size: The smallest font size that shrinking may reach, in pixels per em. Default: 1.
        valign: The place of the text within `height`: `"top"`, `"middle"` or `"bottom"`. Default: "top".
        line_height: The distance between baselines, as a multiple of the line's largest font size. It is not in pixels, so a value of 8 or more gives a warning. Default: None, for the line height of the fonts.
        tab_size: The distance between the tab stops that follow `tabs`, as a number of spaces. Default: 8.
        writing_mode: Whether the lines are `"horizontal"`, or `"vertical"` columns. Default: "horizontal".

    Returns:
        A Pillow image of the box and its padding. `image.info["origin"]` is the pixel at which the box starts.

    Raises:
        InvalidTypeError: An argument has the wrong type, or an option has an unknown name.
        InvalidValueError: An option has a value that cannot be used.
        FontError: A font cannot be found or read.
        MissingGlyphError: `strict` is set, and no font has a character of the text.
        LimitError: The text or the result is too large.

    Example:
        >>> import bidilayout as bl
        >>> text = "שלום עולם"
        >>> image = bl.render(text, size=32, width=300, height=60, padding=10)
        >>> image.mode, image.size
        ('RGB', (320, 80))
    """

def render_many(
    jobs: Iterable[Job],
    *,
    executor: Executor | None = None,
    format: str = "png",
    workers: int | None = None,
    font: FontSource | Sequence[FontSource] | None = None,
    size: Length | None = None,
    color: Color = "black",
    language: str | None = None,
    weight: float | str | None = None,
    italic: bool | None = None,
    features: Mapping[str, int] | Sequence[str] | None = None,
    variations: Mapping[str, float] | None = None,
    letter_spacing: Length = 0,
    word_spacing: Length = 0,
    nowrap: bool = False,
    baseline_shift: Length | Literal["super", "sub"] = 0,
    underline: bool | Literal["single", "double", "wavy"] = False,
    overline: bool = False,
    strikethrough: bool = False,
    decoration_color: Color | None = None,
    highlight: Color | None = None,
    highlight_padding: Length | tuple[Length, Length] = 0,
    highlight_radius: Length = 0.0,
    stroke_width: Length = 0.0,
    stroke_color: Color = "black",
    width: Length | None = None,
    height: Length | None = None,
    max_lines: int | None = None,
    overflow: Literal["visible", "ellipsis", "shrink", "shrink-ellipsis", "flow"] = "visible",
    region: Region | None = None,
    inset: Length = 0.0,
    ellipsis: str = "…",
    ellipsis_at: Literal["end", "word", "start", "middle"] = "end",
    min_size: Length = 1.0,
    fit: Literal["advance", "ink"] = "advance",
    align: Alignment = "start",
    valign: Literal["top", "middle", "bottom"] = "top",
    kashida: bool = False,
    breaking: Literal["greedy", "balanced", "optimal"] = "greedy",
    hyphenate: bool = False,
    split_words: bool = True,
    line_height: float | None = None,
    paragraph_spacing: Length = 0.0,
    indent: Length = 0.0,
    tabs: Tabs | None = None,
    tab_size: float = 8.0,
    shadow: Shadow | None = None,
    fallback: Fallback = "system",
    strict: bool = False,
    direction: Direction = "auto",
    tailoring: Tailoring | str | None = None,
    writing_mode: Literal["horizontal", "vertical"] = "horizontal",
    columns: Literal["rtl", "ltr"] = "rtl",
    orientation: Literal["mixed", "upright", "sideways"] = "mixed",
    rotation: Literal["clockwise", "levels"] = "clockwise",
    background: Color | None = "white",
    padding: Padding = 0,
    scale: float | None = None,
    clip: bool = False,
    mode: Mode | None = None,
    dpi: float | None = None,
    angle: float = 0,
    curve: Length | None = None,
    title: str | None = None,
    split: Literal["lines", "words"] | None = None,
    labels: str | Iterable[str] | None = None,
    font_pool: _Path | None = None,
    seed: int = 0,
    template: _Path | None = None,
    preview: _Path | None = None,
    bleed: Length = 0,
) -> Iterator[Rendered]:
    """Render many texts, and yield the results in order. Nothing is rendered until the results are read.

    The options of `render` are the defaults of all jobs. A number may be a random range, such as "18..40".
    A length is a number of pixels, or a string with a unit such as "12pt" or "80mm". One pixel equals 1pt.

    Args:
        jobs: Any iterable. A job is a text, or a mapping with "text", any "name" for its file, and any options.
        executor: A `concurrent.futures.Executor` that does the work. Only processes use several cores. Default: None, for the calling thread.
        format: The format of the files: "svg", "pdf", or a format that Pillow writes. Default: "png".
        workers: The number of the executor's workers. Give it if there are more than this machine has cores. Default: None.
        title: The title of each PDF. In it, `{column}` stands for that value of the job. Default: None.
        font: The font: a path, bytes, a family name, a `Font` or a Pillow font. A list gives several fonts in order of preference. A name or a path may end with a scale, as in `"Amiri@1.2"`. Default: None, for the bundled fonts.
        size: The font size, in pixels per em. Default: None, for 24 or the size of a Pillow font.
        color: The colour of the text: a name, any notation of CSS Color 4 (clipped to sRGB), a grey level, 3 or 4 channels from 0 to 255, or a colour of ReportLab. Default: "black".
        language: The language, as a BCP 47 tag such as `"ar"` or `"fa-IR"`. It chooses local letter forms, fallback fonts and the rules of hyphenation. Default: None.
        weight: The font weight: a number from 1 to 1000, or `"thin"`, `"light"`, `"regular"`, `"medium"`, `"semibold"`, `"bold"` or `"black"`. Default: None, for the font's weight.
        italic: Whether the text is italic. If the family has no italic font, the letters are slanted. Default: None, for the font's style.
        features: The OpenType features to turn on or off, as in `{"liga": False}` or `["-liga", "smcp", "aalt=2"]`. Default: None.
        variations: The values of a variable font's axes, as in `{"wdth": 80}`. Default: None.
        letter_spacing: The space that is added between letters, in pixels. Scripts whose letters join, such as Arabic, are not spaced. Default: 0.
        word_spacing: The width that is added to each space, in pixels. Default: 0.
        nowrap: Whether the text is kept on one line, unless it is wider than the line. Default: False.
        baseline_shift: The distance by which the text is raised, in pixels. `"super"` and `"sub"` make a superscript and a subscript, which are also smaller. Default: 0.
        underline: Whether a line is drawn under the text. `"single"`, `"double"` or `"wavy"` chooses the shape of the line. Default: False.
        overline: Whether a line is drawn above the text. Default: False.
        strikethrough: Whether a line is drawn through the text. Default: False.
        highlight: A colour that is painted behind the text, as high as the line. Default: None.
        highlight_radius: The radius of the highlight's corners, in pixels. Default: 0.
        width: The width of the box, in pixels. Longer lines wrap. Default: None, for no limit.
        height: The height of the box, in pixels. In vertical text, longer columns wrap. Default: None, for no limit.
        max_lines: The number of lines that fit. `overflow` says what happens to further lines. Default: None, for no limit.
        overflow: What happens to text that does not fit. `"visible"` still shows it. `"ellipsis"` cuts it off. `"shrink"` lowers the font size, down to `min_size`. `"shrink-ellipsis"` shrinks first, and then cuts. `"flow"` leaves it for `Layout.rest`. Default: "visible".
        region: A shape that the text fills. `"ellipse"` needs `width` and `height`. A mask is a Pillow image, a NumPy array or a path, and the text is placed on its white pixels. Default: None, for the whole box.
        inset: The distance that the text keeps from the edge of its `region`, in pixels. Default: 0.
        ellipsis: The short text that stands for what is cut off. Default: "…".
        ellipsis_at: Where the last line is cut: at its `"end"`, after a whole `"word"`, at its `"start"` or in its `"middle"`. Default: "end".
        fit: What must fit the box, and is aligned and padded. `"advance"` uses the glyphs' advances and the line heights. `"ink"` uses what is painted, and is slower. Default: "advance".
        align: The alignment of each line: `"start"`, `"end"`, `"left"`, `"right"`, `"center"`, `"justify"` or `"justify-all"`, which also justifies the last line. Right-to-left text starts on the right. Default: "start".
        kashida: Whether justified Arabic is stretched at the joins between its letters. Default: False.
        breaking: How line breaks are chosen. `"greedy"` fills each line. `"balanced"` makes the lines equally long. `"optimal"` makes the gaps of the whole paragraph as small as possible. Default: "greedy".
        hyphenate: Whether words are hyphenated. This needs `language`, and the extra `hyphenation`. Default: False.
        split_words: Whether a word that is wider than the line is split, or else overflows. Default: True.
        paragraph_spacing: The space that is added between paragraphs, in pixels. Default: 0.
        indent: The indent of each paragraph's first line, in pixels. A negative value indents all other lines instead, which is a hanging indent. Default: 0.
        tabs: The tab stops, in pixels from the start edge, as in `[100, (300, "end", ".")]`. The second item of a stop is `"start"`, `"end"`, `"center"` or `"decimal"`. The third is a leader, which is repeated across the tab. Default: None.
        shadow: A drop shadow, such as `Shadow(dx=2, dy=2, blur=4)`. Default: None.
        fallback: Where to look for characters that `font` lacks. `"system"` tries the bundled fonts and then the installed ones. `"bundled"` gives the same image on every machine. `"none"` uses only the given fonts. Default: "system".
        strict: Whether it is an error if no font has a character, or if its font draws it blank. Otherwise that gives a warning. Default: False.
        direction: The direction of the paragraphs: `"ltr"`, `"rtl"` or `"auto"`. With `"auto"`, the first strong character of each paragraph decides. A paragraph of only digits or signs then runs from left to right, so give `"rtl"` for an Arabic or Hebrew document. Default: "auto".
        tailoring: Changes to the bidi algorithm: a `Tailoring`, or a string such as `"codes"`, which keeps phone numbers and names such as C++ in order. Default: None.
        columns: The order of the columns of vertical text: `"rtl"` or `"ltr"`. Default: "rtl".
        orientation: How letters stand in vertical text: `"upright"`, `"sideways"`, or `"mixed"` for what is usual in each script. Default: "mixed".
        rotation: How sideways letters are rotated in vertical text. With `"clockwise"`, right-to-left text reads upward. With `"levels"`, it is rotated the other way, and all text reads downward. Default: "clockwise".
        background: The colour behind the text, or None for a transparent background. Default: "white".
        padding: The space around the box, in pixels before scaling: one number, `(horizontal, vertical)` or `(left, top, right, bottom)`. Default: 0.
        scale: The number of image pixels for each pixel of the layout. Default: None, for 1, or for `dpi / 72` if `dpi` is given.
        clip: Whether ink that leaves the box and its padding is cut off. If not, the image grows. Default: False.
        mode: The pixel format: `"1"`, `"L"`, `"LA"`, `"RGB"`, `"RGBA"` or `"CMYK"`. A PDF can only be RGB or CMYK, and an SVG document only RGB. Default: None, for RGB, or for RGBA if the background is not opaque.
        dpi: The resolution that is recorded in the file, in pixels per inch. Without `scale`, the image is also scaled, so that a pixel of the layout is a point on paper. Default: None.
        angle: The rotation of the text, in degrees counterclockwise. Default: 0.
        curve: The radius of a circle on which the first baseline lies, in pixels of the layout. The centre is below the text, or above it if the radius is negative. Default: None, for straight text.
        split: Makes one image for each of the `"lines"` or `"words"` of a text. Default: None, for one image for each job.
        labels: The label files to write for OCR trainers: `"tesseract"`, `"paddle"`, `"easyocr"`, `"doctr"`, or a list of these. Default: None.
        font_pool: A folder of fonts. Each row gets a random font that can draw its text. Default: None.
        seed: The seed for `font_pool`, and for random ranges such as `size="18..40"`. Default: 0.
        template: The path of a card's template, which is a TOML file. Each job then maps the template's columns to their values. Default: None.
        preview: The path of an image with samples, which is written before the batch starts. Default: None.
        bleed: How much of each side of the design is cut off after printing, in the design's pixels or points, or with a unit as in `"3mm"`. Default: 0.
        decoration_color: The colour of the underline, the overline and the strikethrough. Default: None, for the colour of the text.
        highlight_padding: How far the highlight reaches beyond the text, in pixels. A pair gives the distances along the line and across it. The text does not move. Default: 0.
        stroke_width: How far an outline reaches beyond the letters, in pixels up to 256. Default: 0.
        stroke_color: The colour of the outline. Default: "black".
        min_size: The smallest font size that shrinking may reach, in pixels per em. Default: 1.
        valign: The place of the text within `height`: `"top"`, `"middle"` or `"bottom"`. Default: "top".
        line_height: The distance between baselines, as a multiple of the line's largest font size. It is not in pixels, so a value of 8 or more gives a warning. Default: None, for the line height of the fonts.
        tab_size: The distance between the tab stops that follow `tabs`, as a number of spaces. Default: 8.
        writing_mode: Whether the lines are `"horizontal"`, or `"vertical"` columns. Default: "horizontal".

    Returns:
        An iterator with a `Rendered` for each image. A job that fails raises nothing: its result has an `error`.

    Raises:
        Error: An argument, a default option or the template cannot be used, so that every job would fail.

    Example:
        >>> import bidilayout as bl
        >>> jobs = ["one", {"text": "two", "name": "second", "size": 40}]
        >>> [result.file_name for result in bl.render_many(jobs, padding=4)]
        ['000001.png', 'second.png']
    """

def truetype(
    font: Source | Sequence[Source] | None = None,
    size: Length | None = None,
    index: int = 0,
    encoding: str = "",
    layout_engine: ImageFont.Layout | None = None,
    *,
    language: str | None = None,
    weight: float | str | None = None,
    italic: bool | None = None,
    features: Mapping[str, int] | Iterable[str] | None = None,
    variations: Mapping[str, float] | None = None,
    letter_spacing: Length = 0,
    word_spacing: Length = 0,
    baseline_shift: Length | Literal["super", "sub"] = 0,
    underline: bool | Literal["single", "double", "wavy"] = False,
    overline: bool = False,
    strikethrough: bool = False,
    tabs: Tabs | None = None,
    tab_size: float = 8.0,
    fallback: Fallback = "system",
    strict: bool = False,
    direction: Direction = "auto",
    tailoring: Tailoring | str | None = None,
    orientation: Literal["mixed", "upright", "sideways"] | None = None,
) -> PillowFont:
    """Return a font with which Pillow's ImageDraw gets bidi order, joined letters, mirroring and font fallback.

    Use this function in place of `PIL.ImageFont.truetype`, and pass the text as it is typed.
    A font from `truetype` brings its own options, which take the place of the defaults below.

    Args:
        font: A path, a binary file, bytes, a family name, a `Font`, a Pillow font, or a list of these. Default: None, for the bundled fonts.
        size: The font size, in pixels per em. Default: None, for 10 or the size of a Pillow font.
        index: The face of a collection, counted from 0. Default: 0.
        encoding: This is accepted as in Pillow, but text is always Unicode. Default: "".
        layout_engine: This is kept as an attribute, and has no effect. Default: None.
        orientation: How letters stand with `direction="ttb"`: "upright", "sideways", or "mixed" for what is usual in each script. Default: None, for "upright" as in Pillow.
        language: The language, as a BCP 47 tag such as `"ar"` or `"fa-IR"`. It chooses local letter forms, fallback fonts and the rules of hyphenation. Default: None.
        weight: The font weight: a number from 1 to 1000, or `"thin"`, `"light"`, `"regular"`, `"medium"`, `"semibold"`, `"bold"` or `"black"`. Default: None, for the font's weight.
        italic: Whether the text is italic. If the family has no italic font, the letters are slanted. Default: None, for the font's style.
        features: The OpenType features to turn on or off, as in `{"liga": False}` or `["-liga", "smcp", "aalt=2"]`. Default: None.
        variations: The values of a variable font's axes, as in `{"wdth": 80}`. Default: None.
        letter_spacing: The space that is added between letters, in pixels. Scripts whose letters join, such as Arabic, are not spaced. Default: 0.
        word_spacing: The width that is added to each space, in pixels. Default: 0.
        baseline_shift: The distance by which the text is raised, in pixels. `"super"` and `"sub"` make a superscript and a subscript, which are also smaller. Default: 0.
        underline: Whether a line is drawn under the text. `"single"`, `"double"` or `"wavy"` chooses the shape of the line. Default: False.
        overline: Whether a line is drawn above the text. Default: False.
        strikethrough: Whether a line is drawn through the text. Default: False.
        tabs: The tab stops, in pixels from the start edge, as in `[100, (300, "end", ".")]`. The second item of a stop is `"start"`, `"end"`, `"center"` or `"decimal"`. The third is a leader, which is repeated across the tab. Default: None.
        fallback: Where to look for characters that `font` lacks. `"system"` tries the bundled fonts and then the installed ones. `"bundled"` gives the same image on every machine. `"none"` uses only the given fonts. Default: "system".
        strict: Whether it is an error if no font has a character, or if its font draws it blank. Otherwise that gives a warning. Default: False.
        direction: The direction of the paragraphs: `"ltr"`, `"rtl"` or `"auto"`. With `"auto"`, the first strong character of each paragraph decides. A paragraph of only digits or signs then runs from left to right, so give `"rtl"` for an Arabic or Hebrew document. Default: "auto".
        tailoring: Changes to the bidi algorithm: a `Tailoring`, or a string such as `"codes"`, which keeps phone numbers and names such as C++ in order. Default: None.
        tab_size: The distance between the tab stops that follow `tabs`, as a number of spaces. Default: 8.

    Returns:
        A `PIL.ImageFont.FreeTypeFont`, with all the methods of that class.

    Raises:
        FontError: The font cannot be found or read. This is an `OSError`, as in Pillow.
        InvalidTypeError: An option is unknown, or belongs to `ImageDraw.text`, as `color` does.
        InvalidValueError: A value cannot be used, such as the legacy encoding "sjis".

    Example:
        >>> import bidilayout as bl
        >>> from PIL import Image, ImageDraw
        >>> image = Image.new("RGB", (300, 80), "white")
        >>> font = bl.truetype("Noto Naskh Arabic", 32)
        >>> text = "مرحبا بالعالم"
        >>> ImageDraw.Draw(image).text((290, 10), text, font=font, fill="black", anchor="ra")
    """

def wrap(
    text: Text,
    width: Length,
    *,
    visual: bool = False,
    shaped: bool = False,
    cells: bool = False,
    align: Alignment | None = None,
    font: FontSource | Sequence[FontSource] | None = None,
    size: Length | None = None,
    color: Color = "black",
    language: str | None = None,
    weight: float | str | None = None,
    italic: bool | None = None,
    features: Mapping[str, int] | Sequence[str] | None = None,
    variations: Mapping[str, float] | None = None,
    letter_spacing: Length = 0,
    word_spacing: Length = 0,
    nowrap: bool = False,
    baseline_shift: Length | Literal["super", "sub"] = 0,
    underline: bool | Literal["single", "double", "wavy"] = False,
    overline: bool = False,
    strikethrough: bool = False,
    decoration_color: Color | None = None,
    highlight: Color | None = None,
    highlight_padding: Length | tuple[Length, Length] = 0,
    highlight_radius: Length = 0.0,
    stroke_width: Length = 0.0,
    stroke_color: Color = "black",
    height: Length | None = None,
    max_lines: int | None = None,
    overflow: Literal["visible", "ellipsis", "shrink", "shrink-ellipsis", "flow"] = "visible",
    region: Region | None = None,
    inset: Length = 0.0,
    ellipsis: str = "…",
    ellipsis_at: Literal["end", "word", "start", "middle"] = "end",
    min_size: Length = 1.0,
    fit: Literal["advance", "ink"] = "advance",
    valign: Literal["top", "middle", "bottom"] = "top",
    kashida: bool = False,
    breaking: Literal["greedy", "balanced", "optimal"] = "greedy",
    hyphenate: bool = False,
    split_words: bool = True,
    line_height: float | None = None,
    paragraph_spacing: Length = 0.0,
    indent: Length = 0.0,
    tabs: Tabs | None = None,
    tab_size: float = 8.0,
    shadow: Shadow | None = None,
    fallback: Fallback = "system",
    strict: bool = False,
    direction: Direction = "auto",
    tailoring: Tailoring | str | None = None,
    writing_mode: Literal["horizontal", "vertical"] = "horizontal",
    columns: Literal["rtl", "ltr"] = "rtl",
    orientation: Literal["mixed", "upright", "sideways"] = "mixed",
    rotation: Literal["clockwise", "levels"] = "clockwise",
) -> list[str]:
    """Break a text at a width, and return its lines as strings.

    A length is a number of pixels, or a string with a unit such as "12pt" or "80mm". One pixel equals 1pt.
    A font from `truetype` brings its own options, which take the place of the defaults below.

    Args:
        text: The text as it is typed: a string, or a list of strings, `Span` objects and `Inline` images.
        width: The width of a line, in pixels. With `cells`, it is a whole number of a terminal's cells.
        visual: Whether each line is in display order, for a renderer that knows no bidi. Default: False.
        shaped: Whether Arabic letters become presentation forms, for a renderer that does not join them. They are then measured without kerning or ligatures, unless `features` asks for those. Default: False.
        cells: Whether the text is for a terminal. Colour codes then take no space, and no font is loaded. The only other options are then `direction`, `tailoring`, `indent`, `tab_size`, `split_words`, `max_lines`, `overflow="ellipsis"`, `ellipsis`, `ellipsis_at` and `align`. Default: False.
        align: The alignment, as in `layout`. With `cells`, spaces are added to align the lines. Default: None. Then no line is moved to the right.
        font: The font: a path, bytes, a family name, a `Font` or a Pillow font. A list gives several fonts in order of preference. A name or a path may end with a scale, as in `"Amiri@1.2"`. Default: None, for the bundled fonts.
        size: The font size, in pixels per em. Default: None, for 24 or the size of a Pillow font.
        color: The colour of the text: a name, any notation of CSS Color 4 (clipped to sRGB), a grey level, 3 or 4 channels from 0 to 255, or a colour of ReportLab. Default: "black".
        language: The language, as a BCP 47 tag such as `"ar"` or `"fa-IR"`. It chooses local letter forms, fallback fonts and the rules of hyphenation. Default: None.
        weight: The font weight: a number from 1 to 1000, or `"thin"`, `"light"`, `"regular"`, `"medium"`, `"semibold"`, `"bold"` or `"black"`. Default: None, for the font's weight.
        italic: Whether the text is italic. If the family has no italic font, the letters are slanted. Default: None, for the font's style.
        features: The OpenType features to turn on or off, as in `{"liga": False}` or `["-liga", "smcp", "aalt=2"]`. Default: None.
        variations: The values of a variable font's axes, as in `{"wdth": 80}`. Default: None.
        letter_spacing: The space that is added between letters, in pixels. Scripts whose letters join, such as Arabic, are not spaced. Default: 0.
        word_spacing: The width that is added to each space, in pixels. Default: 0.
        nowrap: Whether the text is kept on one line, unless it is wider than the line. Default: False.
        baseline_shift: The distance by which the text is raised, in pixels. `"super"` and `"sub"` make a superscript and a subscript, which are also smaller. Default: 0.
        underline: Whether a line is drawn under the text. `"single"`, `"double"` or `"wavy"` chooses the shape of the line. Default: False.
        overline: Whether a line is drawn above the text. Default: False.
        strikethrough: Whether a line is drawn through the text. Default: False.
        highlight: A colour that is painted behind the text, as high as the line. Default: None.
        highlight_padding: How far the highlight reaches beyond the text, in pixels. A pair gives the distances along the line and across it. The text does not move. Default: 0.
        highlight_radius: The radius of the highlight's corners, in pixels. Default: 0.
        height: The height of the box, in pixels. In vertical text, longer columns wrap. Default: None, for no limit.
        max_lines: The number of lines that fit. `overflow` says what happens to further lines. Default: None, for no limit.
        overflow: What happens to text that does not fit. `"visible"` still shows it. `"ellipsis"` cuts it off. `"shrink"` lowers the font size, down to `min_size`. `"shrink-ellipsis"` shrinks first, and then cuts. `"flow"` leaves it for `Layout.rest`. Default: "visible".
        region: A shape that the text fills. `"ellipse"` needs `width` and `height`. A mask is a Pillow image, a NumPy array or a path, and the text is placed on its white pixels. Default: None, for the whole box.
        inset: The distance that the text keeps from the edge of its `region`, in pixels. Default: 0.
        ellipsis: The short text that stands for what is cut off. Default: "…".
        ellipsis_at: Where the last line is cut: at its `"end"`, after a whole `"word"`, at its `"start"` or in its `"middle"`. Default: "end".
        fit: What must fit the box, and is aligned and padded. `"advance"` uses the glyphs' advances and the line heights. `"ink"` uses what is painted, and is slower. Default: "advance".
        kashida: Whether justified Arabic is stretched at the joins between its letters. Default: False.
        breaking: How line breaks are chosen. `"greedy"` fills each line. `"balanced"` makes the lines equally long. `"optimal"` makes the gaps of the whole paragraph as small as possible. Default: "greedy".
        hyphenate: Whether words are hyphenated. This needs `language`, and the extra `hyphenation`. Default: False.
        split_words: Whether a word that is wider than the line is split, or else overflows. Default: True.
        paragraph_spacing: The space that is added between paragraphs, in pixels. Default: 0.
        indent: The indent of each paragraph's first line, in pixels. A negative value indents all other lines instead, which is a hanging indent. Default: 0.
        tabs: The tab stops, in pixels from the start edge, as in `[100, (300, "end", ".")]`. The second item of a stop is `"start"`, `"end"`, `"center"` or `"decimal"`. The third is a leader, which is repeated across the tab. Default: None.
        shadow: A drop shadow, such as `Shadow(dx=2, dy=2, blur=4)`. Default: None.
        fallback: Where to look for characters that `font` lacks. `"system"` tries the bundled fonts and then the installed ones. `"bundled"` gives the same image on every machine. `"none"` uses only the given fonts. Default: "system".
        strict: Whether it is an error if no font has a character, or if its font draws it blank. Otherwise that gives a warning. Default: False.
        direction: The direction of the paragraphs: `"ltr"`, `"rtl"` or `"auto"`. With `"auto"`, the first strong character of each paragraph decides. A paragraph of only digits or signs then runs from left to right, so give `"rtl"` for an Arabic or Hebrew document. Default: "auto".
        tailoring: Changes to the bidi algorithm: a `Tailoring`, or a string such as `"codes"`, which keeps phone numbers and names such as C++ in order. Default: None.
        writing_mode: Whether the lines are `"horizontal"`, or `"vertical"` columns. Default: "horizontal".
        columns: The order of the columns of vertical text: `"rtl"` or `"ltr"`. Default: "rtl".
        orientation: How letters stand in vertical text: `"upright"`, `"sideways"`, or `"mixed"` for what is usual in each script. Default: "mixed".
        rotation: How sideways letters are rotated in vertical text. With `"clockwise"`, right-to-left text reads upward. With `"levels"`, it is rotated the other way, and all text reads downward. Default: "clockwise".
        decoration_color: The colour of the underline, the overline and the strikethrough. Default: None, for the colour of the text.
        stroke_width: How far an outline reaches beyond the letters, in pixels up to 256. Default: 0.
        stroke_color: The colour of the outline. Default: "black".
        min_size: The smallest font size that shrinking may reach, in pixels per em. Default: 1.
        valign: The place of the text within `height`: `"top"`, `"middle"` or `"bottom"`. Default: "top".
        line_height: The distance between baselines, as a multiple of the line's largest font size. It is not in pixels, so a value of 8 or more gives a warning. Default: None, for the line height of the fonts.
        tab_size: The distance between the tab stops that follow `tabs`, as a number of spaces. Default: 8.

    Returns:
        The lines, with any hyphen or ellipsis, and without trailing white space. An empty text has no lines.

    Raises:
        InvalidTypeError: An argument has the wrong type, or an option has an unknown name.
        InvalidValueError: An option has a value that cannot be used.
        FontError: A font cannot be found or read.
        MissingGlyphError: `strict` is set, and no font has a character of the text.
        LimitError: The text or the result is too large.

    Example:
        >>> import bidilayout as bl
        >>> bl.wrap("one two three", 100)
        ['one two', 'three']
    """

def write_batch(
    jobs: Iterable[Job],
    folder: str | os.PathLike[str] | None = None,
    *,
    executor: Executor | None = None,
    format: str = "png",
    workers: int | None = None,
    resume: bool = False,
    overwrite: bool = False,
    report: Callable[[Rendered], None] | None = None,
    combine: str | os.PathLike[str] | None = None,
    paper: str | tuple[Length, Length] | None = None,
    gap: Length = 0,
    crop_marks: bool = False,
    font: FontSource | Sequence[FontSource] | None = None,
    size: Length | None = None,
    color: Color = "black",
    language: str | None = None,
    weight: float | str | None = None,
    italic: bool | None = None,
    features: Mapping[str, int] | Sequence[str] | None = None,
    variations: Mapping[str, float] | None = None,
    letter_spacing: Length = 0,
    word_spacing: Length = 0,
    nowrap: bool = False,
    baseline_shift: Length | Literal["super", "sub"] = 0,
    underline: bool | Literal["single", "double", "wavy"] = False,
    overline: bool = False,
    strikethrough: bool = False,
    decoration_color: Color | None = None,
    highlight: Color | None = None,
    highlight_padding: Length | tuple[Length, Length] = 0,
    highlight_radius: Length = 0.0,
    stroke_width: Length = 0.0,
    stroke_color: Color = "black",
    width: Length | None = None,
    height: Length | None = None,
    max_lines: int | None = None,
    overflow: Literal["visible", "ellipsis", "shrink", "shrink-ellipsis", "flow"] = "visible",
    region: Region | None = None,
    inset: Length = 0.0,
    ellipsis: str = "…",
    ellipsis_at: Literal["end", "word", "start", "middle"] = "end",
    min_size: Length = 1.0,
    fit: Literal["advance", "ink"] = "advance",
    align: Alignment = "start",
    valign: Literal["top", "middle", "bottom"] = "top",
    kashida: bool = False,
    breaking: Literal["greedy", "balanced", "optimal"] = "greedy",
    hyphenate: bool = False,
    split_words: bool = True,
    line_height: float | None = None,
    paragraph_spacing: Length = 0.0,
    indent: Length = 0.0,
    tabs: Tabs | None = None,
    tab_size: float = 8.0,
    shadow: Shadow | None = None,
    fallback: Fallback = "system",
    strict: bool = False,
    direction: Direction = "auto",
    tailoring: Tailoring | str | None = None,
    writing_mode: Literal["horizontal", "vertical"] = "horizontal",
    columns: Literal["rtl", "ltr"] = "rtl",
    orientation: Literal["mixed", "upright", "sideways"] = "mixed",
    rotation: Literal["clockwise", "levels"] = "clockwise",
    background: Color | None = "white",
    padding: Padding = 0,
    scale: float | None = None,
    clip: bool = False,
    mode: Mode | None = None,
    dpi: float | None = None,
    angle: float = 0,
    curve: Length | None = None,
    title: str | None = None,
    split: Literal["lines", "words"] | None = None,
    labels: str | Iterable[str] | None = None,
    font_pool: _Path | None = None,
    seed: int = 0,
    template: _Path | None = None,
    preview: _Path | None = None,
    bleed: Length = 0,
) -> BatchSummary:
    """Render many texts, and write the images to a folder, with a metadata.jsonl that describes them.

    The options of `render` are the defaults of all jobs. A number may be a random range, such as "18..40".
    A length is a number of pixels, or a string with a unit such as "12pt" or "80mm". One pixel equals 1pt.

    Args:
        jobs: Any iterable. A job is a text, or a mapping with "text", any "name" for its file, and any options.
        executor: A `concurrent.futures.Executor` that does the work. Only processes use several cores. Default: None, for the calling thread.
        format: The format of the files: "svg", "pdf", or a format that Pillow writes. Default: "png".
        workers: The number of the executor's workers. Give it if there are more than this machine has cores. Default: None.
        title: The title of each PDF. In it, `{column}` stands for that value of the job. Default: None.
        folder: The folder, which is created if necessary. Default: None, which is allowed only with `combine`.
        resume: Whether to render only the rows that an earlier batch in the folder lacks. Default: False.
        overwrite: Whether to replace an earlier batch in the folder. Default: False.
        report: A function that is called with each `Rendered`. Default: None. Then the errors and the warnings of the rows become Python warnings.
        combine: The path of one PDF with all rows. It has the same bytes with any executor. Default: None.
        paper: The sheets of the PDF: "a3", "a4", "a5", "letter", "legal", or (width, height) in points. As many pages as fit go on each sheet, at their true size. Bleed for which there is no space is cropped. Default: None. Then each page is a page of the PDF.
        gap: The distance between the trim lines of the pages on a sheet, in points. Default: 0.
        crop_marks: Whether the sheets get marks at the trim lines. Default: False.
        font: The font: a path, bytes, a family name, a `Font` or a Pillow font. A list gives several fonts in order of preference. A name or a path may end with a scale, as in `"Amiri@1.2"`. Default: None, for the bundled fonts.
        size: The font size, in pixels per em. Default: None, for 24 or the size of a Pillow font.
        color: The colour of the text: a name, any notation of CSS Color 4 (clipped to sRGB), a grey level, 3 or 4 channels from 0 to 255, or a colour of ReportLab. Default: "black".
        language: The language, as a BCP 47 tag such as `"ar"` or `"fa-IR"`. It chooses local letter forms, fallback fonts and the rules of hyphenation. Default: None.
        weight: The font weight: a number from 1 to 1000, or `"thin"`, `"light"`, `"regular"`, `"medium"`, `"semibold"`, `"bold"` or `"black"`. Default: None, for the font's weight.
        italic: Whether the text is italic. If the family has no italic font, the letters are slanted. Default: None, for the font's style.
        features: The OpenType features to turn on or off, as in `{"liga": False}` or `["-liga", "smcp", "aalt=2"]`. Default: None.
        variations: The values of a variable font's axes, as in `{"wdth": 80}`. Default: None.
        letter_spacing: The space that is added between letters, in pixels. Scripts whose letters join, such as Arabic, are not spaced. Default: 0.
        word_spacing: The width that is added to each space, in pixels. Default: 0.
        nowrap: Whether the text is kept on one line, unless it is wider than the line. Default: False.
        baseline_shift: The distance by which the text is raised, in pixels. `"super"` and `"sub"` make a superscript and a subscript, which are also smaller. Default: 0.
        underline: Whether a line is drawn under the text. `"single"`, `"double"` or `"wavy"` chooses the shape of the line. Default: False.
        overline: Whether a line is drawn above the text. Default: False.
        strikethrough: Whether a line is drawn through the text. Default: False.
        highlight: A colour that is painted behind the text, as high as the line. Default: None.
        highlight_radius: The radius of the highlight's corners, in pixels. Default: 0.
        width: The width of the box, in pixels. Longer lines wrap. Default: None, for no limit.
        height: The height of the box, in pixels. In vertical text, longer columns wrap. Default: None, for no limit.
        max_lines: The number of lines that fit. `overflow` says what happens to further lines. Default: None, for no limit.
        overflow: What happens to text that does not fit. `"visible"` still shows it. `"ellipsis"` cuts it off. `"shrink"` lowers the font size, down to `min_size`. `"shrink-ellipsis"` shrinks first, and then cuts. `"flow"` leaves it for `Layout.rest`. Default: "visible".
        region: A shape that the text fills. `"ellipse"` needs `width` and `height`. A mask is a Pillow image, a NumPy array or a path, and the text is placed on its white pixels. Default: None, for the whole box.
        inset: The distance that the text keeps from the edge of its `region`, in pixels. Default: 0.
        ellipsis: The short text that stands for what is cut off. Default: "…".
        ellipsis_at: Where the last line is cut: at its `"end"`, after a whole `"word"`, at its `"start"` or in its `"middle"`. Default: "end".
        fit: What must fit the box, and is aligned and padded. `"advance"` uses the glyphs' advances and the line heights. `"ink"` uses what is painted, and is slower. Default: "advance".
        align: The alignment of each line: `"start"`, `"end"`, `"left"`, `"right"`, `"center"`, `"justify"` or `"justify-all"`, which also justifies the last line. Right-to-left text starts on the right. Default: "start".
        kashida: Whether justified Arabic is stretched at the joins between its letters. Default: False.
        breaking: How line breaks are chosen. `"greedy"` fills each line. `"balanced"` makes the lines equally long. `"optimal"` makes the gaps of the whole paragraph as small as possible. Default: "greedy".
        hyphenate: Whether words are hyphenated. This needs `language`, and the extra `hyphenation`. Default: False.
        split_words: Whether a word that is wider than the line is split, or else overflows. Default: True.
        paragraph_spacing: The space that is added between paragraphs, in pixels. Default: 0.
        indent: The indent of each paragraph's first line, in pixels. A negative value indents all other lines instead, which is a hanging indent. Default: 0.
        tabs: The tab stops, in pixels from the start edge, as in `[100, (300, "end", ".")]`. The second item of a stop is `"start"`, `"end"`, `"center"` or `"decimal"`. The third is a leader, which is repeated across the tab. Default: None.
        shadow: A drop shadow, such as `Shadow(dx=2, dy=2, blur=4)`. Default: None.
        fallback: Where to look for characters that `font` lacks. `"system"` tries the bundled fonts and then the installed ones. `"bundled"` gives the same image on every machine. `"none"` uses only the given fonts. Default: "system".
        strict: Whether it is an error if no font has a character, or if its font draws it blank. Otherwise that gives a warning. Default: False.
        direction: The direction of the paragraphs: `"ltr"`, `"rtl"` or `"auto"`. With `"auto"`, the first strong character of each paragraph decides. A paragraph of only digits or signs then runs from left to right, so give `"rtl"` for an Arabic or Hebrew document. Default: "auto".
        tailoring: Changes to the bidi algorithm: a `Tailoring`, or a string such as `"codes"`, which keeps phone numbers and names such as C++ in order. Default: None.
        columns: The order of the columns of vertical text: `"rtl"` or `"ltr"`. Default: "rtl".
        orientation: How letters stand in vertical text: `"upright"`, `"sideways"`, or `"mixed"` for what is usual in each script. Default: "mixed".
        rotation: How sideways letters are rotated in vertical text. With `"clockwise"`, right-to-left text reads upward. With `"levels"`, it is rotated the other way, and all text reads downward. Default: "clockwise".
        background: The colour behind the text, or None for a transparent background. Default: "white".
        padding: The space around the box, in pixels before scaling: one number, `(horizontal, vertical)` or `(left, top, right, bottom)`. Default: 0.
        scale: The number of image pixels for each pixel of the layout. Default: None, for 1, or for `dpi / 72` if `dpi` is given.
        clip: Whether ink that leaves the box and its padding is cut off. If not, the image grows. Default: False.
        mode: The pixel format: `"1"`, `"L"`, `"LA"`, `"RGB"`, `"RGBA"` or `"CMYK"`. A PDF can only be RGB or CMYK, and an SVG document only RGB. Default: None, for RGB, or for RGBA if the background is not opaque.
        dpi: The resolution that is recorded in the file, in pixels per inch. Without `scale`, the image is also scaled, so that a pixel of the layout is a point on paper. Default: None.
        angle: The rotation of the text, in degrees counterclockwise. Default: 0.
        curve: The radius of a circle on which the first baseline lies, in pixels of the layout. The centre is below the text, or above it if the radius is negative. Default: None, for straight text.
        split: Makes one image for each of the `"lines"` or `"words"` of a text. Default: None, for one image for each job.
        labels: The label files to write for OCR trainers: `"tesseract"`, `"paddle"`, `"easyocr"`, `"doctr"`, or a list of these. Default: None.
        font_pool: A folder of fonts. Each row gets a random font that can draw its text. Default: None.
        seed: The seed for `font_pool`, and for random ranges such as `size="18..40"`. Default: 0.
        template: The path of a card's template, which is a TOML file. Each job then maps the template's columns to their values. Default: None.
        preview: The path of an image with samples, which is written before the batch starts. Default: None.
        bleed: How much of each side of the design is cut off after printing, in the design's pixels or points, or with a unit as in `"3mm"`. Default: 0.
        decoration_color: The colour of the underline, the overline and the strikethrough. Default: None, for the colour of the text.
        highlight_padding: How far the highlight reaches beyond the text, in pixels. A pair gives the distances along the line and across it. The text does not move. Default: 0.
        stroke_width: How far an outline reaches beyond the letters, in pixels up to 256. Default: 0.
        stroke_color: The colour of the outline. Default: "black".
        min_size: The smallest font size that shrinking may reach, in pixels per em. Default: 1.
        valign: The place of the text within `height`: `"top"`, `"middle"` or `"bottom"`. Default: "top".
        line_height: The distance between baselines, as a multiple of the line's largest font size. It is not in pixels, so a value of 8 or more gives a warning. Default: None, for the line height of the fonts.
        tab_size: The distance between the tab stops that follow `tabs`, as a number of spaces. Default: 8.
        writing_mode: Whether the lines are `"horizontal"`, or `"vertical"` columns. Default: "horizontal".

    Returns:
        A `BatchSummary` with the counts. A job that fails is counted and reported, and the others go on.

    Raises:
        FileError: The folder or the PDF cannot be written.
        Error: An argument cannot be used, or the folder holds a batch and neither `resume` nor `overwrite` is set.

    Example:
        >>> import bidilayout as bl
        >>> bl.write_batch(["one", "two"], "images", padding=4)
        BatchSummary(written=2, skipped=0, failed=0)
    """

class Layout(_Layout):
    """A text that is laid out in a box. Call `bidilayout.layout(text, ...)` to get one. It never changes.

    Coordinates are in pixels. They count from the top left corner of the box, and y points downward.
    An index counts the code points of `text`. A length may also be a string with a unit, such as "12pt" or "80mm".

    `to_image`, `draw` and `save` show the text. `lines`, `boxes` and `caret` tell where its parts are.
    """

    def reflow(
        self,
        *,
        width: Length | None = ...,
        height: Length | None = ...,
        max_lines: int | None = ...,
        overflow: Literal["visible", "ellipsis", "shrink", "shrink-ellipsis", "flow"] = ...,
        region: Region | None = ...,
        inset: Length = ...,
        ellipsis: str = ...,
        ellipsis_at: Literal["end", "word", "start", "middle"] = ...,
        min_size: Length = ...,
        fit: Literal["advance", "ink"] = ...,
        align: Alignment = ...,
        valign: Literal["top", "middle", "bottom"] = ...,
        kashida: bool = ...,
        breaking: Literal["greedy", "balanced", "optimal"] = ...,
        hyphenate: bool = ...,
        split_words: bool = ...,
        line_height: float | None = ...,
        paragraph_spacing: Length = ...,
        indent: Length = ...,
        tabs: Tabs | None = ...,
        tab_size: float = ...,
        shadow: Shadow | None = ...,
        columns: Literal["rtl", "ltr"] = ...,
    ) -> Layout:
        """Lay out the same text in another box, without shaping it again.

        An option that is left out, or given as `...`, keeps the value that it has in this layout.

        Args:
            width: The width of the box, in pixels. Longer lines wrap.
            height: The height of the box, in pixels. In vertical text, longer columns wrap.
            max_lines: The number of lines that fit. `overflow` says what happens to further lines.
            overflow: What happens to text that does not fit. `"visible"` still shows it. `"ellipsis"` cuts it off. `"shrink"` lowers the font size, down to `min_size`. `"shrink-ellipsis"` shrinks first, and then cuts. `"flow"` leaves it for `Layout.rest`.
            region: A shape that the text fills. `"ellipse"` needs `width` and `height`. A mask is a Pillow image, a NumPy array or a path, and the text is placed on its white pixels.
            inset: The distance that the text keeps from the edge of its `region`, in pixels.
            ellipsis: The short text that stands for what is cut off.
            ellipsis_at: Where the last line is cut: at its `"end"`, after a whole `"word"`, at its `"start"` or in its `"middle"`.
            min_size: The smallest font size that shrinking may reach, in pixels per em.
            fit: What must fit the box, and is aligned and padded. `"advance"` uses the glyphs' advances and the line heights. `"ink"` uses what is painted, and is slower.
            align: The alignment of each line: `"start"`, `"end"`, `"left"`, `"right"`, `"center"`, `"justify"` or `"justify-all"`, which also justifies the last line. Right-to-left text starts on the right.
            kashida: Whether justified Arabic is stretched at the joins between its letters.
            breaking: How line breaks are chosen. `"greedy"` fills each line. `"balanced"` makes the lines equally long. `"optimal"` makes the gaps of the whole paragraph as small as possible.
            hyphenate: Whether words are hyphenated. This needs `language`, and the extra `hyphenation`.
            split_words: Whether a word that is wider than the line is split, or else overflows.
            paragraph_spacing: The space that is added between paragraphs, in pixels.
            indent: The indent of each paragraph's first line, in pixels. A negative value indents all other lines instead, which is a hanging indent.
            tabs: The tab stops, in pixels from the start edge, as in `[100, (300, "end", ".")]`. The second item of a stop is `"start"`, `"end"`, `"center"` or `"decimal"`. The third is a leader, which is repeated across the tab.
            tab_size: The distance between the tab stops that follow `tabs`, as a number of spaces.
            shadow: A drop shadow, such as `Shadow(dx=2, dy=2, blur=4)`.
            columns: The order of the columns of vertical text: `"rtl"` or `"ltr"`.
            valign: The place of the text within `height`: `"top"`, `"middle"` or `"bottom"`.
            line_height: The distance between baselines, as a multiple of the line's largest font size. It is not in pixels, so a value of 8 or more gives a warning.

        Returns:
            A new `Layout`, which is what `layout` would give with these options.

        Raises:
            InvalidValueError: A value cannot be used, or an option such as `size` would change the glyphs.
            InvalidTypeError: An option has the wrong type or an unknown name.

        Example:
            >>> import bidilayout as bl
            >>> len(bl.layout("one two three").reflow(width=100).lines)
            2
        """

    def rest(
        self,
        *,
        width: Length | None = ...,
        height: Length | None = ...,
        max_lines: int | None = ...,
        overflow: Literal["visible", "ellipsis", "shrink", "shrink-ellipsis", "flow"] = ...,
        region: Region | None = ...,
        inset: Length = ...,
        ellipsis: str = ...,
        ellipsis_at: Literal["end", "word", "start", "middle"] = ...,
        min_size: Length = ...,
        fit: Literal["advance", "ink"] = ...,
        align: Alignment = ...,
        valign: Literal["top", "middle", "bottom"] = ...,
        kashida: bool = ...,
        breaking: Literal["greedy", "balanced", "optimal"] = ...,
        hyphenate: bool = ...,
        split_words: bool = ...,
        line_height: float | None = ...,
        paragraph_spacing: Length = ...,
        indent: Length = ...,
        tabs: Tabs | None = ...,
        tab_size: float = ...,
        shadow: Shadow | None = ...,
        columns: Literal["rtl", "ltr"] = ...,
    ) -> Layout | None:
        """Lay out the text that `overflow="flow"` left for the next box.

        An option that is left out, or given as `...`, keeps the value that it has in this layout.

        Args:
            width: The width of the box, in pixels. Longer lines wrap.
            height: The height of the box, in pixels. In vertical text, longer columns wrap.
            max_lines: The number of lines that fit. `overflow` says what happens to further lines.
            overflow: What happens to text that does not fit. `"visible"` still shows it. `"ellipsis"` cuts it off. `"shrink"` lowers the font size, down to `min_size`. `"shrink-ellipsis"` shrinks first, and then cuts. `"flow"` leaves it for `Layout.rest`.
            region: A shape that the text fills. `"ellipse"` needs `width` and `height`. A mask is a Pillow image, a NumPy array or a path, and the text is placed on its white pixels.
            inset: The distance that the text keeps from the edge of its `region`, in pixels.
            ellipsis: The short text that stands for what is cut off.
            ellipsis_at: Where the last line is cut: at its `"end"`, after a whole `"word"`, at its `"start"` or in its `"middle"`.
            min_size: The smallest font size that shrinking may reach, in pixels per em.
            fit: What must fit the box, and is aligned and padded. `"advance"` uses the glyphs' advances and the line heights. `"ink"` uses what is painted, and is slower.
            align: The alignment of each line: `"start"`, `"end"`, `"left"`, `"right"`, `"center"`, `"justify"` or `"justify-all"`, which also justifies the last line. Right-to-left text starts on the right.
            kashida: Whether justified Arabic is stretched at the joins between its letters.
            breaking: How line breaks are chosen. `"greedy"` fills each line. `"balanced"` makes the lines equally long. `"optimal"` makes the gaps of the whole paragraph as small as possible.
            hyphenate: Whether words are hyphenated. This needs `language`, and the extra `hyphenation`.
            split_words: Whether a word that is wider than the line is split, or else overflows.
            paragraph_spacing: The space that is added between paragraphs, in pixels.
            indent: The indent of each paragraph's first line, in pixels. A negative value indents all other lines instead, which is a hanging indent.
            tabs: The tab stops, in pixels from the start edge, as in `[100, (300, "end", ".")]`. The second item of a stop is `"start"`, `"end"`, `"center"` or `"decimal"`. The third is a leader, which is repeated across the tab.
            tab_size: The distance between the tab stops that follow `tabs`, as a number of spaces.
            shadow: A drop shadow, such as `Shadow(dx=2, dy=2, blur=4)`.
            columns: The order of the columns of vertical text: `"rtl"` or `"ltr"`.
            valign: The place of the text within `height`: `"top"`, `"middle"` or `"bottom"`.
            line_height: The distance between baselines, as a multiple of the line's largest font size. It is not in pixels, so a value of 8 or more gives a warning.

        Returns:
            The `Layout` of the next box, or None if no text is left or `overflow` is not "flow".
            Its indices and bidi levels remain those of the whole text.

        Raises:
            InvalidValueError: A value cannot be used, or an option such as `size` would change the glyphs.
            InvalidTypeError: An option has the wrong type or an unknown name.

        Example:
            >>> import bidilayout as bl
            >>> first = bl.layout("one two three", width=100, max_lines=1, overflow="flow")
            >>> first.rest().lines[0].text
            'three'
        """

    def to_image(
        self,
        background: Color | None = "white",
        padding: Padding = 0,
        scale: float | None = None,
        clip: bool = False,
        *,
        mode: Mode | None = None,
        dpi: float | None = None,
        angle: float = 0,
        curve: Length | None = None,
    ) -> Image.Image:
        """Return the text as a Pillow image, which shows the box and its padding.

        Args:
            background: The colour behind the text, or None for a transparent background. Default: "white".
            padding: The space around the box, in pixels before scaling: one number, `(horizontal, vertical)` or `(left, top, right, bottom)`. Default: 0.
            scale: The number of image pixels for each pixel of the layout. Default: None, for 1, or for `dpi / 72` if `dpi` is given.
            clip: Whether ink that leaves the box and its padding is cut off. If not, the image grows. Default: False.
            mode: The pixel format: `"1"`, `"L"`, `"LA"`, `"RGB"`, `"RGBA"` or `"CMYK"`. A PDF can only be RGB or CMYK, and an SVG document only RGB. Default: None, for RGB, or for RGBA if the background is not opaque.
            dpi: The resolution that is recorded in the file, in pixels per inch. Without `scale`, the image is also scaled, so that a pixel of the layout is a point on paper. Default: None.
            angle: The rotation of the text, in degrees counterclockwise. Default: 0.
            curve: The radius of a circle on which the first baseline lies, in pixels of the layout. The centre is below the text, or above it if the radius is negative. Default: None, for straight text.

        Returns:
            A new image. The layout's point (x, y) is at `image.info["origin"]` plus `scale` times (x, y), rotated
            by `angle`. With `curve`, the arc is symmetric about the middle of the lines.

        Raises:
            InvalidTypeError: An argument has the wrong type or an unknown name.
            InvalidValueError: An argument has a value that cannot be used, or that the format cannot hold.
            LimitError: The result would be too large.

        Example:
            >>> import bidilayout as bl
            >>> bl.layout("abc", width=100, height=40).to_image(background=None, scale=2).size
            (200, 80)
        """

    def to_svg(
        self,
        background: Color | None = "white",
        padding: Padding = 0,
        scale: float | None = None,
        clip: bool = False,
        *,
        dpi: float | None = None,
        angle: float = 0,
        curve: Length | None = None,
    ) -> str:
        """Return what `to_image` shows as an SVG document.

        Args:
            background: The colour behind the text, or None for a transparent background. Default: "white".
            padding: The space around the box, in pixels before scaling: one number, `(horizontal, vertical)` or `(left, top, right, bottom)`. Default: 0.
            scale: The number of image pixels for each pixel of the layout. Default: None, for 1, or for `dpi / 72` if `dpi` is given.
            clip: Whether ink that leaves the box and its padding is cut off. If not, the image grows. Default: False.
            dpi: The resolution that is recorded in the file, in pixels per inch. Without `scale`, the image is also scaled, so that a pixel of the layout is a point on paper. Default: None.
            angle: The rotation of the text, in degrees counterclockwise. Default: 0.
            curve: The radius of a circle on which the first baseline lies, in pixels of the layout. The centre is below the text, or above it if the radius is negative. Default: None, for straight text.

        Returns:
            The document, which needs no font or other file. With `dpi`, its size is given in points.

        Raises:
            InvalidTypeError: An argument has the wrong type or an unknown name.
            InvalidValueError: An argument has a value that cannot be used, or that the format cannot hold.
            LimitError: The result would be too large.
        """

    def to_pdf(
        self,
        *,
        page_size: str | tuple[Length, Length] | None = None,
        margin: Length = 36,
        title: str | None = None,
        background: Color | None = "white",
        padding: Padding = 0,
        scale: float | None = None,
        clip: bool = False,
        mode: Mode | None = None,
        dpi: float | None = None,
        angle: float = 0,
        curve: Length | None = None,
    ) -> bytes:
        """Return the text as a PDF, in which it can be searched and copied. A pixel of the layout is a point.

        Args:
            page_size: The paper of a PDF, over whose pages the lines flow: `"a3"`, `"a4"`, `"a5"`, `"letter"`, `"legal"`, or `(width, height)` in points. `padding` and `clip` then do not apply. Default: None, for one page of the size of the text.
            margin: The space above and below the text on each page of `page_size`, in points. Default: 36.
            title: The title of a PDF, which viewers show in place of the file's name. Default: None.
            background: The colour behind the text, or None for a transparent background. Default: "white".
            padding: The space around the box, in pixels before scaling: one number, `(horizontal, vertical)` or `(left, top, right, bottom)`. Default: 0.
            scale: The number of image pixels for each pixel of the layout. Default: None, for 1, or for `dpi / 72` if `dpi` is given.
            clip: Whether ink that leaves the box and its padding is cut off. If not, the image grows. Default: False.
            mode: The pixel format: `"1"`, `"L"`, `"LA"`, `"RGB"`, `"RGBA"` or `"CMYK"`. A PDF can only be RGB or CMYK, and an SVG document only RGB. Default: None, for RGB, or for RGBA if the background is not opaque.
            dpi: The resolution that is recorded in the file, in pixels per inch. Without `scale`, the image is also scaled, so that a pixel of the layout is a point on paper. Default: None.
            angle: The rotation of the text, in degrees counterclockwise. Default: 0.
            curve: The radius of a circle on which the first baseline lies, in pixels of the layout. The centre is below the text, or above it if the radius is negative. Default: None, for straight text.

        Returns:
            The bytes of the file. Without `page_size`, its one page has what `to_image` shows.

        Raises:
            InvalidTypeError: An argument has the wrong type or an unknown name.
            InvalidValueError: An argument has a value that cannot be used, or that the format cannot hold.
            LimitError: The result would be too large.
        """

    def save(
        self,
        path: str | os.PathLike[str] | IO[bytes],
        format: str | None = None,
        *,
        background: Color | None = "white",
        padding: Padding = 0,
        scale: float | None = None,
        clip: bool = False,
        mode: Mode | None = None,
        dpi: float | None = None,
        angle: float = 0,
        curve: Length | None = None,
        page_size: str | tuple[Length, Length] | None = None,
        margin: Length = 36,
        title: str | None = None,
    ) -> None:
        """Write the text to an image file, or to an SVG, PDF or JSON file.

        If this fails, an existing file stays as it was. `page_size`, `margin` and `title` are only for PDF.

        Args:
            path: A path, or a file that is open for writing bytes.
            format: "svg", "pdf", "json", or a format that Pillow writes. Default: None, for the file's suffix.
            background: The colour behind the text, or None for a transparent background. Default: "white".
            padding: The space around the box, in pixels before scaling: one number, `(horizontal, vertical)` or `(left, top, right, bottom)`. Default: 0.
            scale: The number of image pixels for each pixel of the layout. Default: None, for 1, or for `dpi / 72` if `dpi` is given.
            clip: Whether ink that leaves the box and its padding is cut off. If not, the image grows. Default: False.
            mode: The pixel format: `"1"`, `"L"`, `"LA"`, `"RGB"`, `"RGBA"` or `"CMYK"`. A PDF can only be RGB or CMYK, and an SVG document only RGB. Default: None, for RGB, or for RGBA if the background is not opaque.
            dpi: The resolution that is recorded in the file, in pixels per inch. Without `scale`, the image is also scaled, so that a pixel of the layout is a point on paper. Default: None.
            angle: The rotation of the text, in degrees counterclockwise. Default: 0.
            curve: The radius of a circle on which the first baseline lies, in pixels of the layout. The centre is below the text, or above it if the radius is negative. Default: None, for straight text.
            page_size: The paper of a PDF, over whose pages the lines flow: `"a3"`, `"a4"`, `"a5"`, `"letter"`, `"legal"`, or `(width, height)` in points. `padding` and `clip` then do not apply. Default: None, for one page of the size of the text.
            margin: The space above and below the text on each page of `page_size`, in points. Default: 36.
            title: The title of a PDF, which viewers show in place of the file's name. Default: None.

        Raises:
            FileError: The file cannot be written.
            InvalidTypeError: An argument has the wrong type or an unknown name.
            InvalidValueError: An argument has a value that cannot be used, or that the format cannot hold.
            LimitError: The result would be too large.

        Example:
            >>> import bidilayout as bl
            >>> layout = bl.layout("abc", size="12pt")
            >>> layout.save("label.png", dpi=300, padding="2mm")
            >>> layout.save("label.pdf", page_size="a4")
        """

class Span(_Span):
    """A piece of text whose style or direction differs from that of the text around it.

    A style option that is left out, or given as `...`, is inherited from the text around the span.
    A length is a number of pixels, or a string with a unit such as "12pt" or "80mm". One pixel equals 1pt.

    Args:
        text: A string, or a list of strings, spans and inline images.
        direction: "ltr", "rtl" or "auto" gives the span a direction of its own. The argument `bidi` chooses how. Default: None. Then the span does not affect the order of the text.
        bidi: How the direction applies: as a bidi "isolate", as an embedding ("embed") or as an "override". The last two need the direction "ltr" or "rtl". Default: "isolate".
        font: The font: a path, bytes, a family name, a `Font` or a Pillow font. A list gives several fonts in order of preference. A name or a path may end with a scale, as in `"Amiri@1.2"`.
        size: The font size, in pixels per em.
        color: The colour of the text: a name, any notation of CSS Color 4 (clipped to sRGB), a grey level, 3 or 4 channels from 0 to 255, or a colour of ReportLab.
        language: The language, as a BCP 47 tag such as `"ar"` or `"fa-IR"`. It chooses local letter forms, fallback fonts and the rules of hyphenation.
        weight: The font weight: a number from 1 to 1000, or `"thin"`, `"light"`, `"regular"`, `"medium"`, `"semibold"`, `"bold"` or `"black"`.
        italic: Whether the text is italic. If the family has no italic font, the letters are slanted.
        features: The OpenType features to turn on or off, as in `{"liga": False}` or `["-liga", "smcp", "aalt=2"]`.
        variations: The values of a variable font's axes, as in `{"wdth": 80}`.
        letter_spacing: The space that is added between letters, in pixels. Scripts whose letters join, such as Arabic, are not spaced.
        word_spacing: The width that is added to each space, in pixels.
        nowrap: Whether the text is kept on one line, unless it is wider than the line.
        baseline_shift: The distance by which the text is raised, in pixels. `"super"` and `"sub"` make a superscript and a subscript, which are also smaller.
        underline: Whether a line is drawn under the text. `"single"`, `"double"` or `"wavy"` chooses the shape of the line.
        overline: Whether a line is drawn above the text.
        strikethrough: Whether a line is drawn through the text.
        highlight: A colour that is painted behind the text, as high as the line.
        highlight_padding: How far the highlight reaches beyond the text, in pixels. A pair gives the distances along the line and across it. The text does not move.
        highlight_radius: The radius of the highlight's corners, in pixels.
        stroke_width: How far an outline reaches beyond the letters, in pixels up to 256.
        decoration_color: The colour of the underline, the overline and the strikethrough.
        stroke_color: The colour of the outline.

    Raises:
        InvalidTypeError: An argument has the wrong type.
        InvalidValueError: An argument has a value that cannot be used.

    Example:
        >>> import bidilayout as bl
        >>> layout = bl.layout(["Total: ", bl.Span("12", weight="bold", color="red")], size=40)
        >>> [run.size for run in layout.lines[0].runs]
        [40.0, 40.0]
    """

    def __init__(
        self,
        text: Text,
        *,
        direction: Direction | None = None,
        bidi: Literal["isolate", "embed", "override"] = "isolate",
        font: FontSource | Sequence[FontSource] | None = ...,
        size: Length | None = ...,
        color: Color = ...,
        language: str | None = ...,
        weight: float | str | None = ...,
        italic: bool | None = ...,
        features: Mapping[str, int] | Sequence[str] | None = ...,
        variations: Mapping[str, float] | None = ...,
        letter_spacing: Length = ...,
        word_spacing: Length = ...,
        nowrap: bool = ...,
        baseline_shift: Length | Literal["super", "sub"] = ...,
        underline: bool | Literal["single", "double", "wavy"] = ...,
        overline: bool = ...,
        strikethrough: bool = ...,
        decoration_color: Color | None = ...,
        highlight: Color | None = ...,
        highlight_padding: Length | tuple[Length, Length] = ...,
        highlight_radius: Length = ...,
        stroke_width: Length = ...,
        stroke_color: Color = ...,
    ) -> None:
        """A piece of text whose style or direction differs from that of the text around it.

        A style option that is left out, or given as `...`, is inherited from the text around the span.
        A length is a number of pixels, or a string with a unit such as "12pt" or "80mm". One pixel equals 1pt.

        Args:
            text: A string, or a list of strings, spans and inline images.
            direction: "ltr", "rtl" or "auto" gives the span a direction of its own. The argument `bidi` chooses how. Default: None. Then the span does not affect the order of the text.
            bidi: How the direction applies: as a bidi "isolate", as an embedding ("embed") or as an "override". The last two need the direction "ltr" or "rtl". Default: "isolate".
            font: The font: a path, bytes, a family name, a `Font` or a Pillow font. A list gives several fonts in order of preference. A name or a path may end with a scale, as in `"Amiri@1.2"`.
            size: The font size, in pixels per em.
            color: The colour of the text: a name, any notation of CSS Color 4 (clipped to sRGB), a grey level, 3 or 4 channels from 0 to 255, or a colour of ReportLab.
            language: The language, as a BCP 47 tag such as `"ar"` or `"fa-IR"`. It chooses local letter forms, fallback fonts and the rules of hyphenation.
            weight: The font weight: a number from 1 to 1000, or `"thin"`, `"light"`, `"regular"`, `"medium"`, `"semibold"`, `"bold"` or `"black"`.
            italic: Whether the text is italic. If the family has no italic font, the letters are slanted.
            features: The OpenType features to turn on or off, as in `{"liga": False}` or `["-liga", "smcp", "aalt=2"]`.
            variations: The values of a variable font's axes, as in `{"wdth": 80}`.
            letter_spacing: The space that is added between letters, in pixels. Scripts whose letters join, such as Arabic, are not spaced.
            word_spacing: The width that is added to each space, in pixels.
            nowrap: Whether the text is kept on one line, unless it is wider than the line.
            baseline_shift: The distance by which the text is raised, in pixels. `"super"` and `"sub"` make a superscript and a subscript, which are also smaller.
            underline: Whether a line is drawn under the text. `"single"`, `"double"` or `"wavy"` chooses the shape of the line.
            overline: Whether a line is drawn above the text.
            strikethrough: Whether a line is drawn through the text.
            highlight: A colour that is painted behind the text, as high as the line.
            highlight_padding: How far the highlight reaches beyond the text, in pixels. A pair gives the distances along the line and across it. The text does not move.
            highlight_radius: The radius of the highlight's corners, in pixels.
            stroke_width: How far an outline reaches beyond the letters, in pixels up to 256.
            decoration_color: The colour of the underline, the overline and the strikethrough.
            stroke_color: The colour of the outline.

        Raises:
            InvalidTypeError: An argument has the wrong type.
            InvalidValueError: An argument has a value that cannot be used.

        Example:
            >>> import bidilayout as bl
            >>> layout = bl.layout(["Total: ", bl.Span("12", weight="bold", color="red")], size=40)
            >>> [run.size for run in layout.lines[0].runs]
            [40.0, 40.0]
        """
