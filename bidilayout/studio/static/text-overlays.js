// The overlays of the Text view: shapes over the image of a text that show its levels, runs, fonts and so on.
//
// An overlay is a function. It takes the server's preview (see `preview_text` in text_inspection.py), and returns SVG
// `shapes` and the entries of the `legend`. To add one, write such a function and list it in OVERLAYS.

import { controlName } from "./control-characters.js";
import { htmlElement, svgLine, svgRect } from "./dom.js";
import { isolate, translate } from "./language.js";

const PALETTE = ["#3b8fe8", "#f08a24", "#2fb170", "#b45ad6", "#e5566b", "#1fb4bd", "#a89a1c", "#7d7fe0"];
/** Fonts start later in the palette, so that the first five differ from the common levels 0, 1 and 2. */
const FIRST_FONT_COLOR = 3;
const FONT_BAR_HEIGHT = 4;

function paletteColor(number) {
  return PALETTE[number % PALETTE.length];
}

function distinct(values) {
  return [...new Set(values)];
}

/** Return a coloured square with its meaning. The colour may be a variable of studio.css. */
function legendEntry(color, label) {
  const swatch = htmlElement("i");
  swatch.style.background = color;
  return htmlElement("span", {}, swatch, label);
}

/** Tint each character by its bidi level. Odd levels run from right to left. */
function levelOverlay({ cells }) {
  const shapes = cells.map(({ rect, level }) =>
    svgRect(rect, { fill: paletteColor(level), opacity: 0.2, "shape-rendering": "crispEdges" }),
  );
  const levels = distinct(cells.map((cell) => cell.level)).sort((first, second) => first - second);
  const legend = levels.map((level) => {
    const key = level % 2 ? "legend.rtl-level" : "legend.ltr-level";
    return legendEntry(paletteColor(level), translate(key, { level }));
  });
  return { shapes, legend };
}

/** Draw a dashed frame around each run. */
function runOverlay({ runs }) {
  return {
    shapes: runs.map((run) => svgRect(run.rect, { class: "run" })),
    legend: [legendEntry("var(--muted-color)", translate("legend.run"))],
  };
}

/** Draw a bar under each run, in the colour of its font. */
function fontOverlay({ runs }) {
  const fonts = distinct(runs.map((run) => run.font));
  const colorOfFont = (font) => paletteColor(FIRST_FONT_COLOR + fonts.indexOf(font));
  const shapes = runs.map(({ rect, font }) => {
    const [left, , right, bottom] = rect;
    return svgRect([left, bottom - FONT_BAR_HEIGHT, right, bottom], { fill: colorOfFont(font) });
  });
  return { shapes, legend: fonts.map((font) => legendEntry(colorOfFont(font), isolate(font))) };
}

/** Mark each place where a line may break. */
function breakOverlay({ breaks }) {
  return {
    shapes: breaks.map((caret) => svgLine(caret, "break")),
    legend: [legendEntry("var(--break-color)", translate("legend.break"))],
  };
}

/** Draw a frame around each mirrored character. A cell's `mirror` names the method, if it was mirrored. */
function mirroringOverlay({ cells }) {
  const mirroredCells = cells.filter((cell) => cell.mirror);
  const methods = distinct(mirroredCells.map((cell) => cell.mirror));
  return {
    shapes: mirroredCells.map((cell) => svgRect(cell.rect, { class: "mirrored" })),
    legend: methods.map((method) => legendEntry("var(--marker-color)", translate(`mirrored.${method}`))),
  };
}

/** Mark each invisible control character. */
function controlOverlay({ cells, characters }) {
  // The cell of an ellipsis may start at the end of the text, where there is no character.
  const controlCells = cells.filter((cell) => controlName(characters[cell.start] ?? " "));
  const shapes = controlCells.map(({ rect }) => {
    const [left, top, , bottom] = rect;
    return svgLine([left, top, left, bottom], "control-mark");
  });
  return { shapes, legend: shapes.length ? [legendEntry("var(--control-color)", translate("legend.control"))] : [] };
}

/** The overlays, by their names. The catalogue labels each under "overlay.NAME". */
export const OVERLAYS = {
  levels: levelOverlay,
  runs: runOverlay,
  fonts: fontOverlay,
  breaks: breakOverlay,
  mirrored: mirroringOverlay,
  controls: controlOverlay,
};
