//! What every query stands on: salsa inputs, the file table, I/O, settings and diagnostics.
//! Internal to `urd-compiler`: any release may change it.

mod code;
mod database;
mod decode;
mod diagnostic;
mod edit;
mod files;
pub mod fs;
pub mod path;
mod refresh;
mod settings;
mod source;
mod text;
mod world;

pub use crate::{
    code::{Code, CodeSet, Severity},
    database::{Database, Db, Work},
    decode::{Contents, MAX_FILE_SIZE},
    diagnostic::{Action, Declaration, Diagnostic, FileRange, Fix, Related},
    files::{Files, Folder},
    settings::{ExitScope, SETTINGS_FILE, Schema, Settings, SettingsError},
    source::{Piece, SourceFile},
    text::{LineCol, Text},
    world::WorldId,
};
