// Looking into one text.

import { button, byId, download, element, follow, note, opener, placeOf, say, shape } from "./dom.js";
import { check, clearErrors, controlOf, field, insertAtCaret, showError, suggest } from "./fields.js";
import { CONTROLS, nameOfControl, OVERLAYS } from "./overlays.js";
import { call, coalesced, start, upload } from "./server.js";

const SAMPLE = "הקורס C++ (למתחילים) נפתח ב־12 במרץ.\nمرحبا بكم في المكتبة (Central Library) الجديدة!";
const FIELDS = [
  { name: "font", label: "Font", list: "fonts", isWide: true, placeholder: "bundled" },
  { name: "size", label: "Size" },
  { name: "width", label: "Width", placeholder: "no limit" },
  { name: "direction", label: "Direction", choices: start.choices.direction },
  { name: "align", label: "Alignment", choices: start.choices.align },
  { name: "weight", label: "Weight", choices: ["light", "regular", "bold"] },
  { name: "language", label: "Language", placeholder: "ar, fa, he, ur" },
  { name: "digits", label: "Digits", choices: ["arabic", "persian", "context"] },
  { name: "brackets", label: "Brackets", choices: ["none", "office"] },
];
const TAILORINGS = { codes: "Codes", numbers: "Numbers", iris: "Links", paths: "Paths" };
const LONGEST_STRIP = 600;

const view = byId("text-view");
const input = byId("text");
const options = { size: "40", width: "600" };
const tailorings = new Set();
const dropped = new Set();
const overlays = new Set(["Levels", "Controls"]);
let shown; // the server's last answer, with the characters that it is about
let chosen;

function request() {
  const { digits, brackets, ...rest } = options;
  const tailoring = [...tailorings, digits && `digits=${digits}`, brackets && `brackets=${brackets}`]
    .filter(Boolean)
    .join(",");
  const given = Object.entries({ ...rest, tailoring }).filter(([, value]) => value.trim());
  return { text: input.value, options: Object.fromEntries(given), zoom: devicePixelRatio };
}

function fail(error) {
  byId("text-stage").classList.add("stale");
  if (!showError(view, error.key, error.message)) byId("text-field").lastElementChild.textContent = error.message;
}

export const refresh = coalesced(async () => {
  const asked = request();
  sessionStorage.setItem(location.search, asked.text); // it outlasts a reload
  say("");
  try {
    shown = { ...(await call("text", asked)), characters: [...asked.text] };
  } catch (error) {
    clearErrors(view);
    return fail(error);
  }
  clearErrors(view);
  drawPicture();
  listFindings(asked.text);
  byId("order").replaceChildren(...shown.characters.slice(0, LONGEST_STRIP).map(characterButton));
  byId("copied").hidden = true;
  await choose(chosen < shown.characters.length ? chosen : undefined);
});

function setOption(name, value) {
  options[name] = controlOf(view, name).value = String(value);
  refresh();
}

function drawPicture() {
  const [x, y, width, height] = shown.frame;
  const layers = [...overlays].map((name) => OVERLAYS[name](shown, shown.characters));
  const cells = shown.cells.map(({ rect, start: index }) =>
    shape("rect", { ...placeOf(rect), class: "cell", "data-index": index, onclick: () => choose(index) }),
  );
  const hadFocus = document.activeElement?.classList.contains("edge");
  const edge = edgeHandle();
  const parts = [
    shape("image", { href: shown.picture, x, y, width, height }),
    shape(
      "g",
      { class: "overlay" },
      layers.flatMap(([shapes]) => shapes),
    ),
    cells,
    edge,
  ];
  byId("text-stage").replaceChildren(shape("svg", { width, height, viewBox: shown.frame.join(" ") }, ...parts));
  byId("text-stage").classList.remove("stale");
  byId("legend").replaceChildren(...layers.flatMap(([, keys]) => keys));
  if (hadFocus) edge.focus();
}

function edgeHandle() {
  const [width, height] = shown.box;
  const setWidth = (change) => setOption("width", Math.max(Math.round(width + change), 10));
  return shape("rect", {
    ...placeOf([width + 3, 0, width + 10, height]),
    rx: 3,
    class: "edge",
    tabindex: 0,
    role: "slider",
    "aria-label": "Edge of the box",
    "aria-valuenow": Math.round(width),
    "aria-valuemax": 10_000,
    onpointerdown: (event) => follow(event, setWidth),
    onkeydown: (event) => {
      const step = { ArrowLeft: -10, ArrowRight: 10 }[event.key];
      if (!step) return;
      event.preventDefault();
      setWidth(step);
    },
  });
}

