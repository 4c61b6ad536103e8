// Guards whole tasks against becoming long or impossible: each is done from a cold start, through
// the form alone, in at most 12 actions.

import assert from "node:assert/strict";
import { test } from "node:test";

import {
  answer,
  designOn,
  downloaded,
  figure,
  input,
  open,
  press,
  settled,
  studied,
  visit,
} from "../support/browser.js";
import { assertClose } from "../support/common.js";

const MOST_ACTIONS = 12;
const MIL = 25.4e-6;

/** Each action is a verb of Playwright's, a label, and for some a value. */
async function perform(t, actions) {
  assert.ok(actions.length <= MOST_ACTIONS);
  const page = await open(t);
  for (const [verb, label, value] of actions) {
    if (verb !== "press") {
      await input(page, label)[verb](value);
      continue;
    }
    await press(page, label);
    await settled(page);
  }
  await settled(page);
  return page;
}

async function assertTrusted(page) {
  assert.match(await page.locator(".trust > p").innerText(), /^Trustworthy/);
  assert.equal(await page.locator("[data-doubtful], [data-provisional]").count(), 0);
}

test("a 300 GHz gold line on InP", async (t) => {
  const page = await perform(t, [
    ["selectOption", "Substrate", "InP"],
    ["selectOption", "Metal", "Gold"],
    ["fill", "Frequency", "300"],
    ["fill", "Substrate height", "30"],
    ["fill", "Gap", "8"],
    ["fill", "Ground width", "20"],
    ["fill", "Length", "1"],
    ["press", "Solve for 50 Ω"],
  ]);
  await assertTrusted(page);
  assertClose(await figure(page, "Z0"), 50, 0.001);
  assert.match(await answer(page), /^Roughness adds 0\.\d+ dB of this line's [\d.]+ dB at 300 GHz/);
  const { substrate, metal } = await designOn(page);
  assert.deepEqual([substrate.eps_r, metal.conductivity], [12.5, 41e6]);
});

test("a 900 GHz line that the model trusts", async (t) => {
  const page = await perform(t, [
    ["fill", "Frequency", "900"],
    ["selectOption", "Substrate", "Fused quartz"],
    ["fill", "Substrate height", "15"],
    ["fill", "Width", "20"],
    ["fill", "Gap", "1.7"],
    ["fill", "Ground width", "10"],
    ["fill", "Metal thickness", "1"],
    ["press", "Solve for 50 Ω"],
  ]);
  await assertTrusted(page);
  assertClose(await figure(page, "Z0"), 50, 0.001);
  assert.match(await answer(page), /at 900 GHz/);
});

test("a foil and a finish for 50 Ω on 5 mil RO3003 at 77 GHz, in mils", async (t) => {
  const page = await perform(t, [
    ["selectOption", "Units", "mil"],
    ["check", "Board"],
    ["check", "Microstrip"],
    ["selectOption", "Substrate", "Rogers RO3003"],
    ["fill", "Substrate height", "5"],
    ["fill", "Frequency", "77"],
    ["uncheck", "Solder mask"],
    ["selectOption", "Finish", "Immersion silver"],
    ["press", "Change the limit"],
    ["press", "Use Rolled annealed foil"],
    ["press", "Solve for 50 Ω"],
  ]);
  await assertTrusted(page);
  assertClose(await figure(page, "Z0"), 50, 0.001);
  const { line, substrate, roughness, metal, cover } = await designOn(page);
  assertClose(substrate.height, 5 * MIL, 1e-9);
  // Hammerstad and Jensen's formula gives 12.6 mil for thin metal at low frequency.
  assertClose(line.width, 12.6 * MIL, 0.1);
  assertClose(Number(await input(page, "Width").inputValue()) * MIL, line.width, 5e-4);
  assert.deepEqual(
    [roughness.rq, roughness.rq_top, metal.plating.length, cover],
    [0.4e-6, 0.3e-6, 1, undefined],
  );
  await studied(page);
  const text = await page.locator("main").innerText();
  assert.match(text, /dB\/in.*ps\/in.*Rolled annealed foil\t15.7 µin.*In use/s);
  assert.doesNotMatch(text, /[nµm]m\b/);
});

test("a masked 100 Ω pair on the outer layer of a four-layer board", async (t) => {
  const page = await perform(t, [
    ["check", "Board"],
    ["check", "Microstrip"],
    ["check", "Differential pair"],
    ["selectOption", "Substrate", "FR-4"],
    ["fill", "Substrate height", "0.2"],
    ["fill", "Pair spacing", "0.15"],
    ["fill", "Frequency", "5"],
    ["press", "Solve for 100 Ω"],
  ]);
  await assertTrusted(page);
  assertClose(await figure(page, "Z diff"), 100, 0.001);
  const { line, cover, roughness } = await designOn(page);
  assert.ok(cover.height_on_metal < cover.height && cover.loss_tangent > 0 && roughness.rq > 3e-7);
  assert.ok(line.width > 0.12e-3 && line.width < 0.25e-3, String(line.width));
});

test("a masked, etched, via-fenced pair is solved for 100 Ω, and its link opens again", async (t) => {
  const page = await perform(t, [
    ["check", "Board"],
    ["check", "Grounded"],
    ["check", "Differential pair"],
    ["fill", "Sidewall angle", "60"],
    ["fill", "Via offset", "0.25"],
    ["fill", "Pair spacing", "0.2"],
    ["press", "Solve for 100 Ω"],
    ["press", "Export and open"],
  ]);
  assertClose(await figure(page, "Z diff"), 100, 0.001);
  assert.ok((await figure(page, "Z0, even mode")) > 55);
  const { link, line, cover } = await designOn(page);
  assert.deepEqual(
    [line.sidewall_angle, line.via_offset, line.pair_gap, line.backed, cover.height > 0],
    [60, 0.25e-3, 0.2e-3, true, true],
  );
  const copy = await visit(t, link);
  await settled(copy);
  for (const part of ["#answers", ".cross-section"])
    assert.equal(await copy.locator(part).textContent(), await page.locator(part).textContent());
  const rows = String(await downloaded(copy, copy, "Touchstone .s4p")).match(/^[\d\s].*\d.*$/gm);
  assert.equal(rows.join(" ").trim().split(/\s+/).length, 401 * (1 + 2 * 4 * 4));
});
