// Guards against a first answer that waits for the whole module, and a job that the core strands.

import assert from "node:assert/strict";
import { test } from "node:test";

import { serve } from "../../scripts/serve.js";
import { assertDrawn, downloaded, open, press, settled, visit } from "../support/browser.js";

const REST = /roughline-rest/;
const EXPORT = "#solver=field&tool=export";
const restRequests = (page) => page.requests.filter((url) => REST.test(url)).length;

test("the rest of the module comes with the first job that needs it, and only once", async (t) => {
  const page = await open(t, EXPORT);
  assert.equal(restRequests(page), 0);
  assert.match(String(await downloaded(page, page, "Touchstone .s2p")), /^# Hz S RI/im);
  assert.match(String(await downloaded(page, page, "CSV")), /frequency/i);
  assert.equal(restRequests(page), 1);
});

test("a worker that started on the core catches up once another part has the rest", async (t) => {
  const page = await open(t, "#solver=field&help=roughness");
  await page.locator(".manual h2").first().waitFor();
  await page.keyboard.press("Escape");
  await page.evaluate(() => (location.hash = "#solver=field&chart=field"));
  await settled(page);
  await assertDrawn(page.locator("#charts canvas"));
  assert.equal(restRequests(page), 1);
});

test("a failed download of the rest is named, and is tried again", async (t) => {
  const page = await open(t, EXPORT);
  await page.route(REST, (route) => route.fulfill({ status: 503 }), { times: 1 });
  await press(page, "CSV");
  await page.getByText(/could not be loaded.*503/).waitFor();
  assert.match(String(await downloaded(page, page, "CSV")), /frequency/i);
});

test("the rest also comes where workers are barred", async (t) => {
  const site = await serve("dist", { headers: { "content-security-policy": "worker-src 'none'" } });
  t.after(site.close);
  const page = await visit(t, site.url + EXPORT);
  await settled(page);
  assert.match(String(await downloaded(page, page, "CSV")), /frequency/i);
});
