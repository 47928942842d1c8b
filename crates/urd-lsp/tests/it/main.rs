//! Tests of the server over an in-memory connection.
#![expect(
    clippy::disallowed_methods,
    clippy::unwrap_used,
    reason = "tests set up real files, and fail by panicking"
)]

mod boundary;
mod chapters;
mod client;
mod colours;
mod diagnostics;
mod editing;
#[cfg(unix)]
mod links;
mod moving;
mod navigation;
mod playing;
mod positions;
mod protocol;
mod published_equals_cold;
mod story_map;
mod test_files;
mod worlds;
