//! Tells an ending that was meant from a dead end.
//!
//! ```text
//! == gate
//! + Pay
//!   ? gold > 5       Without the gold, nothing is offered, and the story is over.
//!   -> end           Here it is over because its writer has said so.
//! ```

use urd_engine::{ChoiceId, Engine, Item, Jump, LineId, Model, Note, Progress, Terminator, Trace};

use crate::{
    prove::reads_hosted,
    report::{DeadEnd, Ending, FailedJump},
};

#[derive(Clone, Copy)]
pub(crate) struct Endings {
    /// The story has no locations and no sequence, and some of its ways end with `-> end`. So one that does not is likely
    /// to have been forgotten.
    expects_end: bool,
}

impl Endings {
    pub(crate) fn new(model: &Model) -> Self {
        // A block without an owner is one that the loader has added, so its jump is not the writer's.
        let mut written = model.blocks.iter().filter(|block| block.owner.is_some());
        let has_end = written.any(|block| matches!(block.terminator, Terminator::Jump(Jump::End)));
        Self { expects_end: has_end && model.locations.is_empty() && model.entry.is_none() }
    }

    /// The ending that the last turn has come to, or `None` if the story goes on. `last_line` may be from an earlier turn.
    pub(crate) fn of(self, game: &Engine, last_line: Option<LineId>) -> Option<Ending> {
        if !game.has_ended() {
            return None;
        }
        let model = game.model();
        let failed_jump = last_failed_jump(game.trace());
        // A hosted story has no end of its own. Its game decides what comes next.
        let may_be_dead_end = failed_jump.is_none() && !model.is_hosted;
        Some(Ending {
            failed_jump,
            dead_end: self.dead_end(game).filter(|_| may_be_dead_end),
            last_line,
            location: game.state().location_of(model, model.player()),
        })
    }

    fn dead_end(self, game: &Engine) -> Option<DeadEnd> {
        let model = game.model();
        let state = game.state();
        let mut has_closing_lines = false;
        for &step in game.trace().iter().rev() {
            match step {
                Trace::Note(Note::Ended) => return None,
                Trace::Closing(_) => has_closing_lines = true,
                Trace::Note(Note::Exhausted(section)) => {
                    let at = Item::Section(section);
                    if !has_closing_lines
                        && are_shut_for_good(
                            &choices_left(&model[section].body.choices, game),
                            model,
                        )
                    {
                        return Some(DeadEnd::AllShut(at));
                    }
                    if self.expects_end {
                        return Some(DeadEnd::RunsOut(at));
                    }
                    break;
                }
                Trace::Entered(_) | Trace::Phase(_) => break,
                _ => {}
            }
        }
        // The end of a sequence is an end that was meant, wherever the player is.
        let here = state
            .location_of(model, model.player())
            .filter(|_| state.position.progress == Progress::None)?;
        let mut options = choices_left(&model[here].body.choices, game);
        options.extend(model[here].exits.iter().map(|&(_, exit)| Item::Exit(exit)));
        are_shut_for_good(&options, model).then_some(DeadEnd::AllShut(Item::Location(here)))
    }
}

/// Those of the choices that are not used up.
fn choices_left(choices: &[ChoiceId], game: &Engine) -> Vec<Item> {
    let is_left = |id: &ChoiceId| game.model()[*id].is_sticky || !game.state().used.has(id.index());
    choices.iter().copied().filter(is_left).map(Item::Choice).collect()
}

/// These options are left although the story has ended, so their gates fail. Returns whether there are any, and the game's
/// code has no say in those gates.
fn are_shut_for_good(options: &[Item], model: &Model) -> bool {
    !options.is_empty()
        && !options.iter().any(|option| reads_hosted(option.gate(model), model, None))
}

/// The last jump that failed in a turn, unless the story went anywhere after it.
fn last_failed_jump(trace: &[Trace]) -> Option<FailedJump> {
    for (index, step) in trace.iter().enumerate().rev() {
        let to = match *step {
            Trace::Note(Note::Shut(item)) => item,
            Trace::Section(_) | Trace::Entered(_) | Trace::Phase(_) => return None,
            _ => continue,
        };
        let mut reached = trace[..index].iter().rev().filter_map(|earlier| earlier.item());
        return Some(FailedJump {
            to,
            from: reached
                .find(|item| !matches!(item, Item::Branch(_) | Item::Closing(_) | Item::Rule(_))),
        });
    }
    None
}
