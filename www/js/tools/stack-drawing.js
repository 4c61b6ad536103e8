// A board's stack as a drawing, on which the signal layer and its planes are picked.

import { fill, h } from "../ui/dom.js";
import { number } from "../ui/format.js";

/** @import { StackupLayer } from "../../roughline.js" */
/** @import { Units } from "../ui/units.js" */

/** @typedef {{ signal: string, references: string[] }} Choice */

/** @type {Record<string, string>} */
const KINDS = { core: "Core", prepreg: "Prepreg", mask: "Solder mask" };

/** The thickest dielectric is drawn this high, in pixels. The others go by the square root. */
const TALLEST = 56;

export class StackDrawing {
  /** @type {StackupLayer[]} */
  #layers = [];
  /** @type {Map<string, { row: HTMLElement, signal: HTMLInputElement, plane: HTMLInputElement }>} */
  #coppers = new Map();
  /** @type {(() => void)[]} */
  #captions = [];
  #units;
  #changed;
  /** @type {Choice} */
  choice = { signal: "", references: [] };
  element = h("div", { class: "stack", role: "group", "aria-label": "The board's layers" });

  /**
   * @param {() => Units} units
   * @param {() => void} changed
   */
  constructor(units, changed) {
    this.#units = units;
    this.#changed = changed;
  }

  /**
   * Draws a board, with the line on its top layer.
   * @param {StackupLayer[]} layers
   */
  show(layers) {
    [this.#layers, this.#captions] = [layers, []];
    this.#coppers.clear();
    fill(
      this.element,
      layers.map((layer) => (layer.kind === "copper" ? this.#copper(layer) : this.#slab(layer))),
    );
    this.restate();
    this.#pickSignal(this.#names[0]);
  }

  /** Writes the thicknesses in the present units. */
  restate() {
    for (const caption of this.#captions) caption();
  }

  get #names() {
    return [...this.#coppers.keys()];
  }

  /**
   * @param {StackupLayer} layer
   * @param {string} name
   */
  #caption({ label, thickness, eps_r: eps, loss_tangent: loss }, name) {
    const figures = h("span");
    const material = eps === null ? "" : `, εr ${number(eps, 4)}, tan δ ${number(loss)}`;
    this.#captions.push(() => fill(figures, this.#units().length(thickness, "size", 4) + material));
    return h("span", { class: "caption" }, h("b", {}, name), label && ` ${label}`, " ", figures);
  }

  /** @param {StackupLayer} layer */
  #slab(layer) {
    const thickest = Math.max(...this.#layers.map(({ thickness }) => thickness));
    const row = h("div", { class: `layer ${layer.kind}` }, this.#caption(layer, KINDS[layer.kind]));
    row.style.minHeight = `${TALLEST * Math.sqrt(layer.thickness / thickest)}px`;
    return row;
  }

  /** @param {StackupLayer} layer */
  #copper(layer) {
    const { name } = layer;
    const signal = h("input", {
      type: "radio",
      name: "stack-signal",
      "aria-label": `Signal on ${name}`,
      onchange: () => this.#pickSignal(name),
    });
    /** @type {HTMLInputElement} */
    const plane = h("input", {
      type: "checkbox",
      "aria-label": `Plane on ${name}`,
      onchange: () => this.#pickPlane(name, plane.checked),
    });
    const row = h(
      "div",
      { class: "layer copper" },
      this.#caption(layer, name),
      h("span", { class: "metal" }),
      h("label", {}, signal, "Signal"),
      h("label", {}, plane, "Plane"),
    );
    this.#coppers.set(name, { row, signal, plane });
    return row;
  }

  /** @param {string} signal Its neighbours become its planes. */
  #pickSignal(signal) {
    const place = this.#names.indexOf(signal);
    const references = this.#names.filter((_, other) => Math.abs(other - place) === 1);
    this.#set({ signal, references });
  }

  /**
   * A new plane takes the place of the one on its side.
   * @param {string} name
   * @param {boolean} isPlane
   */
  #pickPlane(name, isPlane) {
    const { signal, references } = this.choice;
    const isAbove = (/** @type {string} */ layer) =>
      this.#names.indexOf(layer) < this.#names.indexOf(signal);
    const others = references.filter((other) => isAbove(other) !== isAbove(name));
    this.#set({ signal, references: isPlane ? [...others, name] : others });
  }

  /** @param {Choice} choice */
  #set(choice) {
    this.choice = choice;
    for (const [name, { row, signal, plane }] of this.#coppers) {
      signal.checked = plane.disabled = name === choice.signal;
      plane.checked = choice.references.includes(name);
      row.dataset.role = signal.checked ? "signal" : plane.checked ? "plane" : "";
    }
    this.#changed();
  }

  get isOuter() {
    return [this.#names[0], this.#names.at(-1)].includes(this.choice.signal);
  }
}
