// A one-page report to print.

import { chartToSvg } from "../../roughline.js";
import { designKeys, fieldInfo } from "../engine/calculator.js";
import { addressOf } from "../page/address.js";
import { openDialog } from "../page/dialog.js";
import { drawable } from "../ui/chart-data.js";
import { button, h, warningList } from "../ui/dom.js";
import { si, withUnit } from "../ui/format.js";
import { figureItems } from "../views/answers.js";
import { buildChart, chartKind } from "../views/charts.js";
import { crossSection } from "../views/cross-section.js";
import { headlineFigures, lineFigures, sortedWarnings } from "../views/line-figures.js";
import { CAVEAT, screeningFigures, verdict } from "../views/verdict.js";

const MODEL_KEYS = ["solver", "model", "dielectric", "dispersion", "radiation"];

/**
 * @param {string[]} keys
 * @param {Record<string, string>} texts
 */
function settings(keys, texts) {
  return figureItems(
    keys.map((key) => {
      const { label, unit, options, is_flag: isFlag } = fieldInfo(key);
      const choice = options.find(([value]) => value === texts[key])?.[1];
      return [
        label,
        isFlag ? (texts[key] === "true" ? "yes" : "no") : (choice ?? withUnit(texts[key], unit)),
      ];
    }),
  );
}

/**
 * @param {import("../page/start.js").Page} page
 * @param {import("../engine/calculator.js").Result} result
 */
export function openReport({ calculator, overlays }, result) {
  const { texts, link } = calculator.valid;
  const { design, screening: question } = result.inputs;
  const { models } = result.line;
  const applied = { ...texts, solver: models.solver, radiation: String(models.radiation) };
  const isAbsentLayer = (/** @type {string} */ key) =>
    /^(ins|cover)_/.test(key) && !texts[key.replace(/_.*/, "_h")];
  const isShown = (/** @type {string} */ key) =>
    texts[key] &&
    !isAbsentLayer(key) &&
    ![...MODEL_KEYS, "name", "points", "spacing"].includes(key);
  const picture = (/** @type {string} */ id) => {
    const kind = chartKind(id);
    const chart = buildChart(calculator, [...overlays.values()], kind);
    const image = chart && chartToSvg({ ...drawable(chart), title: kind.title }, 480, 215);
    return (
      image && h("img", { alt: kind.title, src: `data:image/svg+xml,${encodeURIComponent(image)}` })
    );
  };
  const { here, elsewhere } = sortedWarnings(result);
  const section = (
    /** @type {string} */ title,
    /** @type {import("../ui/dom.js").Child[]} */ ...content
  ) => h("section", {}, h("h3", {}, title), content);
  const figures = (/** @type {HTMLElement[]} */ items) => h("dl", { class: "figures" }, items);

  const report = h(
    "article",
    { class: "report roughline", "data-theme": "light" },
    h("h2", {}, texts.name || "Coplanar waveguide"),
    h("p", { class: "verdict" }, verdict(result.screening, question)),
    h(
      "div",
      { class: "pair" },
      section("Inputs", figures(settings([...designKeys().filter(isShown), "threshold"], texts))),
      section("Models", figures(settings(MODEL_KEYS, applied)), crossSection(design)),
      section(
        "Screening, by Chen and Tian's rule",
        figures(figureItems(screeningFigures(result.screening))),
        h("p", { class: "note" }, CAVEAT),
      ),
      section(
        `Line model at ${si(question.frequency, "Hz")}`,
        figures(figureItems([...headlineFigures(result.point), ...lineFigures(result)])),
      ),
      ["loss", "z0", "s21", "s11"].map(picture),
    ),
    section(
      "Warnings",
      warningList([...here, ...elsewhere]) || h("p", {}, "None within the sweep."),
    ),
    h(
      "p",
      { class: "note" },
      "Made with Roughline. ",
      h("a", { href: addressOf(link) }, "Open this design"),
    ),
  );
  const dialog = openDialog("Report", report);
  dialog
    .querySelector("header button")
    ?.before(button("Print", () => print(), { class: "primary" }));
}
