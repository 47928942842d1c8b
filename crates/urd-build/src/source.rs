//! Chooses the writer for a language.

use urd_runtime::World;

use crate::{csharp, rust, typescript};

/// A language that bindings can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// The items of a module, for a game that depends on `urd-runtime`.
    Rust,
    /// A file for a game that has the package `Urd`. Its namespace is the world's name with `Story` after it.
    CSharp,
    /// A module that imports nothing.
    TypeScript,
}

/// The source of a world's bindings. The same world always gives the same text.
///
/// ```
/// use urd_build::{Language, bindings};
///
/// let world = urd_runtime::World::from_json(r#"{
///     "world": { "name": "inn", "urd": "1-full" },
///     "entities": { "old_bo": {} }
/// }"#)?;
/// assert!(bindings(&world, Language::Rust).contains(r#"pub const OLD_BO: &str = "old_bo";"#));
/// # Ok::<(), urd_runtime::LoadError>(())
/// ```
pub fn bindings(world: &World, language: Language) -> String {
    let interface = world.interface();
    let mut text =
        "// Urd has written this file from a story. Change the story, and not this file.\n"
            .to_owned();
    let written = match language {
        Language::Rust => rust::write(&mut text, &interface),
        Language::CSharp => csharp::write(&mut text, &interface, world.name()),
        Language::TypeScript => typescript::write(&mut text, &interface),
    };
    written.expect("a string takes all that is written to it");
    text
}
