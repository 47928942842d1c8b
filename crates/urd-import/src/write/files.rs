//! Which source each section goes into, and what the sources are called.

use rustc_hash::{FxHashMap, FxHashSet};
use urd_compiler::{Project, Workspace};

use crate::{
    originals::{Message, Originals},
    story::{NodeId, Role, Story, as_word},
};

/// A source may have 1 MiB, and may be longer than its original. So a long original is cut after about this many bytes.
const MAX_ORIGINAL_BYTES: usize = 400_000;

pub(super) struct Source {
    pub(super) path: String,
    pub(super) stem: String,
    /// Its sections, in their order.
    pub(super) sections: Vec<NodeId>,
}

pub(super) struct Files {
    /// The first is the entry.
    pub(super) sources: Vec<Source>,
    pub(super) cast: String,
    of_node: Vec<usize>,
}

impl Files {
    pub(super) fn new(story: &Story, originals: &Originals<'_>) -> Self {
        let mut stems = FxHashSet::default();
        let mut sources = Vec::new();
        if story.is_hosted {
            sources.push(Source::new("main", &mut stems));
        }
        let mut sections: Vec<_> =
            story.ids().filter(|&id| story[id].role == Role::Section).collect();
        sections.sort_by_key(|&id| story[id].place);
        let mut by_part = FxHashMap::default();
        let mut of_node = vec![0; story.nodes.len()];
        for id in sections {
            let place = story[id].place;
            let part = originals.files[place.file].start_of(place.line) / MAX_ORIGINAL_BYTES;
            let source = *by_part.entry((place.file, part)).or_insert_with(|| {
                sources.push(Source::new(&story.paths[place.file], &mut stems));
                sources.len() - 1
            });
            sources[source].sections.push(id);
            of_node[id.0] = source;
        }
        for id in story.ids() {
            of_node[id.0] = of_node[story[id].section.0];
        }
        Self { sources, cast: Source::new("cast", &mut stems).path, of_node }
    }

    /// The index of the source that a node is written in.
    pub(super) fn of(&self, node: NodeId) -> usize {
        self.of_node[node.0]
    }

    pub(super) fn project(&self, workspace: &Workspace) -> Result<Project, Message> {
        workspace.project(&self.sources[0].path).map_err(|error| error.to_string().into())
    }
}

impl Source {
    /// A jump names a file by its stem, so that must be one word, which no other file has.
    fn new(wanted: &str, taken: &mut FxHashSet<String>) -> Self {
        let (folders, stem) = wanted.rsplit_once('/').unwrap_or(("", wanted));
        let mut path = String::new();
        for folder in folders.split('/').filter(|folder| !folder.is_empty()) {
            // A pattern in `urd.toml` passes over hidden folders and over these two.
            let is_passed_over =
                folder.starts_with('.') || matches!(folder, "target" | "node_modules");
            path += &format!("{}{folder}/", if is_passed_over { "_" } else { "" });
        }
        let mut plain = as_word(stem);
        if !plain.starts_with(char::is_alphabetic) {
            plain.insert_str(0, "part_");
        }
        let mut stem = plain.clone();
        let mut number = 1;
        while !taken.insert(stem.to_lowercase()) {
            number += 1;
            stem = format!("{plain}_{number}");
        }
        Self { path: format!("{path}{stem}.urd.md"), stem, sections: Vec::new() }
    }
}
