// Numbers for people to read.

const PREFIXES = ["f", "p", "n", "µ", "m", "", "k", "M", "G", "T"];

/** @type {Record<string, number>} */
export const METRES_IN = {
  Å: 1e-10,
  nm: 1e-9,
  µm: 1e-6,
  mm: 1e-3,
  cm: 1e-2,
  m: 1,
  µin: 25.4e-9,
  mil: 25.4e-6,
  in: 25.4e-3,
};

/** @type {Record<string, number>} The SI value of each unit of length or frequency. */
export const FIELD_UNITS = { ...METRES_IN, Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9, THz: 1e12 };

/**
 * @param {number | null | undefined} value
 * @param {number} [digits] Significant digits.
 */
export function number(value, digits = 3) {
  if (value === null || value === undefined || Number.isNaN(value)) return "–";
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e6);
  const text = isPlain ? String(rounded) : rounded.toExponential().replace("e+", "e");
  return text.replace("Infinity", "∞").replace(/^-/, "−");
}

/**
 * A value with its unit, under the SI prefix that suits it: `262 GHz`.
 * @param {number | null | undefined} value
 * @param {string} unit
 * @param {number} [digits]
 */
export function si(value, unit, digits = 3) {
  if (typeof value !== "number" || !Number.isFinite(value)) return number(value);
  const exponent = Number(value.toExponential(digits - 1).split("e")[1]);
  const thousands = Math.max(-5, Math.min(4, Math.floor(exponent / 3)));
  return `${number(value / 1000 ** thousands, digits)} ${PREFIXES[thousands + 5]}${unit}`;
}

/**
 * A value as an axis would give it.
 * @param {number} value
 * @param {{ unit?: string, prefixed?: boolean }} axis
 * @param {number} [digits]
 */
export function onAxis(value, { unit = "", prefixed }, digits = 4) {
  return prefixed ? si(value, unit, digits) : `${number(value, digits)} ${unit}`.trim();
}

/**
 * A share as a percentage: `0.123` gives `12%`.
 * @param {number} share
 * @param {number} [digits]
 */
export const percent = (share, digits = 2) => `${number(100 * share, share >= 1 ? 3 : digits)}%`;

/**
 * A relative change with its sign, to a tenth of a percent.
 * @param {number} share
 */
export function change(share) {
  const tenths = Math.round(1000 * share);
  return Number.isFinite(tenths)
    ? `${tenths < 0 ? "−" : "+"}${(Math.abs(tenths) / 10).toFixed(1)}%`
    : "–";
}

/**
 * A loss, to the precision that is worth reading: `1.55 dB`, `0.84 dB`.
 * @param {number} value
 */
export function decibels(value) {
  if (value > 0 && value < 1e-4) return "< 0.0001 dB";
  return `${number(value, value < 1 ? 2 : 3)} dB`;
}

/**
 * An SI value as the text of a field whose unit is `unit`.
 * @param {number} value
 * @param {string} unit
 * @param {number} [digits]
 */
export const asTyped = (value, unit, digits = 4) =>
  number(value / (FIELD_UNITS[unit] ?? 1), digits).replace("−", "-");

/**
 * A field's text with its unit, if the text has none of its own.
 * @param {string} text
 * @param {string} unit
 */
export const withUnit = (text, unit) =>
  /[\d.,¼½¾]\s*$/.test(text) ? `${text.trim()} ${unit}`.trim() : text;

/**
 * At most `most` indices below `length`, evenly picked.
 * @param {number} length
 * @param {number} most
 */
export function picks(length, most) {
  const count = Math.min(length, most);
  return Array.from({ length: count }, (_, index) =>
    Math.round((index * (length - 1)) / Math.max(1, count - 1)),
  );
}
