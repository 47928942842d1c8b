//! Says why each *never* is one, and gathers those that have one cause.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};
use urd_engine::*;
use urd_schema::{CompareOp, last_part};

use super::{
    board::Board,
    goal::helpers,
    plan::{Plan, slot_of},
    proof::Proof,
};
use crate::Item;

/// Items that can never be reached for one cause.
pub struct DeadRegion {
    /// Where the cause is.
    pub cause: Item,
    /// What the cause waits for in turn, in order, if it all goes round in a circle.
    pub circle: Vec<Item>,
    /// Other items that wait for the same thing that nothing brings about.
    pub alike: Vec<Item>,
    /// With the cause.
    pub size: usize,
}

/// Why an item that something could lead to is not reached.
struct Obstacle {
    reason: String,
    /// A dead item that would have removed it.
    waits_for: Option<Item>,
    /// It is a condition that no effect anywhere makes true.
    is_hopeless: bool,
}

struct Explainer<'a> {
    plan: &'a Plan<'a>,
    board: &'a Board<'a>,
    proof: Option<&'a Proof<'a>>,
}

pub(super) fn explain<'a>(
    plan: &'a Plan<'a>,
    board: &'a Board<'a>,
    proof: Option<&'a Proof<'a>>,
) -> (FxHashMap<Item, String>, Vec<DeadRegion>) {
    let (model, explainer) = (plan.model, Explainer { plan, board, proof });
    let dead: Vec<_> = Item::all(model).filter(|&it| board.is_ruled_out(it)).collect();
    let mut obstacles: BTreeMap<_, _> =
        dead.iter().filter_map(|&it| Some((it, explainer.obstacle(it)?))).collect();

    // Each other dead item lies behind the nearest one that has an obstacle of its own.
    let mut followers = FxHashMap::<Item, Vec<Item>>::default();
    for &item in &dead {
        plan[item]
            .sources
            .iter()
            .for_each(|&source| followers.entry(source).or_default().push(item));
    }
    let mut behind: FxHashMap<_, _> = obstacles.keys().map(|&it| (it, it)).collect();
    // What a player can walk up to goes first, since that is the first thing to mend.
    let (mut open, hidden): (VecDeque<_>, VecDeque<_>) =
        obstacles.keys().copied().partition(|&it| explainer.is_in_sight(it));
    let (mut hidden, mut rest) = (hidden.into_iter(), dead.iter());
    while let Some(item) = open
        .pop_front()
        .or_else(|| hidden.next())
        .or_else(|| rest.find(|it| !behind.contains_key(it)).copied())
    {
        let front = *behind.entry(item).or_insert_with(|| {
            obstacles.insert(
                item,
                Obstacle {
                    reason: "Nothing that can be reached leads here.".to_owned(),
                    waits_for: None,
                    is_hopeless: false,
                },
            );
            item
        });
        for &follower in followers.get(&item).into_iter().flatten() {
            behind.entry(follower).or_insert_with(|| {
                open.push_back(follower);
                front
            });
        }
    }

    let next = |item: &Item| obstacles[item].waits_for.map(|it| behind[&it]);
    let (mut regions, mut region_of) =
        (Vec::<DeadRegion>::new(), FxHashMap::<Item, usize>::default());
    let mut by_reason = FxHashMap::default();
    for &first in obstacles.keys() {
        let mut seen = FxHashSet::default();
        let chain: Vec<_> = std::iter::successors(Some(first), next)
            .take_while(|it| !region_of.contains_key(it) && seen.insert(*it))
            .collect();
        let Some(&last) = chain.last() else { continue };
        let index = next(&last).and_then(|it| region_of.get(&it).copied()).unwrap_or_else(|| {
            let cause = next(&last).unwrap_or(last);
            let obstacle = &obstacles[&cause];
            let index = if obstacle.is_hopeless {
                *by_reason.entry(&obstacle.reason).or_insert(regions.len())
            } else {
                regions.len()
            };
            if let Some(region) = regions.get_mut(index) {
                region.alike.push(cause);
                return index;
            }
            let circle = chain.iter().copied().skip_while(|&it| it != cause).skip(1).collect();
            regions.push(DeadRegion { cause, circle, alike: Vec::new(), size: 0 });
            index
        });
        region_of.extend(chain.into_iter().map(|it| (it, index)));
    }
    dead.iter().for_each(|item| regions[region_of[&behind[item]]].size += 1);

    let reason = |item: Item| match behind[&item] {
        front if front == item => obstacles[&item].reason.clone(),
        front => format!(
            "It lies behind {}, which is never reached. {}",
            front.describe(model),
            obstacles[&front].reason.replacen("It ", "That ", 1)
        ),
    };
    (dead.iter().map(|&it| (it, reason(it))).collect(), regions)
}

