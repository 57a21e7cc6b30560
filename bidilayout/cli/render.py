"""The command `bidilayout render`, which draws one text into a new file, or with --onto, on an image or a PDF page."""

import argparse
import re
import sys
from typing import Any

from ..api.functions import layout
from ..api.layout import Layout
from ..api.saving import encode_page, settings_for_format
from ..block.bounds import enclosing_pixels
from ..block.rect import Rect
from ..page.bleed import with_bleed
from ..page.builders import blank_page, load_page_background
from ..page.model import PageBackground, PageModel
from ..page.output_settings import OutputSettings, output_settings_of
from ..page.pdf.page_info import PdfPage
from ..raster.image_formats import REQUIRED_MODES, output_format_of
from ..readers.geometry_parsers import parse_point
from ..readers.option_table import DESIGN_OPTIONS, IMAGE_OPTIONS, PAGE_OPTIONS, TEXT_OPTIONS, parse_option
from ..support import files, validate
from ..support.consoles import is_terminal, notice
from ..support.errors import InvalidValueError
from . import flags

_OUTPUT_OPTIONS_WITH_ONTO = ("scale", "dpi", "mode", "angle", "curve", "title")
_GRAY_MODES = ("1", "L", "LA")
# Finds the unit in "20mm,3cm", and nothing in "40,50%".
_PAPER_UNIT = "(?i)mm|cm|in|pt"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_input_flags(parser)
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="PATH",
        help="the file to write, whose suffix picks the format; - is standard output",
    )
    parser.add_argument("--format", help="png, svg, pdf, json, jpg and so on, if the suffix does not tell it")
    flags.add_option_flags(parser, "text", TEXT_OPTIONS)
    flags.add_option_flags(parser, "image", IMAGE_OPTIONS)
    flags.add_option_flags(parser, "PDF", PAGE_OPTIONS)

    onto = parser.add_argument_group("drawing on an existing image or PDF")
    onto.add_argument("--onto", metavar="FILE", help="draw on this image or PDF; --angle rotates the text about --at")
    onto.add_argument(
        "--page", type=int, metavar="N", help="the page of that PDF (default 1); PDF output keeps the other pages"
    )
    onto.add_argument(
        "--at", metavar="X,Y", help="the position, in pixels or per cent, as in 40,20 or 50%%,90%% (default 0,0)"
    )
    onto.add_argument("--anchor", metavar="XY", help="Pillow's two letters, such as mm (default: the box's top left)")
    _, bleed_help = DESIGN_OPTIONS["bleed"]
    onto.add_argument("--bleed", metavar="LENGTH", help=bleed_help)
    flags.allow_negative_values(parser)


def run(arguments: argparse.Namespace) -> int:
    """Lay out the text, and write it to the output file or to standard output."""
    is_piped = arguments.output == "-"
    default_format = "png" if is_piped else None
    format = output_format_of(arguments.output, arguments.format or default_format)
    if is_piped and format not in ("SVG", "JSON") and is_terminal(sys.stdout):
        raise InvalidValueError(f"{format} is not written to a terminal; name a file with -o, or redirect the output")
    text_options, output_options = _read_options(arguments)

    text_layout = layout(flags.read_input(arguments), **text_options)
    if text_options.get("overflow") == "flow" and "page_size" not in output_options:
        _warn_if_text_is_left_over(text_layout, can_use_pages=not arguments.onto)

    if arguments.onto is None:
        text_layout.save(sys.stdout.buffer if is_piped else arguments.output, format, **output_options)
        return 0
    data = _draw_onto_background(text_layout, arguments, format, output_options)
    if is_piped:
        sys.stdout.buffer.write(data)
    else:
        files.write_atomically(arguments.output, data)
    return 0


