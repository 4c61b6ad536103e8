// Touchstone files of a line at several lengths: extraction, and overlays on the model's charts.

import { ChartView } from "../ui/chart-view.js";
import { button, fill, h, messageOf, setText, warningList } from "../ui/dom.js";
import { textsFor } from "../ui/field-text.js";
import { fieldGrid, labelled, menu } from "../ui/field.js";
import { number, si } from "../ui/format.js";
import { unitsOf } from "../ui/units.js";
import { FREQUENCY_AXIS, OUTPUTS, perMillimetre } from "../views/outputs.js";
import { fileTdr } from "./file-tdr.js";
import { MEASURED_COLOUR } from "./fit-results.js";
import { fitPanel } from "./fit.js";
import { LineFiles } from "./measured-files.js";
import { bytesOf, filePicker, intro, problemLine } from "./parts.js";
import { SwitchTerms, holdsSwitchTerms } from "./switch-terms.js";

/** @import { ExtractedLine, RoughlineError } from "../../roughline.js" */
/** @import { LineFile } from "./measured-files.js" */
/** @import { Page } from "../page/start.js" */

/** A sweep that reaches this share of the last measured frequency covers the measurement. */
const SWEEP_REACHES = 0.99;
const SYNTHETIC = "synthetic_";

/**
 * Keeps one file's S-parameters on the charts, at the design's port impedance.
 * @param {Page} page
 * @returns {(file: LineFile | undefined) => void}
 */
function scatteringOverlay({ calculator, newEngine, setOverlay }) {
  const engine = newEngine();
  /** @type {LineFile | undefined} */
  let shown;
  let port = 0;
  async function show(file = shown) {
    engine.cancel();
    port = calculator.number("zport") ?? 0;
    if (!file) return setOverlay("touchstone", {});
    const network = await engine.run("touchstone", [
      file.bytes,
      { name: file.name, port_impedance: port },
    ]);
    // A pair's charts show its odd mode, which no one entry of a four-port is.
    if (network.ports !== 2) return setOverlay("touchstone", {});
    const curve = (/** @type {Float64Array} */ re, /** @type {Float64Array} */ im) => [
      {
        label: file.name,
        x: network.frequency,
        y: re.map((part, index) => 20 * Math.log10(Math.hypot(part, im[index]))),
        colour: MEASURED_COLOUR,
      },
    ];
    setOverlay("touchstone", {
      s11: curve(network.s11_re, network.s11_im),
      s21: curve(network.s21_re, network.s21_im),
    });
  }
  calculator.addEventListener(
    "change",
    () => shown && calculator.number("zport") !== port && show(),
  );
  return (file) => show((shown = file));
}

/**
 * Four lengths of the current line with enough Rq to stand out, up to its frequency, and an analyser's noise.
 * @param {Page["calculator"]} calculator
 * @param {import("../engine/engine.js").Engine} engine
 */
async function syntheticExample(
  {
    inputs: {
      design,
      screening: { frequency },
    },
  },
  engine,
) {
  const rough = Math.max(1.5 * (design.roughness?.rq ?? 0), design.line.thickness / 8);
  const rq = Number(rough.toPrecision(2));
  const step = Number((3e7 / frequency).toPrecision(1));
  const lengths = [1, 3, 10, 25].map((steps) => steps * step);
  const frequencies = { start: Math.max(1, frequency / 200), stop: frequency, points: 200 };
  const texts = await engine.run("synthetic", [
    { ...design, roughness: { ...design.roughness, rq }, frequencies },
    Float64Array.from(lengths),
    5e-4,
  ]);
  return {
    rq,
    files: texts.map((bytes, index) => ({
      name: `${SYNTHETIC}${number(1000 * lengths[index], 6)}mm.s2p`,
      bytes,
    })),
  };
}

/**
 * A marker on each of a line's impossible points, or on an even pick of them if they are many.
 * @param {ExtractedLine} line
 * @param {Float64Array} values
 */
