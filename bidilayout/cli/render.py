"""bidilayout render"""

import argparse
import re
import sys
from typing import Any

from ..api.functions import layout
from ..api.layout import Layout
from ..api.saving import encode_page, settings_for_format
from ..block.bounds import enclosing_pixels
from ..page.bleed import with_bleed
from ..page.builders import blank_page, load_page_background
from ..page.output_settings import output_settings_of
from ..page.pdf.page_info import PdfPage
from ..raster.image_formats import REQUIRED_MODES, output_format_of
from ..readers import geometry_parsers
from ..readers.option_table import DESIGN_OPTIONS, IMAGE_OPTIONS, PAGE_OPTIONS, TEXT_OPTIONS, parse_option
from ..support import files, validate
from ..support.consoles import is_terminal, notice
from ..support.errors import InvalidValueError
from . import flags


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_input(parser)
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="PATH",
        help="its suffix picks the format; - is standard output",
    )
    parser.add_argument("--format", help="png, svg, pdf, json, jpg and so on, where the suffix does not say")
    flags.add_options(parser, "text", TEXT_OPTIONS)
    flags.add_options(parser, "picture", IMAGE_OPTIONS)
    flags.add_options(parser, "PDF", PAGE_OPTIONS)
    onto = parser.add_argument_group("on a picture of your own")
    onto.add_argument("--onto", metavar="FILE", help="draw on this picture or PDF; --angle turns the text about --at")
    onto.add_argument(
        "--page", type=int, metavar="N", help="of that PDF (default 1); in PDF output, the others are kept"
    )
    onto.add_argument("--at", metavar="X,Y", help="in pixels or per cent, as in 40,20 or 50%%,90%% (default 0,0)")
    onto.add_argument("--anchor", metavar="XY", help="Pillow's two letters, such as mm (default: the box's top left)")
    onto.add_argument("--bleed", metavar="LENGTH", help=DESIGN_OPTIONS["bleed"][1])
    flags.allow_negative_values(parser)


def run(arguments: argparse.Namespace) -> int:
    is_piped = arguments.output == "-"
    format = output_format_of(arguments.output, arguments.format or ("png" if is_piped else None))
    if is_piped and format not in ("SVG", "JSON") and is_terminal(sys.stdout):
        raise InvalidValueError(f"{format} is not written to a terminal; name a file with -o, or redirect the output")
    if arguments.onto is None and (arguments.at or arguments.anchor or arguments.page is not None):
        raise InvalidValueError("--page, --at and --anchor place the text on a picture; name it with --onto")
    options = flags.options_of(arguments)
    if options.pop("bleed", None) and arguments.onto is None:
        raise InvalidValueError(
            "--bleed says how much of a design is cut off after printing; name the design with --onto",
            code="bleed-needs-design",
            key="bleed",
        )
    saving = {name: options.pop(name) for name in list(options) if name not in TEXT_OPTIONS}
    laid_out = layout(flags.text_of(arguments), **options)
    if options.get("overflow") == "flow" and "page_size" not in saving and (rest := laid_out.rest()):
        advice = "" if arguments.onto else "; with --page-size, it goes on in a PDF"
        notice(f"warning: the text from index {rest.lines[0].start} on is left out{advice}")
    if arguments.onto is None:
        laid_out.save(sys.stdout.buffer if is_piped else arguments.output, format, **saving)
    elif is_piped:
        sys.stdout.buffer.write(_drawn_onto(laid_out, arguments, format, saving))
    else:
        files.write_atomically(arguments.output, _drawn_onto(laid_out, arguments, format, saving))
    return 0


def _drawn_onto(laid_out: Layout, arguments: argparse.Namespace, format: str, options: dict[str, Any]) -> bytes:
    if unfit := [f"--{name.replace('_', '-')}" for name in options if name not in ("scale", "dpi", "mode", "angle")]:
        raise InvalidValueError(f"{' and '.join(unfit)} cannot be given with --onto, whose picture is the ground")
    if format == "JSON":
        raise InvalidValueError("this picture cannot be written as JSON; use .png")
    ground = load_page_background(
        arguments.onto, 0 if arguments.page is None else validate.integer("--page", arguments.page, 1) - 1
    )
    canvas, angle = output_settings_of(options), options.get("angle", 0)
    if isinstance(ground, PdfPage):
        scale, dpi = options.get("scale", 1), None
        canvas = output_settings_of({name: options[name] for name in ("dpi", "mode") if name in options})
    else:
        scale, dpi = canvas.scale, (canvas.dpi,) * 2 if canvas.dpi else ground.dpi
        if not canvas.mode and format not in ("SVG", "PDF", *REQUIRED_MODES) and ground.mode in ("1", "L", "LA"):
            canvas = output_settings_of({**options, "mode": ground.mode})
        if not dpi and re.search("(?i)mm|cm|in|pt", f"{arguments.at} {arguments.bleed}"):
            notice("warning: the picture has no resolution, so a pixel counts as a point in lengths; give --dpi")
    page = blank_page(ground, settings_for_format(format, canvas), has_color=False)
    if arguments.bleed:
        bleed = validate.length("--bleed", parse_option("bleed", arguments.bleed), 0)
        across, down = (
            page.points_per_unit if arguments.bleed.strip().lower().endswith(validate.PAPER_UNITS) else (1, 1)
        )
        page = with_bleed(page, (bleed / across, bleed / down))
    xy = geometry_parsers.parse_point("--at", arguments.at or "0,0", ground.size, dpi)
    place = {"xy": xy, "anchor": arguments.anchor, "angle": angle, "scale": scale}
    left, top, right, bottom = ink = page.from_square(laid_out.bbox(**place | {"xy": page.to_square(xy)}))
    if left < right and enclosing_pixels(page.area).cuts_off(ink):
        kind, unit = ("page", "points") if isinstance(ground, PdfPage) else ("picture", "pixels")
        notice(
            f"warning: the text reaches from ({left:.0f}, {top:.0f}) to ({right:.0f}, {bottom:.0f}), "
            f"and is cut off by the {kind} of {ground.size[0]:.0f} by {ground.size[1]:.0f} {unit}"
        )
    laid_out.draw(page, **place)
    if format == "PDF" and isinstance(ground, PdfPage):
        from ..vector.pdf.stamping import stamp_onto_pdf

        return stamp_onto_pdf(page)
    return encode_page(page, format)[0]
