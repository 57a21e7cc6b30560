// The Card view, in which the user places the boxes of a template on a design, and steps through the rows of a table.
//
// This module holds the view's state, and connects its parts: job.js and template.js (the data), card-stage.js (the
// image and the outlines), card-panels.js (the fields), card-files.js and card-export.js. After each change, `refresh`
// asks the server to draw the card again.

import { ExportBar } from "./card-export.js";
import * as files from "./card-files.js";
import { createBoxPanel, createDesignPanel, createTablePanel } from "./card-panels.js";
import { differInSize, scaleBoxes } from "./card-scaling.js";
import { CardStage } from "./card-stage.js";
import { askForFont, askForPicture, createSavedJobList } from "./dialogs.js";
import { button, byId, htmlElement, note, onFileChosen, setStatus } from "./dom.js";
import { clearErrors, findControl, replaceFields, showFieldError } from "./fields.js";
import { icon } from "./icons.js";
import { hasUnsavedChanges, job, jobRequest, jobState, tableColumns } from "./job.js";
import { isolatePath, phrase, translate, withEachLanguage } from "./language.js";
import { BLANK_CARD, movedBelowOthers, newPicture, newQrCode, newText, SAMPLE_LINK } from "./new-boxes.js";
import { clearNotice, showErrorNotice, showNotice } from "./notice.js";
import { describeProblem, describeRows } from "./problems.js";
import { callServer, oneAtATime, session } from "./server.js";
import {
  allBoxes,
  appendBox,
  canRedo,
  canUndo,
  effectiveValue,
  findBox,
  getValue,
  recordUndoStep,
  redo,
  setTailoring,
  setValue,
  template,
  undo,
} from "./template.js";

// These two are in CSS pixels. The margin is that of both sides together.
const STAGE_MARGIN = 40;
const MIN_STAGE_SIZE = 100;
/** The largest width or height of a preview that card_preview.py accepts. */
const MAX_PREVIEW_PIXELS = 4000;
const MILLIMETERS_PER_POINT = 25.4 / 72;
/** At 1, the whole card fits the stage. */
const MAGNIFICATIONS = [1, 1.5, 2, 3, 4, 6];
const PRINT_DPI = 300;

const view = byId("card-view");
const stageElement = byId("card-stage");
const stage = new CardStage(stageElement, {
  onSelect: selectBox,
  onChange: rebuildPanels,
  onRemove: removeSelectedBox,
});
const exportBar = new ExportBar({ onShowRow: showRowAndBox, onChange: updateControls });

let rowIndex = 0;
let rowCount = 1;
let magnification = 1;
let selectedBoxId;
/** The text box that was last selected. A new one takes its font and colour. */
let lastTextId;
/** The preview of the design on which the boxes were placed, while another design has replaced it. */
let replacedPreview;
let isOfferingToScale = false;

// Showing the card

/** Show the state of the job. The controls follow at once, even while the server still draws an earlier card. */
export function refresh() {
  updateControls();
  showCard();
}

/** Show the card of the current row, as the server draws it from the template. */
const showCard = oneAtATime(async () => {
  if (view.hidden) return;
  if (hasDesignOrSize()) {
    await updatePreview();
  } else {
    showFirstSteps();
  }
});

function hasDesignOrSize() {
  return Boolean(getValue(template.document, "image") || getValue(template.document, "size"));
}

/** The three steps to a card. The catalogue names each under "step.NAME", and its panel is `#step-NAME`. */
const STEPS = [
  { name: "design", buttonId: "open-design", isDone: hasDesignOrSize },
  { name: "table", buttonId: "open-table", isDone: () => Boolean(job.table) },
  { name: "text", buttonId: "add-text", isDone: () => allBoxes().length > 0 },
];

function createStepButton({ name, buttonId }) {
  return button(translate(`step.${name}`), () => byId(buttonId).click(), { class: "secondary" });
}

