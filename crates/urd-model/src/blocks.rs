//! The lowered model, which every later phase and both schemas read.
//!
//! A piece is a list of [`Block`]s. A block knows nothing of the rest of its file, and holds no
//! position and no prose: a [`Loc`] stands for each. So typing in a line of text leaves it equal.
//! It keeps every name in one list of [`Reference`]s, which lets resolution be a list beside it.

mod expr;
mod front;
mod reference;
mod value;
mod walk;

use std::{ops::Range, sync::Arc};

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use urd_schema::{DecisionKind, TriggerKind, VariantKind};

pub use self::{expr::*, front::*, reference::*, value::*, walk::*};

/// A place in a piece, as an index into its [source map](crate::source::PieceSource).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Loc(pub u32);

macro_rules! ids {
    ($($id:ident => $field:ident: $item:ty,)*) => {$(
        /// An index into a list of the block.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub u32);

        impl std::ops::Index<$id> for Block {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }

        impl $id {
            pub fn index(self) -> usize {
                self.0 as usize
            }

            pub fn all(block: &Block) -> impl Iterator<Item = Self> + Clone + use<> {
                (0..block.$field.len() as u32).map(Self)
            }
        }
    )*};
}

ids! {
    RefId => references: Reference,
    ConditionId => conditions: Condition,
    EffectId => effects: Effect,
    ChoiceId => choices: Choice,
    ExitId => exits: Exit,
    RuleId => rules: Rule,
}

impl RefId {
    pub fn each(references: &Range<Self>) -> impl Iterator<Item = Self> + Clone + use<> {
        (references.start.0..references.end.0).map(Self)
    }
}

/// A piece of the frontmatter, the lines before the first heading, or a heading or section with its lines.
///
/// A gather inside a choice is a block too. It comes after the one whose lines are around it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Block {
    pub kind: BlockKind,
    /// The heading or the `==` line. It is empty for a frontmatter and a preamble.
    pub head: Head,
    pub loc: Loc,
    pub front: Option<Box<Frontmatter>>,
    pub body: Body,
    /// The steps after a section's last choice.
    pub exhausted: Vec<Step>,
    /// The exits, like the lists in `contents`, belong to the location above, whatever the block is.
    pub exits: Vec<Exit>,
    pub contents: Vec<EntityList>,
    pub rules: Vec<Rule>,

    /// Every name that the block uses. This list and the next three are in source order. They also hold what
    /// stands in lines that belong to nothing, so that it is checked too.
    pub references: Vec<Reference>,
    pub conditions: Vec<Condition>,
    pub effects: Vec<Effect>,
    pub choices: Vec<Choice>,
    /// The outermost fills of the block's texts, in the order of those texts.
    pub fills: Vec<Fill>,
    pub tags: Vec<Tag>,
    /// The lines of prose that start like a speech in a play, as in `Ann: Hello.`
    pub unmarked_speakers: Vec<UnmarkedSpeaker>,
    /// Some effect gives a cue an [`Expr::Line`].
    pub has_cue_lines: bool,
    /// Some reading of some line has an [`Expr::Ask`].
    pub may_ask: bool,
    /// The place of each `->->`.
    pub returns: Vec<Loc>,
    /// The values that [settling](crate::settle) has kept as text, though they seem to be meant as more.
    pub kept_as_text: Vec<(Receiver, Value)>,
    /// The places of forms that need the third version of the full schema. Spans and expressions are not listed,
    /// since the model itself shows those.
    pub new_forms: Vec<Loc>,
    /// For each chain of `? if` that has choices in it, the gate of each of its arms.
    pub chains: Vec<Box<[Gate]>>,
    /// The pairs of choices that would have the same ID. The earlier choice comes first.
    pub clashes: Vec<[ChoiceId; 2]>,
    /// Each reference to a heading whose slug drops some letters, such as `Pêche`, with the slug that keeps
    /// them.
    pub accented: Vec<(RefId, SmolStr)>,
    /// The names in conditions and effects that could not be parsed.
    pub unparsed: Vec<SmolStr>,
}

impl Block {
    /// The choices at any depth, each before its inner choices. There are none if the block cannot have a menu.
    pub fn owned_choices(&self) -> impl Iterator<Item = ChoiceId> + Clone + use<> {
        let has_owner = !self.body.choices.is_empty();
        ChoiceId::all(self).filter(move |_| has_owner)
    }

    /// The gates that must fail for a choice to be offered, since their branches would play in place of its own.
    pub fn rivals<'a>(&'a self, choice: &'a Choice) -> impl Iterator<Item = &'a Gate> + Clone {
        choice
            .unless
            .iter()
            .flat_map(|rivals| &self.chains[rivals.chain as usize][..rivals.count as usize])
    }

