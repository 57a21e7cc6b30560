// The Card view, in which the user places the boxes of a template on a design, and steps through the rows of a table.
//
// This module holds the view's state, and connects its parts: template.js (the data), card-stage.js (the image and the
// outlines), card-panels.js (the fields) and card-export.js. After each change, `refresh` asks the server to draw the
// card again.

import { clearExportReport, describeRows } from "./card-export.js";
import { createBoxPanel, createCardPanel } from "./card-panels.js";
import { CardStage } from "./card-stage.js";
import { button, byId, filePicker, htmlElement, note, setStatus } from "./dom.js";
import { addSuggestions, clearErrors, createField, findControl, showFieldError } from "./fields.js";
import { BLANK_CARD_SIZE, newBoxValues } from "./new-boxes.js";
import { callServer, isFontFile, oneAtATime, session, upload } from "./server.js";
import {
  allBoxes,
  appendBox,
  canRedo,
  canUndo,
  findBox,
  getValue,
  hasUnsavedChanges,
  KIND_TITLES,
  recordUndoStep,
  redo,
  removeValue,
  replaceTemplate,
  setValue,
  template,
  templateRequest,
  undo,
  withBoxTitles,
} from "./template.js";

// These two are in CSS pixels. The margin is that of both sides together.
const STAGE_MARGIN = 48;
const MIN_STAGE_SIZE = 100;
/** The largest width or height of a preview that card_preview.py accepts. */
const MAX_PREVIEW_PIXELS = 4000;
const MILLIMETERS_PER_POINT = 25.4 / 72;

const view = byId("card-view");
const stageElement = byId("card-stage");
const stage = new CardStage(stageElement, {
  onSelect: selectBox,
  onChange: rebuildPanels,
  onRemove: removeSelectedBox,
});

/** The `name` and `columns` of the open table, or null. */
let table = session.table;
let rowIndex = 0;
let rowCount = 1;
let selectedBoxId;
let fileName = template.name;
/** The document at the last refresh. The report of an export is removed when the document changes. */
let lastDocumentJson;

// Showing the card

/** Show the card of the current row, as the server draws it from the template. */
export const refresh = oneAtATime(async () => {
  updateBoxListAndButtons();
  const documentJson = JSON.stringify(template.document);
  if (documentJson !== lastDocumentJson) clearExportReport();
  lastDocumentJson = documentJson;
  if (hasDesignOrSize()) {
    await updatePreview();
  } else {
    stage.showHint(
      note("Drop a design here, an image or a PDF, and a table of names. Or add a box to begin on a blank card."),
    );
  }
});

function hasDesignOrSize() {
  return Boolean(getValue(template.document, "image") || getValue(template.document, "size"));
}

/** Request a preview that fits the stage, and show it with its warnings, or show its error. */
async function updatePreview() {
  const stageSize = [stageElement.clientWidth, stageElement.clientHeight];
  const availableSize = stageSize.map((length) => Math.max(length - STAGE_MARGIN, MIN_STAGE_SIZE));
  const maxSize = availableSize.map((length) => Math.min(length * devicePixelRatio, MAX_PREVIEW_PIXELS));
  const currentState = () => JSON.stringify([template.document, rowIndex]);
  const requestedState = currentState();
  const preview = await callServer("card", templateRequest({ rowIndex, maxSize })).catch((error) => ({ error }));
  const isUpToDate = requestedState === currentState();

  if (preview.rowCount && isUpToDate) {
    rowIndex = preview.rowIndex;
    rowCount = preview.rowCount;
  }
  byId("row").textContent = table ? `Row ${rowIndex + 1} of ${rowCount}` : "No table";
  clearErrors(byId("box-options"));
  clearErrors(byId("card-options"));
  stageElement.classList.toggle("stale", Boolean(preview.error));
  if (preview.error) {
    showError(preview.error);
    return;
  }
  const zoom = Math.min(...availableSize.map((length, axis) => length / preview.size[axis]));
  stage.show(preview, { zoom, isUpToDate });
  byId("card-size").textContent = describeSize(preview);
  showWarnings(preview.warnings);
}

