//! A message about a range of a file.

use text_size::{TextRange, TextSize};

use crate::{Code, Severity, SourceFile};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileRange {
    pub file: SourceFile,
    pub range: TextRange,
}

/// The query that returns it says which file it is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub range: TextRange,
    pub message: String,
    pub help: Option<String>,
    pub related: Vec<Related>,
    pub fixes: Vec<Fix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    /// `None` for the diagnostic's own file.
    pub file: Option<SourceFile>,
    pub range: TextRange,
    pub message: String,
}

/// An edit to the diagnostic's own file that a program can apply.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub range: TextRange,
    /// With `\n` for line endings, whatever the file uses.
    pub text: String,
}

impl Diagnostic {
    #[cold]
    pub fn new(code: Code, range: TextRange, message: impl Into<String>) -> Self {
        let (severity, message) = (code.severity(), elide(message.into()));
        Self { code, severity, range, message, help: None, related: Vec::new(), fixes: Vec::new() }
    }

    /// Adds a sentence to the help.
    #[must_use]
    pub fn help(mut self, help: impl AsRef<str>) -> Self {
        let text = self.help.get_or_insert_default();
        text.extend((!text.is_empty()).then_some(' '));
        text.push_str(&elide(help.as_ref().to_owned()));
        self
    }

    #[must_use]
    pub fn related(mut self, range: TextRange, message: impl Into<String>) -> Self {
        self.related.push(Related { file: None, range, message: message.into() });
        self
    }

    #[must_use]
    pub fn fix(
        mut self,
        title: impl Into<String>,
        range: TextRange,
        text: impl Into<String>,
    ) -> Self {
        self.fixes.push(Fix { title: title.into(), range, text: text.into() });
        self
    }

    /// Offers `name`, if there is one, in place of the offending token.
    #[must_use]
    pub fn did_you_mean(self, name: Option<impl AsRef<str>>) -> Self {
        let Some(name) = name.as_ref().map(AsRef::as_ref) else { return self };
        let range = self.range;
        self.help(format!("Did you mean '{name}'?")).fix(format!("Change to '{name}'"), range, name)
    }

    /// Moves all ranges in the diagnostic's own file.
    #[must_use]
    pub fn shifted(mut self, by: TextSize) -> Self {
        self.range += by;
        self.related.iter_mut().filter(|it| it.file.is_none()).for_each(|it| it.range += by);
        self.fixes.iter_mut().for_each(|fix| fix.range += by);
        self
    }
}

/// A message quotes names, and nothing stops a name from being as long as its file.
fn elide(message: String) -> String {
    const KEPT: usize = 2000;
    if message.len() <= 2 * KEPT {
        return message;
    }
    let (head, tail) =
        (message.floor_char_boundary(KEPT), message.ceil_char_boundary(message.len() - KEPT / 10));
    format!("{}…{}", &message[..head], &message[tail..])
}
