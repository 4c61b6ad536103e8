// Time responses and SPICE models of lines that are already solved, as ratios to scikit-rf.

import { analyze, timeResponse, toSpice } from "../pkg/index.js";
import { rougher } from "./designs.js";
import { againstPeer } from "./peer.js";

/** @import { Design, InSi } from "../pkg/index.js" */

const LAMINATE = { height: 170e-6, eps_r: 3.6, loss_tangent: 0.008 };
const STRIP = { width: 150e-6, thickness: 17e-6, length: 0.254, gap: 150e-6 };

/** @type {[string, InSi<Design>, number][]} Each line, with the top of its band. */
const LINES = [
  [
    "10 in stripline",
    { line: { ...STRIP, kind: "stripline" }, substrate: LAMINATE, layers_above: [LAMINATE] },
    56e9,
  ],
  [
    "10 in microstrip pair",
    { line: { ...STRIP, kind: "microstrip", pair_gap: 150e-6 }, substrate: LAMINATE },
    56e9,
  ],
  [
    "4 mm on silicon",
    {
      line: { width: 4e-6, gap: 4e-6, thickness: 0.4e-6, length: 4e-3 },
      substrate: { height: 300e-6, eps_r: 11.9, conductivity: 1 },
    },
    110e9,
  ],
];

export async function benchTimeDomain() {
  for (const [name, line, top] of LINES) {
    /** @type {InSi<Design>} */
    const design = { ...line, models: { solver: "field" }, frequencies: [top] };
    analyze(design);
    await againstPeer(`Eye at ${top / 2e9} Gb/s: ${name}`, { turns: 5, runs: 3, most: 40 }, () =>
      timeResponse(rougher(design), { bit_rate: top / 2 }),
    );
    await againstPeer(`SPICE model to ${top / 1e9} GHz: ${name}`, { turns: 5, most: 400 }, () =>
      toSpice(rougher(design)),
    );
  }
}