/** Return a sentence that gives the card's size, in its units and on paper. */
function describeSize({ size, pointsPerUnit, isInPixels }) {
  const unit = isInPixels ? "pixels" : "points";
  const millimeters = size.map((length, axis) => length * pointsPerUnit[axis] * MILLIMETERS_PER_POINT);
  const format = (lengths) => lengths.map(Math.round).join(" × ");
  return `${format(size)} ${unit}; on paper ${format(millimeters)} mm. Plain numbers are ${unit}.`;
}

function showWarnings(warnings) {
  const notes = warnings.map((warning) => note(withBoxTitles(warning.message), "warning"));
  if (!notes.length) notes.push(note("This card has no warning."));
  byId("card-messages").replaceChildren(...notes);
}

/** Show an error under the card, and also at the field that it is about, if that field is in view. */
function showError({ message, box: boxId, key }) {
  const text = withBoxTitles(message);
  const fieldName = key ?? (findBox(boxId)?.kind === "picture" ? "file" : "text");
  if (!boxId) {
    showFieldError(byId("card-options"), fieldName, text);
  } else if (boxId === selectedBoxId) {
    showFieldError(byId("box-options"), fieldName, text);
  }
  byId("card-messages").replaceChildren(note(text, "error"));
}

function createBoxListButton({ id, title, values }) {
  const content = String(values.text ?? values.file ?? "");
  const label = [htmlElement("b", {}, title), htmlElement("bdi", {}, content)];
  return button(label, () => selectBox(id), { "aria-pressed": String(id === selectedBoxId) });
}

/** Update the list of boxes, and the buttons Undo, Redo and Save. */
function updateBoxListAndButtons() {
  const list = byId("box-list");
  const hadFocus = list.contains(document.activeElement);
  list.replaceChildren(...allBoxes().map(createBoxListButton));
  if (hadFocus) list.querySelector('[aria-pressed="true"]')?.focus();
  byId("undo").disabled = !canUndo();
  byId("redo").disabled = !canRedo();
  saveButton.textContent = hasUnsavedChanges() ? "Save changes" : "Save";
}

/** Create the fields anew, and refresh the card. Call this after any change that was not typed into a field. */
function rebuildPanels() {
  const box = findBox(selectedBoxId);
  const boxPanel = createBoxPanel(box, {
    columns: table?.columns ?? [],
    onChange: refresh,
    onDuplicate: duplicateSelectedBox,
    onRemove: removeSelectedBox,
  });
  byId("box-heading").textContent = box?.title ?? "Box";
  byId("box-options").replaceChildren(...boxPanel);
  byId("card-options").replaceChildren(...createCardPanel(refresh));
  byId("table-name").textContent = table ? `Table: ${table.name}` : "No table yet.";
  stage.drawOutlines(selectedBoxId);
  if (!view.hidden) refresh();
}

// Editing boxes

function selectBox(id) {
  if (id === selectedBoxId) return;
  selectedBoxId = id;
  rebuildPanels();
}

/** Add a box and select it. A template that has neither a design nor a size becomes a blank card. */
function addBox(kind) {
  recordUndoStep();
  let cardSize = stage.preview?.size ?? BLANK_CARD_SIZE;
  if (!hasDesignOrSize()) {
    cardSize = BLANK_CARD_SIZE;
    setValue(template.document, "size", [...BLANK_CARD_SIZE]);
  }
  selectedBoxId = appendBox(kind, newBoxValues(kind, cardSize, table?.columns ?? []));
  rebuildPanels();
}

function duplicateSelectedBox() {
  const { kind, values } = findBox(selectedBoxId);
  recordUndoStep();
  // `_origin` ties a box to its lines in the file (see template_editing.py). The copy has no lines there yet.
  selectedBoxId = appendBox(kind, { ...structuredClone(values), _origin: undefined });
  rebuildPanels();
}

