// Every output of the line model, as a chart needs it.

/** @import { Analysis, Axis } from "../../roughline.js" */

/** @typedef {{ axis: Axis & { label: string }, of: (line: Analysis) => Float64Array }} Output */

export const FREQUENCY_AXIS = { label: "Frequency", unit: "Hz", prefixed: true };

/** @param {Float64Array} perMetre */
export const perMillimetre = (perMetre) => perMetre.map((value) => value / 1000);

/**
 * @param {string} label
 * @param {keyof Analysis["loss_db_per_m"]} cause
 * @returns {Output}
 */
const loss = (label, cause) => ({
  axis: { label, unit: "dB/mm" },
  of: (line) => perMillimetre(line.loss_db_per_m[cause]),
});

/** @type {Record<string, Output>} */
export const OUTPUTS = {
  z0: { axis: { label: "Re Z0", unit: "Ω" }, of: (line) => line.z0_re },
  z0_im: { axis: { label: "Im Z0", unit: "Ω" }, of: (line) => line.z0_im },
  eps_eff: { axis: { label: "Effective permittivity" }, of: (line) => line.eps_eff },
  loss: loss("Loss", "total"),
  conductor: loss("Smooth conductor loss", "conductor"),
  roughness: loss("Roughness loss", "roughness"),
  dielectric: loss("Dielectric loss", "dielectric"),
  radiation: loss("Radiation loss", "radiation"),
  s11: { axis: { label: "S11", unit: "dB" }, of: (line) => line.s11_db },
  s21: { axis: { label: "S21", unit: "dB" }, of: (line) => line.s21_db },
  delay: { axis: { label: "Phase delay", unit: "s", prefixed: true }, of: (line) => line.delay },
  phase: { axis: { label: "Electrical length", unit: "°" }, of: (line) => line.electrical_length },
  r: { axis: { label: "R", unit: "Ω/m", prefixed: true }, of: (line) => line.r },
  l: { axis: { label: "L", unit: "H/m", prefixed: true }, of: (line) => line.l },
  g: { axis: { label: "G", unit: "S/m", prefixed: true }, of: (line) => line.g },
  c: { axis: { label: "C", unit: "F/m", prefixed: true }, of: (line) => line.c },
};

export const SOLVER_NAMES = { field: "Field solver", closed_form: "Closed form" };
