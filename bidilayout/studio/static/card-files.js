// The files of the Card view: opening a design, a table, a font, pictures or saved work, and saving the work.
//
// Each function that opens something changes the job and shows its own errors. Its caller then updates the view.

import { askForSavedJob } from "./dialogs.js";
import { byId, htmlElement, note, setStatus } from "./dom.js";
import { addSuggestions } from "./fields.js";
import { DEFAULT_EXPORT_OPTIONS, hasUnsavedChanges, job, jobRequest, jobState, markAsSaved, useTable } from "./job.js";
import { isolatePath, translate } from "./language.js";
import { clearNotice, showErrorNotice, showNotice } from "./notice.js";
import { describeProblem } from "./problems.js";
import { callServer, isFontFile, session, upload } from "./server.js";
import { recordUndoStep, removeValue, replaceTemplate, setValue, template } from "./template.js";

const TEMPLATE_SUFFIX = /\.toml$/i;
const nameInput = byId("save-name");
/** Until the work has been given a name, it takes that of its design. */
let hasChosenName = session.hasTemplateName;
/** What the last notice about saving named. The same notice is not shown twice in a row. */
let lastSavedFiles;

nameInput.addEventListener("input", () => {
  hasChosenName = true;
});

/** Return the kind of upload that a file is, by the end of its name. A PDF counts as an image. */
export function uploadKindOf(file) {
  if (TEMPLATE_SUFFIX.test(file.name)) return "template";
  if (isFontFile(file)) return "card-font";
  if (/\.(csv|tsv|tab|txt|xlsx?|xlsm|ods|jsonl?|ndjson)$/i.test(file.name)) return "table";
  return "image";
}

/** Run `work`, and return its result. If it fails, show the error and return undefined. */
async function showingErrors(work) {
  clearNotice();
  try {
    return await work();
  } catch (error) {
    showErrorNotice(error);
    return undefined;
  }
}

async function uploadIntoFolder(kind, file) {
  const { name, files } = await upload(kind, file);
  session.files = files;
  addSuggestions(byId("image-suggestions"), files.images);
  addSuggestions(byId("font-suggestions"), files.fonts);
  setStatus(translate("files.copied", { name: isolatePath(name), folder: isolatePath(session.folder) }));
  return name;
}

/**
 * Copy a file into the template's folder. Return its name there, or undefined if it cannot be used.
 * @param {"image" | "card-font"} kind
 * @param {File} file
 */
export function copyIntoFolder(kind, file) {
  return showingErrors(() => uploadIntoFolder(kind, file));
}

/** Copy the photos that a column names. Warn of those that got another name, since their rows will not show them. */
export function copyPhotos(files) {
  return showingErrors(async () => {
    const warnings = [];
    for (const file of files) {
      const name = await uploadIntoFolder("image", file);
      const values = { name: isolatePath(file.name), newName: isolatePath(name) };
      if (name !== file.name) warnings.push(note(translate("files.renamed", values), "warning"));
    }
    if (warnings.length) showNotice(warnings, "warning");
  });
}

/** Make an image in the folder the card's design. */
export function useAsDesign(fileName) {
  recordUndoStep();
  setValue(template.document, "image", fileName);
  removeValue(template.document, "size");
  removeValue(template.document, "index");
  if (!hasChosenName) nameInput.value = unusedTemplateStem(fileName.replace(/\.\w+$/, ""));
}

function unusedTemplateStem(stem) {
  const isTaken = (name) => session.files.templates.some((file) => file.toLowerCase() === `${name}.toml`.toLowerCase());
  let candidate = stem;
  for (let number = 2; isTaken(candidate); number++) candidate = `${stem}-${number}`;
  return candidate;
}

export function openTable(file) {
  return showingErrors(async () => useTable((await upload("table", file)).table));
}

/** Read the open table again, with another `sheet` or `encoding`. */
export function rereadTable(changes) {
  return showingErrors(() => useTable({ ...job.table, ...changes }));
}

/** Continue a job as the server describes it (see `Workspace._read_job`). If it has no table, the open one stays. */
async function useJob({ template: newTemplate, table, tableError, export: exportOptions }) {
  replaceTemplate(newTemplate);
  const isNamed = session.hasTemplateName || Boolean(template.source);
  const stem = template.name.replace(TEMPLATE_SUFFIX, "");
  nameInput.value = isNamed ? stem : unusedTemplateStem(stem);
  hasChosenName = isNamed;
  job.exportOptions = { ...DEFAULT_EXPORT_OPTIONS, ...exportOptions };
  if (table || tableError) job.table = null;
  if (table) await useTable(table).catch(showErrorNotice);
  if (tableError) showErrorNotice(tableError);
  const isFromElsewhere = template.source && !template.version;
  markAsSaved(isFromElsewhere ? null : jobState());
}

export function openInitialJob() {
  addSuggestions(byId("image-suggestions"), session.files.images);
  return useJob(session);
}

/**
 * Continue other work, and return true if it was opened.
 * @param {File | string} [source] A template, or the name of one in the folder. Without it, the user is asked.
 */
export function openJob(source) {
  return showingErrors(async () => {
    const chosen = source ?? (await askForSavedJob(await callServer("saved-jobs")));
    if (!chosen) return false;
    const wouldLoseWork = hasUnsavedChanges() && Object.keys(template.document).length > 0;
    if (wouldLoseWork && !confirm(translate("saved.confirm-loss"))) return false;
    await useJob(await (chosen instanceof File ? upload("template", chosen) : callServer("open", { name: chosen })));
    return true;
  });
}

/** Tell where the work is, and how it is opened another day. */
function explainHowToContinue(name, tablePath) {
  const separator = session.folder.includes("\\") ? "\\" : "/";
  const command = `bidilayout studio "${session.folder}${separator}${name}"`;
  showNotice([
    htmlElement("p", {}, translate("saved.how-to-continue", { name: isolatePath(name) })),
    htmlElement("code", { dir: "ltr" }, command),
    tablePath && note(translate("saved.table-kept", { name: isolatePath(tablePath) })),
  ]);
}

export async function saveJob() {
  const stem = nameInput.value.trim().replace(TEMPLATE_SUFFIX, "");
  const isSameFile = stem === template.name.replace(TEMPLATE_SUFFIX, "");
  const name = isSameFile ? template.name : `${stem}.toml`;
  const state = jobState();
  byId("save-error").replaceChildren();
  try {
    // The server replaces a file only if it is given that file's version.
    const request = jobRequest({ name, version: isSameFile ? template.version : null });
    const { version, tablePath } = await callServer("save", request);
    Object.assign(template, { name, version });
    markAsSaved(state);
    hasChosenName = true;
    setStatus(translate("saved.done", { name: isolatePath(name), folder: isolatePath(session.folder) }));
    const savedFiles = JSON.stringify([name, tablePath]);
    if (savedFiles !== lastSavedFiles) explainHowToContinue(name, tablePath);
    lastSavedFiles = savedFiles;
  } catch (error) {
    byId("save-error").replaceChildren(describeProblem(error));
    setStatus(translate("saved.failed"));
  }
}
