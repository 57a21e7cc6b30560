// The form fields of the Card view: those of the design, of the table, and of the selected box.
// To offer another key of the template, add a line to one of the lists below, and its label to each catalogue.

import { button, filePicker, htmlElement, note } from "./dom.js";
import {
  createCheckbox,
  createColorField,
  createField,
  createFoldedSection,
  insertAtCaret,
  wrapInField,
} from "./fields.js";
import { iconButton } from "./icons.js";
import { job, tableColumns } from "./job.js";
import { isolate, isolatePath, translate } from "./language.js";
import { describeProblem } from "./problems.js";
import { session } from "./server.js";
import {
  effectiveValue,
  getTailoring,
  getValue,
  inheritedValue,
  parsePair,
  recordUndoStep,
  removeValue,
  setTailoring,
  setValue,
  template,
  toNumberIfPlain,
} from "./template.js";

// Each field below is a FieldDefinition (see fields.js) whose `name` is a key of the template. It may also have:
// - `axis`: the key holds a pair, and this field edits its first (0) or second (1) part.
// - `isText`: the value is stored as text even if it looks like a number.
// - `isColor`: the field has a colour picker.
// - `countsFromOne`: the field shows one more than the template holds.
// - `isNegated`: the template holds a negative value, and the field shows it without the minus sign.
// - `defaultChoice`: the choice that applies if neither the box nor the top of the template has the key.

const PAGE_FIELD = { name: "index", countsFromOne: true, isWide: true, placeholder: "1" };
const CARD_SIZE_FIELDS = [
  { name: "size", label: "field.card-width", axis: 0 },
  { name: "size", label: "field.card-height", axis: 1 },
];
const MORE_CARD_FIELDS = [
  { name: "image", suggestions: "image-suggestions", isWide: true, isText: true },
  { name: "dpi" },
  { name: "bleed", placeholder: "0mm" },
  { name: "background", isColor: true, isWide: true },
];

const TEXT_FIELD = { name: "text", isMultiline: true, isProse: true, isText: true };
const COLOR_FIELD = { name: "color", isColor: true, placeholder: "#000000" };
const ANGLE_FIELD = { name: "angle", placeholder: "0" };
const POSITION_FIELDS = [
  { name: "at", label: "field.x", axis: 0 },
  { name: "at", label: "field.y", axis: 1 },
];
const OVERFLOW_FIELD = {
  name: "overflow",
  choices: ["shrink", "shrink-ellipsis", "ellipsis", "visible"],
  defaultChoice: "visible",
  isWide: true,
};
const TEXT_PLACE_FIELDS = [...POSITION_FIELDS, { name: "width" }, { name: "height" }, ANGLE_FIELD];
/** The shapes of a text, and the sign that each gives to the radius in `curve`. */
const SIGN_OF_SHAPE = { straight: 0, arch: 1, bowl: -1 };
const MORE_TEXT_FIELDS = [
  { name: "line_height" },
  { name: "max_lines" },
  { name: "min_size" },
  { name: "direction", choices: ["auto", "rtl", "ltr"], defaultChoice: "auto" },
  { name: "background", isColor: true, isWide: true },
];
const PICTURE_FIELDS = [
  { name: "fit", choices: ["contain", "cover"], defaultChoice: "contain", isWide: true },
  { name: "radius", isWide: true, placeholder: "0" },
];
const PICTURE_PLACE_FIELDS = [
  ...POSITION_FIELDS,
  { name: "size", label: "field.width", axis: 0 },
  { name: "size", label: "field.height", axis: 1 },
  ANGLE_FIELD,
];
const QR_PLACE_FIELDS = [...POSITION_FIELDS, { name: "size", label: "field.side" }];
const DIGITS = ["", "european", "arabic", "persian", "context"];
const MIN_BOLD_WEIGHT = 600;

/** Return what a field shows. If a key should hold a pair but does not, its value appears in the first field. */
function readField({ name, axis, countsFromOne, isNegated }, values) {
  const value = getValue(values, name);
  if (isNegated) return String(value).replace("-", "");
  if (countsFromOne && typeof value === "number") return value + 1;
  if (axis === undefined) return value;
  return parsePair(value)[axis] ?? (axis === 0 ? value : "");
}

/** Store what the user typed into a field. If the other part of a pair is missing, it gets the same value. */
function writeField({ name, axis, isText, isColor, countsFromOne, isNegated }, values, typedText) {
  const text = isNegated && typedText ? `-${typedText.trim().replace(/^-/, "")}` : typedText;
  const value = isText || isColor ? text : toNumberIfPlain(text);
  if (axis === undefined) {
    setValue(values, name, countsFromOne && typeof value === "number" ? Math.max(value - 1, 0) : value);
    return;
  }
  const oldPair = parsePair(getValue(values, name));
  const pair = [oldPair[0] ?? value, oldPair[1] ?? value];
  pair[axis] = value;
  const isEmpty = pair.every((part) => part === "");
  setValue(values, name, isEmpty ? undefined : pair);
}

