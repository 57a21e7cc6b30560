// Making elements. Strings only ever become text nodes.

export const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

export const element = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

export const shape = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const placeOf = ([left, top, right, bottom]) => ({ x: left, y: top, width: right - left, height: bottom - top });

export const button = (label, onclick, more = {}) => element("button", { type: "button", onclick, ...more }, label);

export const note = (text, kind = "hint") => element("p", { class: kind }, text);

export function say(message) {
  byId("status").textContent = message;
}

export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function opener(label, accept, onFile) {
  const input = element("input", { type: "file", accept, hidden: "", "aria-label": label });
  input.addEventListener("change", async () => {
    if (input.files.length) await onFile(input.files[0]);
    input.value = "";
  });
  return [button(label, () => input.click()), input];
}

// Calls `onMove` with the distance dragged in the page's pixels, and `onEnd` at last.
export function follow(down, onMove, onEnd = () => {}) {
  const stop = new AbortController();
  const listen = (name, listener) => addEventListener(name, listener, { signal: stop.signal });
  listen("pointermove", (event) => onMove(event.clientX - down.clientX, event.clientY - down.clientY, event));
  for (const name of ["pointerup", "pointercancel"]) {
    listen(name, () => {
      stop.abort();
      onEnd();
    });
  }
}
