//! Plays one test.

use std::sync::Arc;

use urd_engine::{
    ASIDE_PREFIX, Beat, Condition, CueId, CueValues, Engine, Event, Model, Offered, PlayError,
    Query, Seeded, Step, cue_line, speaker_line,
};
use urd_explore::ItemSet;
use urd_schema::Value;

use super::{
    TestFailure,
    options::{KnownOptions, matching, meant},
    parse::{TestLine, TestScript},
    tidy, why,
};

/// The result of one line of a test. The error has the message, and notes on what the game had instead.
type LineCheck = Result<(), (String, Vec<String>)>;

pub(super) fn run(
    world: &Arc<Model>,
    known: &KnownOptions,
    test: &TestScript,
    reached: &mut ItemSet,
) -> Result<Vec<TestFailure>, TestFailure> {
    let game = Engine::started(world, test.seed.or(world.seed).unwrap_or(0)).map_err(|error| {
        TestFailure {
            range: test.lines.first().map_or(0..0, |(range, _)| range.clone()),
            message: format!("The game cannot start: {error}."),
            notes: Vec::new(),
        }
    })?;
    let mut player = Player {
        game,
        known,
        reached,
        played: Vec::new(),
        read: (0, 0),
        cues: Vec::new(),
        cues_read: 0,
        was_blocked: false,
    };
    player.take_in_turn();
    let mut warnings = Vec::new();
    for (index, (range, line)) in test.lines.iter().enumerate() {
        let at_line = |(message, notes)| TestFailure { range: range.clone(), message, notes };
        player.line(line).map_err(at_line)?;
        // If the next line asks for the `!` message, the writer picked a blocked option on purpose.
        let asks_for_text = matches!(test.lines.get(index + 1), Some((_, TestLine::Played(_))));
        if let TestLine::Pick(words) = line
            && player.was_blocked
            && !asks_for_text
        {
            let message = format!(
                "'{words}' is blocked, so this pick changes nothing. If that is meant, write '- {words}'."
            );
            warnings
                .push(at_line((message, why::not_open(&player.game, &meant(&player.game, words)))));
        }
    }
    Ok(warnings)
}

struct Player<'a> {
    game: Engine,
    known: &'a KnownOptions,
    reached: &'a mut ItemSet,
    /// The lines since the last pick.
    played: Vec<String>,
    /// The line and the byte up to which `|` and `>` lines have read.
    read: (usize, usize),
    /// The cues since the last pick, and how many of them those lines have gone past.
    cues: Vec<GivenCue>,
    cues_read: usize,
    /// The last pick was of a blocked option.
    was_blocked: bool,
}

struct GivenCue {
    name: String,
    values: Vec<Value>,
    shown: String,
    /// How many lines had played before it.
    after_lines: usize,
}

impl GivenCue {
    fn new(name: &str, with: CueValues<'_>, after_lines: usize) -> Self {
        let values = with.iter().map(|(_, value)| value.clone()).collect();
        Self { name: name.to_owned(), values, shown: cue_line(name, with), after_lines }
    }
}

