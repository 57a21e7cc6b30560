// The job of this tab: the template (template.js), the table, and the options for making all cards.

import { callServer } from "./server.js";
import { template } from "./template.js";

/** `dpi` and `gap` are as the user typed them. Without `nameColumn`, card-export.js picks a column. */
export const DEFAULT_EXPORT_OPTIONS = { format: "combined", paper: "", gap: "3mm", cropMarks: true, dpi: "300" };

export const job = {
  /** The open table as `OpenTables.describe` in open_tables.py gives it, or null. */
  table: null,
  exportOptions: { ...DEFAULT_EXPORT_OPTIONS },
};

let savedState;

function tableChoice() {
  if (!job.table) return null;
  const { id, sheet, encoding } = job.table;
  return { id, sheet, encoding };
}

/** Return a request for the server that holds the job and `otherFields`. */
export function jobRequest(otherFields) {
  const { source, document } = template;
  return { source, document, table: tableChoice(), export: job.exportOptions, ...otherFields };
}

/** Return a string that changes whenever anything in the job does. */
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
  job.table = await callServer("table", { table: choice, document: template.document });
}
