// Questions a typed value that is allowed, but is far more likely a slip of the unit.

import { button, fill, h } from "./dom.js";
import { valueOf } from "./field-text.js";
import { splitUnit } from "./units.js";

/** @import { Calculator } from "../engine/calculator.js" */

/** A question waits this long after a key, in milliseconds, since "254" begins as "2". */
const PAUSE = 700;

/**
 * Keys, the units that may have been meant, and the range that real lines lie well within, in SI
 * units: first on a wafer, and then on a board if that differs.
 * @type {[RegExp, string[], number[], number[]?][]}
 */
const USUAL = [
  [/^(w|gap|pair_gap)$/, ["µm", "mil", "mm"], [1e-7, 5e-3], [1e-5, 2e-2]],
  [/^(wg|via_offset)$/, ["µm", "mil", "mm"], [1e-7, 2e-2], [1e-5, 5e-2]],
  [/^(h|(above|below)\d_h)$/, ["µm", "mil", "mm"], [1e-8, 5e-3], [5e-6, 1e-2]],
  [/^t$/, ["µm", "oz", "nm"], [5e-9, 1e-4], [1e-6, 3e-4]],
  [/^(ins_h|cover_h|cover_h_metal)$/, ["µm", "nm", "mil"], [1e-9, 5e-4], [1e-7, 5e-4]],
  [/^(rq(_top|_bottom|_side)?|rz)$/, ["µm", "nm", "µin"], [5e-11, 5e-6], [1e-8, 2e-5]],
  [/^correlation_length/, ["nm", "µm"], [1e-9, 1e-4]],
  [/^len$/, ["mm", "µm", "mil"], [1e-6, 0.3], [1e-4, 2]],
  [/^f$/, ["GHz", "MHz"], [1e7, 2e12], [1e5, 3e11]],
  [/^tand$/, ["%"], [0, 0.2]],
];

/**
 * @param {Calculator} calculator
 * @param {string} key
 * @param {(text: string) => void} retype Puts another text in the field.
 */
export function doubtLine(calculator, key, retype) {
  const element = h("p", { class: "doubt", role: "status" });
  const [, meant = [], onWafer = [0, Infinity], onBoard = onWafer] =
    USUAL.find(([keys]) => keys.test(key)) ?? [];
  let timer = 0;

  /** @param {string} typed With its unit. */
  function ask(typed) {
    const [least, most] = calculator.process === "board" ? onBoard : onWafer;
    const isUsual = (/** @type {number} */ value) => least <= value && value <= most;
    const value = valueOf(key, typed);
    if (!value || isUsual(value)) return;
    const others = meant
      .map((unit) => `${splitUnit(typed).digits} ${unit}`)
      .filter((text) => isUsual(valueOf(key, text) ?? NaN));
    fill(
      element,
      `${typed} is very ${value > most ? "large" : "small"} for a ${calculator.process}. `,
      others.length > 0 ? "Did you mean " : "Check the unit.",
      others.flatMap((text, index) => [
        index > 0 && " or ",
        button(text, () => retype(text), { class: "link" }),
      ]),
      others.length > 0 && "?",
    );
  }

  return {
    element,
    /** @param {string} [typed] With its unit. Without it, the question is withdrawn. */
    consider(typed) {
      clearTimeout(timer);
      fill(element);
      if (typed) timer = setTimeout(ask, PAUSE, typed);
    },
  };
}
