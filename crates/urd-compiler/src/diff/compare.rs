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
const CATEGORIES: [&str; 12] = [
    "entity",
    "location",
    "exit",
    "section",
    "choice",
    "rule",
    "property_dependency",
    "reachability",
    "type",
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
        is_whole: !before.digests.is_empty() && !after.digests.is_empty(),
        changes: Vec::new(),
    };
    comparison.group("entity", &before.entities, &after.entities, |thing, a, b| {
        thing.field("type_changed", &a.entity_type, &b.entity_type);
        thing.field("default_changed", &a.properties, &b.properties);
        thing.field("container_changed", &a.container, &b.container);
    });
    comparison.group("location", &before.locations, &after.locations, |_, _, _| {});
    comparison.group("exit", &before.exits, &after.exits, |thing, a, b| {
        thing.field("target_changed", &a.to, &b.to);
        let guards = |exit: &ExitSnapshot| json!({ "is_conditional": exit.is_conditional, "guard_count": exit.guard_count });
        if a.is_conditional != b.is_conditional || thing.differs(|digest| &digest.conditions) {
            thing.push("condition_changed", guards(a), guards(b));
        }
    });
    comparison.group("section", &before.sections, &after.sections, |thing, a, b| {
        if sorted(&a.jump_targets) != sorted(&b.jump_targets) {
            thing.push("jumps_changed", &a.jump_targets, &b.jump_targets);
        }
    });
    comparison.group("choice", &before.choices, &after.choices, |thing, a, b| {
        thing.field("label_changed", &a.label, &b.label);
        thing.field("sticky_changed", &a.sticky, &b.sticky);
        thing.counted(
            "guard_changed",
            "condition_count",
            [a.condition_count, b.condition_count],
            |digest| &digest.conditions,
        );
        thing.counted(
            "effect_changed",
            "effect_count",
            [a.effect_count, b.effect_count],
            |digest| &digest.effects,
        );
        if a.jump_targets != b.jump_targets || thing.differs(|digest| &digest.jumps) {
            thing.push("target_changed", &a.jump_targets, &b.jump_targets);
        }
    });
    comparison.group("rule", &before.rules, &after.rules, |thing, a, b| {
        thing.counted(
            "trigger_changed",
            "condition_count",
            [a.condition_count, b.condition_count],
            |digest| &digest.conditions,
        );
        thing.counted(
            "effect_changed",
            "effect_count",
            [a.effect_count, b.effect_count],
            |digest| &digest.effects,
        );
    });
    comparison.reachability();
    if comparison.is_whole {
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
        for category in ["type", "cue", "sequence", "world"] {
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

fn dependencies(thing: &mut Thing<'_>, a: &PropertySnapshot, b: &PropertySnapshot) {
    for (who, key, before, after) in [
        ("reader", "read_count", a.read_count, b.read_count),
        ("writer", "write_count", a.write_count, b.write_count),
    ] {
        if before != after {
            thing.push(
                &format!("{who}_{}", if before < after { "added" } else { "removed" }),
                json!({ key: before }),
                json!({ key: after }),
            );
        }
    }
    thing.field("orphan_status_changed", &a.orphaned, &b.orphaned);
}

fn sorted(items: &[String]) -> Vec<&String> {
    let mut items: Vec<_> = items.iter().collect();
    items.sort();
    items
}

struct Comparison<'a> {
    before: &'a DiffSnapshot,
    after: &'a DiffSnapshot,
    /// Both sides have digests.
    is_whole: bool,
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

    fn group<T>(
        &mut self,
        category: &str,
        before: &IndexMap<String, T>,
        after: &IndexMap<String, T>,
        compare: impl Fn(&mut Thing<'_>, &T, &T),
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
            let mut thing = Thing {
                digests: self.before.digests.get(&key).zip(self.after.digests.get(&key)),
                knows_partings: self.before.ranked.is_some() && self.after.ranked.is_some(),
                found: Vec::new(),
            };
            compare(&mut thing, old, new);
            thing.the_rest();
            for (kind, detail) in thing.found {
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

/// One thing that is on both sides.
struct Thing<'a> {
    digests: Option<(&'a Digest, &'a Digest)>,
    /// Neither side is so old that it lacks [`Digest::parted`].
    knows_partings: bool,
    /// Each kind of change, with its detail.
    found: Vec<(String, Value)>,
}

type DigestField = fn(&Digest) -> &String;

impl Thing<'_> {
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

    fn counted(&mut self, kind: &str, key: &str, [before, after]: [usize; 2], part: DigestField) {
        if self.differs(part) || (self.digests.is_some() && before != after) {
            self.push(kind, json!({ key: before }), json!({ key: after }));
        }
    }

    /// What has no kind of its own.
    fn the_rest(&mut self) {
        let Some((before, after)) = self.digests else { return };
        self.field("text_changed", &before.text, &after.text);
        // A child that comes or goes is a change of its own.
        let shared = |own: &'_ Digest, other: &Digest| {
            let other: FxHashSet<_> = other.children.iter().collect();
            own.children.iter().filter(|child| other.contains(child)).cloned().collect::<Vec<_>>()
        };
        let is_told =
            |kinds: &[&str]| self.found.iter().any(|(kind, _)| kinds.contains(&kind.as_str()));
        let has_untold_logic = (before.conditions != after.conditions
            && !is_told(&["condition_changed", "guard_changed", "trigger_changed"]))
            || (before.effects != after.effects && !is_told(&["effect_changed"]));
        if has_untold_logic
            || (before.all != after.all && self.found.is_empty())
            || (self.knows_partings && before.parted != after.parted && self.found.is_empty())
            || shared(before, after) != shared(after, before)
        {
            self.push("changed", &before.all, &after.all);
        }
    }
}
