// A worker whose script comes as text, for builds that have no file to load it from.

/** @type {string | undefined} */
let address;

/** @param {string} script The same at every call. */
export function inlineWorker(script) {
  address ??= URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  return new Worker(address);
}
