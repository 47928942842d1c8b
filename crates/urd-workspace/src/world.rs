//! One world of a workspace.

use std::path::Path;

use urd_db::{Text, WorldId};
use urd_link::{file_names, import_graph, linked_files, symbol_table, world_fields};
use urd_model::{Namespace, WorldField};

use crate::sources::Sources;

#[derive(Clone, Copy)]
pub struct LinkedWorld<'w> {
    pub sources: &'w Sources,
    pub id: WorldId,
}

impl<'w> LinkedWorld<'w> {
    /// The entry file's directory.
    pub fn root(self) -> &'w Path {
        self.id.root(&self.sources.db)
    }

    /// The world's `world:` field, as it is typed.
    pub fn title(self) -> Option<String> {
        let db = &self.sources.db;
        let fields = import_graph(db, self.id).linked().flat_map(|file| world_fields(db, file));
        fields
            .filter(|(field, _)| *field == WorldField::Name)
            .last()
            .map(|(_, name)| name.to_string())
    }

    /// The language that the sources are written in.
    pub fn source_language(self) -> &'w str {
        self.id.settings(&self.sources.db).source_language()
    }

    /// The path and the text of each of the world's sources.
    pub fn texts(self) -> impl Iterator<Item = (&'w Path, Text<'w>)> {
        let db = &self.sources.db;
        linked_files(db, self.id).map(|file| (file.path(db), file.text(db)))
    }

    /// Whether a file that the world lacks declares a name that the world has.
    pub fn clashes_with(self, path: &Path) -> bool {
        let db = &self.sources.db;
        let file = self.sources.file(path);
        Namespace::ALL.into_iter().any(|namespace| {
            let table = symbol_table(db, self.id, namespace);
            file_names(db, file, namespace)
                .iter()
                .any(|declared| table.get(declared.id()).is_some())
        })
    }
}
