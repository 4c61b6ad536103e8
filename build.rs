//! Renders the manual of models for the page, so that the page and the docs cannot disagree.

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=docs/models.md");
    #[cfg(feature = "web")]
    {
        use pulldown_cmark::{Options, Parser, html};
        let (source, mut rendered) = (std::fs::read_to_string("docs/models.md")?, String::new());
        html::push_html(
            &mut rendered,
            Parser::new_ext(&source, Options::ENABLE_TABLES),
        );
        let folder = std::env::var_os("OUT_DIR").unwrap_or_default();
        std::fs::write(std::path::Path::new(&folder).join("models.html"), rendered)?;
    }
    Ok(())
}