/** Show the three steps instead of a card, and the work that was saved in this folder. */
function showFirstSteps() {
  const steps = STEPS.map((step) =>
    htmlElement(
      "li",
      { class: step.isDone() && "done" },
      createStepButton(step),
      note(translate(`step.${step.name}.hint`)),
    ),
  );
  const savedJobs = session.savedJobs.length > 0 && [
    htmlElement("h2", {}, translate("saved.title")),
    createSavedJobList(session.savedJobs, openJob),
  ];
  const heading = htmlElement("h2", {}, translate("step.title"));
  const content = [savedJobs, heading, htmlElement("ol", {}, steps), note(translate("step.drop-hint"))];
  stage.showHint(htmlElement("div", { class: "first-steps" }, ...content));
  byId("card-messages").replaceChildren();
}

/** Request a preview for the stage, and show it with its warnings, or show its error. */
async function updatePreview() {
  // The offset size includes the scroll bars, so it does not change when they appear.
  const stageSize = [stageElement.offsetWidth, stageElement.offsetHeight];
  const availableSize = stageSize.map((length) => Math.max(length - STAGE_MARGIN, MIN_STAGE_SIZE) * magnification);
  const maxSize = availableSize.map((length) => Math.min(length * devicePixelRatio, MAX_PREVIEW_PIXELS));
  const zoomFor = ({ size }) => Math.min(...availableSize.map((length, axis) => length / size[axis]));
  const currentState = () => `${jobState()} ${rowIndex}`;
  const requestedState = currentState();
  const preview = await callServer("card", jobRequest({ rowIndex, maxSize })).catch((error) => ({ error }));
  const isUpToDate = requestedState === currentState();

  if (preview.rowCount && isUpToDate) {
    rowIndex = preview.rowIndex;
    rowCount = preview.rowCount;
  }
  updateRowControls();
  clearErrors(byId("box-options"));
  clearErrors(byId("card-options"));
  stageElement.classList.toggle("stale", Boolean(preview.error));
  if (preview.error) {
    if (stage.preview) {
      stage.show(stage.preview, { zoom: zoomFor(stage.preview), isUpToDate });
    } else {
      stage.showHint(note(translate("card.not-drawn")));
    }
    showError(preview.error);
    return;
  }
  stage.show(preview, { zoom: zoomFor(preview), isUpToDate });
  showDesignFacts(preview);
  showUsedSize(preview);
  showWarnings(preview.warnings);
  exportBar.update({ isOnPaper: preview.isOnPaper });
  if (replacedPreview && isUpToDate && !isOfferingToScale) offerToScale(preview);
}

/** Tell the card's size on paper and what the numbers in the fields count, and offer a choice of page if there is one. */
function showDesignFacts({ size, pointsPerUnit, isInPixels, trim, pageCount }) {
  const [width, height] = size.map((length, axis) => Math.round(length * pointsPerUnit[axis] * MILLIMETERS_PER_POINT));
  const sizeSentence = translate(isInPixels ? "card.size-in-pixels" : "card.size-in-points", { width, height });
  for (const element of view.querySelectorAll(".card-size")) element.textContent = sizeSentence;
  byId("trim-legend").hidden = !trim;
  const pageField = findControl(byId("card-options"), "index")?.closest(".field");
  if (pageField) pageField.hidden = pageCount === 1 && !pageField.contains(document.activeElement);
}

/** Tell the font size that the selected text has on this card, if it had to be made smaller. */
function showUsedSize({ texts }) {
  const text = texts[selectedBoxId];
  if (!text || !byId("used-size")) return;
  const wasShrunk = text.usedSize < text.size;
  byId("used-size").textContent = wasShrunk ? translate("box.used-size", { size: text.usedSize }) : "";
}

/** Return a function that makes the change which a warning advises, if there is one. */
function fixOf({ code, box: boxId, details }) {
  const box = findBox(boxId);
  if (code === "design-has-no-resolution") return () => setValue(template.document, "dpi", PRINT_DPI);
  if (code === "box-overflows" && box && !details.is_shrunk) return () => setValue(box.values, "overflow", "shrink");
  if (code === "scrambled-text" && box) return () => setTailoring(box, "codes", true);
  return undefined;
}

