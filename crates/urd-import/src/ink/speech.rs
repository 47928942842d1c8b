//! Turns lines such as `Ann (softly): Hello.` into speech. To ink, they are text like any other.

use rustc_hash::FxHashMap;

use crate::story::{Line, Piece, Story, Text};

/// A name counts as a speaker's if this many lines start with it.
const MIN_SPEECHES: usize = 3;

const MAX_WORDS_OF_NAME: usize = 3;

struct Speech {
    name: String,
    manner: Option<String>,
    text: Text,
}

pub(super) fn find_speakers(story: &mut Story) {
    let mut counts = FxHashMap::<String, usize>::default();
    for node in &mut story.nodes {
        node.each_line(&mut |line| {
            if let Some(speech) = as_speech(line) {
                *counts.entry(speech.name).or_default() += 1;
            }
        });
    }
    for node in &mut story.nodes {
        node.each_line(&mut |line| {
            if let Some(speech) = as_speech(line)
                && counts[&speech.name] >= MIN_SPEECHES
            {
                line.speaker = Some(story.declared.speaker(&speech.name));
                line.manner = speech.manner;
                line.text = speech.text;
            }
        });
    }
}

/// The tags of the lines above may stand before the name. They stay at the start of the text.
fn as_speech(line: &Line) -> Option<Speech> {
    let pieces = &line.text.0;
    let first_words = pieces.iter().position(|piece| !matches!(piece, Piece::Cue(_)))?;
    let Piece::Words(words) = &pieces[first_words] else { return None };
    let (head, rest) = words.split_once(": ")?;
    let (name, manner) = match head.strip_suffix(')').and_then(|head| head.split_once(" (")) {
        Some((name, manner)) => (name, Some(manner)),
        None => (head, None),
    };
    if !line.stands_first() || !is_name(name) || !manner.is_none_or(is_manner) {
        return None;
    }
    let mut text = Text(pieces[..first_words].to_vec());
    text.push_words(rest);
    text.0.extend_from_slice(&pieces[first_words + 1..]);
    if !text.always_shows() || rest.starts_with("<>") {
        return None;
    }
    Some(Speech { name: name.to_owned(), manner: manner.map(str::to_owned), text })
}

fn is_name(name: &str) -> bool {
    let is_capital = |first: char| first.is_alphabetic() && !first.is_lowercase();
    let is_allowed = |character: char| character.is_alphanumeric() || "_'.-".contains(character);
    name.split(' ').count() <= MAX_WORDS_OF_NAME
        && name.split(' ').all(|word| word.starts_with(is_capital) && word.chars().all(is_allowed))
}

/// Whether Urd would show these words in brackets just as they are.
fn is_manner(words: &str) -> bool {
    !words.is_empty() && words.trim() == words && !words.contains(['(', ')', '{', '}', '\\', '/'])
}
