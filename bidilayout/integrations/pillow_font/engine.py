"""The lines of one font with one set of options."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from ...block.building import build_block_for_drawing
from ...request.options import resolve_options
from ...support import validate
from .arguments import features_of, one_line
from .measured_line import Line, metrics_of, nearest

Text: TypeAlias = str | bytes | bytearray
Features: TypeAlias = Sequence[str] | None
_MOST_REMEMBERED = 64  # lines; Pillow asks for each up to three times, to align, stroke and fill it
_LONGEST_REMEMBERED = 500  # characters


class Engine:
    """It stands where Pillow keeps FreeType's face, as `font.font`, and has the members that programs read there."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        setting = resolve_options(options).style
        self.fonts = setting.fonts.requested
        self.first = self.fonts[0] if self.fonts else setting.fonts.first("Zyyy")
        self.size = setting.size
        self.options = {**options, "font": self.fonts}  # loaded once, as in Pillow, so the files may go
        self._plain = resolve_options(self.options)
        self.metrics = metrics_of(self.first, self.size)
        self.ascent, self.descent, self.height = self.metrics
        self.x_ppem = self.y_ppem = nearest(self.size)
        self.glyphs: int = self.first.face.hb.glyph_count
        self.family = self.first.family
        self._lines: dict[tuple[object, ...], Line] = {}

    @property
    def style(self) -> str:
        """That of the named instance, if a variable font is at one."""
        face = self.first.face
        if self.first.variations:
            axes = {axis.tag: axis.default_value for axis in face.hb.axis_infos} | self.first.variations
            return next((name for name, own in face.instances().items() if own == axes), self.first.style)
        return self.first.style

    def line(self, text: Text, direction: str | None, features: Features, language: str | None) -> Line:
        text, tags = one_line(text), () if features is None else features_of(features)
        if direction is not None:
            validate.choice("direction", direction, ("ltr", "rtl", "ttb"))
        if language is not None:
            validate.text("language", language)
        key = (text, direction, tags, language)
        if (line := self._lines.get(key)) is None:
            options = (
                resolve_options(self._options_for(direction, tags, language))
                if direction or tags or language
                else self._plain
            )
            line = Line(build_block_for_drawing(text, options), self.metrics)
            if len(self._lines) >= _MOST_REMEMBERED:
                self._lines.clear()
            if len(text) <= _LONGEST_REMEMBERED:
                self._lines[key] = line
        return line

    def _options_for(self, direction: str | None, features: tuple[str, ...], language: str | None) -> dict[str, Any]:
        options = dict(self.options)
        if direction == "ttb":
            options = {"orientation": "upright", **options, "writing_mode": "vertical"}
        elif direction:
            options["direction"] = direction
        if features:
            options["features"] = options.get("features", ()) + features
        if language:
            options["language"] = language
        return options

    def getsize(
        self,
        text: Text,
        mode: str = "",
        direction: str | None = None,
        features: Features = None,
        language: str | None = None,
        anchor: str | None = None,
    ) -> tuple[tuple[int, int], tuple[int, int]]:
        """The size of the text's box, and its corner."""
        line = self.line(text, direction, features, language)
        x, y = line.anchor_point(anchor)
        return line.box.size, (line.box.left - x, line.box.top - y)
