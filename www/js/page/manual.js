// The manual of formulas, sources and ranges.

import * as wasm from "../../roughline.js";
import { completeModule } from "../engine/module.js";
import { h, messageOf } from "../ui/dom.js";
import { openDialog } from "./dialog.js";

/** @param {string} topic A section's heading, in lower case with hyphens. */
function openManual(topic) {
  const text = h("div", { class: "manual" }, "Loading…");
  completeModule().then(
    () => showManual(text, topic),
    (error) => (text.textContent = `The manual could not be loaded: ${messageOf(error)}.`),
  );
  return openDialog("Formulas, sources and ranges", text);
}

/**
 * @param {HTMLElement} text
 * @param {string} topic
 */
function showManual(text, topic) {
  // The project's own docs, rendered when the module was built.
  text.innerHTML = wasm.manual();
  // Links to the other docs lead nowhere from here.
  for (const link of text.querySelectorAll("a")) link.replaceWith(...link.childNodes);
  for (const block of text.querySelectorAll("table, pre")) block.setAttribute("tabindex", "0");
  const isTopic = (/** @type {Element} */ heading) =>
    heading.textContent?.toLowerCase().replace(/\W+/g, "-").startsWith(topic);
  const heading = [...text.querySelectorAll("h2")].find(isTopic);
  heading?.classList.add("topic");
  heading?.scrollIntoView();
}

/**
 * Opens the section that a link's `help` names, and returns a maker of links to any section.
 * @param {import("../engine/calculator.js").Calculator} calculator
 * @returns {import("../views/figure-list.js").HelpLink}
 */
export function manualLinks(calculator) {
  const { help } = calculator.sheet.texts;
  if (help) openManual(help).addEventListener("close", () => calculator.set({ help: "" }));
  return (topic, text) => {
    const onclick = (/** @type {Event} */ event) => {
      event.preventDefault();
      openManual(topic);
    };
    return h(
      "a",
      { href: `#help=${topic}`, class: "help", title: "Formula, source and range", onclick },
      text,
    );
  };
}
