// The element as the site serves it, beside the module and the full page.

import init from "./roughline.js";
import { defineElement } from "./js/element/define.js";
import { compileCore } from "./js/engine/module.js";

const script = new URL("worker.js", import.meta.url);

/** A worker's own address must be of the host page's origin. What it imports need not be. */
function workerAddress() {
  if (script.origin === location.origin) return script;
  const source = `import ${JSON.stringify(script.href)};`;
  return URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
}

/** @type {string | URL | undefined} */
let address;

defineElement({
  load: async () => init({ module_or_path: await compileCore(import.meta.url) }),
  worker: () => new Worker((address ??= workerAddress()), { type: "module" }),
  page: new URL(".", import.meta.url),
});
