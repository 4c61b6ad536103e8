// Pinned designs, and a table of what differs between them.

import { readTexts, screen } from "../../roughline.js";
import { PIN_KEYS, designKeys, fieldInfo } from "../engine/calculator.js";
import { button, fill, h, table } from "../ui/dom.js";
import { field, fieldGrid } from "../ui/field.js";
import { si, withUnit } from "../ui/format.js";
import { headlineFigures } from "../views/line-figures.js";
import { intro } from "./parts.js";

/** @import { Pin, Result } from "../engine/calculator.js" */

/** @param {Record<string, string>} texts */
const designOf = (texts) => Object.fromEntries(designKeys().map((key) => [key, texts[key]]));

/**
 * @param {Result} result
 * @param {Record<string, string>} texts The current design's.
 */
function differences(result, texts) {
  const { pinned, pins, inputs } = result;
  const designs = [
    { texts, resolved: inputs },
    ...pinned.map(({ sheet, resolved }) => ({ texts: sheet.texts, resolved })),
  ];
  // Pins are solved at the current design's frequencies, so their own do not count.
  const keys = designKeys().slice(1, designKeys().indexOf("f"));
  const differs = (/** @type {string} */ key) =>
    new Set(designs.map(({ resolved }) => JSON.stringify(resolved.values[key]))).size > 1;
  const inputRows = keys.filter(differs).map((key) => {
    const { label, unit } = fieldInfo(key);
    return [label, ...designs.map(({ texts }) => withUnit(texts[key], unit) || "none")];
  });
  const figures = [result, ...pins].map(({ point }) => headlineFigures(point));
  const limits = designs.map(
    ({
      resolved: {
        screening: { rq, conductivity, mu_r },
      },
    }) => si(screen({ ...inputs.screening, rq, conductivity, mu_r }).max_frequency, "Hz"),
  );
  return [
    ...inputRows,
    ...figures[0].map(([name], row) => [name, ...figures.map((column) => column[row][1])]),
    ["Screening limit", ...limits],
  ];
}

/** @param {import("../page/start.js").Page} page */
export function compareTool({ calculator }) {
  const freeKey = () => PIN_KEYS.find((key) => !calculator.sheet.texts[key]);
  const pin = button("Pin this design", () =>
    calculator.set({ [freeKey() ?? ""]: readTexts(designOf(calculator.valid.texts)).link }),
  );
  const output = h("div", { class: "results" });

  const pinActions = (/** @type {Pin} */ { key, name, sheet }) =>
    h(
      "span",
      { class: "row" },
      button("Load", () => calculator.set(designOf(sheet.texts)), { "aria-label": `Load ${name}` }),
      button("Remove", () => calculator.set({ [key]: "" }), { "aria-label": `Remove ${name}` }),
    );

  calculator.watch(() => (pin.disabled = !freeKey() || calculator.isStale), "change");
  calculator.watch(() => {
    const { result } = calculator;
    if (!result?.pinned.length) return fill(output);
    const headings = ["Quantity", "Current", ...result.pinned.map(({ name }) => name)];
    const rows = [
      ...differences(result, calculator.valid.texts),
      ["Pin", "", ...result.pinned.map(pinActions)],
    ];
    fill(
      output,
      table(`What differs, with results at ${si(result.point.frequency[0], "Hz")}`, headings, rows),
    );
  }, "result");
  return {
    content: [
      intro(
        "Pin up to four designs, then change the inputs. The line model's charts overlay them.",
      ),
      fieldGrid(field(calculator, "name"), pin),
      output,
    ],
  };
}
