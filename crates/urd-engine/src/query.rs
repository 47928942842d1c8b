//! Questions about a state: whether a gate holds, and what is offered.

mod conditions;
mod evaluate;

use rustc_hash::FxHashMap;

pub(crate) use self::evaluate::Evaluated;
use crate::{
    cell::Cell,
    error::{PlayError, Played},
    expr::Bound,
    ids::{ChoiceId, EntityId, LocationId, SectionId},
    logic::Condition,
    model::{Model, Target},
    offer::{Offered, Pick},
    routing::Candidates,
    state::State,
};

/// Sections may test each other for being exhausted, but not without end.
const MAX_EXHAUSTION_DEPTH: usize = 200;
/// Those tests, `any`s and `not`s may nest this deep together, so that the stack holds. The compiler
/// puts at most two of the latter around each test.
const MAX_NESTING: usize = 3 * MAX_EXHAUSTION_DEPTH + 2;

/// How many steps, choices and conditions one turn may still look at. There is one for the whole
/// turn, because limits on its parts would multiply.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget(u32);

impl Default for Budget {
    fn default() -> Self {
        Self(5_000_000)
    }
}

impl Budget {
    /// For a line that is as much work as several. The next [`Budget::spend`] tells if that was too much.
    pub(crate) fn spend_more(&mut self, cost: usize) {
        self.0 = self.0.saturating_sub(cost.try_into().unwrap_or(u32::MAX));
    }

    /// Returns whether there was anything left.
    #[inline]
    pub(crate) fn spend(&mut self) -> bool {
        self.0 = self.0.saturating_sub(1);
        self.0 > 0
    }
}

#[derive(Debug)]
pub struct Query<'a> {
    model: &'a Model,
    state: &'a State,
    /// The sections whose exhaustion is being worked out, outermost first.
    open: Vec<SectionId>,
    /// Answers inside the outermost working-out that do not depend on `open`.
    known: FxHashMap<SectionId, bool>,
    /// How often a section was tested from within its own working-out.
    circles: u32,
    /// How many `any`s and `not`s are being tested.
    open_anys: usize,
    pub(crate) budget: Budget,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Availability {
    Available,
    Blocked,
    Absent,
}

/// What `target` stands for, each time that one choice is listed. A chain of standard iterators would
/// take a tenth of the time of a pick.
struct Targets<'a> {
    model: &'a Model,
    state: &'a State,
    one: Option<Bound>,
    candidates: std::slice::Iter<'a, EntityId>,
}

impl Targets<'_> {
    #[inline(never)]
    fn next_at_hand(&mut self) -> Option<EntityId> {
        let Self { model, state, .. } = *self;
        let places = [Cell::Entity(model.player()), state.container(model, model.player())];
        self.candidates
            .by_ref()
            .copied()
            .find(|&entity| places.contains(&state.container(model, entity)))
    }
}

impl Iterator for Targets<'_> {
    type Item = Bound;

    #[inline]
    fn next(&mut self) -> Option<Bound> {
        if self.candidates.len() == 0 { self.one.take() } else { self.next_at_hand().map(Some) }
    }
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
            open_anys: 0,
            budget: Budget::default(),
        }
    }

    #[inline]
    fn spend(&mut self) -> Played {
        if self.budget.spend() { Ok(()) } else { Err(self.endless()) }
    }

    /// Whether a gate holds and can be tested to its end. The query can be used again either way.
    pub(crate) fn holds_afresh(&mut self, gate: &[Condition]) -> bool {
        self.open.clear();
        self.open_anys = 0;
        self.holds(gate, None) == Ok(true)
    }

    fn check_nesting(&self) -> Played {
        let is_too_deep = self.open.len() > MAX_EXHAUSTION_DEPTH
            || self.open.len() + self.open_anys > MAX_NESTING;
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

    pub(crate) fn has_available(&mut self, choices: &[ChoiceId], outer: Bound) -> Played<bool> {
        for &choice in choices {
            self.spend()?;
            for bound in self.targets(choice, outer) {
                if self.availability(choice, bound)? == Availability::Available {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// What `target` stands for, for each time that the choice is listed.
    #[inline]
    fn targets(&self, choice: ChoiceId, outer: Bound) -> Targets<'a> {
        let Self { model, state, .. } = *self;
        let (one, candidates) = match model[choice].target {
            _ if state.used.has(choice.index()) && !model[choice].is_sticky => (None, &[][..]),
            None => (Some(outer), &[][..]),
            Some(Target::Entity(entity)) => (Some(Some(entity)), &[][..]),
            Some(Target::Type(ty)) => (None, model[ty].entities.as_slice()),
        };
        Targets { model, state, one, candidates: candidates.iter() }
    }

    #[inline]
    fn availability(&mut self, choice: ChoiceId, bound: Bound) -> Played<Availability> {
        let choice = &self.model[choice];
        Ok(if bound.is_some_and(|target| self.state.is_destroyed(self.model, target)) {
            Availability::Absent
        } else if self.holds(&choice.body.gate, bound)? {
            Availability::Available
        } else if choice.blocked.is_some() {
            Availability::Blocked
        } else {
            Availability::Absent
        })
    }

    fn offer_choices(
        &mut self,
        choices: &[ChoiceId],
        outer: Bound,
        out: &mut Vec<Offered>,
    ) -> Played {
        for &choice in choices {
            for bound in self.targets(choice, outer) {
                let availability = self.availability(choice, bound)?;
                if availability != Availability::Absent {
                    out.push(Offered {
                        pick: Pick::Choice(choice, bound),
                        is_blocked: availability == Availability::Blocked,
                    });
                }
            }
        }
        Ok(())
    }

    /// Adds the options to `out`, except for the conversations of a hosted world.
    pub(crate) fn offers(&mut self, out: &mut Vec<Offered>) -> Played {
        let Self { model, state, .. } = *self;
        let here = state.location_of(model, model.player());
        let mut outcome = Ok(());
        model.each_candidates((state.position.menu, state.position.progress, here), |candidates| {
            if outcome.is_ok() {
                outcome = self.offer(candidates, here, out);
            }
        });
        outcome
    }

    #[inline]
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
                    if self.holds(&model[section].body.gate, None)? {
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
                    let is_blocked = !self.holds(&model[exit].gate, None)?;
                    out.push(Offered { pick: Pick::Exit(exit), is_blocked });
                }
            }
        }
        Ok(())
    }
}
