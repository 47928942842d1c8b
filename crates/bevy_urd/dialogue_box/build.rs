//! Writes the story's names as Rust, so that a rename in the story breaks this game's build.

fn main() -> Result<(), urd_build::BuildError> {
    urd_build::compile("assets/ferry.urd.md", "story")
}
