//! Plays imported stories beside a real ink runtime.

#[path = "../../../tests/it/fixture.rs"]
mod fixture;
mod generated;
mod ink;
mod play;
