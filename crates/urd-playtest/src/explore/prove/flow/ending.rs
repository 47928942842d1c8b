//! Whether a story may end.

use urd_engine::{Cell, LocationId, Menu, Progress};

use super::Flow;
use crate::explore::prove::{
    AnyMoment, Demand, FixedPoint,
    control::{Rest, Whereabouts},
    possible::Moment,
};

impl Flow<'_, '_> {
    pub(super) fn may_end(&self, rest: Rest, moment: &dyn Moment) -> bool {
        let (model, possible) = (self.known.demands.model, &self.known.possible);
        let may_fail = |gate| possible.may_meet(Demand::fails(gate), None, moment);
        let phase_may_be_stuck = match rest.progress {
            Progress::In(phase) => {
                !model[phase].body.choices.is_empty()
                    && possible.may_run_out(&model[phase].body.choices, None, moment)
            }
            Progress::None | Progress::Started(_) | Progress::Past(_) => true,
        };
        let place_may_be_shut = match rest.place {
            Whereabouts::In(location) => may_be_shut(self.known, location, moment),
            Whereabouts::Destroyed | Whereabouts::Unknown => true,
        };
        rest.menu == Menu::Closed
            && phase_may_be_stuck
            && place_may_be_shut
            && model.hosted_talks.iter().all(|&id| may_fail(&model[id].body.gate))
    }
}

impl FixedPoint<'_> {
    /// Whether any turn may leave no option that is open.
    pub fn may_end(&self) -> bool {
        let places = self.possible.holders(self.demands.model.player());
        let may_end_at = |place: &Cell| match place.location() {
            Some(location) => may_be_shut(self, location, &AnyMoment),
            None => true,
        };
        places.iter().any(may_end_at)
    }
}

/// Whether a location may have no open option of its own.
fn may_be_shut(known: &FixedPoint<'_>, id: LocationId, moment: &dyn Moment) -> bool {
    let (model, possible) = (known.demands.model, &known.possible);
    let talks = model[id].talks.iter().map(|&section| &model[section].body.gate);
    let mut gates = talks.chain(model[id].exits.iter().map(|&(_, exit)| &model[exit].gate));
    gates.all(|gate| possible.may_meet(Demand::fails(gate), None, moment))
        && possible.may_run_out(&model[id].body.choices, None, moment)
}
