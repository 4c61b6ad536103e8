// The work that the page hands to a worker. Each job takes one request that can be cloned.

import * as wasm from "../../roughline.js";

/** @import { Analysis, Design, FieldMaps, Progress } from "../../roughline.js" */

/**
 * A design solved over its sweep, and at the one frequency of interest.
 * @typedef {{ line: Analysis, point: Analysis }} Solved
 */

/**
 * @typedef {object} SolveRequest
 * @property {Design} design
 * @property {number} frequency
 * @property {Design[]} pins
 * @property {string | undefined} extra What the open chart needs beside the line.
 */

/**
 * @typedef {object} Extras
 * @property {Solved} other The same design by the other solver.
 * @property {Solved[]} pins
 * @property {Record<string, Analysis>} [models] The same design with each roughness model.
 * @property {FieldMaps} [maps]
 */

/** @typedef {Solved & Extras} Solution */

const ROUGHNESS_MODELS = /** @type {const} */ (["gradient", "huray", "groiss", "hammerstad"]);

/**
 * @param {Design} design
 * @param {number} frequency
 * @returns {Solved}
 */
function solved(design, frequency) {
  return {
    line: wasm.analyze(design),
    point: wasm.analyze({ ...design, frequencies: [frequency] }),
  };
}

/**
 * @param {SolveRequest} request
 * @returns {Solution}
 */
function solve({ design, frequency, pins, extra }) {
  const own = solved(design, frequency);
  const solver = own.line.models.solver === "field" ? "closed_form" : "field";
  const other = solved({ ...design, models: { ...design.models, solver } }, frequency);
  const withModel = (/** @type {wasm.RoughnessModel} */ model) => [
    model,
    wasm.analyze({ ...design, roughness: { ...design.roughness, model } }),
  ];
  const hasField = [own, other].some(({ line }) => line.models.solver === "field");
  return {
    ...own,
    other,
    pins: pins.map((pin) => solved({ ...pin, frequencies: design.frequencies }, frequency)),
    models: extra === "models" ? Object.fromEntries(ROUGHNESS_MODELS.map(withModel)) : undefined,
    maps: extra === "maps" && hasField ? wasm.fieldMaps(design, frequency) : undefined,
  };
}

export const JOBS = {
  solve,
  /** @param {[Design, wasm.Target]} request */
  synthesize: (request) => wasm.synthesize(...request),
  /** @param {[Design, wasm.BudgetInput]} request */
  budget: (request) => wasm.roughnessBudget(...request),
  /** @type {(request: [Design, wasm.SweepInput], progress: Progress) => wasm.Sweep} */
  sweep: (request, progress) => wasm.sweep(...request, progress),
  /** @type {(request: [Design, wasm.ToleranceInput], progress: Progress) => wasm.Tolerance} */
  tolerance: (request, progress) => wasm.tolerance(...request, progress),
  /** @param {Parameters<typeof wasm.readSurface>} request */
  surface: (request) => wasm.readSurface(...request),
  /** @param {Parameters<typeof wasm.readTouchstone>} request */
  touchstone: (request) => wasm.readTouchstone(...request),
  /** @param {Parameters<typeof wasm.extractLine>} request */
  extract: (request) => wasm.extractLine(...request),
  /** @param {Parameters<typeof wasm.fitLine>} request */
  fit: (request) => wasm.fitLine(...request),
  /** @param {Parameters<typeof wasm.syntheticLines>} request */
  synthetic: (request) => wasm.syntheticLines(...request),
  /** @param {Parameters<typeof wasm.toTouchstone>} request */
  s2p: (request) => wasm.toTouchstone(...request),
  /** @param {Parameters<typeof wasm.toCsv>} request */
  csv: (request) => wasm.toCsv(...request),
};

/** @typedef {keyof typeof JOBS} Job */
/** @template {Job} Name @typedef {Parameters<(typeof JOBS)[Name]>[0]} RequestOf */
/** @template {Job} Name @typedef {ReturnType<(typeof JOBS)[Name]>} ResultOf */
/** @typedef {{ result: unknown } | { failure: { message: string, field?: string } }} Outcome */

/**
 * Runs a job. An error comes back as data, because cloning one would lose its `field`.
 * @param {Job} job
 * @param {unknown} request
 * @param {Progress} progress
 * @returns {Outcome}
 */
export function perform(job, request, progress) {
  try {
    return { result: JOBS[job](/** @type {never} */ (request), progress) };
  } catch (error) {
    const { message, field } = /** @type {wasm.RoughlineError} */ (error);
    return { failure: { message, field } };
  }
}
