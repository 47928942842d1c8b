//! What can be found out about a state: whether a gate holds, and what is offered.

mod answers;
mod budget;
mod conditions;
mod evaluate;
mod fill;

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

pub(crate) use self::{answers::Unanswered, budget::Budget, fill::Filler};
use crate::{
    cell::Cell,
    draws::Draws,
    error::{PlayError, Played},
    expr::{Bound, Condition},
    ids::{ChoiceId, LocationId, SectionId, TypeId},
    item::Item,
    model::{Model, Target},
    offer::{Offered, Pick},
    routing::Candidates,
    state::{Answer, Random, State},
    variants::{PickedVariant, VariantSet},
};

/// Sections may test each other for being exhausted, but not without end.
const MAX_EXHAUSTION_DEPTH: usize = 200;
/// Those tests, `any`s, `not`s and expressions may nest this deep together, so that the stack holds. That
/// leaves room for two `any`s around each test.
const MAX_NESTING: usize = 3 * MAX_EXHAUSTION_DEPTH + 2;

/// What the outcome of a draw can change.
#[derive(Clone, Copy)]
pub(crate) enum Stakes {
    Story,
    /// It can change only what is shown.
    Words,
}

/// What a query needs in order to draw.
pub(crate) struct Chance<'a> {
    pub(crate) random: Random,
    pub(crate) draws: &'a mut dyn Draws,
    pub(crate) stakes: Stakes,
}

pub struct Query<'a> {
    model: &'a Model,
    state: &'a State,
    /// The sections whose exhaustion is being worked out, outermost first.
    open: Vec<SectionId>,
    /// Answers inside the outermost working-out that do not depend on `open`.
    known: FxHashMap<SectionId, bool>,
    /// How often a section was tested from within its own working-out.
    circles: u32,
    /// How many `any`s, `not`s and expressions are being worked out inside each other.
    nesting: usize,
    pub(crate) budget: Budget,
    /// Without this, each draw takes its first outcome.
    pub(crate) chance: Option<Chance<'a>>,
    /// The answers that the present line has got so far and has not used again yet, in the order of its questions.
    pub(crate) answers: &'a [Answer],
    /// After the error [`PlayError::Unanswered`], this is the question.
    pub(crate) unanswered: Option<Box<Unanswered>>,
}

impl<'a> Query<'a> {
    #[inline]
    pub fn new(model: &'a Model, state: &'a State) -> Self {
        Self {
            model,
            state,
            open: Vec::new(),
            known: FxHashMap::default(),
            circles: 0,
            nesting: 0,
            budget: Budget::default(),
            chance: None,
            answers: &[],
            unanswered: None,
        }
    }

    /// Gives one of `0..count`. With only one outcome, nothing is drawn.
    fn draw(&mut self, count: u64) -> u64 {
        let Some(chance) = self.chance.as_mut().filter(|_| count > 1) else { return 0 };
        match chance.stakes {
            Stakes::Story => chance.draws.draw(&mut chance.random, count),
            Stakes::Words => chance.draws.draw_for_words(&mut chance.random, count),
        }
    }

    pub(crate) fn pick_variant(
        &mut self,
        set: VariantSet,
        taking_part: &[usize],
    ) -> Option<PickedVariant> {
        self.budget.spend_more(set.len as usize);
        let state = self.state;
        set.pick(state, taking_part, &mut |count| self.draw(count))
    }

    /// Whether the gate of an item holds. An error names the item.
    #[inline(always)]
    fn is_open(&mut self, item: Item, bound: Bound) -> Played<bool> {
        let model = self.model;
        self.holds(item.gate(model), bound).map_err(|error| model.locate_in_item(error, item))
    }

    #[inline]
    fn spend(&mut self) -> Played {
        if self.budget.spend() { Ok(()) } else { Err(self.endless()) }
    }

    /// Whether a gate holds and can be tested to its end. The query can be used again either way.
    pub(crate) fn holds_afresh(&mut self, gate: &[Condition]) -> bool {
        self.open.clear();
        self.nesting = 0;
        self.holds(gate, None) == Ok(true)
    }

    fn check_nesting(&self) -> Played {
        let is_too_deep =
            self.open.len() > MAX_EXHAUSTION_DEPTH || self.open.len() + self.nesting > MAX_NESTING;
        if is_too_deep { Err(self.endless()) } else { Ok(()) }
    }

    #[cold]
    fn endless(&self) -> PlayError {
        PlayError::Endless(self.open.iter().map(|&id| self.model[id].id.to_string()).collect())
    }

    fn is_exhausted(&mut self, section: SectionId) -> Played<bool> {
        if self.open.contains(&section) {
            self.circles += 1;
            return Ok(false);
        }
        if let Some(&known) = self.known.get(&section) {
            return Ok(known);
        }
        let circles = self.circles;
        self.open.push(section);
        self.check_nesting()?;
        let is_exhausted = !self.has_available(&self.model[section].body.choices, None)?;
        self.open.pop();
        if self.circles == circles && !self.open.is_empty() {
            self.known.insert(section, is_exhausted);
        }
        Ok(is_exhausted)
    }

