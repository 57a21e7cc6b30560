// The values with which a new text, picture or QR code starts, so that it is visible and useful at once.

import { session } from "./server.js";
import { template } from "./template.js";

/** The size of a card that has no design, in points. This is A6, lying on its long side. */
export const BLANK_CARD_SIZE = [420, 298];

/** Matches the name of a column of images, such as "photo" (also in Arabic and Hebrew), but not "name". */
const IMAGE_COLUMN = /photo|image|picture|logo|صور|תמונה/;

/** New boxes of one kind cycle through this many positions, one below the other, so that they do not hide each other. */
const STAGGERED_POSITIONS = 4;

function staggeredPosition(kind, x, y, cardHeight) {
  const existingCount = template.document[kind]?.length ?? 0;
  const shift = ((existingCount % STAGGERED_POSITIONS) * cardHeight) / 7;
  return [Math.round(x), Math.round(y + shift)];
}

/** Return the side of a new picture or QR code. */
function squareSide(cardSize) {
  return Math.round(Math.min(...cardSize) / 4);
}

/** Return a centred text box that shows the first column that no box uses yet. */
function newText([cardWidth, cardHeight], columns) {
  const documentJson = JSON.stringify(template.document);
  const column = columns.find((name) => !documentJson.includes(`{${name}}`)) ?? columns[0];
  return {
    text: column ? `{${column}}` : "Text",
    at: staggeredPosition("text", cardWidth / 5, cardHeight / 3, cardHeight),
    width: Math.round(cardWidth * 0.6),
    height: Math.round(cardHeight / 7),
    size: Math.round(cardHeight / 12),
    align: "center",
    valign: "middle",
    overflow: "shrink",
  };
}

/** Return a picture at the top left. It shows a column of images, or else the first image in the folder. */
function newPicture(cardSize, columns) {
  const [, cardHeight] = cardSize;
  const side = squareSide(cardSize);
  const column = columns.find((name) => IMAGE_COLUMN.test(name));
  return {
    file: column ? `{${column}}` : (session.files.images[0] ?? ""),
    at: staggeredPosition("picture", side / 4, side / 4, cardHeight),
    size: [side, side],
    fit: "cover",
  };
}

/** Return a QR code at the bottom right. */
function newQrCode(cardSize) {
  const side = squareSide(cardSize);
  return {
    text: "https://example.org/{#}",
    at: cardSize.map((cardLength) => Math.round(cardLength - side * 1.25)),
    size: side,
  };
}

/**
 * Return the keys and values of a new box.
 * @param {"text" | "picture" | "qr"} kind
 * @param {[number, number]} cardSize
 * @param {string[]} columns The columns of the open table.
 */
export function newBoxValues(kind, cardSize, columns) {
  const create = { text: newText, picture: newPicture, qr: newQrCode }[kind];
  return create(cardSize, columns);
}
