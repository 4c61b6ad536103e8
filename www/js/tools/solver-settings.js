// What to enter for each face's roughness in another solver.

import { fill, h, table } from "../ui/dom.js";
import { number, percent, si } from "../ui/format.js";
import { intro, liveStudy, studyWarnings } from "./parts.js";

/** @import { FaceSettings } from "../../roughline.js" */

const FACES = { top: "Top", bottom: "Bottom", side: "Sidewalls", backing: "Backing", lid: "Lid" };
const HEADINGS = [
  "Face",
  "Huray radius",
  "Surface ratio",
  "Huray misfit",
  "Gradient Rq",
  "Gradient misfit",
];
/** Past this misfit, the table of Zs serves better than either model. */
const POOR_FIT = 0.05;

/** @param {number} misfit */
const misfitText = (misfit) => (misfit < 1e-4 ? "< 0.01%" : percent(misfit));

/** @param {FaceSettings} settings */
function row({ face, huray, gradient }) {
  if (huray.surface_ratio === 0 && gradient.rq === 0)
    return [FACES[face], "Smooth", "", "", "", ""];
  return [
    FACES[face],
    si(huray.radius, "m", 4),
    number(huray.surface_ratio, 4),
    misfitText(huray.misfit),
    si(gradient.rq, "m", 4),
    misfitText(gradient.misfit),
  ];
}

/**
 * @param {import("../page/start.js").Page} page
 * @param {HTMLElement} saveTable The button that saves each face's Zs.
 */
export function solverSettings(page, saveTable) {
  const { calculator, help } = page;
  const output = h("div");
  const study = liveStudy(page, {
    job: "settings",
    tool: "export",
    request: () => [calculator.inputs.design],
    show: ({ frequency, faces, warnings }) => {
      const band = `${si(frequency[0], "Hz")} to ${si(frequency.at(-1), "Hz")}`;
      const isPoor = faces.some(
        ({ huray, gradient }) => Math.min(huray.misfit, gradient.misfit) > POOR_FIT,
      );
      const isPlated = faces.some(
        ({ conductivity }) => conductivity !== calculator.inputs.design.metal?.conductivity,
      );
      fill(
        output,
        table(`Best settings from ${band}`, HEADINGS, faces.map(row)),
        isPlated &&
          h(
            "p",
            { class: "note" },
            "Enter the plating there too: these settings add only the roughness.",
          ),
        isPoor &&
          h(
            "p",
            { class: "note" },
            "Neither model fits every face well. Use the table of Zs, or narrow the sweep.",
          ),
        studyWarnings(calculator, warnings),
      );
    },
    output: [output],
  });
  return [
    h("h3", {}, "Roughness settings for other solvers"),
    intro(
      "These give each face's loss in HFSS, CST or ADS. The misfit is the largest error in its surface resistance. ",
      help("settings-for-other-solvers", "Method"),
    ),
    study,
    h("p", {}, saveTable),
  ];
}
