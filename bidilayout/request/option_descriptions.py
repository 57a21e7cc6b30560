"""The description of every option, for users. This is the only place where that text is written.

`keywords.py` puts it into the docstrings, and tools/generate_signatures.py copies it to signatures.pyi and to the
manual. It is data rather than docstrings of the TypedDicts' fields, because a running program cannot read those.
"""

from typing import NamedTuple


class Description(NamedTuple):
    """What an option means. Each line of `meaning` is short enough for `help()`, so nothing is wrapped at start-up."""

    default: str  # a Python literal, which a comma and an explanation may follow
    meaning: tuple[str, ...]


def _option(*meaning: str, default: str) -> Description:
    return Description(default, meaning)


DESCRIPTIONS = {
    # The options that a span takes too.
    "font": _option(
        "The font: a path, bytes, a family name, a `Font` or a Pillow font. A list gives several",
        'fonts in order of preference. A name or a path may end with a scale, as in `"Amiri@1.2"`.',
        default="None, for the bundled fonts",
    ),
    "size": _option("The font size, in pixels per em.", default="None, for 24 or the size of a Pillow font"),
    "color": _option(
        "The colour of the text: a name, any notation of CSS Color 4 (clipped to sRGB), a grey",
        "level, 3 or 4 channels from 0 to 255, or a colour of ReportLab.",
        default='"black"',
    ),
    "language": _option(
        'The language, as a BCP 47 tag such as `"ar"` or `"fa-IR"`. It chooses local letter',
        "forms, fallback fonts and the rules of hyphenation.",
        default="None",
    ),
    "weight": _option(
        'The font weight: a number from 1 to 1000, or `"thin"`, `"light"`, `"regular"`, `"medium"`,',
        '`"semibold"`, `"bold"` or `"black"`.',
        default="None, for the font's weight",
    ),
    "italic": _option(
        "Whether the text is italic. If the family has no italic font, the letters are slanted.",
        default="None, for the font's style",
    ),
    "features": _option(
        'The OpenType features to turn on or off, as in `{"liga": False}` or',
        '`["-liga", "smcp", "aalt=2"]`.',
        default="None",
    ),
    "variations": _option('The values of a variable font\'s axes, as in `{"wdth": 80}`.', default="None"),
    "letter_spacing": _option(
        "The space that is added between letters, in pixels. Scripts whose letters",
        "join, such as Arabic, are not spaced.",
        default="0",
    ),
    "word_spacing": _option("The width that is added to each space, in pixels.", default="0"),
    "nowrap": _option("Whether the text is kept on one line, unless it is wider than the line.", default="False"),
    "baseline_shift": _option(
        'The distance by which the text is raised, in pixels. `"super"` and `"sub"`',
        "make a superscript and a subscript, which are also smaller.",
        default="0",
    ),
    "underline": _option(
        'Whether a line is drawn under the text. `"single"`, `"double"` or `"wavy"` chooses',
        "the shape of the line.",
        default="False",
    ),
    "overline": _option("Whether a line is drawn above the text.", default="False"),
    "strikethrough": _option("Whether a line is drawn through the text.", default="False"),
    "decoration_color": _option(
        "The colour of the underline, the overline and the strikethrough.",
        default="None, for the colour of the text",
    ),
    "highlight": _option("A colour that is painted behind the text, as high as the line.", default="None"),
    "highlight_padding": _option(
        "How far the highlight reaches beyond the text, in pixels. A pair gives",
        "the distances along the line and across it. The text does not move.",
        default="0",
    ),
    "highlight_radius": _option("The radius of the highlight's corners, in pixels.", default="0"),
    "stroke_width": _option("How far an outline reaches beyond the letters, in pixels up to 256.", default="0"),
    "stroke_color": _option("The colour of the outline.", default='"black"'),
    # The options of a whole layout.
    "width": _option("The width of the box, in pixels. Longer lines wrap.", default="None, for no limit"),
    "height": _option(
        "The height of the box, in pixels. In vertical text, longer columns wrap.", default="None, for no limit"
    ),
    "max_lines": _option(
        "The number of lines that fit. `overflow` says what happens to further lines.", default="None, for no limit"
    ),
    "overflow": _option(
        'What happens to text that does not fit. `"visible"` still shows it. `"ellipsis"`',
        'cuts it off. `"shrink"` lowers the font size, down to `min_size`. `"shrink-ellipsis"` shrinks',
        'first, and then cuts. `"flow"` leaves it for `Layout.rest`.',
        default='"visible"',
    ),
    "region": _option(
        'A shape that the text fills. `"ellipse"` needs `width` and `height`. A mask is a Pillow',
        "image, a NumPy array or a path, and the text is placed on its white pixels.",
        default="None, for the whole box",
    ),
    "inset": _option("The distance that the text keeps from the edge of its `region`, in pixels.", default="0"),
    "ellipsis": _option("The short text that stands for what is cut off.", default='"…"'),
    "ellipsis_at": _option(
        'Where the last line is cut: at its `"end"`, after a whole `"word"`, at its',
        '`"start"` or in its `"middle"`.',
        default='"end"',
    ),
    "min_size": _option("The smallest font size that shrinking may reach, in pixels per em.", default="1"),
    "fit": _option(
        'What must fit the box, and is aligned and padded. `"advance"` uses the glyphs\' advances',
        'and the line heights. `"ink"` uses what is painted, and is slower.',
        default='"advance"',
    ),
    "align": _option(
        'The alignment of each line: `"start"`, `"end"`, `"left"`, `"right"`, `"center"`, `"justify"`',
        'or `"justify-all"`, which also justifies the last line. Right-to-left text starts on the right.',
        default='"start"',
    ),
    "valign": _option('The place of the text within `height`: `"top"`, `"middle"` or `"bottom"`.', default='"top"'),
    "kashida": _option("Whether justified Arabic is stretched at the joins between its letters.", default="False"),
    "breaking": _option(
        'How line breaks are chosen. `"greedy"` fills each line. `"balanced"` makes the',
        'lines equally long. `"optimal"` makes the gaps of the whole paragraph as small as possible.',
        default='"greedy"',
    ),
    "hyphenate": _option(
        "Whether words are hyphenated. This needs `language`, and the extra `hyphenation`.", default="False"
    ),
    "split_words": _option("Whether a word that is wider than the line is split, or else overflows.", default="True"),
    "line_height": _option(
        "The distance between baselines, as a multiple of the line's largest font size.",
        "It is not in pixels, so a value of 8 or more gives a warning.",
        default="None, for the line height of the fonts",
    ),
    "paragraph_spacing": _option("The space that is added between paragraphs, in pixels.", default="0"),
    "indent": _option(
        "The indent of each paragraph's first line, in pixels. A negative value indents all",
        "other lines instead, which is a hanging indent.",
        default="0",
    ),
    "tabs": _option(
        'The tab stops, in pixels from the start edge, as in `[100, (300, "end", ".")]`. The',
        'second item of a stop is `"start"`, `"end"`, `"center"` or `"decimal"`. The third is a leader,',
        "which is repeated across the tab.",
        default="None",
    ),
    "tab_size": _option("The distance between the tab stops that follow `tabs`, as a number of spaces.", default="8"),
    "shadow": _option("A drop shadow, such as `Shadow(dx=2, dy=2, blur=4)`.", default="None"),
    "fallback": _option(
        'Where to look for characters that `font` lacks. `"system"` tries the bundled fonts',
        'and then the installed ones. `"bundled"` gives the same image on every machine. `"none"`',
        "uses only the given fonts.",
        default='"system"',
    ),
    "strict": _option(
        "Whether it is an error if no font has a character, or if its font draws it blank.",
        "Otherwise that gives a warning.",
        default="False",
    ),
    "direction": _option(
        'The direction of the paragraphs: `"ltr"`, `"rtl"` or `"auto"`. With `"auto"`, the',
        "first strong character of each paragraph decides. A paragraph of only digits or signs then",
        'runs from left to right, so give `"rtl"` for an Arabic or Hebrew document.',
        default='"auto"',
    ),
    "tailoring": _option(
        'Changes to the bidi algorithm: a `Tailoring`, or a string such as `"codes"`, which',
        "keeps phone numbers and names such as C++ in order.",
        default="None",
    ),
    "writing_mode": _option('Whether the lines are `"horizontal"`, or `"vertical"` columns.', default='"horizontal"'),
    "columns": _option('The order of the columns of vertical text: `"rtl"` or `"ltr"`.', default='"rtl"'),
    "orientation": _option(
        'How letters stand in vertical text: `"upright"`, `"sideways"`, or `"mixed"` for',
        "what is usual in each script.",
        default='"mixed"',
    ),
    "rotation": _option(
        'How sideways letters are rotated in vertical text. With `"clockwise"`, right-to-left',
        'text reads upward. With `"levels"`, it is rotated the other way, and all text reads downward.',
        default='"clockwise"',
    ),
    # The options of images and files.
    "background": _option("The colour behind the text, or None for a transparent background.", default='"white"'),
    "padding": _option(
        "The space around the box, in pixels before scaling: one number,",
        "`(horizontal, vertical)` or `(left, top, right, bottom)`.",
        default="0",
    ),
    "scale": _option(
        "The number of image pixels for each pixel of the layout.",
        default="None, for 1, or for `dpi / 72` if `dpi` is given",
    ),
    "clip": _option(
        "Whether ink that leaves the box and its padding is cut off. If not, the image grows.", default="False"
    ),
    "mode": _option(
        'The pixel format: `"1"`, `"L"`, `"LA"`, `"RGB"`, `"RGBA"` or `"CMYK"`. A PDF can only be RGB',
        "or CMYK, and an SVG document only RGB.",
        default="None, for RGB, or for RGBA if the background is not opaque",
    ),
    "dpi": _option(
        "The resolution that is recorded in the file, in pixels per inch. Without `scale`, the",
        "image is also scaled, so that a pixel of the layout is a point on paper.",
        default="None",
    ),
    "angle": _option("The rotation of the text, in degrees counterclockwise.", default="0"),
    "curve": _option(
        "The radius of a circle on which the first baseline lies, in pixels of the layout. The",
        "centre is below the text, or above it if the radius is negative.",
        default="None, for straight text",
    ),
    "page_size": _option(
        'The paper of a PDF, over whose pages the lines flow: `"a3"`, `"a4"`, `"a5"`,',
        '`"letter"`, `"legal"`, or `(width, height)` in points. `padding` and `clip` then do not apply.',
        default="None, for one page of the size of the text",
    ),
    "margin": _option("The space above and below the text on each page of `page_size`, in points.", default="36"),
    "title": _option("The title of a PDF, which viewers show in place of the file's name.", default="None"),
    # The options of a batch.
    "split": _option(
        'Makes one image for each of the `"lines"` or `"words"` of a text.', default="None, for one image for each job"
    ),
    "labels": _option(
        'The label files to write for OCR trainers: `"tesseract"`, `"paddle"`, `"easyocr"`,',
        '`"doctr"`, or a list of these.',
        default="None",
    ),
    "font_pool": _option("A folder of fonts. Each row gets a random font that can draw its text.", default="None"),
    "seed": _option('The seed for `font_pool`, and for random ranges such as `size="18..40"`.', default="0"),
    "template": _option(
        "The path of a card's template, which is a TOML file. Each job then maps the",
        "template's columns to their values.",
        default="None",
    ),
    "preview": _option("The path of an image with samples, which is written before the batch starts.", default="None"),
    "bleed": _option(
        "How much of each side of the design is cut off after printing, in the design's pixels",
        'or points, or with a unit as in `"3mm"`.',
        default="0",
    ),
}
