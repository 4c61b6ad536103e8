// What the page has to say about the user's last action. It goes when it is no longer true.

import { button, fill, h } from "../ui/dom.js";
import { withoutView } from "./undo.js";

/**
 * Shows a message until the design next changes; "" clears it. A `change` offers to undo itself.
 * @typedef {(text: string, kind?: "change" | "progress" | "problem") => void} Say
 */

/**
 * @param {HTMLElement} element It floats, so that a message moves nothing.
 * @param {import("../engine/calculator.js").Calculator} calculator
 * @param {import("./undo.js").UndoHistory} history
 * @returns {Say}
 */
export function messages(element, calculator, history) {
  /** @type {string | undefined} The state that the message is about. */
  let about;
  /** @type {Say} */
  const say = (text, kind) => {
    about = kind === "progress" ? undefined : withoutView(calculator.sheet.texts);
    element.className = kind ?? "";
    fill(
      element,
      text && [
        h("p", {}, text),
        kind === "change" && button("Undo that", () => history.go(-1)),
        kind !== "progress" && button("Dismiss", () => say("")),
      ],
    );
  };
  calculator.addEventListener("change", () => {
    if (about && element.firstChild && about !== withoutView(calculator.sheet.texts)) say("");
  });
  return say;
}
