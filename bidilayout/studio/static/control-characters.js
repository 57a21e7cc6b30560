// The names of invisible control characters, for the Text view.

/** The controls that have a button to insert them. */
export const INSERTABLE_CONTROLS = {
  "\u200e": { abbreviation: "LRM", description: "left-to-right mark" },
  "\u200f": { abbreviation: "RLM", description: "right-to-left mark" },
  "\u061c": { abbreviation: "ALM", description: "Arabic letter mark" },
  "\u2066": { abbreviation: "LRI", description: "start of a left-to-right isolate", startsIsolate: true },
  "\u2067": { abbreviation: "RLI", description: "start of a right-to-left isolate", startsIsolate: true },
  "\u2068": {
    abbreviation: "FSI",
    description: "start of an isolate that finds its own direction",
    startsIsolate: true,
  },
  "\u2069": { abbreviation: "PDI", description: "end of an isolate" },
  "\u200c": { abbreviation: "ZWNJ", description: "non-joiner" },
  "\u200d": { abbreviation: "ZWJ", description: "joiner" },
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
