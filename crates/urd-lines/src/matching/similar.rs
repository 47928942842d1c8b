//! Pairs edited lines with the rows that stand between the same neighbours.
//!
//! An edited line is compared only with the rows in the same *gap*: those that had the same paired line
//! above or below them. So `Go north.` cannot take the ID of a `Go south.` that was deleted elsewhere.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    align::{Verdict, align},
    pairs::{Pairs, Placed, Pool, Side},
};

/// What a stretch of free lines or rows stands beside.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Neighbour {
    /// The start or the end of a file.
    Edge(usize),
    /// A pair, by its line.
    Pair(usize),
}

/// Free lines and free rows with the same neighbour on one side, in order.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Gap {
    lines: Vec<usize>,
    rows: Vec<usize>,
}

impl Pairs<'_> {
    /// A line needs to have kept only one of its two neighbours, since the other may have moved away.
    /// In case both have, a second round passes over the lines that have moved alone.
    pub(super) fn pair_similar(&mut self) {
        let mut tried = FxHashSet::default();
        for neighbours in [Self::paired_lines, Self::lines_that_stayed] {
            for side in [Side::Above, Side::Below] {
                for gap in self.gaps(side, &neighbours(self)) {
                    for part in self.by_owner(&gap).into_iter().chain([gap]) {
                        self.fill(part, &mut tried);
                    }
                }
            }
        }
    }

    /// Says for each line whether it is paired with a living row.
    fn paired_lines(&self) -> Vec<bool> {
        self.row_of
            .iter()
            .map(|row| row.is_some_and(|row| self.pool_of(row) == Pool::Living))
            .collect()
    }

    /// Says for each line whether it is paired with a living row, and has not moved alone.
    fn lines_that_stayed(&self) -> Vec<bool> {
        let is_paired = self.paired_lines();
        let in_old_order: Vec<_> =
            self.line_of.iter().flatten().copied().filter(|&line| is_paired[line]).collect();
        let mut stayed = vec![false; self.lines.len()];
        for two in in_old_order.windows(2) {
            let next_in_new_order = (two[0] + 1..self.lines.len()).find(|&line| is_paired[line]);
            if next_in_new_order == Some(two[1]) {
                stayed[two[0]] = true;
                stayed[two[1]] = true;
            }
        }
        stayed
    }

    /// Finds the gaps. `is_neighbour` says for each line whether it can be the neighbour of one.
    fn gaps(&self, side: Side, is_neighbour: &[bool]) -> Vec<Gap> {
        let of_lines = stretches(
            &self.lines,
            side,
            |line| is_neighbour[line].then_some(line),
            |line| self.is_free_line(line),
        );
        let of_rows = stretches(
            &self.rows,
            side,
            |row| self.line_of[row].filter(|&line| is_neighbour[line]),
            |row| self.is_free_row(row) && self.pool_of(row) == Pool::Living,
        );
        let mut of_rows: FxHashMap<_, _> = of_rows.into_iter().collect();
        let mut gaps = Vec::new();
        for (neighbour, lines) in of_lines {
            if let Some(rows) = of_rows.remove(&neighbour) {
                gaps.push(Gap { lines, rows });
            }
        }
        gaps
    }

    /// Splits a gap into one for each owner.
    ///
    /// After an edit to every line, a gap is a whole file, and its owners are all that is left to go by.
    fn by_owner(&self, gap: &Gap) -> Vec<Gap> {
        let mut rows = FxHashMap::<&str, Vec<_>>::default();
        for &row in &gap.rows {
            rows.entry(&self.rows[row].line.owner).or_default().push(row);
        }
        let owner = |line: &usize| &*self.lines[*line].line.owner;
        let mut parts = Vec::new();
        for lines in gap.lines.chunk_by(|above, below| owner(above) == owner(below)) {
            if let Some(rows) = rows.remove(owner(&lines[0])) {
                parts.push(Gap { lines: lines.to_vec(), rows });
            }
        }
        parts
    }

    /// Pairs what is similar in a gap. `tried` has the gaps that have been aligned already.
    fn fill(&mut self, mut gap: Gap, tried: &mut FxHashSet<Gap>) {
        gap.lines.retain(|&line| self.is_free_line(line));
        gap.rows.retain(|&row| self.is_free_row(row));
        if gap.lines.is_empty() || gap.rows.is_empty() || !tried.insert(gap.clone()) {
            return;
        }
        let lines: Vec<_> = gap.lines.iter().map(|&line| self.lines[line].line).collect();
        let rows: Vec<_> = gap.rows.iter().map(|&row| self.rows[row].line).collect();
        for (line, verdict) in align(&lines, &rows) {
            match verdict {
                Verdict::Is(row) => self.join(gap.lines[line], gap.rows[row]),
                Verdict::MayBe(rows) => {
                    let rows: Vec<_> = rows.into_iter().map(|row| gap.rows[row]).collect();
                    if rows.len() > 1 && self.share_id(&rows) {
                        self.join(gap.lines[line], rows[0])
                    } else {
                        self.tie(gap.lines[line], &rows)
                    }
                }
            }
        }
    }
}

/// Groups the free ones of `all` by their nearest neighbour on one side. `as_neighbour` gives the paired
/// line that one of `all` stands for, if that can be a neighbour.
fn stretches(
    all: &[Placed<'_>],
    side: Side,
    as_neighbour: impl Fn(usize) -> Option<usize>,
    is_free: impl Fn(usize) -> bool,
) -> Vec<(Neighbour, Vec<usize>)> {
    let mut found: Vec<(Neighbour, Vec<usize>)> = Vec::new();
    let mut file = None;
    let mut neighbour = Neighbour::Edge(0);
    for step in 0..all.len() {
        let index = match side {
            Side::Above => step,
            Side::Below => all.len() - 1 - step,
        };
        if file != Some(all[index].file) {
            file = Some(all[index].file);
            neighbour = Neighbour::Edge(all[index].file);
        }
        if let Some(line) = as_neighbour(index) {
            neighbour = Neighbour::Pair(line);
        } else if is_free(index) {
            match found.last_mut() {
                Some((last, stretch)) if *last == neighbour => stretch.push(index),
                _ => found.push((neighbour, vec![index])),
            }
        }
    }
    for (_, stretch) in &mut found {
        stretch.sort_unstable();
    }
    found
}
