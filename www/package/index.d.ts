export {
  analyze,
  chartToSvg,
  extractLine,
  fieldMaps,
  fitLine,
  fromJson,
  fromLink,
  materials,
  readSurface,
  readTouchstone,
  roughnessBudget,
  screen,
  solveSurface,
  surfaceImpedance,
  sweep,
  synthesize,
  toCsv,
  toJson,
  toLink,
  toTouchstone,
  tolerance,
} from "./roughline.js";
export type * from "./roughline.js";

/** Loads the module, once. It must finish before any other function is called. */
export default function init(
  source?: string | URL | BufferSource | WebAssembly.Module,
): Promise<{ memory: WebAssembly.Memory }>;
