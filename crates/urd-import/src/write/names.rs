//! Gives a name to each section, and to each gather and choice that needs one.

use rustc_hash::{FxHashMap, FxHashSet};
use urd_syntax::RESERVED_WORDS;

use super::{
    files::Files,
    layout::{Layout, Placement},
    uses::Uses,
};
use crate::story::{NodeId, Role, Step, Story, Text, as_word, name_key};

pub(super) struct Names {
    /// For each node, its name. That of a node below a choice is the choice's tag.
    pub(super) of_node: Vec<Option<String>>,
    /// The key of each such tag, with the index of its source.
    tags: FxHashSet<(usize, String)>,
}

impl Names {
    pub(super) fn new(story: &mut Story, layout: &Layout, files: &Files) -> Self {
        let uses = Uses::of_each(story);
        let mut labels = vec![None; story.nodes.len()];
        for choice in story.nodes.iter().flat_map(|node| &node.choices) {
            labels[choice.body.0] = Some(&choice.label);
        }
        // The names of the original go first, and those of its knots before all others.
        let mut ids: Vec<_> = story.ids().collect();
        ids.sort_by_key(|&id| {
            let node = &story[id];
            (node.name.is_none(), node.qualifier.is_some(), node.role != Role::Section)
        });

        let mut taken = vec![Taken::default(); files.sources.len()];
        let mut names = vec![None; story.nodes.len()];
        for id in ids {
            let node = &story[id];
            let is_named = match layout.placements[id.0] {
                Placement::Nowhere => false,
                Placement::Section => true,
                Placement::Gather | Placement::BelowChoice => {
                    node.name.is_some() || uses[id.0].jumps > 0 || uses[id.0].is_counted
                }
            };
            if is_named {
                let wanted =
                    node.name.clone().unwrap_or_else(|| made_up_name(story, id, labels[id.0]));
                names[id.0] = Some(taken[files.of(id)].claim(&wanted, node.qualifier.as_deref()));
            }
        }
        let mut tags = FxHashSet::default();
        for id in story.ids().filter(|id| layout.placements[id.0] == Placement::BelowChoice) {
            tags.extend(names[id.0].as_deref().map(|name| (files.of(id), name_key(name))));
        }
        Self { of_node: names, tags }
    }

    /// Whether a label would have the same ID as a choice of this source that has a name.
    pub(super) fn is_tag(&self, source: usize, label: &str) -> bool {
        self.tags.contains(&(source, name_key(label)))
    }
}

/// The names of one file, or the IDs of the choices of one section.
#[derive(Clone, Default)]
pub(super) struct Taken {
    keys: FxHashSet<String>,
    /// For each name that was wanted again, the number that it has got last.
    numbers: FxHashMap<String, usize>,
}

impl Taken {
    /// Returns whether the label or the name gives an ID that is still free.
    pub(super) fn insert(&mut self, text: &str) -> bool {
        let key = name_key(text);
        !key.is_empty() && self.keys.insert(key)
    }

    pub(super) fn claim(&mut self, wanted: &str, qualifier: Option<&str>) -> String {
        let plain = as_word(wanted);
        if !RESERVED_WORDS.contains(&plain.as_str()) && self.insert(&plain) {
            return plain;
        }
        let qualified = match qualifier {
            Some(qualifier) => format!("{}_{plain}", as_word(qualifier)),
            None if RESERVED_WORDS.contains(&plain.as_str()) => format!("the_{plain}"),
            None => plain,
        };
        let mut name = qualified.clone();
        while !self.insert(&name) {
            let number = self.numbers.entry(qualified.clone()).or_insert(1);
            *number += 1;
            name = format!("{qualified}_{number}");
        }
        name
    }
}

/// The first words of its label or its text, or else the name of its section.
fn made_up_name(story: &Story, id: NodeId, label: Option<&Text>) -> String {
    let node = &story[id];
    let mut texts = Vec::from_iter(label);
    texts.extend(node.steps.iter().filter_map(Step::line).map(|line| &line.text));
    texts.extend(node.choices.iter().map(|choice| &choice.label));
    for text in texts {
        let words = text.first_words();
        if !name_key(&words).is_empty() {
            return words;
        }
    }
    story[node.section].name.clone().unwrap_or_default()
}
