// The template that the Card view edits, its history for undo, and the reading and writing of its values.
//
// The template has two forms. `source` is the TOML text as it was opened. `document` is the same as plain data, and is
// what the page changes. The server puts the two together, so that the file keeps its comments.

import { setStatus } from "./dom.js";
import { isolate, translate } from "./language.js";

/**
 * @typedef {object} Box One text, picture or QR code of the template.
 * @property {string} id The name that the server's messages use, as in "[[text]] 2".
 * @property {string} title The name that the user sees, as in "Text 2".
 * @property {"text" | "picture" | "qr"} kind
 * @property {number} index Its position among the boxes of its kind, from 0.
 * @property {object} values Its keys and values in `template.document`. Changing them changes the template.
 */

const BOX_KINDS = ["text", "picture", "qr"];
/** Matches the id "[[text]] 2". */
const BOX_ID = /\[\[(text|qr|picture)\]\] (\d+)/g;
const POINTS_PER_UNIT = { pt: 1, mm: 72 / 25.4, cm: 72 / 2.54, in: 72 };

/** The template's `name`, `source`, `document` and `version`. */
export const template = { document: {} };

let undoStack = [];
let redoStack = [];
let lastGesture;

/** Edit another template, and forget the history. */
export function replaceTemplate(newTemplate) {
  Object.assign(template, newTemplate);
  lastGesture = undefined;
  undoStack = [];
  redoStack = [];
}

// Undo and redo

export function canUndo() {
  return undoStack.length > 0;
}

export function canRedo() {
  return redoStack.length > 0;
}

/**
 * Record the document for undo. Call this before each change.
 * @param {symbol | string} [gesture] Identifies one action of the user, such as a drag or typing in one field.
 *   Changes that follow each other with the same gesture are undone together.
 */
export function recordUndoStep(gesture = Symbol()) {
  if (gesture !== lastGesture) undoStack.push(structuredClone(template.document));
  lastGesture = gesture;
  redoStack = [];
  setStatus("");
}

/** Take the document from the top of one stack, and keep the current one on the other. */
function restoreDocument(fromStack, toStack) {
  if (!fromStack.length) return;
  toStack.push(template.document);
  template.document = fromStack.pop();
  lastGesture = undefined;
}

export function undo() {
  restoreDocument(undoStack, redoStack);
}

export function redo() {
  restoreDocument(redoStack, undoStack);
}

// Boxes

function boxId(kind, index) {
  return `[[${kind}]] ${index + 1}`;
}

/** Return the name that the user sees for a box's id: "[[text]] 2" becomes "Text 2". */
export function boxTitle(id) {
  return id.replace(BOX_ID, (_id, kind, number) => translate(`boxes.${kind}`, { number: Number(number) }));
}

/** @returns {Box[]} All boxes of the template. */
export function allBoxes() {
  return BOX_KINDS.flatMap((kind) =>
    (template.document[kind] ?? []).map((values, index) => ({
      id: boxId(kind, index),
      title: boxTitle(boxId(kind, index)),
      kind,
      index,
      values,
    })),
  );
}

/** @returns {Box | undefined} The box that has this id. */
export function findBox(id) {
  return allBoxes().find((box) => box.id === id);
}

/** Add a box after the others of its kind, and return its id. */
export function appendBox(kind, values) {
  template.document[kind] ??= [];
  template.document[kind].push(values);
  return boxId(kind, template.document[kind].length - 1);
}

/** Return a message of the server in the page's terms: "the template, [[text]] 2: …" becomes "Text 2: …". */
export function withBoxTitles(message) {
  return message.replace(/^the template,? ?/, "").replace(BOX_ID, (id) => isolate(boxTitle(id)));
}

// Values

/** Return the key under which `values` holds an option. A file may write `line_height` as "Line-Height", say. */
function keyAsWritten(values, name) {
  const normalize = (key) =>
    key
      .toLowerCase()
      .replace(/[\s-]+/g, "_")
      .replace("colour", "color");
  return Object.keys(values).find((key) => normalize(key) === name) ?? name;
}

/** Return an option from the values of a box or of the document, however the file spells its key. */
export function getValue(values, name) {
  return values[keyAsWritten(values, name)];
}

