// The element as the npm package ships it. The full page is the one-file version beside it.

/* global INLINE_WORKER */

import { inlineWorker } from "../js/engine/inline-worker.js";
import { defineElement } from "../js/element/define.js";
import init from "./index.js";

defineElement({
  load: init,
  worker: () => inlineWorker(INLINE_WORKER),
  page: new URL("roughline.html", import.meta.url),
});
