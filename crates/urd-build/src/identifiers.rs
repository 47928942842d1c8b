//! Turns a story's names into identifiers that Rust and C# take.

use std::collections::HashMap;

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};
use xxhash_rust::xxh64::xxh64;

#[derive(Clone, Copy)]
pub(crate) enum Case {
    /// `old_bo`
    Snake,
    /// `OLD_BO`
    Constant,
    /// `OldBo`
    Pascal,
}

/// An identifier for each name of one scope. One that would be among the `reserved` gets an underscore after it.
///
/// If several names would have one identifier, each of them gets a hash of itself too. So an identifier never passes
/// from one name to another when the story is edited.
pub(crate) fn identifiers<'n>(
    names: impl IntoIterator<Item = &'n String>,
    case: Case,
    reserved: &[&str],
) -> Vec<String> {
    let plain: Vec<_> = names.into_iter().map(|name| (name, identifier(name, case))).collect();
    let mut uses = HashMap::<&str, usize>::new();
    for (_, identifier) in &plain {
        *uses.entry(identifier).or_default() += 1;
    }
    let mut unique = Vec::new();
    for (name, identifier) in &plain {
        unique.push(if uses[identifier.as_str()] > 1 {
            format!("{identifier}_{:06X}", xxh64(name.as_bytes(), 0) >> 40)
        } else if reserved.contains(&identifier.as_str()) {
            format!("{identifier}_")
        } else {
            identifier.clone()
        });
    }
    unique
}

pub(crate) fn identifier(name: &str, case: Case) -> String {
    let mut made = String::new();
    for word in words(name) {
        let cased: String = match case {
            Case::Snake => word.chars().map(lower).collect(),
            Case::Constant => word.chars().map(upper).collect(),
            Case::Pascal => word.chars().take(1).map(upper).chain(word.chars().skip(1)).collect(),
        };
        // A capital shows where a word starts. Digits and many scripts have none.
        let shows_its_start = matches!(case, Case::Pascal) && cased.starts_with(char::is_uppercase);
        if !made.is_empty() && !shows_its_start {
            made.push('_');
        }
        made += &cased;
    }
    if !made.starts_with(unicode_ident::is_xid_start) {
        made.insert(0, if matches!(case, Case::Snake) { 'n' } else { 'N' });
    }
    // Rust takes two identifiers for one if they are the same in this form.
    made.nfc().collect()
}

/// Splits a name at its punctuation and before its capitals. A sign that no identifier may have is a word, such as `u1F600`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for character in name.chars() {
        if character.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        if fits_identifier(character) {
            spaced.push(character);
        } else if character.is_ascii() || character.is_whitespace() {
            spaced.push(' ');
        } else {
            spaced += &format!(" u{:X} ", u32::from(character));
        }
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

/// C# takes less than Rust does: no middle dot, and no character that needs two UTF-16 units.
fn fits_identifier(character: char) -> bool {
    unicode_ident::is_xid_continue(character)
        && (character.is_alphanumeric() || is_combining_mark(character))
        && character.len_utf16() == 1
}

/// The Latin, Greek, Cyrillic and Armenian letters come before this. The capitals of later scripts are too new for Mono.
const END_OF_CASED_SCRIPTS: char = '\u{590}';

fn upper(character: char) -> char {
    in_other_case(character, character.to_uppercase())
}

fn lower(character: char) -> char {
    in_other_case(character, character.to_lowercase())
}

/// A letter such as `ß`, which would become two, stays as it is.
fn in_other_case(character: char, mut other: impl Iterator<Item = char>) -> char {
    match (other.next(), other.next()) {
        (Some(letter), None) if letter < END_OF_CASED_SCRIPTS => letter,
        _ => character,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_spelt_in_each_case() {
        for (name, expected) in [
            (
                "npcs/old-bo/playSound",
                ["npcs_old_bo_play_sound", "NPCS_OLD_BO_PLAY_SOUND", "NpcsOldBoPlaySound"],
            ),
            ("01 intro/act_2", ["n01_intro_act_2", "N01_INTRO_ACT_2", "N01IntroAct_2"]),
            ("добрый_день", ["добрый_день", "ДОБРЫЙ_ДЕНЬ", "ДобрыйДень"]),
            ("港/नमस्ते", ["港_नमस्ते"; 3]),
            ("🙂/x²", ["u1f642_x_ub2", "U1F642_X_UB2", "U1F642XUB2"]),
            ("_", ["n", "N", "N"]),
        ] {
            assert_eq!(
                [Case::Snake, Case::Constant, Case::Pascal].map(|case| identifier(name, case)),
                expected
            );
        }
    }

    #[test]
    fn an_identifier_never_passes_to_another_name() {
        let of = |names: &[&str]| {
            identifiers(
                &names.iter().map(ToString::to_string).collect::<Vec<_>>(),
                Case::Pascal,
                &[],
            )
        };
        let both = of(&["a_b", "a-b"]);
        assert_eq!(of(&["a-b"]), ["AB"]);
        assert!(both[0] != both[1] && !both.contains(&"AB".to_owned()));
        assert_eq!(of(&["a-b", "a_b"]), [both[1].clone(), both[0].clone()]);
    }
}
