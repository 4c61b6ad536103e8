// Fits the design's materials and roughness to an extracted line.

import { readTexts } from "../../roughline.js";
import { applies, fieldInfo, labelOf } from "../engine/catalogue.js";
import { isSet } from "../page/folded-group.js";
import { button, fill, h, messageOf, setText } from "../ui/dom.js";
import { inPageWords, textsFor } from "../ui/field-text.js";
import { fieldGrid, labelled } from "../ui/field.js";
import { asTyped, number, si } from "../ui/format.js";
import { displacedBy, emptied, faceKeys, facesOf } from "../ui/roughness.js";
import { onNewUnits, unitsOf } from "../ui/units.js";
import { figureItems } from "../views/figure-list.js";
import { inputText, lineKeys } from "../views/input-list.js";
import { fitResults } from "./fit-results.js";
import { intro, problemLine, quantityBox } from "./parts.js";

/** @import { Design, Estimate, ExtractedLine, Fit, InSi } from "../../roughline.js" */
/** @import { Calculator } from "../engine/calculator.js" */
/** @import { Texts } from "../engine/catalogue.js" */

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
  area_ratio: ofField("area_ratio", "texture.area_ratio"),
  // Its bounds follow the units of a surface, as Rq's do.
  correlation_length: {
    ...ofField("correlation_length", "texture.correlation_length"),
    unit: "nm",
  },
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
/** What a fit holds is listed if it is not at its default, or is one of these. */
const ALWAYS_LISTED = "kind w gap t h er tand sigma plating rq model".split(" ");

/**
 * The object in `design` that holds the value at `path`, and the value's key in it.
 * @param {InSi<Design>} design
 * @param {string} path
 * @returns {[object, string]}
 */
function placeOf(design, path) {
  const thicknesses = (design.metal?.plating ?? []).map(({ thickness }) => thickness);
  const thickest = String(thicknesses.lastIndexOf(Math.max(...thicknesses)));
  const keys = path.replace("#", thickest).split(".");
  const owner = keys.slice(0, -1).reduce((part, key) => Reflect.get(part, key) ?? {}, design);
  return [owner, keys[keys.length - 1]];
}

/**
 * A copy of `design` with the value at each path replaced.
 * @param {InSi<Design>} design
 * @param {[string, number | undefined][]} changes
 * @returns {InSi<Design>}
 */
