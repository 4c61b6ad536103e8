// Labelled inputs.

import { fieldInfo } from "../engine/calculator.js";
import { h, setText } from "./dom.js";
import { asTyped, withUnit } from "./format.js";

/** @import { Calculator } from "../engine/calculator.js" */

/** A slider's ends lie this many times above and below where it starts. */
const SLIDER_REACH = 4;
const LEADING_NUMBER = /^\s*(\d*[.,]?\d+(?:e[-+]?\d+)?)(\s*[^\d\s/.,].*|\s*)$/i;

let fieldCount = 0;

/**
 * A label, a control, its unit, and room for a message. The unit shows while the text has none.
 * @param {string} label
 * @param {HTMLInputElement | HTMLSelectElement} control
 * @param {string} [unit]
 */
export function labelled(label, control, unit = "") {
  const id = (control.id = `field-${++fieldCount}`);
  const unitTag = h("span", { class: "unit", id: `${id}-unit` }, unit);
  const message = h("p", { class: "problem", id: `${id}-problem` });
  control.setAttribute("aria-describedby", `${unitTag.id} ${message.id}`);
  const caption = h("label", { for: id }, label);
  const element =
    control.type === "checkbox"
      ? h("div", { class: "field flag" }, control, caption, message)
      : h(
          "div",
          { class: "field" },
          caption,
          h("div", { class: "control" }, control, unitTag),
          message,
        );

  /** @param {string} [problem] */
  function refresh(problem = "") {
    unitTag.hidden = control.value !== "" && withUnit(control.value, "unit") === control.value;
    setText(message, problem);
    control.setAttribute("aria-invalid", String(problem !== ""));
  }
  control.addEventListener("input", () => refresh(message.textContent ?? ""));
  refresh();
  return { element, refresh, unitTag };
}

/** @param {import("./dom.js").Attributes} [attributes] */
export const textBox = (attributes) =>
  h("input", {
    type: "text",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    ...attributes,
  });

/**
 * @param {[string, string][]} options The value and label of each.
 * @param {import("./dom.js").Attributes} [attributes]
 */
export const menu = (options, attributes) =>
  h(
    "select",
    attributes,
    options.map(([value, label]) => h("option", { value }, label)),
  );

/**
 * Typed text with its number multiplied and its unit kept.
 * @param {string} text
 * @param {number} factor
 */
function scaled(text, factor) {
  const [, digits, unit] = LEADING_NUMBER.exec(text) ?? [];
  return digits ? asTyped(Number(digits.replace(",", ".")) * factor, "", 3) + unit : text;
}

/**
 * A slider that scales the typed value, and returns to its middle when it is let go. It is for
 * pointers; the arrow keys do the same in the text box.
 * @param {HTMLInputElement | HTMLSelectElement} control
 * @param {(text: string) => void} set
 */
function slider(control, set) {
  const range = h("input", {
    type: "range",
    min: -1,
    max: 1,
    step: 0.01,
    value: 0,
    tabindex: -1,
    "aria-hidden": "true",
  });
  /** @type {string | undefined} */
  let start;
  range.addEventListener("input", () =>
    set(scaled((start ??= control.value), SLIDER_REACH ** range.valueAsNumber)),
  );
  range.addEventListener("change", () => {
    start = undefined;
    range.value = "0";
  });
  return range;
}

/**
 * An input that is bound to one of the calculator's fields.
 * @param {Calculator} calculator
 * @param {string} key
 * @param {{ slider?: boolean, placeholder?: string, wide?: boolean, options?: [string, string][] }} [style]
 */
export function field(calculator, key, style = {}) {
  const info = fieldInfo(key);
  const options = style.options ?? info.options;
  const checkbox = info.is_flag ? h("input", { type: "checkbox" }) : undefined;
  const control =
    checkbox ?? (options.length > 0 ? menu(options) : textBox({ placeholder: style.placeholder }));
  const { element, refresh } = labelled(info.label, control, info.unit);
  const set = (/** @type {string} */ text) => calculator.set({ [key]: text });

  control.name = key;
  element.classList.toggle("wide", style.wide === true);
  control.addEventListener("input", () => set(checkbox ? String(checkbox.checked) : control.value));
  if (style.slider) {
    element.querySelector(".control")?.after(slider(control, set));
    element.addEventListener("keydown", (event) => {
      const direction = ["ArrowDown", "", "ArrowUp"].indexOf(event.key) - 1;
      if (Math.abs(direction) !== 1) return;
      event.preventDefault();
      set(scaled(control.value, (event.shiftKey ? 1.2 : 1.02) ** direction));
    });
  }
  calculator.watch(() => {
    const { texts, problems } = calculator.sheet;
    if (checkbox) checkbox.checked = texts[key] === "true";
    else if (control.value !== texts[key]) control.value = texts[key];
    const problem = calculator.isStale
      ? problems.find((problem) => problem.key === key)
      : undefined;
    refresh(problem?.message);
  }, "change");
  return element;
}

/** @param {...(import("./dom.js").Child | import("./dom.js").Child[])} children */
export const fieldGrid = (...children) => h("div", { class: "fields" }, ...children);
