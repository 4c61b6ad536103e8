//! The module itself. Neither export is a stable interface.

use wasm_bindgen::prelude::*;

/// The crate's version, for reports.
#[wasm_bindgen]
pub fn version() -> String {
    env!("CARGO_PKG_VERSION").to_owned()
}

/// The compiled module, so that a worker need not download and compile it again.
#[wasm_bindgen(js_name = compiledModule, unchecked_return_type = "WebAssembly.Module")]
pub fn compiled_module() -> JsValue {
    wasm_bindgen::module()
}
