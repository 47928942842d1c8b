//! Writes a playthrough as a test.

use std::sync::Arc;

use urd_engine::{ANSWER_PREFIX, ASIDE_PREFIX, Engine, Event, Model, PlayError};
use urd_syntax::strip_comment;

use super::{options::matching, tidy};
use crate::host_step::{host_step, is_host_step};

/// A `|` line quotes no more words than this, so that most edits to the line leave the test alone.
const QUOTED_WORDS: usize = 8;

/// Writes a test that makes `picks`, among which may be answers and other steps of the game's code. After each pick, it asks for
/// the start of the last line that played. If the start or a pick never ends, the test stops there, and will
/// fail there.
pub fn record(
    world: &Arc<Model>,
    seed: u64,
    picks: &[impl AsRef<str>],
) -> Result<String, PlayError> {
    let Ok(mut game) = Engine::started(world, seed) else { return Ok(format!("seed: {seed}\n")) };
    let mut test = format!("seed: {seed}\n{}", quotation(&game));
    for id in picks.iter().map(AsRef::as_ref) {
        if is_host_step(id) {
            test += &format!("{id}\n");
            if host_step(&mut game, id).is_err() {
                break;
            }
            continue;
        }
        if id.starts_with(ANSWER_PREFIX) || id.starts_with(ASIDE_PREFIX) {
            test += &format!("{}{id}\n", if id.starts_with(ASIDE_PREFIX) { "* " } else { "" });
            if game.replay_step(id, &()).is_err() {
                break;
            }
            test += &quotation(&game);
            continue;
        }
        let label =
            game.options().find(|listing| listing.id() == id).map(|listing| tidy(&listing.label()));
        let label = label.filter(|label| {
            reads_back(label)
                && matches!(matching(&game, label)[..], [only] if only.pick.id(world) == id)
        });
        let name = label.as_deref().unwrap_or(id);
        let offered = game.find_offer(id)?;
        let is_played = game.pick(offered).is_ok();
        let quoted = if is_played { quotation(&game) } else { String::new() };
        // A blocked pick with no message to ask for would also pass if it were open.
        let marker = if offered.is_blocked && quoted.is_empty() { '-' } else { '*' };
        test += &format!("{marker} {name}\n{quoted}");
        if !is_played {
            break;
        }
    }
    Ok(test)
}

fn quotation(game: &Engine) -> String {
    let texts = game.beats().filter_map(|beat| match beat.event {
        Event::Text { text }
        | Event::Speech { text, .. }
        | Event::Direction { text, .. }
        | Event::Blocked { text } => Some(text),
        _ => None,
    });
    let last = texts.last().map(tidy);
    let words = last.map(|line| line.split(' ').take(QUOTED_WORDS).collect::<Vec<_>>().join(" "));
    words.filter(|words| reads_back(words)).map_or(String::new(), |words| format!("| {words}\n"))
}

/// Whether a test's line that ends in `text` is read as just that.
fn reads_back(text: &str) -> bool {
    !text.is_empty()
        && strip_comment(text) == text
        && !text.contains(|c: char| c == '\\' || c.is_control())
}
