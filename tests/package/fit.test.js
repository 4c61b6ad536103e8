// Guards the fit against calling a value determined that the data does not give.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import init, { analyze, fitLine } from "../../pkg/index.js";
import { NEEDS_SHARED, SHARED, assertClose, codes, normals } from "../support/common.js";

await init();

const QUASI_STATIC = { solver: "field" };
const FREQUENCIES = { start: 1e9, stop: 1e11, points: 60 };
const coplanar = (off = () => 1) => ({
  line: { width: 50e-6 * off(), gap: 25e-6 * off(), thickness: 5e-6 * off() },
  substrate: { height: 254e-6 * off(), eps_r: 9.9 * off() },
  models: QUASI_STATIC,
  frequencies: FREQUENCIES,
});
const microstrip = (off = () => 1) => ({
  line: { kind: "microstrip", width: 280e-6 * off(), thickness: 20e-6 * off() },
  substrate: { height: 127e-6 * off(), eps_r: 3 * off(), loss_tangent: 0.002 },
  models: QUASI_STATIC,
  frequencies: FREQUENCIES,
});
const plated = (conductivity, mu_r) => ({
  ...microstrip(),
  metal: {
    plating: [
      { thickness: 5e-8, conductivity: 4.1e7 },
      { thickness: 5e-6, conductivity, mu_r },
    ],
  },
});

/** The model's own line, as if measured, with `noise` of its mean loss added to that. */
function measure(design, noise = 0, normal = normals(1)) {
  const {
    frequency,
    eps_eff,
    loss_db_per_m: { total },
  } = analyze(design);
  const loss_db_per_m = total.map((loss) => loss + noise * total[30] * normal());
  return { frequency, eps_eff, loss_db_per_m };
}

test("smooth metal with εr and the dimensions up to 3% off is seldom given an Rq", (t) => {
  const normal = normals(11);
  // The angle of two normal numbers is uniform.
  const off = () => 1 + (0.03 * Math.atan2(normal(), normal())) / Math.PI;
  const choices = [{ rq: {} }, { rq: {}, eps_r: {} }, { rq: {}, conductivity: {}, eps_r: {} }];
  let [trials, determined] = [0, 0];
  for (let seed = 0; seed < 30; seed++)
    for (const line of [coplanar, microstrip]) {
      const measured = measure(line(off), seed % 2 ? 0.005 : 0, normal);
      const [rq] = fitLine(line(), measured, { parameters: choices[seed % 3] }).estimates;
      [trials, determined] = [trials + 1, determined + Number(rq.determined)];
    }
  t.diagnostic(`Rq was called determined in ${determined} of ${trials} trials.`);
  assert.ok(determined <= 0.05 * trials);
});

test("a foil's bonded faces are fitted from the loss, whatever the phase", () => {
  const measured = measure({ ...microstrip(), roughness: { rq: 1e-7, rq_bottom: 6e-7 } }, 0.002);
  const fits = [0.97, 1.03].map((scale) =>
    fitLine(
      { ...microstrip(), roughness: { rq: 1e-7 } },
      { ...measured, eps_eff: measured.eps_eff.map((value) => scale * value) },
      { parameters: { rq_bottom: {} } },
    ),
  );
  assert.deepEqual(fits[0].estimates, fits[1].estimates);
  assert.deepEqual([fits[0].estimates[0].determined, fits[0].design.roughness.rq], [true, 1e-7]);
  assertClose(fits[0].design.roughness.rq_bottom, 6e-7, 0.02);
});

test("the plating's conductivity and µr are recovered, where the loss can tell them apart", () => {
  const parameters = { plating_conductivity: {}, plating_mu_r: {} };
  const thin = fitLine(plated(5e6, 2), measure(plated(1.4e6, 3)), { parameters });
  assertClose(thin.design.metal.plating[1].conductivity, 1.4e6, 0.02);
  assertClose(thin.design.metal.plating[1].mu_r, 3, 0.02);
  // Nickel many skin depths thick shows only its µr over its conductivity.
  const thick = fitLine(plated(5e6, 2), measure(plated(1.2e7, 15)), { parameters });
  const [conductivity, permeability] = thick.estimates;
  assertClose(conductivity.value / permeability.value, 1.2e7 / 15, 0.1);
  assert.deepEqual([conductivity.determined, permeability.determined], [false, false]);
  assert.throws(() => fitLine(microstrip(), measure(microstrip()), { parameters }), {
    field: "parameters.plating_conductivity",
  });
});

