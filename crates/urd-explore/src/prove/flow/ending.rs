//! Whether a story may end, which it does when a turn leaves no option that is open.

use urd_engine::{Candidates, Condition, LocationId, Menu, Progress};

use super::Flow;
use crate::prove::{AnyMoment, FixedPoint, Moment, Precondition, control::RestingPoint};

impl Flow<'_, '_> {
    /// A menu that is still open after a turn has an available choice.
    pub(super) fn may_end(&self, rest: RestingPoint, moment: &dyn Moment) -> bool {
        rest.menu == Menu::Closed
            && self.known.may_offer_nothing(rest.progress, rest.place.location(), moment)
    }
}

impl FixedPoint<'_> {
    /// Whether any turn may leave no option that is open.
    pub fn may_end(&self) -> bool {
        let places = self.possible.holders(self.preconditions.model.player());
        places
            .iter()
            .any(|place| self.may_offer_nothing(Progress::None, place.location(), &AnyMoment))
    }

    /// Whether every option may be absent or blocked while no menu is open. To know less of the
    /// sequence or of the player's place leaves options out, which errs towards "yes".
    fn may_offer_nothing(
        &self,
        progress: Progress,
        here: Option<LocationId>,
        moment: &dyn Moment,
    ) -> bool {
        let model = self.preconditions.model;
        let may_interrupt =
            |gate: &[Condition]| self.possible.may_meet(Precondition::fails(gate), None, moment);
        let may_be_shut = |candidates| match candidates {
            Candidates::Choices(choices, bound) => {
                self.possible.may_run_out(choices, bound, moment)
            }
            Candidates::Always(_) => false,
            // The speaker of a wandering conversation may be elsewhere.
            Candidates::Talks { at_home: talks, wandering: _ } | Candidates::HostedTalks(talks) => {
                talks.iter().all(|&section| may_interrupt(&model[section].body.gate))
            }
            Candidates::Exits(exits) => {
                exits.iter().all(|&(_, exit)| may_interrupt(&model[exit].gate))
            }
        };
        let mut all_may_be_shut = true;
        model.each_candidates((Menu::Closed, progress, here), |candidates| {
            all_may_be_shut = all_may_be_shut && may_be_shut(candidates);
        });
        all_may_be_shut
    }
}
