"""A page of a user's PDF as a form in ours, with its vectors, fonts and text as they are."""

import io
from typing import Any

import pydyf
from pypdf import generic

from ...page.pdf_pages import PdfPage
from ...page.pdf_reading import reading
from ..common import numbers
from .objects import Objects

_UNWANTED = ("/Parent", "/P", "/StructParent", "/StructParents", "/Length", "/PieceInfo")
_HIDDEN, _PRINTED = 2, 4  # flags of an annotation


class _Written(pydyf.Object):  # type: ignore[misc]
    data = b"null"


class _Copier:
    def __init__(self, objects: Objects) -> None:
        self._objects, self._references = objects, dict[int, str]()
        self._waiting: list[tuple[Any, Any]] = []

    def written(self, value: Any) -> str:
        """What it refers to is copied by `finish`."""
        if isinstance(value, generic.IndirectObject):
            if value.idnum not in self._references:
                target = value.get_object()
                copy = pydyf.Stream() if isinstance(target, generic.StreamObject) else _Written()
                self._references[value.idnum] = self._objects.add(copy).reference.decode()
                self._waiting.append((target, copy))
            return self._references[value.idnum]
        if isinstance(value, generic.DictionaryObject):
            return "<<" + " ".join(f"/{key} {own}" for key, own in self._entries(value).items()) + ">>"
        if isinstance(value, generic.ArrayObject):
            return f"[{' '.join(map(self.written, value))}]"
        if isinstance(value, generic.TextStringObject | generic.ByteStringObject):
            return f"<{value.original_bytes.hex()}>"
        (value if value is not None else generic.NullObject()).write_to_stream(file := io.BytesIO())
        return file.getvalue().decode("ascii")

    def _entries(self, value: Any) -> dict[str, str]:
        # Among resources or glyphs, any name may stand.
        unwanted = _UNWANTED if "/Subtype" in value or isinstance(value, generic.StreamObject) else ()
        if value.get("/Type") in ("/Page", "/Pages"):
            return {}
        return {self.written(key)[1:]: self.written(own) for key, own in dict.items(value) if key not in unwanted}

    def finish(self) -> None:
        while self._waiting:
            source, copy = self._waiting.pop()
            if isinstance(copy, _Written):
                copy.data = self.written(source).encode()
            else:
                copy.stream, copy.extra = [source._data], self._entries(source)  # noqa: SLF001  # still compressed


def imported(objects: Objects, page: PdfPage) -> str:
    """The reference to a form, in the file's own coordinates."""
    key = page.data, page.number
    if key not in objects.known:
        with reading(page.data, page.path) as reader:
            objects.known[key] = _form(objects, reader, page)
    return objects.known[key]


def _form(objects: Objects, reader: Any, page: PdfPage) -> str:
    source, copier = reader.pages[page.number], _Copier(objects)
    contents = source.get_contents()
    common = {"Type": "/XObject", "Subtype": "/Form", "BBox": f"[{numbers(*page.media)}]"}
    own = {key[1:]: copier.written(source.raw_get(key)) for key in ("/Resources", "/Group") if key in source}
    form = objects.stream(b"" if contents is None else contents.get_data(), **{"Resources": "<<>>", **own, **common})
    placed = [("", form), *((matrix, copier.written(look)) for matrix, look in _appearances(source))]
    if len(placed) > 1:
        content = " ".join(f"q {matrix} /A{number} Do Q" for number, (matrix, _) in enumerate(placed))
        names = " ".join(f"/A{number} {reference}" for number, (_, reference) in enumerate(placed))
        form = objects.stream(content.encode(), Resources=f"<</XObject <<{names}>>>>", **common)
    _keep_layers(objects, reader.root_object.get("/OCProperties"), copier)
    copier.finish()
    return form


def _appearances(source: Any) -> list[tuple[str, Any]]:
    """Of the stamps and filled fields that are printed, each with the operator that places it (ISO 32000, 12.5.5)."""
    found = []
    for note in (own.get_object() for own in source.annotations or ()):
        if (
            not isinstance(note, dict)
            or "/AP" not in note
            or int(_entry(note, "/F", 0)) & (_HIDDEN | _PRINTED) != _PRINTED
        ):
            continue
        look = dict.get(note["/AP"], "/N")
        if look is not None and not isinstance(look.get_object(), generic.StreamObject):
            look = dict.get(look.get_object(), note.get("/AS"))
        if look is None or "/BBox" not in (stream := look.get_object()):
            continue
        stream.setdefault(generic.NameObject("/Subtype"), generic.NameObject("/Form"))
        a, b, c, d, e, f = map(float, _entry(stream, "/Matrix", (1, 0, 0, 1, 0, 0)))
        box, rect = list(map(float, stream["/BBox"])), list(map(float, note["/Rect"]))
        xs, ys = zip(*((a * x + c * y + e, b * x + d * y + f) for x in box[::2] for y in box[1::2]))
        if max(xs) > min(xs) and max(ys) > min(ys):
            across, up = abs(rect[2] - rect[0]) / (max(xs) - min(xs)), abs(rect[3] - rect[1]) / (max(ys) - min(ys))
            matrix = across, 0, 0, up, min(rect[::2]) - across * min(xs), min(rect[1::2]) - up * min(ys)
            found.append((f"{numbers(*matrix, places=6)} cm", look))
    return found


def _keep_layers(objects: Objects, properties: Any, copier: _Copier) -> None:
    """A layer that the designer has hidden would otherwise show."""
    if properties is None or "/OCGs" not in (properties := properties.get_object()):
        return
    every, settings = list(properties["/OCGs"]), _entry(properties, "/D", {})
    on, off = (list(_entry(settings, key, [])) for key in ("/ON", "/OFF"))
    hidden = [layer for layer in every if layer not in on] if settings.get("/BaseState") == "/OFF" else off
    empty = pydyf.Dictionary({"OCGs": pydyf.Array(), "D": pydyf.Dictionary({"OFF": pydyf.Array()})})
    ours = objects.pdf.catalog.setdefault("OCProperties", empty)
    ours["OCGs"].extend(map(copier.written, every))
    ours["D"]["OFF"].extend(map(copier.written, hidden))


def _entry(dictionary: Any, key: str, default: Any) -> Any:
    """pypdf's `get` would leave a reference as it is."""
    return dictionary[key] if key in dictionary else default  # noqa: SIM401
