//! What the grammar expects where a writer is typing.
//!
//! The line is cut at the cursor, given one more letter, and parsed below the lines that it is a
//! child of. The token in which that letter lands, and those before it, give the answer.

mod parts;

use rowan::TextRange;
use urd_schema::TriggerKind;

use crate::{
    Node, PieceKind,
    SyntaxKind::{self, *},
    TOP_KEYS, Token, WORLD_KEYS,
    body::operand_len,
    is_space,
    lines::{Dialect, LineBounds, is_fence, range, trim_end, trim_start, width},
    names::is_word_char,
    parse,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cursor {
    pub expected: Expected,
    /// The whole name that the cursor is in, which a completion replaces.
    pub range: TextRange,
    /// The cursor touches a marker that needs a space after it.
    pub needs_space: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expected {
    /// An entity's name follows `@`. A value in the frontmatter may name any entity of the world.
    Entity {
        anywhere: bool,
    },
    /// The start of a condition, or else one of `keywords`.
    Condition {
        keywords: &'static [&'static str],
    },
    /// The start of an effect.
    Effect,
    /// What an effect acts on.
    Subject,
    /// The name of a cue follows `{>`.
    Cue,
    /// The head of a span follows `{`.
    Span,
    /// What a part of a span is for follows its `is` or a `|`.
    Case,
    /// A number follows an operator such as `+`, or is given to a function.
    Term {
        may_draw: bool,
    },
    /// A subject follows `{@`.
    Shown,
    /// The value of a cue or a question that has this index.
    Argument {
        cue: String,
        index: usize,
    },
    /// What the answer to this question is compared with.
    Answer(String),
    /// A section follows `file/`. In a condition, `.exhausted` or `.visits` must follow.
    SectionOf {
        file: String,
        is_jump: bool,
    },
    Property(PropertyOwner),
    Value(PropertyOwner, String),
    /// One of the values of this property, or else a plural category or `other`.
    CaseOf(PropertyOwner, String),
    Place,
    Jump {
        in_choice: bool,
    },
    Exit,
    Destination,
    LocationId,
    PhaseId,
    /// The word of an `action` trigger.
    Action,
    /// The word of a `state_change` trigger, before any dot.
    Watched,
    SequenceId,
    Type {
        anywhere: bool,
    },
    Trait,
    PropertyType,
    ImportPath,
    OneOf(Vec<String>),
}

/// What a property is looked up on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PropertyOwner {
    /// A subject as it is typed, with its `@` if it has one.
    Subject(String),
    /// The name is empty for an entity that has no type.
    Type(String),
    /// The property is a variable.
    Nobody,
}

