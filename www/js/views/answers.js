// The two answers, side by side and never mixed.

import { screen } from "../../roughline.js";
import { fieldInfo } from "../engine/calculator.js";
import { fill, h, setText, warningList } from "../ui/dom.js";
import { si } from "../ui/format.js";
import { headlineFigures, lineFigures, solverDifference, sortedWarnings } from "./line-figures.js";
import { SOLVER_NAMES } from "./outputs.js";
import { CAVEAT, screeningFigures, verdict } from "./verdict.js";

/** @import { Calculator } from "../engine/calculator.js" */

/**
 * Makes a link to a section of the manual.
 * @typedef {(topic: string, text: string) => HTMLElement} HelpLink
 */

/**
 * @param {[string, string, string?][]} figures
 * @param {HelpLink} [help]
 */
export function figureItems(figures, help) {
  return figures.map(([name, value, topic]) =>
    h("div", {}, h("dt", {}, topic && help ? help(topic, name) : name), h("dd", {}, value)),
  );
}

/** @param {string} text Its lines will not break between a number and its unit. */
const keepingUnits = (text) =>
  text.split(/(\d[\d.]* \S+)/).map((part, index) => (index % 2 ? h("span", {}, part) : part));

/**
 * @param {Calculator} calculator
 * @param {HelpLink} help
 * @param {boolean} isBrief
 */
function screeningCard(calculator, help, isBrief) {
  const [words, badge, figures] = [
    h("p", { class: "verdict", role: "status" }),
    h("span", { class: "badge" }),
    h("dl", { class: "figures" }),
  ];
  calculator.watch(() => {
    const input = calculator.inputs.screening;
    const answer = screen(input);
    const text = verdict(answer, input);
    if (words.textContent !== text) fill(words, keepingUnits(text));
    setText(
      badge,
      `${answer.passes ? "Passes" : "Fails"} at ${si(input.frequency, "Hz")}, Rq ${si(input.rq, "m")}`,
    );
    badge.classList.toggle("fails", !answer.passes);
    fill(figures, figureItems(screeningFigures(answer)));
  }, "change");
  const heading = h("h2", {}, "Screening ", help("screening-rule", "Chen and Tian's rule"));
  return h(
    "section",
    { class: "card screening" },
    h("header", {}, heading, badge),
    words,
    !isBrief && figures,
    h("p", { class: "note" }, CAVEAT),
  );
}

/**
 * @param {Calculator} calculator
 * @param {HelpLink} help
 * @param {boolean} isBrief
 */
function lineCard(calculator, help, isBrief) {
  const [head, body, summary, rest] = [h("header"), h("div"), h("summary"), h("div")];
  const limits = h("details", { class: "note" }, summary, rest);
  calculator.watch(() => {
    const { result } = calculator;
    limits.hidden = !result;
    if (!result) return fill(body, h("p", { class: "note" }, "Solving…"));
    const { solver } = result.point.models;
    const { here, elsewhere } = sortedWarnings(result);
    const heading = h(
      "h2",
      {},
      "Line model ",
      help(solver.replace("field", "field-solver").replace("_", "-"), SOLVER_NAMES[solver]),
    );
    fill(head, heading, h("span", { class: "note" }, `at ${si(result.point.frequency[0], "Hz")}`));
    fill(
      body,
      h("dl", { class: "headline" }, figureItems(headlineFigures(result.point), help)),
      !isBrief && h("dl", { class: "figures" }, figureItems(lineFigures(result), help)),
      !isBrief && h("p", { class: "note" }, solverDifference(result)),
      warningList(here),
    );
    const ceiling = result.line.valid_up_to;
    const range =
      ceiling > 0 ? `Trustworthy up to ${si(ceiling, "Hz")}` : "Outside the model's range";
    setText(
      summary,
      elsewhere.length > 0 ? `${range}; ${elsewhere.length} more to note in the sweep` : range,
    );
    fill(
      rest,
      warningList(elsewhere),
      help("limits-of-the-line-model", "How the limits are found"),
    );
  }, "result");
  return h("section", { class: "card line" }, head, body, limits);
}

/**
 * @param {Calculator} calculator
 * @param {HelpLink} help
 * @param {boolean} [isBrief] Whether to leave out the lesser figures.
 */
export function answers(calculator, help, isBrief = false) {
  const stale = h("p", { class: "stale-note", role: "status" });
  calculator.watch(
    () => {
      const wrong = calculator.sheet.problems
        .map(({ key }) => fieldInfo(key)?.label ?? key)
        .join(", ");
      const cause = calculator.isStale
        ? `Correct this to update them: ${wrong}.`
        : calculator.failure;
      setText(stale, cause && `These results are stale. ${cause}`);
    },
    "change",
    "result",
  );
  return [stale, screeningCard(calculator, help, isBrief), lineCard(calculator, help, isBrief)];
}
