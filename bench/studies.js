// Tolerances, fitting and reading large files.

import {
  extractLine,
  fitLine,
  readSurface,
  readTouchstone,
  tolerance,
  toTouchstone,
} from "../pkg/index.js";
import { median, medianOfEach, report } from "./measure.js";
import { ALUMINA } from "./solver.js";

/** @param {number} side A Gwyddion ASCII export of this many points each way. */
function scan(side) {
  const row = (/** @type {unknown} */ _, /** @type {number} */ y) =>
    Array.from({ length: side }, (_, x) => (1e-8 * Math.sin(x * x + 7 * y)).toExponential(4)).join(
      "\t",
    );
  const header = "# Channel: Height\n# Width: 10 µm\n# Height: 10 µm\n# Value units: m\n";
  return new TextEncoder().encode(header + Array.from({ length: side }, row).join("\n"));
}

export function benchStudies() {
  const tolerances = {
    "line.width": "2%",
    "line.gap": "2%",
    "line.thickness": "10%",
    "substrate.height": "5%",
    "substrate.eps_r": "2%",
    "roughness.rq": "20%",
  };
  report(
    "1,000 tolerance samples, six inputs, 401 points",
    median(3, (seed) => tolerance(ALUMINA, { tolerances, seed })) / 1000,
    "s",
    3,
  );

  const frequencies = { start: 2e8, stop: 150e9, points: 750 };
  const lines = [200e-6, 450e-6, 900e-6, 1800e-6, 3500e-6, 5250e-6].map((length) => ({
    length,
    bytes: toTouchstone({
      ...ALUMINA,
      line: { ...ALUMINA.line, length },
      roughness: { rq: 15e-8 },
      frequencies,
    }),
  }));
  const parameters = { rq: {}, conductivity: {}, eps_r: {}, loss_tangent: {} };
  const start = (/** @type {number} */ run) => ({
    ...ALUMINA,
    substrate: { ...ALUMINA.substrate, eps_r: 9.4 + run / 100 },
    metal: { conductivity: 3e7 + run },
  });
  report(
    "Extract six lines and fit four values, 750 points",
    median(3, (run) => fitLine(start(run), extractLine(lines), { parameters })) / 1000,
    "s",
    2,
  );

  const [small, large] = medianOfEach(20, [scan(324), scan(1024)], readSurface);
  report("A 1024 × 1024 text scan", large / 1000, "s", 1);
  // "About ten" allows for the larger one falling out of the processor's cache.
  report("That over a scan of a tenth the points", large / small, "×", 13);

  const file = (/** @type {number} */ points) =>
    new TextEncoder().encode(toTouchstone({ ...ALUMINA, frequencies: { ...frequencies, points } }));
  const [short, long] = medianOfEach(20, [file(5000), file(50_000)], readTouchstone);
  report("A Touchstone file of 50,000 points over 5,000", long / short, "×", 13);
}
