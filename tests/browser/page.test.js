// Guards what a first visitor sees and does: the verdict, the charts, typing, links and mistakes.

import assert from "node:assert/strict";
import { test } from "node:test";

import {
  SITE,
  assertDrawn,
  chartTable,
  figure,
  input,
  open,
  press,
  settled,
  visit,
} from "../support/browser.js";
import { assertClose } from "../support/common.js";

const verdict = (page) => page.locator(".verdict").innerText();

test("the first screen has both answers, wide and narrow, with no outside request", async (t) => {
  for (const viewport of [
    { width: 1440, height: 900 },
    { width: 390, height: 844 },
  ]) {
    const page = await open(t, "", { viewport });
    assert.equal(
      await verdict(page),
      "Roughness is negligible up to 262 GHz. At 100 GHz keep Rq below 81 nm.",
    );
    assert.ok((await page.locator(".headline").boundingBox()).y < viewport.height - 50);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
    assert.deepEqual(
      page.requests.filter((url) => !url.startsWith(SITE)),
      [],
    );
    assert.equal(page.workers().length, 1);
  }
});

test("links give the paper's limits and thresholds", async (t) => {
  for (const [link, limit] of [
    ["#rq=30nm", 721],
    ["?rq=40", 405],
    ["#w=50um&gap=25um&rq=0,05%C2%B5m", 261],
  ]) {
    const page = await open(t, link);
    assertClose(Number(/up to (\d+) GHz/.exec(await verdict(page))[1]), limit, 0.015);
    assert.deepEqual(
      [await figure(page, "Threshold Z"), await figure(page, "Threshold δ/Rq")],
      [61.1, 2.58],
    );
  }
});

test("each kind of screening answer has its own words", async (t) => {
  const page = await open(t);
  for (const [link, words] of [
    ["rq=200", /^Roughness matters above 16.4 GHz/],
    ["rq=0", /^The metal is smooth/],
    ["threshold=9", /^No roughness reaches this threshold.*any Rq passes/],
    ["z0=35&zs=50", /passes only from .* keep Rq between/],
    ["z0=75&zs=50", /fails at every frequency/],
    ["z0_from=geometry&w=10&gap=6&er=12.9&h=10mm&zs=39", /fails at every frequency/],
  ]) {
    await page.goto(`${SITE}#${link}`);
    await page.getByText(words).waitFor();
  }
  assert.equal(await figure(page, "Z0, eq. 1"), 48.2);
});

test("every chart draws sharply, has a table and links to its formula", async (t) => {
  const page = await open(t, "", { deviceScaleFactor: 2 });
  const charts = page.locator("#charts");
  const tabs = await charts.locator(".tabs button").all();
  assert.equal(tabs.length, 24);
  for (const tab of tabs) {
    await charts.locator("canvas").evaluate((canvas) => (canvas.width = 10));
    await tab.click();
    await charts.getByRole("heading", { name: await tab.getAttribute("title") }).waitFor();
    await assertDrawn(charts.locator("canvas"));
    assert.match(await chartTable(charts), /^(?!.*NaN).*\d/s);
    await charts.getByText("Formula, source and range").click();
    await page.locator("dialog h2.topic").waitFor();
    await press(page, "Close");
  }
  await page.setViewportSize({ width: 900, height: 900 });
  await page.waitForFunction(
    (canvas) => canvas.width === 2 * canvas.clientWidth && canvas.width < 1100,
    await charts.locator("canvas").elementHandle(),
  );
});

test("a chart reads out under the pointer and by keyboard, on either scale", async (t) => {
  const page = await open(t, "#chart=z0");
  const [canvas, readout] = [page.locator("#charts canvas"), page.locator("#charts .readout")];
  await assertDrawn(canvas);
  const frequencyAtMiddle = async () => {
    await canvas.hover();
    return parseFloat(await readout.innerText());
  };
  assert.ok((await frequencyAtMiddle()) < 20);
  assert.match(await readout.innerText(), /Field solver: 5\d\.\d+ Ω/);
  await press(page, "Log x");
  const linear = await frequencyAtMiddle();
  assertClose(linear, 100, 0.1);
  await canvas.press("ArrowRight");
  assert.ok(parseFloat(await readout.innerText()) > linear);
});

