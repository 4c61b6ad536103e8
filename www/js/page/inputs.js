// The design's form: the start and the drawing, the main inputs, and the rest folded away.

import { applies, fieldInfo, hasCover } from "../engine/catalogue.js";
import { button, h, setText } from "../ui/dom.js";
import { featureSwitch, field, fieldGrid, goToField } from "../ui/field.js";
import { liveCrossSection } from "../views/cross-section.js";
import { layerList } from "./layer-list.js";
import { materialMenu, materialSources } from "./material-menu.js";
import { impedanceTarget } from "./solve.js";
import { startPicker } from "./start-picker.js";
import { maskTexts, pairTexts, viaTexts } from "./starts.js";

/** @import { Calculator } from "../engine/calculator.js" */
/** @import { FieldStyle } from "../ui/field.js" */
/** @import { Page } from "./start.js" */

/** @type {(keys: string, style: FieldStyle) => [string, FieldStyle][]} */
const styled = (keys, style) => keys.split(" ").map((key) => [key, style]);

/** @type {Record<string, FieldStyle>} */
const STYLES = Object.fromEntries([
  ...styled("w gap pair_gap t h rq f", { slider: true }),
  ...styled("rq_top rq_bottom rq_side", { placeholder: "as Rq" }),
  ...styled("er_in_plane ins_er_in_plane cover_er_in_plane", { placeholder: "as εr" }),
  ...styled("ins_h cover_h rz adhesion_t via_offset", { placeholder: "none" }),
  ...styled("wg fstart fstop", { placeholder: "auto" }),
  ...styled("cover_h_metal", { placeholder: "as its height" }),
  ...styled("support_er", { placeholder: "air" }),
  ...styled("plating", { placeholder: "50nm:41MS/m; 4um:14.5MS/m:20", wide: true }),
  ...styled("flist", { placeholder: "24; 77; 94", wide: true }),
]);

/** @param {string} text */
const hint = (text) => h("p", { class: "note wide" }, text);

/**
 * A folded group. It counts the fields that differ from their defaults, so that none goes unseen,
 * and opens when one of them is wrong.
 * @param {Calculator} calculator
 * @param {string} title
 * @param {(string | HTMLElement)[]} items Keys of fields, or other content.
 */
function group(calculator, title, items) {
  const count = h("span", { class: "count" });
  const content = items.map((item) =>
    typeof item === "string" ? field(calculator, item, STYLES[item]) : item,
  );
  const details = h("details", {}, h("summary", {}, title, count), fieldGrid(content));
  calculator.watch(() => {
    const { texts, problems } = calculator.sheet;
    const keys = [...details.querySelectorAll("[name]")].map((it) => it.getAttribute("name") ?? "");
    const isSet = (/** @type {string} */ key) =>
      applies(key, texts) && texts[key] !== fieldInfo(key).default;
    const changed = keys.filter(isSet).length;
    setText(count, changed > 0 ? `${changed} set` : "");
    details.open ||= calculator.isStale && problems.some(({ key }) => keys.includes(key));
  }, "change");
  return details;
}

/** @param {Calculator} calculator */
function features(calculator) {
  const has = (/** @type {string} */ key) => () => calculator.sheet.texts[key] !== "";
  const isMasked = () => hasCover(calculator.sheet.texts);
  const isOutside = () => calculator.sheet.texts.kind !== "stripline";
  return h(
    "div",
    { class: "features" },
    featureSwitch(calculator, "Differential pair", {
      isOn: has("pair_gap"),
      texts: (isOn) => pairTexts(calculator, isOn),
    }),
    featureSwitch(calculator, "Via fence", {
      isOn: has("via_offset"),
      texts: (isOn) => viaTexts(calculator, isOn),
      isOffered: () => {
        const { kind, backed, lid, via_offset: offset } = calculator.sheet.texts;
        return kind === "coplanar" && (backed === "true" || lid === "true" || offset !== "");
      },
    }),
    featureSwitch(calculator, "Solder mask", {
      isOn: isMasked,
      texts: maskTexts,
      isOffered: () => calculator.process === "board" && (isOutside() || isMasked()),
    }),
  );
}

/** @param {Page} page */
function solveButton({ calculator, solveFor }) {
  const solve = button("", () => solveFor("width"), { class: "solve" });
  calculator.watch(() => {
    setText(solve, `Solve for ${impedanceTarget(calculator).text}`);
    solve.disabled = calculator.isStale;
  }, "change");
  return solve;
}

/** @param {Page} page */
function mainInputs(page) {
  const { calculator } = page;
  const fields = (/** @type {string[]} */ ...keys) =>
    keys.map((key) => field(calculator, key, STYLES[key]));
  const finish = materialMenu(page, "finish");
  calculator.watch(() => {
    finish.hidden = calculator.process === "wafer" && calculator.sheet.texts.plating === "";
  }, "change");
  const rows = [
    [fields("rq"), materialMenu(page, "foil")],
    [fields("f", "len", "wg")],
    [fields("w"), solveButton(page), fields("gap", "pair_gap", "via_offset")],
    [fields("h"), materialMenu(page, "substrate")],
    [fields("t"), materialMenu(page, "metal")],
    [fields("er", "tand", "angle")],
    [finish, fields("backed")],
  ];
  return h(
    "div",
    { class: "main-inputs" },
    rows.map((row) => fieldGrid(...row)),
  );
}

/** @param {Calculator} calculator */
const groups = (calculator) => [
  group(calculator, "Roughness by face", [
    "model",
    "rz",
    "rq_top",
    "rq_bottom",
    "rq_side",
    hint("Bottom faces are bonded to the substrate. A foil's Rq is that of its bonded side."),
  ]),
  group(calculator, "Metal and plating", [
    "sigma",
    "mur",
    "plating",
    hint("Each layer is thickness:conductivity:µr, outermost first, on the top and the walls."),
    "adhesion_t",
    "adhesion_sigma",
    "adhesion_mur",
  ]),
  group(calculator, "Substrate and insulator", [
    "sigma_sub",
    "er_in_plane",
    "fref",
    "ins_h",
    "ins_er",
    "ins_tand",
    "ins_sigma",
    "ins_er_in_plane",
  ]),
  group(calculator, "Mask or cover", [
    "cover_h",
    "cover_h_metal",
    "cover_er",
    "cover_tand",
    "cover_sigma",
    "cover_er_in_plane",
    hint("It follows the metal. The Solder mask switch gives typical values: ask your fabricator."),
  ]),
  group(calculator, "Layers above and below", [
    layerList(calculator, "above"),
    layerList(calculator, "below"),
    "support_er",
    "support_tand",
    "lid",
    hint("Layers count from the line outward. The first above starts at the metal's underside."),
  ]),
  group(calculator, "Sweep and ports", ["fstart", "fstop", "points", "spacing", "zport", "flist"]),
  group(calculator, "Models", ["solver", "dielectric", "dispersion", "radiation"]),
  group(calculator, "Sources of the materials", [materialSources(calculator)]),
];

/** @param {Page} page */
export function inputs(page) {
  const { calculator } = page;
  const form = h(
    "div",
    { class: "form" },
    mainInputs(page),
    hint("Any unit can be typed: 4 mil, 1 oz, 500 Å."),
    groups(calculator),
  );
  const drawing = liveCrossSection(calculator, (key) => goToField(form, key));
  return [startPicker(page), drawing, features(calculator), form];
}
