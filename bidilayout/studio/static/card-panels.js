// The form fields of the Card view: those of the card itself, and those of the selected box.
// To offer another key of the template, add a line to FIELDS.

import { button, note } from "./dom.js";
import { createField, findControl, insertAtCaret } from "./fields.js";
import { session } from "./server.js";
import { getValue, parsePair, recordUndoStep, removeValue, setValue, template, toNumberIfPlain } from "./template.js";

const POSITION_FIELDS = [
  { name: "at", label: "X", axis: 0 },
  { name: "at", label: "Y", axis: 1 },
];

/**
 * The fields of the card and of each kind of box. Each is a FieldDefinition (see fields.js) whose `name` is a key of
 * the template. It may have two more properties:
 * - `axis`: the key holds a pair, and this field edits its first (0) or second (1) part.
 * - `isText`: the value is stored as text even if it looks like a number.
 */
const FIELDS = {
  card: [
    {
      name: "image",
      label: "Design",
      suggestions: "image-suggestions",
      isWide: true,
      isText: true,
      placeholder: "none",
    },
    { name: "size", label: "Card width", axis: 0 },
    { name: "size", label: "Card height", axis: 1 },
    { name: "index", label: "Page of the PDF, from 0", isWide: true, placeholder: "0" },
    { name: "dpi", label: "Dots per inch" },
    { name: "background", label: "Background", isText: true },
  ],
  text: [
    { name: "text", label: "Text of the box", isMultiline: true, isText: true },
    { name: "font", label: "Font of the box", suggestions: "font-suggestions", isText: true, placeholder: "bundled" },
    { name: "size", label: "Font size" },
    { name: "color", label: "Colour", isText: true, placeholder: "black" },
    { name: "weight", label: "Font weight", choices: ["light", "regular", "bold"] },
    { name: "align", label: "Alignment", choices: session.choices.align },
    { name: "valign", label: "Vertical alignment", choices: session.choices.valign },
    { name: "overflow", label: "If too long", choices: ["shrink", "shrink-ellipsis", "ellipsis"] },
    { name: "tailoring", label: "Keep in one piece", choices: ["codes", "numbers"] },
    ...POSITION_FIELDS,
    { name: "width", label: "Box width" },
    { name: "height", label: "Box height" },
    { name: "line_height", label: "Line spacing", placeholder: "the font's" },
    { name: "angle", label: "Angle", placeholder: "0" },
  ],
  picture: [
    { name: "file", label: "File", suggestions: "image-suggestions", isWide: true, isText: true },
    { name: "fit", label: "Fit", choices: ["contain", "cover"] },
    { name: "radius", label: "Corner radius" },
    ...POSITION_FIELDS,
    { name: "size", label: "Box width", axis: 0 },
    { name: "size", label: "Box height", axis: 1 },
  ],
  qr: [
    { name: "text", label: "Text of the code", isMultiline: true, isText: true },
    ...POSITION_FIELDS,
    { name: "size", label: "Side" },
    { name: "color", label: "Colour", isText: true, placeholder: "black" },
  ],
};

/** Return what a field shows. If a key should hold a pair but does not, its value appears in the first field. */
function readField({ name, axis }, values) {
  const value = getValue(values, name);
  if (axis === undefined) return value;
  return parsePair(value)[axis] ?? (axis === 0 ? value : "");
}

/** Store what the user typed into a field. If the other part of a pair is missing, it gets the same value. */
function writeField({ name, axis, isText }, values, typedText) {
  const value = isText ? typedText : toNumberIfPlain(typedText);
  if (axis === undefined) {
    setValue(values, name, value);
    return;
  }
  const oldPair = parsePair(getValue(values, name));
  const pair = [oldPair[0] ?? value, oldPair[1] ?? value];
  pair[axis] = value;
  const isEmpty = pair.every((part) => part === "");
  setValue(values, name, isEmpty ? undefined : pair);
}

/** Return the value at the top of the template that applies to a box while its field is empty, if there is one. */
function inheritedValue(kind, name) {
  // At the top of the template, "text" holds the boxes and "size" is the size of the card.
  if (kind !== "text" || name === "text" || name === "size") return undefined;
  return getValue(template.document, name);
}

/**
 * Return the fields that edit a box or the card.
 * @param {"card" | "text" | "picture" | "qr"} kind
 * @param {object} values The keys and values that the fields edit.
 * @param {() => void} onChange
 */
function createFields(kind, values, onChange) {
  return FIELDS[kind].map((definition) => {
    const { name } = definition;
    const placeholder = inheritedValue(kind, name) ?? definition.placeholder;
    const gesture = Symbol();
    return createField({ ...definition, placeholder }, readField(definition, values), (typedText) => {
      recordUndoStep(gesture);
      writeField(definition, values, typedText);
      // A card has either a design or a size.
      if (kind === "card" && typedText && name === "image") removeValue(values, "size");
      if (kind === "card" && typedText && name === "size") removeValue(values, "image");
      onChange();
    });
  });
}

/** Return the fields of the card. Only a card without a design has a size, and only a PDF has pages. */
export function createCardPanel(onChange) {
  const design = getValue(template.document, "image");
  const isNeeded = { size: !design, index: /\.pdf$/i.test(design) };
  const fields = createFields("card", template.document, onChange);
  return fields.filter((field) => isNeeded[field.dataset.name] ?? true);
}

/** Return a list of the table's columns. Choosing one inserts "{column}" into `targetField`. */
function createColumnInserter(columns, targetField) {
  const choices = Object.fromEntries([
    ["", "choose"],
    ...columns.map((column) => [`{${column}}`, column]),
    ["{#}", "the row's number"],
  ]);
  return createField({ label: "Insert a column", choices, isWide: true }, "", (placeholder, select) => {
    select.value = "";
    if (placeholder) insertAtCaret(findControl(targetField.parentNode, targetField.dataset.name), placeholder);
  });
}

/**
 * Return the fields and buttons of the selected box, or a hint if no box is selected.
 * @param {import("./template.js").Box | undefined} box
 * @param {{columns: string[], onChange: () => void, onDuplicate: () => void, onRemove: () => void}} options
 */
export function createBoxPanel(box, { columns, onChange, onDuplicate, onRemove }) {
  if (!box) {
    return [note("Choose a box on the card. Drag it, or move it with the arrow keys; with Ctrl they resize it.")];
  }
  const [contentField, ...otherFields] = createFields(box.kind, box.values, onChange);
  return [
    contentField,
    createColumnInserter(columns, contentField),
    ...otherFields,
    button("Duplicate", onDuplicate),
    button("Remove box", onRemove),
  ];
}
