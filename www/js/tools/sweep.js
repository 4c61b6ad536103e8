// Any output against any numeric input.

import { readTexts } from "../../roughline.js";
import { applies, fieldInfo, labelOf, numericInputs } from "../engine/catalogue.js";
import { ChartView } from "../ui/chart-view.js";
import { fill, h } from "../ui/dom.js";
import { shownText } from "../ui/field-text.js";
import { field, fieldGrid, labelled } from "../ui/field.js";
import { asTyped, si, withUnit } from "../ui/format.js";
import { unitsOf } from "../ui/units.js";
import { OUTPUTS, modeCurves } from "../views/outputs.js";
import { intro, liveStudy, studyWarnings } from "./parts.js";

/** @import { Axis, Spacing, Sweep } from "../../roughline.js" */

/** The factors to try for a sweep's ends, the widest first. */
const REACHES = [2, 1.5, 1.2, 1.05];

/**
 * @param {object} design
 * @param {string} path Such as `layers_below[0].height`.
 */
function valueAt(design, path) {
  /** @type {unknown} */
  let part = design;
  for (const step of path.split(/[.[\]]+/)) part = Object(part)[step];
  return typeof part === "number" ? part : undefined;
}

/**
 * The axis for a field, whose values are in SI units.
 * @param {import("../../roughline.js").FieldInfo} input
 * @returns {Axis}
 */
function axisOf({ label, unit }) {
  const base = /^[nµm]m$/.test(unit) ? "m" : unit.replace("GHz", "Hz");
  return { label, unit: base, prefixed: base !== "" };
}

/** @param {import("../page/start.js").Page} page */
export function sweepTool(page) {
  const { calculator } = page;
  const inputs = numericInputs();
  const chosen = () => {
    const { texts } = calculator.valid;
    const named = inputs.find(({ key }) => key === texts.sweep && applies(key, texts));
    return named ?? fieldInfo(applies("gap", texts) ? "gap" : "w");
  };
  const presentValue = () => valueAt(calculator.inputs.design, chosen().input ?? "");
  const [view, notes] = [new ChartView(() => calculator.valid.texts.name), h("div")];

  /**
   * From half the input's value to twice it, or as near as the line allows. If it is 0 or absent,
   * over the first few units.
   */
  function usualRange() {
    const { key, unit } = chosen();
    const { texts } = calculator.valid;
    const value = presentValue();
    const isAllowed = (/** @type {string} */ text) =>
      !(key in texts) || readTexts({ ...texts, [key]: text }).resolved;
    const fromNothing = key.endsWith("tand") ? ["0", "0.02"] : ["1", "100"];
    return [-1, 1].map((direction, end) => {
      const tries = value
        ? REACHES.map((reach) => asTyped(value * reach ** direction, unit))
        : [fromNothing[end]];
      return tries.find(isAllowed) ?? texts[key];
    });
  }

  const ends = ["sweep_from", "sweep_to"].map((key) =>
    field(calculator, key, { unitsAs: () => chosen().key }),
  );
  const inputMenu = h("select", { name: "sweep" });
  inputMenu.addEventListener("change", () =>
    calculator.set({ sweep: inputMenu.value, sweep_from: "", sweep_to: "" }),
  );
  let range = ["", ""];
  calculator.watch(() => {
    const { texts } = calculator.valid;
    if (texts.tool !== "sweep") return;
    const option = (/** @type {(typeof inputs)[0]} */ { key }) =>
      h("option", { value: key }, labelOf(key, calculator.process));
    fill(inputMenu, inputs.filter(({ key }) => applies(key, texts)).map(option));
    inputMenu.value = chosen().key;
    range = usualRange();
    for (const [index, text] of range.entries()) {
      const shown = shownText(chosen().key, text, unitsOf(calculator)).text;
      ends[index].querySelector("input")?.setAttribute("placeholder", shown);
    }
  }, "change");

  /** @type {Sweep | undefined} */
  let latest;
  function draw() {
    if (!latest || calculator.valid.texts.tool !== "sweep") return;
    const { sweep_output: key, sweep_spacing: spacing } = calculator.valid.texts;
    const { axis, of } = Object.hasOwn(OUTPUTS, key) ? OUTPUTS[key] : OUTPUTS.z0;
    const x = latest.values;
    const chart = {
      x: { ...axisOf(chosen()), log: spacing === "log" },
      y: axis,
      series: modeCurves(latest.line, axis.label, of).map((curve) => ({ ...curve, x })),
      guides: [{ x: presentValue(), label: "your design" }],
    };
    view.show(
      `${axis.label} against ${chosen().label}, at ${si(latest.line.frequency[0], "Hz")}`,
      chart,
      key + chosen().key + spacing,
    );
    fill(notes, studyWarnings(calculator, latest.line.warnings));
  }

  const study = liveStudy(page, {
    job: "sweep",
    request: () => {
      const { texts } = calculator.valid;
      const [start, stop] = range.map((usual, index) =>
        withUnit([texts.sweep_from, texts.sweep_to][index] || usual, chosen().unit),
      );
      const {
        design,
        screening: { frequency },
      } = calculator.inputs;
      const spacing = /** @type {Spacing} */ (texts.sweep_spacing);
      return [
        design,
        {
          parameter: chosen().input ?? "",
          start,
          stop,
          points: calculator.number("sweep_points"),
          spacing,
          frequency,
        },
      ];
    },
    show: (sweep) => {
      latest = sweep;
      draw();
    },
    outdate: () => (latest = undefined),
    output: [view.element, notes],
  });
  calculator.addEventListener("change", draw);

  const outputMenu = field(calculator, "sweep_output", {
    options: Object.entries(OUTPUTS).map(([key, { axis }]) => [key, axis.label]),
  });
  const fields = fieldGrid(
    outputMenu,
    labelled(fieldInfo("sweep").label, inputMenu).element,
    ends,
    field(calculator, "sweep_points"),
    field(calculator, "sweep_spacing"),
  );
  return {
    content: [intro("Plots an output at the design's frequency against one input."), fields, study],
  };
}
