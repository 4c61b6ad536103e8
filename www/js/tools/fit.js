// Fits the design's materials and roughness to an extracted line.

import { fieldInfo } from "../engine/catalogue.js";
import { ChartView } from "../ui/chart-view.js";
import { button, fill, h, messageOf, setText, table, warningList } from "../ui/dom.js";
import { textsFor } from "../ui/field-text.js";
import { fieldGrid, labelled, textBox } from "../ui/field.js";
import { asTyped, number, percent, si, withUnit } from "../ui/format.js";
import { onNewUnits, unitsOf } from "../ui/units.js";
import { FREQUENCY_AXIS } from "../views/outputs.js";
import { intro, problemLine } from "./parts.js";

/** @import { Design, Estimate, ExtractedLine, Fit, InSi } from "../../roughline.js" */

/**
 * @typedef {object} Fittable
 * @property {string} label
 * @property {string} unit Of a bare number in its bounds.
 * @property {string} [key] Its field. The plating's values share one.
 * @property {string} path Its place in a design. `#` stands for the thickest plating layer.
 * @property {boolean} [isChosen]
 */

/** @type {(key: string, path: string, isChosen?: boolean) => Fittable} */
const ofField = (key, path, isChosen) => ({ ...fieldInfo(key), key, path, isChosen });

/** @returns {Record<string, Fittable>} */
const fittable = () => ({
  rq: ofField("rq", "roughness.rq", true),
  rq_bottom: ofField("rq_bottom", "roughness.rq_bottom"),
  conductivity: ofField("sigma", "metal.conductivity"),
  eps_r: ofField("er", "substrate.eps_r", true),
  loss_tangent: ofField("tand", "substrate.loss_tangent"),
  plating_conductivity: {
    label: "Plating conductivity",
    unit: "S/m",
    path: "metal.plating.#.conductivity",
  },
  plating_mu_r: { label: "Plating µr", unit: "", path: "metal.plating.#.mu_r" },
});

/** What a fit does not depend on. */
const IGNORED = ["frequencies", "line.length", "port_impedance"];

/**
 * A copy of `design` with the value at each path replaced.
 * @param {InSi<Design>} design
 * @param {[string, number | undefined][]} changes
 * @returns {InSi<Design>}
 */
function changed(design, changes) {
  const copy = structuredClone(design);
  const thicknesses = (design.metal?.plating ?? []).map(({ thickness }) => thickness);
  const thickest = String(thicknesses.lastIndexOf(Math.max(...thicknesses)));
  for (const [path, value] of changes) {
    const keys = path.replace("#", thickest).split(".");
    const owner = keys.slice(0, -1).reduce((part, key) => Reflect.get(part, key) ?? {}, copy);
    Reflect.set(owner, keys[keys.length - 1], value);
  }
  return copy;
}

/**
 * The plating as its field takes it.
 * @param {InSi<Design>} design
 */
