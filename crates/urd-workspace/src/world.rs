//! One world of a workspace.

use std::path::Path;

use urd_db::WorldId;
use urd_link::{file_names, symbol_table};
use urd_model::Namespace;

use crate::sources::Sources;

#[derive(Clone, Copy)]
pub struct LinkedWorld<'w> {
    pub sources: &'w Sources,
    pub id: WorldId,
}

impl LinkedWorld<'_> {
    /// Whether a file that the world lacks declares a name that the world has.
    pub fn clashes_with(self, path: &Path) -> bool {
        let (db, file) = (&self.sources.db, self.sources.file(path));
        Namespace::ALL.into_iter().any(|namespace| {
            let table = symbol_table(db, self.id, namespace);
            file_names(db, file, namespace).iter().any(|own| table.get(own.id()).is_some())
        })
    }
}