function characterButton(character, index) {
  const control = nameOfControl(character);
  const label =
    control ?? { " ": "\u2423", "\n": "\u21b5", "\t": "\u21e5" }[character] ?? character.replace(/\p{M}/u, "\u25cc$&");
  return button(label, () => choose(index), {
    class: control && "control",
    "data-index": index,
    tabindex: index ? -1 : 0,
  });
}

async function choose(index) {
  chosen = index;
  for (const node of view.querySelectorAll("[data-index]")) {
    const isChosen = Number(node.dataset.index) === index;
    if (node.tagName === "BUTTON") node.setAttribute("aria-pressed", isChosen);
    else node.classList.toggle("chosen", isChosen);
  }
  if (index === undefined)
    return byId("why").replaceChildren(note("Click a glyph in the picture, or a character below it."));
  const answer = await call("why", { ...request(), index }).catch(() => undefined); // `refresh` shows the cause
  if (!answer || chosen !== index) return;
  const reasons = answer.reasons.map(([sentence, rule]) => element("p", {}, `${sentence} `, element("code", {}, rule)));
  const remove = () => replaceText(shown.characters.toSpliced(index, 1).join(""));
  const remover = nameOfControl(shown.characters[index]) ? [button("Remove it", remove)] : [];
  byId("why").replaceChildren(element("b", {}, answer.name), ...reasons, note(`Font: ${answer.font}`), ...remover);
}

function replaceText(text) {
  chosen = undefined;
  input.select();
  insertAtCaret(input, text);
}

// An isolate goes around the selected text, and any other control after it.
function insertControl(control) {
  const selected = input.value.slice(input.selectionStart, input.selectionEnd);
  const isIsolate = selected && "\u2066\u2067\u2068".includes(control);
  insertAtCaret(input, isIsolate ? `${control}${selected}\u2069` : selected + control);
}

function listFindings(text) {
  const cards = shown.findings.map(({ title, message, fault, fix, reason }) => {
    const apply = () => input.value === text && replaceText(fix);
    const remedy = fix ? button("Apply the fix", apply) : reason && note(`Not mended: ${reason}.`);
    return element(
      "div",
      { class: fault ? "finding fault" : "finding" },
      element("b", {}, title),
      element("p", {}, message),
      remedy,
    );
  });
  const all = [...cards, ...shown.warnings.map((warning) => note(warning, "warning"))];
  byId("findings").replaceChildren(...(all.length ? all : [note("Lint finds nothing wrong.")]));
}

async function copy(kind) {
  if (!shown) return;
  Object.assign(byId("copied"), { textContent: shown[kind], hidden: false });
  await navigator.clipboard.writeText(shown[kind]).then(
    () => say(dropped.has(options.font) ? `Copied. Run it in the folder that has ${options.font}.` : "Copied."),
    () => say("The browser keeps the clipboard to itself; copy the text that is shown."),
  );
}

export async function take(file) {
  try {
    const { name } = await upload("font", file);
    dropped.add(name);
    suggest(byId("fonts"), [name]);
    setOption("font", name);
  } catch (error) {
    showError(view, "font", error.message);
  }
}

const toggled = (set, name, then) => (isOn) => {
  set[isOn ? "add" : "delete"](name);
  then();
};
const save = (format) =>
  call("download", { ...request(), format }).then((blob) => download(blob, `text.${format}`), fail);

input.value = sessionStorage.getItem(location.search) ?? start.text ?? SAMPLE;
input.addEventListener("input", refresh);
byId("inserts").append(
  ...Object.entries(CONTROLS).map(([character, [name, title]]) =>
    button(name, () => insertControl(character), { title: `Insert: ${title}` }),
  ),
);
byId("text-options").append(
  ...FIELDS.map((own) =>
    field(own, options[own.name], (value) => {
      options[own.name] = value;
      refresh();
    }),
  ),
);
byId("tailorings").append(
  ...Object.entries(TAILORINGS).map(([name, label]) => check(label, false, toggled(tailorings, name, refresh))),
);
byId("overlays").append(
  ...Object.keys(OVERLAYS).map((name) => check(name, overlays.has(name), toggled(overlays, name, refresh))),
);
byId("font-opener").append(...opener("Open a font file", ".ttf,.otf,.ttc,.woff,.woff2", take));
byId("downloads").append(...["png", "svg", "pdf"].map((format) => button(format.toUpperCase(), () => save(format))));
byId("copies").append(
  button("Copy Python", () => copy("python")),
  button("Copy command", () => copy("command")),
);
byId("order").addEventListener("keydown", ({ key, target }) => {
  const next = { ArrowLeft: target.previousElementSibling, ArrowRight: target.nextElementSibling }[key];
  next?.focus();
  next?.click();
});
