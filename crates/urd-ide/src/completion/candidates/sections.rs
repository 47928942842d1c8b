//! Sections, and all else whose visits are counted.

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use urd_link::{SymbolKind, files_named, import_graph, namesakes, section_names};
use urd_model::{BlockKind, Outline, file_ast};
use urd_syntax::NameKind;

use super::Candidates;
use crate::{Document, completion::CompletionKind};

const SECTION: CompletionKind = CompletionKind::Symbol(SymbolKind::Section);

fn is_named_section(outline: &Outline) -> bool {
    outline.kind == BlockKind::Section && !outline.damaged && !outline.is_unnamed_gather()
}

impl<'db> Candidates<'_, 'db> {
    /// The blocks of the file and its namesakes.
    fn outlines(&self) -> impl Iterator<Item = &'db Outline> + use<'db> {
        let Document { db, world, file, .. } = *self.document;
        namesakes(import_graph(db, world), file).flat_map(move |file| file_ast(db, file).outlines())
    }

    pub(super) fn sections(&mut self, suffix: &str) {
        let mut seen = FxHashSet::default();
        for section in self
            .outlines()
            .filter(|outline| is_named_section(outline) && seen.insert(&outline.name))
        {
            let name = if suffix.is_empty() {
                Cow::from(section.name.as_str())
            } else {
                format!("{}{suffix}", section.name).into()
            };
            self.add(SECTION, name, Some("section".into()));
        }
    }

    pub(super) fn counts(&mut self) {
        self.add(CompletionKind::Keyword, "here.visits", None);
        self.sections(".visits");
        for tag in self
            .outlines()
            .flat_map(|outline| &outline.tags)
            .filter(|tag| NameKind::Section.allows(&tag.name))
        {
            self.add(
                CompletionKind::Symbol(SymbolKind::Choice),
                format!("{}.visits", tag.name),
                Some("choice".into()),
            );
        }
    }

    /// The other files that have a section. All of their sections would be too many to list.
    pub(super) fn files(&mut self) {
        let Document { db, world, file, .. } = *self.document;
        let graph = import_graph(db, world);
        let mut seen = FxHashSet::default();
        seen.extend(graph.files.get(&file).map(|own| &own.stem));
        for (&other, node) in graph.files.iter() {
            if !section_names(db, other).is_empty() && seen.insert(&node.stem) {
                self.add(
                    CompletionKind::File,
                    format!("{}/", node.stem),
                    Some("its sections".into()),
                );
            }
        }
    }

    pub(super) fn sections_of(&mut self, stem: &str, is_jump: bool) {
        let Document { db, world, .. } = *self.document;
        let suffixes = if is_jump { &[""][..] } else { &[".exhausted", ".visits"] };
        let outlines =
            files_named(db, world, stem).iter().flat_map(|&file| file_ast(db, file).outlines());
        let mut seen = FxHashSet::default();
        for section in
            outlines.filter(|outline| is_named_section(outline) && seen.insert(&outline.name))
        {
            for suffix in suffixes {
                self.add(
                    SECTION,
                    format!("{stem}/{}{suffix}", section.name),
                    Some("section".into()),
                );
            }
        }
    }

    /// What may follow the dot after a name that is no entity's.
    pub(super) fn questions_about(&mut self, name: &str) {
        let is_section =
            self.outlines().any(|outline| is_named_section(outline) && outline.name == name);
        let is_tag = self.outlines().flat_map(|outline| &outline.tags).any(|tag| tag.name == name);
        self.words(CompletionKind::Keyword, is_section.then_some("exhausted"));
        self.words(
            CompletionKind::Keyword,
            (is_section || is_tag || name == "here").then_some("visits"),
        );
    }
}
