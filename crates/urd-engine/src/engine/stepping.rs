//! Plays one step: to the end of a turn, to a question, or to the end of a beat.

use std::mem;

use urd_schema::Value;

use super::Engine;
use crate::{
    draws::{Draws, Seeded},
    error::{PlayError, Played},
    pause::{Pause, Unfinished},
    query::Budget,
    record::Showing,
    state::{Menu, Progress},
    step::{Pace, Question, Step},
    turn::{Always, Halt, Pacer, Turn, Until},
};

/// What the game does to a turn before it runs. A step may be played twice, so this may be called twice.
pub(super) type Act<'a> = &'a dyn Fn(&mut Turn<'_>) -> Played;

/// What follows an [`Act`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Then {
    GoOn,
    StayAtBeat,
}

/// How one try at a step has ended.
enum Outcome {
    TurnEnded,
    Stopped(Box<Unfinished>),
    /// It has looked ahead, and must be played again, only this far.
    Overran(Until),
    Refused(PlayError),
}

/// `urd_runtime::Game` documents the public ones of these.
impl Engine {
    fn unfinished(&self) -> Option<&Unfinished> {
        self.pause.as_ref()?.turn.as_ref()
    }

    /// Whether the game stands at a beat or a question.
    #[inline]
    pub fn is_in_turn(&self) -> bool {
        self.unfinished().is_some()
    }

    pub fn is_at_beat(&self) -> bool {
        self.unfinished()
            .is_some_and(|turn| turn.question.is_none() && turn.words.showing.is_some())
    }

