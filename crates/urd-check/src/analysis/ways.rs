//! The ways by which play moves among the sections of one file, as a graph.
//!
//! It knows nothing of the state. A way behind a condition may be open any number of times or
//! never, so the graph says for each how sure it is, and each check leans to the side of silence.

use rustc_hash::FxHashMap;
use urd_db::{Db, SourceFile, WorldId};
use urd_link::{JumpTo, LinkedBlock, linked_blocks, symbol_table, world_info};
use urd_model::{BlockId, BlockKind, ChoiceId, Loc, Namespace, Onward, RefId, Step, Write};
use urd_schema::{DecisionKind, VariantKind};

use crate::{
    flow::{always_offers, certain_jump},
    openings::{has_speaker, opening_sections},
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Node<'db> {
    /// No section's menu is open.
    Roaming,
    /// Play has gone to another file. What that does with the player is not known here.
    Elsewhere,
    /// A jump has come to the section with this name.
    Start(&'db str),
    /// The menu of that section is open.
    Menu(&'db str),
}

/// A once-only choice or a condition, by its place.
pub(super) type Limit = (BlockId, Loc);

/// How often a way can be counted on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Supply {
    Always,
    /// It is open once. The ways with one limit share that one time.
    Once(Limit),
    /// It is taken only if a gate fails or a menu is empty, which may never happen.
    Perhaps,
}

impl Supply {
    /// The supply of a way that is also behind the choice or the condition at `loc`.
    fn behind(self, block: &LinkedBlock<'_>, loc: Loc) -> Self {
        if self == Self::Always { Self::Once((block.id(), loc)) } else { self }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Way<'db> {
    pub(super) from: Node<'db>,
    pub(super) to: Node<'db>,
    pub(super) supply: Supply,
}

#[derive(Default)]
pub(super) struct Ways<'db> {
    /// The file's sections and gathers.
    pub(super) sections: Vec<LinkedBlock<'db>>,
    out_of: FxHashMap<Node<'db>, Vec<Way<'db>>>,
    into: FxHashMap<Node<'db>, Vec<Way<'db>>>,
}

/// What the whole world says about conversations.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Setting {
    pub(crate) is_hosted: bool,
    has_locations: bool,
}

#[salsa::tracked(returns(copy))]
pub(crate) fn setting(db: &dyn Db, world: WorldId) -> Setting {
    Setting {
        is_hosted: world_info(db, world).is_hosted,
        has_locations: symbol_table(db, world, Namespace::Location).iter().next().is_some(),
    }
}

impl<'db> Ways<'db> {
    pub(super) fn of(db: &'db dyn Db, world: WorldId, file: SourceFile) -> Self {
        let mut ways = Self::default();
        for block in linked_blocks(db, world, file).filter(LinkedBlock::is_live) {
            if block.kind == BlockKind::Section {
                ways.add_section(&block);
                ways.sections.push(block);
            } else {
                ways.add_heading(&block);
            }
        }
        let Setting { is_hosted, has_locations } = setting(db, world);
        if !is_hosted && !has_locations {
            return ways;
        }
        let openings = opening_sections(db, world, file);
        for section in
            ways.sections.clone().iter().filter(|section| openings.contains(section.own_name()))
        {
            if is_hosted || section.location_id().is_some() || has_speaker(section) {
                ways.add(Node::Roaming, Node::Start(section.own_name()), Supply::Always);
            }
            // The game adds the option to leave.
            if has_locations {
                ways.add(Node::Menu(section.own_name()), Node::Roaming, Supply::Always);
            }
        }
        ways
    }

    pub(super) fn out_of(&self, node: Node<'db>) -> &[Way<'db>] {
        self.out_of.get(&node).map_or(&[], Vec::as_slice)
    }

    pub(super) fn leading_to(&self, node: Node<'db>) -> &[Way<'db>] {
        self.into.get(&node).map_or(&[], Vec::as_slice)
    }

    fn add(&mut self, from: Node<'db>, to: Node<'db>, supply: Supply) {
        let way = Way { from, to, supply };
        self.out_of.entry(from).or_default().push(way);
        self.into.entry(to).or_default().push(way);
    }

    fn add_heading(&mut self, block: &LinkedBlock<'db>) {
        // A phase plays once. A location's own lines play again if the player can leave and come back.
        let once = Supply::Always.behind(block, block.loc);
        let on_arrival = if block.exits.is_empty() { once } else { Supply::Always };
        self.add_jumps(block, &block.block.body.steps, Node::Roaming, on_arrival);
        let supply = if block.kind == BlockKind::Location { Supply::Always } else { once };
        self.add_choices(block, &block.body.choices, Node::Roaming, supply);
    }

