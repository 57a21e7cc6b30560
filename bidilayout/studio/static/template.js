// The template that is being edited, and its history. Boxes are named as in messages: "[[text]] 2".

import { say } from "./dom.js";
import { start } from "./server.js";

export const KINDS = { picture: "Picture", qr: "QR code", text: "Text" };
const POINTS = { pt: 1, mm: 72 / 25.4, cm: 72 / 2.54, in: 72 };

export const template = { ...start.template, saved: JSON.stringify(start.template.document) };
let past = [];
let future = [];
let lastGesture;

export const isUnsaved = () => JSON.stringify(template.document) !== template.saved;
export const canUndo = () => past.length > 0;
export const canRedo = () => future.length > 0;

export function replaceTemplate(opened) {
  Object.assign(template, opened, { saved: "" });
  past = [];
  future = [];
}

// Changes of one gesture, such as a drag or typing in one field, are undone together.
export function remember(gesture = Symbol()) {
  if (gesture !== lastGesture) past.push(structuredClone(template.document));
  lastGesture = gesture;
  say("");
  future = [];
}

export function travel(isBack) {
  const [from, to] = isBack ? [past, future] : [future, past];
  if (!from.length) return;
  to.push(template.document);
  template.document = from.pop();
  lastGesture = undefined;
}

export function boxes() {
  return Object.keys(KINDS).flatMap((kind) =>
    (template.document[kind] ?? []).map((table, index) => ({ key: `[[${kind}]] ${index + 1}`, kind, index, table })),
  );
}

export const inPlainWords = (message) =>
  message
    .replace(/^the template,? ?/, "")
    .replace(/\[\[(text|qr|picture)\]\] (\d+)/g, (_, kind, number) => `${KINDS[kind]} ${number}`);

export const boxOf = (key) => boxes().find((box) => box.key === key);

// A file may spell a key as a flag is spelled.
const spelling = (table, name) =>
  Object.keys(table).find(
    (key) =>
      key
        .toLowerCase()
        .replace(/[\s-]+/g, "_")
        .replace("colour", "color") === name,
  ) ?? name;

export const get = (table, name) => table[spelling(table, name)];

export function set(table, name, value) {
  if (value === undefined || value === "") delete table[spelling(table, name)];
  else table[spelling(table, name)] = value;
}

export const numberOrText = (written) => (/^\s*-?\d+(\.\d+)?\s*$/.test(written) ? Number(written) : written);

export function pairOf(value) {
  if (Array.isArray(value)) return value;
  return typeof value === "string" && /[,;]/.test(value) ? value.split(/\s*[,;]\s*/).map(numberOrText) : [];
}

// A length in the card's units, in the unit that it was written in before.
export function rewritten(old, value, extent, points) {
  const unit = /(%|pt|mm|cm|in)\s*$/i.exec(typeof old === "string" ? old : "")?.[1].toLowerCase();
  if (!unit) return Math.round(value * 10) / 10;
  const number = unit === "%" ? (100 * value) / extent : (value * points) / POINTS[unit];
  return `${Math.round(number * 100) / 100}${unit}`;
}
