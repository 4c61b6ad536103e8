// Any output against any numeric input.

import { readTexts } from "../../roughline.js";
import { fieldInfo, library } from "../engine/calculator.js";
import { ChartView } from "../ui/chart-view.js";
import { fill, h, warningList } from "../ui/dom.js";
import { field, fieldGrid } from "../ui/field.js";
import { asTyped, si, withUnit } from "../ui/format.js";
import { OUTPUTS } from "../views/outputs.js";
import { intro, liveStudy } from "./parts.js";

/** @import { Axis, Spacing, Sweep } from "../../roughline.js" */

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
  const inputs = library().fields.filter(({ input }) => input);
  const chosen = () =>
    inputs.find(({ key }) => key === calculator.valid.texts.sweep) ?? fieldInfo("gap");
  const [view, notes] = [new ChartView(() => calculator.valid.texts.name), h("div")];

  /** From half the input's value to twice it, or over the first few units if it is 0 or absent. */
  function usualRange() {
    const { key, unit } = chosen();
    const value = calculator.number(key);
    const isAllowed = (/** @type {string} */ text) => readTexts({ [key]: text }).resolved;
    const ends = value
      ? [asTyped(value / 2, unit), asTyped(2 * value, unit)]
      : key.endsWith("tand")
        ? ["0", "0.02"]
        : ["1", "100"];
    return ends.map((text) => (isAllowed(text) ? text : calculator.valid.texts[key]));
  }

  const ends = ["sweep_from", "sweep_to"].map((key) => field(calculator, key));
  const inputMenu = field(calculator, "sweep", {
    options: inputs.map(({ key, label }) => [key, label]),
  });
  inputMenu.addEventListener("change", () => calculator.set({ sweep_from: "", sweep_to: "" }));
  calculator.watch(() => {
    for (const [index, text] of usualRange().entries()) {
      ends[index].querySelector("input")?.setAttribute("placeholder", text);
      fill(/** @type {Element} */ (ends[index].querySelector(".unit")), chosen().unit);
    }
  }, "change");

  /** @type {Sweep | undefined} */
  let latest;
  function draw() {
    if (!latest) return;
    const { sweep_output: key, sweep_spacing: spacing } = calculator.valid.texts;
    const { axis, of } = Object.hasOwn(OUTPUTS, key) ? OUTPUTS[key] : OUTPUTS.z0;
    const chart = {
      x: { ...axisOf(chosen()), log: spacing === "log" },
      y: axis,
      series: [{ label: axis.label, x: latest.values, y: of(latest.line) }],
      guides: [{ x: calculator.number(chosen().key), label: "your design" }],
    };
    view.show(
      `${axis.label} against ${chosen().label}, at ${si(latest.line.frequency[0], "Hz")}`,
      chart,
      key + chosen().key + spacing,
    );
    fill(notes, warningList(latest.line.warnings));
  }

  const study = liveStudy(page, {
    job: "sweep",
    request: () => {
      const { texts } = calculator.valid;
      const [start, stop] = usualRange().map((usual, index) =>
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
    inputMenu,
    ends,
    field(calculator, "sweep_points"),
    field(calculator, "sweep_spacing"),
  );
  return {
    content: [intro("Plots an output at the design's frequency against one input."), fields, study],
  };
}
