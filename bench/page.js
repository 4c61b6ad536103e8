// The site's weight, and how soon it shows a result.

import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { launchChromium } from "../scripts/browsers.js";
import { serve } from "../scripts/serve.js";
import { report } from "./measure.js";

const TEN_MEGABITS = {
  offline: false,
  latency: 40,
  downloadThroughput: 10e6 / 8,
  uploadThroughput: 10e6 / 8,
};

/** @param {string[]} files Within dist/. */
const gzippedKilobytes = (files) =>
  files.reduce((sum, name) => sum + gzipSync(readFileSync(`dist/${name}`)).length, 0) / 1000;

/**
 * The files that the page needs for its first line-model answer. The rest of the module is held
 * back, so the answer never comes if it needs that.
 * @param {import("playwright-core").Browser} browser
 * @param {string} url
 */
async function filesBeforeAnswer(browser, url) {
  const context = await browser.newContext();
  /** @type {Set<string>} */
  const files = new Set();
  await context.route(`${url}**`, (route) => {
    const name = route.request().url().slice(url.length) || "index.html";
    if (name.startsWith("roughline-rest")) return;
    files.add(name);
    return route.continue();
  });
  const page = await context.newPage();
  await page.goto(url);
  await page.locator(".headline dd").first().waitFor();
  await context.close();
  return [...files];
}

export async function benchPage() {
  const files = readdirSync("dist").filter((name) => /\.(wasm|js|css)$/.test(name));
  report("The whole site, gzipped", gzippedKilobytes(["index.html", ...files]), "kB", 900);

  const [site, browser] = await Promise.all([serve("dist"), launchChromium()]);
  const first = gzippedKilobytes(await filesBeforeAnswer(browser, site.url));
  report("Fetched before the first line-model answer, gzipped", first, "kB", 330);

  /** @type {number[][]} */
  const times = [];
  for (let visit = 0; visit < 7; visit++) {
    const context = await browser.newContext();
    const page = await context.newPage();
    await (
      await context.newCDPSession(page)
    ).send("Network.emulateNetworkConditions", TEN_MEGABITS);
    await page.goto(site.url, { waitUntil: "commit" });
    const shownAt = async (/** @type {string} */ selector) => {
      const shown = await page.waitForFunction(
        (it) => document.querySelector(it) && performance.now(),
        selector,
      );
      return Number(await shown.jsonValue()) / 1000;
    };
    times.push(await Promise.all([shownAt(".verdict span"), shownAt(".headline dd")]));
    await context.close();
  }
  for (const [index, name] of ["The verdict", "The line model"].entries()) {
    const median = times.map((pair) => pair[index]).sort((a, b) => a - b)[times.length >> 1];
    report(`${name} shown, cold, at 10 Mbit/s and 40 ms`, median, "s", 1);
  }
  await browser.close();
  site.close();
}
