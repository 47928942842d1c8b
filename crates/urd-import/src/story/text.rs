//! What the player reads: words, with values, spans and cues among them.

use super::{CueCall, Expr};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Text(pub(crate) Vec<Piece>);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Piece {
    /// These are as the player sees them, with no escapes.
    Words(String),
    Value(Expr),
    /// It has two parts: that for a condition that holds, and the other.
    If(Expr, Vec<Text>),
    Variants(Variation, Vec<Text>),
    /// It has a part for each of these plural categories, or values of an enum.
    Select(Expr, Vec<String>, Vec<Text>),
    Cue(CueCall),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variation {
    InOrder,
    Cycle,
    Shuffle,
}

impl Piece {
    pub(crate) fn parts(&self) -> &[Text] {
        match self {
            Self::If(_, parts) | Self::Variants(_, parts) | Self::Select(_, _, parts) => parts,
            Self::Words(_) | Self::Value(_) | Self::Cue(_) => &[],
        }
    }

    pub(crate) fn parts_mut(&mut self) -> &mut [Text] {
        match self {
            Self::If(_, parts) | Self::Variants(_, parts) | Self::Select(_, _, parts) => parts,
            Self::Words(_) | Self::Value(_) | Self::Cue(_) => &mut [],
        }
    }

    /// Whether it gives more than spaces, whatever the state is.
    pub(crate) fn always_shows(&self) -> bool {
        match self {
            Self::Words(words) => !words.trim().is_empty(),
            Self::Value(_) => true,
            Self::Cue(_) => false,
            _ => self.parts().iter().all(Text::always_shows),
        }
    }
}

impl Text {
    pub(crate) fn of(words: &str) -> Self {
        let mut text = Self::default();
        text.push_words(words);
        text
    }

    /// A span that shows `then` if the condition holds, and else `otherwise`.
    pub(crate) fn choosing(condition: Expr, then: Self, otherwise: Self) -> Self {
        let mut text = Self::default();
        text.push(Piece::If(condition, vec![then, otherwise]));
        text
    }

    /// Takes the cues at its end off.
    pub(crate) fn take_last_cues(&mut self) -> Vec<Piece> {
        let last_other = self.0.iter().rposition(|piece| !matches!(piece, Piece::Cue(_)));
        self.0.split_off(last_other.map_or(0, |last| last + 1))
    }

    pub(crate) fn push_words(&mut self, words: &str) {
        match self.0.last_mut() {
            _ if words.is_empty() => {}
            Some(Piece::Words(last)) => last.push_str(words),
            _ => self.0.push(Piece::Words(words.to_owned())),
        }
    }

    /// What is known already becomes words.
    pub(crate) fn push(&mut self, piece: Piece) {
        match piece {
            Piece::Words(words) => self.push_words(&words),
            Piece::Value(value) if let Some(words) = value.as_shown() => self.push_words(&words),
            Piece::If(Expr::Bool(holds), mut parts) => {
                self.append(parts.swap_remove(usize::from(!holds)))
            }
            other => self.0.push(other),
        }
    }

    pub(crate) fn append(&mut self, other: Self) {
        for piece in other.0 {
            self.push(piece);
        }
    }

    pub(crate) fn always_shows(&self) -> bool {
        self.0.iter().any(Piece::always_shows)
    }

    /// Whether it has nothing but spaces and cues.
    pub(crate) fn never_shows(&self) -> bool {
        self.0
            .iter()
            .all(|piece| matches!(piece, Piece::Words(_) | Piece::Cue(_)) && !piece.always_shows())
    }

    /// Up to three of its words, as one name.
    pub(crate) fn first_words(&self) -> String {
        const MAX_WORDS: usize = 3;
        const MAX_LETTERS: usize = 32;
        let mut plain = String::new();
        let mut is_in_markup = false;
        for piece in &self.0 {
            let Piece::Words(words) = piece else { continue };
            for character in words.to_lowercase().chars() {
                is_in_markup = character == '<' || (is_in_markup && character != '>');
                match character {
                    '\'' | '’' => {}
                    _ if character.is_alphanumeric() && !is_in_markup => plain.push(character),
                    _ => plain.push(' '),
                }
            }
            plain.push(' ');
        }
        let words: Vec<_> = plain.split_whitespace().take(MAX_WORDS).collect();
        words.join("_").chars().take(MAX_LETTERS).collect()
    }

    /// How deep its spans stand inside each other.
    pub(crate) fn depth(&self) -> usize {
        self.0.iter().flat_map(Piece::parts).map(|part| part.depth() + 1).max().unwrap_or(0)
    }

    /// Visits each outermost expression, also inside spans.
    pub(crate) fn exprs_mut(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        for piece in &mut self.0 {
            match piece {
                Piece::Value(expr) | Piece::If(expr, _) | Piece::Select(expr, ..) => visit(expr),
                Piece::Cue(call) => call.values.iter_mut().for_each(&mut *visit),
                Piece::Words(_) | Piece::Variants(..) => {}
            }
            for part in piece.parts_mut() {
                part.exprs_mut(visit);
            }
        }
    }
}
