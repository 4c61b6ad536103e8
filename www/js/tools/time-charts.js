// The charts of a line in time, each beside the same line with smooth metal.

/** @import { Axis, Chart, Eye, Raster, TimeResponse, Waveforms } from "../../roughline.js" */

/** @type {Axis} */
export const TIME_AXIS = { label: "Time", unit: "s", prefixed: true };
/** @type {Axis} */
export const IMPEDANCE_AXIS = { label: "Impedance", unit: "Ω" };
/** @type {Axis} */
const LEVEL_AXIS = { label: "Share of the swing sent" };

/** The step and the pulse are shown from this many symbols before the edge arrives to this many after. */
const AROUND_ARRIVAL = [2, 10];

/**
 * The part of a curve from one time to another.
 * @param {Float64Array} time
 * @param {Float64Array} values
 * @param {number[]} span
 */
export function during(time, values, [start, stop]) {
  const [first, last] = [time.findIndex((t) => t >= start), time.findLastIndex((t) => t <= stop)];
  return { x: time.subarray(first, last + 1), y: values.subarray(first, last + 1) };
}

/**
 * A TDR's span: there and back, and half as long again for the far end's echo.
 * @param {number} delay
 * @param {number} riseTime
 */
export const tdrSpan = (delay, riseTime) => [-2 * riseTime, 3 * delay + 6 * riseTime];

/**
 * When the step reaches half its last value.
 * @param {Waveforms} line
 */
const arrival = ({ time, step }) => time[step.findIndex((it) => it >= step[step.length - 1] / 2)];

/**
 * The TDR and the step and pulse responses, each with its title.
 * @param {TimeResponse} response It has a bit rate.
 * @param {boolean} isPair
 * @returns {[string, Chart][]}
 */
export function responseCharts(response, isPair) {
  const { time, smooth, rise_time: riseTime } = response;
  const symbol = Math.max(response.unit_interval ?? 0, riseTime);
  const [early, late] = [arrival(smooth), arrival(response)];
  // A resistive line spreads its edge over much of its delay.
  const start = time[smooth.step.findIndex((it) => it > 0.02 * smooth.step[time.length - 1])];
  const span = [
    start - AROUND_ARRIVAL[0] * symbol,
    late + 4 * (early - start) + AROUND_ARRIVAL[1] * symbol,
  ];
  /** @type {(key: "tdr" | "step" | "pulse", y: Axis, span: number[]) => Chart} */
  const chart = (key, y, span) => ({
    x: TIME_AXIS,
    y,
    series: [
      { label: "Your line", ...during(time, response[key] ?? time, span) },
      { label: "Smooth metal", ...during(time, smooth[key] ?? time, span), dashed: true },
    ],
  });
  return [
    [isPair ? "Differential TDR" : "TDR", chart("tdr", IMPEDANCE_AXIS, tdrSpan(late, riseTime))],
    ["Step response", chart("step", LEVEL_AXIS, span)],
    ["Pulse response", chart("pulse", LEVEL_AXIS, span)],
  ];
}

/**
 * A random pattern's eye diagram, with the outline of the lowest eye that the worst pattern leaves.
 * @param {Raster} raster
 * @param {Eye} eye
 * @returns {Chart}
 */
export function eyeChart(raster, { offset: x, lower, upper, height }) {
  const whereOpen = (/** @type {Float64Array} */ edge) =>
    edge.map((level, index) => (upper[index] >= lower[index] ? level : NaN));
  const outline = [
    { label: "Worst pattern", x, y: whereOpen(upper), colour: 3 },
    { label: "", x, y: whereOpen(lower), colour: 3 },
  ];
  return {
    x: { ...TIME_AXIS, label: "Time from the best instant" },
    y: LEVEL_AXIS,
    heatmap: { raster, scale: { label: "Share of traces", log: true, min: 1e-4, max: 0.1 } },
    series: height > 0 ? outline : [],
  };
}
