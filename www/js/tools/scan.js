// Rq and texture from an AFM or profilometer scan, and the way to put them on the line.

import { ChartView } from "../ui/chart-view.js";
import { button, fill, h, messageOf, setText, warningList } from "../ui/dom.js";
import { textsFor } from "../ui/field-text.js";
import { asTyped, number } from "../ui/format.js";
import { surfaceTexts } from "../ui/roughness.js";
import { onNewUnits, unitsOf } from "../ui/units.js";
import { figureItems } from "../views/figure-list.js";
import { bytesOf, filePicker, intro, problemLine } from "./parts.js";
import { histogramChart, surfaceChart } from "./scan-charts.js";
import { scanCost } from "./scan-cost.js";
import { LEVELS, ScanForm } from "./scan-form.js";

/** @import { Level, RoughlineError, Topography } from "../../roughline.js" */
/** @import { Page } from "../page/start.js" */

const FORMATS =
  "Reads profiles and height maps: the files of NanoScope, Asylum, Park, Keyence, Zygo, Wyko, Dektak, Digital Surf and Gwyddion, X3P, BCR, .sdf, .smd and .prf, and text tables.";

/** The ending of each choice's fields, its button, and its faces in words. */
const TARGETS = /** @type {const} */ ([
  ["", "Use on every face", "every face"],
  ["_top", "Top faces only", "the top faces"],
  ["_bottom", "Bottom faces only", "the bonded faces"],
  ["_side", "Walls only", "the walls"],
]);

/**
 * What was done to the points.
 * @param {Topography} scan
 * @param {Level} level
 */
function treatment({ points, missing, trimmed, channel, channels, texture_needs: needs }, level) {
  const source = channels.length > 1 || /^(?!column )./.test(channel ?? "") ? ` of ${channel}` : "";
  return [
    `${points} points${source}, with ${LEVELS[level].removed} removed.`,
    missing > 0 && `${missing} missing ones were skipped.`,
    trimmed > 0
      ? `${trimmed} in the filter's end zones were left out.`
      : "Steps and waviness count toward Rq unless a cut-off removes them.",
    needs &&
      `To get its texture too, give the ${needs === "spacing" ? "sample spacing" : "unit of position"} above.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/**
 * @param {Page} page
 * @param {Topography} scan
 */
function figures({ calculator, help }, scan) {
  const units = unitsOf(calculator);
  const { rq, ra, rz, skewness, correlation_length: length, area_ratio: ratio } = scan;
  /** @type {import("../views/line-figures.js").Figure[]} */
  const list = [
    ["Rq", units.rq(rq), "surface-scans"],
    ["Ra", units.rq(ra), "surface-scans"],
    ["Rz", units.rq(rz), "surface-scans"],
    ["Skewness", number(skewness, 2), "surface-scans"],
  ];
  if (length) list.push(["Correlation length", units.rq(length), "texture"]);
  if (ratio) list.push(["Area ratio", number(ratio, 4), "texture"]);
  return h("dl", { class: "headline" }, figureItems(list, help));
}

/**
 * @param {Page} page
 * @param {Topography} scan
 */
function useButtons({ calculator, say }, { rq, texture }) {
  const { wavelengths = [], shares = [] } = texture?.spectrum ?? {};
  const spectrum = wavelengths.map((it, band) => `${asTyped(it, "µm")}:${shares[band]}`).join(";");
  const buttons = TARGETS.map(([ending, label, faces]) => {
    const use = () => {
      const [height] = Object.values(textsFor(calculator, { [`rq${ending}`]: rq }));
      calculator.set(surfaceTexts({ rq: height, spectrum }, ending));
      say(`The scan's ${texture ? "Rq and texture are" : "Rq is"} now on ${faces}.`, "change");
      document.getElementById("answers")?.scrollIntoView({ block: "nearest" });
    };
    return button(label, use, { class: ending === "" && "primary" });
  });
  return h("p", { class: "row" }, buttons);
}

/**
 * The names that an error about the channel allows.
 * @param {string} message
 */
const allowedChannels = (message) =>
  [...message.slice(message.indexOf("Allowed:")).matchAll(/"([^"]+)"/g)].map(([, name]) => name);

/** @param {Page} page */
export function scanTool(page) {
  const { calculator } = page;
  const [engine, form] = [page.newEngine(), new ScanForm()];
  const [problem, summary] = [problemLine(), h("div")];
  /** @type {{ name: string, bytes: Uint8Array } | undefined} */
  let file;
  /** @type {import("./scan-cost.js").TexturedScan | undefined} */
  let textured;
  const cost = scanCost(page, () => textured);
  const [surface, histogram] = [0, 1].map(() => new ChartView(() => file?.name ?? ""));
  const charts = h("div", { class: "pair" }, surface.element, histogram.element);
  const results = h("div", { hidden: true }, summary, cost, charts);

  /** @param {Topography} scan */
  function show(scan) {
    const units = unitsOf(calculator);
    const doubt = scan.proposals.length > 0 ? ", but much of that is form, not roughness" : "";
    const proposals = scan.proposals.toReversed().map((proposal, place) => {
      const adopt = () => (form.adopt(proposal), measure());
      const label = `${form.actionOf(proposal)}: Rq ${units.rq(proposal.rq)}`;
      return button(label, adopt, { class: place === 0 && "primary" });
    });
    fill(
      summary,
      h(
        "p",
        { class: "outcome", role: "status" },
        `${file?.name}: Rq is ${units.rq(scan.rq)}${doubt}.`,
      ),
      figures(page, scan),
      h("p", { class: "note" }, treatment(scan, form.options.level)),
      warningList(scan.warnings),
      proposals.length > 0 && h("p", { class: "row" }, proposals),
      useButtons(page, scan),
    );
    surface.show("Levelled surface", surfaceChart(scan));
    histogram.show("Height distribution", histogramChart(scan));
    form.offerChannels(scan.channels, scan.channel ?? "");
    form.ask(scan.texture_needs ?? "");
    textured = scan.texture ? { ...scan, texture: scan.texture } : undefined;
    cost.hidden = !textured;
    // The study of the cost follows the calculator's changes.
    calculator.dispatchEvent(new Event("change"));
  }

  async function measure() {
    if (!file) return;
    engine.cancel();
    setText(problem, "");
    try {
      show(await engine.run("surface", [file.bytes, { name: file.name, ...form.options }]));
      results.hidden = false;
    } catch (error) {
      const [{ field = "" }, message] = [/** @type {RoughlineError} */ (error), messageOf(error)];
      if (field === "channel") form.offerChannels(allowedChannels(message), "");
      form.ask(field, message.slice(field.length + 2));
      setText(problem, field ? "" : message);
      results.hidden = true;
    }
  }

  /** @param {File[]} files */
  async function open([chosen]) {
    try {
      file = { name: chosen.name, bytes: await bytesOf(chosen) };
    } catch (error) {
      return setText(problem, messageOf(error));
    }
    form.reset();
    form.element.hidden = false;
    await measure();
    summary.scrollIntoView({ block: "nearest" });
  }

  form.element.hidden = true;
  form.element.addEventListener("input", measure);
  onNewUnits(calculator, measure);
  return {
    content: [intro(FORMATS), filePicker("Choose a scan", open), form.element, problem, results],
    open,
  };
}