function createWarningNote(warning) {
  const fix = fixOf(warning);
  const applyFix = () => {
    recordUndoStep();
    fix();
    rebuildPanels();
  };
  const fixButton = fix && button(translate(`fix.${warning.code}`), applyFix, { class: "link" });
  return note([describeProblem(warning), " ", fixButton], "warning");
}

/** Show the warnings of this card, after the next of the three steps if one is left. */
function showWarnings(warnings) {
  const sampleCodes = allBoxes().filter(
    ({ kind, values }) => kind === "qr" && getValue(values, "text") === SAMPLE_LINK,
  );
  const reminders = sampleCodes.map(({ title }) =>
    note(translate("box.sample-link", { box: phrase(title) }), "warning"),
  );
  const notes = [...warnings.map(createWarningNote), ...reminders];
  const nextStep = STEPS.find((step) => !step.isDone());
  if (nextStep) notes.unshift(note([translate("step.next"), " ", createStepButton(nextStep)], "next-step"));
  if (!notes.length) notes.push(note(translate("card.no-warning")));
  byId("card-messages").replaceChildren(...notes);
}

/** Show an error under the card, and also at the field that it is about, if that field is in view. */
function showError(error) {
  const contentKey = findBox(error.box)?.kind === "picture" ? "file" : "text";
  const fieldName = error.code === "pdf-page-not-found" && !error.box ? "index" : (error.key ?? contentKey);
  const isAboutSelectedBox = error.box && error.box === selectedBoxId;
  if (!error.box || isAboutSelectedBox) {
    const panel = byId(error.box ? "box-options" : "card-options");
    showFieldError(panel, fieldName, describeProblem(error, { withPlace: false }));
  }
  byId("card-messages").replaceChildren(note(describeProblem(error), "error"));
}

/** Return the direction of a box's text by its first letter. The names of columns count only if it has no other. */
function directionOfPattern(pattern) {
  const letter = /\p{L}/u.exec(pattern.replace(/\{[^{}]*\}/g, ""))?.[0];
  if (!letter) return "auto";
  return /[\p{Script=Arabic}\p{Script=Hebrew}]/u.test(letter) ? "rtl" : "ltr";
}

function createBoxListButton({ id, kind, title, values }) {
  const content = String(getValue(values, kind === "picture" ? "file" : "text") ?? "");
  // The content has its own direction, so that a long one is cut at its end.
  const contentElement =
    kind === "picture"
      ? htmlElement("span", { dir: "ltr" }, isolatePath(content))
      : htmlElement("span", { dir: directionOfPattern(content) }, content);
  const label = [htmlElement("b", {}, title), contentElement];
  return button(label, () => selectBox(id), { "aria-pressed": String(id === selectedBoxId) });
}

function updateRowControls() {
  const position = { row: rowIndex + 1, total: rowCount };
  byId("row").textContent = job.table ? translate("rows.position", position) : translate("rows.no-table");
  for (const rowButton of byId("row-controls").querySelectorAll("button")) {
    rowButton.disabled = !job.table || !hasDesignOrSize();
  }
}

/** Update all that shows the state of the job, apart from the card and the fields. */
function updateControls() {
  const list = byId("box-list");
  const hadFocus = list.contains(document.activeElement);
  list.replaceChildren(...allBoxes().map(createBoxListButton));
  if (hadFocus) list.querySelector('[aria-pressed="true"]')?.focus();
  for (const step of STEPS) byId(`step-${step.name}`).classList.toggle("done", step.isDone());
  const design = getValue(template.document, "image");
  byId("design-name").textContent = design ? isolatePath(String(design)) : "";
  byId("table-name").textContent = job.table ? isolatePath(job.table.name) : "";
  byId("undo").disabled = !canUndo();
  byId("redo").disabled = !canRedo();
  byId("zoom-fit").textContent = magnification === 1 ? translate("zoom.whole") : `×${magnification}`;
  byId("save").textContent = translate(hasUnsavedChanges() ? "saved.save-changes" : "saved.save");
  byId("save").classList.toggle("secondary", hasUnsavedChanges());
  exportBar.update();
}

