//! Compares two snapshots.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::{Value, json};

use super::{
    ChangeEntry, DiffReport, Digest,
    order::{Reordering, reorderings},
    snapshot::*,
};

/// The categories of change, in the order of a report.
const CATEGORIES: [&str; 13] = [
    "entity",
    "location",
    "exit",
    "section",
    "choice",
    "rule",
    "property_dependency",
    "reachability",
    "type",
    "variable",
    "cue",
    "sequence",
    "world",
];

/// The changes from `before` to `after`.
///
/// If either has no [digests](DiffSnapshot::digests), it comes from a compiler that counts fewer
/// facts. Then each change that rests on a count or a digest is left out.
pub fn diff(before: &DiffSnapshot, after: &DiffSnapshot) -> DiffReport {
    let mut comparison = Comparison {
        before,
        after,
        has_digests: !before.digests.is_empty() && !after.digests.is_empty(),
        changes: Vec::new(),
    };
    comparison.group("entity", &before.entities, &after.entities, |item, old, new| {
        item.field("type_changed", &old.entity_type, &new.entity_type);
        item.field("default_changed", &old.properties, &new.properties);
        item.field("container_changed", &old.container, &new.container);
    });
    comparison.group("location", &before.locations, &after.locations, |item, old, new| {
        // An entity that moves is a change of its own. One that two locations list may leave a list without that.
        let stays = |name: &&String| {
            let both = before.entities.get(*name).zip(after.entities.get(*name));
            both.is_some_and(|(old, new)| old.container == new.container)
        };
        let [old_list, new_list] = [old, new]
            .map(|location| location.entity_ids.iter().filter(stays).collect::<FxHashSet<_>>());
        if old_list != new_list {
            item.push("contents_changed", &old.entity_ids, &new.entity_ids);
        }
    });
    comparison.group("exit", &before.exits, &after.exits, |item, old, new| {
        item.field("target_changed", &old.to, &new.to);
        let guards = |exit: &ExitSnapshot| json!({ "is_conditional": exit.is_conditional, "guard_count": exit.guard_count });
        if old.is_conditional != new.is_conditional || item.differs(|digest| &digest.conditions) {
            item.push("condition_changed", guards(old), guards(new));
        }
    });
    comparison.group("section", &before.sections, &after.sections, |item, old, new| {
        if sorted(&old.jump_targets) != sorted(&new.jump_targets) {
            item.push("jumps_changed", &old.jump_targets, &new.jump_targets);
        }
    });
    comparison.group("choice", &before.choices, &after.choices, |item, old, new| {
        item.field("label_changed", &old.label, &new.label);
        item.field("sticky_changed", &old.sticky, &new.sticky);
        item.counted(
            "guard_changed",
            "condition_count",
            [old.condition_count, new.condition_count],
            |digest| &digest.conditions,
        );
        item.counted(
            "effect_changed",
            "effect_count",
            [old.effect_count, new.effect_count],
            |digest| &digest.effects,
        );
        if old.jump_targets != new.jump_targets || item.differs(|digest| &digest.jumps) {
            item.push("target_changed", &old.jump_targets, &new.jump_targets);
        }
    });
    comparison.group("rule", &before.rules, &after.rules, |item, old, new| {
        item.counted(
            "trigger_changed",
            "condition_count",
            [old.condition_count, new.condition_count],
            |digest| &digest.conditions,
        );
        item.counted(
            "effect_changed",
            "effect_count",
            [old.effect_count, new.effect_count],
            |digest| &digest.effects,
        );
    });
    comparison.reachability();
    if comparison.has_digests {
        for Reordering { category, id, before, after } in reorderings(before, after) {
            comparison.add(
                category,
                "order_changed",
                id,
                json!({ "before": before, "after": after }),
            );
        }
        comparison.group(
            "property_dependency",
            &before.properties,
            &after.properties,
            dependencies,
        );
        for category in ["type", "variable", "cue", "sequence", "world"] {
            let ids = |snapshot: &DiffSnapshot| -> IndexMap<String, ()> {
                snapshot
                    .digests
                    .keys()
                    .filter_map(|key| {
                        Some((key.strip_prefix(category)?.strip_prefix(':')?.to_owned(), ()))
                    })
                    .collect()
            };
            comparison.group(category, &ids(before), &ids(after), |_, (), ()| {});
        }
    }
    let mut changes = comparison.changes;
    let rank = |change: &ChangeEntry| {
        let kind = ["added", "removed"].iter().position(|kind| *kind == change.kind).unwrap_or(2);
        (
            CATEGORIES.iter().position(|category| *category == change.category),
            kind,
            change.id.clone(),
        )
    };
    changes.sort_by_cached_key(rank);
    DiffReport { changes }
}

