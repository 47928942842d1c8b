//! Pairs two lists of texts in order, so that the pairs are as alike as they can be.
//!
//! This is the usual sequence alignment, as in a diff, with a score for how similar two texts are. Where
//! two alignments have the same score, the lines on which they differ get no ID by guesswork.

use rapidfuzz::distance::indel::BatchComparator;

use crate::line::Line;

/// This many thousandths of two texts must be a common subsequence for them to count as similar.
const MIN_SIMILARITY: u32 = 600;

/// Two texts are judged by their starts, so that a comparison has a limit.
const MAX_BYTES: usize = 4000;

/// Long lists are aligned through a window of this many on each side, so the time is linear.
const WINDOW: usize = 16;

/// Lists that take no more comparisons than this are aligned whole.
const MAX_COMPARISONS: usize = 4 * WINDOW * WINDOW;

/// Which row a line was. A row goes by its index.
pub(super) enum Verdict {
    Is(usize),
    /// It may be one of these rows, but another alignment is just as good.
    MayBe(Vec<usize>),
}

/// Gives the index of each line that is similar to some row, in order, with its verdict.
pub(super) fn align(lines: &[&Line], rows: &[&Line]) -> Vec<(usize, Verdict)> {
    let mut verdicts = Vec::new();
    let mut line = 0;
    let mut row = 0;
    while line < lines.len() && row < rows.len() {
        let lines_left = lines.len() - line;
        let rows_left = rows.len() - row;
        if lines_left * rows_left <= MAX_COMPARISONS || lines_left.min(rows_left) < WINDOW {
            verdicts.extend(shifted(
                Table::new(&lines[line..], &rows[row..]).verdicts(),
                line,
                row,
            ));
            break;
        }
        let mut found = Table::new(&lines[line..][..WINDOW], &rows[row..][..WINDOW]).verdicts();
        // What lies further on may find a better partner beyond the window.
        let early = found.partition_point(|(line, _)| *line < WINDOW / 2);
        found.truncate(early.max(1));
        // If nothing in the window is similar, the longer list moves on, or else both do.
        let (lines_done, rows_done) = match found.last() {
            Some((last, Verdict::Is(row))) => (last + 1, row + 1),
            Some((last, Verdict::MayBe(rows))) => (last + 1, rows[rows.len() - 1] + 1),
            None if lines_left > rows_left + WINDOW / 2 => (WINDOW / 2, 0),
            None if rows_left > lines_left + WINDOW / 2 => (0, WINDOW / 2),
            None => (WINDOW / 2, WINDOW / 2),
        };
        verdicts.extend(shifted(found, line, row));
        line += lines_done;
        row += rows_done;
    }
    verdicts
}

/// Turns indices within a window into indices of the whole lists. The window starts at `lines` and `rows`.
fn shifted(
    verdicts: Vec<(usize, Verdict)>,
    lines: usize,
    rows: usize,
) -> impl Iterator<Item = (usize, Verdict)> {
    verdicts.into_iter().map(move |(line, verdict)| {
        let verdict = match verdict {
            Verdict::Is(row) => Verdict::Is(row + rows),
            Verdict::MayBe(some) => {
                Verdict::MayBe(some.into_iter().map(|row| row + rows).collect())
            }
        };
        (line + lines, verdict)
    })
}

#[derive(Clone, Copy, Default)]
struct Cell {
    /// The score for pairing this line with this row. It is 0 if they are too unlike.
    score: u32,
    /// The best total score of the lines and rows up to these.
    best: u32,
}

/// The table of the alignment, with a cell for each line and row. Both count from 1, and 0 stands for none.
struct Table {
    cells: Vec<Cell>,
    width: usize,
}

/// What an alignment leaves unpaired where that makes no difference to its score.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TieBreak {
    SkipLaterLines,
    SkipLaterRows,
}

impl Table {
    fn new(lines: &[&Line], rows: &[&Line]) -> Self {
        let width = rows.len() + 1;
        let mut cells = vec![Cell::default(); (lines.len() + 1) * width];
        let rows: Vec<_> = rows.iter().map(|row| Spelling::of(row)).collect();
        for (start, line) in (width + 1..).step_by(width).zip(lines) {
            let comparator = Comparator::new(line);
            for (at, row) in (start..).zip(&rows) {
                let score = comparator.score(row);
                let best = (cells[at - width - 1].best + score)
                    .max(cells[at - width].best)
                    .max(cells[at - 1].best);
                cells[at] = Cell { score, best };
            }
        }
        Self { cells, width }
    }

