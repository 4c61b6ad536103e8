// What the bundler supplies.

declare const INLINE_WASM: string;
declare const INLINE_WORKER: string;

declare module "*.css" {
  const text: string;
  export default text;
}