/// Reports a change in how many places read and write a property.
fn dependencies(item: &mut ItemComparison<'_>, old: &PropertySnapshot, new: &PropertySnapshot) {
    for (who, key, before, after) in [
        ("reader", "read_count", old.read_count, new.read_count),
        ("writer", "write_count", old.write_count, new.write_count),
    ] {
        if before != after {
            item.push(
                &format!("{who}_{}", if before < after { "added" } else { "removed" }),
                json!({ key: before }),
                json!({ key: after }),
            );
        }
    }
    item.field("orphan_status_changed", &old.orphaned, &new.orphaned);
}

fn sorted(items: &[String]) -> Vec<&String> {
    let mut items: Vec<_> = items.iter().collect();
    items.sort();
    items
}

struct Comparison<'a> {
    before: &'a DiffSnapshot,
    after: &'a DiffSnapshot,
    /// Whether both snapshots have digests.
    has_digests: bool,
    changes: Vec<ChangeEntry>,
}

impl Comparison<'_> {
    fn add(&mut self, category: &str, kind: &str, id: &str, detail: Value) {
        self.changes.push(ChangeEntry {
            category: category.to_owned(),
            kind: kind.to_owned(),
            id: id.to_owned(),
            detail,
        });
    }

    /// Reports the items of one category that were added or removed, and calls `compare` for each that is in
    /// both.
    fn group<T>(
        &mut self,
        category: &str,
        before: &IndexMap<String, T>,
        after: &IndexMap<String, T>,
        compare: impl Fn(&mut ItemComparison<'_>, &T, &T),
    ) {
        for id in after.keys().filter(|id| !before.contains_key(*id)) {
            self.add(category, "added", id, json!({}));
        }
        for (id, old) in before {
            let Some(new) = after.get(id) else {
                self.add(category, "removed", id, json!({}));
                continue;
            };
            let key = format!("{category}:{id}");
            let mut item = ItemComparison {
                digests: self.before.digests.get(&key).zip(self.after.digests.get(&key)),
                has_parted_hashes: self.before.ranked.is_some() && self.after.ranked.is_some(),
                found: Vec::new(),
            };
            compare(&mut item, old, new);
            item.other_changes();
            for (kind, detail) in item.found {
                self.add(category, &kind, id, detail);
            }
        }
    }

    fn reachability(&mut self) {
        let before = &self.before.diagnostic_keys;
        let after = &self.after.diagnostic_keys;
        for key in before.symmetric_difference(after) {
            let (kind, element_type) = match (key.code.as_str(), after.contains(key)) {
                ("URD430", true) => ("became_unreachable", "location"),
                ("URD430", false) => ("became_reachable", "location"),
                ("URD432", true) => ("choice_became_impossible", "section"),
                ("URD432", false) => ("choice_became_possible", "section"),
                _ => continue,
            };
            self.add("reachability", kind, &key.target_id, json!({ "element_type": element_type }));
        }
    }
}

/// Compares one item, such as a choice, that is in both snapshots.
struct ItemComparison<'a> {
    digests: Option<(&'a Digest, &'a Digest)>,
    /// Whether both snapshots are new enough to have [`Digest::parted`].
    has_parted_hashes: bool,
    /// Each kind of change, with its detail.
    found: Vec<(String, Value)>,
}

type DigestField = fn(&Digest) -> &String;

impl ItemComparison<'_> {
    fn push(&mut self, kind: &str, before: impl Serialize, after: impl Serialize) {
        self.found.push((kind.to_owned(), json!({ "before": before, "after": after })));
    }

    fn field<T: PartialEq + Serialize>(&mut self, kind: &str, before: &T, after: &T) {
        if before != after {
            self.push(kind, before, after);
        }
    }

    fn differs(&self, part: DigestField) -> bool {
        self.digests.is_some_and(|(before, after)| part(before) != part(after))
    }

    /// Reports a change in the conditions or the effects, with their number before and after.
    fn counted(&mut self, kind: &str, key: &str, [before, after]: [usize; 2], part: DigestField) {
        if self.differs(part) || (self.digests.is_some() && before != after) {
            self.push(kind, json!({ key: before }), json!({ key: after }));
        }
    }

    /// Reports changed text, and any change in the digests that no earlier comparison has reported.
    fn other_changes(&mut self) {
        let Some((before, after)) = self.digests else { return };
        self.field("text_changed", &before.text, &after.text);
        // A child that comes or goes is a change of its own.
        let shared = |own: &'_ Digest, other: &Digest| {
            let other: FxHashSet<_> = other.children.iter().collect();
            own.children.iter().filter(|child| other.contains(child)).cloned().collect::<Vec<_>>()
        };
        let is_reported =
            |kinds: &[&str]| self.found.iter().any(|(kind, _)| kinds.contains(&kind.as_str()));
        let has_unreported_logic = (before.conditions != after.conditions
            && !is_reported(&["condition_changed", "guard_changed", "trigger_changed"]))
            || (before.effects != after.effects && !is_reported(&["effect_changed"]));
        if has_unreported_logic
            || (before.all != after.all && self.found.is_empty())
            || (self.has_parted_hashes && before.parted != after.parted && self.found.is_empty())
            || shared(before, after) != shared(after, before)
        {
            self.push("changed", &before.all, &after.all);
        }
    }
}
