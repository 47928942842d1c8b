//! A source that is being written, with the origin of each of its lines.

use crate::originals::Place;

pub(super) struct Page {
    pub(super) path: String,
    pub(super) lines: Vec<WrittenLine>,
}

pub(super) struct WrittenLine {
    pub(super) depth: usize,
    /// This is empty for a blank line, and for the place of a `// TODO`.
    pub(super) text: String,
    pub(super) place: Option<Place>,
    /// The ID that the original has given it.
    pub(super) id: Option<String>,
}

impl Page {
    pub(super) fn new(path: &str) -> Self {
        Self { path: path.to_owned(), lines: Vec::new() }
    }

    pub(super) fn push(
        &mut self,
        depth: usize,
        text: impl Into<String>,
        place: Place,
    ) -> &mut WrittenLine {
        self.lines.push_mut(WrittenLine { depth, text: text.into(), place: Some(place), id: None })
    }

    /// Adds a line that comes from no line of an original.
    pub(super) fn push_own(&mut self, depth: usize, text: impl Into<String>) {
        self.lines.push(WrittenLine { depth, text: text.into(), place: None, id: None });
    }

    pub(super) fn blank_line(&mut self) {
        if self.lines.last().is_some_and(|last| !last.text.is_empty() || last.place.is_some()) {
            self.push_own(0, "");
        }
    }

    /// How many lines stand before the `---` that closes its frontmatter. That is 0 if it has none.
    pub(super) fn frontmatter_len(&self) -> usize {
        match &self.lines[..] {
            [first, rest @ ..] if first.text == "---" => {
                1 + rest.iter().take_while(|line| line.text != "---").count()
            }
            _ => 0,
        }
    }

    pub(super) fn text(&self) -> String {
        let mut text = String::new();
        for line in &self.lines {
            if !line.text.is_empty() {
                text.extend(std::iter::repeat_n("  ", line.depth));
            }
            text += &line.text;
            text.push('\n');
        }
        text
    }
}

/// A comment with this marker. No character of it can end its line.
pub(super) fn comment(marker: &str, words: &str) -> String {
    format!("{marker} {}", words.replace(char::is_control, " ")).trim_end().to_owned()
}
