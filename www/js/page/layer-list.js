// The fields of the layers above or below the line, which are added and removed one at a time.

import { fieldInfo, library } from "../engine/catalogue.js";
import { button, h } from "../ui/dom.js";
import { textsFor } from "../ui/field-text.js";
import { field, fieldGrid, goToField } from "../ui/field.js";

/** @import { Calculator } from "../engine/calculator.js" */

/** @type {Record<string, import("../ui/field.js").FieldStyle>} By the end of a field's key. */
const PARTS = {
  h: { label: "Height" },
  er: { label: "εr" },
  tand: { label: "tan δ" },
  sigma: { label: "Conductivity" },
  er_in_plane: { label: "εr in plane", placeholder: "as εr" },
  table: { label: "Dk and Df", placeholder: "frequency:Dk:Df; …", wide: true },
};

/**
 * @param {Calculator} calculator
 * @param {"above" | "below"} side
 */
export function layerList(calculator, side) {
  const most = library().fields.filter(({ key }) => RegExp(`^${side}\\d+_h$`).test(key)).length;
  const numbers = Array.from({ length: most }, (_, index) => index + 1);
  const keyOf = (/** @type {number} */ layer, part = "h") => `${side}${layer}_${part}`;
  const isUsed = (/** @type {number} */ layer) => calculator.sheet.texts[keyOf(layer)] !== "";
  /** @type {HTMLElement[]} Built when first needed, since most lines have none. */
  const rows = [];

  /** @param {number} gone Those beyond it move up. */
  function remove(gone) {
    const { texts } = calculator.sheet;
    const moved = (/** @type {number} */ layer) =>
      Object.keys(PARTS).map((part) => {
        const key = keyOf(layer, part);
        return [key, layer < most ? texts[keyOf(layer + 1, part)] : fieldInfo(key).default];
      });
    calculator.set(Object.fromEntries(numbers.slice(gone - 1).flatMap(moved)));
    adder.focus();
  }

  /** A new layer is a copy of the substrate, which is a valid one to edit. */
  function add() {
    const layer = (numbers.findLast(isUsed) ?? 0) + 1;
    const { er, tand, table } = calculator.valid.texts;
    const height =
      (calculator.number("h") ?? 0) + (side === "above" ? (calculator.number("t") ?? 0) : 0);
    calculator.set({
      ...textsFor(calculator, { [keyOf(layer)]: height }),
      [keyOf(layer, "er")]: er,
      [keyOf(layer, "tand")]: tand,
      [keyOf(layer, "table")]: table,
    });
    goToField(list, keyOf(layer));
  }

  /** @param {number} layer */
  function row(layer) {
    const name = `Layer ${layer} ${side}`;
    const fields = Object.entries(PARTS).map(([part, style]) => {
      const element = field(calculator, keyOf(layer, part), style);
      element
        .querySelector("input")
        ?.setAttribute("aria-label", fieldInfo(keyOf(layer, part)).label);
      return element;
    });
    const remover = button("Remove", () => remove(layer), {
      "aria-label": `Remove ${name.toLowerCase()}`,
    });
    return h("fieldset", {}, h("legend", {}, name), fieldGrid(fields, remover));
  }

  const adder = button(`Add a layer ${side}`, add);
  const list = h("div", { class: "layers wide" }, adder);
  calculator.watch(() => {
    const isShown = (/** @type {number} */ layer) =>
      isUsed(layer) || calculator.typedIn === keyOf(layer);
    const count = numbers.findLast(isShown) ?? 0;
    while (rows.length < count) rows.push(list.insertBefore(row(rows.length + 1), adder));
    for (const [index, element] of rows.entries()) element.hidden = !isShown(index + 1);
    adder.disabled = isUsed(most);
  }, "change");
  return list;
}
