// Splits the module into a core, which gives the first answer, and the rest, which follows it.
//
// The core is the whole module with zeros for the code that it does not need. A zero is the
// instruction `unreachable`, so such code traps, and gzip makes next to nothing of it. The rest has
// that code, and zeros elsewhere. www/js/engine/module.js adds the two together again.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

/** What the worker calls for the first answer. */
const FIRST_JOB = ["analyze"];
/** Code that the first answer could reach, but does not. Its entry must be `#[inline(never)]`. */
const LATER = /WaveSolver>?::solve|with_leakage|cell_excess_near/;

/** Modules whose trait methods and closures no function of the core calls. */
const NEVER_CALLED_BACK =
  /plotters|rustfft|roughline::(chart::painter|files::(surface|touchstone|spice)|numeric::(rational|least_squares|peak)|line::(macromodel|settling)|studies::(time_domain|solver_settings))/;
/** Bytes. A shorter function may have been merged with its like from any other module. */
const SURELY_UNIQUE = 200;

/**
 * @typedef {object} CallGraph See scripts/wasm-tool/src/calls.rs.
 * @property {Record<string, { start: number, end: number, calls: number[] }>} functions
 * @property {Record<string, string>} names
 * @property {Record<string, number>} exports
 * @property {number[]} indirect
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
 * The functions `roots` and all that they call, by index.
 * @param {CallGraph} graph
 * @param {number[]} roots
 * @param {(index: number) => boolean} [isWanted] Other functions are left out, and not followed.
 */
function reachable(graph, roots, isWanted = () => true) {
  const found = new Set(roots.filter(isWanted));
  // The loop also visits what it adds.
  for (const index of found) {
    for (const callee of graph.functions[index]?.calls ?? [])
      if (isWanted(callee)) found.add(callee);
  }
  return found;
}

/** @param {CallGraph} graph */
function coreFunctions(graph) {
  const indices = (/** @type {string[]} */ names) => names.map((name) => graph.exports[name]);
  const bindingsOwn = Object.keys(graph.exports).filter((name) => name.startsWith("__"));
  const isEarly = (/** @type {number} */ index) => !LATER.test(graph.names[index] ?? "");
  const mayBeCalledBack = (/** @type {number} */ index) => {
    const { start, end } = graph.functions[index] ?? { start: 0, end: 0 };
    return end - start < SURELY_UNIQUE || !NEVER_CALLED_BACK.test(graph.names[index] ?? "");
  };
  return new Set([
    ...reachable(graph, indices([...bindingsOwn, ...namedImports()])),
    ...reachable(graph, indices(FIRST_JOB), isEarly),
    ...reachable(graph, graph.indirect, (index) => isEarly(index) && mayBeCalledBack(index)),
  ]);
}

/**
 * The module at `path` without its functions' names, whole and in its two parts.
 * @param {string} path
 * @param {string} manual What `manual()` returns. This text goes where that function goes.
 */
export function split(path, manual) {
  const json = execFileSync("target/wasm-tool", ["calls", path], { maxBuffer: Infinity });
  /** @type {CallGraph} */
  const graph = JSON.parse(json.toString());
  const kept = coreFunctions(graph);
  const whole = readFileSync(path).subarray(0, graph.length);
  const [core, rest] = [Buffer.from(whole), Buffer.alloc(whole.length)];
  /** @type {(start: number, end: number) => void} */
  const moveToRest = (start, end) => {
    whole.copy(rest, start, start, end);
    core.fill(0, start, end);
  };
  for (const [index, { start, end }] of Object.entries(graph.functions)) {
    // The last byte ends the function, and stays.
    if (!kept.has(Number(index))) moveToRest(start, end - 1);
  }
  if (!kept.has(graph.exports.manual)) {
    const start = whole.indexOf(manual);
    if (start < 0) throw new Error("The manual is not in the module in one piece.");
    moveToRest(start, start + Buffer.byteLength(manual));
  }
  return { whole, core, rest };
}
