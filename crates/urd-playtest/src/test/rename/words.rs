//! Keeps the options and texts that a test names true through a rename. What a test's words mean depends on the
//! state of the game at that line, so the test is played in both worlds, side by side.

use std::sync::Arc;

use urd_engine::{Engine, EntityId, LocationId, Model, Offered, PhaseId, Pick, Seeded};

use super::TestEdit;
use crate::test::{
    options::{matching, meant, short_name, without_remark},
    parse::{TestLine, TestScript},
    run::as_printed,
    tidy,
    why::is_at_hand,
};

/// One game in the world before and in the world after.
struct GamePair {
    old: Engine,
    new: Engine,
    /// The lines of each since the last pick.
    played: [Vec<String>; 2],
}

/// The edits to the words of one test. In each pair, the first is from before the rename and the second from
/// after it. `test` is the old text.
pub(super) fn edits(
    worlds: [&Arc<Model>; 2],
    scripts: [&TestScript; 2],
    test: &str,
) -> Vec<TestEdit> {
    let seed = scripts[0].seed.or(worlds[0].seed).unwrap_or(0);
    let [Ok(old), Ok(new)] = worlds.map(|world| Engine::started(world, seed)) else {
        return Vec::new();
    };
    let mut games = GamePair { old, new, played: Default::default() };
    games.take_in_turn();

    let mut edits = Vec::new();
    for ((range, line), (_, new_line)) in scripts[0].lines.iter().zip(&scripts[1].lines) {
        let words = match (line, new_line) {
            (TestLine::Pick(words), _) => {
                let respelt = games.option(words);
                games.pick(words);
                respelt
            }
            (TestLine::Offered(words) | TestLine::NotOffered(words), _) => games.option(words),
            (TestLine::Played(words), _) => games.text(words),
            (TestLine::Stage(old), TestLine::Stage(new)) => {
                _ = games.old.stage(old, &mut Seeded);
                _ = games.new.stage(new, &mut Seeded);
                games.take_in_turn();
                None
            }
            _ => None,
        };
        let after_marker = test[range.start + 1..range.end].trim_start();
        let range = range.end - after_marker.len()..range.end;
        if let Some(words) = words {
            edits.push(TestEdit { range, text: words.replace(" //", " \\//") });
        }
    }
    edits
}

impl GamePair {
    fn take_in_turn(&mut self) {
        for (game, played) in [&self.old, &self.new].into_iter().zip(&mut self.played) {
            played.extend(game.beats().filter_map(|beat| as_printed(game, &beat)));
        }
    }

    /// Makes a pick in both games. If it cannot be made, the rest of the test is read in the state that they
    /// are in.
    fn pick(&mut self, words: &str) {
        if let [offered] = matching(&self.old, words)[..]
            && self.new.offers().contains(&offered)
        {
            _ = self.old.pick(offered);
            _ = self.new.pick(offered);
            self.played = Default::default();
            self.take_in_turn();
        }
    }

    /// New words for an option, if all that the old ones may mean agree on them.
    fn option(&self, words: &str) -> Option<String> {
        let mut picks: Vec<_> =
            matching(&self.old, words).iter().map(|offered| offered.pick).collect();
        if picks.is_empty() {
            picks = meant(&self.old, words);
            if picks.iter().any(|&pick| is_at_hand(&self.old, pick)) {
                picks.retain(|&pick| is_at_hand(&self.old, pick));
            }
        }
        let bare = without_remark(words);
        let respelt = |pick: Pick| {
            let mut both = forms(&self.old, pick).into_iter().zip(forms(&self.new, pick));
            both.find(|(old, _)| old == bare).map(|(_, new)| new)
        };
        let first = respelt(*picks.first()?).filter(|new| new != bare)?;
        picks
            .iter()
            .all(|&pick| respelt(pick).as_ref() == Some(&first))
            .then(|| first + &words[bare.len()..])
    }

    /// New words for a text that has a name in it.
    fn text(&self, words: &str) -> Option<String> {
        let [old, new] = &self.played;
        let has = |played: &[String], words: &str| played.iter().any(|line| line.contains(words));
        if !has(old, words) || has(new, words) {
            return None;
        }
        let names =
            shown_names(&self.old).zip(shown_names(&self.new)).filter(|(old, new)| old != new);
        names.map(|(old, new)| words.replace(&old, &new)).find(|words| has(new, words))
    }
}

/// All that an option goes by, in an order that does not depend on its names.
fn forms(game: &Engine, pick: Pick) -> Vec<String> {
    let listing = game.listing(Offered::open(pick));
    let own = [listing.id(), listing.label(), listing.caption()];
    own.iter().map(|form| &**form).chain(short_name(game.model(), pick)).map(tidy).collect()
}

fn shown_names(game: &Engine) -> impl Iterator<Item = String> {
    let model = game.model();
    let entities = EntityId::all(model).map(|id| game.display_name(&model[id].name).into_owned());
    let locations = LocationId::all(model).map(|id| model[id].name.to_string());
    entities.chain(locations).chain(PhaseId::all(model).map(|id| model[id].name.to_string()))
}
