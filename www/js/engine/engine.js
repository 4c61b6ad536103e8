// A worker that runs jobs one after another.

import { perform } from "./jobs.js";

/** @import { Progress } from "../../roughline.js" */
/** @import { Job, Outcome, RequestOf, ResultOf } from "./jobs.js" */

/**
 * How to start a worker. The module must be there by the first job.
 * @typedef {{ module?: WebAssembly.Module, worker: () => Worker }} Runtime
 */

/**
 * @typedef {object} Task
 * @property {Job} job
 * @property {unknown} request
 * @property {Progress} progress
 * @property {(outcome: Outcome) => void} settle
 */

export class Engine {
  /** @type {Runtime | undefined} */
  #runtime;
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Task[]} The first is running. */
  #tasks = [];

  /** @param {Runtime} [runtime] Without one, or if workers are barred, jobs run on this thread. */
  constructor(runtime) {
    this.#runtime = runtime;
  }

  /**
   * @template {Job} Name
   * @param {Name} job
   * @param {RequestOf<Name>} request
   * @param {Progress} [progress]
   * @returns {Promise<ResultOf<Name>>} Never settles if it is cancelled.
   */
  run(job, request, progress = () => {}) {
    return new Promise((resolve, reject) => {
      const settle = (/** @type {Outcome} */ outcome) =>
        "failure" in outcome
          ? reject(Object.assign(new Error(), outcome.failure))
          : resolve(/** @type {ResultOf<Name>} */ (outcome.result));
      if (this.#tasks.push({ job, request, progress, settle }) === 1) this.#startNext();
    });
  }

  /** Starts the worker ahead of the first job. */
  prepare() {
    try {
      if (this.#runtime) this.#worker ??= this.#spawn(this.#runtime);
    } catch {
      this.#runtime = undefined;
    }
  }

  /** Drops the running job and those that wait. */
  cancel() {
    if (this.#tasks.length === 0) return;
    this.#tasks = [];
    this.#worker?.terminate();
    this.#worker = undefined;
  }

  #startNext() {
    const task = this.#tasks.at(0);
    if (!task) return;
    const { job, request, progress } = task;
    this.prepare();
    if (this.#worker) this.#worker.postMessage({ job, request, module: this.#runtime?.module });
    else setTimeout(() => task === this.#tasks[0] && this.#finish(perform(job, request, progress)));
  }

  /** @param {Runtime} runtime */
  #spawn(runtime) {
    const worker = runtime.worker();
    worker.onmessage = ({ data }) => {
      if (worker !== this.#worker) return;
      if ("done" in data) this.#tasks[0].progress(data.done);
      else this.#finish(data);
    };
    worker.onerror = worker.onmessageerror = () => {
      if (worker !== this.#worker) return;
      this.#runtime = this.#worker = undefined;
      this.#startNext();
    };
    return worker;
  }

  /** @param {Outcome} outcome */
  #finish(outcome) {
    this.#tasks.shift()?.settle(outcome);
    this.#startNext();
  }
}