/// What may be typed at `offset`. Returns `None` in prose and in comments. `text` is a piece, and `offset` must
/// be at a character boundary of it.
pub fn expected_at(kind: PieceKind, text: &str, offset: usize) -> Option<Cursor> {
    let line_start = text[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1);
    let above = &text[..line_start];
    let typed = &text[line_start..offset];
    let whole_line = LineBounds::at(text, line_start).unwrap_or_default();
    // The end of a frontmatter is the start of a body that has no text yet.
    let is_after_frontmatter =
        kind != PieceKind::Unclosed && offset == text.len() && typed.is_empty();
    let (dialect, above, key) = match kind {
        PieceKind::Body => (Dialect::Body, above, ""),
        _ if is_after_frontmatter => (Dialect::Body, "", ""),
        _ if is_fence(whole_line.content(text)) => return None,
        PieceKind::Types => (Dialect::Frontmatter, above, "types:\n"),
        PieceKind::Entities => (Dialect::Frontmatter, above, "entities:\n"),
        PieceKind::Variables => (Dialect::Frontmatter, above, "variables:\n"),
        _ if above.trim().is_empty() => return None,
        _ => (Dialect::Frontmatter, above, ""),
    };
    let kind = if dialect == Dialect::Body { PieceKind::Body } else { PieceKind::Frontmatter };
    let needs_space = typed.ends_with("->") || (typed.ends_with(':') && !typed.ends_with("exit:"));
    let after = text
        .get(offset..whole_line.content + dialect.strip_comment(whole_line.content(text)).len())
        .unwrap_or_default();
    let in_part = parts::in_braces(typed).or_else(|| {
        let (file, word) = parts::section_of_file(typed)?;
        Some((Expected::SectionOf { file: file.into(), is_jump: false }, word))
    });
    if let Some((expected, word)) = in_part.filter(|_| dialect == Dialect::Body) {
        let rest = rest_of_name(&expected, Prose, after);
        return Some(Cursor {
            expected,
            range: range(offset - word.len(), offset + rest.len()),
            needs_space: false,
        });
    }
    let last_part = parts::last_part(typed).filter(|_| dialect == Dialect::Body);
    let (above, typed) = last_part.as_ref().map_or((above, typed), |part| ("", &part.as_condition));
    let line = format!("{typed}{}x", if needs_space { " " } else { "" });
    let parse = parse(kind, &[key, &parents(above, &line, dialect), &line].concat());

    let outermost = parse.root().nodes().last()?;
    let chain: Vec<_> =
        std::iter::successors(Some(outermost), |node| node.child_lines().last()).collect();
    let (&node, above) = chain.split_last()?;
    let mut tokens = Vec::new();
    node.visit_tokens(&mut |holder, token| {
        if token.kind() != Space && !token.text().is_empty() {
            tokens.push((holder, token));
        }
    });
    let (holder, last) = tokens.pop().filter(|(_, last)| {
        last.kind() != Comment && last.range().end() == parse.root().range().end()
    })?;
    let before: Vec<_> = tokens.into_iter().map(|(_, token)| token).collect();
    let word = last.text().strip_suffix('x')?;
    let spot = CursorSpot {
        node,
        parent: above.last().map(|parent| parent.kind()),
        holder: holder.kind(),
        before: &before,
        last,
        word,
    };

    let (expected, word) = spot.expected(dialect)?;
    let expected = match (expected, last_part) {
        (Expected::Condition { .. } | Expected::Effect, Some(part)) => part.start,
        (Expected::Value(owner, name), Some(part)) if part.start == Expected::Case => {
            Expected::CaseOf(owner, name)
        }
        (expected, _) => expected,
    };
    let rest = rest_of_name(&expected, node.kind(), after);
    let start = if needs_space { offset } else { offset - word.len() };
    Some(Cursor { expected, range: range(start, offset + rest.len()), needs_space })
}

/// The part of `after` that still belongs to the name at the cursor. `after` is the rest of a line of this
/// kind.
fn rest_of_name<'a>(expected: &Expected, line: SyntaxKind, after: &'a str) -> &'a str {
    let until = |ends: fn(char) -> bool| trim_end(after.split(ends).next().unwrap_or(after));
    match (expected, line) {
        (Expected::ImportPath, _) => after.strip_suffix(['"', '\'']).unwrap_or(after),
        (Expected::Value(..), EntityDef) => until(|c| matches!(c, ',' | '}')),
        (
            Expected::Condition { .. }
            | Expected::Term { .. }
            | Expected::SectionOf { is_jump: false, .. },
            _,
        ) => {
            let word = until(is_space);
            let is_whole = word.ends_with(".exhausted") || word.ends_with(".visits");
            if is_whole { word } else { until(|c| !is_word_char(c)) }
        }
        (Expected::Argument { .. }, Condition) => until(|c| !is_word_char(c)),
        (Expected::Argument { .. }, _) => until(|c| matches!(c, ',' | '}')),
        (Expected::Value(..) | Expected::Place, Condition) => {
            let operand = &after[..operand_len(after)];
            trim_end(operand.split([':', '}']).next().unwrap_or(operand))
        }
        (Expected::Jump { .. } | Expected::SectionOf { .. }, _)
            if let Some(name) = after.strip_suffix("->") =>
        {
            trim_end(name)
        }
        (_, Actor) => until(|c| c == '.' || is_space(c)),
        // The name of an exit that is being declared ends at its colon.
        (Expected::Jump { .. } | Expected::SectionOf { .. }, _) => until(|c| c == ':'),
        (Expected::Exit | Expected::Destination | Expected::Place | Expected::Value(..), _)
        | (Expected::LocationId | Expected::SequenceId, _)
        | (Expected::OneOf(_), Property) => after,
        _ => until(|c| !is_word_char(c)),
    }
}

