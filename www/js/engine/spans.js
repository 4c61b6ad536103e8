// Solves a full-wave sweep span by span, on as many cores as there are, and reports as it goes.

/** @import { Analysis, Design } from "../../roughline.js" */
/** @import { Engine } from "./engine.js" */

/**
 * @typedef {object} SweepProgress
 * @property {number} done The share of the spans that is solved.
 * @property {Analysis} [line] The lower part of the sweep, as far as it is solved.
 */

/** Most sweeps end within this many milliseconds. They get no helpers, and show no progress. */
const BRIEF = 200;
/** Each helper holds about 50 MB, and few sweeps have more slow spans than this. */
const MOST_HELPERS = 7;

/**
 * Leaves `engine` holding every span of `design`, so that its jobs on it are quick. A failure is
 * left for those jobs to meet and to report.
 * @param {Design} design
 * @param {object} means
 * @param {Engine} means.engine
 * @param {() => Engine} [means.newHelper]
 * @param {AbortSignal} means.signal After it, the promise never settles.
 * @param {(progress: SweepProgress) => void} means.report
 */
export async function solveSpans(design, { engine, newHelper, signal, report }) {
  const at = (/** @type {number[]} */ frequencies) => ({ ...design, frequencies });
  /** @type {Engine["run"]} */
  const run = (job, request) => engine.run(job, request, undefined, signal);
  const spans = await run("spans", [design]);
  const waiting = spans.filter((span) => span.is_unsolved);
  const count = waiting.length;
  /** @type {SweepProgress} */
  const progress = { done: 0 };
  let [isShown, shownAt] = [false, performance.now()];

  async function fillIn() {
    const end = spans.findIndex((span) => span.is_unsolved);
    const solved = spans.slice(0, Math.max(0, end)).flatMap((span) => span.frequencies);
    if (solved.length <= (progress.line?.frequency.length ?? 1)) return;
    if (performance.now() < shownAt + BRIEF) return;
    // One at a time, so that drawing never takes the place of solving.
    shownAt = Infinity;
    [progress.line] = await run("variants", [[at(solved)]]);
    shownAt = performance.now();
  }

  /** @param {Engine} worker */
  async function work(worker) {
    for (let span = waiting.shift(); span; span = waiting.shift()) {
      const part = at(span.frequencies);
      const nodes = await worker.run("solveSpan", [part], undefined, signal);
      // The engine takes its jobs in order, so it has these before any that needs them.
      if (worker !== engine) void engine.attempt("keepSpan", [part, nodes], undefined, signal);
      span.is_unsolved = false;
      progress.done += 1 / count;
      if (worker === engine) await fillIn();
      if (isShown) report({ ...progress });
    }
  }

  const running = [work(engine)];
  const timer = setTimeout(() => {
    isShown = true;
    const spareCores = engine.isBlocking ? 0 : navigator.hardwareConcurrency - 1;
    const wanted = signal.aborted ? 0 : Math.min(spareCores, MOST_HELPERS, waiting.length);
    for (let index = 0; newHelper && index < wanted; index++) {
      const helper = newHelper();
      const failQuietly = () => {};
      running.push(
        work(helper)
          .catch(failQuietly)
          .then(() => helper.end()),
      );
    }
  }, BRIEF);
  try {
    // The loop also waits for the helpers that join meanwhile.
    for (const worker of running) await worker;
  } finally {
    clearTimeout(timer);
    isShown = false;
  }
}
