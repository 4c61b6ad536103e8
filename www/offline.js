// The page as one file. The bundler fills in the two constants.

/* global INLINE_WASM, INLINE_WORKER */

import { start } from "./js/page/start.js";

const workerUrl = URL.createObjectURL(new Blob([INLINE_WORKER], { type: "text/javascript" }));

start({
  wasm: () => WebAssembly.compile(Uint8Array.from(atob(INLINE_WASM), (c) => c.charCodeAt(0))),
  worker: () => new Worker(workerUrl),
});
