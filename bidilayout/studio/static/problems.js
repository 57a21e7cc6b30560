// Errors and warnings in the language of the page.
//
// A problem has the `message`, the `code` and the fields that docs/errors.md describes. If the catalogue has the key
// "problem.CODE", its sentence is filled from those fields. Any other problem is shown in English.

import { englishText, htmlElement } from "./dom.js";
import { canTranslate, formatNumber, isolatePath, phrase, translate } from "./language.js";
import { session } from "./server.js";
import { boxTitle, withBoxTitles } from "./template.js";

const MAX_LISTED_CHARACTERS = 8;

/** Return a path as the user knows it: without the studio's folder. */
function shortPath(path) {
  return path.startsWith(session.folder) ? path.slice(session.folder.length + 1) : path;
}

/** Return the values for the placeholders of a problem's sentence. */
function valuesOf({ column, path, details = {} }) {
  const values = { ...details, column, path: path && isolatePath(shortPath(path)) };
  if (details.font) values.font = isolatePath(shortPath(details.font));
  if (details.characters) values.characters = [...details.characters].slice(0, MAX_LISTED_CHARACTERS).join(" ");
  if (details.pages) values.count = details.pages;
  return values;
}

function catalogueKeyOf({ code, details }) {
  return code === "box-overflows" && details.is_shrunk ? "problem.box-overflows.shrunk" : `problem.${code}`;
}

/** Tell whether a problem is about a value that the user has typed, so that its sentence needs the field's name. */
function isAboutTypedValue({ code }) {
  return /^(not-|value-too|out-of-range|unknown-(unit|choice)|invalid-color|ambiguous|missing-key)/.test(code);
}

/**
 * Return an element that tells a problem.
 * @param {object} problem
 * @param {{withPlace?: boolean}} [options] With `withPlace`, it starts with the box and the field of the problem.
 */
export function describeProblem(problem, { withPlace = true } = {}) {
  const key = catalogueKeyOf(problem);
  const values = valuesOf(problem);
  if (!canTranslate(key, values)) return englishText(withBoxTitles(problem.message));
  const places = [];
  if (problem.box) places.push(boxTitle(problem.box));
  if (isAboutTypedValue(problem)) {
    const fieldKey = `field.${problem.key}`;
    if (problem.column) places.push(translate("problem-place.column", values));
    else if (canTranslate(fieldKey)) places.push(translate(fieldKey));
    else if (problem.key) places.push(isolatePath(problem.key));
  }
  const place = withPlace && places.length > 0 && htmlElement("b", {}, `${places.join(" · ")}: `);
  // The English message may have more detail, and is what one would search the manual for.
  return htmlElement("span", { title: problem.message }, place, translate(key, values));
}

/** Return a short list of rows, as in "2, 5, 9". */
export function describeRows(rowIndices, maxListed = 8) {
  const items = rowIndices.slice(0, maxListed).map((index) => formatNumber(index + 1));
  if (rowIndices.length > maxListed) items.push("…");
  return phrase(items.join(translate("list-separator")));
}
