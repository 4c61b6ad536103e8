// The tools, each built when it is first opened, and the files dropped on the page.

import { budgetTool } from "../tools/budget.js";
import { compareTool } from "../tools/compare.js";
import { exportTool } from "../tools/export.js";
import { measuredTool } from "../tools/measured.js";
import { scanTool } from "../tools/scan.js";
import { sweepTool } from "../tools/sweep.js";
import { synthesisTool } from "../tools/synthesis.js";
import { toleranceTool } from "../tools/tolerance.js";
import { button, h } from "../ui/dom.js";

/** @import { Page } from "./start.js" */

/**
 * @typedef {object} Tool
 * @property {import("../ui/dom.js").Child[]} content
 * @property {(files: File[]) => unknown} [open] Takes the files that are meant for it.
 */

/** @type {Record<string, [string, (page: Page) => Tool]>} */
const TOOLS = {
  synthesis: ["Synthesis", synthesisTool],
  budget: ["Roughness budget", budgetTool],
  sweep: ["Sweep", sweepTool],
  compare: ["Compare", compareTool],
  tolerance: ["Tolerances", toleranceTool],
  scan: ["Surface scan", scanTool],
  measured: ["Measured lines", measuredTool],
  export: ["Export and open", exportTool],
};

/** @param {File} file */
function toolFor({ name }) {
  if (/\.([sxyzhg]\d+p|ts)$/i.test(name)) return "measured";
  return /\.json$/i.test(name) ? "export" : "scan";
}

/** @param {Page} page */
export function toolPanel(page) {
  const { calculator } = page;
  const body = h("div");
  /** @type {Map<string, Tool & { panel: HTMLElement }>} */
  const built = new Map();

  /** @param {string} id */
  function choose(id) {
    calculator.set({ tool: id });
    body.parentElement?.scrollIntoView({ block: "nearest" });
  }

  const tabs = Object.entries(TOOLS).map(([id, [label]]) => ({
    id,
    tab: button(label, () => choose(calculator.sheet.texts.tool === id ? "" : id)),
  }));
  calculator.watch(() => {
    const chosen = calculator.sheet.texts.tool;
    if (Object.hasOwn(TOOLS, chosen) && !built.has(chosen)) {
      const [label, make] = TOOLS[chosen];
      const tool = make(page);
      built.set(chosen, {
        ...tool,
        panel: body.appendChild(h("section", { class: "tool", "aria-label": label }, tool.content)),
      });
    }
    for (const [id, { panel }] of built) panel.hidden = id !== chosen;
    for (const { id, tab } of tabs) tab.ariaExpanded = String(id === chosen);
  }, "change");

  addEventListener(
    "dragover",
    (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(),
  );
  addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    // Dropped on a tool's own zone, a file is that tool's whatever its name.
    const isAimed = event.target instanceof Element && event.target.closest(".drop");
    const target = (/** @type {File} */ file) =>
      isAimed ? calculator.sheet.texts.tool : toolFor(file);
    const targets = files.map(target);
    for (const id of new Set(targets)) {
      choose(id);
      built.get(id)?.open?.(files.filter((_, index) => targets[index] === id));
    }
  });
  return [
    h(
      "div",
      { class: "tabs tool-tabs" },
      h("h2", {}, "Tools"),
      tabs.map(({ tab }) => tab),
    ),
    body,
  ];
}
