// A line on a KiCad board: its layers are picked on a drawing, and it then replaces the design's.

import { readLink } from "../../roughline.js";
import { designKeys } from "../engine/catalogue.js";
import { startTexts } from "../page/starts.js";
import { button, fill, h, messageOf, setText } from "../ui/dom.js";
import { inPageWords, readableText } from "../ui/field-text.js";
import { fieldGrid, labelled } from "../ui/field.js";
import { onNewUnits, unitsOf } from "../ui/units.js";
import { bytesOf, problemLine, quantityBox, studyWarnings } from "./parts.js";
import { StackDrawing } from "./stack-drawing.js";

/** @import { Calculator } from "../engine/calculator.js" */
/** @import { Texts } from "../engine/catalogue.js" */
/** @import { Page } from "../page/start.js" */

/** The fields that a stack-up decides. The roughness, the frequencies and the models are not its. */
const OF_THE_BOARD =
  /^(kind|backed|lid|w|gap|wg|pair_gap|t|angle|via_offset|h|er|tand|table|sigma_sub|er_in_plane|fref|plating|sigma|mur|(ins|cover|below\d|above\d|support|adhesion)_.*)$/;

/** The stack-up comes first in the file, and the rest can be huge. In bytes. */
const HEADER_WITHIN = 1 << 18;

/**
 * The fields that put the line of `link` in the design's place. One that was on a wafer takes a
 * board's usual foil too.
 * @param {Calculator} calculator
 * @param {string} link
 * @returns {Texts}
 */
function boardTexts(calculator, link) {
  const start = () => startTexts(calculator, "board", "microstrip", () => false).texts;
  const { texts } = readLink(link);
  const keys = designKeys().filter((key) => OF_THE_BOARD.test(key));
  return {
    ...(calculator.process !== "board" && start()),
    ...Object.fromEntries(keys.map((key) => [key, texts[key]])),
    process: "board",
  };
}

/**
 * The strip's outline and its coverings.
 * @param {Calculator} calculator
 */
function outlineForm(calculator) {
  const sizes = {
    width: quantityBox(calculator, "Strip width", "mm"),
    gap: quantityBox(calculator, "Gap to side grounds", "mm", "none"),
    pair_gap: quantityBox(calculator, "Spacing of a pair", "mm", "none"),
  };
  sizes.width.set("0.2 mm");
  const [mask, finish] = ["Under the mask", "With the finish"].map((label) => {
    const checkbox = h("input", { type: "checkbox", checked: true });
    return { checkbox, ...labelled(label, checkbox) };
  });
  const boxes = [...Object.values(sizes), mask, finish];
  return {
    element: fieldGrid(boxes.map(({ element }) => element)),
    value: () => ({
      width: sizes.width.value() ?? "",
      gap: sizes.gap.value(),
      pair_gap: sizes.pair_gap.value(),
      mask: mask.checkbox.checked,
      finish: finish.checkbox.checked,
    }),
    /** @type {(isOuter: boolean, finishName: string | null) => void} */
    offer(isOuter, finishName) {
      mask.element.hidden = !isOuter;
      finish.element.hidden = !isOuter || !finishName;
      setText(finish.caption, `Finish: ${finishName}`);
    },
  };
}

/** @param {Page} page */
export function boardLine({ calculator, newEngine, say }) {
  const engine = newEngine();
  const [title, readProblem, problem, notes] = [h("h3"), problemLine(), problemLine(), h("div")];
  const form = outlineForm(calculator);
  const drawing = new StackDrawing(() => unitsOf(calculator), update);
  const use = button("Use this line", apply, { class: "primary" });
  const element = h("div", { hidden: true }, title, drawing.element, form.element, problem);
  element.append(notes, h("p", { class: "row" }, use));
  /** @type {{ name: string, bytes: Uint8Array, finish: string | null } | undefined} */
  let board;
  let link = "";

  async function update() {
    if (!board) return;
    form.offer(drawing.isOuter, board.finish);
    use.disabled = true;
    try {
      const input = { ...drawing.choice, ...form.value(), name: board.name };
      const line = await engine.run("boardLine", [board.bytes, input]);
      [link, use.disabled] = [line.link, false];
      fill(notes, studyWarnings(calculator, line.warnings));
      setText(problem, "");
    } catch (error) {
      fill(notes);
      setText(problem, inPageWords(messageOf(error), calculator));
    }
  }

  function apply() {
    const isNewFoil = calculator.process !== "board";
    calculator.replace(boardTexts(calculator, link));
    const kind = readableText("kind", calculator.sheet.texts.kind, unitsOf(calculator));
    const foil = isNewFoil ? "A usual foil was assumed" : "The foil was kept";
    say(
      `${kind} on ${drawing.choice.signal}. ${foil}, and εr is taken as stated at 1 GHz: the board gives neither.`,
      "change",
    );
    scrollTo({ top: 0 });
  }

  /** @param {File} file */
  async function open(file) {
    try {
      const { name } = file;
      const bytes = await bytesOf(new File([file.slice(0, HEADER_WITHIN)], name));
      const { layers, finish } = await engine.run("stackup", [bytes, { name }]);
      board = { name, bytes, finish };
      setText(title, name);
      drawing.show(layers);
      element.hidden = false;
      setText(readProblem, "");
    } catch (error) {
      setText(readProblem, messageOf(error));
    }
  }

  form.element.addEventListener("input", update);
  onNewUnits(calculator, () => drawing.restate());
  return { content: [readProblem, element], open };
}
