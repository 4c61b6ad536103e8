// What each face's surface is, wherever the common roughness fields do not say it all.

import { button, fill, h } from "../ui/dom.js";
import { emptied, faceKeys, facesOf, measureOf, textureText } from "../ui/roughness.js";
import { unitsOf } from "../ui/units.js";

/** @import { Calculator } from "../engine/calculator.js" */

/**
 * @param {Calculator} calculator
 * @param {boolean} withTextures
 * @param {(key: string) => void} [goTo] Leads to a field.
 */
function faceList(calculator, withTextures, goTo) {
  const [{ values }, units] = [calculator.inputs, unitsOf(calculator)];
  const { symbol, factor } = measureOf(calculator);
  const face = (/** @type {ReturnType<typeof facesOf>[0]} */ { ending, name, rq, texture }) => {
    const height = `${symbol} ${units.rq(factor * rq)}`;
    const key = `rq${ending}` in values ? `rq${ending}` : "rq";
    return h(
      "li",
      {},
      h("b", {}, name),
      goTo ? button(height, () => goTo(key), { class: "link" }) : h("span", {}, height),
      withTextures && (textureText(texture, values, units) || "no texture"),
    );
  };
  return h("ul", { "aria-label": "Each face" }, facesOf(values).map(face));
}

/**
 * @param {Calculator} calculator
 * @param {(key: string) => void} [goTo] Leads to a field. Without it, the summary is only to read.
 */
export function faceSummary(calculator, goTo) {
  const element = h("div", { class: "faces" });
  /** @type {(text: string, action: string, changes: Record<string, string>) => HTMLElement} */
  const remark = (text, action, changes) =>
    h("p", {}, text, goTo && button(action, () => calculator.set(changes), { class: "link" }));

  function content() {
    const [{ values }, units] = [calculator.inputs, unitsOf(calculator)];
    if (values.model === "none")
      return [
        remark("The roughness model is None. ", "Use the gradient model", { model: "gradient" }),
      ];
    const { symbol, factor, formula } = measureOf(calculator);
    const rq = Number(values.rq);
    const hasOwn = faceKeys().some((key) => key !== "rz" && key in values);
    const textures = facesOf(values).map(({ texture = "" }) => texture);
    const hasOwnTexture = textures.some((key) => faceKeys().includes(key));
    // The page has a field for a common texture, and the element's drawing gives each face's Rq.
    const common = !goTo && !hasOwnTexture && textureText(textures[0], values, units);
    return [
      factor !== 1 &&
        h("p", {}, `${symbol} ${units.rq(factor * rq)} is Rq ${units.rq(rq)}, by Rq = ${formula}.`),
      values.model === "huray" &&
        "rz" in values &&
        remark(`Huray's model takes Rz ${units.rq(Number(values.rz))} in place of Rq. `, "Use Rq", {
          rz: "",
        }),
      (goTo ? hasOwn : hasOwnTexture) && faceList(calculator, hasOwnTexture, goTo),
      common && h("p", {}, `Every face: ${common}.`),
      hasOwn && goTo && remark("", "Make every face the same", emptied(faceKeys())),
      goTo &&
        "spectrum" in values &&
        remark("The texture is a scan's spectrum. ", "Remove it", { spectrum: "" }),
    ];
  }

  let shown = "";
  calculator.watch(() => {
    // Leaving a field can be a change, which must not replace a button that is being pressed.
    const parts = h("div", {}, content());
    if (parts.innerHTML === shown) return;
    shown = parts.innerHTML;
    fill(element, [...parts.children]);
  }, "change");
  return element;
}
