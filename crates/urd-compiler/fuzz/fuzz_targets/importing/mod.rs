//! What the targets for ink and for Yarn share.

use std::path::Path;

use urd_db::fs::MemoryFileSystem;

/// A story may be refused for a fault of its own, but never because what it has become does not build.
pub fn import_or_refuse(name: &str, text: &str) {
    let mut disk = MemoryFileSystem::default();
    disk.files.insert(name.into(), Ok(text.as_bytes().to_vec()));
    if let Err(refusal) = urd_import::import(Path::new(name), &disk) {
        assert!(!refusal.text.contains("a world that builds"), "{}", refusal.text);
    }
}
