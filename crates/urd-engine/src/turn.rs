//! One turn: the routine that a pick starts, and the settling after it.
//!
//! A turn may stop at a question or after a beat. All that it needs to go on is then in an [`Unfinished`].

mod asides;
mod blocks;
mod calls;
mod effects;
mod journal;
mod pacer;
mod rules;
mod values;

use std::{collections::BinaryHeap, mem};

pub use self::journal::Journal;
pub(crate) use self::{
    pacer::{Pacer, Until},
    rules::Agenda,
};
use crate::{
    draws::Draws,
    error::{PlayError, Played},
    expr::{Bound, Condition},
    flow::Cursor,
    ids::{BlockId, LocationId},
    model::Model,
    offer::{Offered, Pick},
    pause::{Interrupted, Unfinished},
    query::{Budget, Chance, Query, Stakes, Unanswered},
    record::{Record, Showing},
    state::{Answer, Bits, Menu, State},
    trace::Trace,
};

/// The interpreter, for the length of one step. That is a whole turn, unless the turn stops on its way.
pub(crate) struct Turn<'a> {
    pub(crate) model: &'a Model,
    pub(crate) state: &'a mut State,
    pub(crate) journal: &'a mut Journal,
    pub(crate) agenda: &'a mut Agenda,
    pub(crate) record: &'a mut Record,
    pub(crate) draws: &'a mut dyn Draws,
    pub(crate) rest: &'a mut Unfinished,
    /// What each open aside has interrupted, outermost first.
    pub(crate) interrupted: &'a mut Vec<Interrupted>,
    pub(crate) pacer: Pacer,
    pub(crate) budget: Budget,
    pub(crate) max_trace: usize,
    /// The lines that need not be filled in, if this is a search.
    pub(crate) skipped_lines: Option<&'a Bits>,
}

/// Why a step has ended before its turn has.
pub(crate) enum Halt {
    Beat,
    Question,
    Refused(PlayError),
}

impl From<PlayError> for Halt {
    #[cold]
    fn from(error: PlayError) -> Self {
        if let PlayError::Unanswered = error { Self::Question } else { Self::Refused(error) }
    }
}

pub(crate) type Ran<T = ()> = Result<T, Halt>;

/// Whether `always` rules are tried at the end of a turn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Always {
    Tried,
    Skipped,
}

enum Settled {
    /// Nothing is due any more, and the options are listed.
    Listed,
    AsideIsOver,
}

