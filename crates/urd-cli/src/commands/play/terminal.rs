//! `urd play` for a writer at a terminal.

use std::{
    io::{self, IsTerminal, Write},
    path::PathBuf,
};

use urd_engine::{
    ANSWER_PREFIX, ASIDE_PREFIX, Event, Model, Offered, Pick, SectionId, answer_line,
};
use urd_schema::last_part;

use super::{
    files::{OwnFiles, typed_path},
    input::{Input, Inputs, Reload},
    scene::Scene,
    session::{Origin, Session, Stop},
};
use crate::{
    args::PlayArgs,
    failure::{Failure, Outcome},
    report::Reporter,
    text::{plain, shown},
};

const HELP: &str = "\
A number     pick that option
A name       open that section of a hosted world
= true       answer a question, as the game would
aside:NAME   play a section in between, as the game would
undo, u      take back the last pick, load or restart
restart, r   start again
look, l      show the scene again
state, s     show where things are, and what has changed
> hour = 9   set a hosted value, or move a hosted entity, as the game would
save [FILE]  write a save
load [FILE]  go on from a save
quit, q      stop
";

pub(super) fn play(
    session: &mut Session,
    files: &mut OwnFiles,
    args: &PlayArgs,
    inputs: &Inputs,
) -> Outcome {
    let save_path = args.save.clone().or(args.load.clone());
    let mut terminal = Terminal {
        first_origin: session.origin().clone(),
        save_path: save_path
            .unwrap_or_else(|| format!("{}.urd.save", session.game().model().name).into()),
        session,
        files,
        scene: Scene::new(args.color),
        reporter: Reporter::for_people(args.color),
        is_recorded: args.record.is_some(),
    };
    inputs.read_lines();
    terminal.scene.notice("Type a number and Enter. ? lists the other commands.")?;
    terminal.show_turn()?;
    loop {
        write!(terminal.scene.out(), "\n> ")?;
        terminal.scene.out().flush()?;
        let input = inputs.next();
        terminal.scene.measure();
        match input {
            Input::Line(line)
                if matches!(narrow(&line).to_lowercase().as_str(), "quit" | "q" | "exit") =>
            {
                return Ok(());
            }
            Input::Line(line) => terminal.command(&line)?,
            Input::Reload(reload) => terminal.reload(reload)?,
            Input::Stop => return Ok(writeln!(io::stdout())?),
        }
    }
}

struct Terminal<'a> {
    session: &'a mut Session,
    files: &'a mut OwnFiles,
    scene: Scene,
    reporter: Reporter,
    /// What `restart` goes back to, also after a `load`.
    first_origin: Origin,
    save_path: PathBuf,
    is_recorded: bool,
}

