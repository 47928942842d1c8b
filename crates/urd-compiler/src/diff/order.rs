//! Finds changes of order that change how a world plays, such as another first location.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use urd_schema::{
    CONTAINER,
    full::{Choice, FullWorld},
};

use super::snapshot::{DiffSnapshot, Ranked};

/// The things whose place in their list matters, each with the group that it is ordered within.
pub(super) fn ranked(world: &FullWorld) -> Ranked {
    let mut all = Ranked::new();
    if let Some((id, _)) = world.locations.iter().next()
        && !has_start(world)
    {
        all.insert(format!("location:{id}"), String::new());
    }
    let listed_types = listed_types(world);
    for (name, entity) in world.entities.iter() {
        if listed_types.contains(entity.r#type.as_str()) {
            all.insert(format!("entity:@{name}"), entity.r#type.to_string());
        }
    }
    add_sections(&mut all, world);
    all
}

/// Whether the world says where the player starts. If not, they start in its first location.
fn has_start(world: &FullWorld) -> bool {
    let player = world.entities.iter().find(|(name, _)| *name == "player");
    let has_container = player
        .is_some_and(|(_, player)| player.properties.iter().any(|(name, _)| name == CONTAINER));
    let mut listed = world.locations.iter().flat_map(|(_, location)| &location.contains);
    world.world.start.is_some() || has_container || listed.any(|name| name == "player")
}

/// Adds the first section of each location or file, and those that the player starts, which are listed in order.
fn add_sections(all: &mut Ranked, world: &FullWorld) {
    // A section without a location may be offered in any.
    let is_one_group =
        world.world.hosted || world.dialogue.iter().any(|(_, section)| section.location.is_none());
    let offers_talks = world.world.hosted || !world.locations.is_empty();
    for ((id, section), role) in world.dialogue.iter().zip(world.section_roles()) {
        if role.is_first || (role.is_opening && offers_talks) {
            let group = section.location.as_deref().filter(|_| !is_one_group);
            all.insert(format!("section:{id}"), group.unwrap_or_default().to_owned());
        }
    }
}

/// The types whose entities a choice lists, with `-> any Type`.
fn listed_types(world: &FullWorld) -> FxHashSet<&str> {
    let mut choices: Vec<&Choice> = Vec::new();
    choices.extend(world.locations.iter().flat_map(|(_, location)| &location.choices));
    choices.extend(world.dialogue.iter().flat_map(|(_, section)| &section.choices));
    for (_, sequence) in world.sequences.iter() {
        choices.extend(sequence.phases.iter().flat_map(|phase| &phase.choices));
    }
    let mut types = FxHashSet::default();
    while let Some(choice) = choices.pop() {
        types.extend(choice.target_type.as_deref());
        choices.extend(&choice.choices);
    }
    types
}

/// A group of things that are in both snapshots, but in a different order.
pub(super) struct Reordering<'a> {
    pub(super) category: &'static str,
    /// The thing that has moved to an earlier place.
    pub(super) id: &'a str,
    /// The old and the new order, from the first place where they differ to the last.
    pub(super) before: Vec<&'a str>,
    pub(super) after: Vec<&'a str>,
}

/// Finds the groups whose order has changed. A snapshot's maps are all in the order of the output, so it is
/// enough that one of the two snapshots says that a thing's place matters.
pub(super) fn reorderings<'a>(
    before: &'a DiffSnapshot,
    after: &'a DiffSnapshot,
) -> Vec<Reordering<'a>> {
    let group_of = |category: &str, id: &'a str| match category {
        "rule" => Some(""),
        "exit" => Some(id.split_once('/')?.0),
        _ => [after, before].into_iter().find_map(|side| side.group_of(category, id)),
    };
    let is_older = before.ranked.is_none() || after.ranked.is_none();
    let mut found = Vec::new();
    for ((category, old), (_, new)) in ids(before).into_iter().zip(ids(after)) {
        // An older snapshot does not record whose place matters. Its first thing is put in the same group as
        // the other snapshot's first.
        let firsts = [old.first(), new.first()].map(|first| first.copied().unwrap_or_default());
        let group_of_firsts = firsts.iter().find_map(|first| group_of(category, first));
        let groups = |own: &[&'a str], other: &[&str]| {
            let other = FxHashSet::from_iter(other.iter().copied());
            let mut groups = IndexMap::<_, Vec<_>>::new();
            for &id in own.iter().filter(|id| other.contains(*id)) {
                let mut group = group_of(category, id);
                if group.is_none() && is_older && firsts.contains(&id) {
                    group = group_of_firsts;
                }
                if let Some(group) = group {
                    groups.entry(group).or_default().push(id);
                }
            }
            groups
        };
        let new_groups: FxHashMap<_, _> = groups(&new, &old).into_iter().collect();
        for (group, old) in groups(&old, &new) {
            found.extend(Reordering::between(category, &old, &new_groups[group]));
        }
    }
    found
}

impl DiffSnapshot {
    fn group_of(&self, category: &str, id: &str) -> Option<&str> {
        self.ranked.as_ref()?.get(&format!("{category}:{id}")).map(String::as_str)
    }
}

impl<'a> Reordering<'a> {
    fn between(category: &'static str, old: &[&'a str], new: &[&'a str]) -> Option<Self> {
        let differs = |(old, new)| old != new;
        let stretch =
            old.iter().zip(new).position(differs)?..=old.iter().zip(new).rposition(differs)?;
        let before = old[stretch.clone()].to_vec();
        let after = new[stretch].to_vec();
        Some(Self { category, id: after[0], before, after })
    }
}

fn ids(snapshot: &DiffSnapshot) -> [(&'static str, Vec<&str>); 5] {
    fn keys<T>(map: &IndexMap<String, T>) -> Vec<&str> {
        map.keys().map(String::as_str).collect()
    }
    [
        ("entity", keys(&snapshot.entities)),
        ("location", keys(&snapshot.locations)),
        ("exit", keys(&snapshot.exits)),
        ("section", keys(&snapshot.sections)),
        ("rule", keys(&snapshot.rules)),
    ]
}