impl Explainer<'_> {
    /// Whether something that is not dead leads to it.
    fn is_in_sight(&self, item: Item) -> bool {
        self.proof.is_some_and(|it| it.is_called(item))
            || self.plan[item].sources.iter().any(|&it| !self.board.is_ruled_out(it))
    }
    /// Nothing if its only trouble is that what leads to it is dead.
    fn obstacle(&self, item: Item) -> Option<Obstacle> {
        let (model, sources) = (self.plan.model, &self.plan[item].sources);
        let own = |reason: String| Some(Obstacle { reason, waits_for: None, is_hopeless: false });
        let is_called = self.proof.is_some_and(|it| it.is_called(item));
        let bounds = self.plan.bounds(item);

        let failing = self.failing(item).map(|(condition, wanted)| {
            (
                condition,
                wanted,
                bounds
                    .iter()
                    .flat_map(|&it| helpers(self.plan, condition, wanted, it))
                    .collect::<Vec<_>>(),
            )
        });
        let failing: Vec<_> = failing.collect();
        // This would stand in the way even if all before it were mended.
        if let Some((condition, wanted, _)) =
            failing.iter().find(|(_, _, helpers)| helpers.is_empty())
        {
            let reason = format!(
                "{}, and no effect in the whole world brings that about.",
                self.needs(condition, *wanted)
            );
            return Some(Obstacle { reason, waits_for: None, is_hopeless: true });
        }
        if !self.is_in_sight(item) {
            return if sources.is_empty() { own(self.unwanted(item)) } else { None };
        }
        if let Some((condition, wanted, helpers)) = failing.first() {
            let needs = self.needs(condition, *wanted);
            let Some(&helper) = helpers.iter().find(|&&it| self.board.is_ruled_out(it)) else {
                return own(format!("{needs}, and nothing that can happen brings that about."));
            };
            let reason = format!(
                "{needs}. That would take {}, which is never reached.",
                helper.describe(model)
            );
            return Some(Obstacle { reason, waits_for: Some(helper), is_hopeless: false });
        }
        let conditions = self.plan[item]
            .tests
            .iter()
            .flat_map(|&(gate, wanted)| gate.iter().map(move |it| (it, wanted)));
        let conditions: Vec<_> = conditions
            .map(|(it, wanted)| {
                format!("'{}'{}", spell(model, it), if wanted { "" } else { " to fail" })
            })
            .collect();
        own(match (item, conditions.as_slice()) {
            (Item::Phase(_), _) if !is_called => "The phase before it never ends.".to_owned(),
            (Item::Choice(id), _) if matches!(model[id].parent, Owner::Phase(it) if model[it].is_auto) => "Its phase moves on by itself.".to_owned(),
            (Item::Choice(_), _) if !is_called => "A jump always leaves before it is offered.".to_owned(),
            (Item::Branch(_) | Item::Section(_), _) if !is_called => "The lines that lead to it never play: a jump leaves before them, or their section always has a choice left.".to_owned(),
            (Item::Choice(id), []) if matches!(model[id].target, Some(Target::Type(_))) => "No entity of its type is ever at hand there.".to_owned(),
            (_, []) if self.board.has_met_endless() => "No order of picks leads here in a turn that ends.".to_owned(),
            (_, []) => "No order of picks leads here, whatever the rules select.".to_owned(),
            (_, [one]) => format!("It needs {one}, and no order of picks brings that about in time."),
            (_, several) => format!("It needs {} at once, and no order of picks brings that about in time.", several.join(" and ")),
        })
    }

    /// The conditions that cannot come out as the item needs, each by itself.
    fn failing(&self, item: Item) -> impl Iterator<Item = (&Condition, bool)> {
        let bounds = self.plan.bounds(item);
        let may_pass = move |test| {
            self.proof
                .is_none_or(|proof| bounds.iter().any(|&it| proof.may_pass(&[test], it, &|_| None)))
        };
        let tests = self.plan[item].tests.iter().flat_map(|&(gate, wanted)| {
            // A gate fails if any one of its conditions does, so none of several is to blame alone.
            gate.iter().filter(move |_| wanted || gate.len() == 1).map(move |it| (it, wanted))
        });
        tests.filter(move |&(it, wanted)| !may_pass((std::slice::from_ref(it), wanted)))
    }

    fn needs(&self, condition: &Condition, wanted: bool) -> String {
        format!(
            "It needs '{}'{}",
            spell(self.plan.model, condition),
            if wanted { "" } else { " to fail" }
        )
    }

    /// For an item that nothing in the world leads to.
    fn unwanted(&self, item: Item) -> String {
        let model = self.plan.model;
        match item {
            Item::Location(_) => "No exit and no move leads here.".to_owned(),
            Item::Section(_) => {
                "No jump leads here, and it is offered in no location that can be reached."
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
}

/// As a source would have it.
fn spell(model: &Model, condition: &Condition) -> String {
    let entity =
        |id: EntityId| format!("{}{}", if id == model.player() { "" } else { "@" }, model[id].name);
    let (access, op) = match condition {
        Condition::Compare { access, op } => (access, *op),
        Condition::Exhausted(section) => {
            return format!("{}.exhausted", last_part(&model[*section].id));
        }
        Condition::Any(gates) => {
            let each = gates.iter().map(|gate| {
                gate.iter().map(|it| spell(model, it)).collect::<Vec<_>>().join(" and ")
            });
            return each.collect::<Vec<_>>().join("' or '");
        }
    };
    let example = if let Access::Bound(types) = access {
        types.iter().find_map(|it| model[it.ty].entities.first().copied())
    } else {
        None
    };
    let Some((slot, &operand)) = slot_of(model, access, example) else {
        return "a property of its target".to_owned();
    };
    let subject = if example.is_some() { "target".to_owned() } else { entity(model[slot].entity) };
    let value = match operand {
        Operand::Here => "here".to_owned(),
        Operand::Bound => "target".to_owned(),
        Operand::Fixed(Cell::Entity(id)) => entity(id),
        Operand::Fixed(cell) if *model.kind(slot) == Kind::Text => model.value(cell).to_string(),
        Operand::Fixed(cell) => model.value(cell).to_string().trim_matches('"').to_owned(),
    };
    match (model.kind(slot), op) {
        (Kind::Container, CompareOp::Ne) => format!("{subject} not in {value}"),
        (Kind::Container, _) => format!("{subject} in {value}"),
        _ => format!("{subject}.{} {} {value}", model[model[slot].property].name, op.spelling()),
    }
}
