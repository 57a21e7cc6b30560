// The Text view. It shows the image of one text, explains why each character stands where it does, and lists what lint
// finds. After each edit, `refresh` asks the server (text_inspection.py) for a new preview.

import { controlName, END_OF_ISOLATE, INSERTABLE_CONTROLS } from "./control-characters.js";
import {
  button,
  byId,
  download,
  englishText,
  filePicker,
  htmlElement,
  note,
  setStatus,
  svgElement,
  svgRect,
  trackDrag,
} from "./dom.js";
import {
  addSuggestions,
  clearErrors,
  createCheckbox,
  createColorField,
  createField,
  createFoldedSection,
  findControl,
  insertAtCaret,
  showFieldError,
} from "./fields.js";
import { isolatePath, translate, withEachLanguage } from "./language.js";
import { describeProblem } from "./problems.js";
import { callServer, FONT_FILE_TYPES, oneAtATime, session, upload } from "./server.js";
import { withLatinDigits } from "./template.js";
import { OVERLAYS } from "./text-overlays.js";

const HEBREW_SAMPLE = "הקורס C++ (למתחילים) נפתח ב־12 במרץ.";
const ARABIC_SAMPLE = "مرحبا بكم في المكتبة (Central Library) الجديدة!";

/** The fields for options (see fields.js). Each name is an option of `render`, or a part of its `tailoring`. */
const OPTION_FIELDS = [
  { name: "font", suggestions: "font-suggestions", isWide: true },
  { name: "size" },
  { name: "width" },
  { name: "direction", choices: ["", "rtl", "ltr"] },
  { name: "align", choices: ["", ...session.choices.align] },
  { name: "weight", choices: ["", "light", "regular", "bold"] },
  { name: "language", placeholder: "ar, fa, he, ur" },
  { name: "digits", choices: ["", "european", "arabic", "persian", "context"] },
  { name: "brackets", choices: ["", "none", "office"] },
];
const LINE_FIELDS = [
  { name: "max_lines" },
  { name: "indent" },
  { name: "overflow", choices: ["", "ellipsis", "shrink", "shrink-ellipsis"], isWide: true },
  { name: "ellipsis_at", choices: ["", "word", "start", "middle"], isWide: true },
  { name: "split_words", choices: ["", "false"], isWide: true },
  { name: "tabs", isWide: true, placeholder: "200, 500:end:." },
];
const DECORATION_FIELDS = [
  { name: "underline", choices: ["", "true", "double", "wavy"] },
  { name: "overline", choices: ["", "true"] },
  { name: "decoration_color", isColor: true, isWide: true, placeholder: "#000000" },
];
const TAILORINGS = ["codes", "numbers", "iris", "paths"];

const MAX_CHARACTER_BUTTONS = 600;
const WHITESPACE_SYMBOLS = { " ": "␣", "\n": "↵", "\t": "⇥" };
const DOTTED_CIRCLE = "\u25cc";
const MIN_WIDTH = 10;
/** The text starts narrower in a small window, of which the two side columns and the margins take 630 pixels. */
const INITIAL_WIDTH = Math.max(Math.min(innerWidth - 630, 600), 300);
const WIDTH_CHANGE_BY_KEY = { ArrowLeft: -10, ArrowRight: 10 };

const view = byId("text-view");
const textArea = byId("text");
const stageElement = byId("text-stage");
/** The text is kept in the browser's session under this key, so that it survives a reload. */
const storageKey = location.search;

/** The text of each field of OPTION_FIELDS. */
const options = { size: "40", width: String(INITIAL_WIDTH) };
const activeTailorings = new Set();
const activeOverlays = new Set(["levels", "controls"]);
const uploadedFonts = new Set();
/** The server's last preview, with the `characters` (code points) of the text that it shows. */
let preview;
let selectedIndex;

