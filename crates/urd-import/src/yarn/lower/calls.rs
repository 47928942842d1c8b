//! Lowers the commands and the functions of the game, which become cues and questions.

use super::{Lowerer, Typed};
use crate::{
    originals::{Carried, unsupported},
    story::{CueCall, CueId, Expr, Operator, StepKind},
    yarn::{
        ast::{self, Part},
        types::{Callable, Ty, value_of_word},
    },
};

impl Lowerer<'_, '_, '_> {
    fn cue_call(
        &mut self,
        cue: CueId,
        callable: &Callable,
        arguments: &[ast::Expr],
    ) -> Carried<CueCall> {
        let mut values = Vec::new();
        for (argument, &ty) in arguments.iter().zip(&callable.parameters) {
            let value = self.expr(argument, ty)?;
            values.push(if ty == Ty::Text { value.into_string()? } else { value.expr });
        }
        Ok(CueCall { cue, values })
    }

    /// The answer of a function of the game. Returns `None` for one of Yarn's own.
    pub(super) fn question(
        &mut self,
        name: &str,
        arguments: &[ast::Expr],
    ) -> Carried<Option<Typed>> {
        let Some(&cue) = self.functions.get(name) else { return Ok(None) };
        let function = &self.types.functions[name];
        let call = self.cue_call(cue, function, arguments)?;
        Ok(Some(Typed::new(Expr::Ask(call), function.result.unwrap_or_default())))
    }

    /// `<<call f()>>` makes no use of what its function returns.
    pub(super) fn call_statement(&mut self, call: &ast::Expr) -> Carried<()> {
        let ast::Expr::Call(name, arguments) = call else {
            return unsupported("'call' takes a function.");
        };
        let name = name.as_str();
        let call = self.cue_call(self.functions[name], &self.types.functions[name], arguments)?;
        self.push(StepKind::Cue(call));
        Ok(())
    }

    pub(super) fn command(&mut self, words: &[Vec<Part>]) -> Carried<()> {
        let Some([Part::Words(name)]) = words.first().map(Vec::as_slice) else {
            return unsupported(
                "A cue has a name that is written out, so a command whose name is worked out is not carried.",
            );
        };
        let mut arguments = Vec::new();
        for word in &words[1..] {
            arguments.push(value_of_word(word).unwrap_or_else(|| joined(word)));
        }
        let name = name.as_str();
        let call = self.cue_call(self.commands[name], &self.types.commands[name], &arguments)?;
        self.push(StepKind::Cue(call));
        Ok(())
    }
}

/// The string that a word such as `door_{$number}` stands for. The word has at least two parts.
fn joined(word: &[Part]) -> ast::Expr {
    let as_string = |part: &Part| match part {
        Part::Words(words) => ast::Expr::Text(words.clone()),
        Part::Value(value) => ast::Expr::Call("string".to_owned(), vec![value.clone()]),
    };
    let mut whole = as_string(&word[0]);
    for part in &word[1..] {
        whole = ast::Expr::Binary(Operator::Add, Box::new(whole), Box::new(as_string(part)));
    }
    whole
}
