//! Puts the pieces of a text together, with the right spaces between them.
//!
//! ```text
//! I see {? wet: , and cold}.     If the span gives nothing, it leaves a gap, which takes the space before it away.
//! You are {? cold: un}lucky.     A gap before a letter or a digit leaves that space alone.
//! We went home <>                This space is held back until it is known that another text follows.
//! ```

use smol_str::SmolStr;
use urd_schema::Value;

use crate::{
    cue::{GivenCue, LineCue, TextUnit, count_places},
    expr::{Bound, Voice},
    ids::SlotId,
};

/// A text while it is being filled in.
#[derive(Default)]
pub(crate) struct Wording {
    pub(crate) text: String,
    pub(crate) cues: Vec<LineCue>,
    /// The `<>` at its start, and that at its end.
    pub(crate) to_previous: Option<Seam>,
    pub(crate) to_next: Option<Seam>,
    /// How many pieces have been added that were not empty.
    pub(crate) pieces: usize,
    has_gap: bool,
    ends_in_gap: bool,
}

/// One side of the place where two lines are joined.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Seam {
    pub(crate) has_space: bool,
    /// A gap lies between that space and the `<>` at the end of a line.
    pub(crate) has_gap: bool,
}

fn starts_with_word(text: &str) -> bool {
    text.starts_with(char::is_alphanumeric)
}

impl Wording {
    pub(crate) fn push(&mut self, mut words: &str) {
        if self.ends_in_gap && !words.is_empty() && !starts_with_word(words) {
            self.drop_last_space();
            // At the start of a line, there is no space before the gap. The one after it goes instead.
            if self.text.is_empty() && self.to_previous.is_none() {
                words = words.trim_start_matches(' ');
            }
        }
        if !words.is_empty() {
            self.ends_in_gap = false;
            self.pieces += 1;
            self.text.push_str(words);
        }
    }

    /// Notes that a span has given nothing.
    pub(crate) fn leave_gap(&mut self) {
        self.has_gap = true;
        self.ends_in_gap = true;
    }

    pub(crate) fn push_cue(&mut self, cue: GivenCue) {
        self.cues.push(LineCue::new(cue, self.text.len()));
        self.leave_gap();
    }

    /// Returns whether there was one.
    fn drop_last_space(&mut self) -> bool {
        let Some(len) = self.text.strip_suffix(' ').map(str::len) else { return false };
        self.text.truncate(len);
        for cue in self.cues.iter_mut().rev().take_while(|cue| cue.at > len) {
            cue.at = len;
        }
        true
    }

    /// Settles both ends, once all pieces are there. The spaces beside a `<>` move from the text to its seam.
    pub(crate) fn finish(&mut self) {
        if self.to_next.is_some() {
            let mut has_space = false;
            while self.drop_last_space() {
                has_space = true;
            }
            self.to_next = Some(Seam { has_space, has_gap: self.ends_in_gap });
        } else if self.ends_in_gap {
            self.drop_last_space();
        }
        if let Some(seam) = &mut self.to_previous {
            let spaces = self.text.len() - self.text.trim_start_matches(' ').len();
            seam.has_space = spaces > 0;
            self.text.drain(..spaces);
            for cue in &mut self.cues {
                cue.at = cue.at.saturating_sub(spaces);
            }
        }
        count_places(&self.text, &mut self.cues, TextUnit::Character);
    }

    /// Whether its spans have left nothing to read. A text that is empty by a plain value does not count.
    pub(crate) fn has_come_out_empty(&self) -> bool {
        let has_join = self.to_previous.is_some() || self.to_next.is_some();
        (self.has_gap || has_join) && self.text.bytes().all(|byte| byte == b' ')
    }
}

/// A line as it was when it played. Later changes to the state do not reach it.
#[derive(Clone, Debug)]
pub(crate) struct PlayedLine {
    pub(crate) voice: Voice,
    /// What its speaker or its actor was called.
    pub(crate) name: Option<SmolStr>,
    pub(crate) manner: Option<String>,
    pub(crate) text: String,
    pub(crate) cues: Vec<LineCue>,
    pub(crate) id: Option<SmolStr>,
    /// What `target` stood for.
    pub(crate) target: Bound,
    /// The values that it showed, so that it can be filled in again in another language. A line
    /// from a save may not know them.
    pub(crate) values: Option<Vec<(SlotId, Value)>>,
    /// Other lines have been joined to it.
    pub(crate) is_joined: bool,
}

/// A line that has been filled in, with what is needed to put it among the others of its turn.
pub(crate) struct FilledLine {
    pub(crate) line: PlayedLine,
    pub(crate) to_previous: Option<Seam>,
    pub(crate) to_next: Option<Seam>,
    pub(crate) is_empty: bool,
}

impl PlayedLine {
    /// Adds a later line, and the cues that have run since this one. `own_seam` is the `<>` at this line's end.
    pub(crate) fn join(&mut self, own_seam: Seam, between: Vec<GivenCue>, later: FilledLine) {
        let keeps_space =
            own_seam.has_space && (!own_seam.has_gap || starts_with_word(&later.line.text));
        if keeps_space {
            self.text.push(' ');
        }
        for cue in between {
            self.cues.push(LineCue::new(cue, self.text.len()));
        }
        if !keeps_space && later.to_previous.is_some_and(|seam| seam.has_space) {
            self.text.push(' ');
        }
        for mut cue in later.line.cues {
            cue.at += self.text.len();
            self.cues.push(cue);
        }
        self.text.push_str(&later.line.text);
        self.is_joined = true;
    }
}
