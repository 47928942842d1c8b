//! An outline as a save has it, with nothing in it that belongs to one build of a world.

use std::fmt::Write;

use smol_str::SmolStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// A section, or a gather that has a name.
    Section,
    /// A gather without a name.
    Gather,
    Choice,
    /// The lines that play when a section has no choice left.
    Closing,
    Exit,
    /// A location, a sequence, a phase, a rule, or the start of the game.
    Heading,
    Text,
    Effect,
    Call,
    Jump,
    /// The place at which play decides between branches.
    Fork,
    Branch,
    /// A variant that is remembered, below a line such as `? cycle:` or inside a text.
    Variant,
}

/// The sign by which a save marks each kind.
const SIGNS: [(Kind, char); 13] = [
    (Kind::Section, '='),
    (Kind::Gather, 'G'),
    (Kind::Choice, '+'),
    (Kind::Closing, '_'),
    (Kind::Exit, 'X'),
    (Kind::Heading, '#'),
    (Kind::Text, 'T'),
    (Kind::Effect, '>'),
    (Kind::Call, 'C'),
    (Kind::Jump, 'J'),
    (Kind::Fork, '?'),
    (Kind::Branch, '|'),
    (Kind::Variant, 'V'),
];

impl Kind {
    /// Whether it begins a routine, and so has other landmarks below it.
    pub(crate) fn is_head(self) -> bool {
        self.is_section()
            || matches!(self, Self::Choice | Self::Closing | Self::Exit | Self::Heading)
    }

    pub(crate) fn is_section(self) -> bool {
        matches!(self, Self::Section | Self::Gather)
    }

    /// Whether the writer has given it words of its own. Many parts of a story have the same jump, or the same branch.
    pub(crate) fn is_telling(self) -> bool {
        matches!(self, Self::Text | Self::Effect | Self::Choice | Self::Section)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Landmark {
    pub(crate) kind: Kind,
    /// The index of the head that it stands below. That comes earlier in the outline.
    pub(crate) parent: Option<usize>,
    /// A [`hash`] of its text, its name, or what it does.
    pub(crate) words: u32,
    pub(crate) line: Option<SmolStr>,
    /// The ID by which the rest of a save speaks of it. This is empty for most kinds.
    pub(crate) name: SmolStr,
}

/// The landmarks of one unit, in the order in which they are written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Outline(pub(crate) Vec<Landmark>);

impl Outline {
    pub(crate) fn has_line_ids(&self) -> bool {
        self.0.iter().any(|landmark| landmark.line.is_some())
    }

    /// The head of the routine that a landmark is in. A head is its own.
    pub(crate) fn head_of(&self, index: usize) -> usize {
        let landmark = &self.0[index];
        if landmark.kind.is_head() { index } else { landmark.parent.unwrap_or(index) }
    }

    /// The indices of the landmarks directly below each head. The last list has those that are below none.
    pub(super) fn children(&self) -> Vec<Vec<usize>> {
        let mut children = vec![Vec::new(); self.0.len() + 1];
        for (index, landmark) in self.0.iter().enumerate() {
            children[landmark.parent.unwrap_or(self.0.len())].push(index);
        }
        children
    }

    /// One text for each landmark. It has a space for each head above it, its sign, its hash, its line ID and its name.
    pub(crate) fn to_texts(&self) -> Vec<String> {
        let mut depths: Vec<usize> = Vec::new();
        let mut texts = Vec::new();
        for Landmark { kind, parent, words, line, name } in &self.0 {
            let depth = parent.map_or(0, |parent| depths[parent] + 1);
            depths.push(depth);
            let mut text = " ".repeat(depth);
            text.extend(SIGNS.iter().find(|(own, _)| own == kind).map(|(_, sign)| sign));
            _ = write!(text, "{words:08x}");
            if line.is_some() || !name.is_empty() {
                text.extend([" ", line.as_deref().unwrap_or("-")]);
            }
            if !name.is_empty() {
                text.extend([" ", name]);
            }
            texts.push(text);
        }
        texts
    }

    /// Returns `None` if one of the texts is no landmark.
    pub(crate) fn from_texts(texts: &[String]) -> Option<Self> {
        let mut landmarks = Vec::new();
        let mut above: Vec<usize> = Vec::new();
        for text in texts {
            let mut chars = text.trim_start_matches(' ').chars();
            above.truncate(text.len() - chars.as_str().len());
            let sign = chars.next()?;
            let &(kind, _) = SIGNS.iter().find(|&&(_, own)| own == sign)?;
            let mut parts = chars.as_str().splitn(3, ' ');
            let landmark = Landmark {
                kind,
                parent: above.last().copied(),
                words: u32::from_str_radix(parts.next()?, 16).ok()?,
                line: parts.next().filter(|&line| line != "-").map(Into::into),
                name: parts.next().unwrap_or_default().into(),
            };
            if kind.is_head() {
                above.push(landmarks.len());
            }
            landmarks.push(landmark);
        }
        Some(Self(landmarks))
    }
}

/// FNV-1a with 32 bits. Saves keep these hashes, so they must be the same on every system and in every release.
pub(crate) fn hash(parts: &[&str]) -> u32 {
    let mut hash: u32 = 0x811c_9dc5;
    for part in parts {
        for byte in part.bytes().chain([0]) {
            hash = (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        }
    }
    hash
}
