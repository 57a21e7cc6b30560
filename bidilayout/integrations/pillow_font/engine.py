"""Laying out the lines that Pillow asks for, with one font and one set of options."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from ...block.building import build_block_for_drawing
from ...request.options import resolve_options
from ...support import validate
from .arguments import as_single_line, normalize_features
from .measured_line import MeasuredLine, freetype_metrics, round_half_up

PillowText: TypeAlias = str | bytes | bytearray
Features: TypeAlias = Sequence[str] | None

# Lines are cached because Pillow asks for each up to three times: to align it, to stroke it and to fill it.
_MAX_CACHED_LINES = 64
_MAX_CACHED_TEXT_LENGTH = 500
_COMMON_SCRIPT = "Zyyy"


class Engine:
    """The object that takes the place of FreeType's face, which Pillow keeps as `font.font`.

    Programs read some members of that face directly, so this class has them too: `family`, `style`, `ascent`,
    `descent`, `height`, `x_ppem`, `y_ppem`, `glyphs` and `getsize`.
    """

    def __init__(self, options: Mapping[str, Any]) -> None:
        self._resolved_options = resolve_options(options)
        style = self._resolved_options.style
        loaded_fonts = style.fonts.requested
        # From now on the loaded fonts stand in place of their paths, so that the files may be deleted, as in Pillow.
        self.options = {**options, "font": loaded_fonts}
        self.primary_font = loaded_fonts[0] if loaded_fonts else style.fonts.first(_COMMON_SCRIPT)
        self.size = style.size
        self._metrics = freetype_metrics(self.primary_font, self.size)
        self._cached_lines: dict[tuple[object, ...], MeasuredLine] = {}

        self.family = self.primary_font.family
        self.ascent, self.descent, self.height = self._metrics
        self.x_ppem = self.y_ppem = round_half_up(self.size)
        self.glyphs: int = self.primary_font.face.hb.glyph_count

    @property
    def style(self) -> str:
        """The name of the font's style. For a variable font that is set to a named instance, that instance's name."""
        font = self.primary_font
        if font.variations:
            defaults = {axis.tag: axis.default_value for axis in font.face.hb.axis_infos}
            current_values = defaults | font.variations
            for name, values in font.face.instances().items():
                if values == current_values:
                    return name
        return font.style

    def lay_out(
        self, text: PillowText, direction: str | None, features: Features, language: str | None
    ) -> MeasuredLine:
        """Return the text as one laid-out line. The other arguments are Pillow's, and overrule the font's options."""
        text = as_single_line(text)
        feature_strings = () if features is None else normalize_features(features)
        if direction is not None:
            validate.choice("direction", direction, ("ltr", "rtl", "ttb"))
        if language is not None:
            validate.text("language", language)

        key = (text, direction, feature_strings, language)
        line = self._cached_lines.get(key)
        if line is not None:
            return line

        if direction or feature_strings or language:
            options = resolve_options(self._options_for_call(direction, feature_strings, language))
        else:
            options = self._resolved_options
        line = MeasuredLine(build_block_for_drawing(text, options), self._metrics)
        if len(self._cached_lines) >= _MAX_CACHED_LINES:
            self._cached_lines.clear()
        if len(text) <= _MAX_CACHED_TEXT_LENGTH:
            self._cached_lines[key] = line
        return line

    def _options_for_call(
        self, direction: str | None, features: tuple[str, ...], language: str | None
    ) -> dict[str, Any]:
        """Return the font's options, combined with the arguments of one call."""
        options = dict(self.options)
        if direction == "ttb":
            options.setdefault("orientation", "upright")
            options["writing_mode"] = "vertical"
        elif direction:
            options["direction"] = direction
        if features:
            options["features"] = options.get("features", ()) + features
        if language:
            options["language"] = language
        return options

    def getsize(
        self,
        text: PillowText,
        mode: str = "",
        direction: str | None = None,
        features: Features = None,
        language: str | None = None,
        anchor: str | None = None,
    ) -> tuple[tuple[int, int], tuple[int, int]]:
        """Return the size of the text's bounding box, and the offset of its top left corner from the anchor."""
        line = self.lay_out(text, direction, features, language)
        anchor_x, anchor_y = line.anchor_point(anchor)
        return line.box.size, (line.box.left - anchor_x, line.box.top - anchor_y)
