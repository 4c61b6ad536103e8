// The materials, as the fields that each sets, and which of them a design is made of.

import { readSettings, readTexts } from "../../roughline.js";
import { library } from "./catalogue.js";

/** @import { Material, MaterialGroup, Resolved, Roughness, Settings } from "../../roughline.js" */

/** @typedef {"wafer" | "board"} Process */
/** @typedef {Material & Settings & { process?: Process }} KnownMaterial */
/** @typedef {Resolved["values"]} Values */
/** @typedef {{ roughness: Omit<Roughness, "model">, texture?: { area_ratio: number } }} Surface Of every face. */

/** Quarter-ounce copper, in metres. Thinner metal is a film. */
export const THINNEST_FOIL = 8.7e-6;

/** @type {Partial<Record<MaterialGroup, KnownMaterial[]>>} Each is read when first needed. */
const known = {};

/** @param {Material} material */
function withSettings(material) {
  const { texts, values } = readSettings(material.link);
  const { process, ...own } = texts;
  return { ...material, texts: own, values, process: /** @type {Process} */ (process) };
}

/** @param {MaterialGroup} group */
export function materialsOf(group) {
  const { materials } = library();
  return (known[group] ??= materials.filter((it) => it.group === group).map(withSettings));
}

/**
 * @param {MaterialGroup} group
 * @param {string} name
 */
export const materialNamed = (group, name) =>
  /** @type {KnownMaterial} */ (materialsOf(group).find((material) => material.name === name));

/** @param {Process} process */
export const foilsFor = (process) => materialsOf("foil").filter((it) => it.process === process);

/** @type {Partial<Record<Process, Surface[]>>} */
const surfaces = {};

/**
 * What each of `foilsFor(process)` puts into a design.
 * @param {Process} process
 */
export const surfacesFor = (process) =>
  (surfaces[process] ??= foilsFor(process).map(({ texts }) => {
    const { roughness, texture } = Object(readTexts(texts).resolved?.design);
    const faces = { ...roughness };
    delete faces.model;
    return { roughness: faces, ...(texture && { texture }) };
  }));

/**
 * The material whose values the fields hold, if there is one.
 * @param {MaterialGroup} group
 * @param {Values} values
 */
export function materialIn(group, values) {
  return materialsOf(group).find((material) =>
    Object.keys(material.texts).every(
      (key) => JSON.stringify(material.values[key]) === JSON.stringify(values[key]),
    ),
  );
}

/**
 * Wafer or board. Where a link does not say, its substrate does, or else its metal's thickness.
 * @param {Values} values
 * @returns {Process}
 */
export function processOf(values) {
  const stated = values.process ?? materialIn("substrate", values)?.process;
  if (stated) return /** @type {Process} */ (stated);
  return Number(values.t) >= THINNEST_FOIL ? "board" : "wafer";
}

/**
 * Whether metal for a board has the roughness of a deposited film: under half the smoothest foil's.
 * @param {Values} values
 */
export function hasFilmOnBoard(values) {
  if (processOf(values) !== "board" || values.model === "none" || values.rz) return false;
  const smoothest = Math.min(...foilsFor("board").map((foil) => Number(foil.values.rq)));
  const bonded = Number(values.rq_bottom ?? values.rq);
  return bonded > 0 && bonded < smoothest / 2;
}
