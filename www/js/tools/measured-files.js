// The list of measured lines, each with its length.

import { button, fill, h } from "../ui/dom.js";
import { labelled, textBox } from "../ui/field.js";
import { withUnit } from "../ui/format.js";
import { lengthsIn } from "./line-lengths.js";

/** @typedef {{ name: string, bytes: Uint8Array | string, length: string }} LineFile */

/**
 * @typedef {object} Row
 * @property {string} name
 * @property {LineFile["bytes"]} bytes
 * @property {HTMLInputElement} box Its length.
 * @property {boolean} isTyped Whether the length is the user's, and not from the name.
 * @property {HTMLElement} element
 * @property {(problem?: string) => void} refresh
 */

export class LineFiles {
  /** @type {Row[]} */
  #rows = [];
  #changed;
  #compare;
  element = h("div", { class: "files" });

  /**
   * @param {() => void} changed
   * @param {(file: LineFile) => void} compare Shows one file's S-parameters beside the model's.
   */
  constructor(changed, compare) {
    this.#changed = changed;
    this.#compare = compare;
  }

  /** @returns {LineFile[]} Each length has its unit, or is empty. */
  get lines() {
    return this.#rows.map(({ name, bytes, box }) => ({
      name,
      bytes,
      length: withUnit(box.value.trim(), "mm"),
    }));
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
    this.#rows.forEach((row, other) => row.refresh(other === index ? message : ""));
  }

  /** @param {{ name: string, bytes: LineFile["bytes"], isPair?: boolean }} file */
  #row({ name, bytes, isPair }) {
    const box = textBox({ placeholder: "length" });
    const { element: lengthField, refresh } = labelled(`Length of ${name}`, box, "mm");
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
      box,
      isTyped: false,
      refresh,
      element: h("div", { class: "file" }, lengthField, compare, remove),
    };
    box.addEventListener("input", () => {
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
      if (!row.isTyped && (isAdding || lengths[index])) row.box.value = lengths[index];
    });
    fill(
      this.element,
      rows.map((row) => row.element),
    );
    this.#changed();
  }
}
