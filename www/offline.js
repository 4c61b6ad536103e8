// The page as one file. The bundler fills in the two constants.

/* global INLINE_WASM, INLINE_WORKER */

import { inlineWorker } from "./js/engine/inline-worker.js";
import { start } from "./js/page/start.js";

start({
  wasm: () => WebAssembly.compile(Uint8Array.from(atob(INLINE_WASM), (c) => c.charCodeAt(0))),
  worker: () => inlineWorker(INLINE_WORKER),
});