/// The lines of `above` that `line` may be a child of, outermost first.
fn parents(above: &str, line: &str, dialect: Dialect) -> String {
    let indent = |line: &str| width(&line[..line.len() - trim_start(line).len()]);
    let mut limit = indent(line);
    let mut parents = Vec::new();
    for line in above.rsplit(['\n', '\r']) {
        if limit == 0 {
            break;
        }
        if indent(line) < limit
            && !line.trim().is_empty()
            && !trim_start(line).starts_with(dialect.comment_marker())
        {
            limit = indent(line);
            parents.push(line);
        }
    }
    parents.iter().rev().flat_map(|line| [line, "\n"]).collect()
}

struct CursorSpot<'a, 't> {
    /// The line.
    node: Node<'t>,
    parent: Option<SyntaxKind>,
    /// The innermost node at the cursor.
    holder: SyntaxKind,
    /// The line's tokens before the last, with its punctuation.
    before: &'a [Token<'t>],
    last: Token<'t>,
    /// The last token, up to the cursor.
    word: &'t str,
}

impl<'t> CursorSpot<'_, 't> {
    /// The text of the `n`th token before the cursor's, counting from 1.
    fn back(&self, n: usize) -> &'t str {
        self.before.len().checked_sub(n).map_or("", |at| self.before[at].text())
    }

    /// What is expected here, and the part of the word that is the name being typed.
    fn expected(&self, dialect: Dialect) -> Option<(Expected, &'t str)> {
        let declares = self.node.kind() == EntityDef && self.before.is_empty();
        if let Some(name) =
            self.word.strip_prefix('@').filter(|name| name.chars().all(is_word_char))
            && (self.last.kind() == Entity
                || (self.last.kind() == Error && !self.before.is_empty()))
        {
            return (!declares)
                .then_some((Expected::Entity { anywhere: dialect == Dialect::Frontmatter }, name));
        }
        match (self.node.kind(), self.back(1)) {
            (Import, ":") => {
                Some((Expected::ImportPath, self.word.trim_start_matches(['"', '\''])))
            }
            (Direction, subject) if self.last.kind() == Error => {
                let word =
                    self.word.strip_prefix('.').filter(|word| word.chars().all(is_word_char))?;
                Some((Expected::Property(PropertyOwner::Subject(subject.into())), word))
            }
            (Choice, "->") if self.word.starts_with("any ") => {
                Some((Expected::Type { anywhere: false }, trim_start(&self.word[3..])))
            }
            (Choice | Jump, "->") if let Some((file, _)) = self.word.rsplit_once('/') => {
                Some((Expected::SectionOf { file: file.into(), is_jump: true }, self.word))
            }
            (Choice | Jump, "->") => {
                Some((Expected::Jump { in_choice: self.node.kind() == Choice }, self.word))
            }
            (Field, ":") => Some((self.in_frontmatter()?, self.word)),
            (Choice | Jump, "exit:") => Some((Expected::Exit, self.word)),
            (Actor, "state_change") => match self.word.split_once('.') {
                Some((entity, property)) => {
                    let subject = format!("@{}", entity.trim_start_matches('@'));
                    Some((Expected::Property(PropertyOwner::Subject(subject)), property))
                }
                None => Some((Expected::Watched, self.word.trim_start_matches('@'))),
            },
            (Exit, ":") => Some((Expected::Destination, self.word)),
            _ if self.last.kind() == Error && self.word.contains(is_space) => None,
            _ if dialect == Dialect::Frontmatter => Some((self.in_frontmatter()?, self.word)),
            _ => Some((self.in_body()?, self.word)),
        }
    }

    fn in_body(&self) -> Option<Expected> {
        let is_operator = self.before.last().is_some_and(|token| token.kind().is_operator());
        Some(match (self.node.kind(), self.back(1)) {
            (Choice, "any") if self.before.last()?.kind() == Keyword => {
                Expected::Type { anywhere: false }
            }
            (Actor, actor) if actor.starts_with('@') && self.back(2) == ":" => {
                one_of(TriggerKind::ALL.map(TriggerKind::name))
            }
            (Actor, "enter") => Expected::LocationId,
            (Actor, "phase_is") => Expected::PhaseId,
            (Actor, "action") => Expected::Action,
            (Condition | Effect, ".") => {
                Expected::Property(PropertyOwner::Subject(self.back(2).into()))
            }
            (Effect, _) if self.holder == Argument => {
                let cue = self.before.get(1)?.text().into();
                Expected::Argument { cue, index: self.node.nodes().count().saturating_sub(1) }
            }
            (Condition | Effect, "in" | "->") => Expected::Place,
            (Condition | Effect, _) if is_operator && self.back(2) == "container" => {
                Expected::Place
            }
            (Condition | Effect, "==" | "!=")
                if let Some(question) = self.question_before_operator() =>
            {
                Expected::Answer(question.into())
            }
            (Condition | Effect, _) if is_operator && self.back(3) != "." => {
                Expected::Value(PropertyOwner::Nobody, self.back(2).into())
            }
            (Condition | Effect, _) if is_operator => {
                Expected::Value(PropertyOwner::Subject(self.back(4).into()), self.back(2).into())
            }
            (Effect, ">") => Expected::Effect,
            (Condition, "?") if self.parent == Some(Exit) => {
                Expected::Condition { keywords: &["any:"] }
            }
            (Condition, "?") => Expected::Condition {
                keywords: &[
                    "if",
                    "else if",
                    "else",
                    "one of:",
                    "in order:",
                    "cycle:",
                    "shuffle:",
                    "once:",
                    "any:",
                ],
            },
            (Condition, "" | "where" | "if") => Expected::Condition { keywords: &[] },
            (Effect, "move" | "reveal" | "destroy") => Expected::Subject,
            _ => return None,
        })
    }

    /// The name of the question whose closing bracket stands just before the last token.
    fn question_before_operator(&self) -> Option<&str> {
        let mut open_brackets = 0;
        for token in self.before.iter().rev().skip(1) {
            match token.text() {
                ")" => open_brackets += 1,
                name if open_brackets == 0 => return (token.kind() == CueName).then_some(name),
                "(" => open_brackets -= 1,
                _ => {}
            }
        }
        None
    }

    fn in_frontmatter(&self) -> Option<Expected> {
        let entity_type = || {
            let name = self.node.tokens().find(|token| token.kind() == TypeName);
            PropertyOwner::Type(name.map_or("", Token::text).into())
        };
        Some(match (self.node.kind(), self.holder, self.back(1)) {
            (Stray, _, "") if self.parent.is_none() => one_of(TOP_KEYS),
            (Stray, _, "") if self.parent == Some(World) => one_of(WORLD_KEYS),
            (Field, _, ":") if self.back(2) == "start" => Expected::LocationId,
            (Field, _, ":") if self.back(2) == "entry" => Expected::SequenceId,
            (Field, _, ":") if self.back(2) == "hosted" => one_of(["true", "false"]),
            (TypeDef, _, "[" | ",") => Expected::Trait,
            (VariableDef, VariableDef, "[") => one_of(["hosted"]),
            (Property | VariableDef, TypeExpr, "(") if self.back(2) == "ref" => {
                Expected::Type { anywhere: true }
            }
            (Property | VariableDef | CueDef, TypeExpr, _) if self.last.kind() == Keyword => {
                Expected::PropertyType
            }
            (Property | VariableDef, Property | VariableDef, "=") => {
                let mut ty = self.node.nodes().next()?.tokens().map(Token::text);
                match ty.next()? {
                    "bool" | "boolean" => one_of(["true", "false"]),
                    "enum" => one_of(ty),
                    _ => return None,
                }
            }
            (EntityDef, Override, "{" | ",") => Expected::Property(entity_type()),
            (EntityDef, Override, ":") => Expected::Value(entity_type(), self.back(2).into()),
            (EntityDef, _, ":") if self.before.len() == 2 => Expected::Type { anywhere: false },
            _ => return None,
        })
    }
}

fn one_of<'a>(words: impl IntoIterator<Item = &'a str>) -> Expected {
    Expected::OneOf(words.into_iter().map(str::to_owned).collect())
}