/**
 * Return the field that edits one key of a box or of the card.
 * @param {object} definition
 * @param {{kind: string, values: object}} box The card itself has the kind "card".
 * @param {(name: string) => void} onChange
 */
function createKeyField(definition, box, onChange) {
  const { name, defaultChoice, isColor } = definition;
  const inherited = inheritedValue(box, name);
  const value = readField(definition, box.values) ?? (defaultChoice && (inherited ?? defaultChoice));
  const gesture = Symbol();
  const create = isColor ? createColorField : createField;
  return create({ ...definition, placeholder: inherited ?? definition.placeholder }, value, (typedText) => {
    recordUndoStep(gesture);
    writeField(definition, box.values, typedText);
    // A card has either a design or a size.
    if (box.kind === "card" && typedText && name === "image") removeValue(box.values, "size");
    if (box.kind === "card" && typedText && name === "size") removeValue(box.values, "image");
    onChange(name);
  });
}

/** Return the paragraph in which the view tells the card's size and unit. */
function createSizeNote() {
  return note("", "hint card-size");
}

/** Return the fields of the design. Only a card without a design has a size, and only a PDF has pages. */
export function createDesignPanel(onChange) {
  const card = { kind: "card", values: template.document };
  const create = (definition) => createKeyField(definition, card, onChange);
  const design = getValue(template.document, "image");
  if (!design && !getValue(template.document, "size")) return [];
  return [
    ...(design ? [] : CARD_SIZE_FIELDS.map(create)),
    /\.pdf$/i.test(design) && create(PAGE_FIELD),
    createFoldedSection("section.more-design", [createSizeNote(), ...MORE_CARD_FIELDS.map(create)]),
  ];
}

/** Return the table's size and columns, with a choice of its sheet or its encoding. `onChange` gets that choice. */
export function createTablePanel(onChange) {
  if (!job.table) return [];
  const { sheet, sheets, encoding, guessedEncoding, columns, rowCount, error } = job.table;
  const automatic = guessedEncoding ? translate("table.guessed", { encoding: guessedEncoding }) : translate("choose");
  const choices = sheets.length
    ? new Map(sheets.map((title) => [title, isolate(title)]))
    : new Map([["", automatic], ...Object.entries(session.encodings)]);
  const name = sheets.length ? "sheet" : "encoding";
  const field = createField({ name, choices, isWide: true }, sheet ?? encoding, (value) => onChange({ [name]: value }));
  if (error) return [field, note(describeProblem(error), "error")];
  const columnList = columns.map(isolate).join(translate("list-separator"));
  const summary = note(`${translate("table.rows", { count: rowCount })}: ${columnList}`, "hint two-lines");
  return [field, summary];
}

// The selected box

/** Return a list of the table's columns. Choosing one inserts "{column}" into `targetField`. */
function createColumnInserter(targetField) {
  const choices = new Map([
    ["", translate("choose")],
    ...tableColumns().map((column) => [`{${column}}`, isolate(column)]),
    ["{#}", translate("box.row-number")],
  ]);
  return createField({ label: "box.insert-column", choices, isWide: true }, "", (placeholder, select) => {
    select.value = "";
    if (placeholder) insertAtCaret(targetField.querySelector("textarea"), placeholder);
  });
}

/** Return a button that switches a style on and off. `valueIfOff` is stored only to overrule the template's top. */
function createStyleButton(box, { icon, name, isOn, valueIfOn, valueIfOff }, onChange) {
  const isOnNow = () => isOn(effectiveValue(box, name));
  const styleButton = iconButton(icon, translate(`style.${icon}`), () => {
    const offValue = isOn(inheritedValue(box, name)) ? valueIfOff : undefined;
    recordUndoStep();
    setValue(box.values, name, isOnNow() ? offValue : valueIfOn);
    styleButton.ariaPressed = isOnNow();
    onChange();
  });
  styleButton.ariaPressed = isOnNow();
  return styleButton;
}

/** Return a group of buttons that choose the value of `name`. The group keeps the card's left and right. */
function createChoiceButtons(box, name, choices, onChange) {
  const markChosen = () => {
    for (const [index, choice] of choices.entries()) buttons[index].ariaPressed = choice === effectiveValue(box, name);
  };
  const buttons = choices.map((choice) =>
    iconButton(choice, translate(`${name}.${choice}`), () => {
      recordUndoStep();
      setValue(box.values, name, choice);
      markChosen();
      onChange();
    }),
  );
  markChosen();
  const attributes = { class: "joined", dir: "ltr", role: "group", "aria-label": translate(`field.${name}`) };
  return htmlElement("div", attributes, buttons);
}

