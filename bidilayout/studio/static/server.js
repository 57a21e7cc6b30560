// Calls to the studio's server.

const token = new URLSearchParams(location.search).get("token");

async function post(path, body) {
  let response;
  try {
    response = await fetch(path, { method: "POST", headers: { "X-Token": token }, body });
  } catch {
    throw new Error("The studio does not answer. Is `bidilayout studio` still running?");
  }
  if (response.headers.get("Content-Type") !== "application/json") return response.blob();
  const answer = await response.json();
  if (!response.ok) throw Object.assign(new Error(answer.error.message), answer.error);
  return answer;
}

export const call = (name, request = {}) => post(`/api/${name}`, JSON.stringify(request));

export const start = await call("start");

export async function upload(kind, file) {
  if (file.size > start.largestUpload) {
    throw new Error(`${file.name} is larger than the limit of ${start.largestUpload >> 20} MB.`);
  }
  return post(`/upload/${kind}?name=${encodeURIComponent(file.name)}`, file);
}

// One run at a time. Edits that come meanwhile are served together by the next.
export function coalesced(work) {
  let isRunning = false;
  let isDue = false;
  return async () => {
    isDue = true;
    if (isRunning) return;
    isRunning = true;
    document.body.ariaBusy = "true";
    try {
      while (isDue) {
        isDue = false;
        await work();
      }
    } finally {
      isRunning = false;
      document.body.ariaBusy = "false";
    }
  };
}
