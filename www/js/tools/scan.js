// Rq from an AFM or profilometer scan.

import { ChartView } from "../ui/chart-view.js";
import { button, fill, h, messageOf, setText, warningList } from "../ui/dom.js";
import { fieldGrid, labelled, menu, textBox } from "../ui/field.js";
import { number, si, withUnit } from "../ui/format.js";
import { onNewUnits, unitsOf } from "../ui/units.js";
import { figureItems } from "../views/figure-list.js";
import { bytesOf, filePicker, intro, problemLine, setValues } from "./parts.js";

/** @import { Chart, Level, Proposal, RoughlineError, Topography } from "../../roughline.js" */

const HEIGHT_AXIS = { label: "Height", unit: "m", prefixed: true };

/** @type {Record<Level, { label: string, removed: string, action: string }>} */
const LEVELS = {
  plane: { label: "Plane", removed: "tilt", action: "Remove the tilt" },
  rows: { label: "Each row", removed: "a line in each row", action: "Level each row" },
  quadratic: { label: "Quadratic", removed: "tilt and bow", action: "Remove the bow" },
};

/** The questions that every scan is asked. The others stay hidden until a file needs them. */
const ALWAYS_ASKED = ["level", "cutoff"];

const unitMenu = () =>
  menu([
    ["", "Choose…"],
    ...["Å", "nm", "µm", "mm", "m", "µin", "mil"].map(
      (unit) => /** @type {[string, string]} */ ([unit, unit]),
    ),
  ]);

/**
 * @param {Topography} scan
 * @returns {Chart}
 */
function surfaceChart({ surface, rq, lateral_in_metres: inMetres }) {
  const axis = (/** @type {string} */ label) =>
    inMetres ? { label, unit: "m", prefixed: true } : { label: `${label}, in the file's units` };
  if (surface.y.length === 1)
    return {
      x: axis("Position"),
      y: HEIGHT_AXIS,
      series: [{ label: "", x: surface.x, y: surface.values }],
    };
  return {
    x: axis("x"),
    y: axis("y"),
    heatmap: { raster: surface, scale: { ...HEIGHT_AXIS, min: -3 * rq, max: 3 * rq } },
  };
}

/**
 * @param {Topography} scan
 * @returns {Chart}
 */
function histogramChart({ histogram: { height: x, share, gaussian } }) {
  const inPercent = (/** @type {Float64Array} */ shares) => shares.map((value) => 100 * value);
  return {
    x: HEIGHT_AXIS,
    y: { label: "Share of the surface", unit: "%", min: 0 },
    series: [
      { label: "Scan", x, y: inPercent(share) },
      { label: "Gaussian of the same Rq", x, y: inPercent(gaussian), dashed: true },
    ],
  };
}

/**
 * What was done to the points.
 * @param {Topography} scan
 * @param {Level} level
 */
function treatment({ points, missing, trimmed, channel, channels }, level) {
  const source = channels.length > 1 || /^(?!column )./.test(channel ?? "") ? ` of ${channel}` : "";
  return [
    `${points} points${source}, with ${LEVELS[level].removed} removed.`,
    missing > 0 && `${missing} missing ones were skipped.`,
    trimmed > 0
      ? `${trimmed} in the filter's end zones were left out.`
      : "Steps and waviness count toward Rq unless a cut-off removes them.",
  ]
    .filter(Boolean)
    .join(" ");
}

/**
 * The names that an error about the channel allows.
 * @param {string} message
 */
const allowedChannels = (message) =>
  [...message.slice(message.indexOf("Allowed:")).matchAll(/"([^"]+)"/g)].map(([, name]) => name);

