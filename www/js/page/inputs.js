// The design's form: the basic inputs first, the rest folded away.

import { readSettings } from "../../roughline.js";
import { fieldInfo, library } from "../engine/calculator.js";
import { h, setText } from "../ui/dom.js";
import { field, fieldGrid, labelled, menu } from "../ui/field.js";
import { crossSection } from "../views/cross-section.js";

/** @import { MaterialGroup } from "../../roughline.js" */
/** @import { Calculator } from "../engine/calculator.js" */

/** @type {Record<string, Parameters<typeof field>[2]>} */
const STYLES = {
  ...Object.fromEntries(["w", "gap", "t", "h", "rq", "f"].map((key) => [key, { slider: true }])),
  ...Object.fromEntries(
    ["rq_top", "rq_bottom", "rq_side"].map((key) => [key, { placeholder: "as Rq" }]),
  ),
  ...Object.fromEntries(["ins_h", "cover_h", "rz"].map((key) => [key, { placeholder: "none" }])),
  ...Object.fromEntries(["wg", "fstart", "fstop"].map((key) => [key, { placeholder: "auto" }])),
  plating: { placeholder: "50nm:41MS/m; 4um:14.5MS/m:20", wide: true },
  flist: { placeholder: "24; 77; 94", wide: true },
  curves: { wide: true },
  zs: { placeholder: "matched" },
};

/**
 * A menu that fills in a material's values, and shows which material the fields now match.
 * @param {Calculator} calculator
 * @param {MaterialGroup} group
 * @param {string} label
 */
function materialMenu(calculator, group, label) {
  const materials = library()
    .materials.filter((material) => material.group === group)
    .map((material) => ({ ...material, ...readSettings(material.link) }));
  const select = menu([
    ["", "Custom"],
    ...materials.map(({ name }) => /** @type {[string, string]} */ ([name, name])),
  ]);
  const source = h("p", { class: "note source" });
  select.addEventListener("change", () => {
    const material = materials.find(({ name }) => name === select.value);
    if (material) calculator.set(material.texts);
    setText(source, material?.source ?? "");
  });
  calculator.watch(() => {
    const isSet = (/** @type {(typeof materials)[0]} */ { texts, values }) =>
      Object.keys(texts).every(
        (key) => JSON.stringify(values[key]) === JSON.stringify(calculator.inputs.values[key]),
      );
    select.value = materials.find(isSet)?.name ?? "";
    if (select.value === "") setText(source, "");
  }, "change");
  const { element } = labelled(label, select);
  element.append(source);
  return element;
}

/**
 * A folded group. It counts the fields that differ from their defaults, so that none goes unseen.
 * @param {Calculator} calculator
 * @param {string} title
 * @param {(string | HTMLElement)[]} items Keys of fields, or other content.
 */
function group(calculator, title, items) {
  const keys = items.filter((item) => typeof item === "string");
  const count = h("span", { class: "count" });
  const content = items.map((item) =>
    typeof item === "string" ? field(calculator, item, STYLES[item]) : item,
  );
  const details = h("details", {}, h("summary", {}, title, count), fieldGrid(content));
  calculator.watch(() => {
    const { texts, problems } = calculator.sheet;
    const changed = keys.filter((key) => texts[key] !== fieldInfo(key).default).length;
    setText(count, changed > 0 ? `${changed} set` : "");
    details.open ||= calculator.isStale && problems.some(({ key }) => keys.includes(key));
  }, "change");
  return details;
}

/** @param {Calculator} calculator */
export function inputs(calculator) {
  const drawing = crossSection(calculator.inputs.design);
  calculator.addEventListener("change", () => crossSection(calculator.inputs.design, drawing));
  const fields = (/** @type {string[]} */ ...keys) =>
    keys.map((key) => field(calculator, key, STYLES[key]));
  const hint = (/** @type {string} */ text) => h("p", { class: "note wide" }, text);
  return [
    drawing,
    fieldGrid(
      fields("rq", "f", "w", "gap", "t", "h", "er", "tand", "len", "wg"),
      materialMenu(calculator, "substrate", "Substrate"),
      materialMenu(calculator, "metal", "Metal"),
      fields("backed"),
      hint("Any unit works: 4 mil, 1 oz, 500 Å, 0,05 µm."),
    ),
    group(calculator, "Roughness and foil", [
      materialMenu(calculator, "foil", "Foil or film"),
      "model",
      "rq_top",
      "rq_bottom",
      "rq_side",
      "rz",
      hint("Bottom faces are bonded to the substrate. The screening takes the roughest face."),
    ]),
    group(calculator, "Metal and plating", [
      "sigma",
      "mur",
      materialMenu(calculator, "finish", "Finish"),
      "plating",
      hint(
        "Each layer is thickness:conductivity:µr, outermost first, on the exposed faces. The screening takes the bulk metal.",
      ),
    ]),
    group(calculator, "Substrate, insulator and cover", [
      "sigma_sub",
      "fref",
      "ins_h",
      "cover_h",
      "ins_er",
      "cover_er",
      "ins_tand",
      "cover_tand",
      hint("An insulator or a cover counts once it has a height."),
    ]),
    group(calculator, "Screening", [
      "z0_from",
      "z0",
      "zs",
      "threshold",
      "curves",
      hint("From the geometry, Z0 follows the paper's eqs. 1–3 and the typed one is not used."),
    ]),
    group(calculator, "Sweep and ports", [
      "fstart",
      "fstop",
      "points",
      "spacing",
      "zport",
      "flist",
    ]),
    group(calculator, "Models", ["solver", "dielectric", "dispersion", "radiation"]),
  ];
}
