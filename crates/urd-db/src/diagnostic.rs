//! A message about a place in a file.

use std::path::PathBuf;

use text_size::{TextRange, TextSize};

use crate::{Code, Severity, SourceFile};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileRange {
    pub file: SourceFile,
    pub range: TextRange,
}

/// A message about a place in one file. The query that returns it says which file that is.
///
/// `P` is how it names a place there. A check that must not depend on positions uses something
/// else than a range, and its diagnostics are [mapped](Diagnostic::map) when they are reported.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic<P = TextRange> {
    pub code: Code,
    pub severity: Severity,
    pub at: P,
    pub message: String,
    pub help: Option<String>,
    pub related: Vec<Related<P>>,
    pub fixes: Vec<Fix<P>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related<P = TextRange> {
    /// This is `None` for the diagnostic's own file.
    pub file: Option<SourceFile>,
    pub at: P,
    pub message: String,
}

/// A change that a program can make to mend a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix<P = TextRange> {
    pub title: String,
    pub action: Action<P>,
    /// If the diagnostic has no other fix, this is what the writer meant. It is no guess, and invents no story.
    pub is_certain: bool,
}

/// What a fix does. Its text has `\n` for line endings, whatever the file uses. Only `Replace` has a place. The
/// others get theirs when an editor asks for the edit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action<P = TextRange> {
    Replace(P, String),
    /// Adds a paragraph at the end of the file.
    Append(String),
    Import {
        into: SourceFile,
        other: SourceFile,
    },
    Declare(Declaration),
    /// Declares each unknown speaker and variable of the file.
    DeclareAll,
    /// Gives the entity of this name, which has no type, the type of that name.
    GiveType {
        entity: String,
        ty: String,
    },
    CreateFile(PathBuf),
    /// Has `urd.toml` name the full schema.
    UseFullSchema,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Declaration {
    Type(String),
    /// Each of `parameters` is a line such as `value: int`.
    Cue {
        name: String,
        parameters: Vec<String>,
    },
    Entity {
        name: String,
        ty: Option<String>,
    },
    /// `spelling` is the variable's first value or its type, as a source has it.
    Variable {
        name: String,
        spelling: String,
    },
    /// `spelling` is the property's type, as a source has it.
    Property {
        ty: String,
        name: String,
        spelling: String,
    },
}

impl<P> Diagnostic<P> {
    #[cold]
    pub fn new(code: Code, at: P, message: impl Into<String>) -> Self {
        let severity = code.severity();
        let message = elide(message.into());
        Self { code, severity, at, message, help: None, related: Vec::new(), fixes: Vec::new() }
    }

    /// Adds a sentence to the help.
    #[must_use]
    pub fn help(mut self, help: impl AsRef<str>) -> Self {
        let text = self.help.get_or_insert_default();
        if !text.is_empty() {
            text.push(' ');
        }
        text.push_str(&elide(help.as_ref().to_owned()));
        self
    }

    #[must_use]
    pub fn related(mut self, at: P, message: impl Into<String>) -> Self {
        self.related.push(Related { file: None, at, message: message.into() });
        self
    }

    /// Offers to put `text` in place of `at`.
    #[must_use]
    pub fn fix(self, title: impl Into<String>, at: P, text: impl Into<String>) -> Self {
        self.offer(title, Action::Replace(at, text.into()))
    }

    #[must_use]
    pub fn offer(mut self, title: impl Into<String>, action: Action<P>) -> Self {
        self.fixes.push(Fix { title: title.into(), action, is_certain: false });
        self
    }

    /// Marks the last fix as [certain](Fix::is_certain).
    #[must_use]
    pub fn certain(mut self) -> Self {
        if let Some(fix) = self.fixes.last_mut() {
            fix.is_certain = true;
        }
        self
    }

    /// Offers `name`, if there is one, in place of the offending token.
    #[must_use]
    pub fn did_you_mean(self, name: Option<impl AsRef<str>>) -> Self
    where
        P: Clone,
    {
        let Some(name) = name.as_ref().map(AsRef::as_ref) else { return self };
        let at = self.at.clone();
        self.help(format!("Did you mean '{name}'?"))
            .fix(format!("Change to '{name}'"), at, name)
            .certain()
    }

    /// Converts each place. It must have none in another file.
    pub fn map<Q>(self, convert: impl Fn(P) -> Q) -> Diagnostic<Q> {
        let Self { code, severity, at, message, help, related, fixes } = self;
        let related = related.into_iter().map(|related| Related {
            file: related.file,
            at: convert(related.at),
            message: related.message,
        });
        let fixes = fixes.into_iter().map(|Fix { title, action, is_certain }| {
            let action = match action {
                Action::Replace(at, text) => Action::Replace(convert(at), text),
                Action::Append(text) => Action::Append(text),
                Action::Import { into, other } => Action::Import { into, other },
                Action::Declare(declaration) => Action::Declare(declaration),
                Action::DeclareAll => Action::DeclareAll,
                Action::GiveType { entity, ty } => Action::GiveType { entity, ty },
                Action::CreateFile(path) => Action::CreateFile(path),
                Action::UseFullSchema => Action::UseFullSchema,
            };
            Fix { title, action, is_certain }
        });
        Diagnostic {
            code,
            severity,
            at: convert(at),
            message,
            help,
            related: related.collect(),
            fixes: fixes.collect(),
        }
    }
}

impl Diagnostic {
    #[must_use]
    pub fn shifted(self, by: TextSize) -> Self {
        self.map(|range| range + by)
    }
}

/// Cuts the middle out of a very long message. A message quotes names, and a name may be as long as its file.
fn elide(message: String) -> String {
    const KEPT: usize = 2000;
    if message.len() <= 2 * KEPT {
        return message;
    }
    let head = message.floor_char_boundary(KEPT);
    let tail = message.ceil_char_boundary(message.len() - KEPT / 10);
    format!("{}…{}", &message[..head], &message[tail..])
}
