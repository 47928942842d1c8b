//! Names that a runtime would take for something else, unless the output marks them.
//!
//! `docs/runtime.md` has the order in which a runtime tries the meanings of a plain name.

use urd_model::{Choice, RefId, Requirement};

use super::LinkedBlock;
use crate::target::Target;

impl LinkedBlock<'_> {
    /// The mark that a name needs in a condition or effect: `@` for an entity, `#` for a location.
    #[inline]
    pub fn mark(&self, id: RefId) -> Option<char> {
        match self.target(id) {
            Target::Entity(_) => self.is_bound(self.name(id), id).then_some('@'),
            Target::Location => {
                let location = self.block[id].location_id();
                let is_subject = location == "player"
                    || self.piece.scope.namesakes_of_entities.contains(&location)
                    || self.is_bound(&location, id);
                is_subject.then_some('#')
            }
            _ => None,
        }
    }

    /// Whether `name` is `target` or a select variable where the reference `at` is evaluated.
    #[inline]
    fn is_bound(&self, name: &str, at: RefId) -> bool {
        (name == "target" && self.has_target(at))
            || (!self.rules.is_empty() && self.has_variable(name, at))
    }

    fn has_target(&self, at: RefId) -> bool {
        let holds = |run: &[Requirement]| {
            run.first().zip(run.last()).is_some_and(|(first, last)| {
                (self.block[first.first()].references.start..self.block[last.last()].references.end)
                    .contains(&at)
            })
        };
        // A run above a choice is tested as a part of it.
        let binds = |choice: &Choice| {
            choice
                .target
                .is_some_and(|id| matches!(self.target(id), Target::Entity(_) | Target::Type(_)))
                && (choice.references.contains(&at)
                    || holds(&choice.body.gate)
                    || choice.around.iter().any(|run| holds(run))
                    || self.rivals(choice).any(|run| holds(run)))
        };
        self.choices.iter().any(binds)
    }

    fn has_variable(&self, name: &str, at: RefId) -> bool {
        let after = self.rules.partition_point(|rule| rule.references.end <= at);
        self.rules.get(after).is_some_and(|rule| {
            let before_select = || {
                rule.conditions
                    .iter()
                    .flat_map(|requirement| requirement.conditions())
                    .any(|id| self.block[id].references.contains(&at))
            };
            rule.references.contains(&at)
                && rule.select.as_ref().is_some_and(|select| select.variable.text == name)
                && !before_select()
        })
    }
}
