// The switch terms of raw analyser data: one two-port file, or a one-port file for each direction.

import { button, fill, h } from "../ui/dom.js";
import { bytesOf, filePicker, intro } from "./parts.js";

/** @typedef {{ name: string, bytes: Uint8Array }} TermFile */

const REVERSE = /rev|(?:gamma|sw|[^a-z]g|^g)[ _-]?r(?![a-z])|12/i;

/** @param {string} name */
const isOnePort = (name) => /\.s1p$/i.test(name);

/**
 * Whether a file that was dropped among the lines holds switch terms, by its name.
 * @param {{ name: string }} file
 */
export const holdsSwitchTerms = ({ name }) =>
  /switch|sw[ _-]?term/i.test(name) ||
  (isOnePort(name) && /gamma|forward|fwd|rev|^g[fr]\b/i.test(name));

export class SwitchTerms {
  /** @type {TermFile[]} The two-port file, or the forward and then the reverse one. */
  #files = [];
  #changed;
  #state = h("p", { class: "row" });
  element;

  /**
   * @param {() => void} changed
   * @param {(error: unknown) => void} failed
   */
  constructor(changed, failed) {
    this.#changed = changed;
    this.element = h(
      "details",
      {},
      h("summary", {}, "Switch terms, for uncalibrated data"),
      intro(
        "One two-port file with the forward term as S21 and the reverse one as S12, or a one-port file of each.",
      ),
      filePicker("Choose the switch terms", (files) => this.open(files).catch(failed), {
        multiple: true,
      }),
      this.#state,
    );
  }

  /** As `extractLine` takes them. A one-port file counts once it has its partner. */
  get value() {
    const [forward, reverse] = this.#files;
    if (reverse) return { forward, reverse };
    return forward && !isOnePort(forward.name) ? forward : undefined;
  }

  /** @param {File[]} chosen */
  async open(chosen) {
    const read = async (/** @type {File} */ file) => ({
      name: file.name,
      bytes: await bytesOf(file),
    });
    const files = await Promise.all(chosen.map(read));
    if (files.length > 2)
      throw new Error("Choose one two-port file of switch terms, or two one-port files.");
    const isPartner = files.length === 1 && isOnePort(files[0].name) && !this.value;
    const all = isPartner ? [...this.#files, ...files] : files;
    this.element.open = true;
    this.#set(all.toSorted((a, b) => Number(REVERSE.test(a.name)) - Number(REVERSE.test(b.name))));
  }

  /** @param {TermFile[]} files */
  #set(files) {
    this.#files = files;
    const [first, second] = files.map(({ name }) => name);
    let text = `Correcting with ${first}.`;
    if (second) text = `Forward: ${first}. Reverse: ${second}.`;
    else if (!this.value) text = `${first} is one direction. Add the other.`;
    fill(
      this.#state,
      files.length > 0 && [
        h("span", { role: "status" }, text),
        second !== undefined && button("Swap", () => this.#set(files.toReversed())),
        button("Remove", () => this.#set([]), { "aria-label": "Remove the switch terms" }),
      ],
    );
    this.#changed();
  }
}
