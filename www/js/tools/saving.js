// Buttons that save a file, and what they then say: its facts and warnings, or the failure.

import { button, download, fill, h, messageOf, setText } from "../ui/dom.js";
import { problemLine, studyWarnings } from "./parts.js";

/**
 * The comments of a Touchstone or SPICE file that begin with one of `leads`.
 * @param {string} text
 * @param {string} leads As in "Band|Fit error".
 */
const commentsIn = (text, leads) =>
  Array.from(text.matchAll(new RegExp(`^[!*] ((?:${leads}): .*)`, "gm")), ([, comment]) => comment);

/** @param {import("../engine/calculator.js").Calculator} calculator */
export function saving(calculator) {
  const [problem, status] = [problemLine(), h("div", { role: "status" })];
  calculator.addEventListener("change", () => {
    setText(problem, "");
    fill(status);
  });

  /** @param {() => Promise<unknown> | unknown} work */
  async function attempt(work) {
    setText(problem, "");
    try {
      await work();
    } catch (error) {
      fill(status);
      setText(problem, messageOf(error));
    }
  }

  /**
   * Repeats what a saved file says of itself, for few people open one.
   * @param {string} text
   */
  function showComments(text) {
    const facts = commentsIn(text, "Band|Fit error");
    const warnings = commentsIn(text, "Warning").map((it) => ({
      message: it.replace("Warning: ", ""),
    }));
    fill(
      status,
      facts.length > 0 && h("p", { class: "note" }, `Saved. ${facts.join(". ")}.`),
      studyWarnings(calculator, warnings),
    );
  }

  /**
   * @param {string} label
   * @param {() => string} extension
   * @param {(name: string) => Promise<string> | string} content
   */
  const saveButton = (label, extension, content) =>
    button(label, () =>
      attempt(async () => {
        const [{ name }, type] = [calculator.valid.texts, extension()];
        fill(status, h("p", { class: "note" }, "Preparing the file…"));
        const text = await content(name);
        download(name, type, text);
        showComments(text);
      }),
    );
  return { attempt, saveButton, elements: [status, problem] };
}