impl Turn<'_> {
    pub(crate) fn query(&self) -> Query<'_> {
        Query::new(self.model, self.state)
    }

    /// Looks at the state, at the cost of the turn's budget.
    #[inline]
    pub(crate) fn look<T>(&mut self, look: impl FnOnce(&mut Query<'_>) -> Played<T>) -> Played<T> {
        let mut query = Query::new(self.model, self.state);
        query.budget = self.budget;
        let found = look(&mut query);
        self.budget = query.budget;
        let unanswered = query.unanswered;
        found.map_err(|error| self.failed(error, unanswered))
    }

    /// Works out one line. Unlike [`Turn::look`], this may draw random numbers and use up the line's answers.
    #[inline]
    fn work_out<T>(
        &mut self,
        stakes: Stakes,
        work_out: impl FnOnce(&mut Query<'_>) -> Played<T>,
    ) -> Played<T> {
        let mut query = Query::new(self.model, self.state);
        query.budget = self.budget;
        query.answers = &self.rest.answers;
        query.chance =
            Some(Chance { random: self.state.position.random, draws: self.draws, stakes });
        let found = work_out(&mut query);
        self.budget = query.budget;
        let Query { chance, unanswered, .. } = query;
        let random = chance.map(|chance| chance.random);
        // A line that stops at a question keeps none of its draws, so that it makes the same ones next time.
        let found = found.map_err(|error| self.failed(error, unanswered))?;
        if let Some(random) = random {
            self.state.position.random = random;
        }
        if !self.rest.answers.is_empty() {
            self.rest.answers.clear();
        }
        Ok(found)
    }

    /// Takes note of the question that a query has failed at. Or it names the loop of a turn whose budget has gone on
    /// something other than sections that test each other.
    #[cold]
    fn failed(&mut self, error: PlayError, unanswered: Option<Box<Unanswered>>) -> PlayError {
        if let Some(unanswered) = unanswered {
            let Unanswered { question, given, unused_answers } = *unanswered;
            self.rest.answers.truncate(self.rest.answers.len() - unused_answers);
            self.rest.question = Some(question);
            self.rest.words.showing = Some(Showing::Cue(given));
        }
        match error {
            PlayError::Endless(ids) if ids.is_empty() => self.endless(),
            other => other,
        }
    }

    fn holds(&mut self, gate: &[Condition], bound: Bound) -> Played<bool> {
        if gate.is_empty() {
            return Ok(true);
        }
        self.work_out(Stakes::Story, |query| query.holds(gate, bound))
    }

    #[inline]
    fn spend(&mut self) -> Played {
        if self.budget.spend() { Ok(()) } else { Err(self.endless()) }
    }

    /// The location that the player is in.
    fn here(&self) -> Option<LocationId> {
        self.state.location_of(self.model, self.model.player())
    }

    /// Makes ready for a new turn.
    #[inline]
    pub(crate) fn begin(&mut self, always: Always) {
        let tries_always = always == Always::Tried && !self.state.position.is_in_aside;
        self.rest.next_always = tries_always.then_some(0);
        self.rest.jumps = 0;
        self.rest.words.had_menu = self.state.position.menu != Menu::Closed;
        self.rest.words.has_begun_scene = false;
    }

    /// Takes up a turn that has stopped.
    pub(crate) fn take_up(&mut self, turn: Unfinished) {
        *self.rest = turn;
        self.agenda.restore(mem::take(&mut self.rest.rules));
    }

    /// Takes the rest of the turn out, so that it can be taken up later.
    pub(crate) fn put_down(&mut self) -> Unfinished {
        Unfinished { rules: self.agenda.take(), ..mem::take(self.rest) }
    }

    /// Has the turn start with a pick, which must be offered, and not blocked.
    #[inline]
    pub(crate) fn pick(&mut self, pick: Pick) -> Played {
        if let Pick::Talk(_) = pick {
            self.count_jump()?;
        }
        self.rest.next = self.model.start_of(pick, self.state.position.progress);
        Ok(())
    }

    /// Gives the turn the answer that it has waited for.
    pub(crate) fn answer(&mut self, answer: Answer) {
        if answer.question.of_menu.is_some() {
            self.journal.keep_answer(self.state, answer);
        } else {
            self.rest.answers.push(answer);
        }
    }

    /// Plays the rest of the turn, and lists the options that it ends with in `offers`.
    #[inline]
    pub(crate) fn finish(&mut self, offers: &mut Vec<Offered>) -> Ran {
        loop {
            self.rest.question = None;
            if !self.rest.words.waiting.is_empty() {
                self.record.release(mem::take(&mut self.rest.words.waiting));
                self.pacer.after_utterance(self.model, self.record)?;
            }
            let next = mem::replace(&mut self.rest.next, Cursor::at(BlockId::RETURN));
            self.run(next)?;
            match self.settle(offers)? {
                Settled::Listed => return Ok(()),
                Settled::AsideIsOver => self.end_aside()?,
            }
        }
    }

    /// Runs whatever is due, until nothing is. `docs/runtime.md` gives the order.
    #[inline]
    fn settle(&mut self, offers: &mut Vec<Offered>) -> Ran<Settled> {
        let model = self.model;
        loop {
            let position = &self.state.position;
            if let Some(rule) = self.agenda.next() {
                self.try_rule(rule)?;
            } else if position.is_in_aside && position.menu == Menu::Closed {
                return Ok(Settled::AsideIsOver);
            } else if let Some(index) =
                self.rest.next_always.filter(|&index| index < model.always.len())
            {
                if let Some(routine) = self.due_routine()? {
                    self.run(Cursor::at(routine))?;
                } else {
                    self.rest.next_always = Some(index + 1);
                    self.try_rule(model.always[index])?;
                }
            } else if let Some(routine) = self.list_offers(offers)? {
                self.run(Cursor::at(routine))?;
            } else {
                return Ok(Settled::Listed);
            }
        }
    }

    /// The routine of a menu that has run out, or of the next phase.
    fn due_routine(&mut self) -> Played<Option<BlockId>> {
        let position = self.state.position;
        let Some(menu) = self.model.open_menu(position.menu) else {
            return Ok(self.model.due_phase(position.progress));
        };
        let has_choice = self.look(|query| query.has_available(menu.choices, menu.bound))?;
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
        self.look(|query| query.offers(offers))?;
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
