// Turns the sources and the module in target/site into the site (dist/) and the npm package (pkg/).

import { hash } from "node:crypto";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";

import { buildSync } from "esbuild";

import { split } from "./split.js";

const SITE = "target/site";
const WASM = "roughline_bg.wasm";

/** @param {string} path */
const read = (path) => readFileSync(path, "utf8");

/** @type {import("esbuild").BuildOptions} */
const BUNDLING = {
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  charset: "utf8",
  logLevel: "error",
};

/**
 * One script with all that it imports.
 * @param {string} entry A path within the built site.
 * @param {import("esbuild").BuildOptions} [options]
 */
function bundle(entry, options) {
  const entryPoints = [`${SITE}/${entry}`];
  return buildSync({ ...BUNDLING, ...options, entryPoints, write: false }).outputFiles[0].text;
}

/**
 * Replaces `pattern`, which must match, so that a change to the page cannot go unnoticed.
 * @param {string} text
 * @param {RegExp} pattern
 * @param {string} replacement
 */
function replaced(text, pattern, replacement) {
  if (!pattern.test(text)) throw new Error(`Nothing matches ${pattern}.`);
  return text.replace(pattern, () => replacement);
}

/** Lets `initSync` move a thread from the core to the whole module. As generated, it runs once. */
function allowSecondInit() {
  const path = `${SITE}/roughline.js`;
  const guarded = /function initSync\(module\) {\s*if \(wasm !== undefined\) return wasm;/;
  writeFileSync(path, replaced(read(path), guarded, "function initSync(module) {"));
}

/**
 * @param {Buffer} core
 * @param {Buffer} rest
 */
function writeSite(core, rest) {
  // Named by its content, so that a page left open cannot fetch the rest of a later build. It is
  // no module by itself, but hosts compress what ends in .wasm.
  const restName = `roughline-rest-${hash("sha256", rest).slice(0, 8)}.wasm`;
  // The entries share what they have in common, so that no code is shipped twice.
  const entryPoints = ["app.js", "worker.js", "element.js", "app.css"].map(
    (entry) => `${SITE}/${entry}`,
  );
  const { metafile } = buildSync({
    ...BUNDLING,
    entryPoints,
    outdir: "dist",
    splitting: true,
    chunkNames: "shared-[hash]",
    define: { REST_OF_MODULE: JSON.stringify(restName) },
    metafile: true,
  });
  const chunks = metafile.outputs["dist/app.js"].imports
    .filter(({ kind }) => kind !== "dynamic-import")
    .map(({ path }) => basename(path));
  const preloads = chunks.map((chunk) => `<link rel="modulepreload" href="${chunk}" />`).join("");
  // They take the place of the links that are meant for Trunk.
  writeFileSync(
    "dist/index.html",
    replaced(read(`${SITE}/index.html`), /(<link\s+data-trunk[^>]*>\s*)+/, preloads),
  );
  for (const file of ["embed.html", "embed.js", "rough-line.js"])
    cpSync(`${SITE}/${file}`, `dist/${file}`);
  writeFileSync(`dist/${WASM}`, core);
  writeFileSync(`dist/${restName}`, rest);
}

/** The worker's script, as a string's source. A page from disk may start only a classic worker. */
const inlineWorker = () => JSON.stringify(bundle("worker.js", { format: "iife" }));

/** @param {Buffer} wasm */
function writeOfflineFile(wasm) {
  const script = bundle("offline.js", {
    define: {
      INLINE_WASM: JSON.stringify(wasm.toString("base64")),
      INLINE_WORKER: inlineWorker(),
    },
  });
  let page = replaced(read("dist/index.html"), /<link rel="(module)?preload"[^>]*>/g, "");
  page = replaced(page, /<link rel="stylesheet"[^>]*>/, `<style>${read("dist/app.css")}</style>`);
  page = replaced(
    page,
    /<script type="module"[^>]*><\/script>/,
    `<script type="module">${script}</script>`,
  );
  writeFileSync("dist/roughline.html", page);
}

/**
 * Makes a call before `init` say so. As generated, it fails on a property of `undefined`.
 * @param {string} bindings
 */
function withInitCheck(bindings) {
  const message = "Roughline is not loaded yet. Call `await init()` before any other function.";
  const guarded = replaced(bindings, /wasm !== undefined/g, "wasmModule !== undefined");
  return `${guarded}\nwasm = new Proxy({}, { get() { throw new Error("${message}"); } });\n`;
}

/** @param {Buffer} wasm */
function writePackage(wasm) {
  cpSync("www/package", "pkg", { recursive: true });
  for (const licence of ["LICENSE-MIT", "LICENSE-APACHE"]) cpSync(licence, `pkg/${licence}`);
  writeFileSync(`pkg/${WASM}`, wasm);
  writeFileSync("pkg/roughline.js", withInitCheck(read(`${SITE}/roughline.js`)));
  cpSync("dist/roughline.html", "pkg/roughline.html");

  // The element shares index.js's bindings, and so its one instance of the module.
  const external = ["./index.js", "../../roughline.js"];
  const define = { INLINE_WORKER: inlineWorker() };
  const element = bundle("package/element.js", { external, define, minify: false });
  writeFileSync("pkg/element.js", element.replaceAll('"../../roughline.js"', '"./roughline.js"'));

  // What follows the last function describes the raw module, which index.js keeps to itself.
  const types = read(`${SITE}/roughline.d.ts`);
  writeFileSync("pkg/roughline.d.ts", replaced(types, /export type InitInput[^]*/, ""));

  const [, version] = /^version = "(.*)"/m.exec(read("Cargo.toml")) ?? [];
  const manifest = { ...JSON.parse(read("pkg/package.json")), version };
  writeFileSync("pkg/package.json", `${JSON.stringify(manifest, null, 2)}\n`);
}

for (const folder of ["dist", "pkg"]) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
}
const { whole, core, rest } = split(`${SITE}/${WASM}`);
allowSecondInit();
writeSite(core, rest);
writeOfflineFile(whole);
writePackage(whole);
