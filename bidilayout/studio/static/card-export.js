// The panel "All cards" of the Card view. It lets the server make a card of every row, and downloads the result.

import { button, byId, download, htmlElement, note } from "./dom.js";
import { clearErrors, createCheckbox, createField, showFieldError } from "./fields.js";
import { callServer } from "./server.js";
import { templateRequest, withBoxTitles } from "./template.js";

const FORMATS = { combined: "One PDF", png: "Zip of PNG", jpg: "Zip of JPEG", pdf: "Zip of PDF", svg: "Zip of SVG" };
const PAPERS = { "": "One to a page", a4: "A4 sheets", a3: "A3 sheets", letter: "Letter sheets" };
const MAX_LISTED_ROWS = 8;
const POLL_INTERVAL_MILLISECONDS = 150;

const exportOptions = { format: "combined", paper: "", gap: "3mm", cropMarks: true };
const panel = byId("export-options");
const progressBar = byId("export-progress");
const report = byId("export-report");

/**
 * Return a short list of rows for a message, as in "Rows 2, 5".
 * @param {number[]} rowNumbers
 */
export function describeRows(rowNumbers) {
  const noun = rowNumbers.length > 1 ? "Rows" : "Row";
  const description = `${noun} ${rowNumbers.slice(0, MAX_LISTED_ROWS).join(", ")}`;
  const unlistedCount = rowNumbers.length - MAX_LISTED_ROWS;
  return unlistedCount > 0 ? `${description} and ${unlistedCount} more` : description;
}

/** Remove the report of the last export. */
export function clearExportReport() {
  report.replaceChildren();
}

/** Start an export, and move the progress bar until it ends. Return its last state; see card_export.py. */
async function runExport() {
  let progress = await callServer("export", templateRequest(exportOptions));
  while (progress.isRunning) {
    progressBar.hidden = false;
    progressBar.max = progress.total;
    progressBar.value = progress.done;
    await new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL_MILLISECONDS));
    progress = await callServer("export-progress");
  }
  if (progress.error) throw new Error(progress.error);
  return progress;
}

/** Show how many cards were made, and each warning or error with its rows. */
function showReport({ done, failed, messages }) {
  const summary = note(`${done - failed} made, ${failed} failed.`, failed ? "error" : "hint");
  const rowNotes = Object.entries(messages).map(([message, rowNumbers]) =>
    note(`${describeRows(rowNumbers)}: ${withBoxTitles(message)}`, "warning"),
  );
  report.replaceChildren(summary, ...rowNotes);
}

/** Make all cards, and download them if any succeeded. */
async function exportCards() {
  const fileName = exportOptions.format === "combined" ? "cards.pdf" : "cards.zip";
  clearErrors(panel);
  clearExportReport();
  exportButton.disabled = true;
  try {
    const progress = await runExport();
    showReport(progress);
    if (progress.done > progress.failed) download(await callServer("export-result"), fileName);
  } catch (error) {
    const isShownAtField = showFieldError(panel, error.key, error.message);
    if (!isShownAtField) report.append(note(error.message, "error"));
  } finally {
    progressBar.hidden = true;
    exportButton.disabled = false;
  }
}

/** Hide the fields that do not apply: only one PDF has a paper, and only sheets have gaps and crop marks. */
function hideUnusedFields() {
  const isOnePdf = exportOptions.format === "combined";
  const hasSheets = isOnePdf && exportOptions.paper !== "";
  paperField.hidden = !isOnePdf;
  gapField.hidden = !hasSheets;
  cropMarksField.hidden = !hasSheets;
}

/** Return a listener that stores a field's value as the export option of this name. */
function optionSetter(name) {
  return (value) => {
    exportOptions[name] = value;
    hideUnusedFields();
  };
}

const formatField = createField({ label: "As", choices: FORMATS }, exportOptions.format, optionSetter("format"));
const paperField = createField({ label: "Paper", choices: PAPERS }, exportOptions.paper, optionSetter("paper"));
const gapField = createField({ name: "gap", label: "Gap" }, exportOptions.gap, optionSetter("gap"));
const cropMarksField = htmlElement(
  "div",
  { class: "field" },
  createCheckbox({ label: "Crop marks", isChecked: exportOptions.cropMarks, onChange: optionSetter("cropMarks") }),
);
const exportButton = button("Make all cards", exportCards, { class: "primary" });
panel.append(formatField, paperField, gapField, cropMarksField, exportButton);
hideUnusedFields();
