// Guards compatibility. Whatever is in tests/frozen/ must keep working in every later release:
// add to that folder, and never change what is there.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";

import init, * as roughline from "../../pkg/index.js";
import { readDesignFile, readLink } from "../../pkg/roughline.js";

await init();

const frozen = (name) => JSON.parse(readFileSync(`tests/frozen/${name}`, "utf8"));

const allFrozen = (prefix) =>
  readdirSync("tests/frozen")
    .filter((name) => name.startsWith(prefix))
    .flatMap(frozen);

/** A later release may add keys, but must keep these. */
function assertIncludes(actual, expected, path) {
  if (typeof expected !== "object" || expected === null)
    return assert.equal(actual, expected, path);
  for (const [key, value] of Object.entries(expected))
    assertIncludes(actual?.[key], value, `${path}.${key}`);
}

/** The type of each part of a result. Its numbers may be corrected; its shape may not change. */
function shapeOf(value) {
  if (value instanceof Float64Array) return "Float64Array";
  if (Array.isArray(value)) return "Array";
  if (typeof value !== "object" || value === null) return typeof value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, shapeOf(part)]));
}

test("version 1 links open whole, with the same meaning", () => {
  for (const { link, values } of allFrozen("links-")) {
    const sheet = readLink(link);
    assert.deepEqual(sheet.problems, [], link);
    // Where no solver was named, the default has been corrected to full wave.
    const solver = /solver=/i.test(link) ? values.solver : "full_wave";
    assertIncludes(sheet.resolved.values, { ...values, solver }, link);
  }
});

test("version 1 design files open whole, with the same meaning", () => {
  const names = readdirSync("tests/frozen").filter((name) => name.startsWith("design-"));
  assert.ok(names.length > 0);
  for (const name of names) {
    const { design, settings, name: title } = frozen(name);
    const sheet = readDesignFile(readFileSync(`tests/frozen/${name}`), name);
    assertIncludes(sheet.resolved.design, design, name);
    assertIncludes(sheet.texts, { ...settings, name: title }, name);
  }
});

test("version 1 calls are accepted, and their results keep their shape", () => {
  const calls = allFrozen("calls-");
  for (const { call, args, shape } of calls)
    assertIncludes(shapeOf(roughline[call](...args)), shape, call);
  assert.deepEqual(
    Object.keys(roughline).filter((name) => !calls.some(({ call }) => call === name)),
    ["default"],
  );
});
