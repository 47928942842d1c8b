//! What the v1 schema keeps of a gate: a list in which all must hold, or one in which any may.

use smallvec::SmallVec;
use urd_link::LinkedBlock;
use urd_model::{ConditionId, Exit, Requirement, Test};

use super::{Flattener, Loss, Lost};

/// The conditions of a choice, section or rule. Those of an exit that it takes come after them.
#[derive(Default)]
pub struct Conditions {
    /// In a location's choice, these come after the test that the player is there.
    pub own: SmallVec<[ConditionId; 4]>,
    /// It is enough if one of them holds.
    pub any: bool,
}

impl Conditions {
    /// What is kept of the gate of the exit that the choice takes. That exit's own warning covers the rest.
    pub fn of_exit(&self, block: &LinkedBlock<'_>, exit: &Exit) -> Vec<ConditionId> {
        let count = if self.any { usize::MAX } else { 1 };
        let kept = exit
            .gate
            .iter()
            .flat_map(|requirement| requirement.alternatives(block).take(count).flatten());
        kept.filter(|&id| holds_condition(block, id)).collect()
    }
}

#[inline]
fn holds_condition(block: &LinkedBlock<'_>, id: ConditionId) -> bool {
    match &block[id].test {
        test @ Test::Compare { .. } => test.is_plain(),
        Test::Exhausted(_) => true,
        Test::Visits { .. }
        | Test::Relation { .. }
        | Test::Flag(_)
        | Test::Not(_)
        | Test::All(_)
        | Test::Any(_)
        | Test::Absorbed => false,
    }
}

/// Whether it has alternatives, each of them one condition that v1 holds.
fn is_plain_any(block: &LinkedBlock<'_>, requirement: &Requirement) -> bool {
    matches!(requirement, Requirement::Any { .. })
        && requirement.conditions().all(|id| !block[id].is_conjunct && holds_condition(block, id))
}

impl<L: FnMut(Loss)> Flattener<'_, '_, L> {
    /// Makes one list of a gate. `gets_more` says that the list cannot be one of alternatives, because the
    /// output has no place for those or adds a condition of its own.
    pub(super) fn list<'r>(
        &mut self,
        own: impl Iterator<Item = &'r Requirement> + Clone,
        exit: Option<(LinkedBlock<'_>, &Exit)>,
        gets_more: bool,
    ) -> Conditions {
        let block = self.block;
        let of_exit = exit.iter().flat_map(|(owner, exit)| {
            exit.gate.iter().map(move |requirement| is_plain_any(owner, requirement))
        });
        let mut all =
            own.clone().map(|requirement| is_plain_any(block, requirement)).chain(of_exit);
        let any = !gets_more && all.next() == Some(true) && all.next().is_none();
        let mut conditions = Conditions { any, ..Conditions::default() };
        for &requirement in own {
            match requirement {
                Requirement::One(id) => conditions.own.extend(self.kept(id)),
                Requirement::Any { .. } if any => conditions.own.extend(requirement.conditions()),
                Requirement::Any { .. } => self.first_alternative(requirement, &mut conditions),
            }
        }
        conditions
    }

    fn first_alternative(&mut self, requirement: Requirement, conditions: &mut Conditions) {
        let block = self.block;
        let mut alternatives = requirement.alternatives(block);
        for id in alternatives.next().into_iter().flatten() {
            conditions.own.extend(self.kept(id));
        }
        if let Some(cut) = alternatives.flatten().next() {
            (self.lose)(Loss { loc: block[cut].loc, what: Lost::Alternatives });
        }
    }

    #[inline]
    fn kept(&mut self, id: ConditionId) -> Option<ConditionId> {
        if holds_condition(self.block, id) {
            return Some(id);
        }
        (self.lose)(Loss { loc: self.block[id].loc, what: Lost::ComputedTest });
        None
    }

    /// The one condition that an exit or phase has room for.
    pub(super) fn single<'r>(
        &mut self,
        gate: impl Iterator<Item = &'r Requirement> + Clone,
        owner: &'static str,
    ) -> Option<ConditionId> {
        let held: SmallVec<[_; 4]> = gate
            .clone()
            .flat_map(|requirement| requirement.conditions())
            .filter_map(|id| self.kept(id))
            .collect();
        let firsts = gate.filter_map(|requirement| {
            requirement.conditions().find(|&id| holds_condition(self.block, id))
        });
        let kept = firsts.last()?;
        if let Some(&lost) = held.iter().find(|&&id| id != kept) {
            let what = Lost::Conditions { owner, kept: self.block[kept].loc, more: held.len() - 2 };
            (self.lose)(Loss { loc: self.block[lost].loc, what });
        }
        Some(kept)
    }
}