impl Player<'_> {
    fn line(&mut self, line: &TestLine) -> LineCheck {
        match line {
            TestLine::Pick(_) | TestLine::Offered(_) | TestLine::NotOffered(_)
                if let Step::Question(question) = self.game.step() =>
            {
                let message = format!(
                    "The story waits for the answer to '{}'.",
                    cue_line(question.name, question.with)
                );
                Err((message, vec!["give it on a line of its own, as in '= true'".to_owned()]))
            }
            TestLine::Answer(typed) => {
                self.game.answer_as_typed(typed).map_err(refused)?;
                self.take_in_turn();
                Ok(())
            }
            TestLine::Pick(words) if let Some(section) = words.strip_prefix(ASIDE_PREFIX) => {
                self.game.aside(section.trim()).map_err(refused)?;
                self.was_blocked = false;
                self.take_in_pick();
                Ok(())
            }
            TestLine::Pick(words) => self.pick(words),
            TestLine::Played(text) => self.expect_text(text),
            TestLine::Holds(gate) => {
                gate.iter().try_for_each(|condition| self.expect_condition(condition))
            }
            TestLine::Cued(cue, values) => self.expect_cue(*cue, values),
            TestLine::Offered(words) if self.open_options(words)?.is_empty() => {
                Err((format!("'{words}' cannot be picked here."), self.why_not(words)))
            }
            TestLine::NotOffered(words) if !self.open_options(words)?.is_empty() => {
                Err((format!("'{words}' can be picked here, and should not be."), self.offers()))
            }
            TestLine::Offered(_) | TestLine::NotOffered(_) => Ok(()),
            TestLine::Stage(effect) => {
                self.game.stage(effect, &mut Seeded).map_err(refused)?;
                self.take_in_turn();
                Ok(())
            }
        }
    }

    fn take_in_turn(&mut self) {
        self.reached.add_turn(self.game.model(), self.game.trace());
        for beat in self.game.beats() {
            // A cue in a line counts as given just after it.
            self.played.extend(as_printed(&self.game, &beat));
            let own =
                if let Event::Cue { name, with } = beat.event { Some((name, with)) } else { None };
            for (name, with) in
                own.into_iter().chain(beat.cues.iter().map(|cue| (cue.name(), cue.values())))
            {
                self.cues.push(GivenCue::new(name, with, self.played.len()));
            }
        }
        // A `>` line can ask for a question as it does for a cue.
        if let Step::Question(question) = self.game.step() {
            self.cues.push(GivenCue::new(question.name, question.with, self.played.len()));
        }
    }

    fn options(&self, words: &str) -> Result<Vec<Offered>, (String, Vec<String>)> {
        let found = matching(&self.game, words);
        if found.is_empty() && !self.known.has(&self.game, words) {
            return Err((format!("The world has no option '{words}' anywhere."), self.offers()));
        }
        Ok(found)
    }

    fn open_options(&self, words: &str) -> Result<Vec<Offered>, (String, Vec<String>)> {
        Ok(self.options(words)?.into_iter().filter(|offered| !offered.is_blocked).collect())
    }

    fn pick(&mut self, words: &str) -> LineCheck {
        let offered = match self.options(words)?[..] {
            [] => return Err((format!("'{words}' is not offered here."), self.why_not(words))),
            [offered] => offered,
            ref several => {
                let ids = several
                    .iter()
                    .map(|offered| format!("ID: {}", offered.pick.id(self.game.model())));
                return Err((
                    format!("'{words}' fits several options. Pick one by its ID."),
                    ids.collect(),
                ));
            }
        };
        self.game.pick(offered).map_err(refused)?;
        self.was_blocked = offered.is_blocked;
        self.take_in_pick();
        Ok(())
    }

    /// Later lines of the test are about what has played since now.
    fn take_in_pick(&mut self) {
        self.played.clear();
        self.read = (0, 0);
        self.cues.clear();
        self.cues_read = 0;
        self.take_in_turn();
    }

    fn why_not(&self, words: &str) -> Vec<String> {
        [why::not_open(&self.game, &meant(&self.game, words)), self.offers()].concat()
    }

    fn offers(&self) -> Vec<String> {
        let mut offers: Vec<_> = self
            .game
            .options()
            .map(|listing| {
                format!(
                    "{}: {} ({})",
                    if listing.is_blocked() { "blocked" } else { "offered" },
                    listing.label(),
                    listing.id()
                )
            })
            .collect();
        if self.game.has_ended() {
            offers.push("the story has ended".to_owned());
        }
        offers
    }

    fn expect_text(&mut self, text: &str) -> LineCheck {
        let (first, byte) = self.read;
        let found = self.played.iter().enumerate().skip(first).find_map(|(index, line)| {
            let from = if index == first { byte } else { 0 };
            Some((index, from + line[from..].find(text)? + text.len()))
        });
        if let Some(end) = found {
            self.read = end;
            self.cues_read = self.cues.partition_point(|cue| cue.after_lines <= end.0);
            return Ok(());
        }
        let message = if self.played.iter().any(|line| line.contains(text)) {
            format!("'{text}' played, but not after what the lines above ask for.")
        } else {
            format!("No line since the last pick has '{text}' in it.")
        };
        if self.played.is_empty() {
            return Err((message, vec!["nothing played".to_owned()]));
        }
        Err((message, self.played.iter().map(|line| format!("played: {line}")).collect()))
    }

    fn expect_cue(&mut self, cue: CueId, values: &[Value]) -> LineCheck {
        let name = &*self.game.model()[cue].name;
        let fits = |given: &GivenCue| given.name == name && given.values.starts_with(values);
        if let Some(at) = self.cues[self.cues_read..].iter().position(fits) {
            self.read = (self.cues[self.cues_read + at].after_lines, 0);
            self.cues_read += at + 1;
            return Ok(());
        }
        let message = if self.cues.iter().any(fits) {
            "This cue was given, but not after what the lines above ask for."
        } else {
            "No such cue has been given since the last pick."
        };
        if self.cues.is_empty() {
            return Err((message.to_owned(), vec!["no cue was given".to_owned()]));
        }
        Err((
            message.to_owned(),
            self.cues.iter().map(|cue| format!("given: {}", cue.shown)).collect(),
        ))
    }

    fn expect_condition(&self, condition: &Condition) -> LineCheck {
        let mut query = Query::new(self.game.model(), self.game.state());
        if query.holds(std::slice::from_ref(condition), None).map_err(refused)? {
            Ok(())
        } else {
            Err(("This condition does not hold.".to_owned(), why::facts(&self.game, condition)))
        }
    }
}

/// A line of the story, as `urd play` prints it.
pub(super) fn as_printed(game: &Engine, beat: &Beat<'_>) -> Option<String> {
    Some(tidy(&match beat.event {
        Event::Text { text } | Event::Blocked { text } => text.to_owned(),
        Event::Speech { text, .. } => speaker_line(beat.name?, beat.manner) + text,
        Event::Direction { .. } => beat.stage_direction()?,
        Event::Entered { location } => game.model().location_name(location)?.to_owned(),
        Event::Phase { id } => format!("~ {} ~", game.model().phase_name(id)?),
        _ => return None,
    }))
}

fn refused(error: PlayError) -> (String, Vec<String>) {
    (format!("This cannot be played: {error}."), Vec::new())
}
