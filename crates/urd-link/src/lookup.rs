//! Finds a name from a file.
//!
//! Nearly every name is declared in the file or in one that it imports. Those are asked first, so
//! that most of a world does not depend on the table of all names, which each new name changes.

use std::{cell::OnceCell, sync::Arc};

use urd_db::{Db, SourceFile, WorldId};
use urd_model::{Namespace, PerNamespace, Type};

use crate::{
    import::{direct_imports, import_graph},
    table::{Definition, NameTable, file_names, symbol_table},
    target::Miss,
};

/// With more files than this in sight, one table is quicker to ask than each of theirs.
const MAX_NEARBY: usize = 8;

/// The files to ask first. An overlay may replace what any of them declares, so then there are none.
#[salsa::tracked(returns(deref))]
fn nearby(db: &dyn Db, world: WorldId, file: SourceFile) -> Vec<SourceFile> {
    if world.entries(db).len() > 1 {
        return Vec::new();
    }
    let files: Vec<_> =
        direct_imports(db, world, file).chain([file]).take(MAX_NEARBY + 1).collect();
    if files.len() > MAX_NEARBY { Vec::new() } else { files }
}

pub struct Lookup<'db> {
    db: &'db dyn Db,
    world: WorldId,
    file: SourceFile,
    tables: PerNamespace<OnceCell<Vec<&'db NameTable>>>,
}

impl<'db> Lookup<'db> {
    pub fn new(db: &'db dyn Db, world: WorldId, file: SourceFile) -> Self {
        Self { db, world, file, tables: PerNamespace::default() }
    }

    /// The tables of the file and of its direct imports, or else none.
    fn nearby_tables(&self, namespace: Namespace) -> &[&'db NameTable] {
        let Self { db, world, file, .. } = *self;
        self.tables[namespace].get_or_init(|| {
            nearby(db, world, file).iter().map(|&near| file_names(db, near, namespace)).collect()
        })
    }

    fn nearby(&self, namespace: Namespace, name: &str) -> Option<Definition<'db>> {
        self.nearby_tables(namespace)
            .iter()
            .find_map(|table| table.get(name))
            .filter(|definition| !definition.is_damaged())
    }

    /// Finds a name in the whole world, whether or not the file imports it.
    pub fn anywhere(&self, namespace: Namespace, name: &str) -> Option<Definition<'db>> {
        self.nearby(namespace, name)
            .or_else(|| symbol_table(self.db, self.world, namespace).get(name))
    }

    /// Finds a name that the file declares or imports.
    pub(crate) fn visible(
        &self,
        namespace: Namespace,
        name: &str,
    ) -> Result<Definition<'db>, Miss> {
        if let Some(found) = self.nearby(namespace, name) {
            return Ok(found);
        }
        match symbol_table(self.db, self.world, namespace).get(name) {
            Some(found) if found.is_visible(import_graph(self.db, self.world), self.file) => {
                Ok(found)
            }
            Some(_) => Err(Miss::NotImported(namespace)),
            None => Err(Miss::Unknown(namespace)),
        }
    }

    /// Finds a name that the file declares or imports, and does not ask why if there is none. So it need not depend
    /// on the table of all names.
    pub(crate) fn if_visible(&self, namespace: Namespace, name: &str) -> Option<Definition<'db>> {
        let tables = self.nearby_tables(namespace);
        // The entry also sees what `files` in `urd.toml` matches.
        let is_all_in_sight = !tables.is_empty() && self.file != self.world.entry(self.db);
        if is_all_in_sight && tables.iter().all(|table| table.get(name).is_none()) {
            return None;
        }
        self.visible(namespace, name).ok()
    }

    /// The type that a definition is, or that it has if it is an entity. The entity's own file must see that
    /// type.
    pub fn type_of(&self, definition: Definition<'db>) -> Option<&'db Arc<Type>> {
        let Some(name) = definition.type_name() else { return definition.as_type() };
        if name.is_empty() {
            return (!definition.is_damaged()).then(Type::untyped);
        }
        let found = match definition.site.file {
            file if file == self.file => self.visible(Namespace::Type, name),
            other => Self::new(self.db, self.world, other).visible(Namespace::Type, name),
        };
        found.ok()?.as_type()
    }
}
