//! What the parser has to say about a line.

use rowan::TextRange;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    UnclosedFrontmatter,
    Tab,
    TooDeep,
    YamlAnchor,
    YamlAlias,
    YamlMergeKey,
    YamlTag,
    YamlList,
    FrontmatterLine,
    BodyLine,
    /// The line is read as it stands; this is only a warning.
    Lookalike,
    /// A span has a fault, and so stays text; this is only a warning.
    KeptAsText,
    MergeConflict,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: ErrorKind,
    pub range: TextRange,
    pub message: String,
    pub help: Option<String>,
    /// The possible fixes, with the likeliest first.
    pub repairs: Vec<Repair>,
}

/// An edit that mends an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub title: &'static str,
    pub range: TextRange,
    pub text: String,
}

/// A boxed error, which keeps the parser's results one word wide.
pub(crate) type Fault = Box<SyntaxError>;
pub(crate) type Parsed<T = ()> = Result<T, Fault>;

impl SyntaxError {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, range: TextRange, message: impl Into<String>) -> Fault {
        Box::new(Self { kind, range, message: message.into(), help: None, repairs: Vec::new() })
    }

    /// Adds a sentence to the help.
    pub(crate) fn help(mut self: Box<Self>, help: impl Into<String>) -> Fault {
        self.help = Some(match self.help.take() {
            Some(earlier) => format!("{earlier} {}", help.into()),
            None => help.into(),
        });
        self
    }

    pub(crate) fn repair(
        mut self: Box<Self>,
        title: &'static str,
        range: TextRange,
        text: impl Into<String>,
    ) -> Fault {
        self.repairs.push(Repair { title, range, text: text.into() });
        self
    }
}