function impossibleMarkers({ frequency, impossible = [] }, values) {
  const every = Math.ceil(impossible.length / 300);
  return impossible
    .filter((_, place) => place % every === 0)
    .map((index, place) => ({
      x: frequency[index],
      y: values[index],
      label: place === 0 ? "Impossible" : "",
    }));
}

/** @param {Page} page */
export function measuredTool(page) {
  const { calculator, newEngine, setOverlay, help } = page;
  const [reader, extractor] = [newEngine(), newEngine()];
  const [readProblem, problem, origin, notes] = [
    problemLine(),
    problemLine(),
    h("p", { class: "note" }),
    h("div"),
  ];
  const views = { eps_eff: new ChartView(() => ""), loss: new ChartView(() => "") };
  const fit = fitPanel(page);
  const mode = menu(
    [
      ["odd", "Odd (differential)"],
      ["even", "Even (common)"],
    ],
    { oninput: showMode },
  );
  const modeField = fieldGrid(labelled("Mode of the pair", mode).element);
  const switchTerms = new SwitchTerms(extract, (error) => setText(readProblem, messageOf(error)));
  const extend = button("Extend the model's sweep over the measured band", () => {
    const [start, stop] = [measured?.frequency[0], measured?.frequency.at(-1)].map(Number);
    calculator.set({ flist: "", ...textsFor(calculator, { fstart: start, fstop: stop }) });
  });
  const results = h(
    "div",
    { hidden: true },
    modeField,
    notes,
    extend,
    h("div", { class: "pair" }, views.eps_eff.element, views.loss.element),
    fit.element,
  );
  const tdr = fileTdr(page);
  const overlayScattering = scatteringOverlay(page);
  const files = new LineFiles(calculator, extract, (file) => {
    overlayScattering(file);
    calculator.set({ chart: "s21", ...(parseFloat(file.length) > 0 && { len: file.length }) });
    document.getElementById("charts")?.scrollIntoView({ block: "nearest" });
  });
  /** @type {ExtractedLine | undefined} */
  let extracted;
  /** @type {ExtractedLine | undefined} That, or its even mode. */
  let measured;

  /** Shown once another design is loaded, which the measurements may have nothing to do with. */
  const setAside = h(
    "p",
    { class: "note", hidden: true },
    "Another design was loaded, so these measurements are off the charts. ",
    button("Use them with this design", () => {
      setAside.hidden = true;
      overlayScattering(files.lines.at(-1));
      draw();
    }),
  );

  function draw() {
    results.hidden = !measured || !setAside.hidden;
    if (!measured || results.hidden) return setOverlay("extracted", {});
    const { frequency: x, eps_eff, loss_db_per_m: loss } = measured;
    const top = calculator.result?.line.frequency.reduce((most, it) => Math.max(most, it)) ?? 0;
    extend.hidden = top >= SWEEP_REACHES * x[x.length - 1];
    const label = files.lines.every(({ name }) => name.startsWith(SYNTHETIC))
      ? "Synthetic"
      : "Measured";
    const curves = {
      eps_eff: { label, x, y: eps_eff, colour: MEASURED_COLOUR },
      loss: { label, x, y: perMillimetre(loss), colour: MEASURED_COLOUR },
    };
    setOverlay(
      "extracted",
      { eps_eff: [curves.eps_eff], loss: [curves.loss] },
      `${label} curves are extracted from ${files.lines.map(({ name }) => name).join(", ")}.`,
    );
    for (const key of /** @type {const} */ (["eps_eff", "loss"])) {
      const { axis, of } = OUTPUTS[key];
      const solved = calculator.result?.line;
      const line = solved && measured !== extracted ? { ...solved, ...solved.even } : solved;
      // The model's sweep may run far past the measurement, and would then set the scale.
      const end =
        (line?.frequency.findLastIndex((frequency) => frequency < x[x.length - 1]) ?? 0) + 2;
      const model = line
        ? [
            {
              label: "Model of your design",
              x: line.frequency.slice(0, end),
              y: of(line).slice(0, end),
              colour: 0,
            },
          ]
        : [];
      views[key].show(axis.label, {
        x: { ...FREQUENCY_AXIS, min: x[0], max: x.at(-1) },
        y: axis,
        series: [curves[key], ...model],
        markers: impossibleMarkers(measured, curves[key].y),
      });
    }
  }

  async function extract() {
    const { lines } = files;
    tdr.show(lines);
    extractor.cancel();
    extracted = undefined;
    setAside.hidden = true;
    let failure = {
      index: lines.findIndex(({ length }) => length === ""),
      message: "Enter this line's length.",
    };
    try {
      if (lines.length > 0 && failure.index < 0)
        extracted = await extractor.run("extract", [lines, { switch_terms: switchTerms.value }]);
      setText(problem, "");
    } catch (error) {
      const [path, index] =
        /^lines\[(\d+)\]\.length/.exec(/** @type {RoughlineError} */ (error).field ?? "") ?? [];
      failure = { index: Number(index ?? -1), message: messageOf(error).replace(`${path}: `, "") };
      setText(problem, path ? "" : failure.message);
    }
    files.mark(failure.index, failure.message);
    overlayScattering(lines.at(-1));
    if (extracted?.warnings.some(({ code }) => code === "switch_terms"))
      switchTerms.element.open = true;
    showMode();
  }

  function showMode() {
    const { lines } = files;
    modeField.hidden = !extracted?.even;
    measured = (mode.value === "even" && extracted?.even) || extracted;
    const count = `${lines.length} ${lines.length > 1 ? "lengths" : "length"}`;
    fill(
      notes,
      measured && [
        h(
          "p",
          { class: "outcome", role: "status" },
          `Extracted from ${count}, up to ${si(measured.frequency.at(-1), "Hz")}.`,
        ),
        warningList(measured.warnings),
      ],
    );
    // The fit models a pair's odd mode.
    fit.element.hidden = measured !== extracted;
    fit.setMeasurement(measured);
    draw();
  }

  /** @param {File[]} dropped */
  async function open(dropped) {
    const terms = dropped.filter(holdsSwitchTerms);
    const chosen = dropped.filter((file) => !terms.includes(file));
    const read = async (/** @type {File} */ file) => {
      const bytes = await bytesOf(file);
      const { ports } = await reader.run("touchstone", [bytes, { name: file.name }]);
      return { name: file.name, bytes, isPair: ports === 4 };
    };
    const outcomes = await Promise.allSettled(
      chosen.toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true })).map(read),
    );
    setText(
      readProblem,
      outcomes
        .flatMap((outcome) => (outcome.status === "rejected" ? messageOf(outcome.reason) : []))
        .join("\n"),
    );
    if (terms.length > 0)
      await switchTerms.open(terms).catch((error) => setText(readProblem, messageOf(error)));
    const good = outcomes.flatMap((outcome) =>
      outcome.status === "fulfilled" ? [outcome.value] : [],
    );
    if (good.length === 0) return;
    setText(
      origin,
      "Lengths are taken from the file names where they give one: check them. Set the design to the measured line's geometry.",
    );
    files.add(good, (name) => name.startsWith(SYNTHETIC));
  }

  async function tryExample() {
    try {
      const example = await syntheticExample(calculator, reader);
      setText(
        origin,
        `Synthetic data, not a measurement: the model's own line with Rq ${unitsOf(calculator).rq(example.rq)}, imperfect launches and noise.`,
      );
      files.add(example.files, () => true);
    } catch (error) {
      setText(readProblem, messageOf(error));
    }
  }

  calculator.addEventListener("replace", () => {
    setAside.hidden = !measured;
    overlayScattering(undefined);
    draw();
  });
  calculator.addEventListener("result", () => measured && draw());
  return {
    content: [
      intro(
        "Two or more lengths of one line or pair give its ε eff and loss, with the probes or connectors cancelled. ",
        help("extraction-and-fitting", "Method"),
      ),
      filePicker("Choose Touchstone files", open, { multiple: true }),
      h("p", {}, button("Try a synthetic example", tryExample)),
      readProblem,
      origin,
      files.element,
      switchTerms.element,
      problem,
      setAside,
      results,
      tdr.element,
    ],
    open,
  };
}
