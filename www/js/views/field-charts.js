// Maps of the fields over the cross-section.

/** @import { Chart, Raster } from "../../roughline.js" */
/** @import { Builder } from "./charts.js" */

const X_AXIS = { label: "Across the line", unit: "m", prefixed: true };
const Y_AXIS = { label: "Height", unit: "m", prefixed: true };

/**
 * @param {Raster} raster
 * @param {Chart["y"]} scale
 * @param {{ decades?: number, gapsAreMetal?: boolean }} [style]
 * @returns {Chart}
 */
function fieldMap(raster, scale, { decades = 2, gapsAreMetal = true } = {}) {
  const peak = raster.values.reduce((most, value) => (value > most ? value : most), 0);
  return {
    x: X_AXIS,
    y: Y_AXIS,
    heatmap: {
      raster,
      scale: { ...scale, log: true, min: peak / 10 ** decades },
      gaps_are_metal: gapsAreMetal,
    },
  };
}

/** @type {Builder} */
export function electricField({ result }) {
  const { value: maps, failure } = result.maps;
  if (!maps) return failure;
  const levels = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];
  return {
    ...fieldMap(maps.electric_field, { label: "|E| at 1 V", unit: "V/m", prefixed: true }),
    contours: [{ raster: maps.potential, levels: [...levels, ...levels.map((level) => -level)] }],
  };
}

/** @type {Builder} */
export function currentDensity({ result }) {
  const { value: maps, failure } = result.maps;
  if (!maps) return failure;
  return fieldMap(
    maps.current_density,
    { label: "|J| over its DC value" },
    { gapsAreMetal: false },
  );
}

/**
 * A leak is weak beside the field in the gaps, so this map spans more decades than the others.
 * @type {Builder}
 */
export function modeField({ result }) {
  const { value: maps, failure } = result.maps;
  if (!maps) return failure;
  if (!maps.mode_field) return "Only the full-wave solver finds the mode's field.";
  return fieldMap(maps.mode_field, { label: "|E| over its peak" }, { decades: 3 });
}
