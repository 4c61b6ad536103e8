// The line model's answer at one frequency, in words and figures.

import { change, number, si } from "../ui/format.js";
import { SOLVER_NAMES } from "./outputs.js";

/** @import { Analysis } from "../../roughline.js" */
/** @import { Result } from "../engine/calculator.js" */

/**
 * Each is a name, a value, and a section of the manual.
 * @param {Analysis} point
 * @returns {[string, string, string][]}
 */
export const headlineFigures = (point) => [
  ["Z0", `${number(point.z0_re[0], 4)} Ω`, "line-and-s-parameters"],
  ["ε eff", number(point.eps_eff[0], 4), "line-and-s-parameters"],
  ["Loss", `${number(point.loss_db_per_m.total[0] / 1000)} dB/mm`, "loss"],
];

/**
 * @param {Result} result
 * @returns {[string, string, string][]}
 */
export function lineFigures({ point, inputs }) {
  const { conductor, roughness } = point.loss_db_per_m;
  const cause = inputs.design.metal?.plating?.length ? "Rough, plated" : "Roughness";
  return [
    [cause, `${change(roughness[0] / conductor[0])} metal loss`, "roughness"],
    [
      "Delay",
      `${si(point.delay[0], "s")}, ${number(point.electrical_length[0], 4)}°`,
      "line-and-s-parameters",
    ],
    [
      `S21 of ${si(inputs.design.line.length, "m")}`,
      `${number(point.s21_db[0])} dB`,
      "line-and-s-parameters",
    ],
    [
      `S11 at ${number(inputs.design.port_impedance)} Ω`,
      `${number(point.s11_db[0])} dB`,
      "line-and-s-parameters",
    ],
  ];
}

/** @param {Result} result */
export function solverDifference({ point, other: { point: other } }) {
  if (other.models.solver === point.models.solver) return "";
  const by = (/** @type {(line: Analysis) => Float64Array} */ of) =>
    change(of(other)[0] / of(point)[0] - 1);
  const differences = `Z0 ${by((line) => line.z0_re)}, ε eff ${by((line) => line.eps_eff)}, loss ${by((line) => line.loss_db_per_m.total)}`;
  return `${SOLVER_NAMES[other.models.solver]} differs by: ${differences}.`;
}

/**
 * The warnings that hold at the frequency of interest, and those for the rest of the sweep.
 * @param {Result} result
 */
export function sortedWarnings({ point, line }) {
  const inSweep = (/** @type {string} */ code) =>
    line.warnings.find((warning) => warning.code === code);
  return {
    // The sweep's wording names the frequency at which the trouble starts.
    here: point.warnings.map((warning) => inSweep(warning.code) ?? warning),
    elsewhere: line.warnings.filter(
      ({ code }) => !point.warnings.some((warning) => warning.code === code),
    ),
  };
}
