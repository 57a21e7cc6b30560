"""The options that may be written as text: as a flag, as a column of a table, or as a key of a template.

Each entry gives the option's parser and its line in --help. An entry here is all that a new option of `layout` or
`render` needs to get a flag and a column.
"""

from typing import Any, NamedTuple

from ..bidi.tailoring import parse_tailoring
from .geometry_parsers import parse_degrees, parse_highlight_padding, parse_tab_stops
from .value_parsers import (
    Parser,
    keep_as_written,
    parse_baseline_shift,
    parse_choice,
    parse_color_option,
    parse_flag,
    parse_integer,
    parse_length,
    parse_number,
    parse_padding,
    parse_page_size,
    parse_pixel_mode,
    parse_shadow,
    parse_underline,
    parse_variations,
    parse_weight,
)


class OptionSpec(NamedTuple):
    """How an option is parsed, and what --help says about it."""

    parse: Parser
    help: str


TEXT_OPTIONS = {
    "font": OptionSpec(
        keep_as_written,
        "a font file or family; Amiri@1.2 scales it; repeat it for several, in order of preference",
    ),
    "fallback": OptionSpec(parse_choice, "where to find fonts for missing characters (default system)"),
    "strict": OptionSpec(parse_flag, "fail if no font has a character of the text"),
    "size": OptionSpec(parse_length, "the font size, in pixels per em (default 24)"),
    "weight": OptionSpec(parse_weight, "the font weight: 1 to 1000, or a name such as bold"),
    "italic": OptionSpec(parse_flag, "use an italic font, or slant the letters"),
    "language": OptionSpec(keep_as_written, "a BCP 47 tag such as ar, fa, he or ur"),
    "features": OptionSpec(keep_as_written, "OpenType features, as in --features=smcp,-liga"),
    "variations": OptionSpec(parse_variations, "the axes of a variable font, as in wght=600,wdth=80"),
    "direction": OptionSpec(parse_choice, "the direction of each paragraph (default auto)"),
    "tailoring": OptionSpec(
        parse_tailoring,
        "special bidi rules, as in codes,numbers,iris,paths,brackets=office,digits=arabic,unicode-3; or JSON",
    ),
    "width": OptionSpec(parse_length, "the width of the box, in pixels"),
    "height": OptionSpec(parse_length, "the height of the box, in pixels"),
    "max_lines": OptionSpec(parse_integer, "the largest number of lines"),
    "overflow": OptionSpec(parse_choice, "what happens to text that does not fit (default visible)"),
    "region": OptionSpec(keep_as_written, "ellipse, or a mask image; text is placed on its white pixels"),
    "inset": OptionSpec(parse_length, "pixels that the text keeps from the edge of its --region"),
    "ellipsis": OptionSpec(keep_as_written, "the text that stands for what is cut off"),
    "ellipsis_at": OptionSpec(parse_choice, "where --overflow ellipsis cuts the last line (default end)"),
    "min_size": OptionSpec(parse_length, "the smallest size that shrinking may reach (default 1)"),
    "fit": OptionSpec(parse_choice, "what must fit the box, and is aligned and padded (default advance)"),
    "align": OptionSpec(parse_choice, "the alignment along the line (default start)"),
    "valign": OptionSpec(parse_choice, "the alignment across the lines (default top)"),
    "kashida": OptionSpec(parse_flag, "justify Arabic by stretching the joins between its letters"),
    "breaking": OptionSpec(parse_choice, "how line breaks are chosen (default greedy)"),
    "hyphenate": OptionSpec(parse_flag, "hyphenate by the rules of --language; needs the extra `hyphenation`"),
    "split_words": OptionSpec(parse_flag, "split a word that is wider than the line (the default), or let it overflow"),
    "nowrap": OptionSpec(parse_flag, "keep each typed line whole unless it is too wide; shrinking makes it fit"),
    "line_height": OptionSpec(parse_number, "the line height, as a multiple of the size (default: that of the fonts)"),
    "paragraph_spacing": OptionSpec(parse_length, "pixels between paragraphs"),
    "indent": OptionSpec(parse_length, "pixels before each paragraph's first line, or if negative before its others"),
    "tab_size": OptionSpec(parse_number, "spaces between tab stops (default 8)"),
    "tabs": OptionSpec(
        parse_tab_stops, 'tab stops from the start edge, as in "100, 200:center, 300:decimal, 420:end:."'
    ),
    "letter_spacing": OptionSpec(parse_length, "pixels between letters that do not join"),
    "word_spacing": OptionSpec(parse_length, "pixels added to each space"),
    "baseline_shift": OptionSpec(parse_baseline_shift, "pixels by which the text is raised, or super or sub"),
    "writing_mode": OptionSpec(parse_choice, "whether lines are horizontal or vertical (default horizontal)"),
    "columns": OptionSpec(parse_choice, "the order of vertical lines (default rtl)"),
    "orientation": OptionSpec(parse_choice, "the orientation of glyphs in vertical text (default mixed)"),
    "rotation": OptionSpec(parse_choice, "which way sideways text is rotated in vertical lines (default clockwise)"),
    "color": OptionSpec(parse_color_option, "the colour of the text: a name, #rrggbb, #rrggbbaa or R,G,B"),
    "underline": OptionSpec(parse_underline, "draw a line under the text; or --underline=double, --underline=wavy"),
    "overline": OptionSpec(parse_flag, "draw a line above the text"),
    "strikethrough": OptionSpec(parse_flag, "draw a line through the text"),
    "decoration_color": OptionSpec(parse_color_option, "the colour of these lines (default: that of the text)"),
    "highlight": OptionSpec(parse_color_option, "a colour behind the text"),
    "highlight_padding": OptionSpec(
        parse_highlight_padding, 'pixels of highlight around the text: one number, or "ALONG ACROSS"'
    ),
    "highlight_radius": OptionSpec(parse_length, "the radius of the highlight's corners, in pixels"),
    "stroke_width": OptionSpec(parse_length, "the width of the letters' outline, in pixels"),
    "stroke_color": OptionSpec(parse_color_option, "the colour of the letters' outline (default black)"),
    "shadow": OptionSpec(parse_shadow, 'a drop shadow: "DX DY [BLUR] [COLOR]"'),
}
IMAGE_OPTIONS = {
    "background": OptionSpec(parse_color_option, "a colour, or none (default white)"),
    "padding": OptionSpec(parse_padding, 'pixels: one number, "HORIZONTAL VERTICAL" or "LEFT TOP RIGHT BOTTOM"'),
    "scale": OptionSpec(parse_number, "image pixels for each pixel of the layout"),
    "clip": OptionSpec(parse_flag, "cut off ink that leaves the box and its padding"),
    "mode": OptionSpec(parse_pixel_mode, "the pixel format: 1, L, LA, RGB, RGBA or CMYK"),
    "dpi": OptionSpec(parse_number, "the resolution to record in the file; --scale then defaults to dpi / 72"),
    "angle": OptionSpec(parse_degrees, "the rotation, in degrees counterclockwise"),
    "curve": OptionSpec(parse_length, "bend the text around a circle of this radius; if negative, its centre is above"),
}
PAGE_OPTIONS = {
    "page_size": OptionSpec(
        parse_page_size, "a3, a4, a5, letter, legal, or WIDTHxHEIGHT in points; text flows over pages"
    ),
    "margin": OptionSpec(parse_length, "points above and below the text on each page (default 36)"),
    "title": OptionSpec(keep_as_written, "what viewers show in place of the file's name"),
}
DESIGN_OPTIONS = {
    "bleed": OptionSpec(parse_length, "how much of each side of the design is cut off after printing, as in 3mm"),
}
ALL_OPTIONS = TEXT_OPTIONS | IMAGE_OPTIONS | PAGE_OPTIONS | DESIGN_OPTIONS


def parse_option(name: str, written: str) -> Any:
    """Parse the written value of an option. Spaces around it are ignored, except those of an ellipsis."""
    if name != "ellipsis":
        written = written.strip()
    return ALL_OPTIONS[name].parse(name, written)
