// Finds the installed browsers, for the tests and the benchmark.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import { chromium } from "playwright-core";

/**
 * The path in the environment variable `variable`, or else the first of `names` on PATH.
 * @param {string} variable
 * @param {string[]} names
 */
export function findBrowser(variable, names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const path =
    process.env[variable] ??
    names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!path)
    throw new Error(`Found none of ${names.join(", ")}. Set ${variable} to the browser's path.`);
  return path;
}

export const launchChromium = () =>
  chromium.launch({
    executablePath: findBrowser("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
    args: ["--disable-quic"],
  });
