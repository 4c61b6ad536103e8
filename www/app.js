// The page as the site serves it.

import { compileCore } from "./js/engine/module.js";
import { start } from "./js/page/start.js";

start({
  wasm: () => compileCore(import.meta.url),
  worker: () => new Worker(new URL("worker.js", import.meta.url), { type: "module" }),
});
