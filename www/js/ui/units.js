// The systems of units that the page can show. None of them changes what a field holds.

import { FIELD_UNITS, METRES_IN, asTyped, number, si } from "./format.js";

/**
 * What a length measures: the cross-section, the way along the line, or a surface.
 * @typedef {"size" | "run" | "fine"} Scale
 */

/** @typedef {Record<Scale | "per", string>} System `per` is the length that a loss is given for. */

/** @type {System} The units of a bare number in a link. */
const LINK_UNITS = { size: "µm", run: "mm", fine: "nm", per: "mm" };

/** @type {Record<string, Scale | undefined>} */
const SCALE_OF = { µm: "size", mm: "run", nm: "fine" };

/** In metres. A length of no stated scale is a surface's below the first, and a run above the last. */
const SCALE_EDGES = [5e-6, 20e-3];

/** @type {[RegExp, string][]} Other ways to write a unit. Case does not matter in any of them. */
const SPELLINGS = [
  [/^([uµμ]m?|microns?)$/i, "µm"],
  [/^[uµμ](in|inch|")$/i, "µin"],
  [/^(mils?|thou)$/i, "mil"],
  [/^("|inch(es)?)$/i, "in"],
];

/** @param {string} unit */
const usualSpelling = (unit) =>
  SPELLINGS.find(([spelling]) => spelling.test(unit))?.[1] ??
  Object.keys(FIELD_UNITS).find((known) => known.toLowerCase() === unit.toLowerCase()) ??
  unit;

/**
 * Typed text as its number and its unit, which may be empty.
 * @param {string} text
 */
export function splitUnit(text) {
  const [, digits = text, unit = ""] = /^\s*(.*[\d.,¼½¾])\s*([^\d;]*?)\s*$/.exec(text) ?? [];
  return { digits, unit: usualSpelling(unit) };
}

export class Units {
  /**
   * @param {string} id As in a link. Empty leaves each field as it was typed.
   * @param {System} system
   */
  constructor(id, system) {
    this.id = id;
    this.system = system;
  }

  /** Whether a length takes the SI prefix that suits it. */
  get isPrefixed() {
    return this.system === LINK_UNITS;
  }

  /** @param {number} metres */
  scaleFor(metres) {
    if (metres < SCALE_EDGES[0]) return "fine";
    return metres < SCALE_EDGES[1] ? "size" : "run";
  }

  /**
   * @param {number | null | undefined} metres
   * @param {Scale} [scale]
   * @param {number} [digits]
   */
  length(metres, scale = "size", digits = 3) {
    if (typeof metres !== "number" || !Number.isFinite(metres)) return number(metres);
    const isFree = this.id === "" || (this.isPrefixed && scale === "fine");
    if (isFree && metres !== 0) return si(metres, "m", digits);
    const unit = this.system[scale];
    return `${number(metres / METRES_IN[unit], digits)} ${unit}`;
  }

  /**
   * @param {number | null | undefined} metres
   * @param {number} [digits]
   */
  rq(metres, digits) {
    return this.length(metres, "fine", digits);
  }

  /**
   * @param {number} perMetre
   * @param {string} unit
   */
  perLength(perMetre, unit, digits = 3) {
    const { per } = this.system;
    return `${number(perMetre * METRES_IN[per], digits)} ${unit}/${per}`;
  }

  /**
   * A message from the module, with its lengths in these units.
   * @param {string} message
   */
  restate(message) {
    if (this.isPrefixed) return message;
    return message.replace(/(?<!["\d.])(\d[\d.]*) (nm|µm|mm)\b/g, (_, digits, unit) => {
      const metres = Number(digits) * METRES_IN[unit];
      return this.length(metres, this.scaleFor(metres));
    });
  }

  /**
   * How a field shows its text, and the unit that a bare number typed over it takes.
   * @param {string} text
   * @param {string} linkUnit What a bare number in `text` means.
   * @param {Scale | undefined} [scale]
   * @returns {{ text: string, unit: string }}
   */
  shown(text, linkUnit, scale = SCALE_OF[linkUnit]) {
    const items = text.split(/;|, /).map(splitUnit);
    const isList = items.length > 1;
    const own = (!isList && items[0].unit) || linkUnit;
    if (this.id === "") return { text, unit: own };
    const asItIs = { text: isList ? text : items[0].digits, unit: own };
    if (!scale && linkUnit !== "GHz") return asItIs;
    const unit = scale ? this.system[scale] : linkUnit;
    if (text.trim() === "") return { text, unit };
    if (!isList && this.isPrefixed && scale === "fine" && own === "µm") return asItIs;
    const values = items.map(
      (item) => Number(item.digits.replace(/^0,/, "0.")) * FIELD_UNITS[item.unit || linkUnit],
    );
    // A copper weight, a percentage, a fraction or a mistake stays as it is.
    if (own === unit || values.some(Number.isNaN)) return asItIs;
    return { text: values.map((value) => asTyped(value, unit, scale ? 4 : 7)).join("; "), unit };
  }
}

const SYSTEMS = [
  new Units("", LINK_UNITS),
  new Units("um", LINK_UNITS),
  new Units("mm", { size: "mm", run: "mm", fine: "µm", per: "cm" }),
  new Units("mil_um", { size: "mil", run: "in", fine: "µm", per: "in" }),
  new Units("mil", { size: "mil", run: "in", fine: "µin", per: "in" }),
];

/** @param {string | null | undefined} id */
const named = (id) => SYSTEMS.find((units) => units.id === id) ?? SYSTEMS[0];

/** @param {import("../engine/calculator.js").Calculator} calculator */
export const unitsOf = (calculator) => named(calculator.valid.texts.units);

/**
 * The units of the page or the element that holds `element`.
 * @param {Element} element
 */
export const unitsAt = (element) =>
  named(element.closest("[data-units]")?.getAttribute("data-units"));

/**
 * Calls `listener` after each use of the units switch.
 * @param {import("../engine/calculator.js").Calculator} calculator
 * @param {() => void} listener
 */
export function onNewUnits(calculator, listener) {
  let units = unitsOf(calculator);
  calculator.addEventListener("change", () => {
    if (units === unitsOf(calculator)) return;
    units = unitsOf(calculator);
    listener();
  });
}