function removeSelectedBox() {
  const { kind, index } = findBox(selectedBoxId);
  recordUndoStep();
  template.document[kind].splice(index, 1);
  selectedBoxId = undefined;
  rebuildPanels();
}

function undoChange() {
  undo();
  rebuildPanels();
}

function redoChange() {
  redo();
  rebuildPanels();
}

// Opening and saving files

/** Return the kind of upload that a file is, by the end of its name. A PDF counts as an image. */
function uploadKindOf(file) {
  if (/\.toml$/i.test(file.name)) return "template";
  if (isFontFile(file)) return "card-font";
  if (/\.(csv|tsv|tab|txt|xlsx?|xlsm|ods|jsonl?|ndjson)$/i.test(file.name)) return "table";
  return "image";
}

/**
 * Upload a table, a template, a font or an image, and use it.
 * @param {File} file
 * @param {{isDesign?: boolean}} [options] With `isDesign`, an image always becomes the card's design.
 */
export async function openFile(file, { isDesign = false } = {}) {
  const kind = uploadKindOf(file);
  const wouldLoseChanges = kind === "template" && hasUnsavedChanges();
  if (wouldLoseChanges && !confirm("Open that template, and lose the changes to this one?")) return;
  let answer;
  try {
    answer = await upload(kind, file);
  } catch (error) {
    byId("card-messages").replaceChildren(note(error.message, "error"));
    return;
  }
  if (kind === "table") {
    table = answer.table;
    rowIndex = 0;
  } else if (kind === "template") {
    replaceTemplate(answer.template);
    fileName = template.name;
    findControl(byId("save-options"), "name").value = fileName;
  } else {
    // The server has copied the font or image into the template's folder.
    updateFileSuggestions(answer.files);
    recordUndoStep();
    setStatus(`${answer.name} is in ${session.folder}`);
    if (kind === "card-font") applyFont(answer.name);
    if (kind === "image") applyImage(answer.name, { isDesign });
  }
  rebuildPanels();
}

function updateFileSuggestions(files) {
  session.files = files;
  addSuggestions(byId("image-suggestions"), files.images);
  addSuggestions(byId("font-suggestions"), files.fonts);
}

/** Give a font to the selected text box, or else to the whole template. */
function applyFont(fontFileName) {
  const box = findBox(selectedBoxId);
  setValue(box?.kind === "text" ? box.values : template.document, "font", fontFileName);
}

/**
 * Use an image as the design if it is the card's first, or else as the file of the selected picture.
 * Otherwise the template stays as it is: the image is now in the folder, where a row of the table can name it.
 */
function applyImage(imageFileName, { isDesign }) {
  const box = findBox(selectedBoxId);
  const hasImages = getValue(template.document, "image") || template.document.picture?.length;
  if (isDesign || !hasImages) {
    setValue(template.document, "image", imageFileName);
    removeValue(template.document, "size");
    removeValue(template.document, "index");
  } else if (box?.kind === "picture") {
    const usesColumn = String(box.values.file).includes("{");
    if (!usesColumn) setValue(box.values, "file", imageFileName);
  }
}

async function saveTemplate() {
  const name = fileName;
  const savedJson = JSON.stringify(template.document);
  // The server replaces a file only if it is given that file's version.
  const expectedVersion = name === template.name ? template.version : null;
  clearErrors(byId("save-options"));
  setStatus("");
  try {
    const { version } = await callServer("save", templateRequest({ name, version: expectedVersion }));
    Object.assign(template, { name, version, savedJson });
    setStatus(`Saved ${name} in ${session.folder}`);
    updateBoxListAndButtons();
  } catch (error) {
    showFieldError(byId("save-options"), "name", error.message);
    setStatus("Not saved.");
  }
}

// Stepping through the rows

/** Show the row of this index. The first row follows the last. */
function goToRow(index) {
  rowIndex = (index + rowCount) % rowCount;
  refresh();
}

