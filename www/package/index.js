import instantiate from "./roughline.js";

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

/** @type {Promise<{ memory: WebAssembly.Memory }> | undefined} */
let loading;

/** The module beside this file. Node's `fetch` cannot read from disk. */
async function ownModule() {
  const url = new URL("roughline_bg.wasm", import.meta.url);
  if (url.protocol !== "file:") return url;
  // Named indirectly, so that bundlers for the browser leave it alone.
  const fileSystem = "node:fs/promises";
  return (await import(/* @vite-ignore */ /* webpackIgnore: true */ fileSystem)).readFile(url);
}

/** @param {Parameters<typeof init>[0]} source */
async function load(source) {
  const { memory } = await instantiate({ module_or_path: source ?? (await ownModule()) });
  return { memory };
}

/**
 * Loads the module, once. It must finish before any other function is called.
 * @param {string | URL | BufferSource | WebAssembly.Module} [source] Default: the packaged module.
 */
export default function init(source) {
  loading ??= load(source).catch((error) => {
    loading = undefined;
    throw error;
  });
  return loading;
}
