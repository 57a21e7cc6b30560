// Labelled controls, each with a place for its error.

import { element } from "./dom.js";

let count = 0;

// `choices` maps values to labels, or lists values. The empty value leaves the option out.
export function field({ name, label, choices, isLong, isWide, list, placeholder }, value, onChange) {
  const id = `field-${count++}`;
  let control;
  if (choices) {
    const pairs = Array.isArray(choices)
      ? [["", "default"], ...choices.map((own) => [own, own])]
      : Object.entries(choices);
    if (!pairs.some(([own]) => own === String(value ?? ""))) pairs.push([value, value]);
    control = element(
      "select",
      { id },
      pairs.map(([own, text]) => element("option", { value: own }, text)),
    );
  } else {
    const common = { id, dir: "auto", spellcheck: "false", placeholder };
    control = isLong
      ? element("textarea", { ...common, rows: 2 })
      : element("input", { ...common, type: "text", list });
  }
  control.value = value ?? "";
  control.addEventListener("input", () => onChange(control.value, control));
  const parts = [element("label", { for: id }, label), control, element("p", { class: "error", role: "alert" })];
  return element("div", { class: isLong || isWide ? "field wide" : "field", "data-name": name }, parts);
}

export function check(label, isChecked, onChange) {
  const box = element("input", { type: "checkbox", onchange: () => onChange(box.checked) });
  box.checked = isChecked;
  return element("label", { class: "check" }, box, label);
}

export const controlOf = (parent, name) => parent.querySelector(`[data-name="${CSS.escape(name)}"] > [id]`);

export function clearErrors(parent) {
  for (const place of parent.querySelectorAll(".field > .error")) place.textContent = "";
}

// False if there is no such field.
export function showError(parent, name, message) {
  const place = name && controlOf(parent, name)?.nextElementSibling;
  if (place) place.textContent = message;
  return Boolean(place);
}

export function insertAtCaret(control, text) {
  control.focus();
  // Unlike setting the value, this can be undone.
  if (!document.execCommand("insertText", false, text)) {
    control.setRangeText(text, control.selectionStart, control.selectionEnd, "end");
    control.dispatchEvent(new Event("input"));
  }
}

export function suggest(list, names) {
  const known = new Set([...list.options].map((option) => option.value));
  list.prepend(...names.filter((name) => !known.has(name)).map((value) => element("option", { value })));
}
