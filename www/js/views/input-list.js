// A design's inputs, as a table or a report lists them.

import { FREQUENCY_KEYS, applies, designKeys } from "../engine/catalogue.js";
import { readableText } from "../ui/field-text.js";

/** @import { Sheet } from "../../roughline.js" */

/** Pins are solved at the current design's frequencies, so their own do not count. */
const NOT_THE_LINE = ["name", "process", ...FREQUENCY_KEYS];

/** The keys of the fields that change a line's results. */
export const lineKeys = () => designKeys().filter((key) => !NOT_THE_LINE.includes(key));

/**
 * The keys of the inputs that are not the same in all of `sheets`.
 * @param {Sheet[]} sheets
 */
export function differingKeys(sheets) {
  return lineKeys().filter((key) => {
    const values = sheets.map(({ texts, resolved }) =>
      applies(key, texts) ? JSON.stringify(resolved?.values[key]) : undefined,
    );
    return new Set(values).size > 1;
  });
}

/**
 * @param {string} key
 * @param {Sheet["texts"]} texts
 * @param {import("../ui/units.js").Units} units
 */
export const inputText = (key, texts, units) =>
  applies(key, texts) ? readableText(key, texts[key], units) : "none";
