// The values under the pointer, or at a point chosen with the arrow keys.

import { hasValues, nearest, valueText } from "./chart-data.js";
import { fill, h } from "./dom.js";
import { onAxis } from "./format.js";

/** @import { Chart, Layout } from "../../roughline.js" */

/**
 * @param {[number, number]} range
 * @param {number} share
 * @param {boolean} [log]
 */
const valueAt = ([min, max], share, log) =>
  log ? min * (max / min) ** share : min + (max - min) * share;

/**
 * @param {Chart} chart
 * @param {Layout} layout
 * @param {number} x
 * @param {number} y
 */
function rowsAt(chart, layout, x, y) {
  if (chart.heatmap) {
    const { raster, scale } = chart.heatmap;
    const [column, row] = [nearest(raster.x, x), nearest(raster.y, y)];
    return [
      h("b", {}, `${onAxis(raster.x[column], chart.x)}, ${onAxis(raster.y[row], chart.y)}`),
      h(
        "span",
        {},
        `${scale.label}: ${onAxis(raster.values[row * raster.x.length + column], scale)}`,
      ),
    ];
  }
  const series = chart.series ?? [];
  const xs =
    series.find(({ x: values }) => values[0] <= x && x <= values[values.length - 1])?.x ??
    series[0]?.x;
  const snapped = xs ? xs[nearest(xs, x)] : x;
  const row = (/** @type {(typeof series)[0]} */ curve, /** @type {number} */ index) => {
    const [swatch, value] = [h("i"), valueText(chart, curve, snapped)];
    swatch.style.background = layout.colours[index];
    return (
      value !== "" &&
      hasValues(curve) &&
      h("span", {}, swatch, `${curve.label || chart.y.label}: ${value}`)
    );
  };
  return [h("b", {}, onAxis(snapped, chart.x)), ...series.map(row)];
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {() => { chart: Chart, layout: Layout } | undefined} drawn
 */
export function chartReadout(canvas, drawn) {
  const [box, rule] = [h("div", { class: "readout", role: "status" }), h("div", { class: "rule" })];
  // Shares of the plot, from its lower left corner.
  let [across, up] = [0.5, 0.5];

  function hide() {
    box.hidden = rule.hidden = true;
  }

  function show() {
    const { chart, layout } = drawn() ?? {};
    if (!chart || !layout || Math.abs(across - 0.5) > 0.51 || Math.abs(up - 0.5) > 0.51)
      return hide();
    const [left, top, right, bottom] = layout.plot;
    fill(
      box,
      rowsAt(
        chart,
        layout,
        valueAt(layout.x, across, chart.x.log),
        valueAt(layout.y, up, chart.y.log),
      ),
    );
    box.hidden = rule.hidden = false;
    const x = left + across * (right - left);
    const boxLeft =
      across < 0.5
        ? Math.min(x + 10, canvas.clientWidth - box.offsetWidth)
        : x - 10 - box.offsetWidth;
    Object.assign(rule.style, { left: `${x}px`, top: `${top}px`, height: `${bottom - top}px` });
    Object.assign(box.style, { left: `${Math.max(0, boxLeft)}px`, top: `${top + 4}px` });
  }

  /** @param {PointerEvent} event */
  function follow({ offsetX, offsetY }) {
    const [left, top, right, bottom] = drawn()?.layout.plot ?? [0, 0, 1, 1];
    [across, up] = [(offsetX - left) / (right - left), (bottom - offsetY) / (bottom - top)];
    show();
  }

  canvas.addEventListener("pointermove", follow);
  canvas.addEventListener("pointerdown", follow);
  canvas.addEventListener("pointerleave", ({ pointerType }) => pointerType === "mouse" && hide());
  canvas.addEventListener("blur", hide);
  canvas.addEventListener("keydown", (event) => {
    const step = (
      /** @type {number} */ share,
      /** @type {string} */ less,
      /** @type {string} */ more,
    ) =>
      Math.min(
        1,
        Math.max(0, share + 0.02 * (Number(event.key === more) - Number(event.key === less))),
      );
    if (!event.key.startsWith("Arrow")) return hide();
    event.preventDefault();
    [across, up] = [step(across, "ArrowLeft", "ArrowRight"), step(up, "ArrowDown", "ArrowUp")];
    show();
  });
  hide();
  return { elements: [rule, box], hide };
}
