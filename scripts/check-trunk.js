// Guards against a page that works only when bundled: it must also answer from `trunk build`'s
// folder and under `trunk serve`.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";

import { launchChromium } from "./browsers.js";
import { serve } from "./serve.js";

const browser = await launchChromium();

/**
 * @param {string} command
 * @param {string} url
 */
async function assertAnswers(command, url) {
  const page = await browser.newPage();
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("response", (response) => {
    if (response.status() >= 400) faults.push(`${response.status()} for ${response.url()}`);
  });
  await page.goto(url);
  await page.locator(".headline dd").first().waitFor();
  assert.deepEqual(faults, []);
  await page.close();
  console.log(`The page answers after ${command}.`);
}

/**
 * Resolves once `trunk serve` says that it is listening.
 * @param {import("node:child_process").ChildProcessByStdio<null, import("node:stream").Readable, null>} trunk
 */
function listening(trunk) {
  return new Promise((resolve, reject) => {
    trunk.stdout.on("data", (text) => {
      if (String(text).includes("server listening")) resolve(undefined);
    });
    trunk.on("exit", (code) => reject(new Error(`trunk serve ended with status ${code}.`)));
  });
}

try {
  execFileSync("trunk", ["build", "--locked"], { stdio: "inherit" });
  const site = await serve("target/site");
  await assertAnswers("trunk build", site.url).finally(site.close);

  // The port that was just given up is a free one.
  const trunk = spawn("trunk", ["serve", "--locked", "--port", new URL(site.url).port], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    await listening(trunk);
    await assertAnswers("trunk serve", site.url);
  } finally {
    if (trunk.kill()) await once(trunk, "exit");
  }
} finally {
  await browser.close();
}