    /// The conditions of the branches that choices stand in, and of the other branches in those chains. A menu tests
    /// these each time that it is listed.
    pub fn conditions_over_choices(&self) -> FxHashSet<ConditionId> {
        let mut seen_runs = FxHashSet::default();
        let runs = self
            .choices
            .iter()
            .flat_map(|choice| &choice.around)
            .filter(|run| seen_runs.insert(run.as_ptr()));
        let requirements =
            runs.flat_map(|run| run.iter()).chain(self.chains.iter().flatten().flatten());
        requirements.flat_map(|requirement| requirement.conditions()).collect()
    }

    /// Has the condition at `index` stand for its whole line, as `test`.
    pub(crate) fn reread(&mut self, index: usize, test: Test) {
        let Some(line) = self.conditions[index].rereading.take() else { return };
        for later in &mut self.conditions[index + 1..index + line.count as usize] {
            later.test = Test::Absorbed;
        }
        let Rereading { references, len, loc, .. } = *line;
        let first = &mut self.conditions[index];
        *first = Condition { test, rereading: None, references, len, loc, ..*first };
        self.new_forms.push(loc);
    }

    pub fn imports(&self) -> &[Name] {
        self.front.as_ref().map_or(&[], |front| &front.imports)
    }

    pub fn type_defs(&self) -> &[TypeDef] {
        self.front.as_ref().map_or(&[], |front| &front.types)
    }

    pub fn cue_defs(&self) -> &[TypeDef] {
        self.front.as_ref().map_or(&[], |front| &front.cues)
    }

    pub fn variable_defs(&self) -> &[TypeDef] {
        self.front.as_ref().map_or(&[], |front| &front.variables)
    }

    pub fn entity_defs(&self) -> &[EntityDef] {
        self.front.as_ref().map_or(&[], |front| &front.entities)
    }

    /// The entities in its `[@…]` lists.
    pub fn listed(&self) -> impl Iterator<Item = RefId> {
        self.contents.iter().flat_map(|list| &list.entities).copied()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BlockKind {
    #[default]
    Frontmatter,
    /// The lines before the first heading.
    Preamble,
    Location,
    Sequence,
    Phase,
    Section,
}

impl BlockKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Frontmatter | Self::Preamble => "file",
            Self::Location => "location",
            Self::Sequence => "sequence",
            Self::Phase => "phase",
            Self::Section => "section",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Head {
    /// The title, as it is typed.
    pub title: Name,
    /// The slug of a heading, or the name of a section. It is empty for a gather without a name.
    pub id: SmolStr,
    /// The phase is marked `(auto)`.
    pub auto: bool,
    /// The section is marked `[hosted]`.
    pub is_hosted: bool,
    pub gather: Option<Gather>,
    /// The line has an error. The block is still made, so that the lines below it cause no more errors.
    pub damaged: bool,
}

/// Where a section that starts with `==>` stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gather {
    Outer,
    /// The gather stands inside a choice. Both are indices into the piece's blocks.
    Inner {
        /// The block of that choice.
        within: u32,
        /// The next inner gather that is no deeper.
        next: Option<u32>,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Name {
    pub text: SmolStr,
    pub loc: Loc,
}

/// The lines of a location, sequence, phase, section or choice.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Body {
    pub gate: Gate,
    /// The body opens with alternatives: one of its outermost branches must hold, besides the gate.
    pub alternatives: bool,
    pub steps: Vec<Step>,
    pub choices: Vec<ChoiceId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    Text(TextLine),
    Effect(EffectId),
    /// A jump. At the end of a choice's own line, linking may find that the name is an entity. Then it is the
    /// choice's target, and no jump.
    Jump {
        name: RefId,
        loc: Loc,
    },
    /// `-> name ->`
    Call {
        name: RefId,
        loc: Loc,
    },
    /// `->->`. The v1 schema shows it as a line of text, which this is.
    Return(TextLine),
    /// A `!` line.
    Blocked(TextLine),
    Decision(Box<Decision>),
    /// A line with an error. It holds its place, so that the lines around it keep their meaning.
    Damaged,
}

/// Branches that belong together. Its `otherwise` plays if none of its arms did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decision {
    pub kind: DecisionKind,
    /// There is at least one.
    pub arms: Vec<Branch>,
    pub otherwise: Option<Branch>,
    /// The place of its first line.
    pub loc: Loc,
}

impl Decision {
    /// The decision's branches, in source order.
    pub fn branches(&self) -> impl DoubleEndedIterator<Item = &Branch> {
        self.arms.iter().chain(&self.otherwise)
    }

    /// Whether it is a `? one of:` whose variants are each one text, effect or jump.
    pub fn is_plain_draw(&self) -> bool {
        let is_one_line = |arm: &Branch| {
            arm.gate.is_empty()
                && matches!(&arm.steps[..], [step] if step.branches().next().is_none())
        };
        self.kind == DecisionKind::Variants(VariantKind::OneOf) && self.arms.iter().all(is_one_line)
    }

