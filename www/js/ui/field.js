// Labelled inputs.

import { applies, fieldInfo } from "../engine/catalogue.js";
import { h, setText } from "./dom.js";
import { inPageWords } from "./field-text.js";
import { withUnit } from "./format.js";
import { captionOf } from "./roughness.js";
import { bindText } from "./text-binding.js";

/** @import { Calculator } from "../engine/calculator.js" */
/** @import { Texts } from "../engine/catalogue.js" */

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
  return { element, refresh, unitTag, caption };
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
 * @typedef {object} FieldStyle
 * @property {boolean} [slider]
 * @property {string} [placeholder]
 * @property {boolean} [wide]
 * @property {string | (() => string | false)} [label] In place of the field's own.
 * @property {() => boolean} [isShown] Whether this is the place for it, if it has more than one.
 * @property {(key: string, text: string) => Texts} [along] The fields that follow what is typed.
 * @property {[string, string][]} [options]
 * @property {() => string} [unitsAs] The key of the field whose units it takes.
 */

/**
 * An input that is bound to one of the calculator's fields. It is hidden while the design has no
 * use for it, unless it is wrong or is being edited.
 * @param {Calculator} calculator
 * @param {string} key
 * @param {FieldStyle} [style]
 */
export function field(calculator, key, style = {}) {
  const info = fieldInfo(key);
  const options = style.options ?? info.options;
  const input = info.is_flag
    ? h("input", { type: "checkbox" })
    : textBox({ placeholder: style.placeholder });
  const control = options.length > 0 ? menu(options) : input;
  const { element, refresh, unitTag, caption } = labelled(info.label, control, info.unit);
  control.name = key;
  element.classList.toggle("wide", style.wide === true);

  /** @type {() => void} */
  let show;
  if (info.is_flag) {
    input.addEventListener("input", () => calculator.set({ [key]: String(input.checked) }));
    show = () => (input.checked = calculator.sheet.texts[key] === "true");
  } else if (options.length > 0) {
    control.addEventListener("input", () => calculator.set({ [key]: control.value }));
    show = () => (control.value = calculator.sheet.texts[key]);
  } else {
    show = bindText(calculator, key, input, unitTag, style);
  }
  calculator.watch(() => {
    const { texts, problems } = calculator.sheet;
    const problem = calculator.isStale && problems.find((problem) => problem.key === key);
    show();
    refresh(problem ? inPageWords(problem.message, calculator) : "");
    const label = typeof style.label === "function" ? style.label() : style.label;
    setText(caption, label || captionOf(calculator, key));
    const isUnused = !applies(key, texts) && !problem && calculator.typedIn !== key;
    element.hidden = isUnused || style.isShown?.() === false;
  }, "change");
  return element;
}

/**
 * A checkbox for a feature that takes several fields.
 * @param {Calculator} calculator
 * @param {string} label
 * @param {object} feature
 * @param {() => boolean} feature.isOn
 * @param {(isOn: boolean) => Record<string, string>} feature.texts What switches it on or off.
 * @param {() => boolean} [feature.isOffered]
 */
export function featureSwitch(calculator, label, { isOn, texts, isOffered = () => true }) {
  const checkbox = h("input", { type: "checkbox" });
  const { element } = labelled(label, checkbox);
  checkbox.addEventListener("input", () => calculator.set(texts(checkbox.checked)));
  calculator.watch(() => {
    checkbox.checked = isOn();
    element.hidden = !isOffered();
  }, "change");
  return element;
}

/**
 * @template {string} Value
 * @param {Calculator} calculator
 * @param {object} group
 * @param {string} group.name
 * @param {string} group.label
 * @param {[Value, import("./dom.js").Child[]][]} group.choices
 * @param {() => Value} group.current
 * @param {(value: Value) => void} group.choose
 */
export function radioGroup(calculator, { name, label, choices, current, choose }) {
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

/**
 * Opens whatever hides a field, and puts the cursor in it.
 * @param {ParentNode} root
 * @param {string} key
 */
export function goToField(root, key) {
  const control = root.querySelector(`.field:not([hidden]) [name="${key}"]`);
  if (!(control instanceof HTMLElement)) return;
  control.closest("details")?.setAttribute("open", "");
  control.focus();
  if (control instanceof HTMLInputElement) control.select();
}

/** @param {...(import("./dom.js").Child | import("./dom.js").Child[])} children */
export const fieldGrid = (...children) => h("div", { class: "fields" }, ...children);
