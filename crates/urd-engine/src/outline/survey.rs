//! Reads the outline of a unit off the flow graph, and knows where each landmark stands in that.
#![deny(clippy::wildcard_enum_match_arm)]

use smol_str::SmolStr;
use urd_schema::last_part;

use super::{Kind, Landmark, Outline, Unit, hash};
use crate::{
    effect::Effect,
    expr::{Inner, TextPart, Worded},
    flow::{Jump, Statement, Terminator},
    ids::{BlockId, LineId, VariantId},
    item::{Item, Owner},
    model::Model,
    state::{Bits, Menu},
};

/// How much of each routine an outline has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// It has the heads, the variants, and the first few other landmarks of each routine. That is enough to know
    /// them again.
    Brief,
    /// It has every landmark, as a place in the middle of a routine needs.
    Whole,
}

const BRIEF_LANDMARKS: usize = 3;

/// A place between two statements: a block, and how many of its statements have run.
pub(crate) type Point = (BlockId, u32);

/// What a landmark is in this build of the world.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Named {
    Owner(Owner),
    Variant(VariantId),
    Line(LineId),
    Nothing,
}

pub(crate) struct Spot {
    pub(crate) named: Named,
    /// Play that goes on from here runs the landmark next. It cannot go on from a branch or a variant.
    pub(crate) before: Option<Point>,
    /// Where play goes on after a text, an effect, a call or an arrival.
    pub(crate) after: Option<Point>,
    /// To run it may ask a question.
    pub(crate) asks: bool,
}

pub(crate) struct Survey {
    pub(crate) outline: Outline,
    /// There is one for each landmark.
    pub(crate) spots: Vec<Spot>,
}

impl Survey {
    pub(crate) fn of(model: &Model, unit: Unit, detail: Detail) -> Self {
        let survey = Self { outline: Outline::default(), spots: Vec::new() };
        let mut surveyor = Surveyor { model, detail, survey, heads: Vec::new(), in_routine: 0 };
        for block in unit.blocks(model) {
            surveyor.block(block);
        }
        surveyor.hash_gathers();
        surveyor.survey
    }

    /// Which landmarks play may still come to from `point`, without leaving its routine.
    pub(crate) fn ahead_of(&self, model: &Model, point: Point) -> Vec<usize> {
        let (first, _) = point;
        let last = self
            .spots
            .iter()
            .filter_map(|spot| spot.before)
            .max()
            .map_or(first, |(block, _)| block);
        let mut reached = Bits::new((last.0.saturating_sub(first.0) + 1) as usize);
        reached.set(0, true);
        // Each edge inside a routine leads to a later block.
        for block in (first.0..=last.0).map(BlockId) {
            if !reached.has((block.0 - first.0) as usize) {
                continue;
            }
            for next in model[block].terminator.successors() {
                if (first..=last).contains(&next) {
                    reached.set((next.0 - first.0) as usize, true);
                }
            }
        }
        let is_ahead =
            |before: Point| before >= point && reached.has((before.0.0 - first.0) as usize);
        (0..self.spots.len())
            .filter(|&index| self.spots[index].before.is_some_and(is_ahead))
            .collect()
    }
}

struct Surveyor<'m> {
    model: &'m Model,
    detail: Detail,
    survey: Survey,
    /// The head of the present routine, and those that it stands below.
    heads: Vec<usize>,
    /// How many landmarks the present routine has had.
    in_routine: usize,
}

