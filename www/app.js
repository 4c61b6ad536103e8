// The page as the site serves it.

import { start } from "./js/page/start.js";

start({
  wasm: async () => {
    const response = await fetch(new URL("roughline_bg.wasm", import.meta.url));
    if (!response.ok) throw new Error(`its download failed with status ${response.status}`);
    // Compiling while it downloads needs the right type, which not every host sends.
    return response.headers.get("content-type") === "application/wasm"
      ? WebAssembly.compileStreaming(response)
      : WebAssembly.compile(await response.arrayBuffer());
  },
  worker: () => new Worker(new URL("worker.js", import.meta.url), { type: "module" }),
});
