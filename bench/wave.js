// The full-wave solver's speed, as ratios to scikit-rf in the same run, and its memory.

import { analyze, tolerance } from "../pkg/index.js";
import { cases, fresh, rougher, swept } from "./designs.js";
import { coldTime, median, report } from "./measure.js";
import { againstPeer } from "./peer.js";

/** Each single line, swept to its table's highest frequency, and at that frequency alone. */
const LINES = cases("wave.json")
  .filter(({ design }) => !design.line.pair_gap)
  .map(({ name, design }) => {
    const highest = Math.max(.../** @type {number[]} */ (design.frequencies));
    const sweep = swept(design, "full_wave", highest);
    return { name, sweep, point: { ...sweep, frequencies: [highest] } };
  });

/** @param {WebAssembly.Memory} memory */
export async function benchWave(memory) {
  const [{ sweep: alumina, point }] = LINES;
  console.log(`     First call in a new process: ${coldTime(point).toFixed(0)} ms`);
  for (const { name, point, sweep } of LINES) {
    await againstPeer(`Full wave, one frequency: ${name}`, { turns: 7, most: 125 }, () =>
      analyze(fresh(point)),
    );
    await againstPeer(`Full wave, 401 points: ${name}`, { turns: 5, most: 750 }, () =>
      analyze(fresh(sweep)),
    );
  }
  const before = memory.buffer.byteLength / 1e6;
  for (const { name, sweep } of LINES) {
    const plan = { turns: 3, runs: 15, most: 5 };
    await againstPeer(`Full wave, only Rq changed: ${name}`, plan, () => analyze(rougher(sweep)));
  }
  const tolerances = {
    "line.width": "2 µm",
    "line.gap": "2 µm",
    "line.thickness": "10%",
    "substrate.eps_r": "2%",
    "roughness.rq": "20%",
  };
  const study = median(3, () => tolerance(fresh(alumina), { tolerances, samples: 1000 }));
  report("Full wave, 1,000 tolerance samples", study / 1000, "s", 6);

  const huge = { ...point, line: { ...point.line, ground_width: 0.1 } };
  const refusal = median(11, () => {
    try {
      analyze(fresh(huge));
    } catch {
      return;
    }
    throw new Error("A structure 300 wavelengths across was not refused.");
  });
  report("Full wave, refusing a structure that is too large", refusal, "ms", 50);

  for (let run = 0; run < 4 * LINES.length; run++) analyze(fresh(LINES[run % LINES.length].point));
  const after = memory.buffer.byteLength / 1e6;
  report("Memory after those solves", after, "MB", 256);
  report("Its growth since the first round", after - before, "MB", 0);
}
