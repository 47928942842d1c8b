//! Questions to the game: that each has an answer, and stands where the story can stop to wait for that.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use urd_db::{Code, Db, Diagnostic, SourceFile, WorldId};
use urd_link::{LinkedBlock, ResolvedPiece, Target, files_named, resolve_file};
use urd_model::{
    Block, BlockKind, Change, ConditionId, Expr, Loc, PropertyType, RefId, Role, wording::shorten,
};

use super::{Checker, cue::is_question, draws::gate_of, is_shown};

const ASK_EARLIER: &str = "Ask earlier, as in '> is_ready = ready()', and use that variable here. Or declare a variable as 'is_ready [hosted]: false', and let the game set it.";

impl<'db> Checker<'_, 'db> {
    /// Checks the values of a question, and gives the type of its answer if that is known.
    pub(super) fn question(&mut self, question: &Change) -> Option<&'db PropertyType> {
        let Change::Cue { cue, ref values } = *question else { return None };
        self.cue(cue, values);
        let declared = self.block.types(cue).first()?;
        if declared.result.is_none() {
            let name = shorten(&declared.name);
            let error = Diagnostic::new(
                Code::NoQuestion,
                self.block[cue].loc,
                format!("The cue '{name}' has no answer."),
            );
            self.report(error.help(format!(
                "To make it a question, declare it as '{name} -> bool:', or with another type."
            )));
        }
        declared.result.as_ref()
    }

    pub(super) fn misplaced_questions(&mut self) {
        self.exhaustion_of_menus_that_ask();
        let block = self.block.block;
        for &effect in block.rules.iter().flat_map(|rule| &rule.effects) {
            let change = &block[effect].change;
            let waits = matches!(*change, Change::Cue { cue, .. } if is_question(&self.block, cue));
            let mut first = waits.then_some(block[effect].loc);
            for expr in change.exprs() {
                first = first.or_else(|| first_question(&self.block, expr));
            }
            self.report_misplaced(first, "A rule cannot ask the game a question.");
        }
        if !block.may_ask {
            return;
        }

        let allowed = self.conditions_that_may_ask();
        for id in ConditionId::all(block).filter(|id| !allowed.contains(id)) {
            let message = "This condition cannot ask the game a question. Only a branch can, and the condition of a section's choice.";
            self.report_misplaced(first_question_in(&self.block, id), message);
        }
        for outermost in block.fills.iter().chain(block.fills_of_cue_lines()) {
            outermost.walk(&mut |fill| {
                if fill.role.is_repeated() && is_shown(&self.block, fill) {
                    let mut first = None;
                    fill.exprs(&mut |expr| first = first.or_else(|| first_question(&self.block, expr)));
                    let message = "A label or a '!' message may be shown many times, so it cannot ask the game a question.";
                    self.report_misplaced(first, message);
                }
            });
        }
    }

    fn report_misplaced(&mut self, question: Option<Loc>, message: &str) {
        if let Some(at) = question {
            self.report(Diagnostic::new(Code::MisplacedQuestion, at, message).help(ASK_EARLIER));
        }
    }

    fn conditions_that_may_ask(&self) -> FxHashSet<ConditionId> {
        let block = self.block.block;
        let mut allowed = self.tested_once();
        if block.kind == BlockKind::Section {
            allowed.extend(block.conditions_over_choices());
            for choice in &block.choices {
                allowed.extend(gate_of(&choice.body, &[]));
            }
            for id in gate_of(&block.body, &block.exhausted) {
                allowed.remove(&id);
            }
        }
        allowed
    }

    fn exhaustion_of_menus_that_ask(&mut self) {
        let block = self.block;
        for id in RefId::all(&block)
            .filter(|&id| block[id].role == Role::Exhausted && block.target(id) == Target::Section)
        {
            let (stem, name) = block.section_path(block.name(id));
            let db = block.piece.db;
            let mut files = files_named(db, block.piece.world, stem).iter();
            if files.any(|&file| {
                menus_that_ask(db, block.piece.world, file).iter().any(|own| own == name)
            }) {
                let message = format!(
                    "The menu of '{}' asks the game a question, so only playing it can tell whether it is exhausted.",
                    shorten(block.name(id))
                );
                let error = Diagnostic::new(Code::MisplacedQuestion, block[id].loc, message);
                self.report(error.help("Set a variable in the lines after that section's last choice, and test that variable here."));
            }
        }
    }
}

/// The place of the first question in an expression. A name that stands for no question has an error of its own.
fn first_question(block: &LinkedBlock<'_>, expr: &Expr) -> Option<Loc> {
    let mut first = None;
    expr.walk_with_tests(&mut |part| {
        if part.question().is_some_and(|name| is_question(block, name)) {
            first = first.or(part.loc());
        } else if let Expr::Line(line) = part {
            for outermost in line.part.fills.iter().filter(|fill| !fill.role.is_repeated()) {
                outermost.walk(&mut |fill| {
                    fill.exprs(&mut |inner| first = first.or_else(|| first_question(block, inner)))
                });
            }
        }
    });
    first
}

fn first_question_in(block: &LinkedBlock<'_>, condition: ConditionId) -> Option<Loc> {
    let mut first = None;
    block[condition].test.exprs(&mut |expr| first = first.or_else(|| first_question(block, expr)));
    first
}

/// The names of a file's sections in which the gate of some outermost choice has a question. This is a query of its
/// own, so that other edits to the file do not reach those that test its sections.
#[salsa::tracked]
fn menus_that_ask(db: &dyn Db, world: WorldId, file: SourceFile) -> Vec<SmolStr> {
    let pieces = resolve_file(db, world, file).iter();
    pieces.flat_map(|&piece| menus_that_ask_in_piece(db, piece)).cloned().collect()
}

#[salsa::tracked]
fn menus_that_ask_in_piece<'db>(db: &'db dyn Db, piece: ResolvedPiece<'db>) -> Vec<SmolStr> {
    let mut found = Vec::new();
    for block in piece.linked(db).blocks().filter(|block| block.may_ask && block.is_live()) {
        if gates_of_menu(block.block).into_iter().any(|id| first_question_in(&block, id).is_some())
        {
            found.push(block.own_name().clone());
        }
    }
    found
}

fn gates_of_menu(block: &Block) -> FxHashSet<ConditionId> {
    let mut conditions = FxHashSet::default();
    for choice in block.body.choices.iter().map(|&id| &block[id]) {
        let around = choice.gate().chain(block.rivals(choice).flatten());
        conditions.extend(around.flat_map(|requirement| requirement.conditions()));
        conditions.extend(gate_of(&choice.body, &[]));
    }
    conditions
}
