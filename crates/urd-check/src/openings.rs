//! Which sections a player can open, with no jump to lead there.
//!
//! The rule is [`JumpsIn::make_opening`], which the engine follows too. This finds what it asks for.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use urd_db::{Db, SourceFile, WorldId};
use urd_link::{JumpTo, LinkedBlock, ResolvedPiece, linked_files, resolve_file};
use urd_model::{BlockKind, RefId, Role, Step, TextLine, Voice, walk_steps};
use urd_schema::{JumpsIn, SectionPlace};

/// The sections of one piece, and its jumps to any. Most edits leave it equal.
#[derive(Default, PartialEq, Eq)]
struct PieceSections {
    sections: Vec<NamedSection>,
    jumps: Vec<SectionJump>,
}

/// A section that is no gather.
#[derive(PartialEq, Eq)]
struct NamedSection {
    stem: SmolStr,
    name: SmolStr,
    location: Option<SmolStr>,
    is_hosted: bool,
}

/// A call of a section, or a jump to it from anywhere but that section and its gathers.
#[derive(PartialEq, Eq)]
struct SectionJump {
    /// The stem of the section's file, and its name.
    to: (SmolStr, SmolStr),
    /// The location, if the jump stands in that location's own lines.
    from_location: Option<SmolStr>,
    /// The stem and the name of the section that it stands in. A gather counts as a part of the section above it.
    from_section: Option<(SmolStr, SmolStr)>,
    is_from_other_file: bool,
    is_call: bool,
}

#[salsa::tracked]
fn piece_sections<'db>(db: &'db dyn Db, piece: ResolvedPiece<'db>) -> PieceSections {
    let mut found = PieceSections::default();
    for block in piece.linked(db).blocks().filter(LinkedBlock::is_live) {
        let is_section = block.kind == BlockKind::Section;
        if is_section && block.head.gather.is_none() {
            found.sections.push(NamedSection {
                stem: block.piece.stem().clone(),
                name: block.own_name().clone(),
                location: block.location_id().cloned(),
                is_hosted: block.head.is_hosted,
            });
        }
        let own_section = is_section.then(|| block.gather_of().unwrap_or(block.own_name()));
        let is_only_read = |id: RefId| matches!(block[id].role, Role::Visits | Role::Exhausted);
        for id in RefId::all(&block)
            .filter(|&id| block.jump(id) == Some(JumpTo::Section) && !is_only_read(id))
        {
            let (stem, name) = block.section_path(block.name(id));
            let is_from_other_file = stem != block.piece.stem();
            let is_call = block[id].role == Role::Call;
            if is_call || is_from_other_file || own_section.is_none_or(|own| own != name) {
                found.jumps.push(SectionJump {
                    to: (stem.into(), name.into()),
                    from_location: (block.kind == BlockKind::Location)
                        .then(|| block.head.id.clone()),
                    from_section: own_section.map(|own| (block.piece.stem().clone(), own.clone())),
                    is_from_other_file,
                    is_call,
                });
            }
        }
    }
    found
}

/// The names of the opening sections of each file.
#[salsa::tracked]
fn world_openings(db: &dyn Db, world: WorldId) -> FxHashMap<SourceFile, FxHashSet<SmolStr>> {
    let mut pieces = Vec::new();
    let mut jumps_to = FxHashMap::<_, Vec<_>>::default();
    for file in linked_files(db, world) {
        for &piece in resolve_file(db, world, file) {
            let found = piece_sections(db, piece);
            for jump in &found.jumps {
                jumps_to.entry((&jump.to.0, &jump.to.1)).or_default().push(jump);
            }
            pieces.push((file, found));
        }
    }

    let mut openings = FxHashMap::<_, FxHashSet<_>>::default();
    // A section is the first of its location or, if it has none, of its file.
    let mut seen_groups = FxHashSet::default();
    for (file, found) in pieces {
        for NamedSection { stem, name, location, is_hosted } in &found.sections {
            let group = location.as_ref().ok_or(stem);
            let place = SectionPlace {
                has_location: location.is_some(),
                is_first: seen_groups.insert(group),
                is_hosted: *is_hosted,
            };
            let jumps = jumps_to.get(&(stem, name)).map_or(&[][..], Vec::as_slice);
            let jumps = JumpsIn {
                from_outside: !jumps.is_empty(),
                from_home: jumps.iter().any(|jump| jump.from_location == *location),
                from_other_file: jumps.iter().any(|jump| jump.is_from_other_file),
            };
            if jumps.make_opening(place) {
                openings.entry(file).or_default().insert(name.clone());
            }
        }
    }
    openings
}

/// The names of a file's opening sections. It is a query of its own, so that a change to one file's does not
/// reach the other files.
#[salsa::tracked]
pub fn opening_sections(db: &dyn Db, world: WorldId, file: SourceFile) -> FxHashSet<SmolStr> {
    world_openings(db, world).get(&file).cloned().unwrap_or_default()
}

/// The stem and the name of each section that is called, or that a jump from such a section leads to.
#[salsa::tracked]
fn sections_in_calls(db: &dyn Db, world: WorldId) -> FxHashSet<(SmolStr, SmolStr)> {
    let mut waiting = Vec::new();
    let mut jumps_from = FxHashMap::<_, Vec<_>>::default();
    for &piece in linked_files(db, world).flat_map(|file| resolve_file(db, world, file)) {
        for jump in &piece_sections(db, piece).jumps {
            if jump.is_call {
                waiting.push(&jump.to);
            } else if let Some(from) = &jump.from_section {
                jumps_from.entry(from).or_default().push(&jump.to);
            }
        }
    }
    let mut found = FxHashSet::default();
    while let Some(section) = waiting.pop() {
        if found.insert(section.clone()) {
            waiting.extend(jumps_from.get(section).into_iter().flatten());
        }
    }
    found
}

/// Whether a section or a gather may play inside a call.
pub(crate) fn is_in_call(section: &LinkedBlock<'_>) -> bool {
    let in_calls = sections_in_calls(section.piece.db, section.piece.world);
    let mut names = section.gather_of().into_iter().chain([section.own_name()]);
    names.any(|name| in_calls.contains(&(section.piece.stem().clone(), name.clone())))
}

/// Whether anyone speaks in a section before its menu. It is then at home wherever that entity is.
pub fn has_speaker(section: &LinkedBlock<'_>) -> bool {
    let mut found = false;
    walk_steps(&section.body.steps, &mut |step| {
        found |= matches!(step, Step::Text(TextLine { voice: Voice::Speech(_), .. }));
    });
    found
}
