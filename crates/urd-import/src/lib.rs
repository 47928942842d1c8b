//! Turns an ink or a Yarn story into an Urd world that a writer can go on working in.
//!
//! ```text
//! ink/  ─┐
//!        ├─ story.rs ─ write/
//! yarn/ ─┘
//! ```
//!
//! Each reader makes a [`Story`](story::Story): a flat graph in which every way from one place to another is an explicit
//! jump. The one writer then nests that into sections, choices and gathers, and leaves out the jumps that Urd implies.
//!
//! Each line plays as it did, or gets a warning and a `// TODO` comment.

mod ink;
mod originals;
mod story;
mod write;
mod yarn;

use std::path::Path;

use urd_db::fs::FileSystem;

use crate::originals::Originals;
pub use crate::originals::{Message, Origin};

/// A world that builds, as files that have not been written yet.
#[derive(Debug)]
pub struct Imported {
    /// The text of each file, by its path from the world's folder.
    pub files: Vec<(String, String)>,
    /// There is one for each thing that was not carried, in the order of the originals.
    pub warnings: Vec<Message>,
    /// How many lines the originals have, without the blank ones.
    pub line_count: usize,
}

/// Imports an `.ink` file with its includes, a `.yarn` file, a `.yarnproject`, or a folder of `.yarn` files.
///
/// A story that cannot be read, or that has a syntax error, is refused.
pub fn import(path: &Path, files: &dyn FileSystem) -> Result<Imported, Message> {
    let mut originals = Originals::new(files);
    let is_ink = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ink"));
    let story =
        if is_ink { ink::read(path, &mut originals)? } else { yarn::read(path, &mut originals)? };
    let files = write::world(story, &mut originals)?;
    Ok(Imported { files, warnings: originals.warnings(), line_count: originals.line_count() })
}