test("typing updates the drawing, the results and the address, and Back undoes it", async (t) => {
  const page = await open(t, "", { permissions: ["clipboard-read", "clipboard-write"] });
  const before = await figure(page, "Z0");
  await input(page, "Width").fill("4 mil");
  await input(page, "Metal thickness").fill("1 oz");
  await input(page, "Roughness Rq").fill("500 Å");
  await input(page, "Frequency").fill("77 ghz");
  await settled(page);
  assert.match(await page.locator(".cross-section").textContent(), /width 102 µm.*metal 35 µm/);
  assert.match(await verdict(page), /262 GHz. At 77 GHz/);

  await press(page, "Copy link");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.waitForURL(link);
  const copy = await visit(t, link);
  await settled(copy);
  assert.equal(
    await copy.locator("#answers").innerText(),
    await page.locator("#answers").innerText(),
  );
  assert.equal(await input(copy, "Width").inputValue(), "4 mil");

  for (let step = 0; step < 4; step++) await page.goBack();
  await settled(page);
  assert.deepEqual(
    [await input(page, "Width").inputValue(), await figure(page, "Z0")],
    ["50", before],
  );
});

test("after a burst of changes, the result is that of the last", async (t) => {
  const [page, expected] = [await open(t), await open(t, "#gap=80")];
  await input(page, "Gap").evaluate((box) => {
    for (let gap = 30; gap <= 80; gap++) {
      box.value = String(gap);
      box.dispatchEvent(new Event("input"));
    }
  });
  await settled(page);
  assert.equal(await figure(page, "Z0"), await figure(expected, "Z0"));
});

test("a slider and the arrow keys scale a value and keep its unit", async (t) => {
  const page = await open(t, "#gap=2mil");
  await page.locator(".field:has([name=gap]) [type=range]").fill("0.5");
  assert.equal(await input(page, "Gap").inputValue(), "4 mil");
  await input(page, "Gap").press("ArrowUp");
  assert.equal(await input(page, "Gap").inputValue(), "4.08 mil");
});

test("a wrong field says what is allowed, and the results are marked stale", async (t) => {
  const page = await open(t, "#gap=30");
  await input(page, "Width").fill("-5");
  await page.getByText("Sweep and ports").click();
  await input(page, "Points").fill("100001");
  await page.locator(".field:has([name=w])").getByText("Allowed: 10 nm to 10 m").waitFor();
  await page.getByText("Allowed: a whole number from 1 to 100000").waitFor();
  await page
    .getByText("These results are stale. Correct this to update them: Width, Points.")
    .waitFor();
  assert.equal(await input(page, "Gap").inputValue(), "30");
  await input(page, "Width").fill("40");
  await input(page, "Points").fill("100,000");
  await settled(page);
  assert.doesNotMatch(await page.locator("main").innerText(), /NaN|stale/);
});

test("a damaged link loads what it can, and its text stays text", async (t) => {
  const markup = encodeURIComponent("<img src=x onerror=alert(1)>");
  const page = await open(
    t,
    `#rq=30nm&w=${markup}&${markup}=1&name=${markup}&gap=%E0%A4&tool=constructor&chart=x`,
  );
  assert.match(
    await page.locator("#notice").innerText(),
    /w: "<img src=x.*no such parameter.*gap: /s,
  );
  assert.match(await verdict(page), /728 GHz/);
  assert.equal(await page.locator("img").count(), 0);
});

test("every example runs near 50 Ω, and materials fill in fields that stay editable", async (t) => {
  const page = await open(t);
  for (const id of ["paper-30", "alumina", "fr4", "mems", "wafer-300", "radar-77"]) {
    await page.getByLabel("Load an example").selectOption(id);
    await settled(page);
    assertClose(await figure(page, "Z0"), 50, 0.06);
    assert.equal(await page.getByLabel("Load an example").inputValue(), id);
  }
  await input(page, "Substrate").selectOption("GaAs");
  assert.equal(await input(page, "Substrate").inputValue(), "GaAs");
  assert.equal(await input(page, "Permittivity εr").inputValue(), "12.9");
  await page.locator("#inputs").getByText("Typical. It varies").waitFor();
  await input(page, "Permittivity εr").fill("12.8");
  assert.equal(await input(page, "Substrate").inputValue(), "");
});
