// Guards the module against input that would take all its memory, or trap it.

import assert from "node:assert/strict";
import { test } from "node:test";

import init, {
  analyze,
  chartToSvg,
  fromJson,
  readSurface,
  readTouchstone,
} from "../../pkg/index.js";

const { memory } = await init();

test("files past the limits are refused before they are held", () => {
  const rows = (count) =>
    Array.from({ length: count }, (_, f) => `${f} 0 0 1 0 1 0 0 0\n`).join("");
  for (const [read, text, message] of [
    [fromJson, `[${"0,".repeat(600_000)}0]`, /too large for a design/],
    [fromJson, `[${'{"":0},'.repeat(6000)}0]`, /too many for a design/],
    [fromJson, "[".repeat(4000), /recursion limit/],
    [readSurface, "1\n".repeat(17_000_001), /limit is 17 million values/],
    [readSurface, "aISO-1.0\nNumPoints = 60000\nNumProfiles = 60000\n*\n1\n*", /header claims/],
    [readTouchstone, "some prose\n".repeat(1e6), /line 1001: this is text, but not Touchstone/],
    [readTouchstone, `# Hz RI\n${rows(250_001)}`, /limit is 250000/],
  ])
    assert.throws(() => read(new TextEncoder().encode(text)), message);
  assert.ok(memory.buffer.byteLength < 150e6, `${memory.buffer.byteLength}`);
});

test("lists that share their items cannot expand without end", () => {
  const nested = [0, 1, 2].reduce((item) => Array(10_000).fill(item), 1);
  assert.throws(() => analyze({ frequencies: nested }), /too large/);
});

test("chartToSvg names the field at fault", () => {
  const series = { label: "A", x: [1, 2, 3], y: Float64Array.of(1, NaN, 3) };
  const chart = { x: {}, y: {}, series: [series] };
  assert.match(chartToSvg(chart, 400, 300), /^<svg/);
  const heatmap = { raster: { x: [1, 2], y: [1, 2], values: [1] }, scale: {} };
  for (const [field, ...call] of [
    ["width", chart, -1, 300],
    ["width", chart, 2 ** 31, 300],
    ["height", chart, 400, NaN],
    ["height", chart, 400],
    ["chart", null, 400, 300],
    ["chart.titel", { ...chart, titel: "A" }, 400, 300],
    ["chart.x.log", { ...chart, x: { log: "yes" } }, 400, 300],
    ["chart.series[0].y", { ...chart, series: [{ ...series, y: [1] }] }, 400, 300],
    ["chart.heatmap.raster.values", { ...chart, heatmap }, 400, 300],
  ])
    assert.throws(() => chartToSvg(...call), { field });
});
