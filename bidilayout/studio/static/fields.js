// Form fields. A field is a label, a control (such as an input or a list of choices), and a place for an error.

import { htmlElement } from "./dom.js";
import { translate } from "./language.js";

/**
 * @typedef {object} FieldDefinition
 * @property {string} [name] An error whose `key` is this name is shown under the field.
 * @property {string} [label] The key of its label in the catalogue. The default is "field.NAME".
 * @property {string[] | Map<string, string>} [choices] The values, which the catalogue names under "NAME.VALUE"; or a
 *   map from each value to its label. The empty value means that the option is left out.
 * @property {boolean} [isMultiline] The control is a text area.
 * @property {boolean} [isProse] It holds words of any language. Other fields hold numbers, codes or file names.
 * @property {boolean} [isWide] The field takes both columns of its panel.
 * @property {string} [suggestions] The id of a `<datalist>`.
 * @property {string} [placeholder]
 */

let nextFieldNumber = 0;
/** The keys of the folded sections that are open. They stay open when their panel is built again. */
const openSections = new Set();

/** Return a `<select>` of the choices. A current value that is not among them is added, so that it is not lost. */
function createSelect({ name, choices }, currentValue) {
  const entries = Array.isArray(choices)
    ? choices.map((value) => [value, translate(value ? `${name}.${value}` : "choice.default")])
    : [...choices];
  const isListed = entries.some(([value]) => value === String(currentValue ?? ""));
  if (!isListed) entries.push([currentValue, String(currentValue)]);
  const options = entries.map(([value, label]) => htmlElement("option", { value }, label));
  return htmlElement("select", {}, options);
}

/** Return a control for typing: an `<input>` or a `<textarea>`. */
function createTextControl({ isMultiline, isProse, suggestions, placeholder }) {
  const attributes = { dir: isProse ? "auto" : "ltr", spellcheck: "false", placeholder };
  if (isMultiline) return htmlElement("textarea", { ...attributes, rows: 2 });
  return htmlElement("input", { ...attributes, type: "text", list: suggestions });
}

/**
 * Return a field around a control that exists already.
 * @param {FieldDefinition} definition
 * @param {HTMLElement} control It gets the label.
 * @param {HTMLElement} [content] What stands under the label, if that is more than the control.
 */
export function wrapInField({ name, label, isMultiline, isWide }, control, content = control) {
  control.id = `field-${nextFieldNumber++}`;
  return htmlElement(
    "div",
    { class: isMultiline || isWide ? "field wide" : "field", "data-name": name },
    htmlElement("label", { for: control.id }, translate(label ?? `field.${name}`)),
    content,
    htmlElement("p", { class: "error", role: "alert" }),
  );
}

/**
 * Return a new field.
 * @param {FieldDefinition} definition
 * @param {string | number | undefined} value The value that the field shows at first.
 * @param {(value: string, control: HTMLElement) => void} onChange Is called after each edit.
 */
export function createField(definition, value, onChange) {
  const control = definition.choices ? createSelect(definition, value) : createTextControl(definition);
  control.value = value ?? "";
  control.addEventListener("input", () => onChange(control.value, control));
  return wrapInField(definition, control);
}

/** Return a colour as "#rrggbb", the only form that a colour picker takes. What cannot be converted gives black. */
function toHexColor(color) {
  const context = htmlElement("canvas").getContext("2d");
  // The canvas converts a colour that it is given. First, "1, 2, 3" becomes "rgb(1, 2, 3)", and "#rrggbbaa" loses "aa".
  context.fillStyle = /^[\d\s,]+$/.test(color) ? `rgb(${color})` : String(color).replace(/^(#\w{6})\w\w$/, "$1");
  return context.fillStyle.startsWith("#") ? context.fillStyle : "#000000";
}

/** Return a field with a colour picker, beside an input in which a colour can be typed or cleared. */
export function createColorField(definition, value, onChange) {
  const input = createTextControl(definition);
  const picker = htmlElement("input", { type: "color" });
  const showInPicker = () => {
    picker.value = toHexColor(input.value || definition.placeholder || "white");
  };
  input.value = value ?? "";
  input.ariaLabel = translate("field.typed-color", {
    field: translate(definition.label ?? `field.${definition.name}`),
  });
  showInPicker();
  input.addEventListener("input", () => {
    showInPicker();
    onChange(input.value);
  });
  picker.addEventListener("input", () => {
    input.value = picker.value;
    onChange(input.value);
  });
  return wrapInField(definition, picker, htmlElement("div", { class: "joined" }, picker, input));
}

/**
 * Return a new checkbox inside its label.
 * @param {{label: string, isChecked: boolean, onChange: (isChecked: boolean) => void}} definition
 */
export function createCheckbox({ label, isChecked, onChange }) {
  const input = htmlElement("input", { type: "checkbox", onchange: () => onChange(input.checked) });
  input.checked = isChecked;
  return htmlElement("label", { class: "checkbox" }, input, label);
}

/** Return a section of fields that is folded until the user opens it. `titleKey` is a key of the catalogue. */
export function createFoldedSection(titleKey, fields) {
  const section = htmlElement(
    "details",
    { open: openSections.has(titleKey) && "" },
    htmlElement("summary", {}, translate(titleKey)),
    htmlElement("div", { class: "fields" }, fields),
  );
  section.addEventListener("toggle", () => (section.open ? openSections.add(titleKey) : openSections.delete(titleKey)));
  return section;
}

function findField(parent, name) {
  return parent.querySelector(`.field[data-name="${CSS.escape(name)}"]`);
}

/** Return the control of the first field in `parent` that has this name, if there is one. */
export function findControl(parent, name) {
  return findField(parent, name)?.querySelector("[id]");
}

/** Replace the fields of a panel. If one of them has the focus, the new field of its name gets it. */
export function replaceFields(panel, fields) {
  const focusedName = panel.contains(document.activeElement) && document.activeElement.closest(".field")?.dataset.name;
  panel.replaceChildren(...fields.filter(Boolean));
  if (focusedName) findControl(panel, focusedName)?.focus();
}

/** Remove the error messages of all fields in `parent`. */
export function clearErrors(parent) {
  for (const errorElement of parent.querySelectorAll(".field > .error")) {
    errorElement.textContent = "";
  }
}

/** Show a message under the field of this name, and unfold it. Return false if `parent` has no such field. */
export function showFieldError(parent, name, message) {
  const field = name && findField(parent, name);
  if (!field) return false;
  field.querySelector(".error").replaceChildren(message);
  field.hidden = false;
  field.closest("details")?.setAttribute("open", "");
  return true;
}

/** Replace the selection of an input or a text area with `text`, as if the user had typed it. */
export function insertAtCaret(control, text) {
  control.focus();
  // `execCommand` is tried first, because the user can undo it, unlike a value that a script sets.
  if (!document.execCommand("insertText", false, text)) {
    control.setRangeText(text, control.selectionStart, control.selectionEnd, "end");
    control.dispatchEvent(new Event("input"));
  }
}

/**
 * Add the values that a list of suggestions lacks to its top.
 * @param {HTMLDataListElement} datalist
 * @param {string[]} values
 */
export function addSuggestions(datalist, values) {
  const listedValues = new Set([...datalist.options].map((option) => option.value));
  const newValues = values.filter((value) => !listedValues.has(value));
  datalist.prepend(...newValues.map((value) => htmlElement("option", { value })));
}
