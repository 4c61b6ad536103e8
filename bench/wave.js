// The full-wave solver's speed, as ratios to scikit-rf in the same run, and its memory.

import { analyze, tolerance } from "../pkg/index.js";
import { cases, fresh, swept } from "./designs.js";
import { againstPeer, coldTime, median, report } from "./measure.js";

/** Each single line, swept to its table's highest frequency, and at that frequency alone. */
const LINES = cases("wave.json")
  .filter(({ design }) => !design.line.pair_gap)
  .map(({ name, design }) => {
    const highest = Math.max(.../** @type {number[]} */ (design.frequencies));
    const sweep = swept(design, "full_wave", highest);
    return { name, sweep, point: { ...sweep, frequencies: [highest] } };
  });

/** @param {WebAssembly.Memory} memory */
export function benchWave(memory) {
  const [{ sweep: alumina, point }] = LINES;
  console.log(`     First call in a new process: ${coldTime(point).toFixed(0)} ms`);
  for (const { name, point, sweep } of LINES) {
    againstPeer(
      `Full wave, one frequency: ${name}`,
      median(5, () => analyze(fresh(point))),
      125,
    );
    againstPeer(
      `Full wave, 401 points: ${name}`,
      median(3, () => analyze(fresh(sweep))),
      750,
    );
  }
  const before = memory.buffer.byteLength / 1e6;
  for (const { name, sweep } of LINES) {
    const time = median(41, (run) => analyze({ ...sweep, roughness: { rq: (20 + run) * 1e-9 } }));
    againstPeer(`Full wave, only Rq changed: ${name}`, time, 5);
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
