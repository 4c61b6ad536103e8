// Files out, and a design file back in.

import { addressOf } from "../page/address.js";
import { button, download, messageOf, setText } from "../ui/dom.js";
import { field, fieldGrid } from "../ui/field.js";
import { bytesOf, filePicker, intro, problemLine } from "./parts.js";
import { openReport } from "./report.js";

/** @param {import("../page/start.js").Page} page */
export function exportTool(page) {
  const { calculator, newEngine, say } = page;
  const engine = newEngine();
  const problem = problemLine();
  calculator.addEventListener("change", () => setText(problem, ""));

  /** @param {() => Promise<unknown> | unknown} work */
  async function attempt(work) {
    setText(problem, "");
    try {
      await work();
    } catch (error) {
      setText(problem, messageOf(error));
    }
  }

  /**
   * @param {string} label
   * @param {() => string} extension
   * @param {(name: string) => Promise<string> | string} content
   */
  const saveButton = (label, extension, content) =>
    button(label, () =>
      attempt(async () => {
        const { name } = calculator.valid.texts;
        download(name, extension(), await content(name));
      }),
    );
  const touchstoneType = () => (calculator.inputs.design.line.pair_gap ? "s4p" : "s2p");
  const saves = [
    saveButton("Touchstone .s2p", touchstoneType, (name) =>
      engine.run("s2p", [
        calculator.inputs.design,
        { name, link: addressOf(calculator.valid.link) },
      ]),
    ),
    saveButton(
      "CSV",
      () => "csv",
      (name) => engine.run("csv", [calculator.inputs.design, { name }]),
    ),
    saveButton(
      "Design as JSON",
      () => "json",
      () => engine.run("writeDesign", [{ ...calculator.valid.texts, tool: "" }]),
    ),
  ];
  const report = button(
    "Printable report",
    () => calculator.result && openReport(page, calculator.result),
  );
  calculator.watch(
    () => {
      setText(saves[0], `Touchstone .${touchstoneType()}`);
      for (const save of saves) save.disabled = calculator.isStale;
      report.disabled = calculator.state !== "ready";
    },
    "change",
    "result",
  );

  const open = (/** @type {File[]} */ [file]) =>
    attempt(async () => {
      const { texts } = await engine.run("readDesign", [await bytesOf(file), file.name]);
      calculator.replace({ ...texts, tool: "export" });
      say(`Opened ${file.name}.`, "change");
    });
  return {
    content: [
      intro(
        "Touchstone and CSV hold the sweep that is set under Sweep and ports. Each chart has its own PNG and SVG buttons.",
      ),
      fieldGrid(field(calculator, "name"), saves, report),
      filePicker("Open a JSON design", open, { accept: ".json,application/json" }),
      problem,
    ],
    open,
  };
}