/** Create the fields of the selected box anew, and refresh the card. Call this after a change that was not typed. */
function rebuildPanels() {
  const box = findBox(selectedBoxId);
  if (box?.kind === "text") lastTextId = box.id;
  const boxPanel = createBoxPanel(box, {
    onChange: refresh,
    onChooseFont: chooseFont,
    onCurve: (sign) => stage.setCurve(box.id, sign),
    onChoosePicture: changePicture,
    onAddPhotos: (photos) => files.copyPhotos(photos).then(refresh),
  });
  byId("box-heading").textContent = box?.title ?? translate("box.heading");
  byId("box-buttons").hidden = !box;
  replaceFields(byId("box-options"), boxPanel);
  replaceFields(byId("card-options"), createDesignPanel(handleDesignField));
  if (stage.preview) {
    showDesignFacts(stage.preview);
    showUsedSize(stage.preview);
  }
  stage.drawOutlines(selectedBoxId);
  refresh();
}

/** Create all panels anew. Call this when the table, the job or the language has changed. */
function rebuildView() {
  rowCount = job.table?.rowCount || 1;
  rowIndex = Math.min(rowIndex, rowCount - 1);
  const rereadTable = (changes) => files.rereadTable(changes).then(startWithFirstRow);
  replaceFields(byId("table-options"), createTablePanel(rereadTable));
  updateRowControls();
  exportBar.rebuild();
  rebuildPanels();
}

function startWithFirstRow() {
  rowIndex = 0;
  exportBar.clearReport();
  rebuildView();
}

/** Magnify the card by the next larger (1) or smaller (-1) step. */
function zoomBy(step) {
  magnification = MAGNIFICATIONS[MAGNIFICATIONS.indexOf(magnification) + step] ?? magnification;
  refresh();
}

// Replacing the design

/** Remember the present design's size, so that the boxes can be scaled when the next design is shown. */
function expectOtherDesign(oldPreview = replacedPreview ?? stage.preview) {
  forgetReplacedDesign();
  if (allBoxes().length) replacedPreview = oldPreview;
}

function forgetReplacedDesign() {
  const hasNotice = isOfferingToScale;
  isOfferingToScale = false;
  replacedPreview = undefined;
  if (hasNotice) clearNotice();
}

function offerToScale(preview) {
  if (!differInSize(replacedPreview, preview)) {
    forgetReplacedDesign();
    return;
  }
  const scale = () => {
    recordUndoStep();
    scaleBoxes(replacedPreview, preview);
    forgetReplacedDesign();
    rebuildPanels();
  };
  const buttons = [
    button(translate("scale.accept"), scale, { class: "secondary" }),
    button(translate("scale.decline"), forgetReplacedDesign),
  ];
  const content = [htmlElement("p", {}, translate("scale.offer")), htmlElement("div", { class: "buttons" }, buttons)];
  showNotice(content, "info", { onRemove: forgetReplacedDesign });
  isOfferingToScale = true;
}

function handleDesignField(name) {
  if (name === "image" || name === "index") expectOtherDesign();
  refresh();
}

// Editing boxes

function selectBox(id) {
  if (id === selectedBoxId) return;
  selectedBoxId = id;
  rebuildPanels();
  byId("box-list").querySelector('[aria-pressed="true"]')?.scrollIntoView({ block: "nearest" });
}

