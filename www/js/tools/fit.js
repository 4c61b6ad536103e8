// Fits the design's materials and roughness to an extracted line.

import { button, h, messageOf, setText } from "../ui/dom.js";
import { inPageWords } from "../ui/field-text.js";
import { number, si } from "../ui/format.js";
import { onNewUnits, unitsOf } from "../ui/units.js";
import { fitForm } from "./fit-form.js";
import { appliedTexts, basisOf, designWith, displaced } from "./fit-parameters.js";
import { fittable, presentValues } from "./fit-parameters.js";
import { fitResults } from "./fit-results.js";
import { intro, problemLine } from "./parts.js";

/** @import { Analysis, Design, Estimate, ExtractedLine, Fit } from "../../roughline.js" */
/** @import { Page } from "../page/start.js" */

/** @param {Estimate} estimate */
const label = ({ parameter }) => fittable()[parameter].label;

/**
 * @param {Page} page
 * @param {(design: Design) => Promise<Analysis>} lineOf At the fit's frequencies.
 * @returns {import("./fit-results.js").FitActions}
 */
const actionsOn = ({ calculator, say }, lineOf) => ({
  label,
  format: ({ parameter }, amount) => {
    const { unit } = fittable()[parameter];
    if (/^[nµ]m$/.test(unit)) return unitsOf(calculator).rq(amount);
    return unit ? si(amount, unit) : number(amount, 4);
  },
  present: ({ parameter }) => presentValues(calculator, parameter),
  preview: (estimates) => lineOf(designWith(calculator, appliedTexts(calculator, estimates))),
  apply: (estimates) => {
    calculator.set(appliedTexts(calculator, estimates));
    say(`Applied ${estimates.map(label).join(", ")} to the design.`, "change");
  },
});

/** @param {Page} page */
export function fitPanel(page) {
  const [{ calculator }, engine] = [page, page.newEngine()];
  const [problem, status] = [problemLine(), h("span", { role: "status" })];
  const form = fitForm(calculator, [button("Fit", run, { class: "primary" }), status]);
  const results = fitResults(calculator, actionsOn(page, lineOf));
  /** @type {ExtractedLine | undefined} */
  let measured;
  /** @type {Fit | undefined} */
  let fit;
  /** The basis of the fit that is shown. */
  let holdsFor = "";

  /** @param {Design} design */
  async function lineOf(design) {
    const frequencies = [...(fit?.frequency ?? [])];
    return (await engine.run("variants", [[{ ...design, frequencies }]]))[0];
  }

  function clear() {
    engine.cancel();
    results.element.hidden = true;
    for (const line of [status, problem]) setText(line, "");
  }

  async function run() {
    if (!measured) return;
    clear();
    if (calculator.isStale) return setText(problem, "Correct the marked field first.");
    holdsFor = basisOf(calculator, form.parameters());
    setText(status, "Fitting…");
    try {
      const start = designWith(calculator, displaced(form.parameters()));
      fit = await engine.run("fit", [start, measured, form.input()]);
      results.show(fit, await lineOf(fit.design), measured);
    } catch (error) {
      setText(problem, inPageWords(messageOf(error), calculator));
    }
    setText(status, "");
  }

  const refresh = () => form.refresh(measured?.eps_eff.length !== 0);
  for (const listener of [clear, refresh]) form.element.addEventListener("input", listener);
  calculator.watch(() => {
    refresh();
    if (basisOf(calculator, form.parameters()) !== holdsFor) clear();
  }, "change");
  onNewUnits(calculator, () => results.element.hidden || run());
  const method = intro("εr is taken from the phase, and the rest from the loss.");
  return {
    element: h(
      "div",
      {},
      h("h3", {}, "Fit the model"),
      method,
      form.element,
      problem,
      results.element,
    ),
    /** @param {ExtractedLine | undefined} line */
    setMeasurement(line) {
      measured = line;
      refresh();
      clear();
    },
  };
}
