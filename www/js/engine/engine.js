// A worker that runs jobs one after another.

import { perform } from "./jobs.js";

/** @import { Progress } from "../../roughline.js" */
/** @import { JOBS, Job, Outcome } from "./jobs.js" */

/**
 * How to start a worker.
 * @typedef {{ module: WebAssembly.Module, worker: () => Worker }} Runtime
 */

/** @typedef {{ job: Job, request: unknown, progress: Progress, settle: (outcome: Outcome) => void }} Task */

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
   * @param {Parameters<(typeof JOBS)[Name]>[0]} request
   * @param {Progress} [progress]
   * @returns {Promise<ReturnType<(typeof JOBS)[Name]>>} Never settles if it is cancelled.
   */
  run(job, request, progress = () => {}) {
    return new Promise((resolve, reject) => {
      const settle = (/** @type {Outcome} */ outcome) =>
        "failure" in outcome
          ? reject(Object.assign(new Error(), outcome.failure))
          : resolve(/** @type {ReturnType<(typeof JOBS)[Name]>} */ (outcome.result));
      if (this.#tasks.push({ job, request, progress, settle }) === 1) this.#startNext();
    });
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
    try {
      if (this.#runtime) this.#worker ??= this.#spawn(this.#runtime);
    } catch {
      this.#runtime = undefined;
    }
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
