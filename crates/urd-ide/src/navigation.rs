//! Goes from a name to its declaration and its uses, and from an import to its file.

use std::{ops::Range, path::PathBuf};

use urd_db::FileRange;
use urd_link::{
    LinkedFile, Symbol, Target, find_declaration, import_graph, occurrences, referred_to,
};
use urd_model::import_ranges;

use crate::{Document, Place};

/// A place where a symbol is named.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Occurrence {
    /// The name.
    pub place: Place,
    /// Whether this declares the symbol rather than uses it.
    pub is_declaration: bool,
}

/// The path on an `import:` line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ImportLink {
    /// The range of the import in its file.
    pub range: Range<usize>,
    /// The file that it names.
    pub target: PathBuf,
}

impl<'db> Document<'db> {
    /// Where the name at `offset` is declared. A property of a select variable may have several.
    pub fn definition(&self, offset: usize) -> Vec<Place> {
        if let Some(variant) = self.variant_at(offset) {
            let declared = self
                .variant_places(&variant, self.all_files())
                .into_iter()
                .filter(|variant| variant.is_declaration);
            return declared.map(|variant| Place::new(self.db, variant.place)).collect();
        }
        let Some(name) = self.name_at(offset) else {
            let links = self
                .links()
                .into_iter()
                .filter(|link| (link.range.start..=link.range.end).contains(&offset));
            return links.map(|link| Place { path: link.target, range: 0..0 }).collect();
        };
        let symbols = match name.reference.map(|id| name.block.target(id)) {
            Some(Target::Bound(_, binder)) => referred_to(&name.block, binder).into_vec(),
            _ => name.symbols,
        };
        let places = symbols
            .iter()
            .filter_map(|symbol| find_declaration(self.db, self.world, self.file, symbol));
        places.map(|place| Place::new(self.db, place)).collect()
    }

    /// Every occurrence in the world of the symbol at `offset`, in link order.
    pub fn references(&self, offset: usize) -> Vec<Occurrence> {
        self.occurrences_among(offset, self.all_files())
    }

    /// Every occurrence in this file of the symbol at `offset`.
    pub fn references_in_file(&self, offset: usize) -> Vec<Occurrence> {
        self.occurrences_among(offset, self.linked().into_iter())
    }

    /// The imports that name a file of the world.
    pub fn links(&self) -> Vec<ImportLink> {
        let targets = import_graph(self.db, self.world)
            .files
            .get(&self.file)
            .into_iter()
            .flat_map(|node| &node.lines);
        let lines = import_ranges(self.db, self.file).zip(targets);
        lines
            .filter_map(|(line, target)| {
                Some(ImportLink { range: line.into(), target: (*target)?.path(self.db).to_owned() })
            })
            .collect()
    }

    fn occurrences_among(
        &self,
        offset: usize,
        files: impl Iterator<Item = LinkedFile<'db>>,
    ) -> Vec<Occurrence> {
        let found = match (self.name_at(offset), self.variant_at(offset)) {
            (Some(name), _) => find_all(&name.symbols, files),
            (_, Some(variant)) => self
                .variant_places(&variant, files)
                .into_iter()
                .map(|variant| (variant.place, variant.is_declaration))
                .collect(),
            _ => Vec::new(),
        };
        found
            .into_iter()
            .map(|(place, is_declaration)| Occurrence {
                place: Place::new(self.db, place),
                is_declaration,
            })
            .collect()
    }
}

/// Finds each place that names one of `symbols`, and says whether it is a declaration.
pub(crate) fn find_all<'db>(
    symbols: &[Symbol],
    files: impl Iterator<Item = LinkedFile<'db>>,
) -> Vec<(FileRange, bool)> {
    let mut all = Vec::new();
    for file in files {
        let mut found = Vec::new();
        for occurrence in file.blocks().flat_map(occurrences) {
            if symbols.contains(&occurrence.symbol) {
                let is_declaration = occurrence.extent.is_some();
                found
                    .push((FileRange { file: file.file, range: occurrence.range }, is_declaration));
            }
        }
        found.sort_by_key(|(place, _)| place.range.start());
        found.dedup();
        all.append(&mut found);
    }
    all
}