/** Add the box that `create` returns for the card's size, and select it. Without a design, begin a blank card. */
function addBox(kind, create) {
  recordUndoStep();
  let cardSize = stage.preview?.size ?? BLANK_CARD.size;
  if (!hasDesignOrSize()) {
    cardSize = BLANK_CARD.size;
    setValue(template.document, "size", [...BLANK_CARD.written]);
  }
  selectedBoxId = appendBox(kind, create(cardSize));
  rebuildPanels();
}

function addText() {
  const lastText = findBox(lastTextId)?.values ?? template.document.text?.at(-1);
  const outlines = allBoxes().map(({ id }) => stage.preview?.boxes[id]?.rect);
  addBox("text", (cardSize) =>
    movedBelowOthers(newText(cardSize, tableColumns(), lastText), outlines.filter(Boolean), cardSize),
  );
}

/** Ask what a picture shows, and return the value of its key `file`, or undefined. */
async function choosePictureFile() {
  const answer = await askForPicture(tableColumns());
  return answer instanceof File ? files.copyIntoFolder("image", answer) : answer;
}

async function addPicture() {
  const file = await choosePictureFile();
  if (file) addBox("picture", (cardSize) => newPicture(cardSize, file));
}

function changeValue(values, name, value) {
  recordUndoStep();
  setValue(values, name, value);
  rebuildPanels();
}

async function changePicture() {
  const { values } = findBox(selectedBoxId);
  const file = await choosePictureFile();
  if (file) changeValue(values, "file", file);
}

async function chooseFont() {
  const box = findBox(selectedBoxId);
  const text = stage.preview?.texts[box.id]?.text ?? String(getValue(box.values, "text") ?? "");
  const answer = await askForFont(text, effectiveValue(box, "font") ?? "");
  const font = answer instanceof File ? await files.copyIntoFolder("card-font", answer) : answer;
  if (font !== undefined) changeValue(box.values, "font", font);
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
  lastTextId = undefined;
  rebuildPanels();
}

/** @param {() => void} restore `undo` or `redo`. */
function restoreVersion(restore) {
  restore();
  forgetReplacedDesign();
  rebuildPanels();
}

// Opening and saving files

async function openDesign(file) {
  const oldPreview = replacedPreview ?? stage.preview;
  const name = await files.copyIntoFolder("image", file);
  if (!name) return;
  expectOtherDesign(oldPreview);
  files.useAsDesign(name);
  rebuildPanels();
}

async function openTable(file) {
  await files.openTable(file);
  startWithFirstRow();
}

/** @param {File | string} [source] See `openJob` in card-files.js. */
async function openJob(source) {
  if (!(await files.openJob(source))) return;
  selectedBoxId = undefined;
  lastTextId = undefined;
  forgetReplacedDesign();
  stage.showHint(note(translate("loading")));
  startWithFirstRow();
}

/**
 * Use a dropped image as the design if it is the card's first, or else as the file of the selected picture.
 * Otherwise it is only copied into the folder, where a row of the table can name it.
 */
async function openDroppedImage(file) {
  const box = findBox(selectedBoxId);
  const hasImages = getValue(template.document, "image") || template.document.picture?.length;
  if (!hasImages) {
    await openDesign(file);
  } else if (box?.kind === "picture" && !String(getValue(box.values, "file")).includes("{")) {
    const name = await files.copyIntoFolder("image", file);
    if (name) changeValue(box.values, "file", name);
  } else {
    await files.copyPhotos([file]);
    refresh();
  }
}

/** Give a dropped font to the selected text box, or else to the whole template. */
async function openDroppedFont(file) {
  const box = findBox(selectedBoxId);
  const name = await files.copyIntoFolder("card-font", file);
  if (name) changeValue(box?.kind === "text" ? box.values : template.document, "font", name);
}

/** Use a dropped table, template, font or image. */
export function openFile(file) {
  const openers = { template: openJob, table: openTable, "card-font": openDroppedFont, image: openDroppedImage };
  return openers[files.uploadKindOf(file)](file);
}

/** Save the job. A second save waits for the first, because the server asks for the version that the first wrote. */
const saveJob = oneAtATime(async () => {
  await files.saveJob();
  updateControls();
});

