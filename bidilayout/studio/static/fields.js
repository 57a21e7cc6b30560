// Form fields. A field is a label, a control (an input, a text area or a list of choices), and a place for an error.

import { htmlElement } from "./dom.js";

/**
 * @typedef {object} FieldDefinition
 * @property {string} label
 * @property {string} [name] An error whose `key` is this name is shown under the field.
 * @property {string[] | Object<string, string>} [choices] The values, or a map from each value to its label. The empty
 *   value means that the option is left out.
 * @property {boolean} [isMultiline] The control is a text area.
 * @property {boolean} [isWide] The field takes both columns of its panel.
 * @property {string} [suggestions] The id of a `<datalist>`.
 * @property {string} [placeholder]
 */

let nextFieldNumber = 0;

/** Return a `<select>` of the choices. A current value that is not among them is added, so that it is not lost. */
function createSelect(id, choices, currentValue) {
  const entries = Array.isArray(choices)
    ? [["", "default"], ...choices.map((value) => [value, value])]
    : Object.entries(choices);
  const isListed = entries.some(([value]) => value === String(currentValue ?? ""));
  if (!isListed) entries.push([currentValue, currentValue]);
  const options = entries.map(([value, label]) => htmlElement("option", { value }, label));
  return htmlElement("select", { id }, options);
}

/** Return a control for typing: an `<input>` or a `<textarea>`. */
function createTextControl(id, { isMultiline, suggestions, placeholder }) {
  const attributes = { id, dir: "auto", spellcheck: "false", placeholder };
  if (isMultiline) return htmlElement("textarea", { ...attributes, rows: 2 });
  return htmlElement("input", { ...attributes, type: "text", list: suggestions });
}

/**
 * Return a new field.
 * @param {FieldDefinition} definition
 * @param {string | number | undefined} value The value that the field shows at first.
 * @param {(value: string, control: HTMLElement) => void} onChange Is called after each edit.
 */
export function createField(definition, value, onChange) {
  const { name, label, choices, isMultiline, isWide } = definition;
  const id = `field-${nextFieldNumber++}`;
  const control = choices ? createSelect(id, choices, value) : createTextControl(id, definition);
  control.value = value ?? "";
  control.addEventListener("input", () => onChange(control.value, control));
  return htmlElement(
    "div",
    { class: isMultiline || isWide ? "field wide" : "field", "data-name": name },
    htmlElement("label", { for: id }, label),
    control,
    htmlElement("p", { class: "error", role: "alert" }),
  );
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

/** Return the control of the first field in `parent` that has this name, or null. */
export function findControl(parent, name) {
  return parent.querySelector(`[data-name="${CSS.escape(name)}"] > [id]`);
}

/** Remove the error messages of all fields in `parent`. */
export function clearErrors(parent) {
  for (const errorElement of parent.querySelectorAll(".field > .error")) {
    errorElement.textContent = "";
  }
}

/** Show a message under the field of this name. Return false if `parent` has no such field. */
export function showFieldError(parent, name, message) {
  const errorElement = name && findControl(parent, name)?.nextElementSibling;
  if (!errorElement) return false;
  errorElement.textContent = message;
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
