//! The interpreter's own record of a turn.

use urd_schema::Value;

use crate::{
    cell::Cell,
    expr::Bound,
    flow::Note,
    ids::{
        BranchId, ChoiceId, CueId, EntityId, ExitId, LineId, LocationId, PhaseId, RuleId,
        SectionId, SlotId,
    },
    item::Item,
    model::Model,
    scene::{Scene, SceneLine},
    state::State,
    text::{PlayedLine, Voice},
};

/// One thing that happened in a turn. The last five are no events for a host, and only show where play went.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Trace {
    /// A line that has played as the world has it, which is the same each time.
    Line(LineId),
    /// A line with values or with a renamed speaker, and its index in [`Computed::lines`].
    Filled(LineId, u32),
    /// A cue, with the index of its first value in [`Computed::values`].
    Cue(CueId, u32),
    /// The slot has taken text or a list that only the host has given. With its index in [`Computed::values`].
    SetOwn(SlotId, u32),
    Entered(LocationId),
    Phase(PhaseId),
    Rule(RuleId),
    Set(SlotId, Cell),
    Move(EntityId, Cell),
    Reveal(SlotId),
    Destroy(EntityId),

    Choice(ChoiceId),
    Section(SectionId),
    Exit(ExitId),
    Branch(BranchId),
    Note(Note),
}

impl Trace {
    #[inline]
    fn reaching(item: Item) -> Self {
        match item {
            Item::Location(id) => Self::Entered(id),
            Item::Exit(id) => Self::Exit(id),
            Item::Section(id) => Self::Section(id),
            Item::Choice(id) => Self::Choice(id),
            Item::Branch(id) => Self::Branch(id),
            Item::Phase(id) => Self::Phase(id),
            Item::Rule(id) => Self::Rule(id),
        }
    }

    /// The item that play has reached with it.
    #[inline]
    pub fn item(self) -> Option<Item> {
        Some(match self {
            Self::Entered(id) => Item::Location(id),
            Self::Exit(id) => Item::Exit(id),
            Self::Section(id) => Item::Section(id),
            Self::Choice(id) => Item::Choice(id),
            Self::Branch(id) => Item::Branch(id),
            Self::Phase(id) => Item::Phase(id),
            Self::Rule(id) => Item::Rule(id),
            _ => return None,
        })
    }

    #[inline]
    pub fn line(self) -> Option<LineId> {
        if let Self::Line(line) | Self::Filled(line, _) = self { Some(line) } else { None }
    }
}

/// What a turn has worked out, and the world does not have.
#[derive(Clone, Debug, Default)]
pub(crate) struct Computed {
    pub(crate) lines: Vec<PlayedLine>,
    pub(crate) values: Vec<Value>,
}

/// All that a turn tells of itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    pub(crate) trace: Vec<Trace>,
    pub(crate) computed: Computed,
    pub(crate) is_cut: bool,
    /// The lines that the turn has played since it began, or since the player last arrived somewhere.
    pub(crate) scene: Scene,
    /// Whether the player has arrived somewhere in the turn.
    pub(crate) has_arrived: bool,
}

impl Record {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.is_cut = false;
        self.has_arrived = false;
        self.scene.clear();
        self.trace.clear();
        self.computed.lines.clear();
        self.computed.values.clear();
    }

    #[inline]
    pub(crate) fn push(&mut self, trace: Trace) {
        self.trace.push(trace);
    }

    /// Records that play has reached an item. An arrival begins a new scene.
    #[inline]
    pub(crate) fn reach(&mut self, item: Item) {
        self.push(Trace::reaching(item));
        if let Item::Location(_) = item {
            self.scene.clear();
            self.has_arrived = true;
        }
    }

    /// Plays a line, with the values of this moment. Returns how many bytes that has taken.
    #[inline(always)]
    pub(crate) fn say(
        &mut self,
        model: &Model,
        state: &State,
        line: LineId,
        bound: Bound,
    ) -> usize {
        let is_renamed = |entity| state.changed_name(model, entity).is_some();
        if !model[line].has_values() && !model[line].voice.entity().is_some_and(is_renamed) {
            self.push(Trace::Line(line));
            if model[line].voice != Voice::Blocked {
                self.scene.push(SceneLine::OfWorld(line));
            }
            return 0;
        }
        self.say_filled(model, state, line, bound)
    }

    /// Plays a line that differs from the world's own, by a value or by the name of its speaker.
    #[inline(never)]
    fn say_filled(&mut self, model: &Model, state: &State, line: LineId, bound: Bound) -> usize {
        let played = state.play_line(model, &model[line], bound);
        let manner_len = played.line.manner.as_ref().map_or(0, |manner| manner.typed.len());
        let name_len = played.name.as_ref().map_or(0, |name| name.len());
        let len = played.line.text.typed.len() + manner_len + name_len;
        self.push(Trace::Filled(line, self.computed.lines.len() as u32));
        if model[line].voice != Voice::Blocked {
            self.scene.push(SceneLine::Played(Box::new(played.clone())));
        }
        self.computed.lines.push(played);
        size_of::<PlayedLine>() + len
    }

    /// Keeps only the last `len` sections and locations.
    #[cold]
    pub(crate) fn cut(&mut self, len: usize) {
        self.trace.retain(|trace| matches!(trace, Trace::Section(_) | Trace::Entered(_)));
        self.trace.drain(..self.trace.len().saturating_sub(len));
        self.computed = Computed::default();
        self.is_cut = true;
    }

    /// The index that the next of [`Computed::values`] will have.
    pub(crate) fn next_value(&self) -> u32 {
        self.computed.values.len() as u32
    }
}
