// What the browser tests share: a server, a browser, and ways to look at a page.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after } from "node:test";

import init, { fromLink } from "../../pkg/index.js";
import { launchChromium } from "../../scripts/browsers.js";
import { serve } from "../../scripts/serve.js";

// The project's root is served, so the page runs from a sub-folder.
const server = await serve(".");
export const SITE = `${server.url}dist/`;
export const browser = await launchChromium();

const pageErrors = [];
after(async () => {
  await browser.close();
  server.close();
  assert.deepEqual(pageErrors, []);
});

/** Opens an address in a context that closes with the test. `page.requests` lists its URLs. */
export async function visit(test, address, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
  context.setDefaultTimeout(60_000);
  test.after(() => context.close());
  const page = await context.newPage();
  page.requests = [];
  context.on("request", (request) => page.requests.push(request.url()));
  page.on("pageerror", (error) => pageErrors.push(error.stack || error.message));
  await page.goto(address);
  return page;
}

export const settled = (scope) => scope.locator("[data-state=ready] .headline").first().waitFor();

export async function open(test, link = "", options = {}) {
  const page = await visit(test, SITE + link, options);
  await settled(page);
  return page;
}

/** The default design by the quasi-TEM solver, for tests that have no need of the full-wave one. */
export const QUICK = "#solver=field";

/** The line model's sentence, and the rule's. */
export const answer = (scope) => scope.locator(".answer").first().innerText();
export const verdict = (scope) => scope.locator(".verdict").first().innerText();

export const studied = (page) => page.locator(".tool:not([hidden]) [data-study=done]").waitFor();

/** The link that the page copies once it has settled, and the design in it. */
export async function designOn(page) {
  await settled(page);
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.getByRole("button", { name: /^(Copy link|Copied)$/ }).click();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await init();
  return { link, ...fromLink(link).design };
}

export const press = (scope, name) => scope.getByRole("button", { name, exact: true }).click();

export const input = (scope, label) =>
  scope.getByLabel(label, { exact: true }).filter({ visible: true });

/** Opens one of the form's folded groups, or closes it. */
export const unfold = (page, title) => page.locator(".form summary").getByText(title).click();

/** The number shown under or beside a name. */
export async function figure(scope, name) {
  const text = await scope
    .locator(`dt:text-is("${name}") + dd, dt:has(a:text-is("${name}")) + dd`)
    .first()
    .innerText();
  return parseFloat(text.replace("−", "-"));
}

/** Waits until a canvas has enough coloured pixels to be more than its axes. */
export async function assertDrawn(canvas) {
  const isDrawn = (element) => {
    const { data } = element.getContext("2d").getImageData(0, 0, element.width, element.height);
    let coloured = 0;
    for (let at = 0; at < data.length; at += 4) coloured += Math.abs(data[at] - data[at + 2]) > 60;
    return coloured > 1000;
  };
  await canvas.page().waitForFunction(isDrawn, await canvas.elementHandle());
}

/** The text of the chart's table alternative. */
export async function chartTable(scope) {
  await press(scope, "Table");
  const text = await scope.locator(".chart-head ~ div table").innerText();
  await press(scope, "Table");
  return text;
}

export async function downloaded(page, scope, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(scope, name)]);
  return readFileSync(await download.path());
}

/** Drops files, each `{ name, buffer }`, on the page's masthead. */
export async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle(
    (files) => {
      const transfer = new DataTransfer();
      for (const [name, base64] of files) {
        transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
      }
      return transfer;
    },
    files.map(({ name, buffer }) => [name, buffer.toString("base64")]),
  );
  await page.dispatchEvent("h1", "drop", { dataTransfer });
}
