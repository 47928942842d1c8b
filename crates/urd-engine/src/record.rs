//! What a turn tells of itself, while it is written down. Lines are joined here.

mod steps;

use urd_schema::Value;

pub(crate) use self::steps::{HeldLine, Showing, Waiting};
use crate::{
    cue::{GivenCue, TextUnit, count_places},
    expr::Voice,
    ids::{CueCallId, LineId},
    item::Item,
    model::Model,
    scene::{Scene, SceneLine},
    trace::Trace,
    wording::{FilledLine, PlayedLine, Seam},
};

/// What a turn has worked out, and the world does not have.
#[derive(Clone, Debug, Default)]
pub(crate) struct Computed {
    pub(crate) lines: Vec<PlayedLine>,
    pub(crate) cues: Vec<GivenCue>,
    pub(crate) values: Vec<Value>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    pub(crate) trace: Vec<Trace>,
    pub(crate) computed: Computed,
    pub(crate) is_cut: bool,
    /// The lines that the turn has played since it began, or since the player last arrived somewhere.
    pub(crate) scene: Scene,
    /// Whether the player has arrived somewhere in the turn.
    pub(crate) has_arrived: bool,
    /// Where the trace has the latest line, unless that is a `!` message.
    latest_line: Option<usize>,
    /// A `<>` at the start of a line reaches back no further than to this place in the trace.
    earliest_joinable: usize,
    open_line: Option<OpenLine>,
}

/// The latest line, if it has been extended or waits to be.
#[derive(Clone, Copy, Debug)]
struct OpenLine {
    /// Its index in [`Computed::lines`].
    index: u32,
    to_next: Option<Seam>,
}

impl Record {
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.is_cut = false;
        self.has_arrived = false;
        self.latest_line = None;
        self.open_line = None;
        self.scene.clear();
        self.trace.clear();
        self.computed.lines.clear();
        self.computed.cues.clear();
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

    pub(crate) fn cue(&mut self, cue: GivenCue, call: Option<CueCallId>) {
        self.push(Trace::Cue(self.computed.cues.len() as u32, call));
        self.computed.cues.push(cue);
    }

    /// Whether the next line must go through [`Record::say_filled`], since the latest one may be joined to it.
    #[inline]
    pub(crate) fn has_open_line(&self) -> bool {
        self.open_line.is_some()
    }

    /// Plays a line as the world has it.
    #[inline(always)]
    pub(crate) fn say(&mut self, model: &Model, id: LineId) {
        self.latest_line = None;
        if model[id].voice != Voice::Blocked {
            self.latest_line = Some(self.trace.len());
            self.scene.push(SceneLine::OfWorld(id));
        }
        self.push(Trace::Line(id));
    }

    /// Plays a line that may differ from the world's own, or joins it to the latest one.
    pub(crate) fn say_filled(&mut self, model: &Model, id: LineId, filled: FilledLine) {
        let reaches_back =
            filled.to_previous.is_some() && self.latest_line >= Some(self.earliest_joinable);
        let is_message = filled.line.voice == Voice::Blocked;
        let is_joined = (self.awaits_line() || reaches_back) && !is_message;
        if filled.is_empty {
            return self.pass_over(model, filled, is_joined);
        }
        if is_joined && let Some(open) = self.open_latest_line(model) {
            return self.join(open, id, filled);
        }
        self.close_line();
        let index = self.computed.lines.len() as u32;
        self.latest_line = None;
        if !is_message {
            self.latest_line = Some(self.trace.len());
            self.open_line = filled.to_next.map(|seam| OpenLine { index, to_next: Some(seam) });
            self.scene.push(SceneLine::played(&filled.line));
        }
        self.push(Trace::Filled(id, index));
        self.computed.lines.push(filled.line);
    }

    /// A line that has come out empty does not play. But its cues run, and it hands a join on to the next line.
    fn pass_over(&mut self, model: &Model, filled: FilledLine, is_joined: bool) {
        for cue in filled.line.cues {
            self.cue(cue.cue, None);
        }
        let Some(own_seam) = filled.to_next.filter(|_| is_joined) else { return };
        let Some(open) = self.open_latest_line(model) else { return };
        let to_next = open.to_next.filter(|seam| seam.has_space).unwrap_or(own_seam);
        self.open_line = Some(OpenLine { to_next: Some(to_next), ..open });
    }

    /// Makes sure that the latest line is among the computed ones, so that it can be extended.
    fn open_latest_line(&mut self, model: &Model) -> Option<OpenLine> {
        if self.open_line.is_some() {
            return self.open_line;
        }
        let entry = &mut self.trace[self.latest_line?];
        if let Trace::Line(id) = *entry {
            *entry = Trace::Filled(id, self.computed.lines.len() as u32);
            self.computed.lines.push(model.as_played(id));
        }
        let (Trace::Filled(_, index) | Trace::Held(index)) = *entry else { return None };
        Some(OpenLine { index, to_next: None })
    }

    /// Extends the open line. The cues that have run since then stop being events, and become a part of it.
    fn join(&mut self, open: OpenLine, id: LineId, later: FilledLine) {
        let between = self.latest_line.map(|place| self.take_cues_after(place)).unwrap_or_default();
        self.latest_line = Some(self.trace.len());
        self.push(Trace::Joined(id));
        self.open_line = Some(OpenLine { to_next: later.to_next, ..open });
        self.computed.lines[open.index as usize].join(
            open.to_next.unwrap_or_default(),
            between,
            later,
        );
    }

    /// Keeps each later `<>` from reaching back to the lines so far.
    #[inline]
    pub(crate) fn stop_reaching_back(&mut self) {
        self.earliest_joinable = self.trace.len();
    }

    /// Finishes the open line, if there is one. This must be called at the end of a step.
    #[inline]
    pub(crate) fn close_line(&mut self) {
        if let Some(open) = self.open_line.take() {
            let line = &mut self.computed.lines[open.index as usize];
            count_places(&line.text, &mut line.cues, TextUnit::Character);
            self.scene.replace_last(SceneLine::played(line));
        }
    }

    /// Keeps only the last `len` sections and locations.
    #[cold]
    pub(crate) fn cut(&mut self, len: usize) {
        self.trace.retain(|trace| matches!(trace, Trace::Section(_) | Trace::Entered(_)));
        self.trace.drain(..self.trace.len().saturating_sub(len));
        self.computed = Computed::default();
        self.latest_line = None;
        self.open_line = None;
        self.is_cut = true;
    }
}
