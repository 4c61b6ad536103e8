// Downloads the module. The built site has it in two parts: see scripts/split.js.
//
// A function that a script imports by name is in the core. Any other must be called in a job,
// for which the engine fetches the rest if need be, or after `completeModule`.

/* global REST_OF_MODULE */

import { initSync } from "../../roughline.js";

/** @type {{ folder: string | URL, bytes: Promise<ArrayBuffer> } | undefined} */
let core;
/** @type {Promise<void> | undefined} */
let completing;
/** @type {WebAssembly.Module | undefined} */
let whole;

/** @param {URL} url */
async function download(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`its download failed with status ${response.status}`);
  return response;
}

/**
 * Enough of the module for the first answer.
 * @param {string | URL} folder Where the site's files are.
 */
export async function compileCore(folder) {
  const response = await download(new URL("roughline_bg.wasm", folder));
  if (typeof REST_OF_MODULE === "string") core = { folder, bytes: response.clone().arrayBuffer() };
  // Compiling while it downloads needs the right type, which not every host sends.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/** Whether the module came in two parts. The offline file and the npm package have it whole. */
export const isSplit = () => core !== undefined;

/** Whether this thread can call every function. */
export const isComplete = () => !isSplit() || whole !== undefined;

/** The two parts as one, once they have been joined. */
export const wholeModule = () => whole;

async function join() {
  if (!core) return;
  const response = await download(new URL(REST_OF_MODULE, core.folder));
  const rest = new Uint8Array(await response.arrayBuffer());
  const bytes = new Uint8Array(await core.bytes).slice();
  // Each zero of the core stands for the next byte of the rest.
  for (let at = 0, next = 0; at < bytes.length; at++) bytes[at] ||= rest[next++];
  whole = await WebAssembly.compile(bytes);
  initSync({ module: whole });
}

function attempt() {
  completing ??= join().catch((error) => {
    completing = undefined;
    throw error;
  });
  return completing;
}

/**
 * Fetches the rest, once, and moves this thread to the whole module. Only a download that began
 * after the call can fail it, for the cause of an earlier one's failure may have passed.
 */
export const completeModule = () => completing?.catch(attempt) ?? attempt();
