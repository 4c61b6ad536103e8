// Turns the sources and the module in target/site into the site (dist/) and the npm package (pkg/).

import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";

import { buildSync } from "esbuild";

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

/** @param {string} wasm */
function writeSite(wasm) {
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
    metafile: true,
  });
  const chunks = metafile.outputs["dist/app.js"].imports.map(({ path }) => basename(path));
  const preloads = chunks.map((chunk) => `<link rel="modulepreload" href="${chunk}" />`).join("");
  // They take the place of the links that are meant for Trunk.
  writeFileSync(
    "dist/index.html",
    replaced(read(`${SITE}/index.html`), /(<link\s+data-trunk[^>]*>\s*)+/, preloads),
  );
  for (const file of ["embed.html", "embed.js", "rough-line.js"])
    cpSync(`${SITE}/${file}`, `dist/${file}`);
  cpSync(wasm, `dist/${WASM}`);
}

/** The worker's script, as a string's source. A page from disk may start only a classic worker. */
const inlineWorker = () => JSON.stringify(bundle("worker.js", { format: "iife" }));

/** @param {string} wasm */
function writeOfflineFile(wasm) {
  const script = bundle("offline.js", {
    define: {
      INLINE_WASM: JSON.stringify(readFileSync(wasm).toString("base64")),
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

/** @param {string} wasm */
function writePackage(wasm) {
  cpSync("www/package", "pkg", { recursive: true });
  for (const licence of ["LICENSE-MIT", "LICENSE-APACHE"]) cpSync(licence, `pkg/${licence}`);
  cpSync(wasm, `pkg/${WASM}`);
  cpSync(`${SITE}/roughline.js`, "pkg/roughline.js");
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
const wasm = `${SITE}/${WASM}`;
writeSite(wasm);
writeOfflineFile(wasm);
writePackage(wasm);
