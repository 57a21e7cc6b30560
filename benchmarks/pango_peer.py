"""Pango's side of compare.py, for a Python that has gi and cairo (Debian: python3-gi-cairo, gir1.2-pango-1.0).

Reads {"warm", "timed", "width", "draw"} as JSON and prints the seconds for each timed text, twice over.
"""

import json
import sys

import cairo
import gi
from common import SIZE, time_job

gi.require_version("Pango", "1.0")
gi.require_version("PangoCairo", "1.0")
from gi.repository import Pango, PangoCairo  # noqa: E402

job = json.load(sys.stdin)
context = PangoCairo.FontMap.get_default().create_context()
font = Pango.FontDescription.from_string(f"DejaVu Sans {SIZE}px")


def work(text: str) -> None:
    layout = Pango.Layout(context)
    layout.set_font_description(font)
    layout.set_width(job["width"] * Pango.SCALE if job["width"] else -1)
    layout.set_text(text, -1)
    width, height = layout.get_pixel_size()
    if job["draw"]:
        surface = cairo.ImageSurface(cairo.FORMAT_RGB24, job["width"] or width, height)
        painter = cairo.Context(surface)
        painter.set_source_rgb(1, 1, 1)
        painter.paint()
        painter.set_source_rgb(0, 0, 0)
        PangoCairo.show_layout(painter, layout)


time_job(work, job)
