// The dialogs of the Card view, which ask for a font, for the source of a picture, and for saved work.

import { button, filePicker, htmlElement, note } from "./dom.js";
import { createField } from "./fields.js";
import { iconButton } from "./icons.js";
import { isolate, isolatePath, language, translate } from "./language.js";
import { describeProblem } from "./problems.js";
import { callServer, FONT_FILE_TYPES, session } from "./server.js";

/** Matches the name of a column of images, such as "photo" (also in Arabic, Hebrew and Persian), but not "name". */
const IMAGE_COLUMN = /photo|image|picture|logo|صور|תמונה|عکس|تصویر/i;

/**
 * Show a dialog, and return the user's answer, or undefined if it was closed without one.
 * @param {string} titleKey
 * @param {(answer: (value: *) => void) => Node[]} createContent Gets the function that closes it with an answer.
 */
function ask(titleKey, createContent) {
  return new Promise((resolve) => {
    const title = translate(titleKey);
    const dialog = htmlElement("dialog", { "aria-label": title });
    const answer = (value) => {
      dialog.close();
      resolve(value);
    };
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(undefined);
    });
    const closeButton = iconButton("close", translate("close"), () => answer(undefined));
    const heading = htmlElement("div", { class: "dialog-heading" }, htmlElement("h2", {}, title), closeButton);
    dialog.append(heading, ...createContent(answer).filter(Boolean));
    document.body.append(dialog);
    dialog.showModal();
  });
}

// Fonts

function coverageHeading(coverage) {
  if (coverage === 1) return translate("fonts.with-all-letters");
  return translate(coverage > 0 ? "fonts.with-some-letters" : "fonts.without-letters");
}

/** Return an observer that lets the server draw the sample of a font's button when that button comes into view. */
function createSampleLoader(list, text) {
  const loadSample = async (fontButton) => {
    try {
      const { image } = await callServer("font-sample", { font: fontButton.value, text });
      fontButton.append(htmlElement("img", { src: image, alt: "" }));
    } catch (error) {
      // A font that cannot draw its sample cannot draw the card either.
      fontButton.disabled = error.code !== "no-answer";
    }
  };
  const onChange = (entries, observer) => {
    for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
      observer.unobserve(target);
      loadSample(target);
    }
  };
  return new IntersectionObserver(onChange, { root: list });
}

/** Move the focus to the next or the previous font when an arrow key is pressed in the list. */
function handleFontListKey(event) {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const buttons = [...event.currentTarget.querySelectorAll("button:enabled")];
  buttons[buttons.indexOf(event.target) + step]?.focus();
}

/** Ask for the font of a text. Return its name ("" for the default), or a File that the user has opened. */
export function askForFont(text, currentFont) {
  return ask("fonts.title", (answer) => {
    const list = htmlElement("div", { class: "font-list", onkeydown: handleFontListKey }, note(translate("loading")));
    const sampleLoader = createSampleLoader(list, text.trim() || translate("boxes.new-text"));
    let fonts;

    const createFontButton = (name) => {
      const label = htmlElement("span", {}, name ? isolatePath(name) : translate("fonts.default"));
      const fontButton = button(label, () => answer(name), { value: name, "aria-pressed": `${name === currentFont}` });
      sampleLoader.observe(fontButton);
      return fontButton;
    };
    const showFonts = (query) => {
      if (!fonts) return; // The list still says that the fonts are being loaded, or why they were not.
      const matches = fonts.filter(({ name }) => name.toLowerCase().includes(query.trim().toLowerCase()));
      sampleLoader.disconnect();
      list.replaceChildren(...(query ? [] : [createFontButton("")]));
      let lastHeading;
      for (const { name, coverage } of matches) {
        const heading = coverageHeading(coverage);
        if (heading !== lastHeading) list.append(htmlElement("h3", {}, heading));
        lastHeading = heading;
        list.append(createFontButton(name));
      }
    };
    const searchField = createField({ label: "fonts.search", isProse: true }, "", showFonts);
    const searchInput = searchField.querySelector("input");
    searchInput.autofocus = true;
    callServer("fonts", { text }).then(
      (listedFonts) => {
        fonts = listedFonts;
        showFonts(searchInput.value);
      },
      (error) => list.replaceChildren(note(describeProblem(error), "error")),
    );
    const fileButton = filePicker(translate("fonts.open-file"), FONT_FILE_TYPES, answer);
    return [htmlElement("div", { class: "dialog-row" }, searchField, fileButton), list];
  });
}

// Pictures

/** Return the fields and the button with which a column of file names, and the folder of those files, are chosen. */
function createColumnChooser(columns, answer) {
  let column = columns.find((name) => IMAGE_COLUMN.test(name)) ?? columns[0];
  let folder = session.files.folders.find((name) => IMAGE_COLUMN.test(name)) ?? "";
  const columnChoices = new Map(columns.map((name) => [name, isolate(name)]));
  const subfolders = session.files.folders.map((name) => [name, isolate(name)]);
  const folderChoices = new Map([["", translate("picture.same-folder")], ...subfolders]);
  const columnField = createField({ label: "picture.column", choices: columnChoices }, column, (value) => {
    column = value;
  });
  const folderField = createField({ label: "picture.folder", choices: folderChoices }, folder, (value) => {
    folder = value;
  });
  const useColumn = () => {
    const placeholder = `{${column}}`; // such as "{photo}"
    answer(folder ? `${folder}/${placeholder}` : placeholder);
  };
  return htmlElement(
    "div",
    { class: "dialog-row" },
    columnField,
    folderField,
    button(translate("picture.use"), useColumn),
  );
}

/** Ask what a picture shows. Return a File, or a pattern such as "photos/{photo}". */
export function askForPicture(columns) {
  return ask("picture.title", (answer) => [
    htmlElement("h3", {}, translate("picture.same-on-all")),
    htmlElement("div", { class: "buttons" }, filePicker(translate("picture.open-file"), "image/*,.pdf", answer)),
    htmlElement("h3", {}, translate("picture.one-per-row")),
    note(translate(columns.length ? "picture.column-hint" : "problem.table-needed")),
    columns.length > 0 && createColumnChooser(columns, answer),
  ]);
}

// Saved work

/** Return a list of buttons, one for each job that `Workspace.list_saved_jobs` describes. */
export function createSavedJobList(jobs, onChoose) {
  const dateFormat = new Intl.DateTimeFormat(language, { dateStyle: "medium", timeStyle: "short" });
  const buttons = jobs.map(({ name, table, time }) => {
    const details = [table && isolatePath(table), dateFormat.format(time * 1000)].filter(Boolean).join(" · ");
    const label = [htmlElement("b", {}, isolatePath(name)), htmlElement("span", { class: "hint" }, details)];
    return button(label, () => onChoose(name));
  });
  return htmlElement("div", { class: "list saved-jobs" }, buttons);
}

/** Ask which saved work to continue. Return the name of a template in the folder, or a File. */
export function askForSavedJob(jobs) {
  return ask("saved.title", (answer) => [
    note(translate(jobs.length ? "saved.in-folder" : "saved.none", { folder: isolatePath(session.folder) })),
    createSavedJobList(jobs, answer),
    htmlElement("div", { class: "buttons" }, filePicker(translate("saved.open-file"), ".toml", answer)),
  ]);
}
