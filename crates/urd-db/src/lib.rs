//! What every query stands on: salsa inputs, the file table, I/O, settings and diagnostics.
//! Internal to `urd-compiler`: any release may change it.

mod code;
mod database;
mod decode;
mod diagnostic;
mod file_kind;
pub mod fs;
pub mod path;
mod pattern;
mod settings;

pub use crate::{
    code::{Code, CodeSet, Severity},
    database::{Database, Db, Files, Folder, LineCol, Piece, SourceFile, Text, Use, Work, WorldId},
    decode::{Charset, Contents, encode_like},
    diagnostic::{Action, Declaration, Diagnostic, FileRange, Fix, Related},
    file_kind::{
        FileKind, MAX_FILE_SIZE, is_listed_name, is_test_name, line_file_path, translation_path,
    },
    pattern::FilePattern,
    settings::{
        DEFAULT_ENTRY, ExitScope, ImpliedImports, LinkSettings, MaxFiles, SETTINGS_FILE, Schema,
        Settings, SettingsError, check_language,
    },
};
