// The fields of the card and of the chosen box.

import { button, note } from "./dom.js";
import { controlOf, field, insertAtCaret } from "./fields.js";
import { start } from "./server.js";
import { get, numberOrText, pairOf, remember, set, template } from "./template.js";

const PLACE = [
  { name: "at", label: "X", axis: 0 },
  { name: "at", label: "Y", axis: 1 },
];
const FIELDS = {
  card: [
    { name: "image", label: "Design", list: "pictures", isWide: true, isText: true, placeholder: "none" },
    { name: "size", label: "Card width", axis: 0 },
    { name: "size", label: "Card height", axis: 1 },
    { name: "index", label: "Page of the PDF, from 0", isWide: true, placeholder: "0" },
    { name: "dpi", label: "Dots per inch" },
    { name: "background", label: "Background", isText: true },
  ],
  text: [
    { name: "text", label: "Text of the box", isLong: true, isText: true },
    { name: "font", label: "Font of the box", list: "fonts", isText: true, placeholder: "bundled" },
    { name: "size", label: "Font size" },
    { name: "color", label: "Colour", isText: true, placeholder: "black" },
    { name: "weight", label: "Font weight", choices: ["light", "regular", "bold"] },
    { name: "align", label: "Alignment", choices: start.choices.align },
    { name: "valign", label: "Vertical alignment", choices: start.choices.valign },
    { name: "overflow", label: "If too long", choices: ["shrink", "shrink-ellipsis", "ellipsis"] },
    { name: "tailoring", label: "Keep in one piece", choices: ["codes", "numbers"] },
    ...PLACE,
    { name: "width", label: "Box width" },
    { name: "height", label: "Box height" },
    { name: "line_height", label: "Line spacing", placeholder: "the font's" },
    { name: "angle", label: "Angle", placeholder: "0" },
  ],
  picture: [
    { name: "file", label: "File", list: "pictures", isWide: true, isText: true },
    { name: "fit", label: "Fit", choices: ["contain", "cover"] },
    { name: "radius", label: "Corner radius" },
    ...PLACE,
    { name: "size", label: "Box width", axis: 0 },
    { name: "size", label: "Box height", axis: 1 },
  ],
  qr: [
    { name: "text", label: "Text of the code", isLong: true, isText: true },
    ...PLACE,
    { name: "size", label: "Side" },
    { name: "color", label: "Colour", isText: true, placeholder: "black" },
  ],
};

function fieldsOf(kind, table, onChange) {
  return FIELDS[kind].map((own) => {
    const { name, axis, isText } = own;
    const value = get(table, name);
    const gesture = Symbol();
    const shown = axis === undefined ? value : (pairOf(value)[axis] ?? (axis ? "" : value));
    const above = kind === "text" && !["text", "size"].includes(name) ? get(template.document, name) : undefined;
    return field({ ...own, placeholder: above ?? own.placeholder }, shown, (written) => {
      remember(gesture);
      const plain = isText ? written : numberOrText(written);
      const pair = [0, 1].map((side) => (side === axis ? plain : (pairOf(get(table, name))[side] ?? plain)));
      set(table, name, axis === undefined ? plain : pair.some((side) => side !== "") ? pair : undefined);
      if (kind === "card" && written && ["image", "size"].includes(name))
        set(table, name === "image" ? "size" : "image", undefined);
      onChange();
    });
  });
}

export function cardPanel(onChange) {
  const fields = fieldsOf("card", template.document, onChange);
  const image = get(template.document, "image");
  const isNeeded = { size: !image, index: /\.pdf$/i.test(image) };
  return fields.filter((own) => isNeeded[own.dataset.name] ?? true);
}

export function boxPanel(box, columns, onChange, actions) {
  if (!box)
    return [note("Choose a box on the card. Drag it, or move it with the arrow keys; with Ctrl they resize it.")];
  const [first, ...rest] = fieldsOf(box.kind, box.table, onChange);
  const choices = Object.fromEntries([
    ["", "choose"],
    ...columns.map((name) => [`{${name}}`, name]),
    ["{#}", "the row's number"],
  ]);
  const inserter = field({ label: "Insert a column", choices, isWide: true }, "", (cell, select) => {
    select.value = "";
    if (cell) insertAtCaret(controlOf(first.parentNode, first.dataset.name), cell);
  });
  return [first, inserter, ...rest, ...Object.entries(actions).map(([label, action]) => button(label, action))];
}
