//! Which routines may follow while a turn settles, and after it has ended. The model says what those are.

use petgraph::graph::NodeIndex;
use urd_engine::{BlockId, Candidates, Cell, Cursor, LocationId, Menu, Pick, SectionId, SlotId};

use super::{
    Action, PlayerPlace, RestingPoint,
    builder::{Builder, EMPTY, Entry, Heads, Situation, with, with_place},
};
use crate::prove::AnyMoment;

impl Builder<'_, '_> {
    /// Adds all that comes after an entry's node, up to the next entries.
    pub(super) fn follow(&mut self, entry: Entry, node: NodeIndex, situation: Situation) {
        let heads = vec![(node, situation)];
        match entry {
            Entry::Routine(cursor) => self.routine(heads, cursor),
            Entry::HostMove => {
                for location in self.possible.locations_of(self.model.player()) {
                    let arriving = with_place(heads.clone(), PlayerPlace::In(location));
                    self.arrive(arriving, location, Cursor::at(BlockId::RETURN));
                }
            }
            Entry::Settle => self.settle(heads, situation),
            Entry::Wait => {
                self.host_steps(&heads);
                self.options(&heads, situation.rest);
            }
        }
    }

    fn settle(&mut self, heads: Heads, situation: Situation) {
        let model = self.model;
        // Each rule leads back here, so it may fire any number of times, in any order, or not at all.
        let raised = self.agendas[situation.agenda].clone();
        for rule in raised.iter().chain(&model.always) {
            self.routine(heads.clone(), Cursor::at(model[*rule].entry));
        }

        let Some(menu) = model.open_menu(situation.rest.menu) else {
            match model.due_phase(situation.rest.progress) {
                Some(phase) => self.routine(heads, Cursor::at(phase)),
                None => self.end_turn(heads),
            }
            return;
        };
        if !menu.choices.is_empty() {
            self.end_turn(heads.clone());
        }
        if self.possible.may_run_out(menu.choices, menu.bound, &AnyMoment) {
            let run_out = self.then(&heads, Action::RunOut(menu.choices, menu.bound));
            self.routine(run_out, Cursor::at(menu.when_empty));
        }
    }

    fn end_turn(&mut self, heads: Heads) {
        self.link(with(heads, |situation| situation.agenda = EMPTY), Entry::Wait);
    }

    fn options(&mut self, heads: &Heads, rest: RestingPoint) {
        let model = self.model;
        let mut here = rest.place.location();
        if rest.place == PlayerPlace::Unknown {
            let mut locations = self.possible.locations_of(model.player());
            if rest.menu == Menu::Closed {
                // Each location that the player may be in has options of its own.
                for location in locations {
                    self.end_turn(with_place(heads.clone(), PlayerPlace::In(location)));
                }
            } else {
                // Any location will do, since a menu asks only whether the player has one.
                here = locations.next();
            }
        }
        here = here.filter(|_| rest.calls == EMPTY);
        let mut picks = Vec::new();
        model.each_candidates((rest.menu, rest.progress, here), |candidates| {
            self.add_picks(candidates, here, &mut picks)
        });
        for pick in picks {
            let start = model.start_of(pick, rest.progress);
            match pick {
                // A jump may enter a section too, and shares its nodes.
                Pick::Talk(_) => self.link(heads.clone(), Entry::Routine(start)),
                Pick::Choice(..) | Pick::Exit(_) | Pick::Leave | Pick::Continue => {
                    self.routine(heads.clone(), start)
                }
            }
        }
    }

    fn add_picks(
        &self,
        candidates: Candidates<'_>,
        here: Option<LocationId>,
        picks: &mut Vec<Pick>,
    ) {
        let may_be_here = |section: &&SectionId| {
            let Some((speaker, here)) = self.model[**section].first_speaker.zip(here) else {
                return false;
            };
            self.possible.holders(speaker).contains(&Cell::Location(here))
        };
        match candidates {
            Candidates::Choices(choices, outer) => {
                for &id in choices {
                    for bound in self.possible.listings(id, outer, &AnyMoment) {
                        picks.push(Pick::Choice(id, bound));
                    }
                }
            }
            Candidates::Always(pick) => picks.push(pick),
            Candidates::Talks { at_home, wandering } => {
                let talks = at_home.iter().chain(wandering.iter().filter(may_be_here));
                picks.extend(talks.copied().map(Pick::Talk));
            }
            Candidates::HostedTalks(talks) => picks.extend(talks.iter().copied().map(Pick::Talk)),
            Candidates::Exits(exits) => {
                picks.extend(exits.iter().map(|&(_, exit)| Pick::Exit(exit)))
            }
        }
    }

    /// The graph does not know what a hosted slot holds. It does know what a change to one may set off.
    fn host_steps(&mut self, heads: &Heads) {
        let model = self.model;
        let mut changed = heads.clone();
        let mut has_hosted = false;
        let mut may_move_player = false;
        for ty in model.types.iter().filter(|ty| ty.is_hosted) {
            for &entity in &ty.entities {
                let first = model[entity].container.0;
                let slots = (first..first + ty.properties.len() as u32).map(SlotId);
                changed = self.raise(changed, slots.flat_map(|slot| model.change_triggers(slot)));
                changed = self.raise_entries(changed, entity, None);
                has_hosted = true;
                may_move_player |= self.possible.may_hold(entity, model.player());
            }
        }
        for slot in model.hosted_variables() {
            changed = self.raise(changed, model.change_triggers(slot));
            has_hosted = true;
        }
        if !has_hosted {
            return;
        }
        if may_move_player {
            let lost = with_place(changed.clone(), PlayerPlace::Unknown);
            // An arrival closes the menu and ends all calls anyway. To do that first lets all menus share one entry.
            let arriving = with(lost.clone(), |situation| {
                situation.rest.menu = Menu::Closed;
                situation.rest.calls = EMPTY;
            });
            self.link(arriving, Entry::HostMove);
            if self.possible.may_be_held(model.player()) {
                changed.extend(lost);
            }
        }
        self.link(changed, Entry::Settle);
    }
}
