// A folded group of fields. Its heading lists the values that are set in it, so that none is unseen.

import { readTexts } from "../../roughline.js";
import { applies, fieldInfo, labelOf } from "../engine/catalogue.js";
import { h, setText } from "../ui/dom.js";
import { fieldGrid } from "../ui/field.js";
import { unitsOf } from "../ui/units.js";
import { inputText, layersText } from "../views/input-list.js";

/** @import { Calculator } from "../engine/calculator.js" */

/** @type {import("../engine/materials.js").Values | undefined} */
let defaults;

/**
 * Whether a field is in use, and not at its default.
 * @param {Calculator} calculator
 * @param {string} key
 */
export function isSet({ valid: { texts }, inputs: { values } }, key) {
  defaults ??= readTexts({}).resolved?.values ?? {};
  const isDefault = texts[key] === fieldInfo(key).default || values[key] === defaults[key];
  return applies(key, texts) && !isDefault;
}

/**
 * It opens while one of its fields is wrong.
 * @param {Calculator} calculator
 * @param {string} title
 * @param {HTMLElement[]} content
 * @param {(key: string) => boolean} isInSight Whether the first screen already shows a field's value.
 */
export function foldedGroup(calculator, title, content, isInSight) {
  const values = h("span", { class: "values" });
  const details = h(
    "details",
    {},
    h("summary", {}, h("span", {}, title), values),
    fieldGrid(content),
  );
  const named = (/** @type {string} */ key) => {
    const [{ valid, inputs, process }, units] = [calculator, unitsOf(calculator)];
    // The first screen has a finish's name, but not its values.
    const text =
      key === "plating" ? layersText(inputs.design, units) : inputText(key, valid, units);
    return `${labelOf(key, process)} ${text}`;
  };
  let isForced = false;
  calculator.watch(() => {
    const keys = [...details.querySelectorAll("[name]")].map((it) => it.getAttribute("name") ?? "");
    const unseen = keys.filter((key) => isSet(calculator, key) && !isInSight(key));
    setText(values, unseen.map(named).join("; "));
    const { problems } = calculator.sheet;
    const isOnlyHere = (/** @type {string} */ key) =>
      keys.includes(key) &&
      !document.querySelector(`.main-inputs .field:not([hidden]) [name="${key}"]`);
    const isWrong = calculator.isStale && problems.some(({ key }) => isOnlyHere(key));
    if (isWrong && !details.open) details.open = isForced = true;
    // A half-typed width can make a folded field wrong for one keystroke.
    if (!isWrong && isForced) [details.open, isForced] = [keys.includes(calculator.typedIn), false];
  }, "change");
  return details;
}
