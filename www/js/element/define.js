// The <rough-line> element: its life cycle and its attributes.

import baseStyles from "../../css/base.css" with { type: "text" };
import elementStyles from "../../css/element.css" with { type: "text" };
import resultStyles from "../../css/results.css" with { type: "text" };
import { THEME_EVENT } from "../ui/chart-view.js";
import { fill, h, messageOf } from "../ui/dom.js";
import { Widget } from "./widget.js";

/**
 * @param {object} source
 * @param {() => Promise<unknown>} source.load Loads the module. It is called once for all elements.
 * @param {URL} source.page The full page, unless an element's `page` attribute names another.
 */
export function defineElement({ load, page }) {
  if (customElements.get("rough-line")) return;
  /** @type {Promise<unknown> | undefined} */
  let loaded;
  // A constructed sheet needs no inline style, so a strict content security policy allows it.
  const styles = new CSSStyleSheet();
  styles.replaceSync(baseStyles + resultStyles + elementStyles);

  class RoughLine extends HTMLElement {
    #root = h(
      "div",
      { class: "roughline widget" },
      h("p", { class: "waiting" }, "Roughline calculator"),
    );
    #visibility = new IntersectionObserver(
      (entries) => entries.some((entry) => entry.isIntersecting) && this.#start(),
      { rootMargin: "200px" },
    );
    /** @type {Widget | undefined} */
    #widget;

    constructor() {
      super();
      const shadow = this.attachShadow({ mode: "open" });
      shadow.adoptedStyleSheets = [styles];
      shadow.append(h("div", { class: "reset" }, this.#root));
      // Any field may be an attribute, and the list of fields comes with the module.
      new MutationObserver((changes) =>
        this.#update(changes.map((change) => change.attributeName ?? "")),
      ).observe(this, { attributes: true });
    }

    /** The detail of the latest `result` event. */
    get result() {
      return this.#widget?.detail;
    }

    connectedCallback() {
      this.#update([]);
      if (!this.#widget) this.#visibility.observe(this);
    }

    disconnectedCallback() {
      this.#visibility.disconnect();
    }

    async #start() {
      this.#visibility.disconnect();
      try {
        await (loaded ??= load());
      } catch (error) {
        loaded = undefined;
        return fill(
          this.#root,
          h(
            "p",
            { class: "problem", role: "alert" },
            `Roughline could not load: ${messageOf(error)}`,
          ),
        );
      }
      this.#widget ??= new Widget(this, this.#root, page);
    }

    /** @param {string[]} changed The attributes' names. */
    #update(changed) {
      this.#root.dataset.theme = this.getAttribute("theme") ?? "auto";
      if (changed.includes("theme")) dispatchEvent(new Event(THEME_EVENT));
      this.#widget?.update(changed);
    }
  }
  customElements.define("rough-line", RoughLine);
}
