// What the bundler supplies.

declare const INLINE_WASM: string;
declare const INLINE_WORKER: string;
/** Defined for the built site alone. */
declare const REST_OF_MODULE: string;

declare module "*.css" {
  const text: string;
  export default text;
}
