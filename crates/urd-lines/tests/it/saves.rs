//! Saves in a story that has been edited, held to the table in `docs/runtime.md`.
//!
//! Each case plays a story, saves at any step, edits the story, and loads. The loaded game must then go on just as a
//! [`Reader`] does, who knows the story as a tree.

mod edits;
mod reader;
mod tale;

use proptest::prelude::*;
use urd_compiler::Schema;
use urd_runtime::{Event, Game, Misfit, MisfitKind, Step, Value, World};

use self::{
    reader::{At, Reader},
    tale::{CALLED, Dice, OPENING, Tale},
};
use crate::fixture::Story;

/// A game and a reader that have come the same way.
struct Case {
    dice: Dice,
    has_line_files: bool,
    story: Story,
    tale: Tale,
    reader: Reader,
    game: Game,
}

impl Case {
    fn played(dice: Vec<u8>, has_line_files: bool) -> Self {
        let mut dice = Dice(dice.into_iter());
        let steps = dice.roll(40);
        let tale = Tale::new(&mut dice);
        let mut story = Story::empty();
        let mut game = Game::new_stepping(&build(&mut story, &tale, has_line_files), 0).unwrap();
        game.open_section(&tale.section_id(OPENING)).unwrap();
        let mut case =
            Self { dice, has_line_files, story, reader: Reader::start(&tale), tale, game };
        for _ in 0..steps {
            let before = (case.game.clone(), case.reader.clone());
            assert_eq!(case.play(1), Ok(()));
            if case.reader.at == At::Over {
                (case.game, case.reader) = before;
            }
        }
        case
    }

    /// Makes the edits, and loads a save from before them.
    fn load_after(&mut self, edit: impl FnOnce(&mut Tale, &Reader, &mut Dice)) -> Vec<Misfit> {
        for path in self.tale.files().keys() {
            self.story.workspace.remove_file(path);
        }
        edit(&mut self.tale, &self.reader, &mut self.dice);
        let world = build(&mut self.story, &self.tale, self.has_line_files);
        let (game, misfits) = Game::load_stepping(&world, &self.game.save()).unwrap();
        self.game = game;
        misfits
    }

    /// Has both take this many steps. Fails at the first that they do not agree on.
    fn play(&mut self, steps: usize) -> Result<(), String> {
        for _ in 0..steps {
            let offered = self.reader.offered(&self.tale);
            let done = if self.reader.at == At::Over {
                break;
            } else if self.dice.roll(16) == 1 {
                self.reader.aside(&self.tale);
                self.game.aside(&self.tale.section_id(CALLED))
            } else if offered.is_empty() {
                self.reader.go_on(&self.tale);
                self.game.advance()
            } else {
                self.compare()?;
                let index = self.dice.roll(offered.len());
                self.reader.pick(&self.tale, offered[index]);
                let id = self.game.options().nth(index).unwrap().id().into_owned();
                self.game.pick(&id)
            };
            done.map_err(|error| error.to_string())?;
            self.compare()?;
        }
        Ok(())
    }

    fn compare(&self) -> Result<(), String> {
        let expected = match self.reader.at {
            At::Line(id) => vec![self.tale.text(id)],
            At::Menu(_) => self
                .reader
                .offered(&self.tale)
                .iter()
                .map(|choice| self.tale.label(choice))
                .collect(),
            At::Over => Vec::new(),
        };
        let found = match self.game.step() {
            Step::Beat(beat) if let Event::Text { text } = beat.event => vec![text.to_owned()],
            Step::Menu => self
                .game
                .options()
                .filter(|offer| offer.id() != "leave")
                .map(|offer| offer.label().into_owned())
                .collect(),
            _ => Vec::new(),
        };
        let expected = (expected, Value::Integer(self.reader.tally));
        let found = (found, self.game.get("tally").unwrap());
        if found == expected {
            Ok(())
        } else {
            Err(format!("expected {expected:?}, but found {found:?}"))
        }
    }

