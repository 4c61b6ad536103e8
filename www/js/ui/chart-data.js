// Reading values back out of a chart, for its readout and its table.

import { table } from "./dom.js";
import { onAxis, picks } from "./format.js";

/** @import { Chart, Series } from "../../roughline.js" */

/**
 * The index of the value nearest `target`.
 * @param {Float64Array} values
 * @param {number} target
 */
export function nearest(values, target) {
  return values.reduce(
    (best, value, index) =>
      Math.abs(value - target) < Math.abs(values[best] - target) ? index : best,
    0,
  );
}

/**
 * Whether a series has anything to read, as against being a backdrop.
 * @param {Series} series
 */
export const hasValues = (series) => series.y.some(Number.isFinite);

/**
 * A series' value at its point nearest `x`, or "" where it does not reach.
 * @param {Chart} chart
 * @param {Series} series
 * @param {number} x
 */
export function valueText(chart, series, x) {
  const [first, last] = [series.x[0], series.x[series.x.length - 1]];
  const slack = 1e-9 * Math.abs(x);
  if (
    series.x.length > 1 &&
    (x < Math.min(first, last) - slack || x > Math.max(first, last) + slack)
  )
    return "";
  const index = nearest(series.x, x);
  const ends = series.upper?.length ? [series.y, series.upper] : [series.y];
  return ends.map((values) => onAxis(values[index], chart.y)).join(" to ");
}

/**
 * The chart's numbers, at a readable number of rows.
 * @param {Chart} chart
 * @param {string} title
 */
export function dataTable(chart, title) {
  const { heatmap } = chart;
  const series = (chart.series ?? []).filter(hasValues);
  if (heatmap) {
    const { x, y, values } = heatmap.raster;
    const columns = picks(x.length, 9);
    const row = (/** @type {number} */ index) => [
      onAxis(y[index], chart.y, 3),
      ...columns.map((column) => onAxis(values[index * x.length + column], heatmap.scale, 3)),
    ];
    const headings = [
      `${chart.y.label} \\ ${chart.x.label}`,
      ...columns.map((column) => onAxis(x[column], chart.x, 3)),
    ];
    return table(
      `${title}: ${heatmap.scale.label}`,
      headings,
      picks(y.length, 16).reverse().map(row),
    );
  }
  const xs = series.find((curve) => !curve.upper?.length)?.x ?? series[0]?.x ?? new Float64Array();
  const row = (/** @type {number} */ index) => [
    onAxis(xs[index], chart.x),
    ...series.map((curve) => valueText(chart, curve, xs[index])),
  ];
  const rows = picks(xs.length, 101).map(row);
  const caption =
    rows.length < xs.length ? `${title}, at ${rows.length} of ${xs.length} points` : title;
  return table(
    caption,
    [chart.x.label ?? "", ...series.map((curve) => curve.label || (chart.y.label ?? ""))],
    rows,
  );
}

/**
 * The chart with each series in rising x, and with no more points than a screen can show.
 * @param {Chart} chart
 * @returns {Chart}
 */
export function drawable(chart) {
  const tidy = (/** @type {Series} */ series) => {
    const order = picks(series.x.length, 4000).sort((a, b) => series.x[a] - series.x[b]);
    const pick = (/** @type {Float64Array} */ values) =>
      Float64Array.from(order, (index) => values[index]);
    return {
      ...series,
      x: pick(series.x),
      y: pick(series.y),
      upper: series.upper?.length ? pick(series.upper) : new Float64Array(),
    };
  };
  return { ...chart, series: (chart.series ?? []).map(tidy) };
}
