// The values with which a new text, picture or QR code starts, so that it is visible and useful at once.

import { translate } from "./language.js";
import { getValue, setValue, template } from "./template.js";

/** The size of a card that has no design, as the template has it and in points. This is A6, lying on its long side. */
export const BLANK_CARD = { written: ["148mm", "105mm"], size: [419.53, 297.64] };

/** The text of a new QR code. The page reminds the user to replace it. */
export const SAMPLE_LINK = "https://example.org/{#}";

/** Matches the name of a column of people's names (also in Arabic, Hebrew and Persian), but not "number". */
const NAME_COLUMN = /name|اسم|שם|نام/;

/** New boxes of one kind cycle through this many positions, one below the other, so that they do not hide each other. */
const STAGGERED_POSITIONS = 4;
/** A new text takes these keys from the last one. */
const INHERITED_KEYS = ["font", "color", "tailoring"];

function staggeredPosition(kind, x, y, cardHeight) {
  const existingCount = template.document[kind]?.length ?? 0;
  const shift = ((existingCount % STAGGERED_POSITIONS) * cardHeight) / 7;
  return [Math.round(x), Math.round(y + shift)];
}

/** Return the side of a new picture or QR code. */
function squareSide(cardSize) {
  return Math.round(Math.min(...cardSize) / 4);
}

/** Return the column that most likely holds people's names. */
export function likelyNameColumn(columns) {
  return columns.find((name) => NAME_COLUMN.test(name)) ?? columns[0];
}

/**
 * Return a centred text box. It shows a column that no box uses yet, a column of names first.
 * @param {[number, number]} cardSize
 * @param {string[]} columns The columns of the open table.
 * @param {object} [lastText] The values of the text box whose font and colour it takes.
 */
export function newText([cardWidth, cardHeight], columns, lastText = {}) {
  const documentJson = JSON.stringify(template.document).toLowerCase();
  const column = likelyNameColumn(columns.filter((name) => !documentJson.includes(`{${name}}`)));
  const values = {
    text: column ? `{${column}}` : translate("boxes.new-text"),
    at: staggeredPosition("text", cardWidth / 5, cardHeight / 3, cardHeight),
    width: Math.round(cardWidth * 0.6),
    height: Math.round(cardHeight / 7),
    size: Math.round(Math.min(cardWidth, cardHeight) / 14),
    align: "center",
    valign: "middle",
    overflow: "shrink",
  };
  for (const key of INHERITED_KEYS) setValue(values, key, structuredClone(getValue(lastText, key)));
  return values;
}

/** Return a new text box, moved down until it covers none of the outlines. If the card has no room, it stays. */
export function movedBelowOthers(values, outlines, [, cardHeight]) {
  const { at, width, height } = values;
  let [x, y] = at;
  const fromTopToBottom = outlines.toSorted((first, second) => first[1] - second[1]);
  for (const [left, top, right, bottom] of fromTopToBottom) {
    const overlaps = left < x + width && x < right && top < y + height && y < bottom;
    if (overlaps) y = Math.ceil(bottom);
  }
  return y + height <= cardHeight ? { ...values, at: [x, y] } : values;
}

/** Return a picture at the top left. A photo from a column fills its box; a fixed image, such as a logo, is not cut. */
export function newPicture(cardSize, file) {
  const [, cardHeight] = cardSize;
  const side = squareSide(cardSize);
  return {
    file,
    at: staggeredPosition("picture", side / 4, side / 4, cardHeight),
    size: [side, side],
    fit: file.includes("{") ? "cover" : "contain",
  };
}

/** Return a QR code at the bottom right, far enough from the edge to leave a design's border visible. */
export function newQrCode(cardSize) {
  const side = squareSide(cardSize);
  return {
    text: SAMPLE_LINK,
    at: cardSize.map((cardLength) => Math.round(cardLength - side * 1.4)),
    size: side,
  };
}
