// The main chart and the buttons that choose it.

import { ChartView } from "../ui/chart-view.js";
import { button, fill, h } from "../ui/dom.js";
import { LINE_CHARTS, PAPER_CHARTS, chartKind, showChart } from "../views/charts.js";

/** @import { ChartKind } from "../views/charts.js" */

/** @param {import("./start.js").Page} page */
export function chartPanel({ calculator, overlays, help }) {
  const view = new ChartView(() => calculator.valid.texts.name);
  const footnote = h("p", { class: "note" });

  /** @type {(label: string, kinds: ChartKind[]) => HTMLElement} */
  const row = (label, kinds) => {
    const tabs = kinds.map(({ id, tab, title }) =>
      button(tab, () => calculator.set({ chart: id }), { title }),
    );
    calculator.watch(() => {
      const chosen = chartKind(calculator.sheet.texts.chart);
      tabs.forEach((tab, index) => (tab.ariaPressed = String(kinds[index] === chosen)));
    }, "change");
    return h(
      "div",
      { class: "tabs", role: "group", "aria-label": `${label} charts` },
      h("span", {}, label),
      tabs,
    );
  };

  function redraw() {
    showChart(view, calculator, [...overlays.values()]);
    fill(
      footnote,
      help(chartKind(calculator.valid.texts.chart).topic, "Formula, source and range"),
    );
  }
  calculator.watch(redraw, "result", "overlay");
  // While a solve is under way, its result will redraw the chart.
  calculator.addEventListener("change", () => calculator.state !== "busy" && redraw());
  return [
    row("Line model", LINE_CHARTS),
    row("Paper's figures", PAPER_CHARTS),
    view.element,
    footnote,
  ];
}