/** Return the text and its options for the server. The options are written as on the command line. */
function textRequest() {
  const { digits, brackets, ...plainOptions } = options;
  const tailorings = [...activeTailorings];
  if (digits) tailorings.push(`digits=${digits}`);
  if (brackets) tailorings.push(`brackets=${brackets}`);
  const allOptions = { ...plainOptions, tailoring: tailorings.join(",") };
  const filledOptions = Object.entries(allOptions).filter(([, value]) => value.trim());
  return { text: textArea.value, options: Object.fromEntries(filledOptions), zoom: devicePixelRatio };
}

/** Fade the image, and show an error at the field that it is about, or else under the text. */
function showError(error) {
  stageElement.classList.add("stale");
  const isShownAtField = showFieldError(view, error.key, describeProblem(error, { withPlace: false }));
  if (!isShownAtField) byId("text-error").replaceChildren(describeProblem(error));
}

/** Request a preview of the text, and update the whole view from it. */
export const refresh = oneAtATime(async () => {
  const request = textRequest();
  sessionStorage.setItem(storageKey, request.text);
  setStatus("");
  try {
    const answer = await callServer("text", request);
    preview = { ...answer, characters: [...request.text] };
  } catch (error) {
    clearErrors(view);
    showError(error);
    return;
  }
  clearErrors(view);
  drawStage();
  listFindings(request.text);
  const characterButtons = preview.characters.slice(0, MAX_CHARACTER_BUTTONS).map(createCharacterButton);
  byId("characters").replaceChildren(...characterButtons);
  byId("copied-code").hidden = true;
  await selectCharacter(selectedIndex < preview.characters.length ? selectedIndex : undefined);
});

/** Set an option and its field, and refresh the view. */
function setOption(name, value) {
  options[name] = String(value);
  findControl(view, name).value = options[name];
  refresh();
}

// The image

/** Show the image of the text with its overlays, a clickable area for each character, and the handle for the width. */
function drawStage() {
  const [x, y, width, height] = preview.viewBox;
  const image = svgElement("image", { href: preview.image, x, y, width, height });
  const overlays = [...activeOverlays].map((name) => OVERLAYS[name](preview));
  const overlayShapes = overlays.flatMap((overlay) => overlay.shapes);
  const overlayGroup = svgElement("g", { class: "overlay" }, overlayShapes);
  const clickableCells = preview.cells.map(({ rect, start }) =>
    svgRect(rect, { class: "cell", "data-index": start, onclick: () => selectCharacter(start) }),
  );
  const handleHadFocus = document.activeElement?.classList.contains("width-handle");
  const widthHandle = createWidthHandle();
  const attributes = { class: "sheet", width, height, viewBox: preview.viewBox.join(" ") };

  stageElement.replaceChildren(svgElement("svg", attributes, image, overlayGroup, clickableCells, widthHandle));
  stageElement.classList.remove("stale");
  byId("legend").replaceChildren(...overlays.flatMap((overlay) => overlay.legend));
  if (handleHadFocus) widthHandle.focus();
}

/** Return the bar to the right of the text. Dragging it, or pressing an arrow key on it, changes the width. */
function createWidthHandle() {
  const [width, height] = preview.layoutSize;
  const changeWidth = (change) => setOption("width", Math.max(Math.round(width + change), MIN_WIDTH));
  return svgRect([width + 3, 0, width + 10, height], {
    rx: 3,
    class: "width-handle",
    tabindex: 0,
    role: "slider",
    "aria-label": translate("text.edge"),
    "aria-valuenow": Math.round(width),
    "aria-valuemax": 10_000,
    onpointerdown: (event) => trackDrag(event, changeWidth),
    onkeydown: (event) => {
      const change = WIDTH_CHANGE_BY_KEY[event.key];
      if (!change) return;
      event.preventDefault();
      changeWidth(change);
    },
  });
}

// The characters, and why each stands where it does

/** Return a button for one character. Controls, whitespace and combining marks are made visible. */
function createCharacterButton(character, index) {
  const name = controlName(character);
  const label = name ?? WHITESPACE_SYMBOLS[character] ?? character.replace(/\p{M}/u, `${DOTTED_CIRCLE}$&`);
  return button(label, () => selectCharacter(index), {
    class: name && "control",
    "data-index": index,
    tabindex: index === 0 ? 0 : -1, // Tab reaches the first button, and the arrow keys reach the others.
  });
}

