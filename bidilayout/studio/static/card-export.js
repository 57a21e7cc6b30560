// The bar at the foot of the Card view. It lets the server make a card of every row, downloads the result, and reports.

import { button, byId, download, htmlElement, note } from "./dom.js";
import { createCheckbox, createField, replaceFields } from "./fields.js";
import { hasUnsavedChanges, job, jobRequest, jobState, tableColumns } from "./job.js";
import { formatNumber, isolate, isolatePath, translate } from "./language.js";
import { likelyNameColumn } from "./new-boxes.js";
import { describeProblem } from "./problems.js";
import { callServer } from "./server.js";
import { allBoxes, getValue, template, withLatinDigits } from "./template.js";

const FORMATS = ["combined", "pdf", "png", "jpg", "svg"];
const RASTER_FORMATS = ["png", "jpg"];
const PAPERS = ["a4", "a3", "letter"];
const FILE_NAME_COLUMNS = ["file_name", "filename", "name"];
const MAX_LISTED_PROBLEMS = 100;
const FIRST_LISTED_ROWS = 12;
const POLL_INTERVAL_MILLISECONDS = 150;

export class ExportBar {
  #listeners;
  #isOnPaper = false;
  #templateHasDpi = false;
  /** The last progress of the running or the last export (see card_export.py), or only an `error`. */
  #progress;
  #fileName;
  /** The state of the job from which the last export was made. */
  #exportedState;
  #isOutdated = false;
  #isUnsaved = false;

