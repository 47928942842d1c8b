//! The map: which locations can be reached, and where entities start.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use urd_db::{Code, Db, SourceFile, WorldId};
use urd_link::{
    Finding, Phrase, Spot, files_in_order, import_graph, nearest, replaced, symbol_table,
    world_info,
};
use urd_model::{BlockId, BlockKind, Namespace, file_ast};

use super::moves::Arrivals;

#[derive(Debug, PartialEq, Eq)]
pub(super) struct MapLocation {
    pub(super) id: SmolStr,
    head: BlockId,
    damaged: bool,
    /// The locations that exits name. Those that are not imported count too, since they have their own error.
    destinations: Vec<SmolStr>,
    /// Each entity, declared or not, with where it is listed.
    pub(super) contents: Vec<(SmolStr, Spot)>,
}

/// The locations that no overlay replaces.
#[salsa::tracked(returns(deref))]
fn file_map(db: &dyn Db, world: WorldId, file: SourceFile) -> Vec<MapLocation> {
    let ast = file_ast(db, file);
    let replaced = replaced(db, world, file);
    let mut locations = Vec::new();
    for head in ast.outlines() {
        let is_location = head.kind == BlockKind::Location && !head.name.is_empty();
        if !is_location || replaced.has(Namespace::Location, &head.name) {
            continue;
        }
        let mut destinations = Vec::new();
        let mut contents = Vec::new();
        for block in ast.blocks_under(head.id) {
            destinations.extend(block.own.exits.iter().filter_map(|exit| exit.destination.clone()));
            for (index, name) in block.own.listed.iter().enumerate() {
                contents.push((name.clone(), Spot::Listed(block.own.id, index)));
            }
        }
        locations.push(MapLocation {
            id: head.name.clone(),
            head: head.id,
            damaged: head.damaged,
            destinations,
            contents,
        });
    }
    locations
}

pub(super) fn locations(db: &dyn Db, world: WorldId) -> Vec<(SourceFile, &MapLocation)> {
    let of_file = |file| file_map(db, world, file).iter().map(move |location| (file, location));
    files_in_order(db, world).flat_map(of_file).collect()
}

/// The ID of the first location that lists an entity.
pub fn listed_in<'db>(db: &'db dyn Db, world: WorldId, entity: &str) -> Option<&'db SmolStr> {
    let mut locations = locations(db, world).into_iter().map(|(_, location)| location);
    locations
        .find(|location| location.contents.iter().any(|(name, _)| name == entity))
        .map(|location| &location.id)
}

/// The locations to which exits lead from the start. Returns `None` if there is no start.
pub fn reachable_locations(db: &dyn Db, world: WorldId) -> Option<FxHashSet<&str>> {
    reached_with(db, world, &Arrivals::default())
}

/// The locations that can be reached from the start by exits and by `arrivals`.
fn reached_with<'db>(
    db: &'db dyn Db,
    world: WorldId,
    arrivals: &Arrivals<'db>,
) -> Option<FxHashSet<&'db str>> {
    let moved_from = |location| arrivals.from.get(&location).into_iter().flatten();
    let start = world_info(db, world).start.as_ref()?;
    let locations = locations(db, world);
    let mut exits = FxHashMap::with_capacity_and_hasher(locations.len(), rustc_hash::FxBuildHasher);
    for (_, location) in locations {
        exits.entry(location.id.as_str()).or_insert(&location.destinations);
    }
    let mut reached = FxHashSet::with_capacity_and_hasher(exits.len(), rustc_hash::FxBuildHasher);
    let mut stack = vec![start.as_str()];
    stack.extend(moved_from(None));
    while let Some(location) = stack.pop() {
        if !reached.insert(location) {
            continue;
        }
        stack.extend(moved_from(Some(location)));
        match exits.get(location) {
            Some(destinations) => stack.extend(destinations.iter().map(SmolStr::as_str)),
            // This is a section on the way, which has no exits of its own.
            None if location.contains('/') => {}
            // A misspelt destination has its error. The place that it meant needs no warning too.
            None => stack.extend(
                nearest(db, world, world.entry(db), Namespace::Location, location, 0)
                    .map(|nearest| nearest.id().as_str()),
            ),
        }
    }
    Some(reached)
}

#[salsa::tracked]
pub fn map_findings(db: &dyn Db, world: WorldId) -> Vec<Finding> {
    let mut findings = Vec::new();
    let locations = locations(db, world);
    let mut reached = reachable_locations(db, world);
    // Effects are read only if exits do not reach everything. So most edits to one do not run this again.
    if reached
        .as_ref()
        .is_some_and(|reached| locations.iter().any(|(_, own)| !reached.contains(own.id.as_str())))
    {
        let arrivals = Arrivals::of(db, world);
        reached = reached_with(db, world, &arrivals).filter(|_| !arrivals.may_be_anywhere);
    }
    if let Some(reached) = reached {
        for &(file, location) in locations
            .iter()
            .filter(|(_, location)| !location.damaged && !reached.contains(location.id.as_str()))
        {
            let at = Spot::Head(location.head).in_file(file);
            let finding = Finding::new(
                Code::Unreachable,
                at.clone(),
                "No path of exits leads from the start to '",
            );
            findings.push(
                finding
                    .and(Phrase::Quote(at))
                    .and("'.")
                    .help("Give another location an exit to it, or move the player there."),
            );
        }
    }
    listed_twice(db, world, &locations, &mut findings);
    findings
}

fn listed_twice(
    db: &dyn Db,
    world: WorldId,
    locations: &[(SourceFile, &MapLocation)],
    out: &mut Vec<Finding>,
) {
    let listings = || {
        locations.iter().flat_map(|&(file, location)| {
            location.contents.iter().map(move |(entity, spot)| (entity, &location.id, file, spot))
        })
    };
    let count = locations.iter().map(|(_, location)| location.contents.len()).sum();
    let mut seen = FxHashSet::with_capacity_and_hasher(count, rustc_hash::FxBuildHasher);
    // Declarations are read only if some name is listed twice. So most edits to one do not run this again.
    if listings().all(|(entity, ..)| seen.insert(entity)) {
        return;
    }
    let graph = import_graph(db, world);
    let entities = symbol_table(db, world, Namespace::Entity);
    let mut homes = FxHashMap::default();
    for (entity, location, file, spot) in listings() {
        if !entities.get(entity).is_some_and(|definition| definition.is_visible(graph, file)) {
            continue;
        }
        let at = spot.clone().in_file(file);
        let (first, first_at, latest) =
            homes.entry(entity).or_insert((location, at.clone(), location));
        if std::mem::replace(latest, location) != location {
            let message = format!(
                "'@{entity}' is listed in both '{first}' and '{location}', but can start in only one place."
            );
            let finding = Finding::new(Code::ListedTwice, at, message);
            out.push(finding.related(first_at.clone(), "first listed here"));
        }
    }
}
