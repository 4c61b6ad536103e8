// Named figures, as the items of a description list.

import { h } from "../ui/dom.js";

/**
 * Makes a link to a section of the manual.
 * @typedef {(topic: string, text: string) => HTMLElement} HelpLink
 */

/**
 * @param {import("./line-figures.js").Figure[]} figures
 * @param {HelpLink} [help]
 */
export function figureItems(figures, help) {
  return figures.map(([name, value, topic]) =>
    h("div", {}, h("dt", {}, topic && help ? help(topic, name) : name), h("dd", {}, value)),
  );
}
