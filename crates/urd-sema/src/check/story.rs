//! Sections, sequences and choices that would not play as they read.

use urd_db::{Code, Diagnostic};

use super::Checker;
use crate::{
    ast::{BlockKind, Choice, CompareOp, ConditionId, Operand, Step, Test, ValueKind},
    types::PropertyType,
};

impl Checker<'_> {
    pub(super) fn story(&mut self) {
        let block = self.block;
        let (title, at) = (&block.head.title.text, block.head.title.range);
        let has_choices = !block.body.choices.is_empty();
        match block.kind {
            _ if block.head.damaged => {}
            BlockKind::Sequence if block.file.ast.phases(block.id).next().is_none() => self.report(
                Diagnostic::new(Code::EmptySequence, at, format!("The sequence '{title}' has no phases."))
                    .help("Add a '### Phase' heading below it. A location has one '#', not two."),
            ),
            BlockKind::Phase if block.head.auto && has_choices => self.report(
                Diagnostic::new(Code::AutoChoices, at, format!("The phase '{title}' moves on by itself, so the player may never get its choices."))
                    .help("Remove '(auto)', or move the choices to another phase."),
            ),
            BlockKind::Section => {
                if has_choices && block.choices.iter().all(|choice| !choice.sticky) && !says_something(&block.exhausted) {
                    let message = format!("Once its choices are used up, the section '{title}' has nothing to say.");
                    self.report(Diagnostic::new(Code::DeadEnd, at, message).help("Add text or a jump after the last choice, or make a choice sticky with '+'."));
                }
                if block.has_exit(&block.head.id) {
                    let message = format!("The section '{title}' has the name of an exit of its location.");
                    self.report(Diagnostic::new(Code::ShadowedExit, at, message).help(format!("'-> {title}' goes to the section. Rename one of them.")));
                }
            }
            _ => {}
        }
        // Such a choice has an error in its gate, so a file without any needs no search.
        if !self.out.is_empty() {
            block.choices.iter().for_each(|choice| self.impossible(choice));
        }
    }

    fn impossible(&mut self, choice: &Choice) {
        let Some(never) =
            choice.gate().find(|it| it.conditions().all(|id| self.needs_unknown_variant(id)))
        else {
            return;
        };
        let message =
            "This choice can never be offered: it needs a value that its enum does not have.";
        let diagnostic = Diagnostic::new(Code::ImpossibleChoice, choice.label_range, message);
        self.report(diagnostic.related(self.block[never.first()].range, "this is never true"));
    }

    fn needs_unknown_variant(&self, id: ConditionId) -> bool {
        let Test::Compare { access, op: CompareOp::Eq, operand: Operand::Value(value), .. } =
            &self.block[id].test
        else {
            return false;
        };
        let lacks = |ty: &PropertyType| {
            matches!(ty, PropertyType::Enum(_)) && ty.variant(&value.text).is_none()
        };
        let mut properties =
            access.property.into_iter().flat_map(|property| self.block.properties(property));
        !matches!(value.kind, ValueKind::Entity(_) | ValueKind::List(_))
            && properties.any(|(_, it)| lacks(&it.ty))
    }
}

fn says_something(steps: &[Step]) -> bool {
    steps.iter().any(|step| match step {
        Step::Text(_) | Step::Jump { .. } | Step::Damaged => true,
        Step::Branch(branch) => says_something(&branch.steps),
        Step::Effect(_) | Step::Blocked(_) => false,
    })
}