def _read_options(arguments: argparse.Namespace) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the options of the layout, and those of the output file. Refuse flags that lack the --onto they need."""
    if arguments.onto is None and (arguments.at or arguments.anchor or arguments.page is not None):
        raise InvalidValueError("--page, --at and --anchor place the text on an image; name it with --onto")
    options = flags.read_options(arguments)
    bleed = options.pop("bleed", None)  # `_add_bleed` reads it again, because it needs the unit.
    if bleed and arguments.onto is None:
        raise InvalidValueError(
            "--bleed says how much of a design is cut off after printing; name the design with --onto",
            code="bleed-needs-design",
            key="bleed",
        )
    text_options = {name: value for name, value in options.items() if name in TEXT_OPTIONS}
    output_options = {name: value for name, value in options.items() if name not in TEXT_OPTIONS}
    return text_options, output_options


def _warn_if_text_is_left_over(text_layout: Layout, *, can_use_pages: bool) -> None:
    """Warn if --overflow flow has left text for a next box, since there is none."""
    continuation = text_layout.rest()
    if continuation:
        advice = "; with --page-size, it goes on in a PDF" if can_use_pages else ""
        notice(f"warning: the text from index {continuation.lines[0].start} on is left out{advice}")


def _draw_onto_background(
    text_layout: Layout, arguments: argparse.Namespace, format: str, options: dict[str, Any]
) -> bytes:
    """Draw the text on the image or PDF page that --onto names, and return the bytes of the output file."""
    _check_options_for_onto(format, options)
    title = options.pop("title", None)
    page_index = 0 if arguments.page is None else validate.integer("--page", arguments.page, 1) - 1
    background = load_page_background(arguments.onto, page_index)
    settings = _output_settings_for(background, format, options)
    if isinstance(background, PdfPage):
        scale = options.get("scale", 1)
        dpi = None
    else:
        scale = settings.scale
        dpi = (settings.dpi, settings.dpi) if settings.dpi else background.dpi
        if not dpi and re.search(_PAPER_UNIT, f"{arguments.at} {arguments.bleed}"):
            notice("warning: the image has no resolution, so a pixel counts as a point in lengths; give --dpi")

    page = blank_page(background, settings_for_format(format, settings), has_color=False)
    if arguments.bleed:
        page = _add_bleed(page, arguments.bleed)
    position = parse_point("--at", arguments.at or "0,0", background.size, dpi)
    placement = {
        "anchor": arguments.anchor,
        "angle": options.get("angle", 0),
        "scale": scale,
        "curve": options.get("curve"),
    }
    _warn_if_cut_off(page, background, page.from_square(text_layout.bbox(page.to_square(position), **placement)))
    text_layout.draw(page, position, **placement)

    if format == "PDF" and isinstance(background, PdfPage):
        from ..vector.pdf.stamping import stamp_onto_pdf

        if title is not None:
            raise InvalidValueError("--title cannot be given with --onto a PDF, which keeps its own title", key="title")
        return stamp_onto_pdf(page)
    data, _ = encode_page(page, format, title)
    return data


def _check_options_for_onto(format: str, options: dict[str, Any]) -> None:
    """Raise an error if an output option or the format makes no sense on an existing background."""
    refused_flags = [flags.flag_name(name) for name in options if name not in _OUTPUT_OPTIONS_WITH_ONTO]
    if refused_flags:
        raise InvalidValueError(
            f"{' and '.join(refused_flags)} cannot be given with --onto, whose image is the background"
        )
    if format == "JSON":
        raise InvalidValueError("this image cannot be written as JSON; use .png")


def _output_settings_for(background: PageBackground, format: str, options: dict[str, Any]) -> OutputSettings:
    """Return the settings of the output file. A grey image stays grey, unless --mode or the format says otherwise."""
    settings = output_settings_of(options)  # This also checks the options that a PDF page leaves out below.
    if isinstance(background, PdfPage):
        # On a PDF page, --scale enlarges only the text.
        return output_settings_of({name: options[name] for name in ("dpi", "mode") if name in options})
    is_mode_open = not settings.mode and format not in ("SVG", "PDF", *REQUIRED_MODES)
    if is_mode_open and background.mode in _GRAY_MODES:
        return output_settings_of(options | {"mode": background.mode})
    return settings


def _add_bleed(page: PageModel, written_bleed: str) -> PageModel:
    """Return the page with the bleed of --bleed. A length without a paper unit counts in the page's units."""
    bleed = validate.length("--bleed", parse_option("bleed", written_bleed), 0)
    if not validate.has_paper_unit(written_bleed):
        return with_bleed(page, (bleed, bleed))
    points_per_unit_x, points_per_unit_y = page.points_per_unit
    return with_bleed(page, (bleed / points_per_unit_x, bleed / points_per_unit_y))


def _warn_if_cut_off(page: PageModel, background: PageBackground, ink_bounds: Rect) -> None:
    """Warn if the text's ink reaches beyond the page."""
    left, top, right, bottom = ink_bounds
    has_ink = left < right
    if not has_ink or not enclosing_pixels(page.area).cuts_off(ink_bounds):
        return
    width, height = background.size
    if isinstance(background, PdfPage):
        description = f"page of {width:.0f} by {height:.0f} points"
    else:
        description = f"image of {width:.0f} by {height:.0f} pixels"
    notice(
        f"warning: the text reaches from ({left:.0f}, {top:.0f}) to ({right:.0f}, {bottom:.0f}), "
        f"and is cut off by the {description}"
    )
