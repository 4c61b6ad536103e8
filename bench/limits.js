// Each reader at its limits. Every case runs in a process of its own, whose module may not grow
// past 1 GB, so that its memory is its own.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

import init, { fromJson, readSurface, readTouchstone } from "../pkg/index.js";
import { report } from "./measure.js";

const MOST_VALUES = 17_000_000;
/** What a reader may take whatever the file's size, in bytes. */
const BASE = 32e6;

/**
 * `head`, and then `count` lines that go round `cycle`.
 * @param {string} head
 * @param {string[]} cycle Lines of one length.
 * @param {number} count
 */
function repeated(head, cycle, count) {
  const body = Buffer.alloc(count * cycle[0].length, cycle.join(""));
  return Buffer.concat([Buffer.from(head), body]);
}

/**
 * @param {number} count
 * @param {string} pairs What follows each frequency.
 */
const touchstone = (count, pairs) =>
  Buffer.from(`# Hz S RI\n${Array.from({ length: count }, (_, f) => f + pairs).join("")}`);

/** @param {number} rows Of 4000 heights, in 16 bits. */
function binaryScan(rows) {
  const bytes = Buffer.alloc(81 + 8000 * rows, "3141592");
  bytes.fill(0, 0, 81).write("bISO-1.0");
  bytes.writeUInt16LE(4000, 42);
  bytes.writeUInt16LE(rows, 44);
  for (const at of [46, 54, 62]) bytes.writeDoubleLE(1e-9, at);
  bytes[79] = 5;
  return bytes;
}

/** @param {number} bytes */
function designFile(bytes) {
  const line = { width: 5e-5, gap: 2e-5, thickness: 2e-6 };
  return Buffer.from(JSON.stringify({ line, substrate: { height: 2e-4, eps_r: 9 } }).padEnd(bytes));
}

const scan = (/** @type {Buffer} */ bytes) => readSurface(bytes, { unit: "nm" });
const digits = (/** @type {string} */ end) => [..."3141592"].map((digit) => digit + end);
const MATRIX_ROWS = digits(" ").map((digit) => `${(digit + "2 7 1 ").repeat(1000)}\n`);
const FULL_PAIRS = " 0.12345678901234567 -0.1234567890123456".repeat(4);

/**
 * Each reader, and its file when `past` is 0 or 1. The shortest numbers take the most memory for
 * their size, and the longest the most time.
 * @type {Record<string, [(bytes: Buffer) => unknown, (past: number) => Buffer]>}
 */
const CASES = {
  "One-column scan": [scan, (past) => repeated("", digits("\n"), MOST_VALUES + past)],
  "One-column scan, 85 MB": [scan, (past) => repeated("", digits(".25\n"), MOST_VALUES + past)],
  "Matrix scan": [scan, (past) => repeated("", MATRIX_ROWS, MOST_VALUES / 4000 + past)],
  "Binary scan": [scan, (past) => binaryScan(MOST_VALUES / 4000 + past)],
  "Two-port, short numbers": [
    readTouchstone,
    (past) => touchstone(250_000 + past, " 0 0 1 0 1 0 0 0\n"),
  ],
  "Two-port, long numbers": [
    readTouchstone,
    (past) => touchstone(250_000 + past, `${FULL_PAIRS}\n`),
  ],
  "Four-port, short numbers": [
    readTouchstone,
    (past) => touchstone(125_000 + past, " 0 0 1 0 1 0 0 0\n".repeat(4)),
  ],
  "Four-port, long numbers": [
    readTouchstone,
    (past) => touchstone(125_000 + past, `${FULL_PAIRS}\n`.repeat(4)),
  ],
  "Design file": [fromJson, (past) => designFile(1_000_000 + past)],
};

/**
 * @param {string} name
 * @param {number} past
 */
async function runCase(name, past) {
  const { memory } = await init();
  const [read, file] = CASES[name];
  const bytes = file(past);
  const start = performance.now();
  let refusal = "";
  try {
    read(bytes);
  } catch (error) {
    if (error instanceof WebAssembly.RuntimeError) throw error;
    refusal = String(error);
  }
  const seconds = (performance.now() - start) / 1000;
  if ((refusal !== "") !== past > 0) throw new Error(`${name}: ${refusal || "not refused"}`);
  return { seconds, size: bytes.length, memory: memory.buffer.byteLength };
}

export function benchLimits() {
  const self = fileURLToPath(import.meta.url);
  for (const name of Object.keys(CASES)) {
    const [inside, past] = ["0", "1"].map((step) =>
      JSON.parse(
        String(execFileSync(process.execPath, ["--wasm-max-mem-pages=15258", self, name, step])),
      ),
    );
    const detail = `${(inside.size / 1e6).toFixed(0)} MB, read in ${inside.seconds.toFixed(1)} s`;
    const times = Math.max(0, inside.memory - BASE) / inside.size;
    report(`${name}: memory past 32 MB, over its size`, times, "×", 10, detail);
    report(`${name}: refused just past the limit`, past.seconds, "s", 1);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [name, past] = process.argv.slice(2);
  if (name) console.log(JSON.stringify(await runCase(name, Number(past))));
  else benchLimits();
}
