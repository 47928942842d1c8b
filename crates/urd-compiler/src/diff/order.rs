//! The orders that change how a world plays.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use urd_schema::{
    CONTAINER,
    full::{Choice, FullWorld, Step},
};

use super::snapshot::{DiffSnapshot, Ranked};

pub(super) fn ranked(world: &FullWorld) -> Ranked {
    let (mut all, mut uses) = (Ranked::new(), Uses::default());
    uses.world(world);
    let player = world.entities.iter().find(|(name, _)| *name == "player");
    let has_start = world.world.start.is_some()
        || player
            .is_some_and(|(_, player)| player.properties.iter().any(|(name, _)| name == CONTAINER))
        || world
            .locations
            .iter()
            .any(|(_, location)| location.contains.iter().any(|name| name == "player"));
    if let Some((id, _)) = world.locations.iter().next().filter(|_| !has_start) {
        all.insert(format!("location:{id}"), String::new());
    }
    for (name, entity) in
        world.entities.iter().filter(|(_, it)| uses.listed_types.contains(it.r#type.as_str()))
    {
        all.insert(format!("entity:@{name}"), entity.r#type.to_string());
    }
    add_sections(&mut all, world, &uses);
    all
}

/// The first of a location or file, and those that the player starts, which are listed in order.
fn add_sections(all: &mut Ranked, world: &FullWorld, uses: &Uses<'_>) {
    // A section without a location may be offered in any.
    let is_one_group =
        world.world.hosted || world.dialogue.iter().any(|(_, section)| section.location.is_none());
    let mut homes = FxHashSet::default();
    for (id, section) in world.dialogue.iter().filter(|(_, it)| it.gather_of.is_none()) {
        let file = id.rsplit_once('/').map(|(file, _)| file).filter(|_| section.location.is_none());
        let is_first = homes.insert((&section.location, file));
        let is_talk = (world.world.hosted || !world.locations.is_empty())
            && !uses.jumped_to.contains::<str>(id);
        if is_first || is_talk {
            let group = section.location.as_deref().filter(|_| !is_one_group);
            all.insert(format!("section:{id}"), group.unwrap_or_default().to_owned());
        }
    }
}

#[derive(Default)]
struct Uses<'w> {
    /// From outside.
    jumped_to: FxHashSet<&'w str>,
    /// By `-> any Type`.
    listed_types: FxHashSet<&'w str>,
}

impl<'w> Uses<'w> {
    fn world(&mut self, world: &'w FullWorld) {
        for (_, location) in world.locations.iter() {
            self.body("", &location.body, &location.choices);
        }
        for phase in world.sequences.iter().flat_map(|(_, sequence)| &sequence.phases) {
            self.body("", &phase.body, &phase.choices);
        }
        for (id, section) in world.dialogue.iter() {
            let id = section.gather_of.as_ref().unwrap_or(id);
            self.body(id, &section.body, &section.choices);
            self.body(id, &section.exhausted, &[]);
        }
    }

    #[deny(clippy::wildcard_enum_match_arm)]
    fn body(&mut self, section: &str, steps: &'w [Step], choices: &'w [Choice]) {
        for step in steps {
            match step {
                Step::Goto { goto, across: _ } => {
                    self.jumped_to.extend((goto != section).then_some(goto.as_str()))
                }
                Step::If { then: inner, .. }
                | Step::ElseIf { then: inner, .. }
                | Step::Else { r#else: inner }
                | Step::OneOf { one_of: inner } => self.body(section, inner, &[]),
                Step::Text { .. }
                | Step::Speech { .. }
                | Step::Direction { .. }
                | Step::Blocked { .. }
                | Step::Effect(_)
                | Step::Exit { .. }
                | Step::End { .. } => {}
            }
        }
        for choice in choices {
            self.listed_types.extend(choice.target_type.as_deref());
            self.body(section, &choice.body, &choice.choices);
        }
    }
}

/// Some things that are on both sides, in two orders.
pub(super) struct Reordering<'a> {
    pub(super) category: &'static str,
    /// The one that has come forward.
    pub(super) id: &'a str,
    /// The stretch that differs.
    pub(super) before: Vec<&'a str>,
    pub(super) after: Vec<&'a str>,
}

/// A snapshot's maps are in the order of the output, so one side's word on what counts is enough.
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
        // An older snapshot does not say that its first counts, but the other side's first does.
        let firsts = [old.first(), new.first()].map(|first| first.copied().unwrap_or_default());
        let of_firsts = firsts.iter().find_map(|first| group_of(category, first));
        let groups = |own: &[&'a str], other: &[&str]| {
            let (other, mut groups) =
                (FxHashSet::from_iter(other.iter().copied()), IndexMap::<_, Vec<_>>::new());
            for &id in own.iter().filter(|id| other.contains(*id)) {
                if let Some(group) = group_of(category, id)
                    .or(of_firsts.filter(|_| firsts.contains(&id) && is_older))
                {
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
        let (before, after) = (old[stretch.clone()].to_vec(), new[stretch].to_vec());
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
