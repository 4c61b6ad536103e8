// The largest Rq that a loss limit allows, beside the paper's limit.

import { readSettings, screen } from "../../roughline.js";
import { library } from "../engine/calculator.js";
import { ChartView } from "../ui/chart-view.js";
import { button, fill, h, table, warningList } from "../ui/dom.js";
import { field, fieldGrid } from "../ui/field.js";
import { number, si } from "../ui/format.js";
import { figureItems } from "../views/answers.js";
import { FREQUENCY_AXIS } from "../views/outputs.js";
import { band, bandFields, intro, liveStudy, setValues } from "./parts.js";

/** @import { Budget, BudgetInput, BudgetKind, Chart } from "../../roughline.js" */
/** @import { Resolved } from "../engine/calculator.js" */

const QUANTITIES = {
  extra_percent: { label: "Extra loss", unit: "%" },
  extra_db: { label: "Extra loss", unit: "dB" },
  insertion_loss: { label: "Insertion loss", unit: "dB" },
};

/**
 * @param {Budget} budget
 * @param {BudgetInput} input
 */
function verdict({ status, max_rq: rq, at_zero: smooth }, { kind, limit, band }) {
  const { label, unit } = QUANTITIES[kind];
  const amount = (/** @type {number} */ value) =>
    `${number(value)}${unit === "%" ? "" : " "}${unit}`;
  const within = `${amount(Number(limit))} ${label.toLowerCase()} up to ${si(Number(band?.stop), "Hz")}`;
  if (status === "smooth_fails")
    return `Even with Rq = 0 the ${label.toLowerCase()} is ${amount(smooth)}: smooth metal already breaks the limit of ${within}.`;
  if (status === "unlimited")
    return `Any Rq up to ${si(rq, "m")}, the metal's smallest dimension, stays within ${within}.`;
  return `Keep Rq below ${si(rq, "m", 4)} to stay within ${within}.`;
}

function foils() {
  const rqOf = (/** @type {string} */ link) => Number(readSettings(link).values.rq);
  const materials = library().materials.filter(({ group }) => group === "foil");
  return materials.map(({ name, link }) => ({ name, link, rq: rqOf(link) }));
}

/**
 * @param {Budget} budget
 * @param {BudgetInput} input
 * @param {import("../engine/calculator.js").Calculator} calculator
 */
function foilTable({ at_candidates: values }, { kind, limit }, calculator) {
  const { label, unit } = QUANTITIES[kind];
  const rows = foils().map(({ name, link, rq }, index) => [
    name,
    si(rq, "m"),
    number(values[index]),
    values[index] <= Number(limit) ? "Yes" : "No",
    button("Use", () => calculator.set(readSettings(link).texts), { "aria-label": `Use ${name}` }),
  ]);
  return table(
    "Typical films and foils",
    ["Surface", "Rq", `${label} (${unit})`, "Within the limit", "Choose"],
    rows,
  );
}

/**
 * @param {Budget} budget
 * @param {BudgetInput} input
 * @param {Resolved} inputs
 * @returns {Chart}
 */
function map({ map: raster }, { kind, limit }, { screening, design }) {
  const quantity = QUANTITIES[kind];
  const paper = raster.x.map((frequency) => screen({ ...screening, frequency }).max_rq ?? NaN);
  const level = Number(limit);
  return {
    x: { ...FREQUENCY_AXIS, log: true },
    y: { label: "Rq", unit: "m", prefixed: true, log: true },
    heatmap: { raster, scale: { ...quantity, log: true, min: level / 30, max: level * 30 } },
    contours: [
      { raster, levels: [0.1, 0.3, 3, 10].map((times) => times * level), unit: quantity.unit },
      { raster, levels: [level], unit: quantity.unit, highlight: [0, "Your limit"] },
    ],
    series: [{ label: "The paper's threshold", x: raster.x, y: paper, colour: 3, dashed: true }],
    markers: [{ x: screening.frequency, y: design.roughness?.rq ?? 0, label: "your design" }],
  };
}

/** @param {import("../page/start.js").Page} page */
export function budgetTool(page) {
  const { calculator, help } = page;
  const [summary, view] = [h("div"), new ChartView(() => calculator.valid.texts.name)];
  const [percentField, decibelField] = [
    field(calculator, "budget_percent"),
    field(calculator, "budget_db"),
  ];
  const candidates = foils().map(({ rq }) => rq);
  const kind = () => /** @type {BudgetKind} */ (calculator.inputs.values.budget);
  calculator.watch(() => {
    decibelField.hidden = kind() === "extra_percent";
    percentField.hidden = !decibelField.hidden;
  }, "change");

  const study = liveStudy(page, {
    job: "budget",
    request: () => {
      const limit =
        calculator.number(kind() === "extra_percent" ? "budget_percent" : "budget_db") ?? 0;
      return [
        calculator.inputs.design,
        { kind: kind(), limit, band: band(calculator), candidates },
      ];
    },
    show: (budget, [, input]) => {
      const { inputs } = calculator;
      const { max_rq: rq, status } = budget;
      const { label, unit } = QUANTITIES[input.kind];
      const figures = figureItems(
        [
          ["Largest Rq, line model", si(rq, "m", 4), "roughness"],
          [
            "Largest Rq, paper's rule",
            si(screen({ ...inputs.screening, frequency: band(calculator).stop }).max_rq, "m"),
            "screening-rule",
          ],
          [`${label} at your Rq`, `${number(budget.at_design)} ${unit}`, "loss"],
        ],
        help,
      );
      fill(
        summary,
        h("p", { class: "outcome", role: "status" }, verdict(budget, input)),
        h("dl", { class: "headline" }, figures),
        status === "limited" &&
          button("Use this Rq", () => setValues(calculator, { rq: rq ?? 0 }, 5)),
        foilTable(budget, input, calculator),
        warningList(budget.warnings),
      );
      view.show(`${label} against Rq and frequency`, map(budget, input, inputs));
    },
    context: () => calculator.inputs.screening,
    output: [summary, view.element],
  });
  const fields = fieldGrid(
    field(calculator, "budget"),
    percentField,
    decibelField,
    bandFields(calculator),
  );
  return {
    content: [
      intro("How smooth the metal must be to keep the line within a loss limit, across a band."),
      fields,
      study,
    ],
  };
}