impl Terminal<'_> {
    fn show_turn(&mut self) -> io::Result<()> {
        let game = self.session.game();
        let is_refusal =
            matches!(game.beats().last().map(|beat| beat.event), Some(Event::Blocked { .. }));
        if self.session.is_just_loaded() && !is_refusal {
            return self.look();
        }
        self.scene.events(game)?;
        self.scene.options(game)
    }

    fn look(&mut self) -> io::Result<()> {
        self.scene.recall(self.session.game())?;
        self.scene.options(self.session.game())
    }

    fn command(&mut self, line: &str) -> io::Result<()> {
        // A terminal has shown the line already.
        if !io::stdin().is_terminal() {
            writeln!(self.scene.out(), "{}", plain(line))?;
        }
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let path = Some(typed_path(rest.trim())).filter(|path| !path.as_os_str().is_empty());
        let path = path.unwrap_or_else(|| self.save_path.clone());
        let done = match narrow(word).to_lowercase().trim_end_matches('.') {
            "?" | "help" | "h" => return write!(self.scene.out(), "{HELP}"),
            "" | "look" | "l" => return self.look(),
            "state" | "s" => return self.scene.state(self.session.game()),
            "undo" | "u" => self.session.undo(),
            "restart" | "r" => self.start_from(self.first_origin.clone())?,
            "save" => return self.save(path),
            "load" => match self.files.load(&path) {
                Ok(save) => match self.start_from(Origin::Save(save))? {
                    Ok(()) => return self.look(),
                    refused => refused,
                },
                Err(failure) => Err(reason(failure)),
            },
            ">" => self.session.host_step(line).map_err(|error| error.to_string()),
            _ if let Some(name) = line.strip_prefix(ASIDE_PREFIX) => self.aside(name.trim()),
            other if self.session.game().is_in_turn() || line.starts_with(ANSWER_PREFIX) => {
                self.answer(other, line)
            }
            other => self.pick(other, line),
        };
        match done {
            Ok(()) => self.show_turn(),
            Err(reason) => self.refuse(&reason),
        }
    }

    /// Answers with the value on a line, or by its number if the answers are listed.
    fn answer(&mut self, word: &str, line: &str) -> Result<(), String> {
        let listed = self
            .session
            .game()
            .shown_question()
            .map(|question| question.answers)
            .unwrap_or_default();
        let by_number =
            word.parse::<usize>().ok().and_then(|number| listed.get(number.wrapping_sub(1)));
        let typed = line.trim_start_matches(ANSWER_PREFIX).trim_start();
        let line = by_number.map_or_else(|| format!("{ANSWER_PREFIX} {typed}"), answer_line);
        self.session.host_step(&line).map_err(|error| error.to_string())
    }

    fn aside(&mut self, name: &str) -> Result<(), String> {
        let model = self.session.game().model().clone();
        let section = section_named(&model, SectionId::all(&model), name)?;
        let id = section.map_or(name, |section| &model[section].id);
        self.session.host_step(&format!("{ASIDE_PREFIX}{id}")).map_err(|error| error.to_string())
    }

    /// The option that opens the section with this name or ID.
    fn talk(&self, name: &str) -> Result<Offered, String> {
        let game = self.session.game();
        let talks = game.offers().iter().filter_map(|offered| match offered.pick {
            Pick::Talk(section) => Some(section),
            _ => None,
        });
        if let Some(section) = section_named(game.model(), talks, name)? {
            return Ok(Offered::open(Pick::Talk(section)));
        }
        match section_named(game.model(), SectionId::all(game.model()), name) {
            Ok(None) => Err("type the number of an option, or ? for the other commands".to_owned()),
            _ => Err(format!(
                "the section '{name}' is not offered now. To play it all the same, type {ASIDE_PREFIX}{name}"
            )),
        }
    }

    /// Picks an option by its number or its ID, or a conversation by the name of its section.
    fn pick(&mut self, word: &str, line: &str) -> Result<(), String> {
        let offers = self.session.game().offers();
        let offered = match word.parse::<usize>() {
            Ok(number) => offers
                .get(number.wrapping_sub(1))
                .copied()
                .ok_or_else(|| format!("there is no option {number}"))?,
            Err(_) => self.session.game().find_offer(line).or_else(|_| self.talk(line))?,
        };
        self.session.pick(offered).map_err(|error| error.to_string())?;
        if offered.is_blocked && self.session.game().beats().next().is_none() {
            Err("that way is blocked".to_owned())
        } else {
            Ok(())
        }
    }

    fn refuse(&mut self, reason: &str) -> io::Result<()> {
        let (first, rest) = reason.split_at(reason.ceil_char_boundary(1));
        self.scene.notice(&format!("{}{rest}.", first.to_uppercase()))
    }

    fn start_from(&mut self, origin: Origin) -> io::Result<Result<(), String>> {
        let misfits = match self.session.switch_to(origin) {
            Ok(misfits) => misfits,
            Err(reason) => return Ok(Err(reason)),
        };
        if self.is_recorded && self.session.is_just_loaded() {
            self.scene
                .notice("A test cannot start from this save, so the recording ends before it.")?;
        }
        for misfit in &misfits {
            self.scene.notice(misfit)?;
        }
        Ok(Ok(()))
    }

    fn save(&mut self, path: PathBuf) -> io::Result<()> {
        match self.files.write_save(&path, &self.session.save()) {
            Ok(Some(kept)) => self.scene.notice(&kept)?,
            Ok(None) => {}
            Err(failure) => return self.refuse(&reason(failure)),
        }
        self.scene.notice(&format!("Saved to {}.", shown(&path)))?;
        self.save_path = path;
        Ok(())
    }

    fn reload(&mut self, Reload { cause, messages, world }: Reload) -> Outcome {
        writeln!(self.scene.out())?;
        self.scene.notice(&cause)?;
        self.scene.out().flush()?;
        self.reporter.write(&messages)?;
        let Some(world) = world else {
            return Ok(self
                .scene
                .notice("The game goes on as it was, until the errors are mended.")?);
        };
        let (misfits, stop) = match self.session.change_world(&world) {
            Ok(replayed) => replayed,
            Err(reason) => {
                return Ok(self.refuse(&format!("{reason}, so the game goes on as it was"))?);
            }
        };
        for misfit in &misfits {
            self.scene.notice(misfit)?;
        }
        if let Some(Stop { number, error }) = stop {
            self.scene.notice(&format!("The replay stops before pick {number}: {error}."))?;
        }
        Ok(self.show_turn()?)
    }
}

/// The one of these sections that has this ID or this name.
fn section_named(
    model: &Model,
    sections: impl Iterator<Item = SectionId>,
    name: &str,
) -> Result<Option<SectionId>, String> {
    let fitting: Vec<_> =
        sections.filter(|&id| *model[id].id == *name || last_part(&model[id].id) == name).collect();
    if fitting.len() > 1 {
        const MAX_LISTED: usize = 8;
        let ids: Vec<_> = fitting.iter().take(MAX_LISTED).map(|&id| &*model[id].id).collect();
        return Err(format!(
            "several files have a section '{name}'. Type its ID, such as {}",
            ids.join(", ")
        ));
    }
    Ok(fitting.first().copied())
}

/// Puts ASCII in place of the wide forms that a Chinese or Japanese keyboard types, and of Arabic digits.
fn narrow(text: &str) -> String {
    let shifted = |c: char, first: char, to: char| {
        char::from_u32(c as u32 - first as u32 + to as u32).unwrap_or(c)
    };
    let plain = text.chars().map(|c| match c {
        '！'..='～' => shifted(c, '！', '!'),
        '٠'..='٩' => shifted(c, '٠', '0'),
        '۰'..='۹' => shifted(c, '۰', '0'),
        _ => c,
    });
    plain.collect()
}

fn reason(failure: Failure) -> String {
    failure.text().unwrap_or("it cannot be written").to_owned()
}
