// Between a field's text, its SI value and what the user reads.

import { readSettings } from "../../roughline.js";
import { fieldInfo, withLabels } from "../engine/catalogue.js";
import { METRES_IN, asTyped, withUnit } from "./format.js";
import { unitsOf } from "./units.js";

/** @import { Calculator } from "../engine/calculator.js" */
/** @import { Units } from "./units.js" */

/** @param {string} key */
export function isQuantity(key) {
  const { unit, input, tolerance_of: path } = fieldInfo(key);
  return Boolean(unit || input || path);
}

/**
 * The SI value of `text` in the field `key`, or undefined if it is empty or not allowed.
 * @param {string} key
 * @param {string} text
 */
export function valueOf(key, text) {
  try {
    const value = readSettings(`${key}=${encodeURIComponent(text)}`).values[key];
    return typeof value === "number" ? value : undefined;
  } catch {
    return undefined;
  }
}

/**
 * How the field `key` shows `text`, and the unit of a bare number in it.
 * @param {string} key
 * @param {string} text
 * @param {Units} units
 */
export function shownText(key, text, units) {
  if (!isQuantity(key)) return { text, unit: "" };
  // These measure a surface, although a link gives them in µm.
  const isFine = /(^|_)rz$|correlation_length/.test(key) && !units.isPrefixed;
  return units.shown(text, fieldInfo(key).unit, isFine ? "fine" : undefined);
}

/**
 * A field's text as a table or a report gives it.
 * @param {string} key
 * @param {string} text
 * @param {Units} units
 */
export function readableText(key, text, units) {
  const { options, is_flag: isFlag } = fieldInfo(key);
  if (isFlag) return text === "true" ? "yes" : "no";
  const choice = options.find(([value]) => value === text)?.[1];
  if (choice) return choice;
  const shown = shownText(key, text, units);
  return withUnit(shown.text, shown.unit) || "none";
}

/**
 * The texts that give fields these SI values. A length stays in the unit that its field shows.
 * @param {Calculator} calculator
 * @param {Record<string, number>} values By key.
 * @param {number} [digits]
 */
export function textsFor(calculator, values, digits) {
  const textFor = (/** @type {[string, number]} */ [key, value]) => {
    const linkUnit = fieldInfo(key).unit;
    const { unit } = shownText(key, calculator.valid.texts[key], unitsOf(calculator));
    const isOwnLength = unit !== linkUnit && Object.hasOwn(METRES_IN, unit);
    return [
      key,
      isOwnLength ? `${asTyped(value, unit, digits)} ${unit}` : asTyped(value, linkUnit, digits),
    ];
  };
  return Object.fromEntries(Object.entries(values).map(textFor));
}

/**
 * A message from the module, in the page's labels and units.
 * @param {string} message
 * @param {Calculator} calculator
 */
export const inPageWords = (message, calculator) =>
  unitsOf(calculator).restate(withLabels(message, calculator.process));