test("nothing is determined when the model misfits", () => {
  const measured = measure({ ...microstrip(), roughness: { rq: 5e-7 } });
  const rippled = measured.loss_db_per_m.map(
    (loss, index) => loss * (1 + 0.2 * Math.sin(index / 5)),
  );
  const parameters = { rq: {}, eps_r: {} };
  const determined = (fit) => fit.estimates.map((estimate) => estimate.determined);
  assert.deepEqual(determined(fitLine(microstrip(), measured, { parameters })), [true, true]);
  const fit = fitLine(microstrip(), { ...measured, loss_db_per_m: rippled }, { parameters });
  assert.deepEqual([determined(fit), codes(fit)[0]], [[false, false], "fit_misfit"]);
});

test("the default band leaves out radiation and impossible points", () => {
  const measured = measure(coplanar());
  measured.eps_eff[3] = 0.6;
  const input = { parameters: { rq: {} } };
  const { frequency } = fitLine(coplanar(), { ...measured, impossible: [5] }, input);
  for (const index of [3, 5]) assert.ok(!frequency.includes(measured.frequency[index]));
  const { radiation, total } = analyze({ ...coplanar(), frequencies: frequency }).loss_db_per_m;
  assert.ok(radiation.at(-1) < 0.05 * total.at(-1) && frequency.at(-1) > 2e10);
  const whole = fitLine(coplanar(), measured, { ...input, band: { stop: 1e11 } });
  assert.ok(whole.frequency.at(-1) === 1e11 && codes(whole).includes("fit_radiation"));
});

function sharedLine(path) {
  const rows = readFileSync(`${SHARED}/${path}`, "utf8").match(/^\d.*/gm);
  const [frequency, eps_eff, loss_db_per_m] = [0, 1, 2].map((at) =>
    rows.map((row) => Number(row.split(",")[at])),
  );
  return { frequency, eps_eff, loss_db_per_m };
}

const summary = ({ estimates, loss_rms, eps_eff_rms, warnings }) =>
  [
    ...estimates.map(
      ({ parameter, value, low, high, determined }) =>
        `${parameter} ${[value, low, high].map((x) => x.toPrecision(3))} ${determined}`,
    ),
    `loss ${loss_rms.toFixed(4)}, eps_eff ${eps_eff_rms.toFixed(4)}`,
    codes({ warnings }),
  ].join("; ");

test("Rq from one Megtron width predicts the other's loss within 15%", NEEDS_SHARED, (t) => {
  const widths = [
    [94e-6, "line_50ohm.csv"],
    [208.6e-6, "line_30ohm.csv"],
  ].map(([width, name]) => ({
    design: {
      line: { kind: "microstrip", width, thickness: 13.4e-6 },
      substrate: { height: 47.5e-6, eps_r: 3.2, loss_tangent: 0.002 },
    },
    measured: sharedLine(`megtron7/${name}`),
  }));
  for (const parameter of ["rq", "rq_bottom"])
    for (const [from, to] of [widths, widths.toReversed()]) {
      const fit = fitLine(from.design, from.measured, { parameters: { [parameter]: {} } });
      const { frequency, loss_db_per_m: loss } = to.measured;
      const model = analyze({
        ...to.design,
        roughness: fit.design.roughness,
        frequencies: frequency,
      });
      const errors = frequency.flatMap((f, i) =>
        f >= 1e10 && f <= 1e11 ? model.loss_db_per_m.total[i] / loss[i] - 1 : [],
      );
      const rms = Math.hypot(...errors) / Math.sqrt(errors.length);
      t.diagnostic(
        `From ${from.design.line.width}: predicts within ${rms.toFixed(4)}; ${summary(fit)}`,
      );
      assert.ok(rms < 0.15, `${parameter}: ${rms}`);
    }
});

test(
  "a measured microstrip that the model misses, bare and with ENIG, is said to misfit",
  NEEDS_SHARED,
  (t) => {
    const design = {
      line: { kind: "microstrip", width: 284e-6, thickness: 20e-6 },
      substrate: { height: 127e-6, eps_r: 3, loss_tangent: 0.0017 },
    };
    const bare = fitLine(design, sharedLine("mt77/copper.csv"), {
      parameters: { rq_bottom: {}, eps_r: {} },
    });
    const plating = [
      { thickness: 5e-8, conductivity: 4.1e7 },
      { thickness: 5.2e-6, conductivity: 1.45e7 },
    ];
    const enig = fitLine({ ...bare.design, metal: { plating } }, sharedLine("mt77/enig.csv"), {
      parameters: { plating_conductivity: {}, plating_mu_r: {} },
    });
    for (const fit of [bare, enig]) {
      t.diagnostic(summary(fit));
      assert.ok(codes(fit).includes("fit_misfit") && fit.eps_eff_rms < 0.02);
    }
  },
);
