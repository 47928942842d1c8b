//! One turn: a pick, the bodies that it runs, and the settling after it.

mod effects;
mod formulas;
mod journal;
mod rules;
mod steps;

use std::collections::BinaryHeap;

pub(crate) use self::rules::Agenda;
pub use self::{effects::Write, journal::Journal};
use crate::{
    cell::Cell,
    draws::Draws,
    error::{PlayError, Played},
    formula::Bound,
    ids::{ChoiceId, ExitId, LocationId, SequenceId},
    logic::{Condition, Jump, Step, find_exit},
    model::{Model, Onward, Owner},
    offer::Pick,
    query::{Budget, Query},
    state::{Menu, Progress, State},
    trace::{Record, Trace},
};

const MAX_JUMPS: u32 = 10_000;
const MAX_ARRIVAL_DEPTH: u32 = 64;

pub(crate) struct Turn<'a> {
    pub(crate) model: &'a Model,
    pub(crate) state: &'a mut State,
    pub(crate) journal: &'a mut Journal,
    pub(crate) agenda: &'a mut Agenda,
    pub(crate) record: &'a mut Record,
    pub(crate) draws: &'a mut dyn Draws,
    pub(crate) counts: Counts,
    pub(crate) max_trace: usize,
}

/// What tells an endless turn.
#[derive(Default)]
pub(crate) struct Counts {
    jumps: u32,
    budget: Budget,
    arrival_depth: u32,
    arrivals: u32,
}

/// Whether `always` rules are tried at the end of a turn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Always {
    Tried,
    Skipped,
}