  /**
   * @param {object} listeners
   * @param {(rowIndex: number, boxId?: string) => void} listeners.onShowRow
   * @param {() => void} listeners.onChange Is called after an option has changed.
   */
  constructor(listeners) {
    this.#listeners = listeners;
    byId("export").addEventListener("click", () => this.#export());
    byId("stop-export").addEventListener("click", () => this.#stop());
  }

  /** Create the fields and the report anew. */
  rebuild() {
    this.#buildFields();
    this.#showReport();
  }

  /** Follow a change of the job. `isOnPaper` tells whether the design has no pixels of its own. */
  update({ isOnPaper = this.#isOnPaper } = {}) {
    const templateHasDpi = getValue(template.document, "dpi") !== undefined;
    if (isOnPaper !== this.#isOnPaper || templateHasDpi !== this.#templateHasDpi) {
      this.#isOnPaper = isOnPaper;
      this.#templateHasDpi = templateHasDpi;
      this.#buildFields();
    }
    const isOutdated = this.#exportedState !== jobState();
    if (isOutdated !== this.#isOutdated || hasUnsavedChanges() !== this.#isUnsaved) {
      this.#isOutdated = isOutdated;
      this.#isUnsaved = hasUnsavedChanges();
      this.#showReport();
    }
  }

  /** Forget the last export, because its rows are those of another table or job. */
  clearReport() {
    if (!this.#progress?.isRunning) this.#progress = undefined;
  }

  /** Return the column that names the files, or "{#}" for the numbers of the rows. */
  #nameColumn() {
    const columns = tableColumns();
    const chosen = job.exportOptions.nameColumn;
    if (columns.includes(chosen) || chosen === "{#}") return chosen;
    return FILE_NAME_COLUMNS.find((name) => columns.includes(name)) ?? likelyNameColumn(columns) ?? "{#}";
  }

  /** Show the fields that apply: only one PDF has a paper, and only sheets have gaps and crop marks. */
  #buildFields() {
    const options = job.exportOptions;
    const setOption = (name, value) => {
      options[name] = value;
      if (name === "format" || name === "paper") this.#buildFields();
      this.#listeners.onChange();
    };
    const field = (name, choices, value = options[name]) =>
      createField({ name, choices }, value, (typed) => setOption(name, choices ? typed : withLatinDigits(typed)));

    const fields = [field("format", FORMATS)];
    if (options.format === "combined") {
      const papers = PAPERS.map((paper) => [paper, translate(`paper.${paper}`)]);
      fields.push(field("paper", new Map([["", translate("paper.none")], ...papers])));
      if (options.paper) {
        const onChange = (isChecked) => setOption("cropMarks", isChecked);
        const label = translate("field.crop-marks");
        fields.push(field("gap"), createCheckbox({ label, isChecked: options.cropMarks, onChange }));
      }
    } else {
      const columns = tableColumns().map((column) => [column, isolate(column)]);
      fields.push(field("nameColumn", new Map([...columns, ["{#}", translate("box.row-number")]]), this.#nameColumn()));
      const needsDpi = RASTER_FORMATS.includes(options.format) && this.#isOnPaper && !this.#templateHasDpi;
      if (needsDpi) fields.push(field("dpi"));
    }
    replaceFields(byId("export-options"), fields);
  }

  /** Make all cards, and download them if any succeeded. */
  async #export() {
    if (this.#progress?.isRunning) return;
    const stem = byId("save-name").value.trim() || "cards";
    this.#fileName = `${stem}.${job.exportOptions.format === "combined" ? "pdf" : "zip"}`;
    this.#exportedState = jobState();
    this.#isOutdated = false;
    this.#setProgress({ isRunning: true, done: 0, total: job.table?.rowCount ?? 0 });
    try {
      if (!allBoxes().length) throw Object.assign(new Error("The card has no box."), { code: "template-has-no-box" });
      // No column has the name "{#}", so each file then gets its row's number.
      const options = { ...job.exportOptions, nameColumn: this.#nameColumn() };
      this.#setProgress(await callServer("export", jobRequest({ export: options })));
      while (this.#progress.isRunning) {
        await new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL_MILLISECONDS));
        this.#setProgress(await callServer("export-progress", { id: this.#progress.id }));
      }
    } catch (error) {
      this.#setProgress({ error });
    }
    if (this.#hasFile()) await this.#download();
  }

  #stop() {
    // An error is ignored here, because the next request for the progress meets the same one and shows it.
    callServer("export-progress", { id: this.#progress.id, stop: true }).catch(() => undefined);
  }

  #hasFile() {
    const { error, isStopped, done, failed } = this.#progress;
    return !error && !isStopped && done > failed;
  }

  async #download() {
    try {
      download(await callServer("export-result", { id: this.#progress.id }), this.#fileName);
    } catch (error) {
      this.#setProgress({ error });
    }
  }

  #setProgress(progress) {
    this.#progress = progress;
    this.#showReport();
  }

  /** Show the progress; or how many cards were made, and each error or warning with its rows. */
  #showReport() {
    const { isRunning = false, isStopped, error, done, total, problems } = this.#progress ?? {};
    const report = byId("export-report");
    byId("export").ariaDisabled = isRunning; // A button that is really disabled would lose the keyboard's focus.
    byId("export-running").hidden = !isRunning;
    if (isRunning) {
      Object.assign(byId("export-progress"), { max: total || 1, value: done });
      byId("export-count").textContent = translate("export.progress", { done, total });
    }
    if (!this.#progress || isRunning) {
      report.replaceChildren();
    } else if (error) {
      report.replaceChildren(note(describeProblem(error), this.#isOutdated ? "hint" : "error"));
    } else if (isStopped) {
      report.replaceChildren(note(translate("export.stopped")));
    } else {
      const lines = problems.slice(0, MAX_LISTED_PROBLEMS).map((problem) => this.#createProblemLine(problem));
      // The errors that have no line of their own can still be reached through their rows.
      const unlistedErrors = problems.slice(MAX_LISTED_PROBLEMS).filter((problem) => problem.isError);
      const rowIndices = unlistedErrors.flatMap((problem) => problem.rowIndices);
      if (rowIndices.length)
        lines.push(note([translate("export.also-failed"), this.#createRowButtons({ rowIndices })]));
      report.replaceChildren(this.#createSummary(), htmlElement("div", { class: "problem-lines" }, lines));
    }
  }

  #createSummary() {
    const { done, failed } = this.#progress;
    const madeCount = done - failed;
    const made = madeCount ? translate("export.made", { count: madeCount }) : translate("export.none-made");
    const parts = [htmlElement("b", { class: madeCount ? "success" : "error" }, made)];
    if (failed) parts.push(htmlElement("b", { class: "error" }, translate("export.failed", { count: failed })));
    if (this.#isOutdated) {
      parts.push(htmlElement("span", { class: "warning" }, translate("export.outdated")));
    } else if (madeCount) {
      const key = this.#fileName.endsWith(".pdf") ? "export.how-to-print" : "export.downloaded";
      const downloadButton = button(translate("export.download-again"), () => this.#download(), { class: "link" });
      parts.push(htmlElement("span", {}, translate(key, { name: isolatePath(this.#fileName) })), downloadButton);
      if (this.#isUnsaved)
        parts.push(button(translate("export.unsaved"), () => byId("save").click(), { class: "link" }));
    }
    return htmlElement("p", { class: "summary" }, parts);
  }

  #createProblemLine(problem) {
    return note([this.#createRowButtons(problem), describeProblem(problem)], problem.isError ? "error" : "warning");
  }

  /** Return buttons that show the first rows of a problem, and one that adds the buttons of the other rows. */
  #createRowButtons({ rowIndices, box }) {
    const createRowButton = (rowIndex, position) => {
      const label = translate("export.row", { row: rowIndex + 1 });
      const showRow = () => this.#listeners.onShowRow(rowIndex, box);
      return button(position === 0 ? label : formatNumber(rowIndex + 1), showRow, { "aria-label": label });
    };
    const group = htmlElement("span", { class: "rows" }, rowIndices.slice(0, FIRST_LISTED_ROWS).map(createRowButton));
    const otherCount = rowIndices.length - FIRST_LISTED_ROWS;
    if (otherCount > 0) {
      const showAll = () => {
        group.replaceChildren(...rowIndices.map(createRowButton));
        group.children[FIRST_LISTED_ROWS].focus();
      };
      group.append(button(translate("export.more-rows", { number: otherCount }), showAll));
    }
    return group;
  }
}
