// Splits the module into a core, which gives the first answer, and the rest, which follows it.
//
// The core is the whole module with zeros for the code and the data that it does not need. A zero is
// the instruction `unreachable`, so such code traps before it can read such data, and gzip makes next
// to nothing of either. The rest has the whole module's byte for each zero of the core, in order.
// www/js/engine/module.js puts the two together again.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

/** What the worker calls for the first answer. */
const FIRST_JOB = ["analyze"];
/** Code that the first answer could reach, but does not. Its entry must be `#[inline(never)]`. */
const LATER =
  /WaveSolver>?::solve|with_leakage|add_strongest|wave_warnings|Relaxations>?::fit|cell_excess_near/;

/**
 * @typedef {object} Graph See scripts/wasm-tool/src/graph.rs.
 * @property {{ name: string, places: { start: number, end: number }[], uses: number[] }[]} parts
 * @property {Record<string, number>} exports
 * @property {number} length
 */

/** The exports that the page's scripts import by name, and so may call at any time. */
function namedImports() {
  const names = [];
  for (const path of readdirSync("www/js", { recursive: true, encoding: "utf8" })) {
    if (!path.endsWith(".js")) continue;
    const source = readFileSync(`www/js/${path}`, "utf8");
    for (const [, list] of source.matchAll(/^import [^;{]*\{([^}]*)\} from ".*\/roughline\.js"/gm))
      names.push(...(list.match(/\w+/g) ?? []));
  }
  return names;
}

/**
 * The parts `roots` and all that they use, by index.
 * @param {Graph} graph
 * @param {number[]} roots
 * @param {RegExp} [leftOut] Functions of such a name are left out, and not followed.
 */
function reachable({ parts }, roots, leftOut) {
  const found = new Set(roots);
  // The loop also visits what it adds.
  for (const index of found) {
    for (const used of parts[index].uses) if (!leftOut?.test(parts[used].name)) found.add(used);
  }
  return found;
}

/** @param {Graph} graph */
function coreParts(graph) {
  const indices = (/** @type {string[]} */ names) => names.flatMap((it) => graph.exports[it] ?? []);
  const bindingsOwn = Object.keys(graph.exports).filter((name) => name.startsWith("__"));
  return [
    ...reachable(graph, [0, ...indices([...bindingsOwn, ...namedImports()])]),
    ...reachable(graph, indices(FIRST_JOB), LATER),
  ];
}

/** The module as the linker wrote it, before it was bound. */
function linkedModule() {
  const where = ["--wasm", "sh", "-c", 'printf %s "${CARGO_TARGET_DIR:-target}"'];
  return `${execFileSync("scripts/with-tools.sh", where)}/wasm32-unknown-unknown/release/roughline.wasm`;
}

/**
 * The bound module at `path` without its functions' names, whole and in its two parts.
 * @param {string} path
 */
export function split(path) {
  const command = ["graph", linkedModule(), path];
  /** @type {Graph} */
  const graph = JSON.parse(
    execFileSync("target/wasm-tool", command, { maxBuffer: Infinity }).toString(),
  );
  const whole = readFileSync(path).subarray(0, graph.length);
  const core = Buffer.from(whole);
  // Pieces of data can overlap, so all is cleared before the core's own is put back.
  for (const { start, end } of graph.parts.flatMap(({ places }) => places))
    core.fill(0, start, end);
  for (const { start, end } of coreParts(graph).flatMap((index) => graph.parts[index].places))
    whole.copy(core, start, start, end);
  return { whole, core, rest: Buffer.from(whole.filter((_, at) => core[at] === 0)) };
}
