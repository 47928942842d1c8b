//! The map of one file: its sections, locations and phases, and what leads in and out of them.

use std::{collections::BTreeSet, path::Path};

use serde::Serialize;
use urd_engine::{Item, Model, Owner, SourcePlace};
use urd_ide::{LinkKind, StoryGraph, story_graph};
use urd_workspace::LinkedWorld;

/// A larger map would be slow to lay out, and nobody could read it.
const MAX_OWN_NODES: usize = 50;
const MAX_OTHER_NODES: usize = 30;

#[derive(Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub struct StoryMap {
    nodes: Vec<MapNode>,
    links: Vec<MapLink>,
    /// How many nodes of the file, and neighbours of the shown ones, there was no room for.
    left_out: usize,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(rename_all = "camelCase")]
pub(crate) struct MapNode {
    /// Its kind and its ID in the world, such as `section:inn/bar`.
    id: String,
    name: String,
    place: SourcePlace,
    /// It is shown only because it leads to this file, or this file leads to it.
    is_elsewhere: bool,
    /// The story starts here, or the game's code may open it.
    is_entrance: bool,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub(crate) struct MapLink {
    from: String,
    to: String,
    /// Play comes back from it.
    #[serde(rename = "isCall")]
    is_call: bool,
}

/// The map of the source at `path`. Of a long file, it has the part around `line`, which counts from 1.
pub fn story_map(world: LinkedWorld<'_>, path: &Path, line: u32) -> StoryMap {
    let db = &world.sources.db;
    let graph = story_graph(db, world.id);
    let in_file = graph.nodes_of(world.sources.file(path));
    let line_of = |node: usize| graph.nodes[node].line(db, world.id);

    let all_own: Vec<_> = in_file.clone().collect();
    let at_line = all_own.partition_point(|&node| line_of(node) <= line);
    // The window moves in steps, so that the map stays still while the cursor moves a little.
    let step = MAX_OWN_NODES / 2;
    let first = (at_line.saturating_sub(step / 2) / step * step)
        .min(all_own.len().saturating_sub(MAX_OWN_NODES));
    let own: BTreeSet<_> = all_own.iter().copied().skip(first).take(MAX_OWN_NODES).collect();
    let others = neighbours(graph, &own);
    let shown: BTreeSet<_> =
        own.iter().chain(others.iter().take(MAX_OTHER_NODES)).copied().collect();

    let wanted: BTreeSet<_> = all_own.iter().chain(&others).collect();
    let mut map = StoryMap { left_out: wanted.len() - shown.len(), ..StoryMap::default() };
    for &index in &shown {
        let node = &graph.nodes[index];
        map.nodes.push(MapNode {
            id: node.id(),
            name: node.name.to_string(),
            place: SourcePlace { path: node.file.path(db).to_owned(), line: line_of(index) },
            is_elsewhere: !in_file.contains(&index),
            is_entrance: node.is_entrance,
        });
    }
    let mut drawn = BTreeSet::new();
    for link in &graph.links {
        let is_call = link.kind == LinkKind::Call;
        let is_shown = (own.contains(&link.from) && shown.contains(&link.to))
            || (own.contains(&link.to) && shown.contains(&link.from));
        if is_shown && drawn.insert((link.from, link.to, is_call)) {
            map.links.push(MapLink {
                from: graph.nodes[link.from].id(),
                to: graph.nodes[link.to].id(),
                is_call,
            });
        }
    }
    map
}

/// The other nodes that `own` lead to, and after them those that lead to `own`. A hub may have hundreds of the latter.
fn neighbours(graph: &StoryGraph, own: &BTreeSet<usize>) -> Vec<usize> {
    let targets = graph.links.iter().filter(|link| own.contains(&link.from)).map(|link| link.to);
    let origins = graph.links.iter().filter(|link| own.contains(&link.to)).map(|link| link.from);
    let mut seen = own.clone();
    targets.chain(origins).filter(|&node| seen.insert(node)).collect()
}

/// The node of the map that an item belongs to.
pub(crate) struct NodeAround {
    pub(crate) id: String,
    /// The item is the node's own section, location or phase, and no part of that.
    pub(crate) is_item_itself: bool,
}

/// A rule belongs to no node.
pub(crate) fn node_around(model: &Model, item: Item) -> Option<NodeAround> {
    let owner = match item {
        Item::Location(id) => Owner::Location(id),
        Item::Exit(id) => Owner::Location(model[id].from),
        Item::Section(id) => Owner::Section(id),
        Item::Choice(id) => Owner::Choice(id),
        Item::Branch(id) => model[id].owner,
        Item::Closing(id) => Owner::Section(model[id]),
        Item::Phase(id) => Owner::Phase(id),
        Item::Rule(_) => return None,
    };
    let mut head = model.outermost(owner);
    while let Owner::Section(section) = head
        && let Some(above) = model[section].gather_of
    {
        head = Owner::Section(above);
    }
    let head_item = Item::of_owner(head);
    let kind = head_item.map_or("sequence", Item::noun);
    Some(NodeAround {
        id: format!("{kind}:{}", model.id_of(head)),
        is_item_itself: head_item == Some(item),
    })
}