impl<'a> Turn<'a> {
    pub(crate) fn query(&self) -> Query<'_> {
        Query::new(self.model, self.state)
    }

    /// Asks at the cost of the turn's budget.
    #[inline]
    pub(crate) fn ask<T>(
        &mut self,
        question: impl FnOnce(&mut Query<'_>) -> Played<T>,
    ) -> Played<T> {
        let mut query = Query::new(self.model, self.state);
        query.budget = self.counts.budget;
        let answer = question(&mut query);
        self.counts.budget = query.budget;
        match answer {
            // The budget went on something else than sections that test each other.
            Err(PlayError::Endless(ids)) if ids.is_empty() => Err(self.endless()),
            answer => answer,
        }
    }

    fn holds(&mut self, gate: &[Condition], bound: Bound) -> Played<bool> {
        if gate.is_empty() { Ok(true) } else { self.ask(|query| query.holds(gate, bound)) }
    }

    fn has_available(&mut self, choices: &[ChoiceId], bound: Bound) -> Played<bool> {
        self.ask(|query| query.has_available(choices, bound))
    }

    #[inline]
    fn spend(&mut self) -> Played {
        if self.counts.budget.spend() { Ok(()) } else { Err(self.endless()) }
    }

    /// The location that the player is in.
    fn here(&self) -> Option<LocationId> {
        self.state.location_of(self.model, self.model.player())
    }

    fn set_menu(&mut self, menu: Menu) {
        self.state.position.menu = menu;
    }

    pub(crate) fn start(&mut self) -> Played {
        let model = self.model;
        if let Some(location) = self.here() {
            self.arrive(location)?;
        }
        if let Some(sequence) = model.entry {
            self.start_sequence(sequence)?;
        }
        model.starting_section.map_or(Ok(()), |section| self.jump(Jump::Section(section)))
    }

    pub(crate) fn start_sequence(&mut self, sequence: SequenceId) -> Played {
        self.state.position.progress = Progress::Started(sequence);
        self.run(&self.model[sequence].body.steps, None)
    }

    /// `pick` must be offered, and not blocked.
    pub(crate) fn pick(&mut self, pick: Pick) -> Played {
        match pick {
            Pick::Choice(choice, bound) => self.choose(choice, bound),
            Pick::Talk(section) => self.jump(Jump::Section(section)),
            Pick::Exit(exit) => self.take_exit(exit),
            Pick::Leave => self.jump(Jump::End),
            Pick::Continue => {
                self.end_phase();
                Ok(())
            }
        }
    }

    fn choose(&mut self, id: ChoiceId, bound: Bound) -> Played {
        let choice = &self.model[id];
        self.record.push(Trace::Choice(id));
        self.visit(Owner::Choice(id));
        if !choice.is_sticky {
            self.journal.use_choice(self.state, id);
        }
        for trigger in choice.triggers {
            self.agenda.raise(self.model, trigger);
        }
        if let Owner::Phase(_) = choice.parent {
            self.end_phase();
        }
        let (menu, onward) = match choice.body.choices.is_empty() {
            true => (choice.section.map_or(Menu::Closed, Menu::Section), choice.onward),
            false => (Menu::Choice(id, bound), None),
        };
        self.set_menu(menu);
        self.run_on(&choice.body.steps, bound, onward)
    }

    #[inline]
    fn visit(&mut self, owner: Owner) {
        if let Some(counter) = self.model.counter(owner) {
            self.journal.visit(self.state, counter);
        }
    }

    fn end_phase(&mut self) {
        if let Progress::In(phase) = self.state.position.progress {
            self.state.position.progress = Progress::Past(phase);
        }
    }

    /// Runs a body, and the jump that ends it.
    fn run(&mut self, steps: &'a [Step], bound: Bound) -> Played {
        self.run_on(steps, bound, None)
    }

    /// Runs a body. Play goes `onward`, unless a jump or an arrival has taken it elsewhere.
    fn run_on(&mut self, steps: &'a [Step], bound: Bound, onward: Option<Onward>) -> Played {
        let arrivals = self.counts.arrivals;
        match self.until_jump(steps, bound)? {
            Some(jump) => self.jump(jump),
            None if self.counts.arrivals == arrivals => self.go_on(onward),
            None => Ok(()),
        }
    }

    #[inline]
    fn go_on(&mut self, onward: Option<Onward>) -> Played {
        match onward {
            Some(Onward::Gather(gather)) => return self.jump(Jump::Section(gather)),
            Some(Onward::Menu(section)) => self.set_menu(Menu::Section(section)),
            None => {}
        }
        Ok(())
    }

    /// One of `0..count`. With only one, nothing is drawn.
    fn draw(&mut self, count: usize) -> usize {
        if count <= 1 {
            return 0;
        }
        self.draws.draw(&mut self.state.position.random, count as u64) as usize
    }

    pub(crate) fn jump(&mut self, mut jump: Jump) -> Played {
        let model = self.model;
        loop {
            self.counts.jumps += 1;
            if self.counts.jumps > MAX_JUMPS {
                return Err(self.endless());
            }
            // Only jumps make a turn much longer than its world.
            if self.record.trace.len() + self.journal.len() > self.max_trace {
                self.record.cut(self.max_trace / 4);
                self.journal.compact(model);
            }
            self.set_menu(Menu::Closed);
            let section = match jump {
                Jump::Section(section) if self.holds(&model[section].body.gate, None)? => section,
                Jump::Section(section) => {
                    self.record.push(Trace::SectionShut(section));
                    return Ok(());
                }
                Jump::End => return Ok(()),
                Jump::Exit { name, owner } => {
                    let location = owner.or_else(|| self.here());
                    return location
                        .and_then(|it| find_exit(&model[it].exits, name))
                        .map_or(Ok(()), |exit| self.try_exit(exit));
                }
            };
            self.set_menu(Menu::Section(section));
            self.record.push(Trace::Section(section));
            if model[section].is_countable {
                self.visit(Owner::Section(section));
            }
            match self.until_jump(&model[section].body.steps, None)? {
                Some(next) => jump = next,
                None => return Ok(()),
            }
        }
    }

    fn try_exit(&mut self, exit: ExitId) -> Played {
        if self.holds(&self.model[exit].gate, None)? {
            return self.take_exit(exit);
        }
        self.record.push(Trace::ExitShut(exit));
        if let Some(message) = self.model[exit].blocked {
            self.say(message, None);
        }
        Ok(())
    }

    fn take_exit(&mut self, id: ExitId) -> Played {
        let exit = &self.model[id];
        self.set_menu(Menu::Closed);
        self.record.push(Trace::Exit(id));
        for effect in &exit.effects {
            self.spend()?;
            self.effect(effect, None)?;
        }
        self.put(self.model.player(), Cell::Location(exit.to));
        self.arrive(exit.to)
    }

    fn arrive(&mut self, location: LocationId) -> Played {
        self.counts.arrivals += 1;
        self.counts.arrival_depth += 1;
        if self.counts.arrival_depth == MAX_ARRIVAL_DEPTH {
            return Err(self.endless());
        }
        self.set_menu(Menu::Closed);
        self.agenda.raise(self.model, self.model[location].trigger);
        self.record.push(Trace::Entered(location));
        self.visit(Owner::Location(location));
        self.run(&self.model[location].body.steps, None)?;
        self.counts.arrival_depth -= 1;
        Ok(())
    }

    /// Names what the later half of the turn went through, which leaves out the way into the loop.
    #[cold]
    fn endless(&self) -> PlayError {
        let ids: BinaryHeap<_> = (self.record.trace[self.record.trace.len() / 2..].iter())
            .filter_map(|it| match *it {
                Trace::Section(id) => Some(&*self.model[id].id),
                Trace::Entered(id) => Some(&*self.model[id].id),
                _ => None,
            })
            .collect();
        // A heap sorts with far less code than a slice does, and a game carries that code.
        let mut ids = ids.into_sorted_vec();
        ids.dedup();
        PlayError::Endless(ids.into_iter().map(str::to_owned).collect())
    }

    pub(crate) fn settle(&mut self, always: Always) -> Played {
        let mut always = if always == Always::Tried { &self.model.always[..] } else { &[] }.iter();
        loop {
            if let Some(rule) = self.agenda.next() {
                self.try_rule(rule)?;
            } else if !self.close_spent_menu()? && !self.advance_sequence()? {
                let Some(&rule) = always.next() else { return Ok(()) };
                self.try_rule(rule)?;
            }
        }
    }

    /// Returns whether there was one.
    fn close_spent_menu(&mut self) -> Played<bool> {
        let (model, menu) = (self.model, self.state.position.menu);
        match menu {
            Menu::Choice(choice, bound)
                if !self.has_available(&model[choice].body.choices, bound)? =>
            {
                self.set_menu(model[choice].section.map_or(Menu::Closed, Menu::Section));
                self.go_on(model[choice].onward)?;
            }
            Menu::Section(section)
                if !self.has_available(&model[section].body.choices, None)? =>
            {
                self.set_menu(Menu::Closed);
                self.record.push(Trace::Exhausted(section));
                self.run_on(&model[section].exhausted, None, model[section].onward)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Begins or skips the next phase. Returns whether one was due.
    fn advance_sequence(&mut self) -> Played<bool> {
        let model = self.model;
        let next = match (self.state.position.menu, self.state.position.progress) {
            (Menu::Closed, Progress::Started(sequence)) => model[sequence].phases.first().copied(),
            (Menu::Closed, Progress::Past(phase)) => model.next_phase(phase),
            _ => None,
        };
        let Some(id) = next else { return Ok(false) };
        let (phase, begins) = (&model[id], self.holds(&model[id].body.gate, None)?);
        self.state.position.progress =
            if begins && !phase.is_auto { Progress::In(id) } else { Progress::Past(id) };
        if begins {
            self.agenda.raise(model, phase.trigger);
            self.record.push(Trace::Phase(id));
            self.run(&phase.body.steps, None)?;
        }
        Ok(true)
    }
}
