// The manual of formulas, sources and ranges.

import { manual } from "../../roughline.js";
import { h } from "../ui/dom.js";
import { openDialog } from "./dialog.js";

/** @param {string} topic A section's heading, in lower case with hyphens. */
function openManual(topic) {
  const text = h("div", { class: "manual" });
  // The project's own docs, rendered when the module was built.
  text.innerHTML = manual();
  text.querySelector("h1")?.remove();
  // Links to the other docs lead nowhere from here.
  for (const link of text.querySelectorAll("a")) link.replaceWith(...link.childNodes);
  for (const block of text.querySelectorAll("table, pre")) block.setAttribute("tabindex", "0");
  const dialog = openDialog("Formulas, sources and ranges", text);
  const isTopic = (/** @type {Element} */ heading) =>
    heading.textContent?.toLowerCase().replace(/\W+/g, "-").startsWith(topic);
  const heading = [...text.querySelectorAll("h2")].find(isTopic);
  heading?.classList.add("topic");
  heading?.scrollIntoView();
  return dialog;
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
