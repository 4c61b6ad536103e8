// Guards extraction against poor launches, raw and one-path data, and wild points that go unmarked.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import init, { extractLine } from "../../pkg/index.js";
import { NEEDS_SHARED, SHARED, assertClose, codes, inputFile, normals } from "../support/common.js";

await init();

const set = (name, millimetres) =>
  millimetres.map((mm) => ({ bytes: inputFile(`lines/${name}_${mm}mm.s2p`), length: mm / 1000 }));

function assertLine(line, epsEff = 4, loss = 20) {
  assert.equal(line.frequency.length, 20);
  for (const value of line.eps_eff) assertClose(value, epsEff, 0.005);
  for (const value of line.loss_db_per_m) assertClose(value, loss, 0.005);
}

const polar = (size, angle) => [size * Math.cos(angle), size * Math.sin(angle)];
const times = (...factors) => factors.reduce(([a, b], [c, d]) => [a * c - b * d, a * d + b * c]);
const plus = ([a, b], [c, d], sign = 1) => [a + sign * c, b + sign * d];
const inverse = ([a, b]) => [a / (a * a + b * b), -b / (a * a + b * b)];
/** e^−γl at `f` GHz. */
const transit = (f, length, epsEff = 4, loss = 20) =>
  polar(
    10 ** ((-loss * length) / 20),
    (-2 * Math.PI * f * Math.sqrt(epsEff) * length) / 0.299792458,
  );
const file = (count, row) =>
  `# GHz S RI\n${Array.from(
    { length: count },
    (_, index) =>
      `${index + 1} ${row(index + 1)
        .flat()
        .join(" ")}`,
  ).join("\n")}`;

/** S11, S21, S12 and S22 of a line that passes `t`, between launches of `{ outer, inner, passed }`. */
function between(a, t, b) {
  const loop = inverse(plus([1, 0], times(a.inner, b.inner, t, t), -1));
  const through = times(a.passed, b.passed, t, loop);
  const reflected = (near, far) =>
    plus(near.outer, times(near.passed, near.passed, far.inner, t, t, loop));
  return [reflected(a, b), through, through, reflected(b, a)];
}

test("a launch that reflects more than it passes is cancelled", () => {
  const line = extractLine(set("weak_launch", [0, 2, 7]));
  assertLine(line);
  assert.deepEqual(codes(line), []);
});

test("so are two, in any band, with noise and with or without loss", () => {
  const normal = normals(5);
  for (let trial = 0; trial < 60; trial++) {
    const [start, loss] = [[0, 1, 20, 45][trial % 4], trial % 3 ? 40 : 0];
    const stop = trial % 8 === 0 ? 99 : start + 12;
    const launch = (phases) => (f) => ({
      outer: polar(0.5, phases[0] + 0.03 * f),
      inner: polar(0.5, phases[1] - 0.05 * f),
      passed: polar(f >= start && f <= stop ? 0.3 : 0.7, phases[2] - 0.1 * f),
    });
    const [a, b] = [0, 1].map(() => launch([normal(), normal(), normal()].map((x) => 3 * x)));
    const noisy = (parts) => parts.map((part) => part + 5e-5 * normal());
    const measured = (length) => ({
      length,
      bytes: file(60, (f) => between(a(f), transit(f, length, 4, loss), b(f)).map(noisy)),
    });
    const line = extractLine([0, 2e-3, 7e-3].map(measured));
    for (const value of line.eps_eff)
      assert.ok(Math.abs(value / 4 - 1) < 0.02, `${trial}: ${line.eps_eff}`);
  }
});

test("switch terms correct raw data, and their lack is named", () => {
  const lines = set("raw", [0, 2, 7]);
  assert.match(extractLine(lines).warnings[0].message, /uncorrected data.*switch terms/);
  const bytes = inputFile("lines/raw_switch_terms.s2p");
  const rows = String(bytes)
    .match(/^\d.*/gm)
    .map((row) => row.split(" "));
  const [forward, reverse] = [3, 5].map((at) => file(20, (f) => rows[f - 1].slice(at, at + 2)));
  for (const switch_terms of [bytes, { bytes, name: "terms.s2p" }, { forward, reverse }]) {
    const line = extractLine(lines, { switch_terms });
    assertLine(line);
    assert.deepEqual(codes(line), []);
  }
  const swapped = extractLine(lines, { switch_terms: { forward: reverse, reverse: forward } });
  assert.match(swapped.warnings[0].message, /may be swapped/);
  assert.throws(() => extractLine(lines, { switch_terms: { forward } }), {
    field: "switch_terms.reverse",
  });
  assert.throws(() => extractLine(lines, { switchTerms: bytes }), { field: "switchTerms" });
});

test("one-path data works, with a warning, and lengths may be relative", () => {
  const lines = set("one_path", [10, 30]);
  for (const offset of [0, 0.025]) {
    const line = extractLine(
      lines.map(({ bytes, length }) => ({ bytes, length: length - offset })),
    );
    assertLine(line);
    assert.deepEqual(codes(line), ["one_path"]);
  }
  assert.throws(() => extractLine([{ ...lines[0], length: -0.01 }]), { field: "lines.length" });
});

test("impossible points are marked and counted", () => {
  const passed = (f, length) =>
    transit(f, length, { 7: 0.5, 12: 4.6 }[f] ?? 4, f === 16 ? -30 : 20);
  const measured = (length) => ({
    length,
    bytes: file(20, (f) => [[0, 0], passed(f, length), passed(f, length), [0, 0]]),
  });
  const line = extractLine([0, 1e-3, 2e-3].map(measured));
  assert.deepEqual(line.impossible, [6, 11, 15]);
  assert.match(line.warnings[0].message, /^3 of 20 points cannot be right, the first at 7 GHz/);
});

test("a pair's two modes come from four-port files, in either numbering", () => {
  for (const [strips, ends, expected] of [
    [[0, 0, 1, 1], [0, 1, 0, 1], []],
    [[0, 1, 0, 1], [0, 0, 1, 1], ["port_order"]],
  ]) {
    const entry = (f, length, i, j) => {
      const modes = plus(
        transit(f, length, 4.5, 15),
        transit(f, length),
        strips[i] === strips[j] ? 1 : -1,
      );
      return times(modes, [ends[i] === ends[j] ? 0 : 0.5, 0]);
    };
    const measured = (length) => ({
      length,
      bytes: file(20, (f) => Array.from({ length: 16 }, (_, k) => entry(f, length, k >> 2, k % 4))),
    });
    const pair = extractLine([3e-3, 9e-3].map(measured));
    assertLine(pair);
    assertLine(pair.even, 4.5, 15);
    assert.deepEqual(codes(pair), expected);
  }
});

test("the Megtron lines agree with multiline TRL at every point", NEEDS_SHARED, () => {
  const lines = ["0_0", "0_5", "1_0", "3_0", "5_0", "6_5"].map((mm) => ({
    bytes: readFileSync(`${SHARED}/megtron7/line_30__${mm}mm.s2p`),
    length: `${mm.replace("_", ".")} mm`,
  }));
  const rows = readFileSync(`${SHARED}/megtron7/line_30ohm.csv`, "utf8").match(/^\d.*/gm);
  const line = extractLine(lines);
  assert.deepEqual([line.eps_eff.length, codes(line)], [rows.length, []]);
  rows.forEach((row, index) => assertClose(line.eps_eff[index], Number(row.split(",")[1]), 0.01));
});