export function removeValue(values, name) {
  delete values[keyAsWritten(values, name)];
}

/** Set an option, and keep the spelling of its key. `undefined` or an empty string removes it. */
export function setValue(values, name, value) {
  if (value === undefined || value === "") {
    removeValue(values, name);
  } else {
    values[keyAsWritten(values, name)] = value;
  }
}

/** Return the value at the top of the template that applies to a box if the box lacks the key. */
export function inheritedValue(box, name) {
  // At the top of the template, "text" holds the boxes, and "size" and "background" are those of the card.
  if (box.kind !== "text" || ["text", "size", "background"].includes(name)) return undefined;
  return getValue(template.document, name);
}

/** Return an option of a box, from its own keys or else from the top of the template. */
export function effectiveValue(box, name) {
  return getValue(box.values, name) ?? inheritedValue(box, name);
}

/** Return the parts of a box's tailoring: "codes,digits=arabic" gives { codes: true, digits: "arabic" }. */
export function getTailoring(box) {
  const written = effectiveValue(box, "tailoring") ?? "";
  if (typeof written !== "string") return { ...written };
  if (written.trim().startsWith("{")) {
    try {
      return JSON.parse(written);
    } catch {
      return {}; // It names a column, or has a mistake that the preview reports.
    }
  }
  const items = written.split(/[\s,]+/).filter(Boolean);
  return Object.fromEntries(items.map((item) => item.split("=")).map(([key, value]) => [key, value ?? true]));
}

/** Set one part of a box's tailoring, and keep the others. An empty or false value removes that part. */
export function setTailoring(box, name, value) {
  const parts = { ...getTailoring(box), [name]: value };
  if (!value) delete parts[name];
  const entries = Object.entries(parts);
  const isSimple = entries.every(([, part]) => part === true || typeof part === "string");
  const items = entries.map(([key, part]) => (part === true ? key : `${key}=${part}`));
  let written = isSimple ? items.join(",") : JSON.stringify(parts);
  // An empty text would remove the key, and the tailoring at the top of the template would then apply again.
  if (!written && inheritedValue(box, "tailoring")) written = JSON.stringify({ codes: false });
  setValue(box.values, "tailoring", written);
}

/** Return a typed number with the digits and the decimal sign of an Arabic or Persian keyboard replaced. */
export function withLatinDigits(text) {
  // In both ranges, the last hexadecimal digit of a code point is the digit's value.
  return text.replace(/[\u0660-\u0669\u06f0-\u06f9]/g, (digit) => digit.codePointAt(0) % 16).replace("\u066b", ".");
}

/** Return a number for a text such as "-1.5". Return any other text, such as "3mm", as text. */
export function toNumberIfPlain(typedText) {
  const text = withLatinDigits(typedText);
  return /^\s*-?\d+(\.\d+)?\s*$/.test(text) ? Number(text) : text;
}

/** Return the parts of a pair that is written as [1, 2] or as "1, 2". Return [] for any other value. */
export function parsePair(value) {
  if (Array.isArray(value)) return value;
  if (typeof value !== "string" || !/[,;]/.test(value)) return [];
  return value.split(/\s*[,;]\s*/).map(toNumberIfPlain);
}

/**
 * Return a length as the template should store it: in the unit of the value that it replaces.
 * @param {number} length In the card's units, which are pixels or points.
 * @param {object} context
 * @param {*} context.oldValue For example "3mm", "50%" or a plain number.
 * @param {number} context.cardLength The card's width or height, which is 100%.
 * @param {number} context.pointsPerCardUnit
 */
export function formatLength(length, { oldValue, cardLength, pointsPerCardUnit }) {
  const oldText = typeof oldValue === "string" ? oldValue : "";
  const unit = /(%|pt|mm|cm|in)\s*$/i.exec(oldText)?.[1].toLowerCase();
  if (!unit) return Math.round(length * 10) / 10;
  const amount = unit === "%" ? (100 * length) / cardLength : (length * pointsPerCardUnit) / POINTS_PER_UNIT[unit];
  return `${Math.round(amount * 100) / 100}${unit}`;
}
