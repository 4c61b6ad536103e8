// Guards the page for screen readers, keyboards, narrow screens and Firefox.

import assert from "node:assert/strict";
import { test } from "node:test";

import axe from "axe-core";
import puppeteer from "puppeteer-core";

import { findBrowser } from "../../scripts/browsers.js";
import { QUICK, SITE, input, open, press, settled, visit } from "../support/browser.js";

/** The whole page takes seconds to check, so a `part` is named where only that has changed. */
async function assertAccessible(page, where, part = "html") {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate((selector) => window.axe.run(selector), part);
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  assert.deepEqual(
    serious.map(({ id, nodes }) => `${where}: ${id}: ${nodes[0].html}`),
    [],
  );
  assert.ok(
    await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
    `${where} scrolls sideways`,
  );
}

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 390],
]) {
  test(`axe finds nothing serious in the ${colorScheme} theme, ${width} px wide`, async (t) => {
    const options = { colorScheme, viewport: { width, height: 900 } };
    const page = await open(
      t,
      `${QUICK}&preset=fenced-77&below1_h=20&pin1=solver%3Dfield&nonsense`,
      options,
    );
    await page
      .locator("details")
      .evaluateAll((all) => all.forEach((details) => (details.open = true)));
    await page.locator(".trust details").evaluate((details) => (details.open = false));
    await press(page.locator("#charts"), "Table");
    for (const tab of await page.locator(".tool-tabs button").all()) {
      await tab.click();
      await page.locator(".tool:not([hidden]) [data-study=running]").waitFor({ state: "detached" });
      if ((await tab.innerText()) === "Measured lines") {
        await press(page, "Try a synthetic example");
        await press(page, "Fit");
        await page.getByText("Apply the fit").waitFor();
      }
      await assertAccessible(page, await tab.innerText(), "#tools");
    }
    for (const opener of ["Printable report", "Embed", "Chen and Tian's rule"]) {
      await page.getByText(opener, { exact: true }).click();
      await assertAccessible(page, opener, "dialog");
      await page.keyboard.press("Escape");
    }
    await press(page, "The paper");
    await press(page, "Solve for 50 Ω");
    await page.getByText("The width is now").waitFor();
    await settled(page);
    // The open tool is dimmed until it has followed the new width.
    await page.locator(".tool:not([hidden]) [data-study=running]").waitFor({ state: "detached" });
    await assertAccessible(page, "the paper's view, and a message");
    await input(page, "Width").fill("wide");
    await assertAccessible(page, "stale", "#answers, .main-inputs");

    const embedded = await visit(t, `${SITE}embed.html${QUICK}&rq=200nm`, options);
    await settled(embedded);
    await assertAccessible(embedded, "iframe mode");
  });
}

test("the theme can be chosen, and the charts follow it", async (t) => {
  const page = await open(t, QUICK);
  await press(page, "Theme: auto");
  await page.waitForFunction(
    () =>
      document.querySelector("canvas").getContext("2d").getImageData(1, 1, 1, 1).data[0] === 0x16,
  );
  assert.equal(
    await page.locator("#charts").evaluate((card) => getComputedStyle(card).backgroundColor),
    "rgb(22, 28, 36)",
  );
});

test("a few keys reach the inputs and the tools, and Tab reaches the rest", async (t) => {
  const page = await open(t, QUICK);
  const focused = () =>
    page.evaluate(() => {
      const { name, innerText, tagName } = document.activeElement;
      return name || innerText || tagName;
    });
  for (const [tabs, target] of [
    [3, "Synthesis"],
    [1, "rq"],
  ]) {
    await page.reload();
    await settled(page);
    for (let stop = 0; stop < tabs; stop++) await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    assert.equal(await focused(), target);
  }
  const reached = [];
  for (let stop = 0; stop < 70; stop++) {
    await page.keyboard.press("Tab");
    reached.push(await focused());
  }
  for (const name of ["Solve for 50 Ω", "tand", "S21", "CANVAS", "Tolerances"])
    assert.ok(reached.includes(name), name);
});

test("Firefox solves, draws, and follows typing", async (t) => {
  const firefox = await puppeteer.launch({
    browser: "firefox",
    executablePath: findBrowser("FIREFOX", ["firefox-esr", "firefox"]),
  });
  t.after(() => firefox.close());
  const [page, chromium] = [await firefox.newPage(), await open(t, "#rq=30nm&gap=2.5&wg=80")];
  await page.goto(`${SITE}#rq=30nm&wg=80&gap=2`);
  await page.waitForSelector("[data-state=ready] .headline");
  await page.focus("[name=gap]");
  await page.keyboard.press("End");
  await page.keyboard.type(".5");
  await page.waitForSelector("[data-state=ready] .headline");
  assert.equal(
    await page.$eval("#answers", (answers) => answers.textContent),
    await chromium.locator("#answers").textContent(),
  );
  await page.waitForFunction(() => document.querySelector("canvas").toDataURL().length > 20_000);
});
