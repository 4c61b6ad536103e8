// The list of measured lines, each with its length.

import { button, fill, h } from "../ui/dom.js";
import { lengthsIn } from "./line-lengths.js";
import { quantityBox } from "./parts.js";

/** @import { Calculator } from "../engine/calculator.js" */
/** @typedef {{ name: string, bytes: Uint8Array | string, length: string }} LineFile */

/**
 * @typedef {object} Row
 * @property {string} name
 * @property {LineFile["bytes"]} bytes
 * @property {ReturnType<typeof quantityBox>} length
 * @property {boolean} [isPair]
 * @property {boolean} isTyped Whether the length is the user's, and not from the name.
 * @property {HTMLElement} element
 */

export class LineFiles {
  /** @type {Row[]} */
  #rows = [];
  #calculator;
  #changed;
  #compare;
  element = h("div", { class: "files" });

  /**
   * @param {Calculator} calculator
   * @param {() => void} changed
   * @param {(file: LineFile) => void} compare Shows one file's S-parameters beside the model's.
   */
  constructor(calculator, changed, compare) {
    this.#calculator = calculator;
    this.#changed = changed;
    this.#compare = compare;
  }

  /** @returns {LineFile[]} Each length has its unit, or is empty. */
  get lines() {
    return this.#rows.map(({ name, bytes, length }) => ({
      name,
      bytes,
      length: length.value() ?? "",
    }));
  }

  get hasPair() {
    return this.#rows.some(({ isPair }) => isPair);
  }

  /**
   * Adds files. One of the same name as an earlier one replaces it.
   * @param {{ name: string, bytes: LineFile["bytes"], isPair?: boolean }[]} files
   * @param {(name: string) => boolean} [isDropped] Which earlier files to take out.
   */
  add(files, isDropped = () => false) {
    const kept = this.#rows.filter(
      ({ name }) => !isDropped(name) && !files.some((file) => file.name === name),
    );
    this.#set([...kept, ...files.map((file) => this.#row(file))], true);
  }

  /**
   * Shows a message beside one file's length, and clears the others.
   * @param {number} index
   * @param {string} [message]
   */
  mark(index, message) {
    this.#rows.forEach((row, other) => row.length.refresh(other === index ? message : ""));
  }

  /** @param {{ name: string, bytes: LineFile["bytes"], isPair?: boolean }} file */
  #row({ name, bytes, isPair }) {
    const length = quantityBox(this.#calculator, `Length of ${name}`, "mm", "length");
    const remove = button("Remove", () => this.#set(this.#rows.filter((other) => other !== row)), {
      "aria-label": `Remove ${name}`,
    });
    const compare = button(
      "S-parameters",
      () => this.#compare(this.lines[this.#rows.indexOf(row)]),
      { "aria-label": `S-parameters of ${name}`, hidden: isPair },
    );
    /** @type {Row} */
    const row = {
      name,
      bytes,
      length,
      isPair,
      isTyped: false,
      element: h("div", { class: "file" }, length.element, compare, remove),
    };
    length.box.addEventListener("input", () => {
      row.isTyped = true;
      this.#changed();
    });
    return row;
  }

  /** @param {Row[]} rows */
  #set(rows, isAdding = false) {
    this.#rows = rows;
    // A new name may settle what the earlier ones mean. Taking one out unsettles nothing.
    const lengths = lengthsIn(rows.map(({ name }) => name));
    rows.forEach((row, index) => {
      if (!row.isTyped && (isAdding || lengths[index])) row.length.set(lengths[index]);
    });
    fill(
      this.element,
      rows.map((row) => row.element),
    );
    this.#changed();
  }
}
