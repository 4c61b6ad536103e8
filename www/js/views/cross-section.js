// A labelled drawing of the line. Widths are to scale where they can be; heights are compressed.

import { fill, svg } from "../ui/dom.js";
import { number, si } from "../ui/format.js";

/** @import { Resolved } from "../engine/calculator.js" */

const [WIDTH, HEIGHT, CENTRE] = [340, 150, 170];
/** The metal's underside. */
const BASE = 76;

/** @type {(value: number, least: number, most: number) => number} */
const clamp = (value, least, most) => Math.min(most, Math.max(least, value));

/** @type {(kind: string, left: number, top: number, right: number, bottom: number) => Element} */
const box = (kind, left, top, right, bottom) =>
  svg("rect", { class: kind, x: left, y: top, width: right - left, height: bottom - top });

/** @type {(text: string, x: number, y: number, anchor?: string) => Element} */
const label = (text, x, y, anchor = "middle") => svg("text", { x, y, "text-anchor": anchor }, text);

/** @type {(left: number, right: number, y: number) => Element} */
const measure = (left, right, y) =>
  svg("path", { class: "measure", d: `M${left} ${y - 3}v6m0 -3H${right}m0 -3v6` });

/**
 * A piece of metal, with a jagged edge on each rough face.
 * @param {[number, number, number, number]} outline Left, top, right and bottom.
 * @param {[boolean, boolean, boolean]} rough The upper face, the lower face and the walls.
 */
function metal([left, top, right, bottom], [upper, lower, walls]) {
  const corners = [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ];
  const points = [upper, walls, lower, walls].flatMap((isRough, side) => {
    const [[x, y], [nextX, nextY]] = [corners[side], corners[(side + 1) % 4]];
    const teeth = isRough ? Math.ceil(Math.hypot(nextX - x, nextY - y) / 2) : 1;
    return Array.from({ length: teeth }, (_, tooth) => {
      const jag = tooth % 2 ? 0.9 + 0.6 * Math.sin(tooth * tooth) : 0;
      return [
        x + ((nextX - x) * tooth) / teeth + jag * Math.sign(nextY - y),
        y + ((nextY - y) * tooth) / teeth - jag * Math.sign(nextX - x),
      ];
    });
  });
  return svg("polygon", {
    class: "metal",
    points: points.map((point) => point.map((at) => at.toFixed(1))).join(" "),
  });
}

/** @param {Resolved["design"]} design */
function shapes({ line, substrate, insulator, cover, roughness = {} }) {
  const span = line.width + 2 * line.gap;
  const scale = 170 / span;
  const half = clamp(0.5 * line.width * scale, 4, 80);
  const [inner, outer] = [85, 85 + clamp((line.ground_width ?? Infinity) * scale, 6, 79)];
  const top = BASE - clamp(4 * Math.sqrt(line.thickness * scale), 10, 30);
  const under = BASE + (insulator?.height ? 15 : 0);
  const floor = under + clamp(substrate.height * scale, 20, 132 - under);
  const common = (roughness.model === "huray" ? roughness.rz : undefined) ?? roughness.rq ?? 0;
  const isRough = (/** @type {number | undefined} */ own) =>
    roughness.model !== "none" && (own ?? common) > 0;
  const [exposed, bonded, walls] = [roughness.rq_top, roughness.rq_bottom, roughness.rq_side].map(
    isRough,
  );
  const pieces = [
    [-outer, -inner],
    [-half, half],
    [inner, outer],
  ].map(([left, right]) => [CENTRE + left, CENTRE + right]);
  const layerText = (/** @type {{ height: number, eps_r: number }} */ { height, eps_r }) =>
    `${si(height, "m")}, εr ${number(eps_r, 4)}`;
  const above = top - 11;
  return [
    box("substrate", 0, under, WIDTH, floor),
    insulator?.height
      ? [
          box("insulator", 0, BASE, WIDTH, under),
          label(`insulator ${layerText(insulator)}`, CENTRE, under - 3.5),
        ]
      : [],
    cover?.height
      ? [
          box("cover", 0, BASE - 5, WIDTH, BASE),
          ...pieces.map(([left, right]) => box("cover", left - 4, top - 5, right + 4, BASE)),
          label(`cover ${layerText(cover)}`, WIDTH - 2, 11, "end"),
        ]
      : [],
    pieces.map(([left, right]) => metal([left, top, right, BASE], [exposed, bonded, walls])),
    line.backed
      ? metal([CENTRE - outer, floor, CENTRE + outer, floor + 7], [bonded, exposed, walls])
      : [],
    label(`substrate ${layerText(substrate)}`, CENTRE, 0.5 * (under + floor) + 4),
    measure(CENTRE - half, CENTRE + half, above - 16),
    label(`width ${si(line.width, "m")}`, CENTRE, above - 21),
    measure(CENTRE + half, CENTRE + inner, above),
    label(
      `gap ${si(line.gap, "m")}`,
      CENTRE + Math.max(half + 4, 0.5 * (half + inner) - 30),
      above - 5,
      "start",
    ),
    label(`metal ${si(line.thickness, "m")}`, 4, above + 2, "start"),
    label(`ground ${si(line.ground_width ?? 5 * span, "m")}`, 4, above - 12, "start"),
  ].flat();
}

/**
 * Redraws `drawing`, or makes a new one.
 * @param {Resolved["design"]} design
 * @param {Element} [drawing]
 */
export function crossSection(
  design,
  drawing = svg("svg", {
    class: "cross-section",
    role: "img",
    viewBox: `0 0 ${WIDTH} ${HEIGHT - 8}`,
  }),
) {
  const parts = shapes(design);
  fill(drawing, parts);
  const labels = parts.map((part) => part.textContent).filter(Boolean);
  drawing.setAttribute(
    "aria-label",
    `Cross-section: ${labels.join("; ")}${design.line.backed ? "; metal backing" : ""}`,
  );
  return drawing;
}
