//! Entities whose `container` override cannot be where they start.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use urd_db::{Code, Db, SourceFile, WorldId};
use urd_link::{Finding, Spot, Target, files_in_order, linked_piece};
use urd_model::{Namespace, OrderedMap, front_pieces};

use super::map::locations;

#[derive(Debug, PartialEq, Eq)]
struct Start {
    entity: SmolStr,
    spot: Spot,
    place: StartsIn,
}

#[derive(Debug, PartialEq, Eq)]
enum StartsIn {
    Entity(SmolStr),
    Location(SmolStr),
}

#[salsa::tracked(returns(deref))]
fn starts(db: &dyn Db, world: WorldId, file: SourceFile) -> Vec<Start> {
    let mut starts = Vec::new();
    for front in front_pieces(db, file).flat_map(|piece| linked_piece(db, world, piece).blocks()) {
        for (ordinal, def) in front.entity_defs().iter().enumerate() {
            let entity = &def.name.text;
            let Some(id) = def.container().and_then(|given| given.operand.reference()) else {
                continue;
            };
            if front.piece.replaced().has(Namespace::Entity, entity) {
                continue;
            }
            let place = match front.target(id) {
                Target::Location => StartsIn::Location(front[id].location_id()),
                Target::Entity(_) | Target::Player(_) => StartsIn::Entity(front.name(id).clone()),
                _ => continue,
            };
            let spot = Spot::Container(front.piece.id, ordinal);
            starts.push(Start { entity: entity.clone(), spot, place });
        }
    }
    starts
}

type Starts<'db> = OrderedMap<&'db SmolStr, (SourceFile, &'db Start)>;

#[salsa::tracked]
pub fn start_findings(db: &dyn Db, world: WorldId) -> Vec<Finding> {
    let files = files_in_order(db, world);
    let of_file =
        |file| starts(db, world, file).iter().map(move |start| (&start.entity, (file, start)));
    let starts: Starts<'_> = files.flat_map(of_file).collect();
    if starts.is_empty() {
        return Vec::new();
    }
    let mut findings = circles(&starts);
    let mut reported = FxHashSet::default();
    for (file, location) in locations(db, world) {
        for (entity, listed) in &location.contents {
            let Some(&(home, start)) = starts.get(entity) else { continue };
            if start.place == StartsIn::Location(location.id.clone()) || !reported.insert(entity) {
                continue;
            }
            let message = format!("'@{entity}' starts here, but '{}' lists it too.", location.id);
            let finding =
                Finding::new(Code::ListedTwice, start.spot.clone().in_file(home), message);
            findings.push(
                finding
                    .related(listed.clone().in_file(file), "this does not count")
                    .help("Remove one of the two."),
            );
        }
    }
    findings
}

/// Reports each entity that starts inside itself, directly or through others.
fn circles(starts: &Starts<'_>) -> Vec<Finding> {
    let holder = |index: usize| match &starts[index].1.place {
        StartsIn::Entity(name) => starts.get_index_of(name),
        StartsIn::Location(_) => None,
    };
    // For each entity, the one from which it was first reached. A walk that meets its own trail has found a circle.
    let mut walks = FxHashMap::default();
    let mut findings = Vec::new();
    for first in 0..starts.len() {
        let mut at = Some(first);
        while let Some(index) = at.filter(|index| !walks.contains_key(index)) {
            walks.insert(index, first);
            at = holder(index);
        }
        let Some(entry) = at.filter(|index| walks[index] == first) else { continue };
        let circle = std::iter::successors(Some(entry), |&index| {
            holder(index).filter(|&next| next != entry)
        });
        findings.extend(circle.map(|index| {
            let (file, start) = starts[index];
            let message = format!(
                "'@{}' starts inside itself, directly or through others, and so is in no location.",
                start.entity
            );
            Finding::new(Code::ListedTwice, start.spot.clone().in_file(file), message)
                .help("Let the outermost of them start in a location.")
        }));
    }
    findings
}
