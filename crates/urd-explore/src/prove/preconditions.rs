//! What must be true at the moment before each item is reached.
//!
//! ```text
//! ? if @a.n == 1        this branch needs `@a.n == 1`
//! ? else if @a.n < 5    this one needs `@a.n < 5`, and `@a.n == 1` to fail
//! ```
//!
//! An item's own gate must hold. So must each test that play cannot avoid on its way there, as long as
//! no statement runs in between. To leave a precondition out only makes the proofs weaker.

use std::{ops::Index, slice};

use urd_engine::{
    Block, BlockId, Bound, ChoiceId, ClosingId, Condition, Effect, Item, Model, Owner, Read,
    RuleId, Statement, Target, Terminator, Worded, reads_of_words,
};

use super::GiveUp;

/// A branch knows of at most this many earlier tests, so that a very long chain stays linear. An `else`,
/// which has nothing but those, knows of all.
const MAX_EARLIER_TESTS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    Holds,
    Fails,
}

impl Truth {
    pub fn of(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Fails }
    }

    #[must_use]
    pub fn opposite(self) -> Self {
        Self::of(self == Self::Fails)
    }
}

/// A gate, and how it must come out.
#[derive(Clone, Copy)]
pub struct Precondition<'m> {
    pub gate: &'m [Condition],
    pub truth: Truth,
}

impl<'m> Precondition<'m> {
    pub fn holds(gate: &'m [Condition]) -> Self {
        Self { gate, truth: Truth::Holds }
    }

    pub fn fails(gate: &'m [Condition]) -> Self {
        Self { gate, truth: Truth::Fails }
    }

    /// Asks the same of each of its conditions alone.
    pub fn parts(self) -> impl Iterator<Item = Self> {
        self.gate.iter().map(move |condition| Self { gate: slice::from_ref(condition), ..self })
    }

    /// Gives those of its parts that could be to blame alone. A gate fails if any one of its conditions does.
    pub fn blamable_parts(self) -> impl Iterator<Item = Self> {
        self.parts().filter(move |_| self.truth == Truth::Holds || self.gate.len() == 1)
    }

    /// Says in words what it asks for.
    pub fn describe(self, model: &Model) -> String {
        let conditions: Vec<_> =
            self.gate.iter().map(|condition| condition.quoted(model)).collect();
        match self.truth {
            Truth::Holds => conditions.join(" and "),
            Truth::Fails => format!("{} to fail", conditions.join(" or ")),
        }
    }
}

/// The preconditions of every item. An item indexes it.
pub struct Preconditions<'m> {
    pub model: &'m Model,
    all: Vec<Vec<Precondition<'m>>>,
}

impl<'m> Index<Item> for Preconditions<'m> {
    type Output = [Precondition<'m>];

    fn index(&self, item: Item) -> &[Precondition<'m>] {
        &self.all[item.index(self.model)]
    }
}

impl<'m> Preconditions<'m> {
    pub fn new(model: &'m Model) -> Self {
        let own_gate = |item: Item| match item {
            Item::Location(_) | Item::Closing(_) => Vec::new(),
            Item::Exit(_)
            | Item::Section(_)
            | Item::Choice(_)
            | Item::Branch(_)
            | Item::Phase(_)
            | Item::Rule(_) => vec![Precondition::holds(item.gate(model))],
        };
        let mut preconditions = Self { model, all: Item::all(model).map(own_gate).collect() };
        for id in RuleId::all(model) {
            if let Some(select) = &model[id].select {
                preconditions.add(Item::Rule(id), Precondition::holds(&select.filters));
            }
        }
        for id in ClosingId::all(model) {
            // A sticky choice is never used up, so only its gate can take it out of the menu.
            for choice in model[model[id]].body.choices.iter().map(|&choice| &model[choice]) {
                if choice.is_sticky && choice.target.is_none() && !choice.body.gate.is_empty() {
                    preconditions.add(Item::Closing(id), Precondition::fails(&choice.body.gate));
                }
            }
        }
        let ways_in = ways_in(model);
        for id in BlockId::all(model) {
            if let [Statement::Reach(item @ Item::Branch(_)), ..] = *model.statements(&model[id]) {
                for gate in failed_before(model, &ways_in, id, item).into_iter().rev() {
                    preconditions.add(item, Precondition::fails(gate));
                }
            }
        }
        preconditions
    }

    fn add(&mut self, item: Item, precondition: Precondition<'m>) {
        self.all[item.index(self.model)].push(precondition);
    }