function changed(design, changes) {
  const copy = structuredClone(design);
  for (const [path, value] of changes) Reflect.set(...placeOf(copy, path), value);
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
 * A fitted Rq is that of every face, so no face keeps a surface of its own from a foil's preset.
 * A fitted texture takes the place of one in another form.
 * @param {string[]} parameters
 * @returns {Texts}
 */
const displaced = (parameters) =>
  Object.assign(
    parameters.includes("rq") ? emptied(faceKeys()) : {},
    ...parameters.map((parameter) => displacedBy(parameter)),
  );

/**
 * The design's fields with `changes`.
 * @param {Calculator} calculator
 * @param {Texts} changes
 */
const sheetWith = (calculator, changes) => readTexts({ ...calculator.valid.texts, ...changes });

/**
 * What a fit takes from the design as it stands.
 * @param {Calculator} calculator
 * @param {string[]} notHeld The keys of the fields that it fits or empties.
 * @returns {[string, string][]}
 */
function heldFigures(calculator, notHeld) {
  const isHeld = (/** @type {string} */ key) =>
    !["len", "zport", ...notHeld].includes(key) &&
    (ALWAYS_LISTED.includes(key) ? applies(key, calculator.valid.texts) : isSet(calculator, key));
  return lineKeys()
    .filter(isHeld)
    .map((key) => [
      labelOf(key, calculator.process),
      inputText(key, calculator.valid, unitsOf(calculator)),
    ]);
}

/** @param {import("../page/start.js").Page} page */
export function fitPanel({ calculator, newEngine, say }) {
  const engine = newEngine();
  const FITTABLE = fittable();
  const choices = Object.entries(FITTABLE).map(([parameter, { label, unit, key, isChosen }]) => {
    const checkbox = h("input", { type: "checkbox", checked: isChosen });
    const [min, max] = ["least", "most"].map((end) =>
      quantityBox(calculator, `${label}, at ${end}`, unit, "auto"),
    );
    return {
      parameter,
      key,
      checkbox,
      element: labelled(`Fit ${label}`, checkbox).element,
      min,
      max,
    };
  });
  const [from, to] = [
    quantityBox(calculator, "Fit from", "GHz", "lowest"),
    quantityBox(calculator, "Fit to", "GHz", "auto"),
  ];
  const [problem, status] = [problemLine(), h("span", { role: "status" })];
  const [held, facesNote] = [h("dl", { class: "figures held" }), h("p", { class: "note" })];
  /** @type {ExtractedLine | undefined} */
  let measured;
  /** @type {Fit | undefined} */
  let fit;
  /** The `basis` of the fit that is shown. */
  let holdsFor = "";

  const chosen = () =>
    choices.filter(({ checkbox, element }) => checkbox.checked && !element.hidden);
  const parameters = () => chosen().map(({ parameter }) => parameter);
  const designWith = (/** @type {Texts} */ changes) =>
    sheetWith(calculator, changes).resolved?.design ?? calculator.inputs.design;

  /** The design without what a fit may change or does not depend on. */
  function basis() {
    const paths = [...IGNORED, ...parameters().map((parameter) => FITTABLE[parameter].path)];
    return JSON.stringify(
      changed(
        designWith(displaced(parameters())),
        paths.map((path) => [path, undefined]),
      ),
    );
  }

  /** @param {Estimate[]} estimates */
  function textsOf(estimates) {
    const entries = estimates.map(({ parameter, value }) => ({ ...FITTABLE[parameter], value }));
    const values = entries.flatMap(({ key, value }) => (key ? [[key, value]] : []));
    const texts = textsFor(calculator, Object.fromEntries(values), 5);
    if (entries.some(({ key }) => !key))
      texts.plating = platingText(
        changed(
          calculator.inputs.design,
          entries.map(({ path, value }) => [path, value]),
        ),
      );
    return { ...displaced(estimates.map(({ parameter }) => parameter)), ...texts };
  }

  /** @param {Design} design */
  async function lineOf(design) {
    const frequencies = [...(fit?.frequency ?? [])];
    return (await engine.run("variants", [[{ ...design, frequencies }]]))[0];
  }

  const label = (/** @type {Estimate} */ { parameter }) => FITTABLE[parameter].label;
  const results = fitResults(calculator, {
    label,
    format: ({ parameter }, amount) => {
      const { unit } = FITTABLE[parameter];
      if (/^[nµ]m$/.test(unit)) return unitsOf(calculator).rq(amount);
      return unit ? si(amount, unit) : number(amount, 4);
    },
    present: ({ parameter }) => {
      const { design, values } = calculator.inputs;
      const faces = facesOf(values).map(({ rq }) => rq);
      if (parameter.startsWith("rq")) return parameter === "rq" ? faces : faces.slice(0, 1);
      const [owner, key] = placeOf(design, FITTABLE[parameter].path);
      return [Reflect.get(owner, key) ?? -Infinity];
    },
    preview: (estimates) => lineOf(designWith(textsOf(estimates))),
    apply: (estimates) => {
      calculator.set(textsOf(estimates));
      say(`Applied ${estimates.map(label).join(", ")} to the design.`, "change");
    },
  });

  function clear() {
    engine.cancel();
    results.element.hidden = true;
    for (const line of [status, problem]) setText(line, "");
  }

  /** The plating's values need a plating, εr a measured phase, and a table leaves no single value. */
  function offer() {
    const isPlated = (calculator.inputs.design.metal?.plating ?? []).length > 0;
    for (const { key, element, min, max } of choices) {
      const isInUse = key ? applies(key, calculator.valid.texts) : isPlated;
      const isBlind = key === "er" && measured?.eps_eff.length === 0;
      element.hidden = min.element.hidden = max.element.hidden = !isInUse || isBlind;
    }
  }

  function showHeld() {
    const emptiedKeys = Object.keys(displaced(parameters()));
    const fitted = parameters().flatMap((parameter) => FITTABLE[parameter].key ?? []);
    fill(held, figureItems(heldFigures(calculator, [...fitted, ...emptiedKeys])));
    setText(
      facesNote,
      emptiedKeys.some((key) => faceKeys().includes(key) && calculator.valid.texts[key])
        ? "The fitted Rq takes the place of each face's own. To hold the top and the walls, fit only the bottom's."
        : "",
    );
  }

  async function run() {
    if (!measured) return;
    clear();
    if (calculator.isStale) return setText(problem, "Correct the marked field first.");

    const bounds = Object.fromEntries(
      chosen().map(({ parameter, min, max }) => [
        parameter,
        { min: min.value(), max: max.value() },
      ]),
    );
    const input = { parameters: bounds, band: { start: from.value(), stop: to.value() } };
    holdsFor = basis();
    setText(status, "Fitting…");
    try {
      fit = await engine.run("fit", [designWith(displaced(parameters())), measured, input]);
      results.show(fit, await lineOf(fit.design), measured);
    } catch (error) {
      setText(problem, inPageWords(messageOf(error), calculator));
    }
    setText(status, "");
  }

  const form = h(
    "div",
    {},
    fieldGrid(choices.map(({ element }) => element)),
    facesNote,
    h("h4", {}, "Held as in the design: check these against the measured line"),
    held,
    h(
      "details",
      {},
      h("summary", {}, "Bounds"),
      fieldGrid(choices.flatMap(({ min, max }) => [min.element, max.element])),
    ),
    fieldGrid(from.element, to.element, button("Fit", run, { class: "primary" }), status),
  );
  for (const listener of [clear, showHeld]) form.addEventListener("input", listener);
  calculator.watch(() => {
    offer();
    if (basis() !== holdsFor) clear();
    showHeld();
  }, "change");
  onNewUnits(calculator, () => results.element.hidden || run());
  return {
    element: h(
      "div",
      {},
      h("h3", {}, "Fit the model"),
      intro("εr is taken from the phase, and the rest from the loss."),
      form,
      problem,
      results.element,
    ),
    /** @param {ExtractedLine | undefined} line */
    setMeasurement(line) {
      measured = line;
      offer();
      showHeld();
      clear();
    },
  };
}
