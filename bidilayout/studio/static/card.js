// Placing the boxes of a card.

import { button, byId, element, note, opener, say } from "./dom.js";
import { clearErrors, controlOf, field, showError, suggest } from "./fields.js";
import { rowsInWords } from "./making.js";
import { boxPanel, cardPanel } from "./panels.js";
import { Stage } from "./placing.js";
import { call, coalesced, start, upload } from "./server.js";
import {
  boxes,
  boxOf,
  canRedo,
  canUndo,
  get,
  inPlainWords,
  isUnsaved,
  KINDS,
  remember,
  replaceTemplate,
  set,
  template,
  travel,
} from "./template.js";

const MARGIN = 48;
const view = byId("card-view");
const stage = new Stage(byId("card-stage"), { choose, change: rebuild, remove });
let lastShown;
let table = start.table;
let row = 0;
let rows = 1;
let chosen;

const request = (more) => ({ source: template.source, document: template.document, ...more });
const hasGround = () => get(template.document, "image") || get(template.document, "size");

export const refresh = coalesced(async () => {
  listBoxes();
  if (lastShown !== JSON.stringify(template.document)) byId("made").replaceChildren();
  lastShown = JSON.stringify(template.document);
  if (!hasGround()) {
    stage.card = undefined;
    return byId("card-stage").replaceChildren(
      note("Drop a design here, a picture or a PDF, and a table of names. Or add a box to begin on a blank card."),
    );
  }
  const room = [byId("card-stage").clientWidth - MARGIN, byId("card-stage").clientHeight - MARGIN].map((side) =>
    Math.max(side, 100),
  );
  const asked = JSON.stringify([template.document, row]);
  const pixels = room.map((side) => Math.min(side * devicePixelRatio, 4000));
  const card = await call("card", request({ row, room: pixels })).catch((error) => ({ error }));
  const isCurrent = asked === JSON.stringify([template.document, row]);
  if (card.rows && isCurrent) ({ row, rows } = card);
  byId("row").textContent = table ? `Row ${row + 1} of ${rows}` : "No table";
  clearErrors(byId("box-options"));
  clearErrors(byId("card-options"));
  byId("card-stage").classList.toggle("stale", Boolean(card.error));
  if (card.error) return fail(card.error);
  stage.show(card, Math.min(...room.map((side, axis) => side / card.size[axis])), isCurrent);
  const [across, down] = card.size.map((side, axis) => Math.round((side * card.points[axis] * 25.4) / 72));
  const unit = card.isInPixels ? "pixels" : "points";
  byId("card-size").textContent =
    `${card.size.map(Math.round).join(" × ")} ${unit}; on paper ${across} × ${down} mm. Plain numbers are ${unit}.`;
  const warnings = card.warnings.map((warning) => note(inPlainWords(warning.message), "warning"));
  byId("card-messages").replaceChildren(...(warnings.length ? warnings : [note("This card has no warning.")]));
});

// An error is shown beside the field that it is about, if that field is in view.
function fail({ message, box, key }) {
  const name = key ?? (box && boxOf(box)?.kind === "picture" ? "file" : "text");
  const panel = box ? box === chosen && byId("box-options") : byId("card-options");
  if (panel) showError(panel, name, inPlainWords(message));
  byId("card-messages").replaceChildren(note(inPlainWords(message), "error"));
}

function listBoxes() {
  const hadFocus = byId("box-list").contains(document.activeElement);
  const entries = boxes().map(({ key, kind, index, table: own }) => {
    const label = [
      element("b", {}, `${KINDS[kind]} ${index + 1}`),
      element("bdi", {}, String(own.text ?? own.file ?? "")),
    ];
    return button(label, () => choose(key), { "aria-pressed": String(key === chosen) });
  });
  byId("box-list").replaceChildren(...entries);
  if (hadFocus) byId("box-list").querySelector('[aria-pressed="true"]')?.focus();
  byId("undo").disabled = !canUndo();
  byId("redo").disabled = !canRedo();
  saver.textContent = isUnsaved() ? "Save changes" : "Save";
}

function choose(key) {
  if (key === chosen) return;
  chosen = key;
  rebuild();
}

function rebuild() {
  const box = boxOf(chosen);
  byId("box-heading").textContent = box ? `${KINDS[box.kind]} ${box.index + 1}` : "Box";
  byId("box-options").replaceChildren(
    ...boxPanel(box, table?.columns ?? [], refresh, { Duplicate: duplicate, "Remove box": remove }),
  );
  byId("card-options").replaceChildren(...cardPanel(refresh));
  byId("table-name").textContent = table ? `Table: ${table.name}` : "No table yet.";
  stage.outline(chosen);
  if (!view.hidden) refresh();
}

function add(kind) {
  remember();
  const isBlank = !hasGround();
  if (isBlank) set(template.document, "size", [420, 298]);
  const [width, height] = (isBlank ? [420, 298] : stage.card?.size) ?? [420, 298];
  const columns = table?.columns ?? [];
  const side = Math.round(Math.min(width, height) / 4);
  const used = JSON.stringify(template.document);
  const column = columns.find((name) => !used.includes(`{${name}}`)) ?? columns[0];
  const photo = columns.find((name) => /photo|image|picture|logo|صور|תמונה/.test(name));
  const list = template.document[kind] ?? [];
  const at = (x, y) => [Math.round(x), Math.round(y + ((list.length % 4) * height) / 7)];
  const boxOfKind = {
    text: {
      text: column ? `{${column}}` : "Text",
      at: at(width / 5, height / 3),
      width: Math.round(width * 0.6),
      height: Math.round(height / 7),
      size: Math.round(height / 12),
      align: "center",
      valign: "middle",
      overflow: "shrink",
    },
    picture: {
      file: photo ? `{${photo}}` : (start.files.pictures[0] ?? ""),
      at: at(side / 4, side / 4),
      size: [side, side],
      fit: "cover",
    },
    qr: {
      text: "https://example.org/{#}",
      at: [width - side * 1.25, height - side * 1.25].map(Math.round),
      size: side,
    },
  };
  template.document[kind] = [...list, boxOfKind[kind]];
  chosen = `[[${kind}]] ${list.length + 1}`;
  rebuild();
}