function createStyleBar(box, onChange) {
  const isBold = (weight) => /bold|black|heavy/i.test(weight) || Number(weight) >= MIN_BOLD_WEIGHT;
  const styles = [
    { icon: "bold", name: "weight", isOn: isBold, valueIfOn: "bold", valueIfOff: "regular" },
    { icon: "italic", name: "italic", isOn: Boolean, valueIfOn: true, valueIfOff: false },
  ];
  const styleButtons = styles.map((style) => createStyleButton(box, style, onChange));
  return htmlElement(
    "div",
    { class: "style-bar" },
    htmlElement("div", { class: "joined" }, styleButtons),
    createChoiceButtons(box, "align", ["left", "center", "right", "justify"], onChange),
    createChoiceButtons(box, "valign", ["top", "middle", "bottom"], onChange),
  );
}

/** Return a choice between a straight and a curved text, and for a curved one, the field of its radius. */
function createCurveFields(box, create, onCurve) {
  const curve = getValue(box.values, "curve");
  const sign = curve === undefined ? 0 : Math.sign(Number.parseFloat(curve)) || 1;
  const radiusField = create({ name: "curve", isWide: true, isNegated: sign < 0 });
  // A box cannot switch off a curve at the top of the template.
  if (inheritedValue(box, "curve")) return [radiusField];
  const choices = Object.keys(SIGN_OF_SHAPE);
  const shape = choices.find((choice) => SIGN_OF_SHAPE[choice] === sign);
  const onChoose = (choice) => onCurve(SIGN_OF_SHAPE[choice]);
  const shapeField = createField({ name: "shape", choices, isWide: true }, shape, onChoose);
  return sign ? [shapeField, radiusField] : [shapeField];
}

function createTextFields(box, create, { onChange, onChooseFont, onCurve }) {
  const changeTailoring = (name, value) => {
    recordUndoStep();
    setTailoring(box, name, value);
    onChange();
  };
  const textField = create(TEXT_FIELD);
  const font = effectiveValue(box, "font");
  const fontName = font ? isolatePath([font].flat().join(", ")) : translate("fonts.default");
  const fontButton = button(fontName, onChooseFont, { class: "opener", "aria-haspopup": "dialog" });
  const { digits, codes } = getTailoring(box);
  const codesCheckbox = createCheckbox({
    label: translate("box.keep-codes"),
    isChecked: Boolean(codes),
    onChange: (isChecked) => changeTailoring("codes", isChecked),
  });
  return [
    textField,
    createColumnInserter(textField),
    wrapInField({ name: "font", isWide: true }, fontButton),
    create({ name: "size", label: "field.font-size", placeholder: "24" }),
    create(COLOR_FIELD),
    htmlElement("p", { id: "used-size", class: "hint" }),
    createStyleBar(box, onChange),
    create(OVERFLOW_FIELD),
    createField({ name: "digits", choices: DIGITS, isWide: true }, digits, (value) => changeTailoring("digits", value)),
    createFoldedSection("section.place", [createSizeNote(), ...TEXT_PLACE_FIELDS.map(create)]),
    createFoldedSection("section.more", [
      ...createCurveFields(box, create, onCurve),
      ...MORE_TEXT_FIELDS.map(create),
      codesCheckbox,
    ]),
  ];
}

function createPictureFields(box, create, { onChoosePicture, onAddPhotos }) {
  // The photos are copied into the template's folder itself, so a path with a subfolder would not find them.
  const takesPhotos = /^[^/\\]*\{[^/\\]*$/.test(getValue(box.values, "file"));
  const photoPicker = filePicker(translate("picture.add-photos"), "image/*", onAddPhotos, { isMultiple: true });
  const changeButton = button(translate("picture.change"), onChoosePicture);
  return [
    create({ name: "file", suggestions: "image-suggestions", isWide: true, isText: true }),
    htmlElement("div", { class: "buttons" }, changeButton, takesPhotos && photoPicker),
    ...PICTURE_FIELDS.map(create),
    createFoldedSection("section.place", [createSizeNote(), ...PICTURE_PLACE_FIELDS.map(create)]),
  ];
}

function createQrCodeFields(_box, create) {
  const textField = create({ ...TEXT_FIELD, label: "field.code-text" });
  return [
    textField,
    createColumnInserter(textField),
    create(COLOR_FIELD),
    createFoldedSection("section.place", [createSizeNote(), ...QR_PLACE_FIELDS.map(create)]),
  ];
}

/**
 * Return the fields of the selected box, or a hint if no box is selected.
 * @param {import("./template.js").Box | undefined} box
 * @param {object} listeners `onChange`, `onChooseFont`, `onCurve`, `onChoosePicture` and `onAddPhotos`.
 */
export function createBoxPanel(box, listeners) {
  if (!box) return [note(translate("box.none-selected"))];
  const createFields = { text: createTextFields, picture: createPictureFields, qr: createQrCodeFields }[box.kind];
  return createFields(box, (definition) => createKeyField(definition, box, listeners.onChange), listeners);
}
