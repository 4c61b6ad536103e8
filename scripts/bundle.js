// Turns Trunk's build in target/site into the site (dist/) and the npm package (pkg/).

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

import { buildSync } from "esbuild";

const SITE = "target/site";
const WASM = "roughline_bg.wasm";

/** @param {string} path */
const read = (path) => readFileSync(path, "utf8");

/**
 * @param {string} entry A path within the built site.
 * @param {import("esbuild").BuildOptions} [options]
 */
function bundle(entry, options) {
  const { outputFiles } = buildSync({
    entryPoints: [`${SITE}/${entry}`],
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    charset: "utf8",
    logLevel: "error",
    ...options,
    write: false,
  });
  return outputFiles[0].text;
}

/** The path of the optimised module. Optimising is slow, so an unchanged module is not done again. */
function optimisedWasm() {
  const source = `${SITE}/${WASM}`;
  const path = `target/wasm-opt/${createHash("sha256").update(readFileSync(source)).digest("hex")}.wasm`;
  if (!existsSync(path)) {
    rmSync("target/wasm-opt", { recursive: true, force: true });
    mkdirSync("target/wasm-opt");
    // The module names its own features. `--all-features` would write one that Chromium refuses.
    execFileSync("node_modules/.bin/wasm-opt", ["-O2", "--strip-debug", source, "-o", path]);
  }
  return path;
}

/**
 * Replaces the one match of `pattern`, so that a change to the page cannot go unnoticed.
 * @param {string} text
 * @param {RegExp} pattern
 * @param {string} replacement
 */
function replaceOnce(text, pattern, replacement) {
  if (!pattern.test(text)) throw new Error(`Nothing matches ${pattern}.`);
  return text.replace(pattern, () => replacement);
}

/** @param {string} wasm */
function writeSite(wasm) {
  // Trunk leaves one of its own links behind, and blank lines for the others.
  writeFileSync(
    "dist/index.html",
    read(`${SITE}/index.html`).replace(/<link data-trunk[^>]*>\s*/, ""),
  );
  for (const file of ["embed.html", "rough-line.js"]) {
    cpSync(`${SITE}/${file}`, `dist/${file}`);
  }
  for (const entry of ["app.js", "worker.js", "element.js", "embed.js", "app.css"]) {
    writeFileSync(
      `dist/${entry}`,
      bundle(entry, { external: entry === "embed.js" ? ["./element.js"] : [] }),
    );
  }
  cpSync(wasm, `dist/${WASM}`);
}

/** @param {string} wasm */
function writeOfflineFile(wasm) {
  const script = bundle("offline.js", {
    define: {
      INLINE_WASM: JSON.stringify(readFileSync(wasm).toString("base64")),
      // A page from disk may start only a classic worker.
      INLINE_WORKER: JSON.stringify(bundle("worker.js", { format: "iife" })),
    },
  });
  let page = replaceOnce(read("dist/index.html"), /<link rel="preload"[^>]*>/, "");
  page = replaceOnce(
    page,
    /<link rel="stylesheet"[^>]*>/,
    `<style>${read("dist/app.css")}</style>`,
  );
  page = replaceOnce(
    page,
    /<script type="module"[^>]*><\/script>/,
    `<script type="module">${script}</script>`,
  );
  writeFileSync("dist/roughline.html", page);
}

/** @param {string} wasm */
function writePackage(wasm) {
  cpSync("www/package", "pkg", { recursive: true });
  for (const licence of ["LICENSE-MIT", "LICENSE-APACHE"]) cpSync(licence, `pkg/${licence}`);
  cpSync(wasm, `pkg/${WASM}`);
  cpSync(`${SITE}/roughline.js`, "pkg/roughline.js");
  cpSync("dist/roughline.html", "pkg/roughline.html");

  // The element shares index.js's bindings, and so its one instance of the module.
  const external = ["./index.js", "../../roughline.js"];
  const element = bundle("package/element.js", { external, minify: false });
  writeFileSync("pkg/element.js", element.replaceAll('"../../roughline.js"', '"./roughline.js"'));

  // What follows the last function describes the raw module, which index.js keeps to itself.
  const types = read(`${SITE}/roughline.d.ts`);
  writeFileSync("pkg/roughline.d.ts", replaceOnce(types, /export type InitInput[^]*/, ""));

  const [, version] = /^version = "(.*)"/m.exec(read("Cargo.toml")) ?? [];
  const manifest = { ...JSON.parse(read("pkg/package.json")), version };
  writeFileSync("pkg/package.json", `${JSON.stringify(manifest, null, 2)}\n`);
}

for (const folder of ["dist", "pkg"]) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
}
const wasm = optimisedWasm();
writeSite(wasm);
writeOfflineFile(wasm);
writePackage(wasm);
console.log("Wrote dist/ and pkg/.");
