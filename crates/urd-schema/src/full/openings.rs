//! Which sections of a compiled world a player can start by themselves. The engine and `urd diff` both ask here.
//!
//! The rule is [`JumpsIn::make_opening`], which the compiler follows for a source.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Choice, FullWorld, Step};
use crate::shown::{JumpsIn, SectionPlace};

#[derive(Clone, Copy, Default)]
pub struct SectionRole {
    /// It is the first of its location or, if it has none, of its file. A gather never is.
    pub is_first: bool,
    pub is_opening: bool,
}

/// The body that a jump stands in, with its choices.
#[derive(Clone, Copy)]
enum Origin<'w> {
    Location(&'w str),
    /// A gather counts as a part of the section that it goes on from.
    Section(&'w str),
    Sequence,
}

/// Maps the ID of each section to its location, and to where the jumps to it come from.
type Jumps<'w> = FxHashMap<&'w str, (Option<&'w str>, JumpsIn)>;

impl FullWorld {
    /// The role of each section, in the order of `dialogue`.
    pub fn section_roles(&self) -> Vec<SectionRole> {
        let jumps = self.jumps();
        let mut seen_groups = FxHashSet::default();
        let mut roles = Vec::with_capacity(self.dialogue.0.len());
        for (id, section) in self.dialogue.iter() {
            if section.gather_of.is_some() {
                roles.push(SectionRole::default());
                continue;
            }
            let has_location = section.location.is_some();
            let file = id.rsplit_once('/').unwrap_or_default().0;
            let group = section.location.as_deref().unwrap_or(file);
            let is_first = seen_groups.insert((has_location, group));
            let place = SectionPlace { has_location, is_first, is_hosted: section.hosted };
            let is_opening = jumps[id.as_str()].1.make_opening(place);
            roles.push(SectionRole { is_first, is_opening });
        }
        roles
    }

    fn jumps(&self) -> Jumps<'_> {
        let mut jumps = Jumps::default();
        jumps.reserve(self.dialogue.0.len());
        for (id, section) in self.dialogue.iter() {
            jumps.insert(id, (section.location.as_deref(), JumpsIn::default()));
        }
        for (id, location) in self.locations.iter() {
            add_body(&mut jumps, Origin::Location(id), &location.body, &location.choices);
        }
        for (_, sequence) in self.sequences.iter() {
            add_body(&mut jumps, Origin::Sequence, &sequence.body, &[]);
            for phase in &sequence.phases {
                add_body(&mut jumps, Origin::Sequence, &phase.body, &phase.choices);
            }
        }
        for (id, section) in self.dialogue.iter() {
            let origin = Origin::Section(section.gather_of.as_ref().unwrap_or(id));
            add_body(&mut jumps, origin, &section.body, &section.choices);
            add_body(&mut jumps, origin, &section.exhausted, &[]);
        }
        jumps
    }
}

fn add_body<'w>(
    jumps: &mut Jumps<'w>,
    origin: Origin<'w>,
    steps: &'w [Step],
    choices: &'w [Choice],
) {
    for step in steps {
        step.targets(&mut |target| {
            let Some((home, jumps_in)) = jumps.get_mut(target.section) else { return };
            let is_from_itself = matches!(origin, Origin::Section(id) if id == target.section);
            jumps_in.from_outside |= target.is_call || !is_from_itself;
            jumps_in.from_home |= matches!(origin, Origin::Location(id) if Some(id) == *home);
            jumps_in.from_other_file |= target.is_across;
        });
    }
    for choice in choices {
        add_body(jumps, origin, &choice.body, &choice.choices);
    }
}
