//! Diagnostics of whole-world checks. They hold no positions, so typing does not disturb them.

use smol_str::SmolStr;
use urd_db::{Code, Db, Diagnostic, Related, SourceFile, World, fs::ReadError, line_index};
use urd_syntax::{TextRange, TextSize};

use crate::{
    Namespace,
    ast::{BlockId, WorldField},
    facts::{PropertyKey, file_facts},
    link::linked_file,
    source::file_ast,
};

/// More related places than this are only counted.
const MAX_RELATED: usize = 5;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Anchor {
    pub(crate) file: SourceFile,
    pub(crate) spot: Spot,
}

/// A place in a file, by kind, name and ordinal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Spot {
    /// The first bad byte of a file that cannot be read, or else its start.
    Problem,
    Import(usize),
    Field(WorldField),
    Declared(Namespace, usize),
    Head(BlockId),
    Section(SmolStr),
    /// The `container` override of the entity with this ordinal.
    Container(usize),
    Choice(usize),
    Listed(usize),
    Read(PropertyKey, usize),
    Write(PropertyKey, usize),
}

impl Spot {
    pub(crate) fn in_file(self, file: SourceFile) -> Anchor {
        Anchor { file, spot: self }
    }
}

/// A part of a message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Phrase {
    Text(String),
    /// `path:line`
    Line(Anchor),
    /// The source text there.
    Quote(Anchor),
}

impl<S: Into<String>> From<S> for Phrase {
    fn from(text: S) -> Self {
        Self::Text(text.into())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Finding {
    pub(crate) code: Code,
    pub(crate) at: Anchor,
    message: Vec<Phrase>,
    help: Option<String>,
    suggestion: Option<String>,
    related: Vec<(Anchor, String)>,
}

impl Finding {
    pub(crate) fn new(code: Code, at: Anchor, message: impl Into<Phrase>) -> Self {
        Self {
            code,
            at,
            message: vec![message.into()],
            help: None,
            suggestion: None,
            related: Vec::new(),
        }
    }

    /// Goes on with the message.
    pub(crate) fn and(mut self, phrase: impl Into<Phrase>) -> Self {
        self.message.push(phrase.into());
        self
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn did_you_mean(self, name: Option<impl Into<String>>) -> Self {
        Self { suggestion: name.map(Into::into), ..self }
    }

    pub(crate) fn related(mut self, at: Anchor, message: impl Into<String>) -> Self {
        self.related.push((at, message.into()));
        self
    }

    /// Shows the first few of `places`, and counts the rest in the last one's message.
    pub(crate) fn related_many(
        mut self,
        mut places: impl Iterator<Item = Anchor>,
        message: &str,
    ) -> Self {
        self.related.extend(places.by_ref().take(MAX_RELATED).map(|at| (at, message.to_owned())));
        if let (more @ 1.., Some((_, last))) = (places.count(), self.related.last_mut()) {
            *last = format!(
                "{message}, and in {more} more {}",
                if more == 1 { "place" } else { "places" }
            );
        }
        self
    }

    pub(crate) fn locate(&self, db: &dyn Db, world: World) -> Diagnostic {
        let phrase = |phrase: &Phrase| match phrase {
            Phrase::Text(text) => text.clone(),
            Phrase::Quote(at) => at.file.text(db)[at.range(db, world)].to_owned(),
            Phrase::Line(at) => {
                let line = line_index(db, at.file).line_col(at.range(db, world).start()).line;
                format!("{}:{}", world.path_of(db, at.file), line + 1)
            }
        };
        let related = |(at, message): &(Anchor, String)| Related {
            file: Some(at.file).filter(|&file| file != self.at.file),
            range: at.range(db, world),
            message: message.clone(),
        };
        let message: String = self.message.iter().map(phrase).collect();
        let diagnostic = Diagnostic::new(self.code, self.at.range(db, world), message)
            .did_you_mean(self.suggestion.as_ref());
        let mut diagnostic = self.help.iter().fold(diagnostic, Diagnostic::help);
        if let Spot::Choice(ordinal) = self.at.spot
            && let Some((block, choice)) =
                linked_file(db, world, self.at.file).live_choices().nth(ordinal)
        {
            let name = format!("{}-{}", choice.slug, block.kind.noun());
            diagnostic =
                crate::lower::offer_tag(diagnostic, block.in_file(choice.tag_range), &name);
        }
        Diagnostic { related: self.related.iter().map(related).collect(), ..diagnostic }
    }
}

impl Anchor {
    fn range(&self, db: &dyn Db, world: World) -> TextRange {
        let ast = file_ast(db, self.file);
        let uses = |key| &file_facts(db, world, self.file).properties[key];
        match &self.spot {
            Spot::Problem => match *self.file.problem(db) {
                Some(ReadError::Encoding { offset, .. }) => {
                    let bad = self.file.text(db)[offset as usize..].chars().next();
                    TextRange::at(offset.into(), bad.map_or(TextSize::new(0), TextSize::of))
                }
                _ => TextRange::default(),
            },
            Spot::Import(ordinal) => ast.front.imports[*ordinal].range,
            Spot::Field(field) => {
                ast.front.field(*field).map(|value| value.range).unwrap_or_default()
            }
            Spot::Declared(namespace, ordinal) => ast.declared[*namespace][*ordinal].range,
            Spot::Head(block) => ast[*block].in_file(ast[*block].head.title.range),
            Spot::Container(ordinal) => {
                ast.front.entities[*ordinal].container().map(|it| it.range).unwrap_or_default()
            }
            Spot::Section(name) => {
                let block = &ast[ast.sections[name]];
                block.in_file(block.head.title.range)
            }
            Spot::Choice(ordinal) => {
                let choice = linked_file(db, world, self.file).live_choices().nth(*ordinal);
                choice.map(|(block, choice)| block.in_file(choice.label_range)).unwrap_or_default()
            }
            Spot::Listed(ordinal) => {
                let (block, entity) = ast.listed[*ordinal];
                ast[block].in_file(ast[block][entity].range)
            }
            Spot::Read(key, ordinal) => uses(key).reads[*ordinal].range,
            Spot::Write(key, ordinal) => uses(key).writes[*ordinal].range,
        }
    }
}
