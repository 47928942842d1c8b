//! Waits for a file that another program has open.
//!
//! Windows refuses to replace or remove such a file. A virus scanner, a backup or an engine's
//! importer holds one only for a moment, so it is worth trying again.

use std::{
    fs, io,
    path::Path,
    thread,
    time::{Duration, Instant},
};

const PATIENCE: Duration = Duration::from_secs(5);
const PAUSE: Duration = Duration::from_millis(25);

/// Whether Windows gives this error for a file that is in use.
fn may_be_busy(error: &io::Error) -> bool {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    const USER_MAPPED_FILE: i32 = 1224;
    let code = error.raw_os_error();
    cfg!(windows)
        && matches!(
            code,
            Some(ACCESS_DENIED | SHARING_VIOLATION | LOCK_VIOLATION | USER_MAPPED_FILE)
        )
}

/// Calls `attempt` until it is no longer refused for a file that is in use, or the patience is over.
pub fn when_free<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    let started = Instant::now();
    loop {
        match attempt() {
            Err(error) if may_be_busy(&error) && started.elapsed() < PATIENCE => {
                thread::sleep(PAUSE)
            }
            Err(error) if may_be_busy(&error) => {
                let cause = "another program has it open, or you may not change it";
                return Err(io::Error::new(error.kind(), cause));
            }
            outcome => return outcome,
        }
    }
}

pub fn rename_file(from: &Path, to: &Path) -> io::Result<()> {
    when_free(|| fs::rename(from, to))
}