    /// Fails unless the loaded game goes on at the same place, with the same choices used, and runs each effect once.
    fn goes_on(&mut self, misfits: &[Misfit]) -> Result<(), TestCaseError> {
        let loaded = self.game.save();
        let sources: String = self.tale.files().into_values().collect();
        self.play(30).map_err(|error| {
            TestCaseError::fail(format!("{error}\n{misfits:#?}\n{sources}\n{loaded}"))
        })
    }
}

fn build(story: &mut Story, tale: &Tale, has_line_files: bool) -> World {
    for (path, text) in tale.files() {
        story.set(&path, &text);
    }
    if has_line_files {
        story.update();
    }
    let world = story.source_world();
    let json = world.json(Schema::Full).unwrap_or_else(|| panic!("{:#?}", world.diagnostics()));
    World::from_json(&json.to_string()).unwrap()
}

fn dice() -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(any::<u8>(), 700)
}

/// A save is told of each choice and each gather that it has been through and that is gone. That loses it no place.
fn is_about_the_past(misfit: &Misfit) -> bool {
    matches!(misfit.kind(), MisfitKind::Choice | MisfitKind::Section)
}

proptest! {
    #![proptest_config(urd_testing::seeded(100))]

    #[test]
    fn lines_choices_and_gathers_may_come_and_go(dice in dice(), has_line_files: bool, count in 1..6) {
        let mut case = Case::played(dice, has_line_files);
        let misfits = case.load_after(|tale, reader, dice| (0..count).for_each(|_| edits::add_or_remove(tale, reader, dice)));
        prop_assert!(misfits.iter().all(is_about_the_past), "{misfits:#?}");
        case.goes_on(&misfits)?;
    }

    #[test]
    fn a_line_or_a_label_may_be_reworded(dice in dice(), has_line_files: bool) {
        let mut case = Case::played(dice, has_line_files);
        let misfits = case.load_after(edits::reword);
        if !has_line_files && let [lost] = &misfits[..] {
            prop_assert_eq!(lost.kind(), MisfitKind::Choice);
            case.reader.used.retain(|id| !case.tale.reworded.contains(id));
        } else {
            prop_assert_eq!(&misfits, &[]);
        }
        prop_assert_eq!(case.compare(), Ok(()));
        case.goes_on(&misfits)?;
    }

    #[test]
    fn a_rename_or_a_move_is_followed_with_line_files_and_else_reported(dice in dice(), has_line_files: bool) {
        let mut case = Case::played(dice, has_line_files);
        let misfits = case.load_after(|tale, _, dice| edits::rename(tale, dice));
        prop_assert!(misfits.is_empty() || !has_line_files, "{misfits:#?}");
        if misfits.is_empty() {
            case.goes_on(&misfits)?;
        }
    }

    #[test]
    fn a_showing_line_that_is_gone_is_reported_and_what_followed_it_plays(dice in dice(), has_line_files: bool) {
        let mut case = Case::played(dice, has_line_files);
        prop_assume!(matches!(case.reader.at, At::Line(_)));
        let misfits = case.load_after(|tale, reader, _| edits::remove_showing(tale, reader));
        prop_assert!(misfits.iter().any(|misfit| misfit.kind() == MisfitKind::Line), "{misfits:#?}");
        case.goes_on(&misfits)?;
    }

    /// No case both rewords and adds. A line that is new beside one that is reworded cannot always be told from it.
    #[test]
    fn a_rename_among_other_edits_moves_no_save_in_silence(dice in dice(), has_line_files: bool, rewords: bool, count in 1..5) {
        let mut case = Case::played(dice, has_line_files);
        let misfits = case.load_after(|tale, reader, dice| {
            edits::rename(tale, dice);
            for _ in 0..count {
                if rewords { edits::reword(tale, reader, dice) } else { edits::add_or_remove(tale, reader, dice) }
            }
        });
        if misfits.is_empty() {
            case.goes_on(&misfits)?;
        }
    }
}
