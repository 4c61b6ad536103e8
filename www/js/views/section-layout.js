// Where the parts of a line go in its drawing. Widths keep their proportions where they can, and
// heights are compressed. x runs from the centre, and y down from the metal's underside.

/** @import { Resolved } from "../engine/calculator.js" */

/** @typedef {Resolved["design"]} Design */
/** @typedef {NonNullable<Design["insulator"]>} Layer */

/**
 * A flat dielectric.
 * @typedef {object} Band
 * @property {string} name
 * @property {string} key The field that its label leads to.
 * @property {string} kind Its class in the styles.
 * @property {{ height?: number, eps_r: number }} layer
 * @property {number} top
 * @property {number} bottom
 */

export const HALF_WIDTH = 180;
/** The height of a row of labels, and so of a thin layer. */
export const ROW = 14;
/** A backing's or a lid's thickness. */
export const PLANE = 7;
/** Metal stops this far short of the drawing's sides, unless it is meant to go on. */
const MARGIN = 8;
const NARROWEST = 9;

/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.min(most, Math.max(least, value));

/** @param {Design["line"]} line */
function across(line) {
  const { width, gap, pair_gap: spacing, ground_width: ground, via_offset: viaOffset } = line;
  const half = (spacing ? spacing / 2 + width : width / 2) + (gap ?? 0);
  const scale = ((gap ? 84 : 44) + (spacing ? 30 : 0)) / half;
  const size = (/** @type {number} */ length) => Math.max(NARROWEST, length * scale);
  const near = spacing ? size(spacing) / 2 : -size(width) / 2;
  const edge = near + size(width);
  const inner = edge + (gap ? size(gap) : 0);
  const outer = Math.min(HALF_WIDTH - MARGIN, inner + Math.max(2 * NARROWEST, size(ground ?? 1e9)));
  const via =
    viaOffset === undefined ? undefined : clamp(inner + viaOffset * scale, inner, outer - 7);
  /** @type {[number, number][]} */
  const strips = [[near, edge]];
  if (spacing) strips.unshift([-edge, -near]);
  return { scale, strips, edge, inner, outer, via };
}

/**
 * @param {Design} design
 * @param {number} substrateHeight As drawn.
 * @returns {Band[]}
 */
function bandsBelow({ insulator, substrate, layers_below: layers = [] }, substrateHeight) {
  /** @type {Band[]} */
  const bands = [];
  /** @type {(name: string, key: string, kind: string, layer: Band["layer"], height: number) => void} */
  const add = (name, key, kind, layer, height) => {
    if (!layer.height) return;
    const top = bands.at(-1)?.bottom ?? 0;
    bands.push({ name, key, kind, layer, top, bottom: top + height });
  };
  if (insulator) add("insulator", "ins_h", "insulator", insulator, ROW + 4);
  add("substrate", "h", "substrate", substrate, substrateHeight);
  for (const [index, layer] of layers.entries())
    add(
      `below ${index + 1}:`,
      `below${index + 1}_h`,
      index % 2 ? "substrate" : "layer",
      layer,
      ROW + 4,
    );
  return bands;
}

/**
 * @param {Design} design
 * @param {number} labelTop The first layer reaches over the metal and its labels.
 * @returns {Band[]}
 */
function bandsAbove({ layers_above: layers = [] }, labelTop) {
  const present = [...layers.entries()].filter(([, layer]) => layer.height > 0);
  return present.map(([index, layer], place) => ({
    name: present.length > 1 ? `layer ${index + 1} above` : "layer above",
    key: `above${index + 1}_h`,
    kind: place % 2 ? "substrate" : "layer",
    layer,
    top: labelTop - (place + 1) * ROW,
    bottom: place === 0 ? 0 : labelTop - place * ROW,
  }));
}

/** @param {Design} design */
export function layoutOf(design) {
  const { line, substrate, cover, support } = design;
  const widths = across(line);
  const thickness = clamp(4.5 * Math.sqrt(line.thickness * widths.scale), 12, 22);
  const narrowest = Math.min(widths.edge - widths.strips[widths.strips.length - 1][0], 40);
  const lean = thickness / Math.tan(((line.sidewall_angle ?? 90) * Math.PI) / 180);

  const inGaps = cover?.height ? clamp((thickness * cover.height) / line.thickness, 3, 15) : 0;
  const share = cover?.height ? (cover.height_on_metal ?? cover.height) / cover.height : 0;
  const onMetal = share === 0 && cover?.height_on_metal ? 4 : Math.min(9, inGaps * share);
  const measures = -Math.max(thickness + onMetal, inGaps) - 8;
  const labelTop = measures - 2 * ROW - 4;

  const above = bandsAbove(design, labelTop);
  const below = bandsBelow(design, clamp(substrate.height * widths.scale, 38, 50));
  const isPlanar = line.kind === "microstrip" || line.kind === "stripline";
  const [ceiling, floor] = [above.at(-1)?.top ?? labelTop, below[below.length - 1].bottom];
  /** @type {Band[]} */
  const halfSpace = support
    ? [
        {
          name: "half-space,",
          key: "support_er",
          kind: "support",
          layer: support,
          top: floor,
          bottom: floor + ROW + 2,
        },
      ]
    : [];
  return {
    ...widths,
    thickness,
    /** How far a wall's top lies inside its foot. */
    lean: clamp(lean, -NARROWEST / 2.5, narrowest / 2.5),
    cover: { inGaps, onMetal },
    /** The height of the dimension lines. */
    measures,
    bands: [...above, ...below, ...halfSpace],
    ceiling,
    floor,
    hasGrounds: !isPlanar,
    isBacked: isPlanar || line.backed === true,
    hasLid: line.kind === "stripline" || line.lid === true,
  };
}
