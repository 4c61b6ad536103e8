// The jobs that try a line, or one face, with other surfaces.

import * as wasm from "../../roughline.js";

/** @import { Analysis, Design } from "../../roughline.js" */
/** @import { Surface } from "./materials.js" */

const RQ_MODELS = /** @type {const} */ (["gradient", "huray", "groiss", "hammerstad"]);
/** Correlation lengths over Rq: from an area ratio of 6, to bumps that cost under 0.1%. */
const WIDTHS = Array.from({ length: 19 }, (_, step) => 0.3 * 2 ** (step / 2.5));

/**
 * The design with each model that knows only Rq.
 * @param {Design} design
 * @returns {Record<string, Analysis>}
 */
function byRqAlone(design) {
  const withModel = (/** @type {wasm.RoughnessModel} */ model) => [
    model,
    wasm.analyze({ ...design, roughness: { ...design.roughness, model }, texture: undefined }),
  ];
  return Object.fromEntries(RQ_MODELS.map(withModel));
}

/**
 * Those, and the design as it is if it has a texture.
 * @type {(request: [Design, number]) => Record<string, Analysis>}
 */
export const models = ([design]) => ({
  ...byRqAlone(design),
  ...(design.texture && { texture: wasm.analyze(design) }),
});

/**
 * The line at one frequency, by each of those models and with each of some correlation lengths.
 * @param {[Design, number]} request
 */
export function widths([whole, frequency]) {
  const design = { ...whole, frequencies: [frequency] };
  const { model, rq = 0, rq_top = rq, rq_bottom = rq, rq_side = rq } = design.roughness ?? {};
  const roughest = model === "none" ? 0 : Math.max(...[rq_top, rq_bottom, rq_side].map(Number));
  // The least that a design may state is a picometre.
  const lengths = WIDTHS.map((ratio) => ratio * roughest).filter((length) => length >= 1e-12);
  const points = lengths.map((it) =>
    wasm.analyze({ ...design, texture: { correlation_length: it } }),
  );
  return { lengths, points, models: byRqAlone(design) };
}

/**
 * The line with each surface: what the limit looks at, and the analysis at one frequency.
 * @param {[Design, wasm.BudgetInput, number, Surface[]]} request
 * @returns {{ limited: number, point: Analysis }[]}
 */
export function surfaces([design, input, frequency, list]) {
  const candidates = list.map(({ roughness, ...texture }) => ({ ...roughness, ...texture }));
  const { at_candidates: limited } = wasm.roughnessBudget(design, { ...input, candidates });
  return list.map((surface, index) => {
    const roughness = { ...surface.roughness, model: design.roughness?.model };
    const point = wasm.analyze({ ...design, ...surface, roughness, frequencies: [frequency] });
    return { limited: limited[index], point };
  });
}

/**
 * The share that a face's texture adds to its resistance, and which bands cause that.
 * @param {[wasm.SurfaceInput]} request At one frequency.
 */
export function textureCost([face]) {
  const [textured, byRq, smooth] = [{}, { texture: undefined }, { roughness: {} }].map((change) =>
    wasm.surfaceImpedance({ ...face, ...change }),
  );
  return {
    byTexture: textured.re[0] / smooth.re[0] - 1,
    byRq: byRq.re[0] / smooth.re[0] - 1,
    shares: wasm.costShares(face),
    warnings: textured.warnings,
  };
}
