//! The ways through steps, jumps and arrivals. Each function follows its namesake in the engine, and
//! gives the heads with which that returns.

use urd_engine::{
    Bound, Cell, Decision, Effect, EntityId, ExitId, Jump, Kind, LocationId, Menu, Onward, RuleId,
    SectionId, Step, Write, find_exit,
};
use urd_schema::{DecisionKind, TriggerKind};

use super::{
    Action, Whereabouts,
    builder::{Builder, Entry, Heads, with, with_menu},
};
use crate::{explore::prove::AnyMoment, items::Item};

/// What nests deeper may be a loop, which cannot be followed in place.
const MAX_NESTING: u32 = 12;

impl<'m> Builder<'_, 'm> {
    pub(super) fn run(
        &mut self,
        heads: Heads,
        steps: &'m [Step],
        bound: Bound,
        onward: Option<Onward>,
    ) -> Heads {
        let (heads, mut done) =
            (with(heads, |situation| situation.has_arrived = false), Vec::new());
        let (arrived, ended): (Heads, Heads) = self
            .steps(heads, steps, bound, &mut done)
            .into_iter()
            .partition(|(_, situation)| situation.has_arrived);
        [done, arrived, self.go_on(ended, onward)].concat()
    }

    pub(super) fn go_on(&mut self, heads: Heads, onward: Option<Onward>) -> Heads {
        match onward {
            Some(Onward::Gather(gather)) => self.jump(heads, Jump::Section(gather)),
            Some(Onward::Menu(section)) => with_menu(heads, Menu::Section(section)),
            None => heads,
        }
    }

    /// Gives the heads that get to the end, and adds to `jumped` those that return from a jump.
    fn steps(
        &mut self,
        mut heads: Heads,
        steps: &'m [Step],
        bound: Bound,
        jumped: &mut Heads,
    ) -> Heads {
        for step in steps {
            heads = match step {
                _ if heads.is_empty() => break,
                Step::Line(_) => heads,
                Step::Effect(effect) => self.effect(heads, effect, bound),
                Step::Decision(decision) => self.decision(heads, decision, bound, jumped),
                Step::Jump(jump) => {
                    jumped.extend(self.jump(heads, *jump));
                    return Vec::new();
                }
            };
        }
        heads
    }

    fn decision(
        &mut self,
        heads: Heads,
        decision: &'m Decision,
        bound: Bound,
        jumped: &mut Heads,
    ) -> Heads {
        // No arm has played before `untouched`, and one has before `played`.
        let (mut untouched, mut played) = (heads, Vec::new());
        for arm in &decision.arms {
            let tested = match decision.kind {
                DecisionKind::Each => [&untouched[..], &played].concat(),
                DecisionKind::First | DecisionKind::Drawn => untouched.clone(),
            };
            if decision.kind == DecisionKind::Each {
                played = self.fail(&played, &arm.gate, bound);
            }
            if decision.kind != DecisionKind::Drawn {
                untouched = self.fail(&untouched, &arm.gate, bound);
            }
            let entered = self.enter(&tested, Item::Branch(arm.id), bound);
            played.extend(self.steps(entered, &arm.steps, bound, jumped));
        }
        if let Some(arm) = &decision.otherwise {
            let entered = self.enter(&untouched, Item::Branch(arm.id), bound);
            played.extend(self.steps(entered, &arm.steps, bound, jumped));
        } else if decision.kind != DecisionKind::Drawn || decision.arms.is_empty() {
            played.extend(untouched);
        }
        played
    }

    pub(super) fn effect(&mut self, heads: Heads, effect: &'m Effect, bound: Bound) -> Heads {
        let model = self.model;
        let Some(write) = effect.writes(model, bound) else { return heads };
        let heads = self.then(&heads, Action::Effect(effect, bound));
        let heads = self.raise(heads, model.change_triggers(write.slot));
        if *model.kind(write.slot) != Kind::Container {
            return heads;
        }
        let thing = model[write.slot].entity;
        let heads = self.raise_entries(heads, thing);
        if !self.possible.may_hold(thing, model.player()) {
            return heads;
        }
        heads
            .into_iter()
            .flat_map(|head| self.carry(vec![head], head.1.rest.place, write))
            .collect()
    }

    /// The `enter` rules of an entity that is moved.
    pub(super) fn raise_entries(&mut self, heads: Heads, thing: EntityId) -> Heads {
        let model = self.model;
        let is_own = |&id: &RuleId| {
            model[id].actor == Some(thing)
                && model[id].trigger.split(' ').next().and_then(TriggerKind::parse)
                    == Some(TriggerKind::Enter)
        };
        self.raise_rules(heads, RuleId::all(model).filter(is_own).collect())
    }

    /// For a write to the container of the player, or of something that may hold them.
    fn carry(&mut self, heads: Heads, from: Whereabouts, Write { slot, value }: Write) -> Heads {
        let player = self.model.player();
        let at = |place| with(heads.clone(), |situation| situation.rest.place = place);
        let own_place = value.filter(|_| self.model[slot].entity == player);
        if from == Whereabouts::Destroyed || own_place == Some(Cell::Destroyed) {
            return at(Whereabouts::Destroyed);
        }
        let Some(to) = own_place.and_then(Cell::location) else {
            let mut all = at(Whereabouts::Unknown);
            for location in self.possible.locations_of(player) {
                all.extend(
                    self.nested(|builder| builder.arrive(at(Whereabouts::In(location)), location)),
                );
            }
            return all;
        };
        let mut all = Vec::new();
        if from == Whereabouts::Unknown && self.may_be_destroyed() {
            all.extend(at(Whereabouts::Destroyed));
        }
        if from == Whereabouts::Unknown || from == Whereabouts::In(to) {
            all.extend(at(Whereabouts::In(to)));
        }
        if from != Whereabouts::In(to) {
            all.extend(self.nested(|builder| builder.arrive(at(Whereabouts::In(to)), to)));
        }
        all
    }

    fn may_be_destroyed(&self) -> bool {
        self.possible.containers(self.model.player(), &AnyMoment).contains(&Cell::Destroyed)
    }

    /// Follows `inner` in place, so that its heads come back.
    pub(super) fn nested(&mut self, inner: impl FnOnce(&mut Self) -> Heads) -> Heads {
        self.has_given_up |= self.nesting == MAX_NESTING;
        if self.has_given_up {
            return Vec::new();
        }
        self.nesting += 1;
        let heads = inner(self);
        self.nesting -= 1;
        heads
    }

    pub(super) fn arrive(&mut self, heads: Heads, location: LocationId) -> Heads {
        let heads = self.raise(with_menu(heads, Menu::Closed), [self.model[location].trigger]);
        if self.nesting == 0 {
            self.link(heads, Entry::Arrival(location));
            return Vec::new();
        }
        with(self.location_body(&heads, location), |situation| situation.has_arrived = true)
    }

    pub(super) fn location_body(&mut self, heads: &Heads, location: LocationId) -> Heads {
        let entered = self.enter(heads, Item::Location(location), None);
        self.run(entered, &self.model[location].body.steps, None, None)
    }

    pub(super) fn jump(&mut self, heads: Heads, jump: Jump) -> Heads {
        let (model, heads) = (self.model, with_menu(heads, Menu::Closed));
        let (name, owner) = match jump {
            _ if heads.is_empty() => return heads,
            Jump::End => return heads,
            Jump::Section(section) if self.nesting > 0 => {
                return self.nested(|builder| builder.section(&heads, section));
            }
            Jump::Section(section) => {
                self.link(heads, Entry::Section(section));
                return Vec::new();
            }
            Jump::Exit { name, owner } => (name, owner),
        };
        let mut all = Vec::new();
        for head in heads {
            let place = owner.map_or(head.1.rest.place, Whereabouts::In);
            let exits: Vec<_> = match place {
                Whereabouts::In(location) => {
                    Vec::from_iter(find_exit(&model[location].exits, name))
                }
                Whereabouts::Destroyed => Vec::new(),
                Whereabouts::Unknown => model.exits_named(name, None).collect(),
            };
            all.extend((exits.is_empty() || place == Whereabouts::Unknown).then_some(head));
            for exit in exits {
                all.extend(self.fail(&vec![head], &model[exit].gate, None));
                all.extend(self.take_exit(&vec![head], exit));
            }
        }
        all
    }

    pub(super) fn section(&mut self, heads: &Heads, id: SectionId) -> Heads {
        let body = &self.model[id].body;
        let shut = self.fail(heads, &body.gate, None);
        let entered = with_menu(self.enter(heads, Item::Section(id), None), Menu::Section(id));
        [shut, self.run(entered, &body.steps, None, None)].concat()
    }

    pub(super) fn take_exit(&mut self, heads: &Heads, id: ExitId) -> Heads {
        let (model, exit) = (self.model, &self.model[id]);
        let mut heads = self.enter(heads, Item::Exit(id), None);
        for effect in &exit.effects {
            heads = self.effect(heads, effect, None);
        }
        let mut moved = Vec::new();
        for (node, situation) in
            self.raise(heads, model.change_triggers(model[model.player()].container))
        {
            let from = situation.rest.place;
            let at =
                |place| with(vec![(node, situation)], |situation| situation.rest.place = place);
            if from == Whereabouts::Destroyed
                || (from == Whereabouts::Unknown && self.may_be_destroyed())
            {
                moved.extend(at(Whereabouts::Destroyed));
            }
            if from != Whereabouts::Destroyed {
                moved.extend(at(Whereabouts::In(exit.to)));
            }
        }
        match self.nesting {
            _ if moved.is_empty() => moved,
            0 => self.arrive(moved, exit.to),
            _ => self.nested(|builder| builder.arrive(moved, exit.to)),
        }
    }
}