function duplicate() {
  const { kind, table: own } = boxOf(chosen);
  remember();
  const count = template.document[kind].push({ ...structuredClone(own), _origin: undefined });
  chosen = `[[${kind}]] ${count}`;
  rebuild();
}

function remove() {
  const { kind, index } = boxOf(chosen);
  remember();
  template.document[kind].splice(index, 1);
  chosen = undefined;
  rebuild();
}

function kindOf({ name }) {
  if (/\.toml$/i.test(name)) return "template";
  if (/\.(ttf|otf|ttc|otc|woff2?)$/i.test(name)) return "card-font";
  return /\.(csv|tsv|tab|txt|xlsx?|xlsm|ods|jsonl?|ndjson)$/i.test(name) ? "table" : "picture";
}

// A picture becomes the first design, or the file of the chosen box. Otherwise it is only copied, for a row to name.
export async function take(file, isDesign = false) {
  const kind = kindOf(file);
  if (kind === "template" && isUnsaved() && !confirm("Open that template, and lose the changes to this one?")) return;
  let answer;
  try {
    answer = await upload(kind, file);
  } catch (error) {
    return byId("card-messages").replaceChildren(note(error.message, "error"));
  }
  const box = boxOf(chosen);
  if (answer.files) {
    start.files = answer.files;
    suggest(byId("pictures"), answer.files.pictures);
    suggest(byId("fonts"), answer.files.fonts);
    remember();
    say(`${answer.name} is in ${start.folder}`);
  }
  if (kind === "table") [table, row] = [answer.table, 0];
  else if (kind === "template") {
    replaceTemplate(answer.template);
    controlOf(byId("saving"), "name").value = fileName = template.name;
  } else if (kind === "card-font") set(box?.kind === "text" ? box.table : template.document, "font", answer.name);
  else if (isDesign || !(get(template.document, "image") || template.document.picture?.length)) {
    for (const [name, value] of [["image", answer.name], ["size"], ["index"]]) set(template.document, name, value);
  } else if (box?.kind === "picture" && !String(box.table.file).includes("{")) set(box.table, "file", answer.name);
  rebuild();
}

async function save() {
  const [name, saved] = [fileName, JSON.stringify(template.document)];
  clearErrors(byId("saving"));
  say("");
  try {
    const { version } = await call(
      "save",
      request({ name, version: name === template.name ? template.version : null }),
    );
    Object.assign(template, { name, version, saved });
    say(`Saved ${name} in ${start.folder}`);
    listBoxes();
  } catch (error) {
    showError(byId("saving"), "name", error.message);
    say("Not saved.");
  }
}

function goTo(place) {
  row = (place + rows) % rows;
  refresh();
}

async function jump(kind, title, none) {
  say("Looking through the rows…");
  try {
    const found = (await call("scan", request({ kind }))).rows;
    say(found.length ? `${title}: ${rowsInWords(found.map((own) => own + 1)).toLowerCase()}` : none);
    const next = kind === "longest" ? found[found.indexOf(row) + 1] : found.find((own) => own > row);
    if (found.length) goTo(next ?? found[0]);
  } catch (error) {
    say("");
    fail(error);
  }
}

function undo(isBack) {
  travel(isBack);
  rebuild();
}

let fileName = template.name;
const saver = button("Save", save, { class: "primary" });
byId("saving").append(
  field({ name: "name", label: "File name" }, fileName, (value) => {
    fileName = value;
  }),
  saver,
);
byId("openers").append(
  ...opener("Open design", "image/*,.pdf", (file) => take(file, true)),
  ...opener("Open table", ".csv,.tsv,.txt,.xlsx,.json,.jsonl", take),
  ...opener("Open template", ".toml", take),
);
byId("adders").append(...["text", "picture", "qr"].map((kind) => button(`+ ${KINDS[kind]}`, () => add(kind))));
const clicks = {
  previous: () => goTo(row - 1),
  next: () => goTo(row + 1),
  longest: () => jump("longest", "Longest", "No box has a column."),
  warned: () => jump("warned", "With warnings", "No row has a warning."),
  undo: () => undo(true),
  redo: () => undo(false),
};
for (const [id, listener] of Object.entries(clicks)) byId(id).addEventListener("click", listener);
addEventListener("keydown", (event) => {
  if (view.hidden || !(event.ctrlKey || event.metaKey)) return;
  // By the key's place, since on a Hebrew or Arabic keyboard it has another letter.
  const letter = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : event.code.slice(3);
  const isTyping = event.target.matches?.("input[type=text], textarea");
  if (letter === "S") save();
  else if (["Z", "Y"].includes(letter) && !isTyping) undo(letter === "Z" && !event.shiftKey);
  else return;
  event.preventDefault();
});
byId("box-list").addEventListener("keydown", (event) => {
  if (stage.card?.boxes[chosen] && /^(Arrow|Delete)/.test(event.key)) stage.press(event, chosen);
});
addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault());
suggest(byId("pictures"), start.files.pictures);
rebuild();
