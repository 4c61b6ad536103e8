// Guards the Touchstone reader against dialects that it once refused or misread, and the exports
// against text that another program would run or choke on.

import assert from "node:assert/strict";
import { test } from "node:test";

import init, { readTouchstone, toCsv, toTouchstone } from "../../pkg/index.js";
import { assertClose, codes, inputFile } from "../support/common.js";

await init();

const sample = (name, options) => readTouchstone(inputFile(`touchstone/${name}`), options);
const DESIGN = {
  line: { width: "50 µm", gap: "25 µm", thickness: "2 µm" },
  substrate: { height: "200 µm", eps_r: 9.9 },
  models: { solver: "field" },
  frequencies: [1e9, 9e11],
};

test("each made-up file gives its known S21 and reference", () => {
  for (const [name, expected] of [
    ["trailing_tab.s2p", [0.8, -0.5, 50, 0]],
    ["complex_reference.s2p", [0.8, -0.5, 50, 5]],
    ["hfss_wrapped_matrix.s2p", [0.2447, 0.0949, 50, 0]],
    ["port_comment_prose.s2p", [0.2447, 0.0949, 50, 0]],
  ]) {
    const { frequency, s21_re, s21_im, reference2_re, reference2_im } = sample(name);
    assert.equal(frequency[0], 1e9);
    for (const [index, [value]] of [s21_re, s21_im, reference2_re, reference2_im].entries())
      assertClose(value, expected[index], 1e-4);
  }
  const matched = sample("power_waves.s2p", { port_impedance: 50 });
  assert.ok(Math.hypot(matched.s11_re[0], matched.s11_im[0]) < 1e-12);
  assertClose(20 * Math.log10(Math.hypot(matched.s21_re[0], matched.s21_im[0])), -0.4343, 1e-4);
  assert.deepEqual(codes(sample("complex_reference.s2p")), ["waves_assumed"]);
});

test("a short circuit is one in each definition of the waves", () => {
  // At 30 + 40j Ω, power waves reflect −Z*/Z = 0.28 + 0.96j from it, and the others −1.
  for (const [waves, s11] of [
    ["power", "0.28 0.96"],
    ["pseudo", "-1 0"],
    ["traveling", "-1 0"],
  ]) {
    const text = `! S-parameter uses the ${waves} definition\n# RI\n1 ${s11} 0 0 0 0 ${s11}\n! Port Impedance 30 40\n! 30 40\n`;
    assert.equal(readTouchstone(text).waves, waves);
    assertClose(readTouchstone(text, { port_impedance: 50 }).s22_re[0], -1, 1e-12);
  }
});

test("four ports are read by rows, whole or as a triangle, whatever the file's name", () => {
  const ports = [1, 2, 3, 4];
  const rows = (isKept, value) =>
    [1, 2]
      .map(
        (f) =>
          `${f} ` +
          ports
            .map((i) =>
              ports
                .filter((j) => isKept(i, j))
                .map((j) => `${value(i, j)} 0`)
                .join(" "),
            )
            .join("\n"),
      )
      .join("\n");
  const numbered = (i, j) => (10 * i + j) / 100;
  const symmetric = (i, j) => numbered(Math.min(i, j), Math.max(i, j));
  const version2 = (format) =>
    `[Version] 2.0\n# RI\n[Number of Ports] 4\n[Reference] 50 50\n50 75\n[Matrix Format] ${format}\n[Network Data]\n`;
  for (const [text, value] of [
    [`# RI\n${rows(() => true, numbered)}`, numbered],
    [`# RI\n${rows(() => true, numbered).replace(/\n(?=0)/g, " ")}`, numbered],
    [version2("Lower") + rows((i, j) => j <= i, symmetric), symmetric],
    [version2("Upper") + rows((i, j) => j >= i, symmetric), symmetric],
  ]) {
    const network = readTouchstone(text);
    assert.deepEqual([network.ports, network.reference4_re[1]], [4, text.includes("75") ? 75 : 50]);
    for (const i of ports)
      for (const j of ports) assert.equal(network[`s${i}${j}_re`][1], value(i, j));
  }
  const threePort = `# RI\n${[1, 2].map((f) => f + " 0 0 0 0 0 0\n".repeat(3)).join("")}`;
  assert.throws(() => readTouchstone(threePort), /three-port/);
});

test("a Touchstone export is pure ASCII", () => {
  const text = toTouchstone(DESIGN, { name: "50 Ω µ-strip é 線" });
  assert.match(text, /^[ -~\n]*$/);
  assert.match(text, /Name: 50 ohm u-strip/);
});

test("a name is no formula to a spreadsheet that splits on semicolons", () => {
  for (const name of ["a;=1+1", 'a; "+1;@b', "=1;-1"])
    for (const cell of toCsv(DESIGN, { name }).split("\r\n")[1].split(";").slice(1))
      assert.doesNotMatch(cell, /^[\s"]*[-=+@]/);
});
