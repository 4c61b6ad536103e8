// A measured line beside the model: in the tool, and on the main charts.

import { ChartView } from "../ui/chart-view.js";
import { button, h } from "../ui/dom.js";
import { textsFor } from "../ui/field-text.js";
import { FREQUENCY_AXIS, OUTPUTS, perMillimetre } from "../views/outputs.js";
import { MEASURED_COLOUR } from "./fit-results.js";

/** @import { Analysis, ExtractedLine } from "../../roughline.js" */
/** @import { Page } from "../page/start.js" */

/**
 * @typedef {object} Shown
 * @property {ExtractedLine} line
 * @property {boolean} isEven Whether it is a pair's even mode.
 * @property {string} label
 * @property {string} origin A sentence for the report.
 */

/** A sweep that reaches this share of the last measured frequency covers the measurement. */
const SWEEP_REACHES = 0.99;

/**
 * A marker on each of a line's impossible points, or on an even pick of them if they are many.
 * @param {ExtractedLine} line
 * @param {Float64Array} values
 */
function impossibleMarkers({ frequency, impossible = [] }, values) {
  const every = Math.ceil(impossible.length / 300);
  return impossible
    .filter((_, place) => place % every === 0)
    .map((index, place) => ({
      x: frequency[index],
      y: values[index],
      label: place === 0 ? "Impossible" : "",
    }));
}

/**
 * The model's sweep may run far past the measurement, and would then set the scale.
 * @param {Analysis} line
 * @param {string} key
 * @param {number} highest The last measured frequency.
 */
function modelCurve(line, key, highest) {
  const end = line.frequency.findLastIndex((frequency) => frequency < highest) + 2;
  const [x, y] = [line.frequency, OUTPUTS[key].of(line)].map((values) => values.slice(0, end));
  return { label: "Model of your design", x, y, colour: 0 };
}

/** @param {Page} page */
export function measuredCharts({ calculator, setOverlay }) {
  const views = { eps_eff: new ChartView(() => ""), loss: new ChartView(() => "") };
  /** @type {Shown | undefined} */
  let shown;
  const extend = button("Extend the model's sweep over the measured band", () => {
    const [start, stop] = [0, -1].map((end) => Number(shown?.line.frequency.at(end)));
    calculator.set({ flist: "", ...textsFor(calculator, { fstart: start, fstop: stop }) });
  });

  function draw() {
    if (!shown) return setOverlay("extracted", {});
    const { line, label, origin, isEven } = shown;
    const [x, solved] = [line.frequency, calculator.result?.line];
    const highest = x[x.length - 1];
    extend.hidden = solved?.frequency.some((it) => it >= SWEEP_REACHES * highest) ?? false;
    const values = { eps_eff: line.eps_eff, loss: perMillimetre(line.loss_db_per_m) };
    const model = solved && isEven ? { ...solved, ...solved.even } : solved;
    /** @type {import("../views/line-charts.js").Overlay} */
    const overlay = {};
    for (const key of /** @type {const} */ (["eps_eff", "loss"])) {
      views[key].element.hidden = values[key].length === 0;
      if (views[key].element.hidden) continue;
      const curve = { label, x, y: values[key], colour: MEASURED_COLOUR };
      overlay[key] = [curve];
      views[key].show(OUTPUTS[key].axis.label, {
        x: { ...FREQUENCY_AXIS, ...(highest > x[0] && { min: x[0], max: highest }) },
        y: OUTPUTS[key].axis,
        series: model ? [curve, modelCurve(model, key, highest)] : [curve],
        markers: impossibleMarkers(line, curve.y),
      });
    }
    setOverlay("extracted", overlay, origin);
  }

  calculator.addEventListener("result", () => shown && draw());
  return {
    content: [extend, h("div", { class: "pair" }, views.eps_eff.element, views.loss.element)],
    /** @param {Shown} [next] */
    show(next) {
      shown = next;
      draw();
    },
  };
}
