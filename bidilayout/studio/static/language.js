// The language of the page: choosing it, and looking up its words in a catalogue of ../languages/.
//
// A catalogue maps a key to a sentence with placeholders, as in "Row {row} of {total}". A sentence that has a `{count}`
// is instead an object with one form for each plural category of its language.

import { callServer, session } from "./server.js";

export const LANGUAGE_NAMES = { en: "English", ar: "العربية", he: "עברית", fa: "فارسی" };
const RIGHT_TO_LEFT_LANGUAGES = ["ar", "he", "fa"];
const STORAGE_KEY = "bidilayout-language";
const SECONDS_PER_YEAR = 365 * 24 * 60 * 60;

const LRI = "\u2066";
const FSI = "\u2068";
const PDI = "\u2069";
const EMBEDDING_CONTROLS = /[\u202a-\u202e\u2066-\u2069]/g;
const PLACEHOLDER = /\{(\w+)\}/g;

/** The attributes of index.html that name a key, and the property that gets its sentence. */
const TRANSLATED_PROPERTIES = { "data-text": "textContent", "data-label": "ariaLabel", "data-title": "title" };

/** The code of the current language, such as "ar". */
export let language;
let catalogue;
let numberFormat;
const listeners = [];

/** A string that is ready to be shown, and that `translate` therefore puts into a sentence as it is. */
class Isolated extends String {}

/** Return a user's text as a bidi isolate, so that it cannot reorder the sentence around it. */
export function isolate(text) {
  return FSI + String(text).replace(EMBEDDING_CONTROLS, "") + PDI;
}

/** Return a file's name or path with its parts from left to right, so that the extension stands last. */
export function isolatePath(path) {
  const [, stem, extension = ""] = /^(.*?)(\.[a-z0-9]+)?$/is.exec(path);
  return new Isolated(LRI + stem.replace(/[^/\\]+/g, isolate) + extension + PDI);
}

/** Return translated words as a value for another sentence. They have the direction of the page already. */
export function phrase(words) {
  return new Isolated(words);
}

export function formatNumber(number) {
  return numberFormat.format(number);
}

function formatValue(value) {
  if (value instanceof Isolated) return String(value);
  return typeof value === "number" ? formatNumber(value) : isolate(value);
}

function sentenceOf(key, count) {
  const entry = catalogue[key];
  if (typeof entry !== "object") return entry;
  return entry[new Intl.PluralRules(language).select(count)] ?? entry.other;
}

/** Tell whether the catalogue has this key, and `values` has all that its sentence needs. */
export function canTranslate(key, values = {}) {
  const sentence = sentenceOf(key, values.count);
  if (sentence === undefined) return false;
  return [...sentence.matchAll(PLACEHOLDER)].every(([, name]) => values[name] !== undefined && values[name] !== null);
}

/**
 * Return the sentence of a key in the current language.
 * @param {string} key
 * @param {object} [values] Those of its placeholders. Numbers are formatted, and strings are isolated.
 */
export function translate(key, values = {}) {
  const sentence = sentenceOf(key, values.count);
  if (sentence === undefined) throw new Error(`The catalogue has no key ${key}.`);
  return sentence.replace(PLACEHOLDER, (_, name) => formatValue(values[name]));
}

/** Call `listener` now, and again after each change of the language. */
export function withEachLanguage(listener) {
  listeners.push(listener);
  listener();
}

async function loadLanguage(code) {
  catalogue = await callServer("catalogue", { language: code });
  language = code;
  numberFormat = new Intl.NumberFormat(code, { maximumFractionDigits: 1 });
  document.documentElement.lang = code;
  document.documentElement.dir = RIGHT_TO_LEFT_LANGUAGES.includes(code) ? "rtl" : "ltr";
  for (const [attribute, property] of Object.entries(TRANSLATED_PROPERTIES)) {
    for (const element of document.querySelectorAll(`[${attribute}]`)) {
      element[property] = translate(element.getAttribute(attribute));
    }
  }
  for (const listener of listeners) listener();
}

/** Show the page in the language that the user has chosen, and remember that choice. */
export async function switchLanguage(code) {
  await loadLanguage(code);
  sessionStorage.setItem(STORAGE_KEY, code);
  // Each run of the studio has another port. Only a cookie is shared between ports.
  // biome-ignore lint/suspicious/noDocumentCookie: not every browser has the Cookie Store API
  document.cookie = `${STORAGE_KEY}=${code}; max-age=${SECONDS_PER_YEAR}; path=/; samesite=strict`;
}

/** Return the first known language of: this tab's choice, --language, an earlier day's choice, and the browser's. */
function initialLanguage() {
  const earlierChoice = new RegExp(`${STORAGE_KEY}=(\\w+)`).exec(document.cookie)?.[1];
  const browserLanguages = navigator.languages.map((tag) => tag.toLowerCase().split("-")[0]);
  const candidates = [sessionStorage.getItem(STORAGE_KEY), session.language, earlierChoice, ...browserLanguages];
  return candidates.find((code) => Object.hasOwn(LANGUAGE_NAMES, code)) ?? "en";
}

await loadLanguage(initialLanguage());