    #[inline]
    pub(crate) fn has_available(&mut self, choices: &[ChoiceId], outer: Bound) -> Played<bool> {
        let mut is_available = false;
        for &choice in choices {
            self.spend()?;
            self.list_choice(choice, outer, &mut |offered| {
                is_available |= !offered.is_blocked;
                if is_available { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            })?;
            if is_available {
                break;
            }
        }
        Ok(is_available)
    }

    /// Calls `list` each time that a choice is listed, which is once for each thing that it may act on.
    #[cfg_attr(not(target_family = "wasm"), inline(always))]
    fn list_choice(
        &mut self,
        id: ChoiceId,
        outer: Bound,
        list: &mut impl FnMut(Offered) -> ControlFlow<()>,
    ) -> Played {
        let Self { model, state, .. } = *self;
        let choice = &model[id];
        if !choice.is_sticky && state.used.has(id.index()) {
            return Ok(());
        }
        let bound = match choice.target {
            None => outer,
            Some(Target::Entity(entity)) => Some(entity),
            Some(Target::Type(ty)) => return self.list_for_type(id, ty, list),
        };
        if let Some(offered) = self.listing(id, bound)? {
            _ = list(offered);
        }
        Ok(())
    }

    /// Lists a choice for each entity of the type that the player has, or that is where the player is.
    #[inline(never)]
    fn list_for_type(
        &mut self,
        id: ChoiceId,
        ty: TypeId,
        list: &mut dyn FnMut(Offered) -> ControlFlow<()>,
    ) -> Played {
        let Self { model, state, .. } = *self;
        let at_hand = [Cell::Entity(model.player()), state.container(model, model.player())];
        for &entity in &model[ty].entities {
            if at_hand.contains(&state.container(model, entity))
                && let Some(offered) = self.listing(id, Some(entity))?
                && list(offered).is_break()
            {
                break;
            }
        }
        Ok(())
    }

    /// A choice whose gate fails is listed only if it has a `!` message, and then as blocked.
    #[inline(always)]
    fn listing(&mut self, id: ChoiceId, bound: Bound) -> Played<Option<Offered>> {
        let choice = &self.model[id];
        if bound.is_some_and(|target| self.state.is_destroyed(self.model, target)) {
            return Ok(None);
        }
        let is_blocked = !self.is_open(Item::Choice(id), bound)?;
        let is_listed = !is_blocked || choice.blocked.is_some();
        Ok(is_listed.then_some(Offered { pick: Pick::Choice(id, bound), is_blocked }))
    }

    fn offer_choices(
        &mut self,
        choices: &[ChoiceId],
        outer: Bound,
        out: &mut Vec<Offered>,
    ) -> Played {
        for &choice in choices {
            self.list_choice(choice, outer, &mut |offered| {
                out.push(offered);
                ControlFlow::Continue(())
            })?;
        }
        Ok(())
    }

    /// Adds the options to `out`, except for the conversations of a hosted world.
    #[inline]
    pub(crate) fn offers(&mut self, out: &mut Vec<Offered>) -> Played {
        let Self { model, state, .. } = *self;
        let is_in_call = !state.calls.is_empty() || state.position.is_in_aside;
        let here = state.location_of(model, model.player()).filter(|_| !is_in_call);
        let mut outcome = Ok(());
        model.each_candidates((state.position.menu, state.position.progress, here), |candidates| {
            if outcome.is_ok() {
                outcome = self.offer(candidates, here, out);
            }
        });
        if model.has_fallible_labels && outcome.is_ok() {
            return self.try_labels(out);
        }
        outcome
    }

    /// A label is filled in only when it is asked for, and that is too late to refuse the turn for it.
    #[cold]
    fn try_labels(&mut self, offers: &[Offered]) -> Played {
        let model = self.model;
        for offered in offers {
            if let Pick::Choice(id, bound) = offered.pick {
                Filler::new(self, bound)
                    .text(&model[id].label)
                    .map_err(|error| error.located(&model[id].id))?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn offer(
        &mut self,
        candidates: Candidates<'_>,
        here: Option<LocationId>,
        out: &mut Vec<Offered>,
    ) -> Played {
        let Self { model, state, .. } = *self;
        match candidates {
            Candidates::Choices(choices, bound) => self.offer_choices(choices, bound, out)?,
            Candidates::Always(pick) => out.push(Offered::open(pick)),
            Candidates::Talks { at_home, wandering } => {
                let is_here = |section: &&SectionId| {
                    let speaker = model[**section].first_speaker;
                    speaker.is_some_and(|speaker| state.location_of(model, speaker) == here)
                };
                let first_talk = out.len();
                for &section in at_home.iter().chain(wandering.iter().filter(is_here)) {
                    if self.is_open(Item::Section(section), None)? {
                        // Both kinds are listed together, in the order of the output.
                        let talk = Pick::Talk(section);
                        let place = out[first_talk..].partition_point(|other| other.pick < talk);
                        out.insert(first_talk + place, Offered::open(talk));
                    }
                }
            }
            // There may be thousands, so `Engine::offers` tests them only when it is asked.
            Candidates::HostedTalks(_) => {}
            Candidates::Exits(exits) => {
                for &(_, exit) in exits {
                    let is_blocked = !self.is_open(Item::Exit(exit), None)?;
                    out.push(Offered { pick: Pick::Exit(exit), is_blocked });
                }
            }
        }
        Ok(())
    }
}
