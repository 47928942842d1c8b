//! Ties the gathers of a file to the sections above them, and names those that have no name.
//!
//! A save knows a menu by its section's ID, so a gather that is put in must not take over the ID of
//! another. The name therefore comes from the nearest named section and the gather's first choice,
//! as in `tea--yes`. Gathers that agree in both are numbered, and have their count in their name:
//! one more of them changes all, and a save then reports a misfit.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};

use super::{FileAst, PlacedBlock};
use crate::{
    blocks::{BlockKind, Gather},
    outline::{BlockId, Outline},
};

/// How a section or a gather is tied to those around it. Each section goes by its name in the file.
#[derive(Debug, PartialEq, Eq)]
pub struct Flow {
    /// The `==` section that the gathers go on from. This is `None` for a gather below any other heading.
    pub root: Option<SmolStr>,
    /// The nearest section at or above it that has a name and is in no choice.
    pub anchor: SmolStr,
    /// Where play goes on after one of its choices.
    pub onward: Option<Onward>,
}

impl Flow {
    pub fn longest_name(&self) -> usize {
        let onward = self.onward.iter().map(|(Onward::Gather(name) | Onward::Menu(name))| name);
        onward.chain(&self.root).map(SmolStr::len).max().unwrap_or(0)
    }
}

/// Where play goes on, in place of going back to a section's own menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Onward<Name = SmolStr> {
    Gather(Name),
    /// Play goes back to the menu of the section around an inner gather.
    Menu(Name),
}

/// Gives each gather, and each section that one follows, its [`Flow`].
pub(super) fn join(ast: &mut FileAst) {
    if ast.blocks.iter().all(|block| block.own.gather.is_none()) {
        return;
    }
    let anchors = anchors(&ast.blocks);
    name_unnamed(ast, &anchors);
    let outer: Vec<_> =
        (0..ast.blocks.len()).filter(|&at| !ast.blocks[at].own.is_inner_gather()).collect();
    let mut root = None;
    for (ordinal, &at) in outer.iter().enumerate() {
        let own = ast.blocks[at].own.clone();
        let end = outer.get(ordinal + 1).copied();
        if own.gather.is_none() {
            root = (own.kind == BlockKind::Section).then(|| own.name.clone());
        }
        let following = end.map(|next| &ast.blocks[next].own).filter(|next| next.gather.is_some());
        let following = following.map(|next| Onward::Gather(next.name.clone()));
        for (member, anchor) in (at..end.unwrap_or(ast.blocks.len())).zip(&anchors[at..]) {
            let onward = match ast.blocks[member].own.gather.as_ref().map(|gather| gather.place) {
                Some(Gather::Inner { next: Some(index), .. }) => {
                    Some(Onward::Gather(ast.block(BlockId { index, ..own.id }).own.name.clone()))
                }
                Some(Gather::Inner { next: None, .. }) => {
                    following.clone().or_else(|| Some(Onward::Menu(own.name.clone())))
                }
                None if following.is_none() || root.is_none() => continue,
                Some(Gather::Outer) | None => following.clone(),
            };
            let flow = Flow { root: root.clone(), anchor: anchor.clone(), onward };
            ast.blocks[member].flow = Some(Arc::new(flow));
        }
    }
}

/// The [`Flow::anchor`] of each block.
fn anchors(blocks: &[PlacedBlock]) -> Vec<SmolStr> {
    let mut anchor = SmolStr::default();
    let mut anchors = Vec::with_capacity(blocks.len());
    for block in blocks {
        if !block.own.is_unnamed_gather() && !block.own.is_inner_gather() {
            anchor = block.own.name.clone();
        }
        anchors.push(anchor.clone());
    }
    anchors
}

/// Makes up a name for each gather that has none.
fn name_unnamed(ast: &mut FileAst, anchors: &[SmolStr]) {
    let mut twins = FxHashMap::<_, Vec<_>>::default();
    for (at, block) in ast.blocks.iter().enumerate() {
        if let Some(gather) = block.own.gather.as_ref().filter(|_| block.own.is_unnamed_gather()) {
            twins
                .entry((start_of(&anchors[at]), start_of(&gather.first_choice)))
                .or_default()
                .push(at);
        }
    }
    let mut names = Vec::new();
    for ((anchor, choice), places) in &twins {
        for (ordinal, &at) in (1..).zip(places) {
            let name = match places.len() {
                // A gather without choices has no menu, so no save can hold its name.
                _ if choice.is_empty() => format_smolstr!("{anchor}---{ordinal}"),
                1 => format_smolstr!("{anchor}--{choice}"),
                count => format_smolstr!("{anchor}--{choice}--{ordinal}-of-{count}"),
            };
            names.push((at, name));
        }
    }
    names.sort_unstable();
    let mut given = FxHashSet::default();
    for (at, mut name) in names {
        // A writer's own name may have two hyphens too.
        while ast.sections.contains_key(&name) || !given.insert(name.clone()) {
            name = format_smolstr!("{name}-");
        }
        let own = &mut ast.blocks[at].own;
        *own = Arc::new(Outline { name, ..Outline::clone(own) });
    }
}

/// The first part of a name. Thousands of names may be made from one, which may be as long as its file.
fn start_of(name: &str) -> &str {
    const MAX_LEN: usize = 80;
    &name[..name.floor_char_boundary(MAX_LEN)]
}