/** The searches through the rows. `findNext` returns the result to visit next, or undefined to start again. */
const LONGEST_ROWS = {
  call: "longest-rows",
  title: "Longest",
  messageIfNone: "No box has a column.",
  findNext: (indices) => indices[indices.indexOf(rowIndex) + 1],
};
const ROWS_WITH_WARNINGS = {
  call: "rows-with-warnings",
  title: "With warnings",
  messageIfNone: "No row has a warning.",
  findNext: (indices) => indices.find((index) => index > rowIndex),
};

/** Let the server search the rows, list the results in the header, and show the next of them. */
async function goToNextResult(search) {
  setStatus("Looking through the rows…");
  try {
    const indices = await callServer(search.call, templateRequest());
    if (!indices.length) {
      setStatus(search.messageIfNone);
      return;
    }
    const rowNumbers = indices.map((index) => index + 1);
    setStatus(`${search.title}: ${describeRows(rowNumbers).toLowerCase()}`);
    goToRow(search.findNext(indices) ?? indices[0]);
  } catch (error) {
    setStatus("");
    showError(error);
  }
}

// The keyboard

/** Return the Latin capital of a key. On a Hebrew or Arabic keyboard, that is the letter of the key's position. */
function latinLetterOf(event) {
  if (/^[a-z]$/i.test(event.key)) return event.key.toUpperCase();
  return event.code.slice("Key".length);
}

/** Handle Ctrl-S, Ctrl-Z, Ctrl-Shift-Z and Ctrl-Y. While the user types in a field, undo is left to the browser. */
function handleShortcut(event) {
  if (view.hidden || !(event.ctrlKey || event.metaKey)) return;
  const letter = latinLetterOf(event);
  const isTyping = event.target.matches?.("input[type=text], textarea");
  if (letter === "S") {
    saveTemplate();
  } else if (letter === "Z" && !event.shiftKey && !isTyping) {
    undoChange();
  } else if ((letter === "Z" || letter === "Y") && !isTyping) {
    redoChange();
  } else {
    return;
  }
  event.preventDefault();
}

/** Let the arrow keys and Delete work in the list of boxes as they do on the stage. */
function handleBoxListKey(event) {
  const isStageKey = event.key.startsWith("Arrow") || event.key === "Delete";
  if (isStageKey && stage.preview?.boxes[selectedBoxId]) stage.handleKey(event, selectedBoxId);
}

// Building the view

const saveButton = button("Save", saveTemplate, { class: "primary" });
const fileNameField = createField({ name: "name", label: "File name" }, fileName, (value) => {
  fileName = value;
});
byId("save-options").append(fileNameField, saveButton);
byId("open-buttons").append(
  ...filePicker("Open design", "image/*,.pdf", (file) => openFile(file, { isDesign: true })),
  ...filePicker("Open table", ".csv,.tsv,.txt,.xlsx,.json,.jsonl", openFile),
  ...filePicker("Open template", ".toml", openFile),
);
for (const kind of ["text", "picture", "qr"]) {
  byId("add-buttons").append(button(`+ ${KIND_TITLES[kind]}`, () => addBox(kind)));
}

byId("previous-row").addEventListener("click", () => goToRow(rowIndex - 1));
byId("next-row").addEventListener("click", () => goToRow(rowIndex + 1));
byId("longest-row").addEventListener("click", () => goToNextResult(LONGEST_ROWS));
byId("next-warning").addEventListener("click", () => goToNextResult(ROWS_WITH_WARNINGS));
byId("undo").addEventListener("click", undoChange);
byId("redo").addEventListener("click", redoChange);
byId("box-list").addEventListener("keydown", handleBoxListKey);
addEventListener("keydown", handleShortcut);
addEventListener("beforeunload", (event) => {
  if (hasUnsavedChanges()) event.preventDefault(); // The browser then asks before it leaves the page.
});

addSuggestions(byId("image-suggestions"), session.files.images);
rebuildPanels();
