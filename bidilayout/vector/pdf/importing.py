"""Copies pages of users' PDFs into ours, as forms. Their vector graphics, fonts and text stay as they are.

Two things that belong to the whole file come with a page: its layers (optional content), and its output intents, which
describe the press for which its colours are meant.
"""

from typing import Any

from ...page.pdf.copying import Copier
from ...page.pdf.flattening import flatten_page
from ...page.pdf.layers import Layers
from ...page.pdf.lookup import entry, is_stream, read_text, resolved
from ...page.pdf.opening import open_pdf_page
from ...page.pdf.page_info import PdfPage, Permission
from ...support.errors import warn
from ...support.escaping import quoted
from .objects import PdfObjects, array, dictionary


class PageImporter:
    """Copies pages into one PDF. What several pages of a file share, such as a font, is stored once."""

    def __init__(self, objects: PdfObjects) -> None:
        self._objects = objects
        self._copier = Copier(objects.reserve_number, keeps_pages=False)
        self._form_references: dict[tuple[bytes, int], str] = {}  # by the file's bytes and the page's number
        self._seen_files: set[bytes] = set()
        self._presses: list[bytes | str] = []  # those that the output intents of our file describe
        self._layers: list[str] = []  # the references to the layers of all designs
        # OFF has the hidden layers, and AS the rules for printing and so on.
        self._initial_layer_state: dict[str, list[str]] = {}

    def form_reference(self, page: PdfPage) -> str:
        """Return the reference to a form that shows the page, in the coordinates of the page's file."""
        key = (page.data, page.number)
        if key not in self._form_references:
            page.check_may_be_changed()
            self._form_references[key] = self._copy_page(page)
        return self._form_references[key]

    def _copy_page(self, page: PdfPage) -> str:
        """Copy a page and every object that it refers to, and return the reference to its form."""
        with open_pdf_page(page) as (file, source):
            form = self._copier.serialize(flatten_page(file, source, page))
            self._keep_output_intents(file.output_intents(source), page.path)
            if page.data not in self._seen_files:
                _warn_of_restrictions(page)
                self._keep_layers(Layers(file.catalog))
                self._objects.version = max(self._objects.version, file.version)
                self._seen_files.add(page.data)
            for pdf_object in self._copier.pending_objects():
                self._objects.add_object(pdf_object)
        return form

    def _keep_layers(self, layers: Layers) -> None:
        """List the file's layers in our catalog. A layer that the designer has hidden would otherwise show."""
        if not layers.all:
            return
        self._layers += map(self._copier.serialize, layers.all)
        for key, values in (("OFF", layers.hidden), ("AS", layers.automatic_states)):
            if values:
                self._initial_layer_state.setdefault(key, []).extend(map(self._copier.serialize, values))
        initial_state = {key: array(values) for key, values in self._initial_layer_state.items()}
        self._objects.catalog["OCProperties"] = dictionary(OCGs=array(self._layers), D=dictionary(**initial_state))

    def _keep_output_intents(self, intents: list[Any], path: str) -> None:
        """Give our file the output intents of the first design that has any. Warn if a later design has others."""
        presses = [_press_of(resolved(intent)) for intent in intents]
        if presses and not self._presses:
            self._presses = presses
            self._objects.catalog["OutputIntents"] = self._copier.serialize(intents)
        elif not set(presses) <= set(self._presses):
            warn(
                f"{quoted(path)} has another output intent than an earlier design, whose intent the new PDF keeps; "
                "write designs for different presses into different files",
                code="pdf-output-intents-differ",
                path=path,
            )


def _press_of(intent: Any) -> bytes | str:
    """Return what tells output intents apart: the colour profile, or else the name of the printing condition."""
    profile = entry(intent, "/DestOutputProfile")
    return bytes(profile.get_data()) if is_stream(profile) else read_text(entry(intent, "/OutputConditionIdentifier"))


def _warn_of_restrictions(page: PdfPage) -> None:
    """Warn if the page's file forbids something, such as printing, because our file will not forbid it."""
    if page.permissions != Permission.ALL:
        forbidden = [str(permission.name).lower().replace("_", " ") for permission in ~page.permissions]
        warn(
            f"{quoted(page.path)} is encrypted and withholds some permissions ({', '.join(forbidden)}), but the new "
            "PDF has no restrictions. `render --onto` keeps them.",
            code="pdf-restrictions-dropped",
            path=page.path,
            details={"forbidden": forbidden},
        )
