"""Pages of users' PDFs as forms in ours, with their vectors, fonts and text as they are."""

from typing import Any

import pydyf

from ...page.pdf.copying import Copier
from ...page.pdf.flattening import flatten_page
from ...page.pdf.layers import Layers
from ...page.pdf.lookup import entry, is_stream, read_text, resolved
from ...page.pdf.opening import open_pdf_page
from ...page.pdf.page_info import PdfPage, Permission
from ...support.errors import warn
from ...support.escaping import quoted
from .objects import PdfObjects


class _Copied(pydyf.Object):  # type: ignore[misc]
    """An object that is already written in PDF syntax."""

    data = b"null"

    @property
    def compressible(self) -> bool:
        """Whether it may stand in an object stream."""
        return not self.data.endswith(b"endstream")


class Importer:
    """Copies pages into one PDF. What several pages of a file share, such as a font, is stored once."""

    def __init__(self, objects: PdfObjects) -> None:
        self._objects = objects
        self._copier = Copier(lambda: int(objects.add(_Copied()).number), keeps_pages=False)
        self._forms: dict[tuple[bytes, int], str] = {}
        self._files: set[bytes] = set()
        self._presses: list[bytes | str] = []  # those that the output intents of our file describe

    def form_of(self, page: PdfPage) -> str:
        """Return the reference to a form that shows the page, in its file's own coordinates."""
        key = page.data, page.number
        if key not in self._forms:
            page.check_may_be_changed()
            self._forms[key] = self._copied(page)
        return self._forms[key]

    def _copied(self, page: PdfPage) -> str:
        with open_pdf_page(page) as (file, source):
            form = self._copier.serialize(flatten_page(file, source, page))
            self._keep_output_intents(file.output_intents(source), page.path)
            if page.data not in self._files:
                _warn_of_restrictions(page)
                self._keep_layers(Layers(file.catalog))
                self._objects.version = max(self._objects.version, file.version)
                self._files.add(page.data)
            for number, body in self._copier.pending_objects():
                self._objects.pdf.objects[number].data = body
        return form

    def _keep_layers(self, layers: Layers) -> None:
        """List the file's layers in our catalog. A layer that the designer has hidden would otherwise show."""
        if not layers.all:
            return
        empty = pydyf.Dictionary({"OCGs": pydyf.Array(), "D": pydyf.Dictionary()})
        ours = self._objects.pdf.catalog.setdefault("OCProperties", empty)
        ours["OCGs"].extend(map(self._copier.serialize, layers.all))
        for key, values in (("OFF", layers.hidden), ("AS", layers.automatic_states)):
            if values:
                ours["D"].setdefault(key, pydyf.Array()).extend(map(self._copier.serialize, values))

    def _keep_output_intents(self, intents: list[Any], path: str) -> None:
        """Make the first design's output intents those of our file."""
        presses = [_press_of(resolved(intent)) for intent in intents]
        if presses and not self._presses:
            self._presses = presses
            self._objects.pdf.catalog["OutputIntents"] = self._copier.serialize(intents)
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
    forbidden = [str(permission.name).lower().replace("_", " ") for permission in ~page.permissions]
    if page.permissions != Permission.ALL:
        warn(
            f"{quoted(page.path)} is encrypted and withholds some permissions ({', '.join(forbidden)}), but the new "
            "PDF has no restrictions. `render --onto` keeps them.",
            code="pdf-restrictions-dropped",
            path=page.path,
            details={"forbidden": forbidden},
        )
