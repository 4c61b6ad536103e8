// The quasi-TEM solvers' speed, as ratios to scikit-rf in the same run, and their memory.

import { analyze } from "../pkg/index.js";
import { cases, fresh, swept } from "./designs.js";
import { againstPeer, coldTime, median, medianOfEach, report } from "./measure.js";

const CASES = cases("field.json");

export const ALUMINA = swept(CASES[0].design);

/** @param {WebAssembly.Memory} memory */
export function benchSolver(memory) {
  console.log(`     First call in a new process: ${coldTime(ALUMINA).toFixed(0)} ms`);
  for (const { name, design } of CASES) {
    againstPeer(
      `New geometry: ${name}`,
      median(41, () => analyze(fresh(swept(design)))),
      8,
    );
  }
  for (const { name, design } of cases("sections.json")) {
    const time = median(15, () => analyze(fresh(swept(design))));
    againstPeer(`New geometry: ${name}`, time, design.line.pair_gap ? 50 : 30);
  }
  for (const { name, design } of [CASES[0], CASES[3]]) {
    const time = median(101, (run) =>
      analyze({ ...swept(design), roughness: { rq: (20 + run) * 1e-9 } }),
    );
    againstPeer(`Only Rq changed: ${name}`, time, 2);
  }
  const closedForm = { ...swept(ALUMINA, "closed_form"), roughness: {} };
  againstPeer(
    "Closed form, smooth metal",
    median(2001, () => analyze(fresh(closedForm))),
    0.2,
  );

  for (const design of [ALUMINA, closedForm]) {
    const [few, many] = medianOfEach(41, [401, 4010], (points) =>
      analyze({ ...fresh(design), frequencies: { start: 1e9, stop: 150e9, points } }),
    );
    report(`4,010 points over 401: ${design.models?.solver}`, many / few, "×", 10);
  }

  const cycle = (/** @type {number} */ count) => {
    for (let run = 0; run < count; run++) analyze(fresh(swept(CASES[run % CASES.length].design)));
    return memory.buffer.byteLength / 1e6;
  };
  const [before, after] = [cycle(100), cycle(1000)];
  report("Memory after 1,000 more solves", after, "MB", 128);
  report("Its growth over those solves", after - before, "MB", 0);
}
