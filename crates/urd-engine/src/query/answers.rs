//! Looks up the game's answer to a question.
//!
//! Working out an expression cannot pause. So if an answer is lacking, the whole line fails, and changes nothing.
//! Once the game has answered, the line is worked out again from its start, and finds the answer here.

use super::{Filler, Query, evaluate::Evaluated};
use crate::{
    cue::GivenCue,
    error::{PlayError, Played},
    expr::{Ask, Bound},
    state::Asked,
};

/// A question that the game must answer before a line can be worked out.
pub(crate) struct Unanswered {
    pub(crate) question: Asked,
    pub(crate) given: GivenCue,
    /// How many of the line's earlier answers are left over. The game's code has changed a value since they were
    /// given, and the line has taken another way.
    pub(crate) unused_answers: usize,
}

impl<'a> Query<'a> {
    #[inline(never)]
    pub(super) fn answer_to(&mut self, ask: &Ask, bound: Bound) -> Played<Evaluated<'a>> {
        self.nesting += 1;
        self.check_nesting()?;
        let given = Filler::new(self, bound).cue(&ask.call)?;
        self.nesting -= 1;

        let of_menu = ask.is_for_menu.then(|| given.values_as_json());
        let question = Asked { cue: ask.call.cue, of_menu };
        let answer = if ask.is_for_menu {
            self.budget.spend_more(self.state.menu_answers.len());
            self.state.menu_answers.iter().find(|answer| answer.question == question)
        } else {
            self.answers.first().filter(|answer| answer.question == question)
        };
        let Some(answer) = answer else {
            let unused_answers = self.answers.len();
            self.unanswered = Some(Box::new(Unanswered { question, given, unused_answers }));
            return Err(PlayError::Unanswered);
        };
        if !ask.is_for_menu {
            self.answers = &self.answers[1..];
        }
        Ok(Evaluated {
            cell: answer.cell,
            kind: Some(self.model.kind_of_answer(question.cue)),
            own: answer.own.as_deref().map(|text| Box::new(text.into())),
        })
    }
}
