// The notice above the card. It tells how opening or saving a file went, or asks a question, until it is closed.

import { byId, htmlElement } from "./dom.js";
import { iconButton } from "./icons.js";
import { translate } from "./language.js";
import { describeProblem } from "./problems.js";

let removalListener;

export function clearNotice() {
  const listener = removalListener;
  removalListener = undefined;
  byId("notice").replaceChildren();
  listener?.();
}

/**
 * @param {Array<Node | string>} content
 * @param {"info" | "warning" | "error"} [kind]
 * @param {{onRemove?: () => void}} [options] `onRemove` is called when the notice is closed or replaced.
 */
export function showNotice(content, kind = "info", { onRemove } = {}) {
  clearNotice();
  removalListener = onRemove;
  const closeButton = iconButton("close", translate("close"), clearNotice);
  const body = htmlElement("div", {}, content);
  byId("notice").append(htmlElement("div", { class: `notice ${kind}` }, body, closeButton));
}

export function showErrorNotice(error) {
  showNotice([describeProblem(error)], "error");
}
