// Charts that set the ways of modelling roughness side by side.

import { fieldInfo } from "../engine/catalogue.js";
import { si } from "../ui/format.js";
import { facesOf } from "../ui/roughness.js";
import { againstFrequency } from "./line-charts.js";
import { lossParts } from "./outputs.js";

/** @import { Analysis } from "../../roughline.js" */
/** @import { Builder } from "./charts.js" */

/** @param {string} model */
const nameOf = (model) => Object.fromEntries(fieldInfo("model").options)[model] ?? "By its texture";

/**
 * The cost of roughness as a share of the loss in smooth metal, at each frequency.
 * @param {Analysis} line
 */
function relativeCost(line) {
  const { conductor, plating, roughness } = lossParts(line);
  return roughness.map((cost, index) => cost / (conductor[index] + plating[index]));
}

/** @type {Builder} */
export function roughnessModels({ result }) {
  const { value: models, failure } = result.models;
  if (!models) return failure;
  const series = Object.entries(models).map(([model, line]) => ({
    label: nameOf(model),
    x: line.frequency,
    y: relativeCost(line).map((cost) => 1 + cost),
  }));
  const chart = againstFrequency(result, { label: "Conductor loss, rough over smooth" }, series);
  const { threshold_impedance: threshold, z0, max_frequency: limit } = result.screening;
  chart.guides?.push({ y: threshold / z0, label: "the paper's threshold" });
  chart.markers = limit ? [{ x: limit, y: threshold / z0, label: si(limit, "Hz") }] : [];
  return chart;
}

/**
 * The cost with one correlation length on every face. The models that know only Rq are level.
 * @type {Builder}
 */
export function costByWidth({ result }) {
  const { value: widths, failure } = result.widths;
  if (!widths) return failure;
  if (widths.lengths.length === 0) return "The metal is smooth. Give it an Rq to see this chart.";
  const inPercent = (/** @type {Analysis} */ point) => 100 * relativeCost(point)[0];
  const x = Float64Array.from(widths.lengths);
  const levels = Object.entries(widths.models).map(([model, point]) => ({
    label: nameOf(model),
    x,
    y: x.map(() => inPercent(point)),
    dashed: true,
  }));
  const { values } = result.inputs;
  const textures = facesOf(values).map(({ texture }) => texture);
  const own = { y: inPercent(result.point), label: "this design" };
  const isOnCurve = textures.every((key) => key === "correlation_length");
  return {
    x: { label: "Correlation length", unit: "m", prefixed: true, log: true },
    y: { label: `Extra conductor loss at ${si(result.point.frequency[0], "Hz")}`, unit: "%" },
    series: [
      { label: "With texture", x, y: Float64Array.from(widths.points, inPercent) },
      ...levels,
    ],
    markers: isOnCurve ? [{ ...own, x: Number(values.correlation_length) }] : [],
    guides: !isOnCurve && textures.some(Boolean) ? [own] : [],
  };
}
