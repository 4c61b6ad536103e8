//! Renders the manual of models for the page, so that the page and the docs cannot disagree.
//! It also keeps the relocations of the page's module, by which `scripts/split.js` cuts it in two.

/// The files of `docs/models/`, in the manual's order.
#[cfg(feature = "web")]
const TOPICS: &str = "roughness line solvers studies time-domain measurements screening";

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=docs/models");
    #[cfg(feature = "web")]
    {
        use pulldown_cmark::{Options, Parser, html};
        let mut rendered = String::new();
        for topic in TOPICS.split(' ') {
            let source = std::fs::read_to_string(format!("docs/models/{topic}.md"))?;
            html::push_html(
                &mut rendered,
                Parser::new_ext(&source, Options::ENABLE_TABLES),
            );
        }
        let folder = std::env::var_os("OUT_DIR").unwrap_or_default();
        std::fs::write(std::path::Path::new(&folder).join("models.html"), rendered)?;
        if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|target| target == "wasm32") {
            println!("cargo::rustc-link-arg-cdylib=--emit-relocs");
        }
    }
    Ok(())
}
