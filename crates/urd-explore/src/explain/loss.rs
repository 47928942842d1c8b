//! Says in words what a trap has cost the player.

use rustc_hash::FxHashSet;
use urd_engine::{Condition, Expr, Item, Kind, Model, Query, State};

use crate::{
    items::capitalised,
    prove::{Precondition, Reachable, Truth},
    search::SearchBasis,
};

/// What is known of the game after a trap.
pub(crate) struct AfterTrap<'a> {
    pub(crate) state: &'a State,
    /// What a way to a goal from before the trap goes through, in order.
    pub(crate) way: &'a [Item],
    /// All that can still be reached, if the flow analysis could tell.
    pub(crate) ahead: Option<&'a Reachable<'a>>,
    /// The sites of all picks that can still change anything.
    pub(crate) picks: Option<&'a FxHashSet<Item>>,
}

/// Tries three sources of an explanation, from the most telling one to the least.
pub(crate) fn loss(basis: SearchBasis<'_>, after: &AfterTrap<'_>) -> String {
    if !basis.keys.goals.stay_met() {
        return "Whatever the player picks from then on, some menu stays open. One of its choices needs '-> end'.".to_owned();
    }
    let by_flow = after.ahead.and_then(|ahead| by_flow(basis, after, ahead));
    let reason =
        by_flow.or_else(|| by_picks(basis, after, after.picks?)).or_else(|| by_goal(basis, after));
    capitalised(&reason.unwrap_or_else(|| "no order of picks makes up for it.".to_owned()))
}

/// Explains by what the flow analysis has found. A gate that stays shut is preferred, since it says more than a
/// place that is left behind.
fn by_flow(basis: SearchBasis<'_>, after: &AfterTrap<'_>, ahead: &Reachable<'_>) -> Option<String> {
    let model = basis.preconditions.model;
    let mut lost = after.way.iter().copied().filter(|&item| !ahead.items.contains(model, item));
    let is_on_the_way = |item: &Item| !matches!(item, Item::Branch(_) | Item::Rule(_));
    let shut = lost.clone().filter_map(|item| Some((item, *ahead.unmet.get(&item)?)));
    if let Some((item, part)) =
        shut.clone().find(|(item, _)| is_on_the_way(item)).or(shut.clone().next_back())
    {
        return Some(format!(
            "{} needs {}, {}",
            item.describe(model),
            part.describe(model),
            why_not(basis, after, ahead, part)
        ));
    }
    Some(out_of_reach(model, after.state, lost.find(is_on_the_way)?))
}

fn why_not(
    basis: SearchBasis<'_>,
    after: &AfterTrap<'_>,
    ahead: &Reachable<'_>,
    part: Precondition<'_>,
) -> String {
    let model = basis.preconditions.model;
    let helpers = basis.predecessors.helpers(part, None);
    // If the condition is about an amount, it is not known whether a line that adds to it would have helped.
    let is_about_amount = match part.gate {
        [Condition::Compare { left: Expr::Property(_), op, right }] => {
            op.is_ordering() || right.as_written(model, &Kind::Loose).is_none()
        }
        [Condition::Compare { .. }] => true,
        _ => false,
    };
    for &item in after.way {
        let is_used = is_used(after.state, item);
        let would_have_helped = helpers.contains(&item) && (is_used || !is_about_amount);
        if would_have_helped && !ahead.items.contains(model, item) {
            let why = if is_used { "used up" } else { "out of reach" };
            return format!("and that would take {}, which is {why}.", item.describe(model));
        }
    }
    if helpers.iter().any(|&helper| ahead.items.contains(model, helper)) {
        "and nothing brings that about again.".to_owned()
    } else {
        "and nothing sets it again.".to_owned()
    }
}

/// Explains by a pick on the way to the goal that can no longer be made.
fn by_picks(
    basis: SearchBasis<'_>,
    after: &AfterTrap<'_>,
    picks: &FxHashSet<Item>,
) -> Option<String> {
    let model = basis.preconditions.model;
    let lost =
        after.way.iter().copied().filter(|item| {
            matches!(item, Item::Choice(_) | Item::Exit(_)) && !picks.contains(item)
        });
    let is_unmet = |part: &Precondition<'_>| {
        Query::new(model, after.state).holds(part.gate, None).map(Truth::of) != Ok(part.truth)
    };
    for item in lost.clone() {
        if let Some(part) = basis.preconditions[item]
            .iter()
            .flat_map(|precondition| precondition.blamable_parts())
            .find(is_unmet)
        {
            return Some(format!(
                "{} needs {}, and no order of picks brings that about any more.",
                item.describe(model),
                part.describe(model)
            ));
        }
    }
    Some(out_of_reach(model, after.state, lost.clone().next()?))
}

/// Explains by what the goal itself asks for.
fn by_goal(basis: SearchBasis<'_>, after: &AfterTrap<'_>) -> Option<String> {
    let model = basis.preconditions.model;
    let goal = after.way.iter().copied().rfind(|&item| basis.keys.goals.lie_in(item))?;
    let needs: Vec<_> = basis.preconditions[goal]
        .iter()
        .filter(|precondition| !precondition.gate.is_empty())
        .map(|precondition| precondition.describe(model))
        .collect();
    (!needs.is_empty()).then(|| {
        format!(
            "{} needs {}, and no order of picks brings that about in time.",
            goal.describe(model),
            needs.join(" and ")
        )
    })
}

fn is_used(state: &State, item: Item) -> bool {
    matches!(item, Item::Choice(id) if state.used.has(id.index()))
}

fn out_of_reach(model: &Model, state: &State, item: Item) -> String {
    if is_used(state, item) {
        format!("{} is needed once more, but is used up.", item.describe(model))
    } else {
        format!("no way leads to {} any more.", item.describe(model))
    }
}
