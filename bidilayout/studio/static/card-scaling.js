// Scaling all boxes, for a design that has been replaced by one of another size.

import { allBoxes, getValue, parsePair, setValue, template } from "./template.js";

/** The lengths that belong to neither axis. They take the smaller factor, so that a text or a code still fits. */
const UNDIRECTED_LENGTHS = [
  ...["min_size", "radius", "curve", "padding", "indent", "inset", "stroke_width"],
  ...["letter_spacing", "word_spacing", "paragraph_spacing"],
];
const SIZE_TOLERANCE = 0.002;
/** Matches "12", "-1.5mm" and "50 %". */
const LENGTH = /(-?\d*\.?\d+)\s*(%|pt|mm|cm|in)?/gi;

/**
 * @typedef {object} Factors How much larger the new design is on one axis.
 * @property {number} inUnits For a plain number, which counts pixels or points.
 * @property {number} onPaper For a length such as "3mm".
 */

/** Return the Factors for x and for y between two previews. */
function factorsBetween(oldPreview, newPreview) {
  return [0, 1].map((axis) => {
    const inUnits = newPreview.size[axis] / oldPreview.size[axis];
    return { inUnits, onPaper: (inUnits * newPreview.pointsPerUnit[axis]) / oldPreview.pointsPerUnit[axis] };
  });
}

export function differInSize(oldPreview, newPreview) {
  const factors = factorsBetween(oldPreview, newPreview).flatMap(Object.values);
  return factors.some((factor) => Math.abs(factor - 1) > SIZE_TOLERANCE);
}

function round(number) {
  return Math.round(number * 100) / 100;
}

/** Return a written value with its lengths scaled, in their units. Shares of the card and cells stay as they are. */
function scaleValue(value, factors) {
  if (typeof value === "number") return round(value * factors.inUnits);
  if (Array.isArray(value)) return value.map((part) => scaleValue(part, factors));
  if (typeof value !== "string" || value.includes("{")) return value;
  const scaleLength = (length, amount, unit) => {
    if (unit === "%") return length;
    return unit ? `${round(amount * factors.onPaper)}${unit}` : length.replace(amount, round(amount * factors.inUnits));
  };
  // Two dots join the ends of a range, as in "20..30".
  const ends = value.split("..");
  return ends.map((end) => end.replace(LENGTH, scaleLength)).join("..");
}

/** Scale the places and sizes of all boxes, from the design of one preview to that of another. */
export function scaleBoxes(oldPreview, newPreview) {
  const axes = factorsBetween(oldPreview, newPreview);
  const smaller = axes[0].inUnits < axes[1].inUnits ? axes[0] : axes[1];
  const scale = (values, name, factors) => setValue(values, name, scaleValue(getValue(values, name), factors));
  const scalePair = (values, name, [xFactors, yFactors]) => {
    const [x, y] = parsePair(getValue(values, name));
    if (y !== undefined) setValue(values, name, [scaleValue(x, xFactors), scaleValue(y, yFactors)]);
  };

  const boxes = allBoxes();
  for (const values of [template.document, ...boxes.map((box) => box.values)]) {
    scale(values, "width", axes[0]);
    scale(values, "height", axes[1]);
    for (const name of UNDIRECTED_LENGTHS) scale(values, name, smaller);
  }
  for (const { id, kind, values } of boxes) {
    scalePair(values, "at", axes);
    if (kind === "picture") {
      scalePair(values, "size", [smaller, smaller]);
    } else {
      if (getValue(values, "size") === undefined) setValue(values, "size", oldPreview.texts[id]?.size);
      scale(values, "size", smaller);
    }
  }
}
