//! `headers c|cpp DIR` writes the library's headers.

use std::{error::Error, path::Path};

use diplomat_tool::{DocsUrlGenerator, config::Config};

fn main() -> Result<(), Box<dyn Error>> {
    let [language, dir] = &std::env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err("usage: headers c|cpp DIR".into());
    };
    let library = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/lib.rs");
    let is_silent = true;
    Ok(diplomat_tool::r#gen(
        &library,
        language,
        Path::new(dir),
        &DocsUrlGenerator::default(),
        Config::default(),
        is_silent,
    )?)
}
