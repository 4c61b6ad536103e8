// A chart in the user's units. Charts are built with lengths in metres and losses in dB/mm.

import { METRES_IN } from "./format.js";

/** @import { Axis, Chart, Raster } from "../../roughline.js" */
/** @import { Units } from "./units.js" */

/** The labels of the line's constants, which are built per metre. */
const PER_LENGTH = ["R", "L", "G", "C"];

/**
 * An axis in other units, and the factor that takes its values there.
 * @param {Axis} axis
 * @param {(Float64Array | undefined)[]} arrays Its values.
 * @param {Units} units
 * @returns {{ axis: Axis, factor: number }}
 */
function converted(axis, arrays, units) {
  const { per } = units.system;
  let [change, factor] = [{}, 1];
  if (axis.unit === "dB/mm") {
    [change, factor] = [{ unit: `dB/${per}` }, METRES_IN[per] / METRES_IN.mm];
  } else if (units.id && PER_LENGTH.includes(axis.label ?? "")) {
    [change, factor] = [{ unit: axis.unit?.replace("/m", `/${per}`) }, METRES_IN[per]];
  } else if (axis.unit === "m" && !units.isPrefixed) {
    const most = (/** @type {number} */ a, /** @type {number} */ b) => (b > a ? b : a);
    const reach = arrays.map((values) => values?.reduce(most, 0) ?? 0).reduce(most, 0);
    const unit = units.system[axis.label?.includes("Rq") ? "fine" : units.scaleFor(reach)];
    [change, factor] = [{ unit, prefixed: false }, 1 / METRES_IN[unit]];
  }
  const ends = { min: times(axis.min, factor), max: times(axis.max, factor) };
  return { axis: { ...axis, ...change, ...ends }, factor };
}

/** @type {(value: number | undefined, factor: number) => number | undefined} */
const times = (value, factor) => (typeof value === "number" ? value * factor : undefined);

/** @type {(values: Float64Array, factor: number) => Float64Array} */
const scaled = (values, factor) => (factor === 1 ? values : values.map((value) => value * factor));

/**
 * @param {Chart} chart
 * @param {Units} units
 * @returns {Chart}
 */
export function chartInUnits(chart, units) {
  const { series = [], guides = [], markers = [], contours = [], heatmap } = chart;
  const [x, y] = /** @type {const} */ (["x", "y"]).map((key) =>
    converted(chart[key], [heatmap?.raster[key], ...series.map((curve) => curve[key])], units),
  );
  const heat = heatmap && converted(heatmap.scale, [heatmap.raster.values], units);
  /** @type {(raster: Raster, factor?: number) => Raster} */
  const grid = (raster, factor = 1) => ({
    x: scaled(raster.x, x.factor),
    y: scaled(raster.y, y.factor),
    values: scaled(raster.values, factor),
  });
  return {
    ...chart,
    x: x.axis,
    y: y.axis,
    series: series.map((curve) => ({
      ...curve,
      x: scaled(curve.x, x.factor),
      y: scaled(curve.y, y.factor),
      upper: scaled(curve.upper ?? new Float64Array(), y.factor),
    })),
    guides: guides.map((it) => ({ ...it, x: times(it.x, x.factor), y: times(it.y, y.factor) })),
    markers: markers.map((it) => ({ ...it, x: it.x * x.factor, y: it.y * y.factor })),
    contours: contours.map((lines) => ({ ...lines, raster: grid(lines.raster) })),
    heatmap: heat && { ...heatmap, scale: heat.axis, raster: grid(heatmap.raster, heat.factor) },
  };
}
