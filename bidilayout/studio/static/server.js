// Requests to the studio's server. studio/server.py lists the calls, and the Python function that answers each.

const BYTES_PER_MEGABYTE = 1024 * 1024;
export const FONT_FILE_TYPES = ".ttf,.otf,.ttc,.otc,.woff,.woff2";
const token = new URLSearchParams(location.search).get("token");

/**
 * Send a POST request, and return its answer: parsed JSON, or a Blob if the answer is a file.
 * @throws {Error} An error from the server also has the server's fields, such as `code`, `key` and `box`.
 */
async function post(path, body) {
  let response;
  try {
    response = await fetch(path, { method: "POST", headers: { "X-Token": token }, body });
  } catch {
    throw Object.assign(new Error("The studio does not answer."), { code: "no-answer" });
  }
  if (response.headers.get("Content-Type") !== "application/json") return response.blob();
  const answer = await response.json();
  if (!response.ok) throw Object.assign(new Error(answer.error.message), answer.error);
  return answer;
}

/**
 * Run one of the server's calls, and return its answer.
 * @param {string} name
 * @param {object} [request]
 */
export function callServer(name, request = {}) {
  return post(`/api/${name}`, JSON.stringify(request));
}

/** What the page starts with: the text, template, table and files. See `Workspace.describe` in workspace.py. */
export const session = await callServer("session");

/** Tell whether a file's name ends as that of a font does. */
export function isFontFile(file) {
  return /\.(ttf|otf|ttc|otc|woff2?)$/i.test(file.name);
}

/**
 * Send a file to the server, and return its answer. See `Workspace.receive_upload` in workspace.py.
 * @param {"table" | "template" | "font" | "card-font" | "image"} kind
 * @param {File} file
 */
export async function upload(kind, file) {
  if (file.size > session.maxUploadBytes) {
    const fields = { path: file.name, details: { limit: session.maxUploadBytes / BYTES_PER_MEGABYTE } };
    throw Object.assign(new Error("The file is too large."), { code: "upload-too-large", ...fields });
  }
  return post(`/upload/${kind}?name=${encodeURIComponent(file.name)}`, file);
}

let runningWorkCount = 0;

/** Count work that starts (1) or ends (-1). The page is marked as busy while any work runs. */
function countRunningWork(change) {
  runningWorkCount += change;
  document.body.ariaBusy = String(runningWorkCount > 0);
}

/**
 * Return a function that runs `work`, but never twice at the same time.
 * All calls that arrive during a run lead to one more run, so fast typing does not queue a request for each key.
 * @param {() => Promise<void>} work
 */
export function oneAtATime(work) {
  let isRunning = false;
  let needsRun = false;
  return async () => {
    needsRun = true;
    if (isRunning) return;
    isRunning = true;
    countRunningWork(1);
    try {
      while (needsRun) {
        needsRun = false;
        await work();
      }
    } finally {
      isRunning = false;
      countRunningWork(-1);
    }
  };
}
