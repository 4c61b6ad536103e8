// Solves the width or the gap for an impedance, and the length for a phase.

import { button, h, messageOf, setText } from "../ui/dom.js";
import { field, fieldGrid } from "../ui/field.js";
import { number, si } from "../ui/format.js";
import { intro, problemLine, setValues } from "./parts.js";

const KEYS = { width: "w", gap: "gap", length: "len" };

/** @param {import("../page/start.js").Page} page */
export function synthesisTool({ calculator, newEngine }) {
  const engine = newEngine();
  const [outcome, problem] = [h("p", { class: "outcome", role: "status" }), problemLine()];

  /** @param {keyof typeof KEYS} unknown */
  async function solve(unknown) {
    if (calculator.isStale) return setText(problem, "Correct the marked field first.");
    const {
      design,
      screening: { frequency },
    } = calculator.inputs;
    const [z0, phase] = [
      calculator.number("target_z0") ?? 0,
      calculator.number("target_phase") ?? 0,
    ];
    const target =
      unknown === "length"
        ? { solve_for: unknown, phase, frequency }
        : { solve_for: unknown, z0, frequency };
    engine.cancel();
    setText(problem, "");
    setText(outcome, "Solving…");
    try {
      const size = (await engine.run("synthesize", [design, target])).line[unknown] ?? 0;
      // The answer is to a design that has since been edited, so the question is asked again.
      if (JSON.stringify(calculator.inputs.design) !== JSON.stringify(design))
        return solve(unknown);
      setValues(calculator, { [KEYS[unknown]]: size }, 6);
      const goal = unknown === "length" ? `${number(phase, 6)}°` : `${number(z0, 6)} Ω`;
      setText(
        outcome,
        `The ${unknown} is now ${si(size, "m", 5)}, for ${goal} at ${si(frequency, "Hz")}.`,
      );
    } catch (error) {
      setText(outcome, "");
      setText(problem, messageOf(error));
    }
  }

  const solveButton = (/** @type {keyof typeof KEYS} */ unknown) =>
    button(`Solve ${unknown}`, () => solve(unknown));
  return {
    content: [
      intro("Changes one dimension to meet a target at the design's frequency. Back undoes it."),
      fieldGrid(field(calculator, "target_z0"), solveButton("width"), solveButton("gap")),
      fieldGrid(field(calculator, "target_phase"), solveButton("length")),
      outcome,
      problem,
    ],
  };
}
