// Timing, and one line of the report.

import { execFileSync } from "node:child_process";

/**
 * The least time that `work` takes, in milliseconds. Whatever else the machine does only adds.
 * @param {number} runs
 * @param {(run: number) => unknown} work
 */
export function best(runs, work) {
  const times = Array.from({ length: runs }, (_, run) => {
    const start = performance.now();
    work(run);
    return performance.now() - start;
  });
  return Math.min(...times);
}

/**
 * The least time for each input. They take turns, so that a busy spell cannot skew their ratio.
 * @template Input
 * @param {number} runs
 * @param {Input[]} inputs
 * @param {(input: Input) => unknown} work
 */
export function bestOfEach(runs, inputs, work) {
  const rounds = Array.from({ length: runs }, () =>
    inputs.map((input) => best(1, () => work(input))),
  );
  return inputs.map((_, index) => Math.min(...rounds.map((round) => round[index])));
}

/** scikit-rf's time for one line, measured now. */
export const peerTime = () =>
  Number(execFileSync("python3", [new URL("peer.py", import.meta.url).pathname]));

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