/** Select the neighbouring character when an arrow key is pressed on a character's button. */
function handleCharacterKey({ key, target }) {
  const neighbor = { ArrowLeft: target.previousElementSibling, ArrowRight: target.nextElementSibling }[key];
  neighbor?.focus();
  neighbor?.click();
}

/**
 * Highlight a character in the image and among the buttons, and explain its position.
 * @param {number | undefined} index With undefined, no character is selected.
 */
async function selectCharacter(index) {
  selectedIndex = index;
  for (const element of view.querySelectorAll("[data-index]")) {
    const isSelected = Number(element.dataset.index) === index;
    if (element.tagName === "BUTTON") {
      element.setAttribute("aria-pressed", isSelected);
    } else {
      element.classList.toggle("selected", isSelected);
    }
  }
  if (index === undefined) {
    byId("why").replaceChildren(note(translate("text.why-hint")));
    return;
  }
  // An error is ignored here, because `refresh` meets the same one and shows it.
  const explanation = await callServer("explain-character", { ...textRequest(), index }).catch(() => undefined);
  if (explanation && selectedIndex === index) showExplanation(explanation, index);
}

/** Show a character's name, the rules that placed it, and its font. A control gets a button that removes it. */
function showExplanation({ name, reasons, font }, index) {
  const paragraphs = reasons.map(([sentence, rule]) =>
    htmlElement("p", {}, englishText([`${sentence} `, htmlElement("code", {}, rule)])),
  );
  byId("why").replaceChildren(
    htmlElement("b", {}, englishText(name)),
    ...paragraphs,
    note(translate("text.font-used", { font })),
  );
  if (controlName(preview.characters[index])) {
    const removeCharacter = () => replaceText(preview.characters.toSpliced(index, 1).join(""));
    byId("why").append(button(translate("text.remove-control"), removeCharacter));
  }
}

// Editing the text

/** Replace the whole text, in a way that the user can undo. */
function replaceText(text) {
  selectedIndex = undefined;
  textArea.select();
  insertAtCaret(textArea, text);
}

/** Insert a control character. An isolate goes around the selected text, and any other control after it. */
function insertControl(control) {
  const selection = textArea.value.slice(textArea.selectionStart, textArea.selectionEnd);
  if (selection && INSERTABLE_CONTROLS[control].startsIsolate) {
    insertAtCaret(textArea, control + selection + END_OF_ISOLATE);
  } else {
    insertAtCaret(textArea, selection + control);
  }
}

/** Return the element for one finding of lint in `checkedText`, with its fix or the reason why it has none. */
function createFinding({ kind, message, fault, fix, reason }, checkedText) {
  const className = fault ? "finding fault" : "finding";
  const title = htmlElement("b", {}, translate(`finding.${kind}`));
  const element = htmlElement("div", { class: className }, title, htmlElement("p", {}, englishText(message)));
  if (fix) {
    const applyFix = () => {
      // The fix is a whole new text, so it would undo whatever was typed since the check.
      if (textArea.value === checkedText) replaceText(fix);
    };
    element.append(button(translate("text.apply-fix"), applyFix));
  } else if (reason) {
    element.append(note([translate("text.not-fixed"), " ", englishText(`${reason}.`)]));
  }
  return element;
}

/** List the findings of lint, and the warnings of the layout. */
function listFindings(checkedText) {
  const elements = [
    ...preview.findings.map((finding) => createFinding(finding, checkedText)),
    ...preview.warnings.map((warning) => note(describeProblem(warning), "warning")),
  ];
  if (!elements.length) elements.push(note(translate("text.no-finding")));
  byId("findings").replaceChildren(...elements);
}

// Files and the clipboard

/** Copy `content` to the clipboard, and show `confirmation` if the browser allows that. */
async function copy(content, confirmation) {
  try {
    await navigator.clipboard.writeText(content);
    setStatus(confirmation);
  } catch {
    setStatus(translate("text.no-clipboard"));
  }
}