    /// Whether one of its branches plays, whatever the state is.
    pub fn always_plays(&self) -> bool {
        match self.kind {
            DecisionKind::Each
            | DecisionKind::First
            | DecisionKind::Variants(VariantKind::Once) => self.otherwise.is_some(),
            DecisionKind::Variants(_) => self.arms.iter().any(|arm| arm.gate.is_empty()),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Branch {
    /// This is empty for `? else`, for a variant without a condition, and if all of the `?` lines have errors.
    pub gate: Gate,
    /// The place of the first `?` line, or of the first line of a variant.
    pub loc: Loc,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextLine {
    pub voice: Voice,
    /// This is `None` if the line has no words, so the text here is never empty.
    pub words: Option<Loc>,
    pub manner: Option<Loc>,
    pub loc: Loc,
}

impl TextLine {
    /// The places of the line's manner and of its words.
    pub fn texts(&self) -> impl Iterator<Item = Loc> {
        self.manner.into_iter().chain(self.words)
    }
}

/// The words before the colon in a line of prose. They may be the name of an entity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnmarkedSpeaker {
    /// The name, as [`speaker_key`](crate::speaker_key) spells it.
    pub key: SmolStr,
    /// The name as it is typed, with any stars around it.
    pub loc: Loc,
    /// Whether `loc` also covers the colon, as in `**Ann:**`.
    pub has_colon: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Voice {
    Narrator,
    Speech(RefId),
    /// `spaced` is false in `@ada's hand shakes.`
    Direction {
        actor: RefId,
        spaced: bool,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Choice {
    /// The place of the label, or of the whole line if an error stands where the label should.
    pub label: Loc,
    /// The place of `{#name}`. Without a tag, it is empty and at the end of the label.
    pub tag: Loc,
    /// The slug of the tag, or else of the label. It is empty if the line has an error.
    pub slug: SmolStr,
    pub sticky: bool,
    /// What follows the arrow in the choice's own line, if that could be an entity or a type.
    pub target: Option<RefId>,
    pub blocked: Option<TextLine>,
    /// The conditions of each branch that the choice stands in, outermost first. The choices of one branch
    /// share them.
    pub around: Vec<Arc<[Requirement]>>,
    /// For each chain that it stands in, the arms before its own.
    pub unless: Box<[EarlierArms]>,
    /// The nearest inner gather that play goes on at after it, as an index into the piece's blocks.
    pub gather: Option<u32>,
    pub body: Body,
    /// The references in the choice's own line, and in all lines below it.
    pub references: Range<RefId>,
    pub loc: Loc,
}

impl Choice {
    /// All that must hold for the choice to be offered. Some [gates must fail](Block::rivals) too.
    pub fn gate(&self) -> impl Iterator<Item = &Requirement> + Clone {
        self.around.iter().flat_map(|run| run.iter()).chain(&self.body.gate)
    }

    pub fn is_gated(&self) -> bool {
        self.gate().next().is_some() || !self.unless.is_empty() || self.body.alternatives
    }

    /// The choice's ID. `owner` is the ID of its section, phase or location.
    pub fn id(&self, owner: &str) -> String {
        join_id(owner, &self.slug)
    }
}

/// The `{#name}` of a choice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tag {
    pub name: SmolStr,
    /// The slug of the tag's choice.
    pub slug: SmolStr,
}

/// The first `count` gates of one of [`Block::chains`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EarlierArms {
    pub chain: u32,
    pub count: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Exit {
    pub name: Name,
    pub destination: Option<RefId>,
    pub gate: Gate,
    pub blocked: Option<TextLine>,
    pub effects: Vec<EffectId>,
    pub loc: Loc,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EntityList {
    pub entities: Vec<RefId>,
    pub loc: Loc,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rule {
    pub name: Name,
    pub actor: Option<RefId>,
    pub trigger: Option<Trigger>,
    pub conditions: Gate,
    pub select: Option<Select>,
    pub effects: Vec<EffectId>,
    pub references: Range<RefId>,
    pub loc: Loc,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trigger {
    pub kind: TriggerKind,
    /// The trigger's word, without any `@`. It is empty for `always`.
    pub word: SmolStr,
    /// The reference of the word, or of its last part.
    pub reference: Option<RefId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Select {
    pub variable: Name,
    pub from: Vec<RefId>,
    pub filters: Gate,
}

/// Makes the ID `owner/name`.
pub fn join_id(owner: &str, name: &str) -> String {
    let mut id = String::with_capacity(owner.len() + 1 + name.len());
    id.push_str(owner);
    id.push('/');
    id + name
}
