//! The ways into a turn, and through the settling at its end.

use petgraph::graph::NodeIndex;
use urd_engine::{
    Bound, Cell, ChoiceId, Jump, LocationId, Menu, Owner, PhaseId, Progress, RuleId, SectionId,
    SlotId, Step,
};

use super::{
    Action, Rest, Whereabouts,
    builder::{Builder, Entry, Heads, Situation, with, with_menu},
};
use crate::{explore::prove::AnyMoment, items::Item};

impl<'m> Builder<'_, 'm> {
    pub(super) fn start(&mut self, mut heads: Heads) {
        let model = self.model;
        let opening = model.entry.map_or(&[][..], |id| &model[id].body.steps);
        if let Some(location) = model.initial.location_of(model, model.player()) {
            heads = match opening.iter().all(|step| matches!(step, Step::Line(_))) {
                true => self.arrive(heads, location),
                false => self.nested(|builder| builder.arrive(heads, location)),
            };
        }
        heads = self.run(heads, opening, None, None);
        if let Some(section) = model.starting_section {
            heads = self.jump(heads, Jump::Section(section));
        }
        self.link(heads, Entry::Settle);
    }

    /// Adds all that comes after an entry's node, up to the next entries.
    pub(super) fn follow(&mut self, entry: Entry, node: NodeIndex, situation: Situation) {
        let heads = vec![(node, situation)];
        let unsettled = match entry {
            Entry::Section(id) => self.section(&heads, id),
            Entry::Arrival(id) => self.location_body(&heads, id),
            Entry::Choice(id, bound) => self.choose(&heads, id, bound),
            Entry::HostMove => self.carry_anywhere(&heads),
            Entry::Settle => {
                [self.try_rules(&heads, situation), self.settle(heads, situation.rest)].concat()
            }
            Entry::Wait => [self.host_steps(&heads), self.options(heads, situation.rest)].concat(),
        };
        self.link(unsettled, Entry::Settle);
    }

    fn choose(&mut self, heads: &Heads, id: ChoiceId, bound: Bound) -> Heads {
        let choice = &self.model[id];
        let entered = self.enter(heads, Item::Choice(id), bound);
        let mut heads = self.raise(entered, choice.triggers);
        if let Owner::Phase(_) = choice.parent {
            heads = with(heads, end_phase);
        }
        let (menu, onward) = match choice.body.choices.is_empty() {
            true => (choice.section.map_or(Menu::Closed, Menu::Section), choice.onward),
            false => (Menu::Choice(id, bound), None),
        };
        self.run(with_menu(heads, menu), &choice.body.steps, bound, onward)
    }

    /// Each may fire any number of times, in any order, or not at all.
    fn try_rules(&mut self, heads: &Heads, situation: Situation) -> Heads {
        let rules: Vec<RuleId> =
            self.agendas[situation.agenda].iter().chain(&self.model.always).copied().collect();
        let mut all = Vec::new();
        for rule in rules {
            for bound in self.known.demands.bounds(Item::Rule(rule)) {
                let mut fired = self.enter(heads, Item::Rule(rule), bound);
                for effect in &self.model[rule].effects {
                    fired = self.effect(fired, effect, bound);
                }
                all.extend(fired);
            }
        }
        all
    }

    fn settle(&mut self, heads: Heads, rest: Rest) -> Heads {
        let model = self.model;
        let (choices, bound) = match rest.menu {
            Menu::Choice(id, bound) => (&*model[id].body.choices, bound),
            Menu::Section(id) => (&*model[id].body.choices, None),
            Menu::Closed => return self.advance_sequence(heads, rest.progress),
        };
        if !choices.is_empty() {
            self.end_turn(heads.clone());
        }
        if !self.possible.may_run_out(choices, bound, &AnyMoment) {
            return Vec::new();
        }
        let spent = self.then(&heads, Action::RunOut(choices, bound));
        match rest.menu {
            Menu::Choice(id, _) => self.go_on(
                with_menu(spent, model[id].section.map_or(Menu::Closed, Menu::Section)),
                model[id].onward,
            ),
            Menu::Section(id) => self.run(
                with_menu(spent, Menu::Closed),
                &model[id].exhausted,
                None,
                model[id].onward,
            ),
            Menu::Closed => Vec::new(),
        }
    }

    fn advance_sequence(&mut self, heads: Heads, progress: Progress) -> Heads {
        let next = match progress {
            Progress::Started(sequence) => self.model[sequence].phases.first().copied(),
            Progress::Past(phase) => self.model.next_phase(phase),
            Progress::None | Progress::In(_) => None,
        };
        let Some(id) = next else {
            self.end_turn(heads);
            return Vec::new();
        };
        let phase = &self.model[id];
        let at = |heads, progress| with(heads, |situation| situation.rest.progress = progress);
        let skipped = at(self.fail(&heads, &phase.body.gate, None), Progress::Past(id));
        let begun = at(
            self.enter(&heads, Item::Phase(id), None),
            if phase.is_auto { Progress::Past(id) } else { Progress::In(id) },
        );
        let begun = self.raise(begun, [phase.trigger]);
        [skipped, self.run(begun, &phase.body.steps, None, None)].concat()
    }

    fn end_turn(&mut self, heads: Heads) {
        self.link(with(heads, |situation| situation.agenda = 0), Entry::Wait);
    }

    fn options(&mut self, heads: Heads, rest: Rest) -> Heads {
        let model = self.model;
        match rest.menu {
            Menu::Choice(id, bound) => self.offer(&heads, &model[id].body.choices, bound),
            Menu::Section(id) => {
                self.offer(&heads, &model[id].body.choices, None);
                if model[id].is_opening
                    && rest.place != Whereabouts::Destroyed
                    && !model.locations.is_empty()
                {
                    return with_menu(heads, Menu::Closed);
                }
            }
            Menu::Closed => return self.options_without_menu(heads, rest),
        }
        Vec::new()
    }

    fn options_without_menu(&mut self, heads: Heads, rest: Rest) -> Heads {
        let mut all = Vec::new();
        if let Progress::In(phase) = rest.progress {
            all.extend(self.phase_options(&heads, phase));
        }
        for &section in &self.model.hosted_talks {
            self.link(heads.clone(), Entry::Section(section));
        }
        match rest.place {
            Whereabouts::In(location) => all.extend(self.location_options(&heads, location)),
            Whereabouts::Destroyed => {}
            Whereabouts::Unknown => {
                for location in self.possible.locations_of(self.model.player()) {
                    self.end_turn(with(heads.clone(), |situation| {
                        situation.rest.place = Whereabouts::In(location)
                    }));
                }
            }
        }
        all
    }

    fn phase_options(&mut self, heads: &Heads, phase: PhaseId) -> Heads {
        let choices = &self.model[phase].body.choices;
        self.offer(heads, choices, None);
        if choices.is_empty() { with(heads.clone(), end_phase) } else { Vec::new() }
    }

    fn location_options(&mut self, heads: &Heads, id: LocationId) -> Heads {
        let (model, possible) = (self.model, self.possible);
        self.offer(heads, &model[id].body.choices, None);
        let may_be_here = |section: &&SectionId| {
            model[**section]
                .first_speaker
                .is_some_and(|speaker| possible.holders(speaker).contains(&Cell::Location(id)))
        };
        for &section in model[id].talks.iter().chain(model.wandering.iter().filter(may_be_here)) {
            self.link(heads.clone(), Entry::Section(section));
        }
        model[id].exits.iter().flat_map(|&(_, exit)| self.take_exit(heads, exit)).collect()
    }

    fn offer(&mut self, heads: &Heads, choices: &[ChoiceId], outer: Bound) {
        for &id in choices {
            for bound in self.possible.listings(id, outer, &AnyMoment) {
                self.link(with_menu(heads.clone(), Menu::Closed), Entry::Choice(id, bound));
            }
        }
    }

    /// What a hosted slot holds is not in the graph, but what a change to it sets off is.
    fn host_steps(&mut self, heads: &Heads) -> Heads {
        let (model, mut changed, mut moves_player) = (self.model, heads.clone(), false);
        let mut entities =
            model.types.iter().filter(|ty| ty.is_hosted).flat_map(|ty| &ty.entities).peekable();
        if entities.peek().is_none() {
            return Vec::new();
        }
        for &entity in entities {
            let slots = (0..model[model[entity].ty].properties.len() as u32)
                .map(|offset| SlotId(model[entity].container.0 + offset));
            changed = self.raise(changed, slots.flat_map(|slot| model.change_triggers(slot)));
            changed = self.raise_entries(changed, entity);
            moves_player |= self.possible.may_hold(entity, model.player());
        }
        if moves_player {
            let lost =
                with(changed.clone(), |situation| situation.rest.place = Whereabouts::Unknown);
            self.link(with_menu(lost.clone(), Menu::Closed), Entry::HostMove);
            changed.extend(lost.into_iter().filter(|_| self.possible.may_be_held(model.player())));
        }
        changed
    }

    fn carry_anywhere(&mut self, heads: &Heads) -> Heads {
        let locations = self.possible.locations_of(self.model.player());
        locations
            .flat_map(|location| {
                self.arrive(
                    with(heads.clone(), |situation| {
                        situation.rest.place = Whereabouts::In(location)
                    }),
                    location,
                )
            })
            .collect()
    }
}

fn end_phase(situation: &mut Situation) {
    if let Progress::In(phase) = situation.rest.progress {
        situation.rest.progress = Progress::Past(phase);
    }
}
