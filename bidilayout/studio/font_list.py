"""The list from which the font of a text box is chosen: the fonts that have the box's letters, and their samples."""

import contextlib
import os
from collections.abc import Callable
from typing import Any

from ..api.layout import Layout
from ..block.building import build_block
from ..raster.image_formats import encode_image
from ..readers.cell_values import option_from_cell
from ..support import validate
from ..support.confinement import check_path
from ..support.errors import Error, collecting_warnings
from ..typefaces import bundled, installed
from ..typefaces.face import face_from_file
from .answers import png_data_url
from .workspace import Workspace

# A sample is drawn at twice the size at which the page shows it, so that it is sharp on any screen.
_SAMPLE_OPTIONS = {"size": 40, "width": 640, "height": 84, "valign": "middle", "max_lines": 1, "overflow": "ellipsis"}
_MAX_SAMPLE_LENGTH = 60


def list_fonts(workspace: Workspace, request: dict[str, Any]) -> list[dict[str, Any]]:
    """Return the `name` of each font, and its `coverage`: the share of the letters of the request's `text` that it has.

    The fonts with the highest coverage come first. Among equals, the folder's files come before bundled families, and
    those before installed ones.
    """
    letters = {character for character in validate.text("text", request["text"]) if character.isalpha()}
    coverages: dict[str, float] = {}

    def add(name: str, has_character: Callable[[str], bool]) -> None:
        coverage = sum(map(has_character, letters)) / len(letters) if letters else 1
        coverages[name] = max(coverage, coverages.get(name, 0))

    for file_name in workspace.list_files()["fonts"]:
        with contextlib.suppress(Error):  # A damaged file is not offered.
            add(file_name, face_from_file(check_path(os.path.join(workspace.folder, file_name))).has)
    for family in sorted(bundled.FAMILIES):
        add(family, bundled.face_of(family, None).has)
    for face in sorted(installed.faces(), key=lambda face: face.traits.family):
        add(face.traits.family, face.has)
    names = sorted(coverages, key=lambda name: -coverages[name])
    return [{"name": name, "coverage": coverages[name]} for name in names]


def draw_font_sample(workspace: Workspace, request: dict[str, Any]) -> dict[str, str]:
    """Return an `image` of the start of the request's `text` in its `font`. An empty name means the default fonts."""
    text = " ".join(validate.text("text", request["text"]).split())[:_MAX_SAMPLE_LENGTH]
    options = dict(_SAMPLE_OPTIONS)
    with collecting_warnings():
        if request["font"]:
            options["font"] = option_from_cell("font", request["font"], workspace.folder)
        image = Layout(build_block(text, options)).to_image(background=None, clip=True)
    return {"image": png_data_url(encode_image(image, "PNG", compress_quickly=True))}
