// Timing, and one line of the report.

import { execFileSync } from "node:child_process";

/**
 * The median time of `work` in milliseconds, after a quarter as many runs to warm up.
 * @param {number} runs
 * @param {(run: number) => unknown} work
 */
export function median(runs, work) {
  const warmUp = Math.ceil(runs / 4);
  const times = Array.from({ length: warmUp + runs }, (_, run) => {
    const start = performance.now();
    work(run);
    return performance.now() - start;
  });
  return middle(times.slice(warmUp));
}

/** @param {number[]} values */
export const middle = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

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
