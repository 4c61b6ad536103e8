// One design and its results. The page and each element have one.

import { catalogue, readLink, readTexts, screen } from "../../roughline.js";

/** @import { Catalogue, FieldInfo, Screening, Sheet } from "../../roughline.js" */
/** @import { Engine } from "./engine.js" */
/** @import { Solution, SolveRequest } from "./jobs.js" */

/** @typedef {NonNullable<Sheet["resolved"]>} Resolved */
/** @typedef {{ key: string, name: string, sheet: Sheet, resolved: Resolved }} Pin */

/**
 * A solution with the inputs that it answers, which the fields may since have left behind.
 * @typedef {Solution & { inputs: Resolved, screening: Screening, pinned: Pin[] }} Result
 */

export const PIN_KEYS = ["pin1", "pin2", "pin3", "pin4"];

/** @type {Catalogue | undefined} */
let known;

/** The fields, presets and materials. The module must be loaded. */
export const library = () => (known ??= catalogue());

/** @param {string} key */
export const fieldInfo = (key) =>
  /** @type {FieldInfo} */ (library().fields.find((field) => field.key === key));

/** The keys of the fields that describe the line, as against the screening and the tools. */
export function designKeys() {
  const keys = library().fields.map((field) => field.key);
  return keys.slice(0, keys.indexOf("flist") + 1);
}

/** Sends `change` when a field changes, and `result` when a solution arrives. */
export class Calculator extends EventTarget {
  /** The fields as typed, wrong ones included. */
  sheet = readTexts({});
  /** The same, with each wrong field as it last was when right. */
  valid = this.sheet;
  /** @type {Result | undefined} */
  result;
  /** Why the latest solve failed, if it did. */
  failure = "";
  #engine;
  #extraFor;
  #requested = "";
  #isSolving = false;

  /**
   * @param {Engine} engine
   * @param {(chart: string) => string | undefined} extraFor What a chart needs beside the line.
   */
  constructor(engine, extraFor) {
    super();
    this.#engine = engine;
    this.#extraFor = extraFor;
  }

  get inputs() {
    return /** @type {Resolved} */ (this.valid.resolved);
  }

  /** Whether a wrong field keeps the results from following what is typed. */
  get isStale() {
    return !this.sheet.resolved;
  }

  /** @returns {"stale" | "busy" | "ready"} */
  get state() {
    if (this.isStale || this.failure) return "stale";
    return this.#isSolving ? "busy" : "ready";
  }

  /** @returns {Pin[]} */
  get pins() {
    return PIN_KEYS.filter((key) => this.valid.texts[key]).map((key) => {
      const sheet = readLink(this.valid.texts[key]);
      const resolved = /** @type {Resolved} */ (sheet.resolved);
      return { key, name: sheet.texts.name || `Pin ${key.at(-1)}`, sheet, resolved };
    });
  }

  /**
   * A field's value in SI units, or undefined if it is empty.
   * @param {string} key
   */
  number(key) {
    const value = this.inputs.values[key];
    return typeof value === "number" ? value : undefined;
  }

  /** @param {Record<string, string>} changes Text by key. */
  set(changes) {
    this.load(readTexts({ ...this.sheet.texts, ...changes }));
  }

  /** @param {Sheet} sheet */
  load(sheet) {
    this.sheet = sheet;
    const lastRight = sheet.problems.map(({ key }) => [key, this.valid.texts[key]]);
    const mended = sheet.resolved
      ? sheet
      : readTexts({ ...sheet.texts, ...Object.fromEntries(lastRight) });
    if (mended.resolved) this.valid = mended;
    this.#solve();
    this.dispatchEvent(new Event("change"));
  }

  /**
   * Calls `listener` now, and on each of `events`.
   * @param {() => void} listener
   * @param {...string} events
   */
  watch(listener, ...events) {
    for (const event of events) this.addEventListener(event, listener);
    listener();
  }

  // One solve runs at a time, and the next takes whatever the fields then hold. Results therefore
  // arrive in order, and typing never queues work.
  async #solve() {
    if (this.#isSolving) return;
    const { inputs, pins: pinned } = this;
    /** @type {SolveRequest} */
    const request = {
      design: inputs.design,
      frequency: inputs.screening.frequency,
      pins: pinned.map((pin) => pin.resolved.design),
      extra: this.#extraFor(this.valid.texts.chart),
    };
    const identity = JSON.stringify([request, inputs.screening, pinned.map((pin) => pin.name)]);
    if (identity === this.#requested) return;
    this.#requested = identity;
    this.#isSolving = true;
    try {
      const solution = await this.#engine.run("solve", request);
      this.result = { ...solution, inputs, pinned, screening: screen(inputs.screening) };
      this.failure = "";
    } catch (error) {
      this.failure = /** @type {Error} */ (error).message;
    }
    this.#isSolving = false;
    this.#solve();
    this.dispatchEvent(new Event("result"));
  }
}