impl Surveyor<'_> {
    fn block(&mut self, id: BlockId) {
        let model = self.model;
        let block = &model[id];
        // Play never stops on its way out of an inner menu.
        if matches!(block.owner, Some(Owner::Choice(choice)) if model[choice].body.when_empty == id)
        {
            return;
        }
        self.head(id);
        let statements = model.statements(block);
        for (index, statement) in (0..).zip(statements) {
            self.statement(statement, (id, index));
        }
        let end = statements.len() as u32;
        // A jump, or the way back to a menu, begins by setting the menu.
        let sets_menu = matches!(statements.last(), Some(Statement::SetMenu(_)));
        let before_menu = (id, end - u32::from(sets_menu));
        let after = |next: BlockId| Some((next, 0));
        match block.terminator {
            Terminator::Branch { item: item @ Item::Branch(_), .. } => {
                self.add(Kind::Fork, hash(&[&self.spell_gate(item)]), (id, end), None, true);
            }
            Terminator::Draw(_) | Terminator::Variants(_) => {
                self.add(Kind::Fork, 0, (id, end), None, true)
            }
            Terminator::Call { section, next } => {
                self.add(
                    Kind::Call,
                    hash(&[last_part(&model[section].id)]),
                    (id, end),
                    after(next),
                    false,
                );
            }
            Terminator::Move { ref effect, next } => {
                self.add(
                    Kind::Effect,
                    hash(&[&model.spell_effect(effect)]),
                    (id, end),
                    after(next),
                    false,
                );
            }
            Terminator::Arrive { next, .. } => {
                self.add(Kind::Jump, 0, (id, end), after(next), false)
            }
            Terminator::Jump(jump) => {
                self.add(Kind::Jump, hash(&[self.name_of(jump)]), before_menu, None, false)
            }
            Terminator::Return if self.goes_back_to_menu(id) => {
                self.add(Kind::Jump, hash(&["back"]), before_menu, None, false);
            }
            Terminator::Branch { .. }
            | Terminator::GoTo(_)
            | Terminator::Select { .. }
            | Terminator::UnlessArrived(_)
            | Terminator::Return => {}
        }
    }

    /// Whether the block ends by going back to the menu of the section around an inner gather.
    fn goes_back_to_menu(&self, id: BlockId) -> bool {
        let block = &self.model[id];
        let own_section = match block.owner {
            Some(Owner::Section(section)) => Some(section),
            Some(Owner::Choice(choice)) => self.model[choice].section,
            Some(Owner::Location(_) | Owner::Sequence(_) | Owner::Phase(_)) | None => None,
        };
        matches!(self.model.statements(block).last(),
            Some(&Statement::SetMenu(Menu::Section(section))) if Some(section) != own_section)
    }

    /// Adds a head, if a routine begins with this block.
    fn head(&mut self, id: BlockId) {
        let model = self.model;
        let landmark = |kind, words, line: &Option<SmolStr>, name: &str| Landmark {
            kind,
            parent: None,
            words: hash(&[words]),
            line: line.clone(),
            name: name.into(),
        };
        let heading = |line| landmark(Kind::Heading, "", line, "");
        let (landmark, own, above) = match (model[id].owner, model[id].item) {
            (Some(owner @ Owner::Section(section)), _) if model[section].body.when_empty == id => {
                (landmark(Kind::Closing, "", &None, ""), None, Some(owner))
            }
            (Some(owner), _) if model.body(owner).entry != id => return,
            (Some(owner @ Owner::Section(section)), _) => {
                let section = &model[section];
                let kind = if section.is_countable { Kind::Section } else { Kind::Gather };
                (landmark(kind, last_part(&section.id), &None, &section.id), Some(owner), None)
            }
            (Some(owner @ Owner::Choice(choice)), _) => {
                let choice = &model[choice];
                let landmark =
                    landmark(Kind::Choice, last_part(&choice.id), &choice.line, &choice.id);
                (landmark, Some(owner), Some(choice.parent))
            }
            (Some(owner @ Owner::Location(location)), _) => {
                let location = &model[location];
                (landmark(Kind::Heading, "", &location.line, &location.id), Some(owner), None)
            }
            (Some(owner @ Owner::Phase(phase)), _) => {
                (heading(&model[phase].line), Some(owner), None)
            }
            (Some(Owner::Sequence(_)), _) => (heading(&None), None, None),
            (None, Some(Item::Exit(exit))) if model[exit].entry == id => {
                (landmark(Kind::Exit, &model[exit].name, &model[exit].shown.line, ""), None, None)
            }
            (None, Some(Item::Rule(rule))) if model[rule].entry == id => {
                (heading(&None), None, None)
            }
            (None, None) if model.start == id => (heading(&None), None, None),
            (None, _) => return,
        };
        let spots = &self.survey.spots;
        let is_above =
            |&head: &usize| above.is_some_and(|above| spots[head].named == Named::Owner(above));
        self.heads.truncate(self.heads.iter().rposition(is_above).map_or(0, |depth| depth + 1));
        let named = own.map_or(Named::Nothing, Named::Owner);
        self.push(landmark, Spot { named, before: Some((id, 0)), after: None, asks: false });
        self.heads.push(self.survey.spots.len() - 1);
        self.in_routine = 0;
    }

    fn statement(&mut self, statement: &Statement, before: Point) {
        let model = self.model;
        let (block, index) = before;
        let after = Some((block, index + 1));
        match *statement {
            Statement::Say(id) => {
                let line = &model[id];
                let voice = line.voice.entity().map_or("", |entity| &model[entity].name);
                if self.has_room() {
                    let words = hash(&[voice, &line.text.typed]);
                    let landmark = Landmark { line: line.id.clone(), ..plain(Kind::Text, words) };
                    let spot = Spot {
                        named: Named::Line(id),
                        before: Some(before),
                        after,
                        asks: line.asks(),
                    };
                    self.push(landmark, spot);
                }
                self.variants_in(line, block);
            }
            Statement::Effect(ref effect) => {
                self.add(
                    Kind::Effect,
                    hash(&[&model.spell_effect(effect)]),
                    before,
                    after,
                    effect.asks(),
                );
                if let Effect::Cue(call) = effect {
                    self.variants_in(call, block);
                }
            }
            Statement::Reach(item @ Item::Branch(branch)) => match model[branch].variant {
                Some(variant) => self.variant(variant, block),
                None if self.detail == Detail::Whole => {
                    self.push(
                        plain(Kind::Branch, hash(&[&self.spell_gate(item)])),
                        passed(Named::Nothing),
                    );
                }
                None => {}
            },
            Statement::Reach(_)
            | Statement::SetMenu(_)
            | Statement::OpenInnerMenu(_)
            | Statement::SetProgress(_)
            | Statement::Note(_) => {}
        }
    }

    fn variants_in(&mut self, words: &dyn Worded, block: BlockId) {
        words.walk(&mut |inner| {
            if let Inner::Part(TextPart::Variants(set, _)) = inner {
                for variant in set.remembered() {
                    self.variant(variant, block);
                }
            }
        });
    }

    /// The words of a variant are the part of its ID that does not come from its section.
    fn variant(&mut self, variant: VariantId, block: BlockId) {
        let model = self.model;
        let name = &model[variant];
        let owner = model[block].owner.map_or("", |owner| model.id_of(model.outermost(owner)));
        let words = hash(&[name.strip_prefix(owner).unwrap_or(name)]);
        self.push(
            Landmark { name: name.clone(), ..plain(Kind::Variant, words) },
            passed(Named::Variant(variant)),
        );
    }

    fn has_room(&mut self) -> bool {
        self.in_routine += 1;
        self.detail == Detail::Whole || self.in_routine <= BRIEF_LANDMARKS
    }

    fn add(&mut self, kind: Kind, words: u32, before: Point, after: Option<Point>, asks: bool) {
        if self.has_room() {
            self.push(
                plain(kind, words),
                Spot { named: Named::Nothing, before: Some(before), after, asks },
            );
        }
    }

    fn push(&mut self, landmark: Landmark, spot: Spot) {
        self.survey.outline.0.push(Landmark { parent: self.heads.last().copied(), ..landmark });
        self.survey.spots.push(spot);
    }

    fn spell_gate(&self, item: Item) -> String {
        item.gate(self.model).iter().map(|condition| condition.quoted(self.model)).collect()
    }

    /// A jump to a gather is known by its place alone, since the gather's name may change.
    fn name_of(&self, jump: Jump) -> &str {
        match jump {
            Jump::Section(id) if self.model[id].gather_of.is_some() => "gather",
            Jump::Section(id) => last_part(&self.model[id].id),
            Jump::Exit(_) | Jump::ExitHere(_) => "exit",
            Jump::Sequence(_) => "sequence",
            Jump::End => "end",
            Jump::Back => "return",
        }
    }

    /// A gather without a name gets a hash of what the writer has put into it.
    fn hash_gathers(&mut self) {
        let mut content: u32 = 0;
        for landmark in self.survey.outline.0.iter_mut().rev() {
            if landmark.kind == Kind::Gather {
                landmark.words = content;
            }
            if landmark.parent.is_none() {
                content = 0;
            } else if landmark.kind.is_telling() {
                let own = landmark.line.as_ref().map_or(landmark.words, |line| hash(&[line]));
                content = content.wrapping_mul(31).wrapping_add(own);
            }
        }
    }
}

fn plain(kind: Kind, words: u32) -> Landmark {
    Landmark { kind, parent: None, words, line: None, name: SmolStr::default() }
}

/// The spot of a landmark at which play never stops.
fn passed(named: Named) -> Spot {
    Spot { named, before: None, after: None, asks: false }
}
