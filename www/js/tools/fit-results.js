// What a fit found: its values and why each is sure or not, and its curves over the measured ones.

import { ChartView } from "../ui/chart-view.js";
import { button, fill, h, setText, table } from "../ui/dom.js";
import { percent, si } from "../ui/format.js";
import { FREQUENCY_AXIS, OUTPUTS, perMillimetre } from "../views/outputs.js";
import { studyWarnings } from "./parts.js";

/** @import { Analysis, Estimate, ExtractedLine, Fit } from "../../roughline.js" */
/** @import { Calculator } from "../engine/calculator.js" */

/**
 * @typedef {object} FitActions
 * @property {(estimate: Estimate) => string} label
 * @property {(estimate: Estimate, amount: number) => string} format
 * @property {(estimate: Estimate) => number[]} present What the design now has in its place.
 * @property {(estimates: Estimate[]) => Promise<Analysis>} preview The line with these applied.
 * @property {(estimates: Estimate[]) => void} apply
 */

export const MEASURED_COLOUR = 5;

/** A value is determined only if its interval is within this share of it: see the fit's report. */
const DETERMINED_WITHIN = 0.25;

/** @param {Fit} fit */
const isMisfit = ({ warnings }) => warnings.some(({ code }) => code === "fit_misfit");

/**
 * @param {Estimate} estimate
 * @param {Fit} fit
 */
function standing({ determined, at_bound: isAtBound, value, low, high }, fit) {
  if (determined) return "Yes";
  if (isAtBound) return "No: it stopped at a bound";
  if (isMisfit(fit)) return "No: the model misses the data";
  const margin = Math.max(value - low, high - value) / value;
  const isConfounded = fit.warnings.some(({ code }) => code === "fit_confounded");
  return isConfounded && margin <= DETERMINED_WITHIN
    ? "No: another fitted value can stand in for it"
    : `No: known only to ±${percent(margin)}, and that needs ±${percent(DETERMINED_WITHIN)}`;
}

/**
 * @param {Calculator} calculator
 * @param {FitActions} actions
 */
export function fitResults(calculator, { label, format, present, preview, apply }) {
  const summary = h("div");
  const [loss, epsEff, residuals] = [0, 1, 2].map(
    () => new ChartView(() => calculator.valid.texts.name),
  );
  const charts = h("div", { class: "pair" }, loss.element, epsEff.element, residuals.element);
  const element = h("div", { hidden: true }, summary, charts);

  /**
   * @param {ExtractedLine} measured
   * @param {Analysis[]} lines The fitted one, and the one with only the ticked values if it differs.
   */
  function drawCurves({ frequency: x, eps_eff, loss_db_per_m: perMetre }, lines) {
    /** @type {[ChartView, string, Float64Array][]} */
    const views = [
      [loss, "loss", perMillimetre(perMetre)],
      [epsEff, "eps_eff", eps_eff],
    ];
    for (const [view, key, y] of views) {
      view.element.hidden = y.length === 0;
      if (view.element.hidden) continue;
      const { axis, of } = OUTPUTS[key];
      const modelled = lines.map((line, index) => ({
        label: index === 0 ? "Fitted" : "With only the ticked values",
        x: line.frequency,
        y: of(line),
        colour: index,
        dashed: index > 0,
      }));
      view.show(`${axis.label}, fitted`, {
        x: FREQUENCY_AXIS,
        y: axis,
        series: [{ label: "Data", x, y, colour: MEASURED_COLOUR }, ...modelled],
      });
    }
  }

  /** @param {Fit} fit */
  function drawResiduals({ frequency: x, loss_residual: ofLoss, eps_eff_residual: ofEpsEff }) {
    const curve = (/** @type {string} */ name, /** @type {Float64Array} */ shares) => ({
      label: name,
      x,
      y: shares.map((share) => 100 * share),
    });
    residuals.show("Residuals", {
      x: FREQUENCY_AXIS,
      y: { label: "Model less measurement", unit: "%" },
      series: [curve("Loss", ofLoss), curve("ε eff", ofEpsEff)].filter(({ y }) => y.length > 0),
      guides: [{ y: 0 }],
    });
  }

  /**
   * @param {Fit} fit
   * @param {Analysis} fitted The line of `fit.design`.
   * @param {ExtractedLine} measured
   */
  function show(fit, fitted, measured) {
    const { estimates } = fit;
    // An unsure value is still better than one that the data rules out.
    const isWanted = (/** @type {Estimate} */ it) =>
      it.determined || present(it).some((value) => value < it.low || value > it.high);
    const picks = estimates.map((estimate) =>
      h("input", {
        type: "checkbox",
        checked: isWanted(estimate),
        "aria-label": `Apply ${label(estimate)}`,
        oninput: refresh,
      }),
    );
    const picked = () => estimates.filter((_, index) => picks[index].checked);
    const applier = button("Apply the fit", () => apply(picked()), { class: "primary" });
    const hint = h("span", { class: "note" });
    async function refresh() {
      const [chosen, isAll] = [picked(), picked().length === estimates.length];
      applier.disabled = chosen.length === 0;
      setText(
        hint,
        isAll
          ? " The design then has the fitted curves."
          : " Only the ticked values are written, which gives the dashed curves.",
      );
      drawCurves(measured, [fitted]);
      const partial = !isAll && (await preview(chosen).catch(() => undefined));
      const isCurrent =
        picks[0].isConnected && String(picked().map(label)) === String(chosen.map(label));
      if (partial && isCurrent) drawCurves(measured, [fitted, partial]);
    }

    const inPhase =
      fit.eps_eff_residual.length > 0 ? `${percent(fit.eps_eff_rms)} in ε eff and ` : "";
    const match = `Up to ${si(fit.frequency.at(-1), "Hz")}, the fitted model ${isMisfit(fit) ? "misses the line by" : "follows the line within"} ${inPhase}${percent(fit.loss_rms)} in loss, RMS.`;
    const rows = estimates.map((it, index) => [
      h("label", {}, picks[index], ` ${label(it)}`),
      format(it, it.value),
      `${format(it, it.low)} to ${format(it, it.high)}`,
      h("span", { class: "wraps" }, standing(it, fit)),
    ]);
    fill(
      summary,
      h("p", { class: "outcome" }, match),
      table(
        "Fitted values, allowing for 2% in the geometry",
        ["Input", "Value", "95% interval", "Determined"],
        rows,
      ),
      studyWarnings(calculator, fit.warnings),
      h("p", {}, applier, hint),
    );
    drawResiduals(fit);
    refresh();
    element.hidden = false;
  }

  return { element, show };
}
