//! Plays a story both as it was and as it has become.

use bladeink::story::Story;
use urd_runtime::{Game, World};

use crate::fixture::{lines, tidy};

/// Each pick counts round the options. The transcript has each turn's lines, and then its options.
pub(crate) fn play_urd(world: &World, picks: &[usize]) -> Vec<String> {
    let mut game = Game::new(world, 0).unwrap();
    let mut transcript = Vec::new();
    for turn in 0.. {
        transcript.extend(lines(&game));
        transcript.extend(game.options().map(|option| format!("* {}", tidy(&option.label()))));
        let ids: Vec<_> = game.options().map(|option| option.id().into_owned()).collect();
        let Some(pick) = picks.get(turn).filter(|_| !ids.is_empty()) else { break };
        game.pick(&ids[pick % ids.len()]).unwrap();
    }
    transcript
}

/// The same transcript from a real ink runtime.
pub(crate) fn play_ink(source: &str, picks: &[usize]) -> Vec<String> {
    let json = bladeink_compiler::Compiler::new().compile(source).unwrap();
    let mut story = Story::new(&json).unwrap();
    let mut transcript = Vec::new();
    for turn in 0.. {
        while story.can_continue() {
            transcript.extend(Some(tidy(&story.cont().unwrap())).filter(|line| !line.is_empty()));
        }
        let choices = story.get_current_choices();
        transcript.extend(choices.iter().map(|choice| format!("* {}", tidy(&choice.text))));
        let Some(pick) = picks.get(turn).filter(|_| !choices.is_empty()) else { break };
        story.choose_choice_index(pick % choices.len()).unwrap();
    }
    transcript
}
