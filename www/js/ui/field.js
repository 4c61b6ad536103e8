// Labelled inputs.

import { applies, fieldInfo, labelOf } from "../engine/catalogue.js";
import { h, setText } from "./dom.js";
import { inPageWords, isQuantity, shownText } from "./field-text.js";
import { asTyped, withUnit } from "./format.js";
import { splitUnit, unitsOf } from "./units.js";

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
 * @typedef {object} FieldStyle
 * @property {boolean} [slider]
 * @property {string} [placeholder]
 * @property {boolean} [wide]
 * @property {string} [label] In place of the field's own.
 * @property {[string, string][]} [options]
 * @property {() => string} [unitsAs] The key of the field whose units it takes.
 */

/**
 * Binds a text box to a field. The box keeps its unit: a bare number is stored with it.
 * @param {Calculator} calculator
 * @param {string} key
 * @param {HTMLInputElement} box
 * @param {HTMLElement} unitTag
 * @param {FieldStyle} style
 * @returns {() => void} Shows the field's text, unless it is what the box has just stored.
 */
function bindText(calculator, key, box, unitTag, { unitsAs = () => key, slider: hasSlider }) {
  let [unit, showing] = ["", ""];
  const identity = (/** @type {string} */ text) =>
    [unitsOf(calculator).id, unitsAs(), text].join("\n");

  /** @param {string} text */
  function store(text) {
    const isLinkUnit = unit === fieldInfo(unitsAs()).unit;
    const items = text.split(/;|, /).map((item) => withUnit(item, unit));
    const stored = isLinkUnit ? text : items.join("; ");
    showing = identity(stored);
    calculator.set({ [key]: stored }, key);
  }

  // Not on every key, since "4 mil" passes through "4 m" on its way in and out.
  function adoptTypedUnit() {
    const isRight = !calculator.sheet.problems.some((problem) => problem.key === key);
    if (isRight && isQuantity(unitsAs()) && !box.value.includes(";"))
      setText(unitTag, (unit = splitUnit(box.value).unit || unit));
  }
  box.addEventListener("change", adoptTypedUnit);
  box.addEventListener("beforeinput", () => {
    if (box.selectionStart === 0 && box.selectionEnd === box.value.length) adoptTypedUnit();
  });
  box.addEventListener("input", () => store(box.value));

  if (hasSlider) {
    const set = (/** @type {string} */ text) => store((box.value = text));
    unitTag.after(slider(box, set));
    box.addEventListener("keydown", (event) => {
      if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
      event.preventDefault();
      const step = event.shiftKey ? 1.2 : 1.02;
      set(scaled(box.value, event.key === "ArrowUp" ? step : 1 / step));
    });
  }
  return () => {
    const stored = calculator.sheet.texts[key];
    if (showing === identity(stored)) return;
    showing = identity(stored);
    const shown = shownText(unitsAs(), stored, unitsOf(calculator));
    box.value = shown.text;
    setText(unitTag, (unit = shown.unit));
  };
}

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
    setText(caption, style.label ?? labelOf(key, calculator.process));
    element.hidden = !applies(key, texts) && !problem && calculator.typedIn !== key;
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
 * Opens whatever hides a field, and puts the cursor in it.
 * @param {ParentNode} root
 * @param {string} key
 */
export function goToField(root, key) {
  const control = root.querySelector(`.field [name="${key}"]`);
  if (!(control instanceof HTMLElement)) return;
  control.closest("details")?.setAttribute("open", "");
  control.focus();
  if (control instanceof HTMLInputElement) control.select();
}

/** @param {...(import("./dom.js").Child | import("./dom.js").Child[])} children */
export const fieldGrid = (...children) => h("div", { class: "fields" }, ...children);
