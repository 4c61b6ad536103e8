// Guards the npm package and the crate as other projects install them.

import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { serve } from "../../scripts/serve.js";
import { settled, visit } from "../support/browser.js";
import { assertClose, run, scratch } from "../support/common.js";

const tool = (name) => resolve("node_modules/.bin", name);

test("the tarball installs, and runs in Node, under tsc and in a Vite build", async (t) => {
  const folder = scratch(t, {
    "package.json": '{ "type": "module" }',
    "index.html":
      '<!doctype html><script type="module" src="main.ts"></script><rough-line rq="40nm"></rough-line>',
    "main.ts": `import init, { type Design, type DesignInput, analyze, fromStackup, materials, screen, synthesize } from "roughline";
      import "roughline/element";
      const design: Design = { line: { width: "50um", gap: 25e-6, thickness: "2um" }, substrate: { height: "200um", eps_r: 9.9 } };
      init().then(() => {
        const width: number = synthesize(design, { solve_for: "width", z0: 50, frequency: "1 GHz" }).line.width;
        const z0: Float64Array = analyze({ ...design, line: { ...design.line, width } }).z0_re;
        document.title = z0[0].toFixed(1) + " " + screen({ rq: "50 nm", frequency: 1e11 }).threshold_impedance.toFixed(1);
      });
      export const stated: number | string = design.substrate.eps_r;
      export function layered(board: string): [DesignInput, number] {
        const layer = { height: "1 mil", ...materials()[8].values };
        const tabulated = { height: 1e-4, table: [{ frequency: "1 GHz", eps_r: 4, loss_tangent: 0.01 }] };
        return [
          { ...design, substrate: layer, cover: layer, layers_below: [layer, tabulated] },
          fromStackup(board, { signal: "F.Cu", references: ["B.Cu"], width: "1 mm" }).substrate.eps_r,
        ];
      }
      // @ts-expect-error A misspelt model is caught.
      export const wrong: Design = { ...design, roughness: { model: "hurray" } };`,
  });
  const tarball = run(folder, "npm", "pack", "--silent", resolve("pkg")).trim();
  run(folder, "npm", "install", "--offline", "--no-audit", tarball);
  cpSync("pkg/examples/node.js", `${folder}/example.js`);
  assert.match(run(folder, "node", "example.js"), /gives 50.0 Ω.\n.*262 GHz/);
  const [{ design, expected }] = JSON.parse(readFileSync("tests/reference/wave.json"));
  const solve = `import init, { analyze } from "roughline";
    await init();
    console.log(analyze(${JSON.stringify(design)}).loss_db_per_m.total[2]);`;
  const loss = Number(run(folder, "node", "--input-type=module", "--eval", solve));
  assertClose(loss, expected.loss_db_per_m[2], 0.05);

  run(
    folder,
    tool("tsc"),
    "main.ts",
    "--strict",
    "--noEmit",
    "--target",
    "es2022",
    "--module",
    "preserve",
  );
  const code = readFileSync("pkg/roughline.d.ts", "utf8").replace(/\/\*[^]*?\*\//g, "");
  assert.doesNotMatch(code, /\bany\b/);

  run(folder, tool("vite"), "build", "--base", "./");
  const site = await serve(`${folder}/dist`);
  t.after(site.close);
  const page = await visit(t, site.url);
  await settled(page);
  await page.getByText("410 GHz").waitFor();
  await page.waitForFunction(() => document.title === "50.0 61.1");
  assert.equal(page.requests.filter((url) => url.endsWith(".wasm")).length, 1);
  await settled(await visit(t, await page.getByText("Open in Roughline").getAttribute("href")));
});

test("another crate uses it from git and from cargo package, with no browser crates", (t) => {
  // A folder of its own, so that the checkout's build is neither locked nor disturbed.
  const target = ["--target-dir", resolve("target/consumers")];
  run(".", "cargo", "package", "--no-verify", "--allow-dirty", "--offline", ...target);
  const { version } = JSON.parse(readFileSync("pkg/package.json"));
  const unpacked = scratch(t);
  run(unpacked, "tar", "xzf", resolve(`target/consumers/package/roughline-${version}.crate`));

  const consumer = (source) =>
    scratch(t, {
      "Cargo.toml": `[package]\nname = "consumer"\nedition = "2024"\n[profile.dev]\ndebug = false\nincremental = false
        [dependencies]\nroughline = { ${source} }\n`,
      "Cargo.lock": readFileSync("Cargo.lock"),
      "src/main.rs": readFileSync("examples/check_line.rs"),
    });
  const [packaged, fromGit] = [
    `path = "${unpacked}/roughline-${version}"`,
    `git = "${pathToFileURL(".")}"`,
  ].map(consumer);
  // The source is the same, so the package need only prove that it lacks no file.
  run(packaged, "cargo", "check", "--quiet", ...target);
  assert.match(
    run(fromGit, "cargo", "run", "--quiet", ...target),
    /up to 262 GHz[^]*FullWave\): Z0 50\.\d Ω/,
  );
  for (const folder of [packaged, fromGit]) {
    assert.doesNotMatch(run(folder, "cargo", "tree", "--offline"), /wasm-bindgen|web-sys|js-sys/);
  }
});
