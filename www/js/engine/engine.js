// A worker that runs jobs one after another.

import { perform } from "./jobs.js";
import { completeModule, isSplit, wholeModule } from "./module.js";

/** @import { Progress } from "../../roughline.js" */
/** @import { Job, Outcome, RequestOf, ResultOf } from "./jobs.js" */

/**
 * @typedef {object} Runtime
 * @property {() => Worker} worker Starts one.
 * @property {WebAssembly.Module} [module] It must be there by the first job.
 * @property {boolean} [isBarred] Set once a worker has failed to start, so that no other is tried.
 * @property {number} [idleLife] An idle worker ends after this many milliseconds. Default: never.
 */

/**
 * @typedef {object} Task
 * @property {Job} job
 * @property {unknown} request
 * @property {Progress} progress
 * @property {(outcome: Outcome) => void} settle
 * @property {AbortSignal} [signal]
 * @property {boolean} [isRepeat] Whether it has already trapped once.
 */

export class Engine {
  #runtime;
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Task[]} The first is running. */
  #tasks = [];
  #idleTimer = 0;

  /** @param {Runtime} runtime If workers are barred, jobs run on this thread. */
  constructor(runtime) {
    this.#runtime = runtime;
  }

  /** Whether jobs run on this thread. */
  get isBlocking() {
    return this.#runtime.isBarred === true;
  }

  /**
   * @template {Job} Name
   * @param {Name} job
   * @param {RequestOf<Name>} request
   * @param {Progress} [progress]
   * @param {AbortSignal} [signal] Cancels this job alone.
   * @returns {Promise<ResultOf<Name>>} Never settles if it is cancelled.
   */
  async run(job, request, progress, signal) {
    const outcome = await this.attempt(job, request, progress, signal);
    if ("failure" in outcome) throw Object.assign(new Error(), outcome.failure);
    return /** @type {ResultOf<Name>} */ (outcome.result);
  }

  /**
   * As `run`, with a failure as data.
   * @param {Job} job
   * @param {unknown} request
   * @param {Progress} [progress]
   * @param {AbortSignal} [signal]
   * @returns {Promise<Outcome>}
   */
  attempt(job, request, progress = () => {}, signal) {
    return new Promise((settle) => {
      if (signal?.aborted) return;
      if (this.#tasks.push({ job, request, progress, settle, signal }) === 1) this.#startNext();
      signal?.addEventListener("abort", this.#dropAborted);
    });
  }

  #dropAborted = () => {
    const [running] = this.#tasks;
    this.#tasks = this.#tasks.filter(({ signal }) => !signal?.aborted);
    if (running === this.#tasks[0]) return;
    this.#endWorker();
    this.#startNext();
  };

  /** Starts the worker ahead of the first job. */
  prepare() {
    try {
      if (!this.isBlocking) this.#worker ??= this.#spawn();
    } catch {
      this.#runtime.isBarred = true;
    }
  }

  /** Drops the running job and those that wait. */
  cancel() {
    if (this.#tasks.length > 0) this.end();
  }

  /** The same, and gives back the worker's memory even if it is idle. */
  end() {
    this.#tasks = [];
    this.#endWorker();
  }

  #endWorker() {
    this.#worker?.terminate();
    this.#worker = undefined;
  }

  #startNext() {
    clearTimeout(this.#idleTimer);
    const task = this.#tasks.at(0);
    const { idleLife } = this.#runtime;
    if (!task) {
      if (idleLife) this.#idleTimer = setTimeout(() => this.#endWorker(), idleLife);
      return;
    }
    const { job, request, progress } = task;
    this.prepare();
    const module = wholeModule() ?? this.#runtime.module;
    if (this.#worker) this.#worker.postMessage({ job, request, module });
    else setTimeout(() => task === this.#tasks[0] && this.#finish(perform(job, request, progress)));
  }

  #spawn() {
    const worker = this.#runtime.worker();
    worker.onmessage = ({ data }) => {
      if (worker !== this.#worker) return;
      if ("done" in data) this.#tasks[0].progress(data.done);
      else this.#finish(data);
    };
    worker.onerror = worker.onmessageerror = () => {
      if (worker !== this.#worker) return;
      this.#runtime.isBarred = true;
      this.#endWorker();
      this.#startNext();
    };
    return worker;
  }

  /** @param {Outcome} outcome */
  #finish(outcome) {
    if ("failure" in outcome && outcome.trapped && isSplit() && !this.#tasks[0].isRepeat) {
      this.#repeatOnWholeModule();
      return;
    }
    // After a crash, the module's memory cannot be trusted.
    if ("failure" in outcome && (outcome.trapped || outcome.panicked)) this.#endWorker();
    this.#tasks.shift()?.settle(outcome);
    this.#startNext();
  }

  /** A job traps when it reaches code that the core lacks. */
  async #repeatOnWholeModule() {
    const [task] = this.#tasks;
    task.isRepeat = true;
    // A worker keeps the module that it started with.
    this.#endWorker();
    try {
      await completeModule();
      if (task === this.#tasks[0]) this.#startNext();
    } catch (error) {
      const cause = /** @type {Error} */ (error).message;
      const message = `The rest of the solver could not be loaded: ${cause}. Try again, or reload the page.`;
      if (task === this.#tasks[0]) this.#finish({ failure: { message } });
    }
  }
}
