//! Pairs lines with rows that have the same text. Among several, the neighbours decide.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::pairs::{Pairs, Placed, Pool, Side};
use crate::line::{Line, Speaker, TextKind};

/// What a line and a row must have in common to be paired.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Likeness {
    Whole,
    OwnerAndText,
    SpeakerAndText,
    Text,
    /// This applies only to an entity's name, which is the one line that the entity owns.
    Owner,
}

#[derive(PartialEq, Eq, Hash)]
struct Key<'a> {
    text_kind: TextKind,
    owner: Option<&'a str>,
    speaker: Option<&'a Speaker>,
    text: Option<&'a str>,
}

impl Likeness {
    /// They are tried in this order, from the surest sign to the least sure one.
    pub(super) const ALL: [Self; 5] =
        [Self::Whole, Self::OwnerAndText, Self::Owner, Self::SpeakerAndText, Self::Text];

    fn key(self, line: &Line) -> Option<Key<'_>> {
        let owner = Some(&*line.owner);
        let speaker = Some(&line.speaker);
        let text = Some(&*line.text);
        let all = Key { text_kind: line.speaker.text_kind(), owner, speaker, text };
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
    /// Groups the free lines and rows by their keys. Returns the groups that have both lines and rows, in the
    /// order of their first rows.
    fn alike(&self, pool: Pool, likeness: Likeness) -> Vec<Alike> {
        let mut groups = Vec::<Alike>::new();
        let mut by_key = FxHashMap::default();
        for row in 0..self.rows.len() {
            if !self.is_free_row(row) || self.pool_of(row) != pool {
                continue;
            }
            let Some(key) = likeness.key(self.rows[row].line) else { continue };
            let index = *by_key.entry(key).or_insert(groups.len());
            groups.resize_with(by_key.len(), Alike::default);
            groups[index].rows.push(row);
        }
        if groups.is_empty() {
            return groups;
        }
        for line in 0..self.lines.len() {
            if self.is_free_line(line)
                && let Some(key) = likeness.key(self.lines[line].line)
                && let Some(&index) = by_key.get(&key)
            {
                groups[index].lines.push(line);
            }
        }
        groups.retain(|group| !group.lines.is_empty());
        groups
    }

    /// Pairs each line that is the only one of its kind. Where several are alike, as three times `Yes.`,
    /// their paired neighbours decide, and after that their order.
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

    /// Whether it is safe to pair the group's first line with its first row, and so on. That is so if
    /// the lines have one owner, as the rows do, and if either their numbers agree or they stand side by side.
    fn go_in_order(&self, Alike { lines, rows }: &Alike) -> bool {
        let have_one_owner = |all: &[Placed<'_>], some: &[usize]| {
            some.windows(2).all(|two| all[two[0]].has_same_owner(all[two[1]]))
        };
        let are_adjacent = |some: &[usize]| some.windows(2).all(|two| two[0] + 1 == two[1]);
        have_one_owner(&self.lines, lines)
            && have_one_owner(&self.rows, rows)
            && (lines.len() == rows.len() || (are_adjacent(lines) && are_adjacent(rows)))
    }

    /// Goes on from each pair through the equal lines that follow it, and then through those before it.
    fn spread(&mut self, pool: Pool, likeness: Likeness) {
        for line in 0..self.lines.len() {
            self.pair_neighbours(line, Side::Below, pool, likeness);
        }
        for line in (0..self.lines.len()).rev() {
            self.pair_neighbours(line, Side::Above, pool, likeness);
        }
    }

    /// Pairs the line on one side of a paired line with the row on that side of its row, if they are alike.
    fn pair_neighbours(&mut self, paired: usize, side: Side, pool: Pool, likeness: Likeness) {
        let Some((line, row)) = self.free_neighbours(paired, side) else { return };
        let key = likeness.key(self.lines[line].line);
        if self.pool_of(row) == pool && key.is_some() && key == likeness.key(self.rows[row].line) {
            self.join(line, row);
        }
    }

    /// The line beside a paired one and the row beside its row, if both are free.
    fn free_neighbours(&self, paired: usize, side: Side) -> Option<(usize, usize)> {
        let row = self.row_of[paired]?;
        let line = neighbour(&self.lines, paired, side).filter(|&line| self.is_free_line(line))?;
        let row = neighbour(&self.rows, row, side).filter(|&row| self.is_free_row(row))?;
        Some((line, row))
    }

    /// A heading or a section's name belongs to the lines below it, whatever it is changed to.
    pub(super) fn pair_titles(&mut self) {
        for below in 0..self.lines.len() {
            let Some((line, row)) = self.free_neighbours(below, Side::Above) else { continue };
            let speaker = &self.lines[line].line.speaker;
            if matches!(speaker, Speaker::Heading | Speaker::Conversation)
                && *speaker == self.rows[row].line.speaker
            {
                self.join(line, row);
            }
        }
    }

    /// Deals with the free lines that still have the text of a free row. If several lines or rows have
    /// that text, nothing is left to tell them apart, and so they are tied.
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

/// The line or row that stands on one side of `all[index]`, if it has the same owner.
fn neighbour(all: &[Placed<'_>], index: usize, side: Side) -> Option<usize> {
    let beside = match side {
        Side::Above => index.checked_sub(1)?,
        Side::Below => index + 1,
    };
    if all.get(beside)?.has_same_owner(all[index]) { Some(beside) } else { None }
}
