//! The name that a slip was probably meant to be. Only a world with errors builds a speller.

use smol_str::SmolStr;
use urd_db::{Db, SourceFile, World};

use super::{Definition, file_names, lookup::nearby, symbol_table};
use crate::{Namespace, file_ast, import::import_graph, spelling::Speller};

/// Its indices are those of the [`symbol_table`].
#[salsa::tracked(no_eq)]
pub(crate) fn speller(db: &dyn Db, world: World, namespace: Namespace) -> Speller {
    Speller::new(symbol_table(db, world, namespace).iter().map(|it| it.id().clone()))
}

#[salsa::tracked(no_eq)]
fn file_speller(db: &dyn Db, file: SourceFile, namespace: Namespace) -> Speller {
    Speller::new(file_names(db, file, namespace).iter().map(|it| it.id().clone()))
}

#[salsa::tracked(no_eq)]
pub(super) fn section_speller(db: &dyn Db, file: SourceFile) -> Speller {
    let ast = file_ast(db, file);
    Speller::new(
        ast.outlines()
            .filter(|it| ast.sections.get(&it.name) == Some(&it.id))
            .map(|it| it.name.clone()),
    )
}

/// A name that the file can see comes first.
pub(super) fn nearest<'db>(
    db: &'db dyn Db,
    world: World,
    file: SourceFile,
    namespace: Namespace,
    name: &SmolStr,
) -> Option<Definition<'db>> {
    let table = symbol_table(db, world, namespace);
    let of_each = nearby(db, world, file)
        .iter()
        .filter_map(|&it| file_speller(db, it, namespace).nearest(name));
    if let Some(nearest) = Speller::new(of_each).nearest(name) {
        return table.get(nearest);
    }
    let graph = import_graph(db, world);
    let index = speller(db, world, namespace)
        .nearest_index(name, |index| table.nth(index).is_visible(graph, file))?;
    Some(table.nth(index))
}
