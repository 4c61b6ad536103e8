// What all the JavaScript tests share.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const SHARED = "../shared/data";

/** Options for a test that needs other people's data: skipped without it, but not under CI. */
export const NEEDS_SHARED = {
  skip: !existsSync(SHARED) && !process.env.CI && `${SHARED} is absent`,
};

export function assertClose(actual, expected, tolerance) {
  assert.ok(
    Math.abs(actual - expected) <= tolerance * Math.abs(expected),
    `${actual} is not within ${tolerance} of ${expected}`,
  );
}

/** A folder outside the checkout that holds `files`, and goes with the test. */
export function scratch(test, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "roughline-"));
  test.after(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs a command and returns what it printed. */
export const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });

/** One of the made-up files in tests/inputs. */
export const inputFile = (path) => readFileSync(`tests/inputs/${path}`);

/** The codes of a result's warnings. */
export const codes = ({ warnings }) => warnings.map(({ code }) => code);

/** The same stream of standard normal numbers for the same seed. */
export function normals(seed) {
  const uniform = () => (seed = (seed * 48271 + 11) % 2147483647) / 2147483647;
  return () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
}
