// Guards Roughline in other people's pages, and with no network.

import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { serve } from "../../scripts/serve.js";
import {
  SITE,
  assertDrawn,
  figure,
  input,
  open,
  press,
  settled,
  visit,
} from "../support/browser.js";
import { run, scratch } from "../support/common.js";

async function host(t, folder, headers) {
  const site = await serve(folder, { headers });
  t.after(site.close);
  return visit(t, site.url);
}

const verdict = (scope) => scope.locator(".verdict").innerText();

test("three elements work in a MkDocs site, from one download, as they come into view", async (t) => {
  const folder = scratch(t, {
    "mkdocs.yml":
      "site_name: Lab notes\ntheme:\n  name: readthedocs\n  highlightjs: false\nextra_javascript:\n  - roughline/rough-line.js\n",
    "docs/index.md": [
      "# Lines",
      '<rough-line width="50um" gap="25um" rq="30nm"></rough-line>',
      '<rough-line preset="mems" chart="fig7b" inputs="rq ins-h" theme="dark"></rough-line>',
      '<div style="height: 3000px"></div>',
      '<rough-line rq="40nm" inputs="none" chart="none"></rough-line>',
    ].join("\n\n"),
  });
  cpSync("dist", `${folder}/docs/roughline`, { recursive: true });
  run(folder, "mkdocs", "build", "--quiet");
  const page = await host(t, `${folder}/site`);
  const address = page.url();
  const [first, second, third] = await page.locator("rough-line").all();

  await settled(first);
  assert.match(await verdict(first), /728 GHz/);
  await input(first, "Roughness Rq").fill("50");
  assert.match(await verdict(first), /262 GHz/);
  await assertDrawn(first.locator("canvas"));

  await second.scrollIntoViewIfNeeded();
  await settled(second);
  const before = await figure(second, "Z0");
  await input(second, "Insulator height").fill("5");
  await settled(second);
  assert.ok((await figure(second, "Z0")) > before + 3);

  assert.equal(await third.locator(".verdict").count(), 0);
  await third.scrollIntoViewIfNeeded();
  await settled(third);
  assert.match(await verdict(third), /410 GHz/);
  assert.equal(await third.locator("input, canvas").filter({ visible: true }).count(), 0);
  assert.equal(page.requests.filter((url) => url.endsWith(".wasm")).length, 1);
  assert.equal(page.url(), address);
});

test("an element works from another origin under a strict policy, and keeps its styles", async (t) => {
  const { origin } = new URL(SITE);
  const folder = scratch(t, {
    "index.html": `<!doctype html><link rel="icon" href="data:,"><link rel="stylesheet" href="host.css"><script src="host.js"></script>
      <script type="module" src="${SITE}rough-line.js"></script><p class="verdict" id="own">Host</p><rough-line rq="30nm" widht="3"></rough-line>`,
    "host.css":
      "* { color: rgb(255, 0, 0) !important; letter-spacing: 9px; --ink: lime; text-transform: uppercase }",
    "host.js": `window.seen = { result: [], securitypolicyviolation: [] };
      for (const type in seen) addEventListener(type, (event) => seen[type].push(event.detail ?? event.violatedDirective));`,
  });
  const policy = `default-src 'self' data:; script-src 'self' ${origin} 'wasm-unsafe-eval'; connect-src ${origin}`;
  const page = await host(t, folder, { "content-security-policy": policy });
  const element = page.locator("rough-line");
  await settled(element);
  await assertDrawn(element.locator("canvas"));
  await element.getByText("widht: there is no such parameter").waitFor();
  const style = (node) =>
    ["color", "textTransform", "fontSize"].map((name) => getComputedStyle(node)[name]);
  assert.deepEqual(await element.locator(".verdict").evaluate(style), [
    "rgb(23, 32, 43)",
    "none",
    "17px",
  ]);
  assert.equal((await page.locator("#own").evaluate(style))[2], "16px");

  await input(element, "Gap").fill("40");
  await element.evaluate((node) => node.setAttribute("rq", "40nm"));
  await element.getByText("410 GHz").waitFor();
  await settled(element);
  const [last, violations] = await page.evaluate(() => [
    window.seen.result.at(-1),
    window.seen.securitypolicyviolation,
  ]);
  assert.deepEqual(
    [last.design.line.gap, last.design.roughness.rq, violations],
    [40e-6, 40e-9, []],
  );
  assert.equal(await element.getByText("Open in Roughline").getAttribute("href"), last.link);
  const full = await visit(t, last.link);
  await settled(full);
  assert.equal(await figure(full, "Z0"), await figure(element, "Z0"));
});

test("a removed element is freed, and one that stays still follows the theme", async (t) => {
  const folder = scratch(t, {
    "index.html": `<!doctype html><script type="module" src="${SITE}rough-line.js"></script><rough-line></rough-line>`,
  });
  const page = await host(t, folder);
  await settled(page);
  // No locator may touch this one, since a locator's handle would keep it alive.
  await page.evaluate(async () => {
    const element = document.createElement("rough-line");
    document.body.prepend(element);
    await new Promise((solved) => element.addEventListener("result", solved));
    window.removed = new WeakRef(element);
    element.remove();
  });
  let isFreed = false;
  for (let tries = 0; tries < 50 && !isFreed; tries++) {
    await page.waitForTimeout(100);
    await page.requestGC();
    isFreed = await page.evaluate(() => !window.removed.deref());
  }
  assert.ok(isFreed);

  const canvas = await page.locator("canvas").elementHandle();
  const light = await canvas.evaluate((node) => node.toDataURL());
  await page.emulateMedia({ colorScheme: "dark" });
  await page.waitForFunction(([node, before]) => node.toDataURL() !== before, [canvas, light]);
});

test("both of the Embed button's snippets show the design", async (t) => {
  const source = await open(
    t,
    `#preset=radar-77&chart=s21&name=${encodeURIComponent('"><b>x')}&plating=200nm:63MS/m`,
  );
  await press(source, "Embed");
  const snippets = await Promise.all(
    ["Element snippet", "Iframe snippet"].map((label) => input(source, label).inputValue()),
  );
  const page = await host(
    t,
    scratch(t, { "index.html": `<!doctype html><meta charset="utf-8">${snippets.join("")}` }),
  );
  await page.locator("iframe").scrollIntoViewIfNeeded();
  for (const scope of [page.locator("rough-line"), page.frameLocator("iframe")]) {
    await settled(scope);
    assert.equal(await figure(scope, "Loss"), await figure(source, "Loss"));
    await scope.getByRole("heading", { name: "Transmission, S21" }).waitFor();
  }
  assert.equal(await page.locator("b").count(), 0);
});

test("the offline file solves from disk, in a worker, with no request", async (t) => {
  const file = pathToFileURL(resolve(scratch(t), "roughline.html"));
  cpSync("dist/roughline.html", file);
  const [page, hosted] = [await visit(t, `${file}#rq=30nm`), await open(t, "#rq=30nm&gap=40")];
  await input(page, "Gap").fill("40");
  await settled(page);
  assert.equal(
    await page.locator("#answers").innerText(),
    await hosted.locator("#answers").innerText(),
  );
  await assertDrawn(page.locator("canvas"));
  assert.equal(page.workers().length, 1);
  assert.deepEqual(
    page.requests.filter((url) => !url.startsWith("blob:") && !url.startsWith(file.href)),
    [],
  );
});

test("the page still solves where workers are barred", async (t) => {
  const page = await host(t, "dist", { "content-security-policy": "worker-src 'none'" });
  await settled(page);
  assert.equal(await figure(page, "Z0"), await figure(await open(t), "Z0"));
});
