// The line model's charts.

import { fieldInfo } from "../engine/calculator.js";
import { si } from "../ui/format.js";
import { FREQUENCY_AXIS, OUTPUTS, SOLVER_NAMES, perMillimetre } from "./outputs.js";

/** @import { Chart, Series } from "../../roughline.js" */
/** @import { Result } from "../engine/calculator.js" */

/**
 * Curves that a tool adds to the charts, by the key of their output.
 * @typedef {Record<string, Series[] | undefined>} Overlay
 */

const GREY = 6;

/**
 * @param {Result} result
 * @param {Chart["y"]} y
 * @param {Series[]} series
 * @returns {Chart}
 */
function againstFrequency({ inputs, line }, y, series) {
  const { frequency } = inputs.screening;
  return {
    x: { ...FREQUENCY_AXIS, log: inputs.values.spacing === "log" && !inputs.values.flist },
    y,
    series,
    guides: [{ x: frequency, label: si(frequency, "Hz") }],
    doubtful_from: line.valid_up_to,
  };
}

/**
 * The pinned designs' curves, and the tools'.
 * @param {string} key
 * @param {Result} result
 * @param {Overlay[]} overlays
 * @returns {Series[]}
 */
function companions(key, { pins, pinned }, overlays) {
  const pin = (/** @type {Result["pins"][0]} */ { line }, /** @type {number} */ index) => ({
    label: pinned[index].name,
    x: line.frequency,
    y: OUTPUTS[key].of(line),
    colour: index + 1,
    dashed: true,
  });
  return [...pins.map(pin), ...overlays.flatMap((overlay) => overlay[key] ?? [])];
}

/**
 * One output by both solvers.
 * @param {string} key
 * @returns {(result: Result, overlays: Overlay[]) => Chart}
 */
export const outputChart = (key) => (result, overlays) => {
  const { axis, of } = OUTPUTS[key];
  const curve = (/** @type {Result["line"]} */ line) => ({
    label: SOLVER_NAMES[line.models.solver],
    x: line.frequency,
    y: of(line),
  });
  const others = companions(key, result, overlays);
  // Beside pins or measurements, the other solver is only clutter.
  const series = [
    curve(result.line),
    ...(others.length > 0 ? others : [{ ...curve(result.other.line), colour: GREY, dashed: true }]),
  ];
  const chart = againstFrequency(result, axis, series);
  const isPositive = ["r", "g"].includes(key) && series[0].y.every((value) => value > 0);
  // A perfect match would stretch the axis to −300 dB.
  const hasDeepNull = key === "s11" && series.some(({ y }) => y.some((value) => value < -100));
  return {
    ...chart,
    y: { ...axis, log: isPositive && chart.x.log, min: hasDeepNull ? -100 : undefined },
  };
};

/**
 * @param {Result} result
 * @param {Overlay[]} overlays
 */
export function lossBudget(result, overlays) {
  const { frequency: x, loss_db_per_m: loss } = result.line;
  const isPlated = result.inputs.design.metal?.plating?.length;
  const causes = /** @type {const} */ ([
    ["Total", loss.total],
    ["Smooth conductor", loss.conductor],
    [isPlated ? "Roughness and plating" : "Roughness", loss.roughness],
    ["Dielectric", loss.dielectric],
    ["Radiation", loss.radiation],
  ]);
  const series = causes.map(([label, values], colour) => ({
    label,
    x,
    y: perMillimetre(values),
    colour,
  }));
  const shown =
    result.pins.length > 0
      ? series.slice(0, 1)
      : series.filter(({ y }) => y.some((value) => value !== 0));
  return againstFrequency(result, OUTPUTS.loss.axis, [
    ...shown,
    ...companions("loss", result, overlays),
  ]);
}

/** @param {Result} result */
export function roughnessModels(result) {
  const names = Object.fromEntries(fieldInfo("model").options);
  const series = Object.entries(result.models ?? {}).map(
    ([model, { frequency, loss_db_per_m: loss }]) => ({
      label: names[model],
      x: frequency,
      y: loss.conductor.map((smooth, index) => 1 + loss.roughness[index] / smooth),
    }),
  );
  const chart = againstFrequency(result, { label: "Conductor loss, rough over smooth" }, series);
  const { threshold_impedance: threshold, z0, max_frequency: limit } = result.screening;
  chart.guides?.push({ y: threshold / z0, label: "the paper's threshold" });
  chart.markers = limit ? [{ x: limit, y: threshold / z0, label: si(limit, "Hz") }] : [];
  return chart;
}

const X_AXIS = { label: "Across the line", unit: "m", prefixed: true };
const Y_AXIS = { label: "Height", unit: "m", prefixed: true };

/**
 * @param {import("../../roughline.js").Raster} raster
 * @param {Chart["y"]} scale
 * @returns {Chart}
 */
function fieldMap(raster, scale, gaps_are_metal = false) {
  const peak = raster.values.reduce((most, value) => (value > most ? value : most), 0);
  return {
    x: X_AXIS,
    y: Y_AXIS,
    heatmap: { raster, scale: { ...scale, log: true, min: peak / 100 }, gaps_are_metal },
  };
}

/** @param {Result} result */
export function electricField({ maps }) {
  const levels = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];
  return (
    maps && {
      ...fieldMap(maps.electric_field, { label: "|E| at 1 V", unit: "V/m", prefixed: true }, true),
      contours: [{ raster: maps.potential, levels }],
    }
  );
}

/** @param {Result} result */
export const currentDensity = ({ maps }) =>
  maps && fieldMap(maps.current_density, { label: "|J| over its DC value" });
