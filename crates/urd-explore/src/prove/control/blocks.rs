//! Steps through the blocks of one routine, as the interpreter does, but with all heads at once.

use std::collections::BTreeMap;

use urd_engine::{BlockId, Bound, Cursor, Item, Jump, Statement, Terminator, VariantArms, Worded};

use super::{
    Action, PlayerPlace,
    builder::{Builder, EMPTY, Entry, Heads, with},
};

/// The blocks of a routine that play has come to, and that have not been followed yet.
///
/// Edges lead forward, so to take the first block each time gathers all ways into a block before it is followed.
#[derive(Default)]
struct Pending(BTreeMap<(BlockId, Bound), Heads>);

impl Pending {
    fn add(&mut self, block: BlockId, bound: Bound, heads: Heads) {
        if !heads.is_empty() {
            self.0.entry((block, bound)).or_default().extend(heads);
        }
    }
}

impl<'m> Builder<'_, 'm> {
    /// Adds the nodes from `start` on, up to where play leaves the routine.
    pub(super) fn routine(&mut self, heads: Heads, start: Cursor) {
        let model = self.model;
        let mut pending = Pending::default();
        pending.add(start.block, start.bound, heads);
        while let Some(((block, bound), mut heads)) = pending.0.pop_first() {
            for statement in model.statements(&model[block]) {
                heads = self.statement(heads, statement, bound);
            }
            if !heads.is_empty() {
                self.terminator(heads, Cursor { block, bound, ..start }, &mut pending);
            }
        }
    }

    fn statement(&mut self, heads: Heads, statement: &'m Statement, bound: Bound) -> Heads {
        match *statement {
            Statement::Say(line) if self.model[line].may_interrupt() => {
                self.then(&heads, Action::Say(line, bound))
            }
            Statement::Say(_) | Statement::Note(_) => heads,
            Statement::Effect(ref effect) => self.effect(heads, effect, bound).without_arrivals(),
            Statement::Reach(item) => self.reach(&heads, item, bound),
            Statement::SetMenu(_) | Statement::OpenInnerMenu(_) => with(heads, |situation| {
                situation.rest.menu = statement.menu(bound).unwrap_or(situation.rest.menu)
            }),
            Statement::SetProgress(progress) => {
                with(heads, |situation| situation.rest.progress = progress)
            }
        }
    }

    fn terminator(&mut self, heads: Heads, cursor: Cursor, pending: &mut Pending) {
        let model = self.model;
        let bound = cursor.bound;
        match model[cursor.block].terminator {
            Terminator::GoTo(next) => pending.add(next, bound, heads),
            // The gate that has passed is among the preconditions of the item, which `passed` reaches.
            Terminator::Branch { item, passed, failed } => {
                pending.add(failed, bound, self.fail(&heads, item.gate(model), bound));
                pending.add(passed, bound, heads);
            }
            Terminator::Draw(ref outcomes) => {
                for &outcome in outcomes {
                    pending.add(outcome, bound, heads.clone());
                }
            }
            Terminator::Variants(ref variants) => self.variants(heads, variants, bound, pending),
            Terminator::Call { section, next } => {
                self.call(heads, section, Cursor { block: next, ..cursor })
            }
            Terminator::Select { rule, next } => {
                for selected in self.known.preconditions.bounds(Item::Rule(rule)) {
                    pending.add(next, selected, heads.clone());
                }
                self.leave_routine(heads);
            }
            Terminator::Jump(jump) if jump.ends_calls(cursor) => {
                self.jump(with(heads, |situation| situation.rest.calls = EMPTY), jump)
            }
            Terminator::Jump(jump) => self.jump(heads, jump),
            Terminator::Move { ref effect, next } => {
                let moved = self.effect(heads, effect, bound);
                pending.add(next, bound, moved.staying);
                for (location, arriving) in moved.arriving {
                    self.arrive(arriving, location, cursor.after_arrival(next));
                }
            }
            Terminator::Arrive { location, next } => {
                self.arrive(heads, location, cursor.after_arrival(next))
            }
            Terminator::UnlessArrived(next) if !cursor.has_arrived => {
                pending.add(next, bound, heads)
            }
            Terminator::UnlessArrived(_) | Terminator::Return => self.leave_routine(heads),
        }
    }

    /// The graph does not know what has played, so any variant may be next whose gate holds.
    fn variants(
        &mut self,
        heads: Heads,
        variants: &VariantArms,
        bound: Bound,
        pending: &mut Pending,
    ) {
        let model = self.model;
        let mut with_none = heads.clone();
        for &(branch, first) in &variants.arms {
            pending.add(first, bound, heads.clone());
            if !variants.set.can_run_out() {
                with_none = self.fail(&with_none, &model[branch].gate, bound);
            }
        }
        pending.add(variants.otherwise, bound, with_none);
    }

    fn jump(&mut self, heads: Heads, jump: Jump) {
        let model = self.model;
        for head in heads {
            let place = head.1.rest.place;
            let mut landings = Vec::from_iter(model.landing(jump, || place.location()));
            if landings.is_empty() {
                self.leave_routine(vec![head]);
            }
            if place == PlayerPlace::Unknown {
                landings = model.landings(jump, || self.possible.locations_of(model.player()));
            }
            for landing in landings {
                self.link(vec![head], Entry::Routine(Cursor::at(landing)));
            }
        }
    }
}
