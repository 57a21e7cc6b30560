// The names of invisible control characters, for the Text view.

/** The controls that have a button to insert them. The catalogue describes each under "control.ABBREVIATION". */
export const INSERTABLE_CONTROLS = {
  "\u200e": { abbreviation: "LRM" },
  "\u200f": { abbreviation: "RLM" },
  "\u061c": { abbreviation: "ALM" },
  "\u2066": { abbreviation: "LRI", startsIsolate: true },
  "\u2067": { abbreviation: "RLI", startsIsolate: true },
  "\u2068": { abbreviation: "FSI", startsIsolate: true },
  "\u2069": { abbreviation: "PDI" },
  "\u200c": { abbreviation: "ZWNJ" },
  "\u200d": { abbreviation: "ZWJ" },
};

export const END_OF_ISOLATE = "\u2069";

const OTHER_ABBREVIATIONS = {
  "\u202a": "LRE",
  "\u202b": "RLE",
  "\u202c": "PDF",
  "\u202d": "LRO",
  "\u202e": "RLO",
  "\u200b": "ZWSP",
  "\u00ad": "SHY",
  "\u00a0": "NBSP",
};

/** Matches a character of Unicode's category C ("other"), such as U+FEFF, but not a tab or a line feed. */
const OTHER_CONTROL = /[^\P{C}\t\n]/u;

/** Return the short name of a control character, such as "RLM" or "U+FEFF". Return undefined for any other. */
export function controlName(character) {
  const abbreviation = INSERTABLE_CONTROLS[character]?.abbreviation ?? OTHER_ABBREVIATIONS[character];
  if (abbreviation) return abbreviation;
  if (!OTHER_CONTROL.test(character)) return undefined;
  const hexadecimal = character.codePointAt(0).toString(16).toUpperCase();
  return `U+${hexadecimal.padStart(4, "0")}`;
}