    fn add_section(&mut self, block: &LinkedBlock<'db>) {
        let section = block.block;
        let start = Node::Start(block.own_name());
        let menu = Node::Menu(block.own_name());

        let mut supply = Supply::Always;
        if !section.body.gate.is_empty() || section.body.alternatives {
            self.add(start, Node::Roaming, Supply::Perhaps);
            supply = supply.behind(block, section.loc);
        }
        if self.add_jumps(block, &section.body.steps, start, supply) {
            self.add(start, menu, supply);
        }
        self.add_choices(block, &section.body.choices, menu, Supply::Always);

        if !always_offers(block, &section.body.choices) {
            let supply =
                if section.body.choices.is_empty() { Supply::Always } else { Supply::Perhaps };
            if self.add_jumps(block, &section.exhausted, menu, supply) {
                self.add(menu, block.onward().map_or(Node::Roaming, node_of), supply);
            }
        }
    }

    /// `menu` is where play is when these choices are offered, and where it comes back to.
    fn add_choices(
        &mut self,
        block: &LinkedBlock<'db>,
        choices: &[ChoiceId],
        menu: Node<'db>,
        supply: Supply,
    ) {
        for choice in choices.iter().map(|&id| &block.block[id]) {
            let is_lasting = choice.sticky && !choice.is_gated();
            let supply = if is_lasting { supply } else { supply.behind(block, choice.loc) };
            if !self.add_jumps(block, &choice.body.steps, menu, supply) {
                continue;
            }
            self.add_choices(block, &choice.body.choices, menu, supply);
            let after = block.onward_from(choice).map_or(menu, node_of);
            if choice.body.choices.is_empty() {
                self.add(menu, after, supply);
            } else if !always_offers(block, &choice.body.choices) {
                self.add(menu, after, Supply::Perhaps);
            }
        }
    }

    /// Adds a way for each jump among `steps`. Returns whether play can get to their end.
    fn add_jumps(
        &mut self,
        block: &LinkedBlock<'db>,
        steps: &'db [Step],
        from: Node<'db>,
        supply: Supply,
    ) -> bool {
        for step in steps {
            for name in step.targets() {
                if let Some(to) = destination(block, name) {
                    // A call comes back, so it cannot be counted on to lead anywhere from its section.
                    self.add(from, to, if step.is_jump() { supply } else { Supply::Perhaps });
                }
            }
            if let Step::Return(_) = step {
                self.add(from, Node::Roaming, supply);
            }
            if let Step::Decision(decision) = step {
                for branch in decision.branches() {
                    let comes_round = branch.gate.is_empty()
                        && matches!(
                            decision.kind,
                            DecisionKind::Variants(
                                VariantKind::OneOf | VariantKind::Cycle | VariantKind::Shuffle
                            )
                        );
                    let supply =
                        if comes_round { supply } else { supply.behind(block, branch.loc) };
                    self.add_jumps(block, &branch.steps, from, supply);
                }
            }
            if may_close_menu(block, step) {
                self.add(from, Node::Roaming, Supply::Perhaps);
            }
        }
        certain_jump(block, steps).is_none()
    }
}

fn node_of(onward: Onward<&smol_str::SmolStr>) -> Node<'_> {
    match onward {
        Onward::Gather(name) => Node::Start(name),
        Onward::Menu(name) => Node::Menu(name),
    }
}

/// Where a jump by this name leads. Returns `None` if the name is its choice's target.
fn destination<'db>(block: &LinkedBlock<'db>, name: RefId) -> Option<Node<'db>> {
    Some(match block.jump(name)? {
        JumpTo::Exit(_) | JumpTo::End => Node::Roaming,
        JumpTo::Section => match block.name(name).rsplit_once('/') {
            None => Node::Start(block.name(name)),
            Some((stem, name)) if stem == block.piece.stem() => Node::Start(name),
            Some(_) => Node::Elsewhere,
        },
    })
}

/// Whether a step may end the conversation with no jump that is known. A move may take the player
/// to another location, and a line with an error may be meant as anything.
fn may_close_menu(block: &LinkedBlock<'_>, step: &Step) -> bool {
    match *step {
        Step::Effect(effect) => {
            let mut moves = false;
            block[effect]
                .change
                .writes(&mut |write| moves |= matches!(write, Write::Container { .. }));
            moves && setting(block.piece.db, block.piece.world).has_locations
        }
        Step::Jump { name, .. } | Step::Call { name, .. } => {
            block.target(name) == urd_link::Target::Unresolved
        }
        Step::Damaged => true,
        Step::Text(_) | Step::Return(_) | Step::Blocked(_) | Step::Decision(_) => false,
    }
}
