"""Every option as a flag and as a column of a table."""

from typing import Any

from . import geometry_parsers
from .value_parsers import (
    Parser,
    as_written,
    choice,
    color_value,
    number,
    padding,
    parse_flag,
    parse_length,
    parse_page_size,
    shadow,
    tailoring,
    variations,
    weight,
    whole,
)

# For each option: how it is read, and its line in --help.
TEXT_OPTIONS: dict[str, tuple[Parser, str]] = {
    "font": (as_written, "a font file or family; repeat it for several, in order of preference"),
    "fallback": (choice, "where other fonts come from (default system)"),
    "strict": (parse_flag, "a character that no font has is an error"),
    "size": (parse_length, "pixels per em (default 24)"),
    "weight": (weight, "1 to 1000, or a name such as bold"),
    "italic": (parse_flag, "italic, or slanted"),
    "language": (as_written, "a BCP 47 tag such as ar, fa, he or ur"),
    "features": (as_written, "OpenType features, as in --features=smcp,-liga"),
    "variations": (variations, "axes of a variable font, as in wght=600,wdth=80"),
    "direction": (choice, "of each paragraph (default auto)"),
    "tailoring": (tailoring, "as in codes,numbers,iris,paths,brackets=office,digits=arabic,unicode-3; or JSON"),
    "width": (parse_length, "of the box, in pixels"),
    "height": (parse_length, "of the box, in pixels"),
    "max_lines": (whole, "the most lines that fit"),
    "overflow": (choice, "what happens to text that does not fit (default visible)"),
    "region": (as_written, "ellipse, or a picture whose light pixels are room for the lines"),
    "ellipsis": (as_written, "the text that ends a cut line"),
    "min_size": (parse_length, "the smallest size that shrinking may reach (default 1)"),
    "fit": (choice, "what must fit the box, and is aligned and padded (default advance)"),
    "align": (choice, "along the line (default start)"),
    "valign": (choice, "across the lines (default top)"),
    "kashida": (parse_flag, "justify Arabic by drawing out its joins"),
    "breaking": (choice, "how lines are chosen (default greedy)"),
    "hyphenate": (parse_flag, "by --language; needs the extra `hyphenation`"),
    "line_height": (number, "a multiple of the size (default: the fonts' own)"),
    "paragraph_spacing": (parse_length, "pixels between paragraphs"),
    "indent": (parse_length, "pixels before each paragraph's first line"),
    "tab_size": (number, "spaces between tab stops (default 8)"),
    "tabs": (geometry_parsers.tabs, 'stops from the start edge, as in "100, 300:end, 420:decimal"; also center'),
    "letter_spacing": (parse_length, "pixels between letters that do not join"),
    "word_spacing": (parse_length, "pixels added to each space"),
    "writing_mode": (choice, "(default horizontal)"),
    "columns": (choice, "the order of vertical lines (default rtl)"),
    "orientation": (choice, "of glyphs in vertical text (default mixed)"),
    "rotation": (choice, "of turned runs in vertical text (default clockwise)"),
    "color": (color_value, "a name, #rrggbb, #rrggbbaa or R,G,B"),
    "underline": (parse_flag, "a line under the text"),
    "strikethrough": (parse_flag, "a line through the text"),
    "highlight": (color_value, "a colour behind the text"),
    "highlight_padding": (geometry_parsers.sides, 'pixels around it: one number, or "ALONG ACROSS"'),
    "highlight_radius": (parse_length, "of its corners, in pixels"),
    "stroke_width": (parse_length, "pixels of outline"),
    "stroke_color": (color_value, "of the outline (default black)"),
    "shadow": (shadow, '"DX DY [BLUR] [COLOR]"'),
}
IMAGE_OPTIONS: dict[str, tuple[Parser, str]] = {
    "background": (color_value, "a colour, or none (default white)"),
    "padding": (padding, 'pixels: one number, "HORIZONTAL VERTICAL" or "LEFT TOP RIGHT BOTTOM"'),
    "scale": (number, "image pixels for each pixel of the layout"),
    "clip": (parse_flag, "cut off ink that leaves the box and its padding"),
    "mode": (geometry_parsers.mode, "of the pixels: 1, L, LA, RGB, RGBA or CMYK"),
    "dpi": (number, "recorded in the file; unless --scale is given, it sets that to dpi / 72"),
    "angle": (geometry_parsers.degrees, "degrees counterclockwise"),
}
PAGE_OPTIONS: dict[str, tuple[Parser, str]] = {
    "page_size": (parse_page_size, "a3, a4, a5, letter, legal, or WIDTHxHEIGHT in points; text flows over pages"),
    "margin": (parse_length, "points above and below the text on each page (default 36)"),
}
DESIGN_OPTIONS: dict[str, tuple[Parser, str]] = {
    "bleed": (parse_length, "how much of each side of the design is cut off after printing, as in 3mm"),
}
ALL_OPTIONS = TEXT_OPTIONS | IMAGE_OPTIONS | PAGE_OPTIONS | DESIGN_OPTIONS


def parse_option(name: str, written: str) -> Any:
    return ALL_OPTIONS[name][0](name, written if name == "ellipsis" else written.strip())
