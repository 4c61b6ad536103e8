// The quasi-TEM solvers' speed, as ratios to scikit-rf in the same run, and their memory.

import { analyze } from "../pkg/index.js";
import { cases, fresh, rougher, swept } from "./designs.js";
import { coldTime, medianOfEach, report } from "./measure.js";
import { againstPeer } from "./peer.js";

const CASES = cases("field.json");

export const ALUMINA = swept(CASES[0].design);

/** @param {WebAssembly.Memory} memory */
export async function benchSolver(memory) {
  console.log(`     First call in a new process: ${coldTime(ALUMINA).toFixed(0)} ms`);
  for (const { name, design } of CASES) {
    const plan = { turns: 15, runs: 3, most: 8 };
    await againstPeer(`New geometry: ${name}`, plan, () => analyze(fresh(swept(design))));
  }
  for (const { name, design } of cases("sections.json")) {
    const plan = { turns: 15, most: design.line.pair_gap ? 50 : 30 };
    await againstPeer(`New geometry: ${name}`, plan, () => analyze(fresh(swept(design))));
  }
  for (const { name, design } of [CASES[0], CASES[3]]) {
    const plan = { turns: 5, runs: 21, most: 2 };
    await againstPeer(`Only Rq changed: ${name}`, plan, () => analyze(rougher(swept(design))));
  }
  const closedForm = { ...swept(ALUMINA, "closed_form"), roughness: {} };
  await againstPeer("Closed form, smooth metal", { turns: 21, runs: 101, most: 0.2 }, () =>
    analyze(fresh(closedForm)),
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
