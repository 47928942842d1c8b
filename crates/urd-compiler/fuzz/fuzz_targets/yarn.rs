//! Any text that is taken for Yarn becomes a world that builds, or is refused.
#![no_main]

mod importing;

libfuzzer_sys::fuzz_target!(|text: &str| importing::import_or_refuse("story.yarn", text));
