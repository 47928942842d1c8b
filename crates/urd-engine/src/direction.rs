//! How a stage direction's text follows its actor's name.
//!
//! The output does not say whether a space stood between them, so the text has to tell.

/// Korean writes these onto the word before them: an honorific or a plural, a case, then a focus.
const PARTICLES: [&[&str]; 3] = [
    &["님", "씨", "들"],
    &[
        "이",
        "가",
        "을",
        "를",
        "의",
        "와",
        "과",
        "랑",
        "이랑",
        "께",
        "께서",
        "에",
        "에게",
        "에게서",
        "에서",
        "한테",
        "한테서",
        "로",
        "으로",
        "보다",
        "처럼",
        "부터",
        "까지",
        "마저",
        "조차",
    ],
    &["은", "는", "도", "만"],
];

/// Joins an actor's name and the text of its stage direction into one sentence.
pub fn stage_direction(name: &str, text: &str) -> String {
    [name, if joins_name(text) { "" } else { " " }, text].concat()
}

/// Whether `text` goes on from the name with no space: after `'s` or a comma, in a script that has
/// no spaces, or as a Korean particle.
fn joins_name(text: &str) -> bool {
    match text.chars().next() {
        Some('\'' | '’' | ',' | '.' | ';' | ':' | '!' | '?' | ')' | '،' | '؛' | '؟') => true,
        // Thai to Burmese, Khmer, Chinese and Japanese, and their wide and narrow forms.
        Some(
            '\u{e00}'..='\u{109f}'
            | '\u{1780}'..='\u{17ff}'
            | '\u{3000}'..='\u{9fff}'
            | '\u{ff00}'..='\u{ff9f}',
        ) => true,
        Some(first) if is_hangul(first) => {
            are_particles(text.split(|c| !is_hangul(c)).next().unwrap_or(text), &PARTICLES)
        }
        _ => false,
    }
}

fn is_hangul(c: char) -> bool {
    ('가'..='힣').contains(&c)
}

/// Whether `word` is made of at most one particle of each list, in order.
fn are_particles(word: &str, lists: &[&[&str]]) -> bool {
    let Some((first, later)) = lists.split_first() else { return word.is_empty() };
    let mut rests = first.iter().filter_map(|particle| word.strip_prefix(particle)).chain([word]);
    rests.any(|rest| are_particles(rest, later))
}

#[cfg(test)]
mod tests {
    use super::joins_name;

    #[test]
    fn particles_and_punctuation_join_and_words_do_not() {
        for text in
            ["'s hat", "は笑う", "는 웃는다.", "님께서는 오신다", "에게, 편지", "ยิ้ม", "，笑"]
        {
            assert!(joins_name(text), "{text}");
        }
        for text in ["nods", "웃는다.", "가만히 있다", "이야기한다", "(sighs)", ""] {
            assert!(!joins_name(text), "{text}");
        }
    }
}
