// The foils, films and finishes that suit the design, each tried on its own line.

import { foilsFor, materialIn, materialsOf, processOf } from "../engine/materials.js";
import { budgetInput } from "../engine/plan.js";
import { button, fill, h, table } from "../ui/dom.js";
import { inPageWords } from "../ui/field-text.js";
import { decibels, si } from "../ui/format.js";
import { measureOf } from "../ui/roughness.js";
import { unitsOf } from "../ui/units.js";
import { impedanceFigure, lossOver } from "../views/line-figures.js";
import { isBeyondRange } from "../views/trust.js";
import { liveStudy } from "./parts.js";

/** @import { Analysis, Plating } from "../../roughline.js" */
/** @import { Calculator, Result } from "../engine/calculator.js" */
/** @import { KnownMaterial } from "../engine/materials.js" */

/** @typedef {{ material: KnownMaterial, point: Analysis }} Trial */
/** @typedef {Trial & { limited: number }} FoilTrial With the value that the limit looks at. */
/** @template Row @typedef {[heading: string, cell: (row: Row) => string]} Column */

/**
 * @template {Trial} Row
 * @param {Calculator} calculator
 * @param {string} kind What each row is, such as "foil".
 * @param {Row[]} trials
 * @param {Column<Row>[]} columns
 * @param {string} [where]
 */
function trialTable(calculator, kind, trials, columns, where = "this line") {
  const [frequency] = trials[0].point.frequency;
  const inUse = materialIn(trials[0].material.group, calculator.inputs.values);
  const rows = trials.map((trial) => {
    const { name, source, texts } = trial.material;
    const isDoubtful = isBeyondRange(trial.point, frequency);
    const use = button("Use", () => calculator.set(texts), { "aria-label": `Use ${name}` });
    return [
      h("span", { title: source }, name, isDoubtful && ", unreliable"),
      ...columns.map(([, cell]) => h("span", { class: isDoubtful && "doubtful" }, cell(trial))),
      trial.material === inUse ? h("b", {}, "In use") : use,
    ];
  });
  return table(
    `Each ${kind} on ${where}, at ${si(frequency, "Hz")}`,
    [kind[0].toUpperCase() + kind.slice(1), ...columns.map(([heading]) => heading), "Choose"],
    rows,
  );
}

/**
 * A table of the foils or films that follows the calculator.
 * @param {Calculator} calculator
 * @param {(trials: FoilTrial[], result: Result) => { columns: Column<FoilTrial>[], where?: string }} layout
 */
function foilTable(calculator, layout) {
  const element = h("div");
  function show() {
    const { result } = calculator;
    const { value, failure } = result?.foils ?? {};
    if (failure) fill(element, h("p", { class: "problem" }, inPageWords(failure, calculator)));
    if (calculator.inputs.values.model === "none") fill(element);
    // Until the new figures come, the old ones hold their place.
    element.classList.toggle("outdated", !value && !failure);
    if (!result || !value) return;
    const process = processOf(result.inputs.values);
    const trials = foilsFor(process).map((material, index) => ({ material, ...value[index] }));
    const { columns, where } = layout(trials, result);
    const { symbol, factor } = measureOf(calculator);
    const shown = (/** @type {unknown} */ rq) => unitsOf(calculator).rq(factor * Number(rq));
    /** @type {Column<Trial>} A reverse-treated foil is rougher on top, which its loss shows. */
    const height = [
      symbol,
      ({ material: { values } }) =>
        shown(values.rq) +
        (Number(values.rq_top) > Number(values.rq) ? `, top ${shown(values.rq_top)}` : ""),
    ];
    const kind = process === "board" ? "foil" : "film";
    fill(element, trialTable(calculator, kind, trials, [height, ...columns], where));
  }
  calculator.watch(show, "result");
  return element;
}

/**
 * The loss per length, and one cause's part of it.
 * @param {Calculator} calculator
 * @param {string} heading
 * @param {(point: Analysis) => number} part In dB/m.
 * @returns {Column<Trial>[]}
 */
const lossColumns = (calculator, heading, part) => [
  ["Loss", ({ point }) => unitsOf(calculator).perLength(lossOver(point, 1).total, "dB")],
  [heading, ({ point }) => unitsOf(calculator).perLength(part(point), "dB")],
];

/** @type {(point: Analysis) => Column<Trial>} */
const impedanceColumn = (own) => [impedanceFigure(own)[0], (it) => impedanceFigure(it.point)[1]];

/** @param {Calculator} calculator */
export const foilsByLoss = (calculator) =>
  foilTable(calculator, (_, { point }) => ({
    columns: [
      ...lossColumns(calculator, "Roughness adds", (line) => lossOver(line, 1).roughness),
      impedanceColumn(point),
    ],
  }));

/** @param {Calculator} calculator */
export const foilsAgainstLimit = (calculator) =>
  foilTable(calculator, (trials, { inputs }) => {
    const { length } = inputs.design.line;
    const cost = (/** @type {Trial} */ { point }) => lossOver(point, length).roughness;
    const meets = (/** @type {FoilTrial} */ it) => it.limited <= Number(budgetInput(inputs).limit);
    const least = Math.min(...trials.map(cost));
    return {
      where: `${unitsOf(calculator).length(length, "run")} of this line`,
      columns: [
        ["It adds", (it) => decibels(cost(it))],
        ["Total loss", (it) => decibels(lossOver(it.point, length).total)],
        // A column of nothing but "No" would not help anyone to choose.
        trials.some(meets)
          ? ["Within the limit", (it) => (meets(it) ? "Yes" : "No")]
          : [
              "Against the best",
              (it) => (cost(it) > least ? `+${decibels(cost(it) - least)}` : "Best"),
            ],
      ],
    };
  });

/**
 * Whether the line is on the outer layer of a board.
 * @param {Calculator} calculator
 */
export const takesFinish = ({ process, valid }) =>
  process === "board" && valid.texts.kind !== "stripline";

/**
 * Each finish needs a solve of its own.
 * @param {import("../page/start.js").Page} page
 */
export function finishesByLoss(page) {
  const { calculator } = page;
  const finishes = materialsOf("finish");
  const output = h("div");
  /** @type {Analysis[]} */
  let points = [];
  function show() {
    if (points.length === 0) return fill(output);
    const trials = finishes.map((material, index) => ({ material, point: points[index] }));
    const bare = lossOver(points[0], 1).total;
    const columns = lossColumns(calculator, "Against bare", (it) => lossOver(it, 1).total - bare);
    fill(
      output,
      trialTable(calculator, "finish", trials, [...columns, impedanceColumn(points[0])]),
    );
  }
  const study = liveStudy(page, {
    job: "variants",
    tool: "compare",
    request: () => {
      const { design, screening } = calculator.inputs;
      const plated = (/** @type {KnownMaterial} */ { values }) => ({
        ...design,
        metal: { ...design.metal, plating: /** @type {Plating[]} */ (values.plating ?? []) },
        frequencies: [screening.frequency],
      });
      return [takesFinish(calculator) ? finishes.map(plated) : []];
    },
    show: (lines) => {
      points = lines;
      show();
    },
    output: [output],
  });
  calculator.watch(() => (study.hidden = !takesFinish(calculator)), "change");
  calculator.addEventListener("result", show);
  return study;
}
