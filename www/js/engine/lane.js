// Works through whichever tasks are wanted now, so that typing never queues work.

/** @import { Engine } from "./engine.js" */
/** @import { Outcome } from "./jobs.js" */
/** @import { Task } from "./plan.js" */

/** @typedef {(task: Task, outcome: Outcome) => void} Finish */

export class Lane {
  #engine;
  /** @type {Task | undefined} */
  #running;
  /** @type {{ task: Task, finish: Finish } | undefined} */
  #next;
  #timer = 0;
  /** The geometry that the engine has solved last, and so can answer for at once. */
  #warm = "";

  /** @param {Engine} engine */
  constructor(engine) {
    this.#engine = engine;
  }

  /**
   * Names the task to run next, in place of any that waits. A slow task for another geometry is
   * cancelled; any other is left to finish.
   * @param {Task | undefined} task
   * @param {Finish} finish
   * @param {number} pause Before a new geometry, in milliseconds, in case another change follows.
   */
  want(task, finish, pause) {
    clearTimeout(this.#timer);
    this.#next = task && task.key !== this.#running?.key ? { task, finish } : undefined;
    if (this.#running?.isSlow && this.#running.geometry !== task?.geometry) {
      this.#engine.cancel();
      [this.#running, this.#warm] = [undefined, ""];
    }
    if (this.#running || !task) return;
    if (pause === 0 || task.geometry === this.#warm) this.#start();
    else this.#timer = setTimeout(() => this.#start(), pause);
  }

  async #start() {
    if (!this.#next) return;
    const { task, finish } = this.#next;
    [this.#running, this.#next] = [task, undefined];
    const outcome = await this.#engine.attempt(task.job, task.request);
    [this.#running, this.#warm] = [undefined, task.geometry];
    finish(task, outcome);
  }
}
