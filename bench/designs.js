// The designs that the benchmarks time.

import { readFileSync } from "node:fs";

/** @import { Design, InSi, Solver } from "../pkg/index.js" */

/**
 * The cases of a reference table.
 * @param {string} file
 * @returns {{ name: string, design: InSi<Design> }[]}
 */
export const cases = (file) =>
  JSON.parse(readFileSync(new URL(`../tests/reference/${file}`, import.meta.url), "utf8"));

/**
 * A case with gradient roughness and a sweep of 401 points.
 * @param {InSi<Design>} design
 * @param {Solver} [solver]
 * @param {number} [stop] In hertz.
 * @returns {InSi<Design>}
 */
export const swept = (design, solver = "field", stop = 150e9) => ({
  ...design,
  models: { solver },
  roughness: { rq: 5e-8 },
  frequencies: { start: 1e9, stop, points: 401 },
});

let solves = 0;

/** @param {InSi<Design>} design A copy with an Rq that it has not just had. */
export const rougher = (design) => ({
  ...design,
  roughness: { rq: (20 + (++solves % 100)) * 1e-9 },
});

/** @param {InSi<Design>} design A copy with a width that has never been solved. */
export const fresh = (design) => ({
  ...design,
  line: { ...design.line, width: design.line.width * (1 + 1e-5 * ++solves) },
});