    /// Gives each line its row in one of the best alignments.
    fn trace_back(&self, tie_break: TieBreak) -> Vec<Option<usize>> {
        let mut line = self.cells.len() / self.width - 1;
        let mut row = self.width - 1;
        let mut row_of = vec![None; line];
        let cell = |line: usize, row: usize| self.cells[line * self.width + row];
        while line > 0 && row > 0 {
            let Cell { score, best } = cell(line, row);
            let is_pair = score > 0 && cell(line - 1, row - 1).best + score == best;
            let can_skip_line = cell(line - 1, row).best == best;
            let can_skip_row = cell(line, row - 1).best == best;
            match tie_break {
                TieBreak::SkipLaterLines if can_skip_line => line -= 1,
                TieBreak::SkipLaterRows if can_skip_row => row -= 1,
                _ if is_pair => {
                    line -= 1;
                    row -= 1;
                    row_of[line] = Some(row);
                }
                TieBreak::SkipLaterLines => row -= 1,
                TieBreak::SkipLaterRows => line -= 1,
            }
        }
        row_of
    }

    /// Every best alignment lies between the two with opposite tie-breaks, so what those two agree on is certain.
    fn verdicts(&self) -> Vec<(usize, Verdict)> {
        let both = self
            .trace_back(TieBreak::SkipLaterRows)
            .into_iter()
            .zip(self.trace_back(TieBreak::SkipLaterLines));
        let mut verdicts = Vec::new();
        for (line, rows) in both.enumerate() {
            match rows {
                (None, None) => {}
                (Some(one), Some(other)) if one == other => verdicts.push((line, Verdict::Is(one))),
                (one, other) => {
                    verdicts.push((line, Verdict::MayBe(one.into_iter().chain(other).collect())))
                }
            }
        }
        verdicts
    }
}

/// A line's text in the two forms in which it is compared.
struct Spelling<'a> {
    line: &'a Line,
    /// The start of the text, as it is typed.
    typed: &'a str,
    /// The text in capitals, with only the letters and digits of each word.
    bare: String,
}

impl<'a> Spelling<'a> {
    fn of(line: &'a Line) -> Self {
        let typed = &line.text[..line.text.floor_char_boundary(MAX_BYTES)];
        let mut bare = String::with_capacity(typed.len());
        for character in typed.chars() {
            if character.is_alphanumeric() {
                bare.extend(character.to_uppercase());
            } else if character.is_whitespace() && !bare.is_empty() && !bare.ends_with(' ') {
                bare.push(' ');
            }
        }
        bare.truncate(bare.trim_end().len());
        Self { line, typed, bare }
    }
}

/// Compares one line with many rows.
struct Comparator<'a> {
    line: &'a Line,
    typed: BatchComparator<char>,
    bare: BatchComparator<char>,
}

impl<'a> Comparator<'a> {
    fn new(line: &'a Line) -> Self {
        let spelling = Spelling::of(line);
        Self {
            line,
            typed: BatchComparator::new(spelling.typed.chars()),
            bare: BatchComparator::new(spelling.bare.chars()),
        }
    }

    /// The score for pairing the line with `row`, or 0 if they are too unlike.
    ///
    /// It counts from the least similarity that passes, so that two poor pairs do not outweigh a good one.
    fn score(&self, row: &Spelling<'_>) -> u32 {
        if self.line.speaker.text_kind() != row.line.speaker.text_kind() {
            return 0;
        }
        let typed = thousandths(self.typed.normalized_similarity(row.typed.chars()));
        let bare = thousandths(self.bare.normalized_similarity(row.bare.chars()));
        // Letter case and punctuation cannot keep two texts apart, but they choose among several.
        if typed.max(bare) < MIN_SIMILARITY {
            return 0;
        }
        let above_least =
            typed.saturating_sub(MIN_SIMILARITY) + bare.saturating_sub(MIN_SIMILARITY);
        1 + above_least + u32::from(self.line.speaker == row.line.speaker)
    }
}

fn thousandths(fraction: f64) -> u32 {
    (fraction * 1000.0).round() as u32
}
