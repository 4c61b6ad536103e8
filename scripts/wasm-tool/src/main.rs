//! Prepares the compiled module for the page.
//!
//! - `wasm-tool bind MODULE FOLDER` does what `wasm-bindgen --target web` does. That command also
//!   holds a test runner and a web server, which take minutes to compile.
//! - `wasm-tool graph LINKED BOUND` prints what uses what in the bound module, as JSON, for
//!   `scripts/split.js`.

mod graph;
mod module;

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

use graph::Graph;
use module::Module;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.as_slice() {
        [command, module, folder] if command == "bind" => Bindgen::new()
            .input_path(module)
            .web(true)?
            .typescript(true)
            .omit_default_module_path(false)
            .generate(folder)?,
        [command, linked, bound] if command == "graph" => {
            let (linked, bound) = (std::fs::read(linked)?, std::fs::read(bound)?);
            let graph = Graph::new(&Module::read(&linked)?, &Module::read(&bound)?);
            println!("{}", serde_json::to_string(&graph)?);
        }
        _ => {
            return Err(
                "usage: wasm-tool bind MODULE FOLDER | wasm-tool graph LINKED BOUND".into(),
            );
        }
    }
    Ok(())
}
