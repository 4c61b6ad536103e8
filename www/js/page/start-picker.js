// The first two choices: the type of line, from small pictures, and wafer or board.

import { h, svg } from "../ui/dom.js";
import { isUnedited, lineTypeOf, retypedTexts, startTexts } from "./starts.js";

/** @import { Calculator } from "../engine/calculator.js" */
/** @import { Process } from "../engine/materials.js" */
/** @import { LineType } from "./starts.js" */

const [STRIP, GROUNDS, BACKING] = ["M17 7h14v4H17z", "M0 7h12v4H0zM36 7h12v4H36z", "M0 20h48v3H0z"];
const [BELOW, ABOVE] = ["M0 11h48v9H0z", "M0 3h48v8H0z"];

/** @type {Record<LineType, { name: string, dielectric: string, metal: string }>} */
const TYPES = {
  coplanar: { name: "Coplanar", dielectric: BELOW, metal: STRIP + GROUNDS },
  grounded: {
    name: "Grounded",
    dielectric: BELOW,
    metal: `${STRIP}${GROUNDS}${BACKING}M3 11h4v9H3zM41 11h4v9H41z`,
  },
  microstrip: { name: "Microstrip", dielectric: BELOW, metal: STRIP + BACKING },
  stripline: {
    name: "Stripline",
    dielectric: BELOW + ABOVE,
    metal: `M17 9h14v4H17z${BACKING}M0 0h48v3H0z`,
  },
};

/**
 * @template {string} Value
 * @param {Calculator} calculator
 * @param {object} group
 * @param {string} group.name
 * @param {string} group.label
 * @param {[Value, import("../ui/dom.js").Child[]][]} group.choices
 * @param {() => Value} group.current
 * @param {(value: Value) => void} group.choose
 */
function radioGroup(calculator, { name, label, choices, current, choose }) {
  const choice = (/** @type {(typeof choices)[0]} */ [value, content]) => {
    const radio = h("input", { type: "radio", name, value, onchange: () => choose(value) });
    calculator.watch(() => (radio.checked = current() === value), "change");
    return h("label", {}, radio, content);
  };
  return h(
    "div",
    { class: `choices ${name}`, role: "radiogroup", "aria-label": label },
    choices.map(choice),
  );
}

/** @param {import("./start.js").Page} page */
export function startPicker({ calculator, say }) {
  const picture = (/** @type {LineType} */ type) =>
    svg(
      "svg",
      { viewBox: "0 0 48 23", "aria-hidden": "true" },
      svg("path", { class: "substrate", d: TYPES[type].dielectric }),
      svg("path", { class: "metal", d: TYPES[type].metal }),
    );
  const types = /** @type {LineType[]} */ (Object.keys(TYPES));
  const lineType = radioGroup(calculator, {
    name: "line-type",
    label: "Type of line",
    choices: types.map((type) => [type, [picture(type), TYPES[type].name]]),
    current: () => lineTypeOf(calculator.sheet.texts),
    choose: (type) =>
      isUnedited(calculator)
        ? calculator.replace(startTexts(calculator.process, type, calculator.sheet.texts))
        : calculator.set(retypedTexts(calculator, type)),
  });
  const process = radioGroup(calculator, {
    name: "process",
    label: "Built on",
    choices: /** @type {[Process, string[]][]} */ ([
      ["wafer", ["Wafer"]],
      ["board", ["Board"]],
    ]),
    current: () => calculator.process,
    choose: (chosen) => {
      const { texts } = calculator.sheet;
      const hadEdits = !isUnedited(calculator);
      calculator.replace(startTexts(chosen, lineTypeOf(texts), texts));
      if (hadEdits) say(`This is a fresh start on a ${chosen}.`, "change");
    },
  });
  return h("div", { class: "start" }, process, lineType);
}
