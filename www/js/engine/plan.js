// The jobs that answer one state of the fields.

import { processOf, surfacesFor } from "./materials.js";

/** @import { BudgetInput, BudgetKind, Design } from "../../roughline.js" */
/** @import { Pin, Resolved } from "./calculator.js" */
/** @import { Job, RequestOf } from "./jobs.js" */

/** @typedef {"models" | "widths" | "maps"} Extra A job that a chart needs beside the line. */

/**
 * @typedef {object} Task
 * @property {Job} job
 * @property {unknown} request
 * @property {string} key The same for tasks with the same answer.
 * @property {string} geometry The same for tasks that share one solve of the cross-section.
 * @property {boolean} isSlow Whether it needs the full-wave solver.
 */

/**
 * @typedef {object} Plan
 * @property {Resolved} inputs
 * @property {Pin[]} pinned
 * @property {Task} own
 * @property {Task} [provisional] The quick answer that stands in for a slow `own`.
 * @property {Task} other The same design by another solver.
 * @property {Task} budget
 * @property {Task} [foils] The line with each foil or film.
 * @property {Task} [extra] What the open chart needs beside the line.
 * @property {Task[]} pins
 */

/** @param {Design} design */
function isFullWave({ models = {} }) {
  const isQuasiTem = models.dispersion === false && models.radiation === false;
  return (models.solver ?? "full_wave") === "full_wave" && !isQuasiTem;
}

/**
 * @template {Job} Name
 * @param {Name} job
 * @param {RequestOf<Name> & [Design, ...unknown[]]} request
 * @returns {Task}
 */
function task(job, request) {
  const design = /** @type {Design} */ (request[0]);
  const line = { ...design.line, length: undefined };
  const unsolved = { roughness: undefined, texture: undefined, port_impedance: undefined };
  return {
    job,
    request,
    key: JSON.stringify([job, request]),
    geometry: JSON.stringify({ ...design, line, ...unsolved }),
    isSlow: isFullWave(design),
  };
}

/**
 * The user's limit on what roughness may cost.
 * @param {Resolved} inputs
 * @returns {BudgetInput}
 */
export function budgetInput({ values }) {
  const kind = /** @type {BudgetKind} */ (values.budget);
  return {
    kind,
    limit: Number(kind === "extra_percent" ? values.budget_percent : values.budget_db),
    band: { start: Number(values.band_start), stop: Number(values.band_stop) },
  };
}

/**
 * A board's answer names the foil that would help. A wafer's films wait for a tool that lists them.
 * @param {Resolved} inputs
 */
function foilsTask(inputs) {
  const { design, values, screening } = inputs;
  const [process, model] = [processOf(values), design.roughness?.model];
  const isWanted = process === "board" || values.tool === "budget" || values.tool === "compare";
  if (!isWanted || model === "none") return undefined;
  // Without the design's own surface, so that typing an Rq does not repeat the job.
  const smooth = { ...design, roughness: { model }, texture: undefined };
  return task("surfaces", [smooth, budgetInput(inputs), screening.frequency, surfacesFor(process)]);
}

/**
 * @param {Resolved} inputs
 * @param {Pin[]} pinned
 * @param {Extra | undefined} extra
 * @returns {Plan}
 */
export function planFor(inputs, pinned, extra) {
  const { design } = inputs;
  const { frequency } = inputs.screening;
  const solvedWith = (/** @type {Design["models"]} */ models) =>
    task("solve", [{ ...design, models: { ...design.models, ...models } }, frequency]);
  const own = solvedWith({});
  return {
    inputs,
    pinned,
    own,
    provisional: own.isSlow ? solvedWith({ solver: "field", radiation: false }) : undefined,
    other: solvedWith({ solver: design.models?.solver === "field" ? "closed_form" : "field" }),
    budget: task("budget", [design, budgetInput(inputs)]),
    foils: foilsTask(inputs),
    extra: extra && task(extra, [design, frequency]),
    pins: pinned.map(({ resolved }) =>
      task("solve", [{ ...resolved.design, frequencies: design.frequencies }, frequency]),
    ),
  };
}

/**
 * A plan's tasks, the most awaited first.
 * @param {Plan} plan
 */
export const tasksOf = ({ provisional, own, budget, foils, extra, other, pins }) =>
  [provisional, own, budget, foils, extra, other, ...pins].filter((task) => task !== undefined);
