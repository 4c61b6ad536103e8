// Runs jobs off the page's thread. The first message brings the compiled module.

import init from "./roughline.js";
import { perform } from "./js/engine/jobs.js";

/** @type {Promise<unknown> | undefined} */
let ready;

addEventListener("message", async ({ data }) => {
  ready ??= init({ module_or_path: data.module });
  await ready;
  postMessage(perform(data.job, data.request, (done) => postMessage({ done })));
});
