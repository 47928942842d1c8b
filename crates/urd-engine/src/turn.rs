//! One turn: the routine that a pick starts, and the settling after it.

mod blocks;
mod calls;
mod effects;
mod journal;
mod rules;
mod values;

use std::collections::BinaryHeap;

pub use self::journal::Journal;
pub(crate) use self::rules::Agenda;
use crate::{
    draws::Draws,
    error::{PlayError, Played},
    expr::{Bound, Condition},
    flow::Cursor,
    ids::{BlockId, LocationId},
    model::Model,
    offer::{Offered, Pick},
    query::{Budget, Chance, Query, Stakes},
    record::Record,
    state::State,
    trace::Trace,
};

/// The interpreter, for the length of one turn.
pub(crate) struct Turn<'a> {
    pub(crate) model: &'a Model,
    pub(crate) state: &'a mut State,
    pub(crate) journal: &'a mut Journal,
    pub(crate) agenda: &'a mut Agenda,
    pub(crate) record: &'a mut Record,
    pub(crate) draws: &'a mut dyn Draws,
    /// For each arrival that has not returned, where the routine that made it goes on.
    pub(crate) stack: &'a mut Vec<Cursor>,
    pub(crate) counts: Counts,
    pub(crate) max_trace: usize,
}

/// What the turn has used so far. When that is too much, the turn counts as endless.
#[derive(Default)]
pub(crate) struct Counts {
    jumps: u32,
    budget: Budget,
}

/// Whether `always` rules are tried at the end of a turn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Always {
    Tried,
    Skipped,
}

impl Turn<'_> {
    pub(crate) fn query(&self) -> Query<'_> {
        Query::new(self.model, self.state)
    }

    /// Asks a question about the state, at the cost of the turn's budget.
    #[inline]
    pub(crate) fn ask<T>(
        &mut self,
        question: impl FnOnce(&mut Query<'_>) -> Played<T>,
    ) -> Played<T> {
        let mut query = Query::new(self.model, self.state);
        query.budget = self.counts.budget;
        let answer = question(&mut query);
        self.counts.budget = query.budget;
        answer.map_err(|error| self.named(error))
    }

    /// Asks as [`Turn::ask`] does, and lets the question draw random numbers.
    #[inline]
    fn ask_with_chance<T>(
        &mut self,
        stakes: Stakes,
        question: impl FnOnce(&mut Query<'_>) -> Played<T>,
    ) -> Played<T> {
        let mut query = Query::new(self.model, self.state);
        query.budget = self.counts.budget;
        query.chance =
            Some(Chance { random: self.state.position.random, draws: self.draws, stakes });
        let answer = question(&mut query);
        self.counts.budget = query.budget;
        if let Some(Chance { random, .. }) = query.chance {
            self.state.position.random = random;
        }
        answer.map_err(|error| self.named(error))
    }

    /// Names the loop of a turn whose budget has gone on something other than sections that test each other.
    #[cold]
    fn named(&self, error: PlayError) -> PlayError {
        match error {
            PlayError::Endless(ids) if ids.is_empty() => self.endless(),
            other => other,
        }
    }

    fn holds(&mut self, gate: &[Condition], bound: Bound) -> Played<bool> {
        if gate.is_empty() {
            return Ok(true);
        }
        self.ask_with_chance(Stakes::Story, |query| query.holds(gate, bound))
    }

    #[inline]
    fn spend(&mut self) -> Played {
        if self.counts.budget.spend() { Ok(()) } else { Err(self.endless()) }
    }

    /// The location that the player is in.
    fn here(&self) -> Option<LocationId> {
        self.state.location_of(self.model, self.model.player())
    }

    /// `pick` must be offered, and not blocked.
    pub(crate) fn pick(&mut self, pick: Pick) -> Played {
        if let Pick::Talk(_) = pick {
            self.count_jump()?;
        }
        self.run(self.model.start_of(pick, self.state.position.progress))
    }

    /// Runs whatever is due, until nothing is, and then lists the options in `offers`. `docs/runtime.md` gives
    /// the order.
    pub(crate) fn settle(&mut self, always: Always, offers: &mut Vec<Offered>) -> Played {
        let model = self.model;
        let mut always_rules = if always == Always::Tried { &model.always[..] } else { &[] };
        loop {
            if let Some(rule) = self.agenda.next() {
                self.try_rule(rule)?;
            } else if let [rule, later_rules @ ..] = always_rules {
                if let Some(routine) = self.due_routine()? {
                    self.run(Cursor::at(routine))?;
                } else {
                    always_rules = later_rules;
                    self.try_rule(*rule)?;
                }
            } else if let Some(routine) = self.list_offers(offers)? {
                self.run(Cursor::at(routine))?;
            } else {
                return Ok(());
            }
        }
    }

    /// The routine of a menu that has run out, or of the next phase.
    fn due_routine(&mut self) -> Played<Option<BlockId>> {
        let position = self.state.position;
        let Some(menu) = self.model.open_menu(position.menu) else {
            return Ok(self.model.due_phase(position.progress));
        };
        let has_choice = self.ask(|query| query.has_available(menu.choices, menu.bound))?;
        Ok(if has_choice { None } else { Some(menu.when_empty) })
    }

    /// Lists the options that the turn ends with, unless a routine is still due, which it then returns.
    ///
    /// It gives the same routine as `due_routine` does. But the list itself tells whether a menu has run out, so
    /// no gate is tested twice.
    fn list_offers(&mut self, offers: &mut Vec<Offered>) -> Played<Option<BlockId>> {
        let position = self.state.position;
        let menu = self.model.open_menu(position.menu);
        if menu.is_none()
            && let Some(phase) = self.model.due_phase(position.progress)
        {
            return Ok(Some(phase));
        }
        offers.clear();
        self.ask(|query| query.offers(offers))?;
        let is_open_choice =
            |offered: &Offered| matches!(offered.pick, Pick::Choice(..)) && !offered.is_blocked;
        match menu {
            Some(menu) if !offers.iter().any(is_open_choice) => Ok(Some(menu.when_empty)),
            _ => Ok(None),
        }
    }

    /// Names what the later half of the turn went through, which leaves out the way into the loop.
    #[cold]
    fn endless(&self) -> PlayError {
        // A heap sorts with far less code than a slice does, and a game carries that code.
        let mut ids = BinaryHeap::new();
        for trace in &self.record.trace[self.record.trace.len() / 2..] {
            match *trace {
                Trace::Section(id) => ids.push(&*self.model[id].id),
                Trace::Entered(id) => ids.push(&*self.model[id].id),
                _ => {}
            }
        }
        let mut ids = ids.into_sorted_vec();
        ids.dedup();
        PlayError::Endless(ids.into_iter().map(str::to_owned).collect())
    }
}
