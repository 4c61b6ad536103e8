// A chart on a canvas, with its scales, its table and its exports.

import * as wasm from "../../roughline.js";
import { completeModule, isComplete } from "../engine/module.js";
import { dataTable, drawable } from "./chart-data.js";
import { chartReadout } from "./chart-readout.js";
import { chartInUnits } from "./chart-units.js";
import { button, download, fill, h, setText } from "./dom.js";
import { unitsAt } from "./units.js";

/** @import { Chart, Layout } from "../../roughline.js" */

const NOT_LOADED = "The chart could not be loaded";
const EXPORT_SIZE = { width: 900, height: 520 };

/** Charts redraw when this is sent to the window, after a change of theme or units. */
export const APPEARANCE_EVENT = "roughline-appearance";

/** @param {Element} element */
function isDark(element) {
  const [red] = getComputedStyle(element).color.match(/\d+/) ?? ["0"];
  return Number(red) > 128;
}

/** @param {WeakRef<() => void>} redraw Weak, so that the window keeps no removed chart alive. */
function followAppearance(redraw) {
  const listening = new AbortController();
  const { signal } = listening;
  const follow = () => {
    const alive = redraw.deref();
    if (alive) alive();
    else listening.abort();
  };
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", follow, { signal });
  // Zooming changes the density without changing the chart's size.
  for (const event of [APPEARANCE_EVENT, "resize"]) addEventListener(event, follow, { signal });
}

export class ChartView {
  #canvas = h("canvas", { role: "img", tabindex: 0 });
  #heading = h("h3");
  #table = h("div");
  #absence = h("p", { class: "absence", role: "status" });
  #readout = chartReadout(this.#canvas, () => this.#drawn);
  #logButtons = {
    x: button("Log x", () => this.#toggleLog("x")),
    y: button("Log y", () => this.#toggleLog("y")),
  };
  #tableButton = button("Table", () => this.#toggleTable(), { "aria-pressed": "false" });
  /** @type {{ x?: boolean, y?: boolean }} The user's choice of scales, for this chart. */
  #log = {};
  /** @type {Chart | undefined} */
  #chart;
  /** @type {{ chart: Chart, layout: Layout } | undefined} */
  #drawn;
  /** @type {import("./units.js").Units | undefined} Those of the table. */
  #units;
  /** The user's choice of scales lasts until this changes. */
  kind = "";
  #frame = 0;
  #name;
  #redraw = () => {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#draw());
    if (this.#units !== unitsAt(this.element)) this.#fillTable();
  };

  #loaded = () => {
    if (this.#absence.textContent?.startsWith(NOT_LOADED)) setText(this.#absence, "");
    this.#redraw();
  };

  /** @param {() => string} name The design's name, for exports. */
  constructor(name) {
    this.#name = name;
    const exports = [button("PNG", () => this.#savePng()), button("SVG", () => this.#saveSvg())];
    const toolbar = h(
      "div",
      { class: "toolbar" },
      Object.values(this.#logButtons),
      this.#tableButton,
      exports,
    );
    const plot = h("div", { class: "plot" }, this.#canvas, this.#absence, this.#readout.elements);
    this.element = h(
      "div",
      { class: "chart" },
      h("div", { class: "chart-head" }, this.#heading, toolbar),
      plot,
      this.#table,
    );
    new ResizeObserver(this.#redraw).observe(plot);
    followAppearance(new WeakRef(this.#redraw));
  }

  /**
   * @param {string} title
   * @param {Chart} chart
   * @param {string} [kind]
   */
  show(title, chart, kind = "") {
    if (kind !== this.kind) this.#log = {};
    [this.#chart, this.kind] = [drawable(chart), kind];
    setText(this.#heading, title);
    setText(this.#absence, "");
    this.#canvas.setAttribute(
      "aria-label",
      `Chart: ${title}. The arrow keys read values, and the Table button lists them.`,
    );
    this.#readout.hide();
    this.#fillTable();
    this.#redraw();
  }

  /**
   * Shows words in a chart's place.
   * @param {string} title
   * @param {string} words
   * @param {string} kind
   */
  explain(title, words, kind) {
    this.show(title, { x: {}, y: {} }, kind);
    setText(this.#absence, words);
  }

  #scaled() {
    const chart = chartInUnits(/** @type {Chart} */ (this.#chart), unitsAt(this.element));
    return {
      ...chart,
      x: { ...chart.x, log: this.#log.x ?? chart.x.log ?? false },
      y: { ...chart.y, log: this.#log.y ?? chart.y.log ?? false },
    };
  }

  #draw() {
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    if (!this.#chart || width < 100) return;
    if (!isComplete()) {
      // The code that draws follows the first answer.
      completeModule().then(this.#loaded, (error) =>
        setText(this.#absence, `${NOT_LOADED}: ${error.message}. Reload the page.`),
      );
      return;
    }
    const chart = this.#scaled();
    // plotters draws on whole pixels, so even a plain screen gets two for each of its own.
    const density = devicePixelRatio < 2 ? 2 * devicePixelRatio : devicePixelRatio;
    this.#drawn = {
      chart,
      layout: wasm.drawChart(this.#canvas, chart, {
        width,
        height,
        density,
        dark: isDark(this.#canvas),
      }),
    };
    for (const axis of /** @type {const} */ (["x", "y"])) {
      const values = chart.heatmap
        ? [chart.heatmap.raster[axis]]
        : (chart.series ?? []).map((series) => series[axis]);
      const canBeLog =
        chart[axis].unit !== "dB" && values.some((some) => some.every((value) => !(value <= 0)));
      this.#logButtons[axis].hidden = !canBeLog && !chart[axis].log;
      this.#logButtons[axis].setAttribute("aria-pressed", String(chart[axis].log));
    }
  }

  /** @param {"x" | "y"} axis */
  #toggleLog(axis) {
    this.#log[axis] = !this.#drawn?.chart[axis].log;
    this.#draw();
  }

  #toggleTable() {
    this.#tableButton.ariaPressed = String(this.#tableButton.ariaPressed !== "true");
    this.#fillTable();
  }

  #fillTable() {
    this.#units = unitsAt(this.element);
    fill(
      this.#table,
      this.#tableButton.ariaPressed === "true" &&
        this.#chart &&
        dataTable(this.#scaled(), this.#heading.textContent ?? ""),
    );
  }

  #titled() {
    return {
      ...this.#scaled(),
      title: [this.#name(), this.#heading.textContent].filter(Boolean).join(": "),
    };
  }

  async #saveSvg() {
    await completeModule();
    if (!this.#chart) return;
    const chart = this.#titled();
    download(chart.title, "svg", wasm.chartToSvg(chart, EXPORT_SIZE.width, EXPORT_SIZE.height));
  }

  async #savePng() {
    await completeModule();
    if (!this.#chart) return;
    const [chart, canvas] = [this.#titled(), h("canvas")];
    wasm.drawChart(canvas, chart, { ...EXPORT_SIZE, density: 2, dark: false });
    canvas.toBlob((blob) => blob && download(chart.title, "png", blob));
  }
}
