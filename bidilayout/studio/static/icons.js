// The icons of the page's buttons. Each is a path of strokes in a square of 16 units.

import { button, svgElement } from "./dom.js";

const PATHS = {
  left: "M2 3h12M2 6.5h7M2 10h12M2 13.5h7",
  center: "M2 3h12M4.5 6.5h7M2 10h12M4.5 13.5h7",
  right: "M2 3h12M7 6.5h7M2 10h12M7 13.5h7",
  justify: "M2 3h12M2 6.5h12M2 10h12M2 13.5h12",
  top: "M2 2h12M8 14V5M5 8l3-3 3 3",
  middle: "M2 8h12M8 1v4M6 3.5l2 2 2-2M8 15v-4M6 12.5l2-2 2 2",
  bottom: "M2 14h12M8 2v9M5 8l3 3 3-3",
  bold: "M4.5 2.5h4a2.6 2.6 0 0 1 0 5.2h-4 4.7a2.9 2.9 0 0 1 0 5.8H4.5z",
  italic: "M7 2.5h6M3 13.5h6M10 2.5l-4 11",
  undo: "M5.5 2.5l-3 3 3 3M2.5 5.5H10a3.8 3.8 0 0 1 0 7.6H6",
  redo: "M10.5 2.5l3 3-3 3M13.5 5.5H6a3.8 3.8 0 0 0 0 7.6h4",
  close: "M4 4l8 8M12 4l-8 8",
};

export function icon(name) {
  const attributes = { class: `icon icon-${name}`, viewBox: "0 0 16 16", "aria-hidden": "true" };
  return svgElement("svg", attributes, svgElement("path", { d: PATHS[name] }));
}

/** Return a button that shows an icon. Its label is read by screen readers, and appears under the pointer. */
export function iconButton(name, label, onClick) {
  return button(icon(name), onClick, { class: "square", "aria-label": label, title: label });
}
