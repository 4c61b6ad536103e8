// The line model's speed, as ratios to scikit-rf in the same run, and its memory.

import { readFileSync } from "node:fs";

import { analyze } from "../pkg/index.js";
import { best, bestOfEach, peerTime, report } from "./measure.js";

/** @import { Design, InSi } from "../pkg/index.js" */

/** @type {{ name: string, design: InSi<Design> }[]} */
const CASES = JSON.parse(
  readFileSync(new URL("../tests/reference/field.json", import.meta.url), "utf8"),
);

/**
 * A case with the default models, gradient roughness and a sweep.
 * @param {InSi<Design>} design
 * @param {number} [points]
 * @returns {InSi<Design>}
 */
export const swept = (design, points = 401) => ({
  ...design,
  models: {},
  roughness: { rq: 5e-8 },
  frequencies: { start: 1e9, stop: 150e9, points },
});

export const ALUMINA = swept(CASES[0].design);

let solves = 0;

/** @param {InSi<Design>} design A copy with a width that has never been solved. */
const fresh = (design) => ({
  ...design,
  line: { ...design.line, width: design.line.width * (1 + 1e-5 * ++solves) },
});

/** @param {WebAssembly.Memory} memory */
export function benchSolver(memory) {
  const peer = peerTime();
  console.log(`     scikit-rf, 401 points: ${peer.toFixed(2)} ms`);
  /** @type {(name: string, time: number, most: number) => void} */
  const against = (name, time, most) =>
    report(name, time / peer, "× scikit-rf", most, `${time.toPrecision(3)} ms`);

  for (const { name, design } of CASES)
    against(
      `New geometry: ${name}`,
      best(60, () => analyze(fresh(swept(design)))),
      25,
    );
  for (const { name, design } of [CASES[0], CASES[3]]) {
    against(
      `Only Rq changed: ${name}`,
      best(200, (run) => analyze({ ...swept(design), roughness: { rq: (20 + run) * 1e-9 } })),
      2,
    );
  }
  const closedForm = {
    ...ALUMINA,
    roughness: {},
    models: { solver: /** @type {const} */ ("closed_form") },
  };
  against(
    "Closed form, smooth metal",
    best(2000, () => analyze(fresh(closedForm))),
    0.2,
  );

  for (const [name, design] of /** @type {const} */ ([
    ["field solver", ALUMINA],
    ["closed form", closedForm],
  ])) {
    const [few, many] = bestOfEach(40, [401, 4010], (points) =>
      analyze({ ...fresh(design), frequencies: { start: 1e9, stop: 150e9, points } }),
    );
    report(`4,010 points over 401: ${name}`, many / few, "×", 10);
  }

  const cycle = (/** @type {number} */ count) => {
    for (let run = 0; run < count; run++) analyze(fresh(swept(CASES[run % CASES.length].design)));
    return memory.buffer.byteLength / 1e6;
  };
  const [before, after] = [cycle(100), cycle(1000)];
  report("Memory after 1,000 more solves", after, "MB", 128);
  report("Its growth over those solves", after - before, "MB", 0);
}
