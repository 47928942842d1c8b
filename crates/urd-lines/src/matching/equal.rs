//! Pairs lines with rows that have the same text. Among several, the neighbours decide.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::pairs::{Pairs, Placed, Pool};
use crate::line::{Genre, Line, Speaker};

/// What must be equal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Likeness {
    Whole,
    OwnerAndText,
    SpeakerAndText,
    Text,
    /// Only of an entity's name, which is the one line that the entity owns.
    Owner,
}

#[derive(PartialEq, Eq, Hash)]
struct Key<'a> {
    genre: Genre,
    owner: Option<&'a str>,
    speaker: Option<&'a Speaker>,
    text: Option<&'a str>,
}

impl Likeness {
    pub(super) const ALL: [Self; 5] =
        [Self::Whole, Self::OwnerAndText, Self::Owner, Self::SpeakerAndText, Self::Text];

    fn key(self, line: &Line) -> Option<Key<'_>> {
        let owner = Some(&*line.owner);
        let speaker = Some(&line.speaker);
        let text = Some(&*line.text);
        let all = Key { genre: line.speaker.genre(), owner, speaker, text };
        Some(match self {
            Self::Whole => all,
            Self::OwnerAndText => Key { speaker: None, ..all },
            Self::SpeakerAndText => Key { owner: None, ..all },
            Self::Text => Key { owner: None, speaker: None, ..all },
            Self::Owner if line.owner.starts_with('@') => Key { text: None, ..all },
            Self::Owner => return None,
        })
    }
}

/// The free lines and rows that have one key, in order.
#[derive(Default)]
struct Alike {
    lines: SmallVec<[usize; 2]>,
    rows: SmallVec<[usize; 2]>,
}

impl Pairs<'_> {
    /// The groups that have both lines and rows, in the order of their first rows.
    fn alike(&self, pool: Pool, likeness: Likeness) -> Vec<Alike> {
        let mut groups = Vec::<Alike>::new();
        let mut by_key = FxHashMap::default();
        for row in
            (0..self.rows.len()).filter(|&row| self.is_free_row(row) && self.pool_of(row) == pool)
        {
            let Some(key) = likeness.key(self.rows[row].line) else { continue };
            let index = *by_key.entry(key).or_insert(groups.len());
            groups.resize_with(by_key.len(), Alike::default);
            groups[index].rows.push(row);
        }
        if groups.is_empty() {
            return groups;
        }
        for line in (0..self.lines.len()).filter(|&line| self.is_free_line(line)) {
            if let Some(&index) =
                likeness.key(self.lines[line].line).and_then(|key| by_key.get(&key))
            {
                groups[index].lines.push(line);
            }
        }
        groups.retain(|group| !group.lines.is_empty());
        groups
    }

    pub(super) fn pair_equal(&mut self, pool: Pool, likeness: Likeness) {
        let (single, several): (Vec<_>, Vec<_>) = self
            .alike(pool, likeness)
            .into_iter()
            .partition(|group| group.lines.len() == 1 && self.share_id(&group.rows));
        for group in single {
            self.join(group.lines[0], group.rows[0]);
        }
        if several.is_empty() {
            return;
        }
        self.spread(pool, likeness);
        for mut group in several {
            group.lines.retain(|line| self.is_free_line(*line));
            group.rows.retain(|row| self.is_free_row(*row));
            if self.go_in_order(&group) {
                for (&line, &row) in group.lines.iter().zip(&group.rows) {
                    self.join(line, row);
                }
            }
        }
        self.spread(pool, likeness);
    }

    /// Whether nothing but their order tells them apart.
    fn go_in_order(&self, Alike { lines, rows }: &Alike) -> bool {
        let have_one_owner = |all: &[Placed<'_>], some: &[usize]| {
            some.windows(2).all(|two| all[two[0]].is_with(all[two[1]]))
        };
        let are_adjacent = |some: &[usize]| some.windows(2).all(|two| two[0] + 1 == two[1]);
        have_one_owner(&self.lines, lines)
            && have_one_owner(&self.rows, rows)
            && (lines.len() == rows.len() || (are_adjacent(lines) && are_adjacent(rows)))
    }

    /// Goes on from each pair through the equal lines that follow it, and then through those before it.
    fn spread(&mut self, pool: Pool, likeness: Likeness) {
        let count = self.lines.len();
        let forward = (0..count).map(|line| (line, 1));
        for (line, step) in forward.chain((0..count).rev().map(|line| (line, -1))) {
            let Some((line, row)) = self.free_neighbours(line, step) else { continue };
            let key = likeness.key(self.lines[line].line);
            if self.pool_of(row) == pool
                && key.is_some()
                && key == likeness.key(self.rows[row].line)
            {
                self.join(line, row);
            }
        }
    }

    /// The line beside a paired one and the row beside its row, if both are free and have the same owners as those.
    fn free_neighbours(&self, line: usize, step: isize) -> Option<(usize, usize)> {
        let beside = |all: &[Placed<'_>], index: usize| {
            index
                .checked_add_signed(step)
                .filter(|&next| all.get(next).is_some_and(|other| other.is_with(all[index])))
        };
        let next_line =
            line.checked_add_signed(step).filter(|&next| self.row_of.get(next) == Some(&None))?;
        let next_row = beside(&self.rows, self.row_of[line]?)?;
        beside(&self.lines, line)?;
        (self.is_free_line(next_line) && self.is_free_row(next_row))
            .then_some((next_line, next_row))
    }

    /// A heading or a section's name belongs to the lines below it, whatever it is changed to.
    pub(super) fn pair_titles(&mut self) {
        for below in 0..self.lines.len() {
            let Some((line, row)) = self.free_neighbours(below, -1) else { continue };
            let speaker = &self.lines[line].line.speaker;
            if matches!(speaker, Speaker::Heading | Speaker::Conversation)
                && *speaker == self.rows[row].line.speaker
            {
                self.join(line, row);
            }
        }
    }

    /// The lines that still have the text of a free row could each be that one, or another.
    pub(super) fn tie_equal(&mut self) {
        for group in self.alike(Pool::Living, Likeness::Text) {
            for &line in &group.lines {
                if group.lines.len() == 1 && self.share_id(&group.rows) {
                    self.join(line, group.rows[0])
                } else {
                    self.tie(line, &group.rows)
                }
            }
        }
    }
}