    pub fn step(&self) -> Step<'_> {
        let is_asking = self.pause().and_then(Pause::question).is_some();
        match self.unfinished().and_then(|turn| turn.words.showing.as_ref()) {
            Some(Showing::Cue(given)) if is_asking => Step::Question(Question {
                name: &given.name,
                with: given.values(),
                line: given.line.as_deref(),
            }),
            Some(Showing::Cue(given)) => Step::Beat(given.beat()),
            Some(Showing::Line(line)) => Step::Beat(line.beat(&self.model)),
            None => self.step_between_turns(),
        }
    }

    fn step_between_turns(&self) -> Step<'_> {
        let position = self.state.position;
        let is_open = position.menu != Menu::Closed || matches!(position.progress, Progress::In(_));
        // In a hosted world, it is for the game to offer the exits and the conversations.
        if (is_open || !self.model.is_hosted) && !self.has_ended() {
            Step::Menu
        } else {
            Step::Over
        }
    }

    pub fn advance(&mut self) -> Played {
        self.refuse_if_asking()?;
        if !self.is_in_turn() {
            return Err(PlayError::WrongStep(
                "the story is at no beat, so there is nothing to go on from",
            ));
        }
        self.play(Then::GoOn, Always::Skipped, &mut Seeded, &|_| Ok(()))
    }

    pub fn answer(&mut self, value: &Value) -> Played {
        self.answer_with(value, &mut Seeded)
    }

    pub fn answer_with(&mut self, value: &Value, draws: &mut dyn Draws) -> Played {
        let question = self.pause().and_then(Pause::question);
        let question = question.ok_or(PlayError::WrongStep("the story has asked no question"))?;
        let Some(answer) = self.model.accept_answer(question.clone(), value) else {
            let name = &self.model[question.cue].name;
            let wanted = self.model.kind_of_answer(question.cue).describe();
            return Err(PlayError::WrongValue(format!("the answer to '{name}' must be {wanted}")));
        };
        self.play(Then::GoOn, Always::Skipped, draws, &|turn| {
            turn.answer(answer.clone());
            Ok(())
        })
    }

    pub(super) fn refuse_if_asking(&self) -> Played {
        match self.pause().and_then(Pause::question) {
            Some(_) => Err(PlayError::Unanswered),
            None => Ok(()),
        }
    }

    /// Makes a change from outside the story. At a beat, the game stays there, and the change counts as a part of
    /// that turn. Between turns, it is a turn of its own.
    pub(super) fn change(&mut self, always: Always, act: Act<'_>) -> Played {
        self.change_with(always, &mut Seeded, act)
    }

    pub(super) fn change_with(
        &mut self,
        always: Always,
        draws: &mut dyn Draws,
        act: Act<'_>,
    ) -> Played {
        let then = if self.is_at_beat() { Then::StayAtBeat } else { Then::GoOn };
        self.play(then, always, draws, &|turn| {
            // A story may well go round until the game changes something.
            turn.rest.jumps = 0;
            act(turn)
        })
    }

    /// Plays a step. `always` counts only if the step begins a turn.
    #[inline]
    pub(super) fn play(
        &mut self,
        then: Then,
        always: Always,
        draws: &mut dyn Draws,
        act: Act<'_>,
    ) -> Played {
        let mut until = if self.pace == Pace::Beats { Until::FirstBeat } else { Until::EndOfTurn };
        loop {
            match self.try_step((then, until), always, draws, act) {
                Outcome::TurnEnded => self.keep_step(None),
                Outcome::Stopped(turn) => self.keep_step(Some(*turn)),
                Outcome::Overran(end_of_beat) => {
                    self.take_back_step();
                    until = end_of_beat;
                    continue;
                }
                Outcome::Refused(error) => {
                    self.take_back_step();
                    return Err(error);
                }
            }
            return Ok(());
        }
    }

    #[inline]
    fn try_step(
        &mut self,
        (then, until): (Then, Until),
        always: Always,
        draws: &mut dyn Draws,
        act: Act<'_>,
    ) -> Outcome {
        let Self { model, state, pause, next, journal, agenda, rest, interrupted, .. } = self;
        next.record.clear();
        next.clear_offers();
        agenda.clear();
        journal.begin(state);
        let mut turn = Turn {
            model,
            state,
            journal,
            agenda,
            record: &mut next.record,
            draws,
            rest,
            interrupted,
            pacer: Pacer::new(until),
            budget: Budget::default(),
            max_trace: self.max_trace,
            skipped_lines: self.skipped_lines.as_deref(),
        };
        turn.begin(always);
        if let Some(pause) = pause {
            turn.interrupted.clone_from(&pause.interrupted);
            if let Some(unfinished) = &pause.turn {
                turn.take_up(unfinished.clone());
            }
        }
        let ran = match act(&mut turn) {
            Err(error) => return Outcome::Refused(error),
            // A test may have moved the player away from the beat.
            Ok(()) if then == Then::StayAtBeat && turn.rest.words.showing.is_some() => {
                Err(Halt::Beat)
            }
            Ok(()) => turn.finish(&mut next.offers),
        };
        match (ran, turn.pacer.overrun()) {
            (Err(Halt::Question), overrun) if overrun.is_none() || turn.record.awaits_line() => {
                turn.rest.words.waiting = turn.record.hold_back();
                // A story may well ask again and again, until it gets the answer that it waits for.
                turn.rest.jumps = 0;
                Outcome::Stopped(Box::new(turn.put_down()))
            }
            (_, Some(end_of_beat)) => Outcome::Overran(end_of_beat),
            (Ok(()), None) => Outcome::TurnEnded,
            (Err(Halt::Beat | Halt::Question), None) => Outcome::Stopped(Box::new(turn.put_down())),
            (Err(Halt::Refused(error)), None) => Outcome::Refused(error),
        }
    }

    #[cold]
    fn take_back_step(&mut self) {
        self.journal.roll_back(&mut self.state);
        self.rest = Unfinished::default();
        self.interrupted.clear();
    }

    /// Makes the step that was just tried the last one. `unfinished` is the rest of its turn, if that has stopped.
    #[inline]
    fn keep_step(&mut self, mut unfinished: Option<Unfinished>) {
        let record = &mut self.next.record;
        record.close_line();
        for slot in self.journal.written() {
            self.memory.written.set(slot.index(), true);
        }

        // A turn that says nothing leaves the scene as it is, unless it arrives somewhere or closes the menu.
        let ends_without_menu = unfinished.is_none() && self.state.position.menu == Menu::Closed;
        let words = &mut unfinished.as_mut().unwrap_or(&mut self.rest).words;
        if words.has_begun_scene && !record.has_arrived {
            self.memory.scene.append(&mut record.scene);
        } else if !record.scene.is_empty()
            || record.has_arrived
            || (words.had_menu && ends_without_menu)
        {
            mem::swap(&mut self.memory.scene, &mut record.scene);
            words.has_begun_scene = true;
        }
        mem::swap(&mut self.last, &mut self.next);

        self.journal.pause = self.pause.take();
        if unfinished.is_some() || !self.interrupted.is_empty() {
            let interrupted = mem::take(&mut self.interrupted);
            self.pause = Some(Box::new(Pause { turn: None, interrupted }));
            if let Some(turn) = unfinished {
                self.stop_in(turn);
            }
        }
    }

    /// Has the game wait in the middle of a turn, at its question or else at the first beat of the last step.
    fn stop_in(&mut self, mut turn: Unfinished) {
        self.last.clear_offers();
        if turn.question.is_none()
            && let Some(beat) = self.last.record.keep_first_beat(&mut turn.words.waiting)
        {
            turn.words.showing = Some(beat);
        }
        self.pause.get_or_insert_default().turn = Some(turn);
    }

    /// The message of a blocked option is a beat like any other. After it, the menu is listed again.
    pub(super) fn stop_at_message(&mut self) {
        if self.pace == Pace::Beats && self.last.record.has_beat() {
            self.stop_in(Unfinished::default());
        }
    }
}
