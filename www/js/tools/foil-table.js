// The foils or films that suit the design, compared in decibels on its own line.

import { materialIn, materialsOf } from "../engine/materials.js";
import { button, h, table } from "../ui/dom.js";
import { decibels, si } from "../ui/format.js";
import { unitsOf } from "../ui/units.js";
import { lossOver } from "../views/line-figures.js";
import { isBeyondRange } from "../views/trust.js";

/** @import { BudgetInput, Roughness } from "../../roughline.js" */
/** @import { Calculator } from "../engine/calculator.js" */

/** @param {Calculator} calculator */
const suited = ({ process }) => materialsOf("foil").filter((foil) => foil.process === process);

/**
 * The faces of each suited surface, in the table's order.
 * @param {Calculator} calculator
 * @returns {Roughness[]}
 */
export const candidateSurfaces = (calculator) =>
  suited(calculator).map(({ values: { rq, rq_top: top, rq_side: side } }) => ({
    rq: Number(rq),
    rq_top: Number(top ?? rq),
    rq_side: Number(side ?? rq),
  }));

/**
 * @param {Calculator} calculator
 * @param {import("../engine/jobs.js").ResultOf<"budget">} budget
 * @param {BudgetInput} input
 */
export function foilTable(calculator, { at_candidates: limited, lines }, { limit }) {
  const { design, values } = calculator.inputs;
  const [units, inUse] = [unitsOf(calculator), materialIn("foil", values)];
  const [frequency, { length }] = [lines[0].frequency[0], design.line];
  const meets = limited.map((value) => value <= Number(limit));
  const costs = lines.map((line) => lossOver(line, length).roughness);
  const least = Math.min(...costs);
  // A column of nothing but "No" would not help anyone to choose.
  const isAnyWithin = meets.includes(true);
  const standing = (/** @type {number} */ index) => {
    if (isAnyWithin) return meets[index] ? "Yes" : "No";
    return costs[index] === least ? "Best" : `+${decibels(costs[index] - least)}`;
  };
  const rows = suited(calculator).map((foil, index) => {
    const isDoubtful = isBeyondRange(lines[index], frequency);
    const loss = (/** @type {number} */ value) =>
      h("span", { class: isDoubtful && "doubtful" }, decibels(value));
    const use = () => calculator.set(foil.texts);
    return [
      h("span", { title: foil.source }, foil.name),
      units.rq(Number(foil.values.rq)),
      loss(costs[index]),
      loss(lossOver(lines[index], length).total),
      standing(index) + (isDoubtful ? ", unreliable" : ""),
      foil === inUse ? "In use" : button("Use", use, { "aria-label": `Use ${foil.name}` }),
    ];
  });
  const kind = calculator.process === "board" ? "foil" : "film";
  const verdict = isAnyWithin ? "Within the limit" : "Against the best";
  return [
    table(
      `Each ${kind} on ${units.length(length, "run")} of this line, at ${si(frequency, "Hz")}`,
      ["Surface", "Rq", "It adds", "Total loss", verdict, "Choose"],
      rows,
    ),
    !isAnyWithin &&
      h(
        "p",
        { class: "note" },
        `This limit is tighter than any ${kind} can meet: the best adds ${decibels(least)}. Set it to what the line can afford.`,
      ),
  ];
}
