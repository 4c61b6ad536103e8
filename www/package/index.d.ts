export {
  analyze,
  chartToSvg,
  extractLine,
  fieldMaps,
  fitLine,
  fromJson,
  fromLink,
  fromStackup,
  materials,
  measuredTdr,
  readDkTable,
  readLossTable,
  readStackup,
  readSurface,
  readTouchstone,
  roughnessBudget,
  screen,
  solveSurface,
  solverSettings,
  surfaceImpedance,
  sweep,
  synthesize,
  timeResponse,
  toCsv,
  toJson,
  toLink,
  toSpice,
  toSurfaceCsv,
  toTouchstone,
  tolerance,
} from "./roughline.js";
export type * from "./roughline.js";

/** Loads the module, once. It must finish before any other function is called. */
export default function init(
  source?: string | URL | BufferSource | WebAssembly.Module,
): Promise<{ memory: WebAssembly.Memory }>;