/** Copy the text as it is stored, with its invisible controls. It is selected too, so that Ctrl-C can copy it. */
function copyText() {
  textArea.select();
  copy(textArea.value, translate("text.copied"));
}

/**
 * Show the code that makes the same image, and copy it to the clipboard.
 * @param {"python" | "command"} kind
 */
function copyCode(kind) {
  if (!preview) return;
  byId("copied-code").textContent = preview[kind];
  byId("copied-code").hidden = false;
  const key = uploadedFonts.has(options.font) ? "text.copied-with-font" : "text.copied";
  copy(preview[kind], translate(key, { name: isolatePath(options.font ?? "") }));
}

/** Download the text as a PNG, SVG or PDF file. */
async function downloadAs(format) {
  try {
    download(await callServer("download", { ...textRequest(), format }), `text.${format}`);
  } catch (error) {
    showError(error);
  }
}

/** Upload a font file, and show the text in that font. */
export async function openFile(file) {
  try {
    const { name } = await upload("font", file);
    uploadedFonts.add(name);
    addSuggestions(byId("font-suggestions"), [name]);
    setOption("font", name);
  } catch (error) {
    showFieldError(view, "font", describeProblem(error));
  }
}

// Building the view

/** Return a checkbox that puts `name` into the set `activeNames`, or takes it out, and refreshes the view. */
function createToggle(label, activeNames, name) {
  const onChange = (isChecked) => {
    if (isChecked) {
      activeNames.add(name);
    } else {
      activeNames.delete(name);
    }
    refresh();
  };
  return createCheckbox({ label, isChecked: activeNames.has(name), onChange });
}

function createOptionField(definition) {
  const create = definition.isColor ? createColorField : createField;
  return create(definition, options[definition.name], (value) => {
    options[definition.name] = definition.name === "font" ? value : withLatinDigits(value);
    refresh();
  });
}

/** Create all controls of the view, in the current language. */
function buildControls() {
  const controlButtons = Object.entries(INSERTABLE_CONTROLS).map(([control, { abbreviation }]) =>
    button(abbreviation, () => insertControl(control), { title: translate(`control.${abbreviation}`) }),
  );
  byId("control-buttons").replaceChildren(...controlButtons);

  const [fontField, ...otherFields] = OPTION_FIELDS.map(createOptionField);
  const tailorings = TAILORINGS.map((name) => createToggle(translate(`tailoring.${name}`), activeTailorings, name));
  byId("text-options").replaceChildren(
    fontField,
    htmlElement("div", { class: "buttons" }, filePicker(translate("fonts.open-file"), FONT_FILE_TYPES, openFile)),
    ...otherFields,
    htmlElement(
      "fieldset",
      {},
      htmlElement("legend", {}, translate("text.keep-in-one-piece")),
      htmlElement("div", { class: "checkboxes" }, tailorings),
    ),
    createFoldedSection("section.lines", LINE_FIELDS.map(createOptionField)),
    createFoldedSection("section.decoration", DECORATION_FIELDS.map(createOptionField)),
  );

  const overlays = Object.keys(OVERLAYS).map((name) =>
    createToggle(translate(`overlay.${name}`), activeOverlays, name),
  );
  byId("overlays").replaceChildren(...overlays);
  const downloadButtons = ["png", "svg", "pdf"].map((format) => button(format.toUpperCase(), () => downloadAs(format)));
  byId("download-buttons").replaceChildren(...downloadButtons);
  byId("copy-buttons").replaceChildren(
    button(translate("text.copy-text"), copyText),
    button(translate("text.copy-python"), () => copyCode("python")),
    button(translate("text.copy-command"), () => copyCode("command")),
  );
  if (!view.hidden) refresh();
}

textArea.value = sessionStorage.getItem(storageKey) ?? session.text ?? `${HEBREW_SAMPLE}\n${ARABIC_SAMPLE}`;
textArea.addEventListener("input", refresh);
byId("characters").addEventListener("keydown", handleCharacterKey);
withEachLanguage(buildControls);
