//! A game as text for a person.

use std::io::{self, BufWriter, Stdout, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use urd_engine::{
    Beat, Cell, Engine, EntityId, LineKind, Pick, ShownQuestion, SlotId, TranscriptLine,
    speaker_line,
};
use urd_playtest::whereabouts;
use urd_schema::last_part;

use crate::{report::stream_color, text::plain};

/// Longer lines are hard to read, however wide the window.
const MAX_WIDTH: usize = 100;

const HEADING: Style = Style::new().bold().underline();
const NAME: Style = AnsiColor::Cyan.on_default().bold();
const QUIET: Style = Style::new().dimmed();
const REFUSAL: Style = AnsiColor::Yellow.on_default();

pub(super) struct Scene<W = BufWriter<Stdout>> {
    out: W,
    has_colour: bool,
    /// This is `None` if the output is no terminal, and so is not wrapped.
    width: Option<usize>,
}

impl Scene {
    pub(super) fn new(color: clap::ColorChoice) -> Self {
        let has_colour = AutoStream::new(io::stdout(), stream_color(color)).current_choice()
            != ColorChoice::Never;
        let mut scene =
            Self { out: BufWriter::with_capacity(64 << 10, io::stdout()), has_colour, width: None };
        scene.measure();
        scene
    }

    /// Measures the window, which may have changed since the last turn.
    pub(super) fn measure(&mut self) {
        let size = terminal_size::terminal_size_of(io::stdout());
        self.width =
            size.map(|(width, _)| usize::from(width.0).saturating_sub(1).clamp(1, MAX_WIDTH));
    }

    /// What `show` would write here, for a caller that will write the same many times.
    pub(super) fn render(
        &self,
        show: impl FnOnce(&mut Scene<Vec<u8>>) -> io::Result<()>,
    ) -> io::Result<Box<[u8]>> {
        let mut in_memory =
            Scene { out: Vec::new(), has_colour: self.has_colour, width: self.width };
        show(&mut in_memory)?;
        Ok(in_memory.out.into())
    }
}

impl<W: Write> Scene<W> {
    pub(super) fn out(&mut self) -> &mut W {
        &mut self.out
    }

    /// Writes `lead`, in `style`, and then `text`. Lines after the first are indented by `hang`.
    fn paragraph(&mut self, style: Style, lead: &str, text: &str, hang: usize) -> io::Result<()> {
        let lead = plain(lead);
        let text = plain(text);
        if self.width.is_none() && !self.has_colour {
            return [&*lead, &*text, "\n"]
                .iter()
                .try_for_each(|part| self.out.write_all(part.as_bytes()));
        }
        // In a narrow window, the words need the room.
        let hang = if self.width.is_some_and(|width| width < 4 * hang) { 0 } else { hang };
        let whole = [&*lead, &*text].concat();
        let hang = " ".repeat(hang);
        let style = if self.has_colour { style } else { Style::new() };
        let options =
            textwrap::Options::new(self.width.unwrap_or(usize::MAX)).subsequent_indent(&hang);
        let mut styled_left = lead.len();
        for line in textwrap::wrap(&whole, options) {
            let (styled, rest) =
                line.split_at(line.ceil_char_boundary(styled_left.min(line.len())));
            styled_left =
                if text.is_empty() { usize::MAX } else { styled_left.saturating_sub(line.len()) };
            writeln!(self.out, "{style}{styled}{style:#}{rest}")?;
        }
        Ok(())
    }

    fn text(&mut self, text: &str) -> io::Result<()> {
        self.paragraph(Style::new(), "", text, 0)
    }

    /// Shows a remark of the program, which is no part of the story.
    pub(super) fn notice(&mut self, text: &str) -> io::Result<()> {
        self.paragraph(QUIET, &format!("[{text}]"), "", 1)
    }

    fn heading(&mut self, text: &str) -> io::Result<()> {
        writeln!(self.out)?;
        self.paragraph(HEADING, text, "", 0)
    }

    /// The story of the last turn. Changes to the state are no part of it.
    pub(super) fn events(&mut self, game: &Engine) -> io::Result<()> {
        self.story(game, game.beats())
    }

    /// Where the player is, and what was last said there.
    pub(super) fn recall(&mut self, game: &Engine) -> io::Result<()> {
        self.story(game, game.scene())
    }

    pub(super) fn story<'g>(
        &mut self,
        game: &'g Engine,
        beats: impl IntoIterator<Item = Beat<'g>>,
    ) -> io::Result<()> {
        for beat in beats {
            for line in game.model().transcript_lines(&beat) {
                self.line(&line)?;
            }
        }
        Ok(())
    }

    fn line(&mut self, line: &TranscriptLine<'_>) -> io::Result<()> {
        let text = &*line.text;
        match (line.kind, line.speaker) {
            (LineKind::Text, Some(name)) => {
                self.paragraph(NAME, &speaker_line(name, line.manner), text, 2)
            }
            (LineKind::Text, None) => self.text(text),
            (LineKind::Blocked, _) => self.paragraph(REFUSAL, text, "", 0),
            (LineKind::Cue, _) => self.paragraph(QUIET, &format!("[{text}]"), "", 1),
            (LineKind::Location, _) => self.heading(text),
            (LineKind::Phase, _) => self.heading(&format!("~ {text} ~")),
        }
    }

    pub(super) fn options(&mut self, game: &Engine) -> io::Result<()> {
        writeln!(self.out)?;
        if let Some(question) = game.shown_question() {
            return self.question(&question);
        }
        let mut talks = Vec::new();
        for (number, offer) in (1..).zip(game.options()) {
            if let Pick::Talk(section) = offer.offered.pick
                && game.model().is_hosted
            {
                talks.push((number, &*game.model()[section].id));
                continue;
            }
            self.hosted_talks(&std::mem::take(&mut talks))?;
            let number = format!("{number:>3}. ");
            let label = offer.caption();
            if offer.is_blocked() {
                self.paragraph(QUIET, &format!("{number}{label} (blocked)"), "", number.len())?
            } else {
                self.paragraph(NAME, &number, &label, number.len())?
            }
        }
        self.hosted_talks(&talks)?;
        if game.has_ended() {
            self.notice("The end. Type undo, restart or quit.")?;
        }
        Ok(())
    }

    /// Lists the conversations of a hosted world, with one paragraph for each file. Each comes with its number.
    fn hosted_talks(&mut self, talks: &[(usize, &str)]) -> io::Result<()> {
        let file_of = |id: &str| id.len() - last_part(id).len();
        for of_file in talks.chunk_by(|(_, first), (_, second)| {
            first[..file_of(first)] == second[..file_of(second)]
        }) {
            let (_, first) = of_file[0];
            // No space follows a number, so that no line is broken between it and its name.
            let entries: Vec<_> =
                of_file.iter().map(|(number, id)| format!("{number}.{}", last_part(id))).collect();
            self.paragraph(
                NAME,
                &format!("  {}: ", first[..file_of(first)].trim_end_matches('/')),
                &entries.join("  "),
                4,
            )?;
        }
        Ok(())
    }

    /// Asks the writer what the story would ask the game.
    fn question(&mut self, question: &ShownQuestion) -> io::Result<()> {
        self.notice(&format!(
            "The story asks the game: {}. The answer is {}.",
            question.text, question.takes
        ))?;
        for (number, answer) in (1..).zip(&question.answers) {
            let number = format!("{number:>3}. ");
            self.paragraph(NAME, &number, answer.to_string().trim_matches('"'), number.len())?;
        }
        Ok(())
    }

    /// Shows the question that the game stands at as answered with this line.
    pub(super) fn echo_answer(&mut self, game: &Engine, line: &str) -> io::Result<()> {
        let question = game.shown_question().map(|question| question.text).unwrap_or_default();
        self.paragraph(QUIET, "> ", &format!("{question} {line}"), 2)
    }

    /// Shows the option with this index as picked.
    pub(super) fn echo(&mut self, game: &Engine, index: usize) -> io::Result<()> {
        let Some(&offered) = game.offers().get(index) else { return Ok(()) };
        self.paragraph(QUIET, "> ", &game.listing(offered).caption(), 2)
    }

    /// Where things are, and what differs from the start.
    pub(super) fn state(&mut self, game: &Engine) -> io::Result<()> {
        let model = game.model();
        let state = game.state();
        let place = |cell| whereabouts(model, cell);
        let player = model.player();
        let here = state.container(model, model.player());
        if !model.locations.is_empty() {
            self.text(&format!("You are {}.", place(here)))?;
        }
        for (title, holder) in [("Here: ", here), ("You carry: ", Cell::Entity(player))] {
            let held = EntityId::all(model)
                .filter(|&entity| entity != player && state.container(model, entity) == holder);
            let names: Vec<_> = held.map(|entity| format!("@{}", model[entity].name)).collect();
            if !names.is_empty() && holder != Cell::Unset {
                self.paragraph(NAME, title, &names.join(", "), 2)?;
            }
        }
        for slot in SlotId::all(model).filter(|&slot| slot != model[player].container) {
            let now = state.get(slot);
            let was = model.initial.get(slot);
            let path = model.marked_path(slot);
            match model.contained_by(slot) {
                _ if now == was => {}
                Some(entity) => self.text(&format!(
                    "@{} is {} (was {})",
                    model[entity].name,
                    place(now),
                    place(was)
                ))?,
                _ if was == Cell::Unset => {
                    self.text(&format!("{path} = {}", state.value(model, slot)))?
                }
                _ => self.text(&format!(
                    "{path} = {} (was {})",
                    state.value(model, slot),
                    model.value(was)
                ))?,
            }
            if state.revealed.has(slot.index()) {
                self.text(&format!("{path} is revealed"))?;
            }
        }
        Ok(())
    }
}