const platingText = ({ metal }) =>
  (metal?.plating ?? [])
    .map(
      ({ thickness, conductivity, mu_r: permeability = 1 }) =>
        `${asTyped(thickness, "µm", 6)}um:${asTyped(conductivity / 1e6, "", 5)}MS/m:${asTyped(permeability, "", 5)}`,
    )
    .join("; ");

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
export function fitPanel({ calculator, newEngine, say }) {
  const engine = newEngine();
  const FITTABLE = fittable();
  const choices = Object.entries(FITTABLE).map(([parameter, { label, unit, key, isChosen }]) => {
    const checkbox = h("input", { type: "checkbox", checked: isChosen });
    const [min, max] = ["least", "most"].map((end) =>
      quantityBox(`${label}, at ${end}`, unit, "auto"),
    );
    return {
      parameter,
      needsPlating: !key,
      checkbox,
      element: labelled(`Fit ${label}`, checkbox).element,
      min,
      max,
    };
  });
  const [from, to] = [
    quantityBox("Fit from", "GHz", "lowest"),
    quantityBox("Fit to", "GHz", "auto"),
  ];
  const [problem, summary, status] = [problemLine(), h("div"), h("span", { role: "status" })];
  const view = new ChartView(() => calculator.valid.texts.name);
  const results = h("div", { hidden: true }, summary, view.element);
  /** @type {ExtractedLine | undefined} */
  let measured;
  /** The `basis` of the fit that is shown. */
  let holdsFor = "";

  const chosen = () =>
    choices.filter(({ checkbox, element }) => checkbox.checked && !element.hidden);

  /** The design without what a fit may change or does not depend on. */
  function basis() {
    const paths = [...IGNORED, ...chosen().map(({ parameter }) => FITTABLE[parameter].path)];
    return JSON.stringify(
      changed(
        calculator.inputs.design,
        paths.map((path) => [path, undefined]),
      ),
    );
  }

  /**
   * @param {Estimate} estimate
   * @param {HTMLInputElement} pick
   */
  function row({ parameter, value, low, high, determined, at_bound: isAtBound }, pick) {
    const { label, unit, path } = FITTABLE[parameter];
    const format = (/** @type {number} */ amount) => {
      if (path.startsWith("roughness")) return unitsOf(calculator).rq(amount);
      return unit ? si(amount, unit) : number(amount, 4);
    };
    const standing = determined ? "Yes" : isAtBound ? "No, at a bound" : "No";
    pick.ariaLabel = `Apply ${label}`;
    return [
      h("label", {}, pick, ` ${label}`),
      format(value),
      standing,
      `${format(low)} to ${format(high)}`,
    ];
  }

  /** @param {Estimate[]} estimates */
  function write(estimates) {
    const entries = estimates.map(({ parameter, value }) => ({ ...FITTABLE[parameter], value }));
    const texts = textsFor(
      calculator,
      Object.fromEntries(entries.flatMap(({ key, value }) => (key ? [[key, value]] : []))),
      5,
    );
    if (entries.some(({ key }) => !key))
      texts.plating = platingText(
        changed(
          calculator.inputs.design,
          entries.map(({ path, value }) => [path, value]),
        ),
      );
    calculator.set(texts);
    say(`Applied ${entries.map(({ label }) => label).join(", ")} to the design.`, "change");
  }

  function clear() {
    engine.cancel();
    results.hidden = true;
    for (const line of [status, problem]) setText(line, "");
  }

  /** @param {Fit} fit */
  function show({ estimates, warnings, frequency: x, ...fit }) {
    const picks = estimates.map(({ determined }) =>
      h("input", { type: "checkbox", checked: determined, oninput: refresh }),
    );
    const picked = () => estimates.filter((_, index) => picks[index].checked);
    const apply = button("Apply the fit", () => write(picked()), { class: "primary" });
    const hint = h("span", { class: "note" });
    function refresh() {
      apply.disabled = picked().length === 0;
      setText(
        hint,
        apply.disabled
          ? " Tick a value to apply it all the same."
          : " Only the ticked values are written.",
      );
    }
    refresh();
    const isMisfit = warnings.some(({ code }) => code === "fit_misfit");
    const match = `Up to ${si(x.at(-1), "Hz")}, the fitted model ${isMisfit ? "misses the line by" : "follows the line within"} ${percent(fit.eps_eff_rms)} in ε eff and ${percent(fit.loss_rms)} in loss, RMS.`;
    const estimateTable = table(
      "Fitted values, allowing for 2% in the geometry",
      ["Input", "Value", "Determined", "95% interval"],
      estimates.map((estimate, index) => row(estimate, picks[index])),
    );
    fill(
      summary,
      h("p", { class: "outcome" }, match),
      estimateTable,
      warningList(warnings),
      h("p", {}, apply, hint),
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

    const parameters = Object.fromEntries(
      chosen().map(({ parameter, min, max }) => [
        parameter,
        { min: min.value(), max: max.value() },
      ]),
    );
    const band = { start: from.value(), stop: to.value() };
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
    fieldGrid(choices.map(({ element }) => element)),
    h(
      "details",
      {},
      h("summary", {}, "Bounds"),
      fieldGrid(choices.flatMap(({ min, max }) => [min.element, max.element])),
    ),
    fieldGrid(from.element, to.element, button("Fit", run, { class: "primary" }), status),
  );
  calculator.watch(() => {
    const isPlated = (calculator.inputs.design.metal?.plating ?? []).length > 0;
    for (const { needsPlating, element, min, max } of choices)
      element.hidden = min.element.hidden = max.element.hidden = needsPlating && !isPlated;
    if (basis() !== holdsFor) clear();
  }, "change");
  onNewUnits(calculator, () => results.hidden || run());
  return {
    element: h(
      "div",
      {},
      h("h3", {}, "Fit the model"),
      intro(
        "εr is taken from the phase, and the rest from the loss. The geometry and the inputs that are not ticked stay as they are in the design.",
      ),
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
