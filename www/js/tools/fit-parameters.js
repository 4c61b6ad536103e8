// What can be fitted, and how a fitted value maps to the design and its fields.

import { readTexts } from "../../roughline.js";
import { fieldInfo } from "../engine/catalogue.js";
import { textsFor } from "../ui/field-text.js";
import { asTyped } from "../ui/format.js";
import { displacedBy, emptied, faceKeys, facesOf } from "../ui/roughness.js";

/** @import { Design, Estimate, InSi } from "../../roughline.js" */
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
export const fittable = () => ({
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
export const displaced = (parameters) =>
  Object.assign(
    parameters.includes("rq") ? emptied(faceKeys()) : {},
    ...parameters.map((parameter) => displacedBy(parameter)),
  );

/**
 * The design with `changes` to its fields.
 * @param {Calculator} calculator
 * @param {Texts} changes
 */
export const designWith = ({ valid, inputs }, changes) =>
  readTexts({ ...valid.texts, ...changes }).resolved?.design ?? inputs.design;

/**
 * The design as text, without what a fit of `parameters` may change or does not depend on.
 * @param {Calculator} calculator
 * @param {string[]} parameters
 */
export function basisOf(calculator, parameters) {
  const paths = [...IGNORED, ...parameters.map((parameter) => fittable()[parameter].path)];
  const design = designWith(calculator, displaced(parameters));
  return JSON.stringify(
    changed(
      design,
      paths.map((path) => [path, undefined]),
    ),
  );
}

/**
 * The fields that apply `estimates`.
 * @param {Calculator} calculator
 * @param {Estimate[]} estimates
 * @returns {Texts}
 */
export function appliedTexts(calculator, estimates) {
  const entries = estimates.map(({ parameter, value }) => ({ ...fittable()[parameter], value }));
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

/**
 * What the design now has in the place of `parameter`: for Rq, the value of each face that it sets.
 * @param {Calculator} calculator
 * @param {string} parameter
 * @returns {number[]}
 */
export function presentValues({ inputs: { design, values } }, parameter) {
  const faces = facesOf(values).map(({ rq }) => rq);
  if (parameter.startsWith("rq")) return parameter === "rq" ? faces : faces.slice(0, 1);
  const [owner, key] = placeOf(design, fittable()[parameter].path);
  return [Reflect.get(owner, key) ?? -Infinity];
}
