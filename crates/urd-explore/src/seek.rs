//! Finds picks that play one line with one seed, starting from the explorer's path to what is around it.

use std::sync::Arc;

use urd_engine::{Engine, Model, Offered, Pause, Pick, Random, Seeded};

use crate::{act::Act, clock::Instant, goal::Goal, prove::Answers};

/// What each walk sets out with.
struct Start {
    game: Engine,
    answers: Answers,
}

/// Finds picks that meet a goal. The last may be a blocked one. `hint` is followed as far as its picks are
/// open, and then chance takes over.
pub(crate) fn seek(
    model: &Arc<Model>,
    seed: u64,
    hint: &[Act],
    goal: Goal,
    deadline: Instant,
) -> Option<Vec<Act>> {
    let start = Start { game: Engine::started(model, seed).ok()?, answers: Answers::new(model) };
    let mut dice = Random(0);
    let mut found = walk(&start, goal, hint, 0, &mut dice);
    while found.is_none() && Instant::now() < deadline {
        // Most walks set out from the end of the hint, and are short.
        let kept = if dice.below(2) == 0 { hint.len() } else { dice.below(hint.len() + 1) };
        let length = 4 << dice.below(8);
        found = walk(&start, goal, &hint[..kept], length, &mut dice);
    }
    Some(shorten(&start, goal, found?, deadline))
}

/// Makes those of `picks` that are open, then up to `more` by chance, and stops at the goal.
fn walk(
    start: &Start,
    goal: Goal,
    picks: &[Act],
    more: usize,
    dice: &mut Random,
) -> Option<Vec<Act>> {
    let mut game = start.game.clone();
    let mut made = Vec::new();
    let mut planned = picks.iter().copied().map(Some).chain(std::iter::repeat_n(None, more));
    while !goal.is_met(&game) {
        if let Some(blocked) = goal.blocked_offer(&game) {
            made.push(Act::Pick(blocked.pick));
            break;
        }
        let question = game.pause().and_then(Pause::question).map(|question| question.cue);
        let act = match planned.next()? {
            Some(Act::Answer(asked, _)) if question != Some(asked) => continue,
            Some(Act::Host(..)) if question.is_some() => continue,
            Some(Act::Pick(pick)) if !game.offers().contains(&Offered::open(pick)) => continue,
            Some(act) => act,
            None if let Some(question) = question => {
                let answers = start.answers.to(question);
                Act::Answer(question, *answers.get(dice.below(answers.len().max(1)))?)
            }
            None => Act::Pick(by_chance(&game, dice)?.pick),
        };
        act.play(&mut game, 0, &mut Seeded).ok()?;
        made.push(act);
    }
    Some(made)
}

/// Picks an open option. A choice that can be picked only once moves a story on, so it gets more than its
/// share.
fn by_chance(game: &Engine, dice: &mut Random) -> Option<Offered> {
    let mut open: Vec<_> =
        game.offers().iter().copied().filter(|offered| !offered.is_blocked).collect();
    let is_one_shot = |offered: &Offered| matches!(offered.pick, Pick::Choice(id, _) if !game.model()[id].is_sticky);
    if dice.below(4) > 0 && open.iter().any(is_one_shot) {
        open.retain(is_one_shot);
    }
    open.get(dice.below(open.len().max(1))).copied()
}

/// Leaves out each pick that the goal can do without.
fn shorten(start: &Start, goal: Goal, mut picks: Vec<Act>, deadline: Instant) -> Vec<Act> {
    const MAX_TRIED: usize = 200;
    for index in (0..picks.len()).rev().take(MAX_TRIED) {
        if index < picks.len() && Instant::now() < deadline {
            let fewer = [&picks[..index], &picks[index + 1..]].concat();
            picks = walk(start, goal, &fewer, 0, &mut Random(0))
                .filter(|found| found.len() < picks.len())
                .unwrap_or(picks);
        }
    }
    picks
}