    /// All that `target` or the select variable could stand for in an item.
    pub fn bounds(&self, item: Item) -> Vec<Bound> {
        let model = self.model;
        match item {
            Item::Branch(id) => self.bounds_in(model[id].owner),
            Item::Choice(id) => match model[id].target {
                None => self.bounds_in(model[id].parent),
                Some(Target::Entity(entity)) => vec![Some(entity)],
                Some(Target::Type(ty)) => model[ty].entities.iter().copied().map(Some).collect(),
            },
            Item::Rule(id) => match &model[id].select {
                Some(select) => select.from.iter().copied().map(Some).collect(),
                None => vec![None],
            },
            Item::Location(_)
            | Item::Exit(_)
            | Item::Section(_)
            | Item::Closing(_)
            | Item::Phase(_) => vec![None],
        }
    }

    fn bounds_in(&self, owner: Owner) -> Vec<Bound> {
        Item::of_owner(owner).map_or(vec![None], |item| self.bounds(item))
    }

    /// All that `target` or the select variable could stand for in a block.
    pub fn bounds_of_block(&self, block: &Block) -> Vec<Bound> {
        block.item.map_or(vec![None], |item| self.bounds(item))
    }

    /// Calls `visit` with each single condition that is tested for an item, and each thing that may be
    /// bound there. Returns `None` if it has given up.
    pub(super) fn each_condition(
        &self,
        give_up: GiveUp<'_>,
        visit: &mut impl FnMut(&'m Condition, Bound),
    ) -> Option<()> {
        for item in Item::all(self.model) {
            let conditions = self[item].iter().flat_map(|precondition| precondition.gate);
            if conditions.clone().next().is_none() {
                continue;
            }
            for bound in self.bounds(item) {
                for condition in conditions.clone() {
                    condition.each_leaf(&mut |leaf| visit(leaf, bound));
                }
            }
            if give_up() {
                return None;
            }
        }
        Some(())
    }

    /// Calls `visit` with each effect, and each thing that may be bound there. Returns `None` if it has given up.
    pub(super) fn each_effect(
        &self,
        give_up: GiveUp<'_>,
        visit: &mut impl FnMut(&'m Effect, Bound),
    ) -> Option<()> {
        let model = self.model;
        for block in model.blocks.iter().filter(|block| model.effects(block).next().is_some()) {
            for bound in self.bounds_of_block(block) {
                for effect in model.effects(block) {
                    visit(effect, bound);
                }
                if give_up() {
                    return None;
                }
            }
        }
        Some(())
    }

    /// Calls `visit` with all that is read by a line or a label which may divide by zero. Other words read nothing
    /// that counts, since they cannot change how a game goes on.
    pub(super) fn each_read_of_words(&self, visit: &mut dyn FnMut(Read)) {
        let model = self.model;
        let mut add = |words: &dyn Worded, item: Option<Item>| {
            if words.may_interrupt() {
                for bound in item.map_or(vec![None], |item| self.bounds(item)) {
                    reads_of_words(words, model, bound, visit);
                }
            }
        };
        for block in &model.blocks {
            for statement in model.statements(block) {
                if let Statement::Say(line) = *statement {
                    add(&model[line], block.item);
                }
            }
        }
        for id in ChoiceId::all(model) {
            add(&model[id].label, Some(Item::Choice(id)));
        }
    }
}

/// The edges that lead to a block from inside its routine.
#[derive(Clone, Copy)]
enum WaysIn {
    None,
    One(BlockId),
    Several,
}

fn ways_in(model: &Model) -> Vec<WaysIn> {
    let mut all = vec![WaysIn::None; model.blocks.len()];
    for id in BlockId::all(model) {
        for next in model[id].terminator.successors() {
            let ways = &mut all[next.index()];
            *ways = if matches!(ways, WaysIn::None) { WaysIn::One(id) } else { WaysIn::Several };
        }
    }
    all
}

/// The gates that have failed whenever play comes to `block`, which is the first of `item`. The latest comes first.
fn failed_before<'m>(
    model: &'m Model,
    ways_in: &[WaysIn],
    mut block: BlockId,
    item: Item,
) -> Vec<&'m [Condition]> {
    let most = if item.gate(model).is_empty() { usize::MAX } else { MAX_EARLIER_TESTS };
    let mut gates = Vec::new();
    while let WaysIn::One(before) = ways_in[block.index()]
        && let Terminator::Branch { item: tested, failed, .. } = model[before].terminator
    {
        if failed == block {
            gates.push(tested.gate(model));
        }
        if gates.len() == most || !model.statements(&model[before]).is_empty() {
            break;
        }
        block = before;
    }
    gates
}