// Stepping through the rows

/** Show the row of this index. The first row follows the last. */
function goToRow(index) {
  rowIndex = (index + rowCount) % rowCount;
  refresh();
}

function showRowAndBox(index, boxId) {
  goToRow(index);
  if (findBox(boxId)) selectBox(boxId);
}

/** The searches through the rows. `findNext` returns the result to visit next, or undefined to start again. */
const LONGEST_ROWS = {
  call: "longest-rows",
  keyIfFound: "rows.longest-found",
  keyIfNone: "rows.no-column",
  findNext: (indices) => indices[indices.indexOf(rowIndex) + 1],
};
const ROWS_WITH_WARNINGS = {
  call: "rows-with-warnings",
  keyIfFound: "rows.warnings-found",
  keyIfNone: "rows.no-warning",
  findNext: (indices) => indices.find((index) => index > rowIndex),
};

/** Let the server search the rows, list the results in the header, and show the next of them. */
async function goToNextResult(search) {
  setStatus(translate("rows.searching"));
  try {
    const indices = await callServer(search.call, jobRequest());
    if (!indices.length) {
      setStatus(translate(search.keyIfNone));
      return;
    }
    setStatus(translate(search.keyIfFound, { rows: describeRows(indices) }));
    goToRow(search.findNext(indices) ?? indices[0]);
  } catch (error) {
    setStatus("");
    showErrorNotice(error);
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
  if (view.hidden || document.querySelector("dialog") || !(event.ctrlKey || event.metaKey)) return;
  const letter = latinLetterOf(event);
  const isTyping = event.target.matches?.("input[type=text], textarea");
  if (letter === "S") {
    saveJob();
  } else if (letter === "Z" && !event.shiftKey && !isTyping) {
    restoreVersion(undo);
  } else if ((letter === "Z" || letter === "Y") && !isTyping) {
    restoreVersion(redo);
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

/** The action of each button of index.html, by its id. */
const BUTTON_ACTIONS = {
  "add-text": addText,
  "add-picture": addPicture,
  "add-qr": () => addBox("qr", newQrCode),
  "duplicate-box": duplicateSelectedBox,
  "remove-box": removeSelectedBox,
  "open-saved": () => openJob(),
  save: saveJob,
  "previous-row": () => goToRow(rowIndex - 1),
  "next-row": () => goToRow(rowIndex + 1),
  "longest-row": () => goToNextResult(LONGEST_ROWS),
  "next-warning": () => goToNextResult(ROWS_WITH_WARNINGS),
  undo: () => restoreVersion(undo),
  redo: () => restoreVersion(redo),
  "zoom-in": () => zoomBy(1),
  "zoom-out": () => zoomBy(-1),
  "zoom-fit": () => zoomBy(-MAGNIFICATIONS.indexOf(magnification)),
};
for (const [id, action] of Object.entries(BUTTON_ACTIONS)) byId(id).addEventListener("click", action);
for (const name of ["undo", "redo"]) byId(name).append(icon(name));
onFileChosen(byId("open-design"), byId("design-file"), openDesign);
onFileChosen(byId("open-table"), byId("table-file"), openTable);

byId("show-outlines").addEventListener("change", ({ target }) => {
  stageElement.classList.toggle("without-outlines", !target.checked);
});
stageElement.addEventListener("dblclick", () => findControl(byId("box-options"), "text")?.focus());
byId("box-list").addEventListener("keydown", handleBoxListKey);
addEventListener("keydown", handleShortcut);
addEventListener("beforeunload", (event) => {
  if (hasUnsavedChanges()) event.preventDefault(); // The browser then asks before it leaves the page.
});

await files.openInitialJob();
withEachLanguage(rebuildView);
byId("language").addEventListener("input", clearNotice);
// A notice or a report makes the stage smaller, as a smaller window does.
new ResizeObserver(() => stage.preview && refresh()).observe(stageElement, { box: "border-box" });
