// Helpers that create HTML and SVG elements and handle the pointer.
// A string only ever becomes a text node, so a user's text is never read as HTML.

/** @typedef {[number, number, number, number]} Rect The left, top, right and bottom edges of a rectangle. */

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
const DOWNLOAD_LIFETIME_MILLISECONDS = 60_000;

/**
 * Return the element that has this id.
 * @param {string} id
 */
export function byId(id) {
  return document.getElementById(id);
}

/**
 * Give an element its attributes and children, and return it.
 * @param {Element} element
 * @param {object} attributes A name such as `onclick` adds a listener. `undefined` and `false` values are left out.
 * @param {Array} children Nodes, strings, or arrays of them. Empty values are left out.
 */
function populate(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) {
      element.addEventListener(name.slice("on".length), value);
    } else if (value !== undefined && value !== false) {
      element.setAttribute(name, value);
    }
  }
  element.append(...children.flat().filter(Boolean));
  return element;
}

/** Return a new HTML element. See `populate` for the attributes and children. */
export function htmlElement(tag, attributes = {}, ...children) {
  return populate(document.createElement(tag), attributes, children);
}

/** Return a new SVG element. See `populate` for the attributes and children. */
export function svgElement(tag, attributes = {}, ...children) {
  return populate(document.createElementNS(SVG_NAMESPACE, tag), attributes, children);
}

/** Set several attributes of an existing element. */
export function setAttributes(element, attributes) {
  populate(element, attributes, []);
}

/**
 * Return a new SVG rectangle.
 * @param {Rect} rect
 * @param {object} attributes
 */
export function svgRect([left, top, right, bottom], attributes) {
  return svgElement("rect", { x: left, y: top, width: right - left, height: bottom - top, ...attributes });
}

/** Return a new SVG line from (x1, y1) to (x2, y2), with a class of studio.css. */
export function svgLine([x1, y1, x2, y2], className) {
  return svgElement("line", { x1, y1, x2, y2, class: className });
}

/**
 * Return a new button.
 * @param {string | Node[]} label
 * @param {() => void} onClick
 * @param {object} [attributes]
 */
export function button(label, onClick, attributes = {}) {
  return htmlElement("button", { type: "button", onclick: onClick, ...attributes }, label);
}

/**
 * Return a paragraph that shows a message.
 * @param {string | Node | Array} content
 * @param {string} [className] Usually "hint", "warning" or "error".
 */
export function note(content, className = "hint") {
  return htmlElement("p", { class: className }, content);
}

/** Return a sentence that has no translation, isolated from the page's direction and marked as English. */
export function englishText(text) {
  return htmlElement("span", { class: "english", dir: "ltr", lang: "en" }, text);
}

/** Show a message in the page's header. An empty string clears it. */
export function setStatus(message) {
  byId("status").textContent = message;
  byId("status").title = message; // A long message is cut off.
}

/**
 * Let the browser save data as a file.
 * @param {Blob} blob
 * @param {string} fileName
 */
export function download(blob, fileName) {
  const url = URL.createObjectURL(blob);
  htmlElement("a", { href: url, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(url), DOWNLOAD_LIFETIME_MILLISECONDS);
}

/**
 * Let a button open a hidden file input, and call `onFile` with the chosen file.
 * If the input takes several files, `onFile` gets an array of them.
 */
export function onFileChosen(openButton, input, onFile) {
  openButton.addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    const files = [...input.files];
    input.value = ""; // Otherwise the same file could not be chosen again.
    if (files.length) onFile(input.multiple ? files : files[0]);
  });
}

/**
 * Return a button that asks for a file, and the hidden input that it needs. Add both to the page.
 * @param {string} label
 * @param {string} accept The types of file that are offered, as in ".csv,.xlsx".
 * @param {Function} onFile See `onFileChosen`.
 * @param {{isMultiple?: boolean}} [options]
 */
export function filePicker(label, accept, onFile, { isMultiple = false } = {}) {
  const input = htmlElement("input", { type: "file", accept, multiple: isMultiple, hidden: "", "aria-label": label });
  const openButton = htmlElement("button", { type: "button" }, label);
  onFileChosen(openButton, input, onFile);
  return [openButton, input];
}

/**
 * Follow the pointer until its button is released.
 * @param {PointerEvent} downEvent The event that began the drag.
 * @param {(deltaX: number, deltaY: number, event: PointerEvent) => void} onMove Gets the distance from the start of
 *   the drag, in CSS pixels.
 * @param {() => void} [onEnd]
 */
export function trackDrag(downEvent, onMove, onEnd = () => {}) {
  const controller = new AbortController();
  const untilEnd = { signal: controller.signal };
  const move = (event) => onMove(event.clientX - downEvent.clientX, event.clientY - downEvent.clientY, event);
  const end = () => {
    controller.abort();
    onEnd();
  };
  addEventListener("pointermove", move, untilEnd);
  addEventListener("pointerup", end, untilEnd);
  addEventListener("pointercancel", end, untilEnd);
}
