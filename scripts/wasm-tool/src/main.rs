//! Prepares the compiled module for the page.
//!
//! - `wasm-tool bind MODULE FOLDER` does what `wasm-bindgen --target web` does. That command also
//!   holds a test runner and a web server, which take minutes to compile.
//! - `wasm-tool calls MODULE` prints the module's call graph as JSON, for `scripts/split.js`.

mod calls;

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.as_slice() {
        [command, module, folder] if command == "bind" => Bindgen::new()
            .input_path(module)
            .web(true)?
            .typescript(true)
            .omit_default_module_path(false)
            .generate(folder)?,
        [command, module] if command == "calls" => {
            let graph = calls::CallGraph::read(&std::fs::read(module)?)?;
            println!("{}", serde_json::to_string(&graph)?);
        }
        _ => return Err("usage: wasm-tool bind MODULE FOLDER | wasm-tool calls MODULE".into()),
    }
    Ok(())
}
