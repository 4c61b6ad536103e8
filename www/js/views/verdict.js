// The screening rule's answer, in words and figures.

import { number, si } from "../ui/format.js";

/** @import { Screening } from "../../roughline.js" */
/** @import { Resolved } from "../engine/calculator.js" */

export const CAVEAT =
  "The rule scales Z0 by a factor meant for loss, so its S11 only flags roughness. " +
  "It is not the return loss that you would measure: the line model gives that.";

/**
 * @param {Screening} answer
 * @param {Resolved["screening"]} input
 */
function overFrequency({ regime, passes, min_frequency: lowest, max_frequency: highest }, { rq }) {
  switch (regime) {
    case "up_to":
      return passes
        ? `Roughness is negligible up to ${si(highest, "Hz")}.`
        : `Roughness matters above ${si(highest, "Hz")}.`;
    case "always":
      return rq === 0
        ? "The metal is smooth, so it passes at every frequency."
        : "No roughness reaches this threshold: the rule's factor stops at 2.";
    case "band": {
      const band =
        highest === Infinity
          ? `above ${si(lowest, "Hz")}`
          : `from ${si(lowest, "Hz")} to ${si(highest, "Hz")}`;
      return `Smooth, this line is too far below its source. It passes only ${band}.`;
    }
    case "never":
      return "This line fails at every frequency: its impedance is too far from the source's.";
  }
}

/**
 * @param {Screening} answer
 * @param {Resolved["screening"]} input
 */
function overRoughness({ min_rq: least, max_rq: most }, { frequency }) {
  const at = `At ${si(frequency, "Hz")}`;
  if (most === null) return "No roughness can mend that.";
  if (most === Infinity)
    return least ? `${at} Rq must be above ${si(least, "m")}.` : `${at} any Rq passes.`;
  return least
    ? `${at} keep Rq between ${si(least, "m")} and ${si(most, "m")}.`
    : `${at} keep Rq below ${si(most, "m")}.`;
}

/**
 * @param {Screening} answer
 * @param {Resolved["screening"]} input
 */
export const verdict = (answer, input) =>
  `${overFrequency(answer, input)} ${overRoughness(answer, input)}`;

/**
 * @param {Screening} answer
 * @returns {[string, string][]}
 */
export function screeningFigures(answer) {
  /** @type {[string, string][]} */
  const ideal = [
    ["Z0, eq. 1", `${number(answer.z0)} Ω`],
    ["ε eff, eq. 2", number(answer.eps_eff)],
  ];
  return [
    ...(answer.eps_eff === null ? [] : ideal),
    ["Skin depth δ", si(answer.skin_depth, "m")],
    ["Roughness factor", number(answer.factor, 4)],
    ["δ/Rq", number(answer.coefficient)],
    [
      "Threshold δ/Rq",
      answer.threshold_coefficient ? number(answer.threshold_coefficient) : "none",
    ],
    ["Rough Z", `${number(answer.z_rough)} Ω`],
    ["Threshold Z", `${number(answer.threshold_impedance)} Ω`],
    ["Screening S11", answer.s11_db < -200 ? "< −200 dB" : `${number(answer.s11_db)} dB`],
  ];
}
