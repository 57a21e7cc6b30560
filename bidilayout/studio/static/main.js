// The two jobs, and the files that are dropped on either.

import * as card from "./card.js";
import { byId } from "./dom.js";
import { suggest } from "./fields.js";
import { call, start } from "./server.js";
import * as text from "./text.js";

const views = { text, card };
let current;

function open(name) {
  current = views[name];
  for (const own of Object.keys(views)) {
    byId(`${own}-view`).hidden = own !== name;
    byId(`${own}-tab`).setAttribute("aria-pressed", own === name);
  }
  current.refresh();
}

for (const name of Object.keys(views)) byId(`${name}-tab`).addEventListener("click", () => open(name));
open(start.isForCards ? "card" : "text");

addEventListener("resize", () => current.refresh());
addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", async (event) => {
  document.body.classList.remove("dropping");
  const files = [...event.dataTransfer.files];
  if (files.length) event.preventDefault();
  for (const file of files) {
    if (!/\.(ttf|otf|ttc|otc|woff2?)$/i.test(file.name)) open("card");
    await current.take(file);
  }
});

suggest(byId("fonts"), [...start.files.fonts, ...(await call("families"))]);
