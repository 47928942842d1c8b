//! Imports small stories, and plays what comes out. The tests of how ink's forms play are in `beside-ink`.
#![expect(clippy::unwrap_used, reason = "tests fail by panicking")]

mod fixture;
mod refusals;
mod yarn;
