//! What every query stands on: salsa inputs, the file table, I/O, settings and diagnostics.
//! Internal to `urd-compiler`: any release may change it.

mod code;
mod database;
mod decode;
mod diagnostic;
pub mod fs;
pub mod path;
mod settings;

pub use crate::{
    code::{Code, CodeSet, Severity},
    database::{Database, Db, Files, Folder, LineCol, Piece, SourceFile, Text, Work, WorldId},
    decode::Contents,
    diagnostic::{Action, Declaration, Diagnostic, FileRange, Fix, Related},
    fs::MAX_FILE_SIZE,
    settings::{ExitScope, LinkSettings, MaxFiles, SETTINGS_FILE, Schema, Settings, SettingsError},
};
