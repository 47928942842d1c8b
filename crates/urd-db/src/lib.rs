//! What every query stands on: salsa inputs, the file table, I/O, settings and diagnostics.
//! Internal to `urd-compiler`: any release may change it.

mod code;
mod database;
mod decode;
mod diagnostic;
mod explain;
mod files;
pub mod fs;
mod lines;
mod parallel;
pub mod path;
mod settings;
mod world;

pub use crate::{
    code::{Code, CodeSet, Severity},
    database::{Database, Db},
    decode::{Contents, MAX_FILE_SIZE},
    diagnostic::{Diagnostic, FileRange, Fix, Related},
    files::{Files, Folder, SourceFile},
    lines::{LineCol, LineIndex, line_index},
    parallel::Interrupted,
    settings::{ExitScope, SETTINGS_FILE, Schema, Settings, SettingsError},
    world::World,
};
