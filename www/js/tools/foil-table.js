// The foils or films that suit the design, compared on its own line.

import { foilsFor, materialIn } from "../engine/materials.js";
import { budgetInput } from "../engine/plan.js";
import { button, fill, h, table } from "../ui/dom.js";
import { inPageWords } from "../ui/field-text.js";
import { decibels, si } from "../ui/format.js";
import { unitsOf } from "../ui/units.js";
import { lossOver } from "../views/line-figures.js";
import { isBeyondRange } from "../views/trust.js";

/** @import { Calculator, Result } from "../engine/calculator.js" */

/**
 * @param {Calculator} calculator
 * @param {Result} result
 * @param {NonNullable<Result["foils"]["value"]>} lines
 */
function content(calculator, { inputs }, lines) {
  const { design, values } = calculator.inputs;
  const [units, inUse] = [unitsOf(calculator), materialIn("foil", values)];
  const [frequency, { length }] = [inputs.screening.frequency, design.line];
  const meets = lines.map(({ limited }) => limited <= Number(budgetInput(inputs).limit));
  const costs = lines.map(({ point }) => lossOver(point, length).roughness);
  const least = Math.min(...costs);
  // A column of nothing but "No" would not help anyone to choose.
  const isAnyWithin = meets.includes(true);
  const standing = (/** @type {number} */ index) => {
    if (isAnyWithin) return meets[index] ? "Yes" : "No";
    return costs[index] === least ? "Best" : `+${decibels(costs[index] - least)}`;
  };
  const rows = foilsFor(calculator.process).map((foil, index) => {
    const isDoubtful = isBeyondRange(lines[index].point, frequency);
    const loss = (/** @type {number} */ value) =>
      h("span", { class: isDoubtful && "doubtful" }, decibels(value));
    const use = () => calculator.set(foil.texts);
    return [
      h("span", { title: foil.source }, foil.name),
      units.rq(Number(foil.values.rq)),
      loss(costs[index]),
      loss(lossOver(lines[index].point, length).total),
      standing(index) + (isDoubtful ? ", unreliable" : ""),
      foil === inUse ? "In use" : button("Use", use, { "aria-label": `Use ${foil.name}` }),
    ];
  });
  const kind = calculator.process === "board" ? "foil" : "film";
  const verdict = isAnyWithin ? "Within the limit" : "Against the best";
  return table(
    `Each ${kind} on ${units.length(length, "run")} of this line, at ${si(frequency, "Hz")}`,
    ["Surface", "Rq", "It adds", "Total loss", verdict, "Choose"],
    rows,
  );
}

/** @param {Calculator} calculator */
export function foilTable(calculator) {
  const element = h("div");
  calculator.watch(() => {
    const { result } = calculator;
    const { value, failure } = result?.foils ?? {};
    if (result && value) fill(element, content(calculator, result, value));
    if (failure) fill(element, h("p", { class: "problem" }, inPageWords(failure, calculator)));
  }, "result");
  return element;
}
