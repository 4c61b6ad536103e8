// A stripline's upper dielectric, which follows the lower one until the user sets it apart.

import { textsFor, valueOf } from "../ui/field-text.js";

/** @import { Calculator } from "../engine/calculator.js" */
/** @import { Texts } from "../engine/catalogue.js" */

/** @type {Record<string, string>} Each of the substrate's keys, and the upper dielectric's. */
const UPPER_KEYS = {
  er: "above1_er",
  tand: "above1_tand",
  sigma_sub: "above1_sigma",
  er_in_plane: "above1_er_in_plane",
  table: "above1_table",
};

/** The strip is centred if the heights agree within this share, which allows for their rounding. */
const CENTRED_WITHIN = 1e-3;

/** @param {Texts} texts A substrate's. */
export const asUpperDielectric = (texts) =>
  Object.fromEntries(Object.entries(UPPER_KEYS).map(([lower, upper]) => [upper, texts[lower]]));

/**
 * Whether `key` is the upper dielectric's, and has the substrate's value.
 * @param {Calculator} calculator
 * @param {string} key
 */
export const mirrorsSubstrate = ({ inputs: { values } }, key) =>
  values.kind === "stripline" &&
  Object.entries(UPPER_KEYS).some(
    ([lower, upper]) => upper === key && values[lower] === values[key],
  );

/**
 * The upper height that centres the strip. It is measured from the strip's underside.
 * @param {Calculator} calculator
 * @param {{ h?: number, t?: number }} [sizes] In place of the design's.
 */
export function centredTexts(calculator, sizes) {
  const { h = 0, t = 0 } = { h: calculator.number("h"), t: calculator.number("t"), ...sizes };
  return textsFor(calculator, { above1_h: h + t });
}

/** @param {Calculator} calculator */
export function isCentred(calculator) {
  const [h, t, above] = ["h", "t", "above1_h"].map((key) => calculator.number(key) ?? 0);
  return Math.abs(h + t - above) <= CENTRED_WITHIN * above;
}

/**
 * The upper dielectric's fields that follow `text` into the field `key`.
 * @param {Calculator} calculator
 * @param {(key: string) => boolean} isTyped Whether a field holds what the user typed there.
 * @returns {(key: string, text: string) => Texts}
 */
export const followingTexts = (calculator, isTyped) => (key, text) => {
  const value = valueOf(key, text);
  const isUsable = value !== undefined || (key === "er_in_plane" && text === "") || key === "table";
  if (calculator.valid.texts.kind !== "stripline" || !isUsable) return {};
  if (key === "h" || key === "t") {
    const follows = isCentred(calculator) && !isTyped("above1_h");
    return follows ? centredTexts(calculator, { [key]: value }) : {};
  }
  const upper = UPPER_KEYS[key];
  return upper && mirrorsSubstrate(calculator, upper) && !isTyped(upper) ? { [upper]: text } : {};
};
