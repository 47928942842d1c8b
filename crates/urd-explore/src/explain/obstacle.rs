//! Says in words what stands in the way of one dead item.

use std::cmp::Ordering;

use urd_engine::{ChoiceId, Item, Model, Owner, Target};

use crate::{
    prove::{AnyMoment, FixedPoint, Precondition, Preconditions},
    results::Results,
    search::{Predecessors, needed_move},
};

/// Why an item that something could lead to is not reached.
pub(super) struct Obstacle {
    pub(super) reason: String,
    /// A dead item that would have removed it.
    pub(super) waits_for: Option<Item>,
    /// It is a condition that no effect anywhere makes true.
    pub(super) is_hopeless: bool,
}

impl Obstacle {
    pub(super) fn own(reason: impl Into<String>) -> Self {
        Self { reason: reason.into(), waits_for: None, is_hopeless: false }
    }
}

/// One condition that can never come out as an item needs it to.
struct Unmet {
    needs: String,
    /// The items whose effects would bring that about.
    helpers: Vec<Item>,
    /// What no effect does, if there are none.
    lack: String,
}

pub(super) struct ObstacleFinder<'a> {
    pub(super) preconditions: &'a Preconditions<'a>,
    pub(super) predecessors: &'a Predecessors<'a>,
    pub(super) results: &'a Results<'a>,
    pub(super) fixed_point: Option<&'a FixedPoint<'a>>,
}

impl ObstacleFinder<'_> {
    fn is_called(&self, item: Item) -> bool {
        self.fixed_point.is_some_and(|known| known.is_called(item))
    }

    /// Whether something that is not dead leads to it.
    pub(super) fn is_in_sight(&self, item: Item) -> bool {
        self.is_called(item)
            || self
                .predecessors
                .sources(item)
                .iter()
                .any(|&source| !self.results.is_ruled_out(source))
    }

    /// The item's own obstacle. Returns `None` if its only trouble is that what leads to it is dead.
    pub(super) fn obstacle(&self, item: Item) -> Option<Obstacle> {
        let unmet = self.unmet(item);
        // This would stand in the way even if all before it were mended.
        if let Some(Unmet { needs, lack, .. }) = unmet.iter().find(|unmet| unmet.helpers.is_empty())
        {
            let reason = format!("It needs {needs}, and no effect in the whole world {lack}.");
            return Some(Obstacle { is_hopeless: true, ..Obstacle::own(reason) });
        }
        if !self.is_in_sight(item) {
            return self
                .predecessors
                .sources(item)
                .is_empty()
                .then(|| Obstacle::own(unwanted(self.preconditions.model, item)));
        }
        Some(match unmet.first() {
            Some(first) => self.waiting(first),
            None => Obstacle::own(
                self.uncalled(item).map_or_else(|| self.untimely(item), str::to_owned),
            ),
        })
    }

    fn unmet(&self, item: Item) -> Vec<Unmet> {
        let Some(known) = self.fixed_point else { return Vec::new() };
        let bounds = self.preconditions.bounds(item);
        let mut unmet = Vec::new();
        for part in
            self.preconditions[item].iter().flat_map(|precondition| precondition.blamable_parts())
        {
            if !bounds.iter().any(|&bound| known.possible.may_meet(part, bound, &AnyMoment)) {
                let helpers = bounds
                    .iter()
                    .flat_map(|&bound| self.predecessors.helpers(part, bound))
                    .collect();
                let model = self.preconditions.model;
                unmet.push(Unmet { needs: part.describe(model), helpers, lack: lack(model, part) });
            }
        }
        unmet
    }

    fn waiting(&self, Unmet { needs, helpers, .. }: &Unmet) -> Obstacle {
        let Some(&helper) = helpers.iter().find(|&&helper| self.results.is_ruled_out(helper))
        else {
            return Obstacle::own(format!(
                "It needs {needs}, and nothing that can happen brings that about."
            ));
        };
        let reason = format!(
            "It needs {needs}. That would take {}, which is never reached.",
            helper.describe(self.preconditions.model)
        );
        Obstacle { waits_for: Some(helper), ..Obstacle::own(reason) }
    }

    /// Why play never comes to the item at all, if that is so.
    fn uncalled(&self, item: Item) -> Option<&'static str> {
        let model = self.preconditions.model;
        let is_in_auto_phase =
            |id: ChoiceId| matches!(model[id].parent, Owner::Phase(phase) if model[phase].is_auto);
        match item {
            Item::Choice(id) if is_in_auto_phase(id) => Some("Its phase moves on by itself."),
            _ if self.is_called(item) => None,
            Item::Phase(_) => Some("The phase before it never ends."),
            Item::Closing(_) => Some(
                "Its section always has a choice left, or a jump leaves before its menu is empty.",
            ),
            Item::Choice(_) => Some("A jump always leaves before it is offered."),
            Item::Branch(_) | Item::Section(_) => Some(
                "The lines that lead to it never play: a jump leaves before them, or their section always has a choice left.",
            ),
            Item::Location(_) | Item::Exit(_) | Item::Rule(_) => None,
        }
    }

    /// The reason for an item whose conditions can each be met at some time.
    fn untimely(&self, item: Item) -> String {
        let parts = self.preconditions[item].iter().flat_map(|precondition| precondition.parts());
        let needs: Vec<_> = parts.map(|part| part.describe(self.preconditions.model)).collect();
        let wants_a_type = matches!(item, Item::Choice(id) if matches!(self.preconditions.model[id].target, Some(Target::Type(_))));
        match needs.as_slice() {
            [] if wants_a_type => "No entity of its type is ever at hand there.".to_owned(),
            [] if matches!(item, Item::Closing(_)) => {
                "Whenever play comes to its menu, some choice is left.".to_owned()
            }
            [] if self.results.has_met_endless() => {
                "No order of picks leads here in a turn that can be played to its end.".to_owned()
            }
            [] => "No order of picks leads here, whatever chance gives.".to_owned(),
            [one] => format!("It needs {one}, and no order of picks brings that about in time."),
            several => format!(
                "It needs {} at once, and no order of picks brings that about in time.",
                several.join(" and ")
            ),
        }
    }
}

/// What an effect would have to do for a precondition to be met.
fn lack(model: &Model, part: Precondition<'_>) -> String {
    let needed = match part.gate {
        [only] => needed_move(only, part.truth, model, None),
        _ => None,
    };
    match needed {
        Some((slot, Ordering::Greater)) => format!("raises '{}'", model.name_of_slot(slot)),
        Some((slot, _)) => format!("lowers '{}'", model.name_of_slot(slot)),
        None => "brings that about".to_owned(),
    }
}

/// The reason for an item that nothing in the world leads to.
fn unwanted(model: &Model, item: Item) -> String {
    match item {
        Item::Location(_) => "No exit and no move leads here.".to_owned(),
        Item::Section(_) => {
            "No jump or call leads here, and it is offered in no location that can be reached."
                .to_owned()
        }
        Item::Phase(id) => format!(
            "The sequence '{}' is not the world's entry, so only a host can start it.",
            model[model[id].sequence].id
        ),
        Item::Rule(id) => format!(
            "Nothing in the story raises its trigger, '{}'. Only a host can.",
            model[id].trigger
        ),
        _ => "Nothing leads here.".to_owned(),
    }
}
