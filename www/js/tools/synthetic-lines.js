// Made-up measurements of the current line, to try extraction and fitting on.

import { number } from "../ui/format.js";

/** @import { Page } from "../page/start.js" */

const SYNTHETIC = "synthetic_";

/** @param {string} name A file's. */
export const isSynthetic = (name) => name.startsWith(SYNTHETIC);

/**
 * Four lengths of the current line with enough Rq to stand out, up to its frequency, and an analyser's noise.
 * @param {Page["calculator"]} calculator
 * @param {import("../engine/engine.js").Engine} engine
 */
export async function syntheticExample(
  {
    inputs: {
      design,
      screening: { frequency },
    },
  },
  engine,
) {
  const rough = Math.max(1.5 * (design.roughness?.rq ?? 0), design.line.thickness / 8);
  const rq = Number(rough.toPrecision(2));
  const step = Number((3e7 / frequency).toPrecision(1));
  const lengths = [1, 3, 10, 25].map((steps) => steps * step);
  const frequencies = { start: Math.max(1, frequency / 200), stop: frequency, points: 200 };
  const texts = await engine.run("synthetic", [
    { ...design, roughness: { ...design.roughness, rq }, frequencies },
    Float64Array.from(lengths),
    5e-4,
  ]);
  return {
    rq,
    files: texts.map((bytes, index) => ({
      name: `${SYNTHETIC}${number(1000 * lengths[index], 6)}mm.s2p`,
      bytes,
    })),
  };
}
