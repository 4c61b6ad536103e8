// Every chart that a link or an element can name.

import { paperFigure } from "../../roughline.js";
import {
  currentDensity,
  electricField,
  lossBudget,
  outputChart,
  roughnessModels,
} from "./line-charts.js";

/** @import { Chart } from "../../roughline.js" */
/** @import { Calculator, Result } from "../engine/calculator.js" */
/** @import { ChartView } from "../ui/chart-view.js" */
/** @import { Overlay } from "./line-charts.js" */

/**
 * @typedef {object} ChartKind
 * @property {string} id
 * @property {string} tab Its short name.
 * @property {string} title
 * @property {string} topic Its section of the manual.
 * @property {"models" | "maps"} [extra] What it needs beside the line.
 * @property {(result: Result, overlays: Overlay[], otherRqs: number[]) => Chart | undefined} build
 */

/** @type {(id: string, tab: string, title: string, topic: string) => ChartKind} */
const output = (id, tab, title, topic) => ({ id, tab, title, topic, build: outputChart(id) });

/** @type {(figure: string, tab: string, title: string) => ChartKind} */
const paper = (figure, tab, title) => ({
  id: `fig${figure}`,
  tab: `${figure} ${tab}`,
  title: `Figure ${figure}: ${title}`,
  topic: "screening-rule",
  build: ({ inputs }, _, otherRqs) =>
    paperFigure(figure, inputs.screening, Float64Array.from(otherRqs)),
});

/** @type {ChartKind[]} */
export const LINE_CHARTS = [
  { id: "loss", tab: "Loss", title: "Loss budget", topic: "loss", build: lossBudget },
  {
    id: "models",
    tab: "Roughness models",
    title: "Roughness models compared",
    topic: "roughness",
    extra: "models",
    build: roughnessModels,
  },
  output("s21", "S21", "Transmission, S21", "line-and-s-parameters"),
  output("s11", "S11", "Reflection, S11", "line-and-s-parameters"),
  output("z0", "Z0", "Characteristic impedance", "line-and-s-parameters"),
  output("eps_eff", "ε eff", "Effective permittivity", "dispersion"),
  output("delay", "Delay", "Phase delay over the line's length", "line-and-s-parameters"),
  output("r", "R", "Series resistance", "field-solver"),
  output("l", "L", "Series inductance", "field-solver"),
  output("g", "G", "Shunt conductance", "dielectrics"),
  output("c", "C", "Shunt capacitance", "field-solver"),
  {
    id: "field",
    tab: "E field",
    title: "Electric field, with equipotentials at 0.1 V steps",
    topic: "field-solver",
    extra: "maps",
    build: electricField,
  },
  {
    id: "current",
    tab: "Current",
    title: "Current density in the top metal, height stretched",
    topic: "field-solver",
    extra: "maps",
    build: currentDensity,
  },
];

export const PAPER_CHARTS = [
  paper("4b", "δ", "skin depth"),
  paper("5a", "Γ–Z", "reflection against impedance"),
  paper("5b", "S11–Z", "S11 against impedance"),
  paper("6a", "Factor", "roughness factor to 100 GHz"),
  paper("6b", "to 1 THz", "roughness factor to 1 THz"),
  paper("7a", "Z", "rough impedance to 100 GHz"),
  paper("7b", "to 1 THz", "rough impedance to 1 THz"),
  paper("8", "Z–δ/Rq", "rough impedance against δ/Rq"),
  paper("9a", "S11", "screening S11 to 100 GHz"),
  paper("9b", "to 1 THz", "screening S11 to 1 THz"),
  paper("10", "S11–δ/Rq", "screening S11 against δ/Rq"),
];

export const CHARTS = [...LINE_CHARTS, ...PAPER_CHARTS];

/** @param {string} id An unknown one gives the loss budget. */
export const chartKind = (id) => CHARTS.find((kind) => kind.id === id) ?? CHARTS[0];

/** @param {string} id */
export const extraFor = (id) => chartKind(id).extra;

/**
 * The calculator's chosen chart, or undefined until the result that it needs has come.
 * @param {Calculator} calculator
 * @param {Overlay[]} overlays
 * @param {ChartKind} [kind]
 */
export function buildChart(
  { result, valid, inputs },
  overlays,
  kind = chartKind(valid.texts.chart),
) {
  if (!result || (kind.extra && !result[kind.extra])) return undefined;
  return kind.build(result, overlays, /** @type {number[]} */ (inputs.values.curves ?? []));
}

/**
 * Shows the calculator's chosen chart, or an empty one if its fields cannot be solved.
 * @param {ChartView} view
 * @param {Calculator} calculator
 * @param {Overlay[]} overlays
 */
export function showChart(view, calculator, overlays) {
  const kind = chartKind(calculator.valid.texts.chart);
  const chart = buildChart(calculator, overlays);
  if (chart) view.show(kind.title, chart, kind.id);
  else if (calculator.state === "ready")
    view.show("No map: these dimensions are beyond the field solver", { x: {}, y: {} });
}
