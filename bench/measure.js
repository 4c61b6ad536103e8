// Timing, and one line of the report.

import { execFileSync } from "node:child_process";

/** @param {number[]} values */
export const middle = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The median time that `work` takes, in milliseconds.
 * @param {number} runs
 * @param {(run: number) => unknown} work
 */
export function median(runs, work) {
  const times = Array.from({ length: runs }, (_, run) => {
    const start = performance.now();
    work(run);
    return performance.now() - start;
  });
  return middle(times);
}

/**
 * The median time for each input. They take turns, so that a busy spell cannot skew their ratio.
 * @template Input
 * @param {number} runs
 * @param {Input[]} inputs
 * @param {(input: Input) => unknown} work
 */
export function medianOfEach(runs, inputs, work) {
  const rounds = Array.from({ length: runs }, () =>
    inputs.map((input) => median(1, () => work(input))),
  );
  return inputs.map((_, index) => middle(rounds.map((round) => round[index])));
}

/**
 * The time of the first `analyze` in a new process, before the engine has optimised anything.
 * @param {object} design
 */
export function coldTime(design) {
  const script = new URL("cold.js", import.meta.url).pathname;
  return Number(execFileSync(process.execPath, [script, JSON.stringify(design)]));
}

/**
 * Prints a figure against its target. A miss fails the run.
 * @param {string} name
 * @param {number} value
 * @param {string} unit
 * @param {number} most
 * @param {string} [detail]
 */
export function report(name, value, unit, most, detail = "") {
  const verdict = value <= most ? "ok  " : "MISS";
  if (value > most) process.exitCode = 1;
  console.log(
    `${verdict} ${name.padEnd(58)} ${Number(value.toPrecision(3))} ${unit} (at most ${most}) ${detail}`,
  );
}
