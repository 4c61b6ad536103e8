// What to fit, within which bounds and band, and a list of what the fit then holds.

import { applies, labelOf } from "../engine/catalogue.js";
import { isSet } from "../page/folded-group.js";
import { fill, h, setText } from "../ui/dom.js";
import { fieldGrid, labelled } from "../ui/field.js";
import { faceKeys } from "../ui/roughness.js";
import { unitsOf } from "../ui/units.js";
import { figureItems } from "../views/figure-list.js";
import { inputText, lineKeys } from "../views/input-list.js";
import { displaced, fittable } from "./fit-parameters.js";
import { quantityBox } from "./parts.js";

/** @import { Calculator } from "../engine/calculator.js" */

/** What a fit holds is listed if it is not at its default, or is one of these. */
const ALWAYS_LISTED = "kind w gap t h er tand sigma plating rq model".split(" ");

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

/**
 * What a fitted Rq means for the rest of the surface.
 * @param {Calculator} calculator
 * @param {string[]} parameters
 */
function surfaceNote({ valid: { texts } }, parameters) {
  const fits = (/** @type {RegExp} */ names) => parameters.some((it) => names.test(it));
  const replacesFaces = fits(/^rq$/) && faceKeys().some((key) => texts[key]);
  const holdsRatio = fits(/^rq/) && texts.area_ratio && !fits(/area_ratio|correlation/);
  return [
    replacesFaces &&
      "The fitted Rq takes the place of each face's own. To hold the top and the walls, fit only the bottom's.",
    holdsRatio &&
      "It is the Rq that goes with the area ratio held below. If you do not know that ratio, fit it too.",
  ]
    .filter(Boolean)
    .join(" ");
}

/**
 * @param {Calculator} calculator
 * @param {HTMLElement[]} actions They stand beside the band.
 */
export function fitForm(calculator, actions) {
  const choices = Object.entries(fittable()).map(([parameter, { label, unit, key, isChosen }]) => {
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
  const from = quantityBox(calculator, "Fit from", "GHz", "lowest");
  const to = quantityBox(calculator, "Fit to", "GHz", "auto");
  const [held, note] = [h("dl", { class: "figures held" }), h("p", { class: "note" })];
  const bounds = fieldGrid(choices.flatMap(({ min, max }) => [min.element, max.element]));
  const element = h(
    "div",
    {},
    fieldGrid(choices.map((choice) => choice.element)),
    note,
    h("h4", {}, "Held as in the design: check these against the measured line"),
    held,
    h("details", {}, h("summary", {}, "Bounds"), bounds),
    fieldGrid(from.element, to.element, actions),
  );

  const chosen = () => choices.filter((it) => it.checkbox.checked && !it.element.hidden);
  const parameters = () => chosen().map(({ parameter }) => parameter);
  /** As `fitLine` takes it. */
  const input = () => ({
    parameters: Object.fromEntries(
      chosen().map(({ parameter, min, max }) => [
        parameter,
        { min: min.value(), max: max.value() },
      ]),
    ),
    band: { start: from.value(), stop: to.value() },
  });

  /**
   * The plating's values need a plating, εr a measured phase, and a table leaves no single value.
   * @param {boolean} hasPhase
   */
  function refresh(hasPhase) {
    const isPlated = (calculator.inputs.design.metal?.plating ?? []).length > 0;
    for (const { key, element: choice, min, max } of choices) {
      const isInUse = key ? applies(key, calculator.valid.texts) : isPlated;
      choice.hidden =
        min.element.hidden =
        max.element.hidden =
          !isInUse || (key === "er" && !hasPhase);
    }
    const notHeld = [
      ...chosen().flatMap(({ key }) => key ?? []),
      ...Object.keys(displaced(parameters())),
    ];
    fill(held, figureItems(heldFigures(calculator, notHeld)));
    setText(note, surfaceNote(calculator, parameters()));
  }
  return { element, parameters, input, refresh };
}