/** @param {import("../page/start.js").Page} page */
export function scanTool({ calculator, newEngine, help }) {
  const engine = newEngine();
  const controls = {
    channel: menu([]),
    unit: unitMenu(),
    lateral_unit: unitMenu(),
    spacing: textBox(),
    level: menu(Object.entries(LEVELS).map(([value, { label }]) => [value, label])),
    cutoff: textBox({ placeholder: "none" }),
  };
  const questions = {
    channel: labelled("Height channel", controls.channel),
    unit: labelled("Unit of height", controls.unit),
    lateral_unit: labelled("Unit of position", controls.lateral_unit),
    spacing: labelled("Sample spacing", controls.spacing, "µm"),
    level: labelled("Levelling", controls.level),
    cutoff: labelled("Waviness cut-off λc", controls.cutoff, "µm"),
  };
  const [problem, summary] = [problemLine(), h("div")];
  /** @type {{ name: string, bytes: Uint8Array } | undefined} */
  let file;
  const [surface, histogram] = [0, 1].map(() => new ChartView(() => file?.name ?? ""));
  const results = h(
    "div",
    { hidden: true },
    summary,
    h("div", { class: "pair" }, surface.element, histogram.element),
  );
  const form = fieldGrid(Object.values(questions).map(({ element }) => element));

  const height = (/** @type {number} */ metres) => unitsOf(calculator).rq(metres);
  const level = () => /** @type {Level} */ (controls.level.value);

  /**
   * @param {string[]} names
   * @param {string} chosen
   */
  function offerChannels(names, chosen) {
    if (names.length < 2) return;
    const prompt = chosen === "" && h("option", { value: "" }, "Choose…");
    fill(
      controls.channel,
      prompt,
      names.map((name) => h("option", { value: name }, name)),
    );
    controls.channel.value = chosen;
    questions.channel.element.hidden = false;
  }

  /**
   * @param {Proposal} proposal
   * @param {boolean} isBest
   */
  function proposalButton(proposal, isBest) {
    const addsCutoff = proposal.level === level();
    const action = addsCutoff
      ? `Cut off at ${si(proposal.cutoff, "m")}`
      : LEVELS[proposal.level].action;
    const adopt = () => {
      controls.level.value = proposal.level;
      if (addsCutoff) controls.cutoff.value = si(proposal.cutoff, "m");
      measure();
    };
    return button(`${action}: Rq ${height(proposal.rq)}`, adopt, { class: isBest && "primary" });
  }

  /** @param {Topography} scan */
  function show(scan) {
    const { rq, ra, rz, skewness, proposals, warnings } = scan;
    const doubt = proposals.length > 0 ? ", but much of that is form, not roughness" : "";
    offerChannels(scan.channels, scan.channel ?? "");
    const use = (/** @type {string} */ label, /** @type {string} */ key) =>
      button(label, () => setValues(calculator, { [key]: rq }));
    fill(
      summary,
      h("p", { class: "outcome", role: "status" }, `${file?.name}: Rq is ${height(rq)}${doubt}.`),
      h(
        "dl",
        { class: "headline" },
        figureItems(
          [
            ["Rq", height(rq)],
            ["Ra", height(ra)],
            ["Rz", height(rz)],
            ["Skewness", number(skewness, 2)],
          ].map(([name, value]) => [name, value, "surface-scans"]),
          help,
        ),
      ),
      h("p", { class: "note" }, treatment(scan, level())),
      warningList(warnings),
      proposals.length > 0 &&
        h(
          "p",
          { class: "row" },
          proposals.toReversed().map((proposal, place) => proposalButton(proposal, place === 0)),
        ),
      h(
        "p",
        { class: "row" },
        use("Use this Rq", "rq"),
        use("Top faces only", "rq_top"),
        use("Bottom faces only", "rq_bottom"),
      ),
    );
    surface.show("Levelled surface", surfaceChart(scan));
    histogram.show("Height distribution", histogramChart(scan));
  }

  async function measure() {
    if (!file) return;
    const typed = (/** @type {HTMLInputElement} */ box) =>
      withUnit(box.value.trim(), "µm") || undefined;
    const options = {
      name: file.name,
      channel: controls.channel.value,
      level: level(),
      unit: controls.unit.value,
      lateral_unit: controls.lateral_unit.value,
      spacing: typed(controls.spacing),
      cutoff: typed(controls.cutoff),
    };
    engine.cancel();
    let failure = { field: "", message: "" };
    try {
      show(await engine.run("surface", [file.bytes, options]));
    } catch (error) {
      failure = {
        field: /** @type {RoughlineError} */ (error).field ?? "",
        message: messageOf(error),
      };
    }
    if (failure.field === "channel") offerChannels(allowedChannels(failure.message), "");
    results.hidden = failure.message !== "";
    setText(problem, failure.field ? "" : failure.message);
    for (const [key, { element, refresh }] of Object.entries(questions)) {
      refresh(key === failure.field ? failure.message.slice(key.length + 2) : "");
      element.hidden &&= key !== failure.field;
    }
  }

  /** @param {File[]} files */
  async function open([chosen]) {
    try {
      file = { name: chosen.name, bytes: await bytesOf(chosen) };
    } catch (error) {
      return setText(problem, messageOf(error));
    }
    // The last file's units say nothing about this one's.
    for (const control of Object.values(controls)) control.value = "";
    controls.level.value = "plane";
    fill(controls.channel);
    for (const [key, { element }] of Object.entries(questions))
      element.hidden = !ALWAYS_ASKED.includes(key);
    form.hidden = false;
    await measure();
  }

  form.hidden = true;
  form.addEventListener("input", measure);
  onNewUnits(calculator, measure);
  const formats =
    "Reads profiles and height maps: text tables, the text exports of NanoScope, Dektak, Wyko, Zygo and Gwyddion, .gsf and ISO 25178 .sdf.";
  return {
    content: [intro(formats), filePicker("Choose a scan", open), form, problem, results],
    open,
  };
}
