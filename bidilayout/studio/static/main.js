// The entry point of the page. It switches between the views and between the languages, and hands dropped files to the
// views.

import * as cardView from "./card-view.js";
import { byId, htmlElement, setStatus } from "./dom.js";
import { addSuggestions } from "./fields.js";
import { LANGUAGE_NAMES, language, switchLanguage, translate } from "./language.js";
import { showErrorNotice } from "./notice.js";
import { callServer, isFontFile, session } from "./server.js";
import * as textView from "./text-view.js";

/** Each view exports `refresh()` and `openFile(file)`, and has the elements `#NAME-view` and `#NAME-tab`. */
const VIEWS = { text: textView, card: cardView };
/** Under this key the tab remembers its view, for when the page is loaded again. */
const STORAGE_KEY = `bidilayout-view ${location.search}`;

let currentView;

/**
 * Show one view and hide the other.
 * @param {"text" | "card"} name
 */
function showView(name) {
  currentView = VIEWS[name];
  sessionStorage.setItem(STORAGE_KEY, name);
  for (const viewName of Object.keys(VIEWS)) {
    const isCurrent = viewName === name;
    byId(`${viewName}-view`).hidden = !isCurrent;
    byId(`${viewName}-tab`).setAttribute("aria-pressed", isCurrent);
  }
  currentView.refresh();
}

/**
 * Show that files may be dropped anywhere on the page.
 * @param {DragEvent} event
 */
function onDragOver(event) {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.dataset.dropHint = translate("drop-anywhere");
  document.body.classList.add("dropping");
}

/**
 * Open the dropped files. Both views can use a font; every other file is for the Card view.
 * @param {DragEvent} event
 */
async function onDrop(event) {
  document.body.classList.remove("dropping");
  const files = [...event.dataTransfer.files];
  if (files.length) event.preventDefault();
  for (const file of files) {
    if (!isFontFile(file)) showView("card");
    await currentView.openFile(file);
  }
}

for (const name of Object.keys(VIEWS)) {
  byId(`${name}-tab`).addEventListener("click", () => showView(name));
}
const languageSelect = byId("language");
for (const [code, name] of Object.entries(LANGUAGE_NAMES)) {
  languageSelect.append(htmlElement("option", { value: code, lang: code }, name));
}
languageSelect.value = language;
languageSelect.addEventListener("input", () => {
  setStatus("");
  switchLanguage(languageSelect.value).catch(showErrorNotice);
});
showView(sessionStorage.getItem(STORAGE_KEY) ?? (session.startsWithCardView ? "card" : "text"));

addEventListener("resize", () => currentView.refresh());
addEventListener("dragover", onDragOver);
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", onDrop);

// Listing the installed fonts can take a while, so it comes last.
const fontFamilies = await callServer("font-families");
addSuggestions(byId("font-suggestions"), [...session.files.fonts, ...fontFamilies]);
