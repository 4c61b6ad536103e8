// Fits the design's materials and roughness to an extracted line.

import { fieldInfo } from "../engine/calculator.js";
import { ChartView } from "../ui/chart-view.js";
import { button, fill, h, messageOf, setText, table, warningList } from "../ui/dom.js";
import { fieldGrid, labelled, textBox } from "../ui/field.js";
import { number, percent, si, withUnit } from "../ui/format.js";
import { FREQUENCY_AXIS } from "../views/outputs.js";
import { intro, problemLine, setValues } from "./parts.js";

/** @import { Estimate, ExtractedLine, Fit } from "../../roughline.js" */

/** @type {Record<string, { key: string, isChosen: boolean, format: (value: number) => string }>} */
const FITTABLE = {
  rq: { key: "rq", isChosen: true, format: (value) => si(value, "m") },
  conductivity: { key: "sigma", isChosen: true, format: (value) => si(value, "S/m") },
  eps_r: { key: "er", isChosen: true, format: (value) => number(value, 4) },
  loss_tangent: { key: "tand", isChosen: false, format: (value) => number(value) },
};

/** @param {Estimate} estimate */
function row({ parameter, value, low, high, determined, at_bound: isAtBound }) {
  const { key, format } = FITTABLE[parameter];
  const standing = determined ? "Yes" : isAtBound ? "No, at a bound" : "No";
  return [fieldInfo(key).label, format(value), `${format(low)} to ${format(high)}`, standing];
}

/**
 * A text box whose bare numbers are in `unit`.
 * @param {string} label
 * @param {string} unit
 * @param {string} placeholder
 */
function quantityBox(label, unit, placeholder) {
  const box = textBox({ placeholder });
  return {
    element: labelled(label, box, unit).element,
    value: () => withUnit(box.value.trim(), unit) || undefined,
  };
}

/** @param {import("../page/start.js").Page} page */
export function fitPanel({ calculator, newEngine }) {
  const engine = newEngine();
  const choices = Object.entries(FITTABLE).map(([parameter, { key, isChosen }]) => {
    const { label, unit } = fieldInfo(key);
    const [min, max] = ["least", "most"].map((end) =>
      quantityBox(`${label}, at ${end}`, unit, "auto"),
    );
    return {
      parameter,
      label,
      checkbox: h("input", { type: "checkbox", checked: isChosen }),
      min,
      max,
    };
  });
  const [from, to] = [
    quantityBox("Fit from", "GHz", "lowest"),
    quantityBox("Fit to", "GHz", "highest"),
  ];
  const [problem, summary, status] = [problemLine(), h("div"), h("span", { role: "status" })];
  const view = new ChartView(() => calculator.valid.texts.name);
  const results = h("div", { hidden: true }, summary, view.element);
  /** @type {ExtractedLine | undefined} */
  let measured;
  /** The `basis` of the fit that is shown. */
  let holdsFor = "";

  /** The design without what a fit may change or does not depend on. */
  function basis() {
    const { design } = calculator.inputs;
    const fitted = choices
      .filter(({ checkbox }) => checkbox.checked)
      .map(({ parameter }) => parameter);
    const skipped = new Set([...fitted, "frequencies", "length", "port_impedance"]);
    return JSON.stringify(design, (key, value) => (skipped.has(key) ? undefined : value));
  }

  function clear() {
    engine.cancel();
    results.hidden = true;
    for (const line of [status, problem]) setText(line, "");
  }

  /** @param {Fit} fit */
  function show({ estimates, warnings, frequency: x, ...fit }) {
    const apply = button(
      "Apply the fit",
      () => {
        setValues(
          calculator,
          Object.fromEntries(
            estimates.map(({ parameter, value }) => [FITTABLE[parameter].key, value]),
          ),
          5,
        );
        setText(status, "Applied to the design.");
      },
      { class: "primary" },
    );
    const match = `The fitted model follows the line within ${percent(fit.eps_eff_rms)} in ε eff and ${percent(fit.loss_rms)} in loss, RMS.`;
    const estimateTable = table(
      "Fitted values, taking the geometry as exact",
      ["Input", "Value", "95% interval", "Determined by the data"],
      estimates.map(row),
    );
    fill(
      summary,
      h("p", { class: "outcome" }, match),
      estimateTable,
      warningList(warnings),
      h("p", {}, apply),
    );
    const curve = (/** @type {string} */ label, /** @type {Float64Array} */ shares) => ({
      label,
      x,
      y: shares.map((share) => 100 * share),
    });
    const series = [curve("Loss", fit.loss_residual), curve("ε eff", fit.eps_eff_residual)];
    view.show("Residuals", {
      x: FREQUENCY_AXIS,
      y: { label: "Model less measurement", unit: "%" },
      series,
      guides: [{ y: 0 }],
    });
    results.hidden = false;
  }

  async function run() {
    if (!measured) return;
    clear();
    if (calculator.isStale) return setText(problem, "Correct the marked field first.");
    const chosen = choices.filter(({ checkbox }) => checkbox.checked);
    const parameters = Object.fromEntries(
      chosen.map(({ parameter, min, max }) => [parameter, { min: min.value(), max: max.value() }]),
    );
    const band = { start: from.value() ?? "1 Hz", stop: to.value() ?? "10 THz" };
    holdsFor = basis();
    setText(status, "Fitting…");
    try {
      show(await engine.run("fit", [calculator.inputs.design, measured, { parameters, band }]));
    } catch (error) {
      setText(problem, messageOf(error));
    }
    setText(status, "");
  }

  const form = h(
    "div",
    { oninput: clear },
    fieldGrid(choices.map(({ label, checkbox }) => labelled(`Fit ${label}`, checkbox).element)),
    h(
      "details",
      {},
      h("summary", {}, "Bounds"),
      fieldGrid(choices.flatMap(({ min, max }) => [min.element, max.element])),
    ),
    fieldGrid(from.element, to.element, button("Fit", run, { class: "primary" }), status),
  );
  calculator.addEventListener("change", () => basis() !== holdsFor && clear());
  return {
    element: h(
      "div",
      {},
      h("h3", {}, "Fit the model"),
      intro("The geometry and the inputs that are not ticked stay as they are in the design."),
      form,
      problem,
      results,
    ),
    /** @param {ExtractedLine | undefined} line */
    setMeasurement(line) {
      measured = line;
      clear();
    },
  };
}
