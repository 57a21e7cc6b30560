"""Whether a font sets digits into a number sign. Some have the sign, but leave it empty beside them."""

import uharfbuzz as hb

from .font import Font


def spans_digits(font: Font, number: str) -> bool:
    """`number` is the sign and its digits. They are spanned if the whole is much narrower than its parts."""
    buffer = hb.Buffer()
    buffer.add_str(number)
    buffer.direction, buffer.script = "ltr", "Arab"
    hb.shape(font.hb, buffer)
    sign, *digits = (font.hb.get_glyph_h_advance(font.glyph_id(own) or 0) for own in number if own != "\u200d")
    if not sign or buffer.glyph_infos[0].codepoint != font.glyph_id(number[0]):
        return True  # a sign that overhangs, or a form of it that is made for these digits
    return bool(sum(position.x_advance for position in buffer.glyph_positions) < sign + sum(digits) / 2)
