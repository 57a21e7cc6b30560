// What can be laid over the picture of a text.

import { element, placeOf, shape } from "./dom.js";

const COLORS = ["#3b8fe8", "#f08a24", "#2fb170", "#b45ad6", "#e5566b", "#1fb4bd", "#a89a1c", "#7d7fe0"];
const MIRRORS = { pair: "by its pair", rtlm: "by the font's own form", flip: "by flipping" };

export const CONTROLS = {
  "\u200e": ["LRM", "left-to-right mark"],
  "\u200f": ["RLM", "right-to-left mark"],
  "\u061c": ["ALM", "Arabic letter mark"],
  "\u2066": ["LRI", "start of a left-to-right isolate"],
  "\u2067": ["RLI", "start of a right-to-left isolate"],
  "\u2068": ["FSI", "start of an isolate that finds its own direction"],
  "\u2069": ["PDI", "end of an isolate"],
  "\u200c": ["ZWNJ", "non-joiner"],
  "\u200d": ["ZWJ", "joiner"],
};
const OTHERS = {
  "\u202a": "LRE",
  "\u202b": "RLE",
  "\u202c": "PDF",
  "\u202d": "LRO",
  "\u202e": "RLO",
  "\u200b": "ZWSP",
  "\u00ad": "SHY",
  "\u00a0": "NBSP",
};

export function nameOfControl(character) {
  const code = `U+${character.codePointAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
  return CONTROLS[character]?.[0] ?? OTHERS[character] ?? (/[^\P{C}\t\n]/u.test(character) ? code : undefined);
}

function key(color, label) {
  const swatch = element("i");
  swatch.style.background = color;
  return element("span", {}, swatch, label);
}

const line = ([x1, y1, x2, y2], kind) => shape("line", { x1, y1, x2, y2, class: kind });
const distinct = (values) => [...new Set(values)];
const colorOf = (number) => COLORS[number % COLORS.length];

// Each gives its shapes, and its keys for the legend.
export const OVERLAYS = {
  Levels: ({ cells }) => [
    cells.map(({ rect, level }) =>
      shape("rect", { ...placeOf(rect), fill: colorOf(level), opacity: 0.2, "shape-rendering": "crispEdges" }),
    ),
    distinct(cells.map(({ level }) => level))
      .sort((a, b) => a - b)
      .map((level) => key(colorOf(level), `Level ${level}, ${level % 2 ? "right to left" : "left to right"}`)),
  ],
  Runs: ({ runs }) => [
    runs.map(({ rect }) => shape("rect", { ...placeOf(rect), class: "run" })),
    [key("#566474", "Dashed: one level, script and font")],
  ],
  Fonts: ({ runs }) => {
    const fonts = distinct(runs.map(({ font }) => font));
    const color = (font) => colorOf(fonts.indexOf(font) + 3);
    const bar = ({ rect: [left, , right, bottom], font }) =>
      shape("rect", { ...placeOf([left, bottom - 4, right, bottom]), fill: color(font) });
    return [runs.map(bar), fonts.map((font) => key(color(font), font))];
  },
  Breaks: ({ breaks }) => [breaks.map((rect) => line(rect, "break")), [key("#0b8a4b", "A line may end here")]],
  Mirrored: ({ cells }) => {
    const mirrored = cells.filter(({ mirror }) => mirror);
    const ways = distinct(mirrored.map(({ mirror }) => MIRRORS[mirror]));
    return [
      mirrored.map(({ rect }) => shape("rect", { ...placeOf(rect), class: "mirrored" })),
      ways.map((way) => key("#d6006f", `Mirrored ${way}`)),
    ];
  },
  Controls: ({ cells }, characters) => {
    const marks = cells
      .filter(({ start }) => nameOfControl(characters[start] ?? " "))
      .map(({ rect }) => line([rect[0], rect[1], rect[0], rect[3]], "control-mark"));
    return [marks, marks.length ? [key("#6a2ca0", "Invisible control")] : []];
  },
};
