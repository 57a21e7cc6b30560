// The job of this tab: the template (template.js), the table, and the options for making all cards.

import { callServer } from "./server.js";
import { template } from "./template.js";

/** `dpi` and `gap` are as the user typed them. One more option, `nameColumn`, has no default: see card-export.js. */
export const DEFAULT_EXPORT_OPTIONS = { format: "combined", paper: "", gap: "3mm", cropMarks: true, dpi: "300" };

export const job = {
  /** The open table as `OpenTables.describe` in open_tables.py gives it, or null. */
  table: null,
  exportOptions: { ...DEFAULT_EXPORT_OPTIONS },
};

let savedState;
let latestTableChoice;

function tableChoice() {
  if (!job.table) return null;
  const { id, sheet, encoding } = job.table;
  return { id, sheet, encoding };
}

/** Return a request for the server that holds the job and `otherFields`. */
export function jobRequest(otherFields) {
  const templateFields = { source: template.source, document: template.document };
  return { ...templateFields, table: tableChoice(), export: job.exportOptions, ...otherFields };
}

/** Return a string that changes whenever the user edits the job. */
export function jobState() {
  return JSON.stringify([template.document, tableChoice(), job.exportOptions]);
}

/** Note which state of the job is on disk. With null, none is. */
export function markAsSaved(state) {
  savedState = state;
}

export function hasUnsavedChanges() {
  return jobState() !== savedState;
}

export function tableColumns() {
  return job.table?.columns ?? [];
}

/** Let the server read a table, and use it. `choice` has its `id`, and may have a `sheet` and an `encoding`. */
export async function useTable(choice) {
  latestTableChoice = choice;
  const table = await callServer("table", { table: choice, document: template.document });
  // A large table may be answered after a small one that was chosen later.
  if (choice === latestTableChoice) job.table = table;
}
