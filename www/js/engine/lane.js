// Works through whichever tasks are wanted now, so that typing never queues work.

/** @import { Engine } from "./engine.js" */
/** @import { Outcome } from "./jobs.js" */
/** @import { Task } from "./plan.js" */

/** @typedef {(task: Task, outcome: Outcome) => void} Finish */

/**
 * An outdated quasi-TEM job may run this long in all, in milliseconds. Most end far sooner, and their
 * results keep a dragged slider alive.
 */
const GRACE = 400;

export class Lane {
  #engine;
  #prepare;
  /** @type {{ task: Task, since: number, stop: AbortController } | undefined} */
  #running;
  /** @type {{ task: Task, finish: Finish } | undefined} */
  #next;
  #timer = 0;
  /** The geometry that the engine has solved last, and so can answer for at once. */
  #warm = "";

  /**
   * @param {Engine} engine
   * @param {(task: Task, signal: AbortSignal) => Promise<void>} [prepare] Before a new geometry's task.
   */
  constructor(engine, prepare) {
    this.#engine = engine;
    this.#prepare = prepare;
  }

  /**
   * Names the task to run next, in place of any that waits. One that runs for another geometry is
   * cancelled.
   * @param {Task | undefined} task
   * @param {Finish} finish
   * @param {number} pause Before a new geometry, in milliseconds, in case another change follows.
   */
  want(task, finish, pause) {
    clearTimeout(this.#timer);
    const running = this.#running;
    this.#next = task && task.key !== running?.task.key ? { task, finish } : undefined;
    if (running && running.task.geometry !== task?.geometry) {
      const left = running.task.isSlow ? 0 : running.since + GRACE - performance.now();
      if (left > 0) {
        this.#timer = setTimeout(() => this.want(task, finish, 0), left);
        return;
      }
      running.stop.abort();
      [this.#running, this.#warm] = [undefined, ""];
    }
    if (this.#running || !task) return;
    if (pause === 0 || task.geometry === this.#warm) this.#start();
    else this.#timer = setTimeout(() => this.#start(), pause);
  }

  async #start() {
    if (!this.#next) return;
    const [{ task, finish }, stop] = [this.#next, new AbortController()];
    [this.#running, this.#next] = [{ task, since: performance.now(), stop }, undefined];
    if (this.#prepare && task.geometry !== this.#warm) await this.#prepare(task, stop.signal);
    const outcome = await this.#engine.attempt(task.job, task.request, undefined, stop.signal);
    [this.#running, this.#warm] = [undefined, task.geometry];
    finish(task, outcome);
  }
}
