//! The cues at the ends of a text are no part of what is translated, nor of a choice's ID.

use urd_syntax::{TextRange, TextSize};

/// The range of `text` without the cues at its ends, and without the spaces beside those. `cues` are in order.
pub(crate) fn without_outer_cues(
    source: &str,
    mut text: TextRange,
    cues: &[TextRange],
) -> TextRange {
    for cue in cues {
        if cue.start() == text.start() && cue.end() <= text.end() {
            let rest = source[TextRange::new(cue.end(), text.end())].trim_start();
            text = TextRange::new(text.end() - TextSize::of(rest), text.end());
        }
    }
    for cue in cues.iter().rev() {
        if cue.end() == text.end() && cue.start() >= text.start() {
            let rest = source[TextRange::new(text.start(), cue.start())].trim_end();
            text = TextRange::at(text.start(), TextSize::of(rest));
        }
    }
    text
}
