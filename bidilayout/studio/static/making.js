// Making all the cards.

import { button, byId, download, note } from "./dom.js";
import { check, clearErrors, field, showError } from "./fields.js";
import { call } from "./server.js";
import { inPlainWords, template } from "./template.js";

const FORMATS = { combined: "One PDF", png: "Zip of PNG", jpg: "Zip of JPEG", pdf: "Zip of PDF", svg: "Zip of SVG" };
const PAPERS = { "": "One to a page", a4: "A4 sheets", a3: "A3 sheets", letter: "Letter sheets" };
const settings = { format: "combined", paper: "", gap: "3mm", cropMarks: true };
const panel = byId("making");
const progress = byId("progress");

export function rowsInWords(rows) {
  const more = rows.length > 8 ? ` and ${rows.length - 8} more` : "";
  return `${rows.length > 1 ? "Rows" : "Row"} ${rows.slice(0, 8).join(", ")}${more}`;
}

async function make() {
  const { format } = settings;
  clearErrors(panel);
  byId("made").replaceChildren();
  starter.disabled = true;
  try {
    let state = await call("make", { ...settings, source: template.source, document: template.document });
    while (state.isRunning) {
      Object.assign(progress, { hidden: false, max: state.total, value: state.done });
      await new Promise((resolve) => setTimeout(resolve, 150));
      state = await call("progress");
    }
    if (state.error) throw new Error(state.error);
    const summary = note(`${state.done - state.failed} made, ${state.failed} failed.`, state.failed ? "error" : "hint");
    byId("made").replaceChildren(
      summary,
      ...Object.entries(state.messages).map(([message, rows]) =>
        note(`${rowsInWords(rows)}: ${inPlainWords(message)}`, "warning"),
      ),
    );
    if (state.done > state.failed) download(await call("made"), format === "combined" ? "cards.pdf" : "cards.zip");
  } catch (error) {
    if (!showError(panel, error.key, error.message)) byId("made").append(note(error.message, "error"));
  } finally {
    progress.hidden = true;
    starter.disabled = false;
  }
}

const setter = (name) => (value) => {
  settings[name] = value;
  paper.hidden = settings.format !== "combined";
  gap.hidden = marks.hidden = paper.hidden || !settings.paper;
};
const paper = field({ label: "Paper", choices: PAPERS }, settings.paper, setter("paper"));
const gap = field({ name: "gap", label: "Gap" }, settings.gap, setter("gap"));
const marks = Object.assign(document.createElement("div"), { className: "field" });
const starter = button("Make all cards", make, { class: "primary" });
marks.append(check("Crop marks", settings.cropMarks, setter("cropMarks")));
panel.append(field({ label: "As", choices: FORMATS }, settings.format, setter("format")), paper, gap, marks, starter);
setter("paper")("");
