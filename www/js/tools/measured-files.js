// The list of measured lines, each with its length.

import { button, fill, h } from "../ui/dom.js";
import { labelled, textBox } from "../ui/field.js";
import { withUnit } from "../ui/format.js";

/** @typedef {{ name: string, bytes: Uint8Array | string, length: string }} LineFile */

/**
 * The length in a name such as `line_0450u.s2p` or `cpw_2p5mm.s2p`. A bare number says too little.
 * @param {string} name
 */
function lengthIn(name) {
  const [, whole, fraction, unit] =
    /(\d+)(?:[.,p](\d+))?[ _]?(mm|mil|cm|[uµμ]m?)(?![a-z])/i.exec(name) ?? [];
  return whole
    ? `${Number(`${whole}.${fraction ?? 0}`)} ${unit.toLowerCase().replace(/^[uµμ]m?$/, "µm")}`
    : "";
}

export class LineFiles {
  /** @type {(LineFile & { element: HTMLElement, refresh: (problem?: string) => void })[]} */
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
    return this.#rows.map(({ name, bytes, length }) => ({
      name,
      bytes,
      length: withUnit(length.trim(), "mm"),
    }));
  }

  /**
   * Adds files. One of the same name as an earlier one replaces it.
   * @param {{ name: string, bytes: LineFile["bytes"] }[]} files
   * @param {(name: string) => boolean} [isDropped] Which earlier files to take out.
   */
  add(files, isDropped = () => false) {
    const kept = this.#rows.filter(
      ({ name }) => !isDropped(name) && !files.some((file) => file.name === name),
    );
    this.#set([...kept, ...files.map((file) => this.#row(file))]);
  }

  /**
   * Shows a message beside one file's length, and clears the others.
   * @param {number} index
   * @param {string} [message]
   */
  mark(index, message) {
    this.#rows.forEach((row, other) => row.refresh(other === index ? message : ""));
  }

  /** @param {{ name: string, bytes: LineFile["bytes"] }} file */
  #row({ name, bytes }) {
    const box = textBox({ value: lengthIn(name), placeholder: "length" });
    const { element: lengthField, refresh } = labelled(`Length of ${name}`, box, "mm");
    const remove = button("Remove", () => this.#set(this.#rows.filter((other) => other !== row)), {
      "aria-label": `Remove ${name}`,
    });
    const compare = button(
      "S-parameters",
      () => this.#compare(this.lines[this.#rows.indexOf(row)]),
      { "aria-label": `S-parameters of ${name}` },
    );
    /** @type {LineFile & { element: HTMLElement, refresh: typeof refresh }} */
    const row = {
      name,
      bytes,
      length: box.value,
      refresh,
      element: h("div", { class: "file" }, lengthField, compare, remove),
    };
    box.addEventListener("input", () => {
      row.length = box.value;
      this.#changed();
    });
    return row;
  }

  /** @param {(LineFile & { element: HTMLElement, refresh: (problem?: string) => void })[]} rows */
  #set(rows) {
    this.#rows = rows;
    fill(
      this.element,
      rows.map((row) => row.element),
    );
    this.#changed();
  }
}
