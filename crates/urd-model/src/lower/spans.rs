//! Lowers the values, spans and joins in a text.

use urd_syntax::{
    Joins, SyntaxKind, TextRange, Token,
    ast::{self, ExprKind, SpanKind},
};

use super::{Lowering, name_text};
use crate::{
    blocks::{Access, Expr, Fill, FillValue, Loc, Part, RefId, Role, TextRole},
    outer_cues::without_outer_cues,
    slug::normalize,
};

impl Lowering<'_> {
    /// The place of something that a player reads. Its fills are added to the block.
    #[inline]
    pub(super) fn text(&mut self, words: ast::Words<'_>, role: TextRole) -> Loc {
        let text = self.loc(words.range());
        if matches!(words, ast::Words::Template(_)) {
            self.add_fills(words, text, role);
        }
        text
    }

    /// Adds the fills of `words` to the block, as those of `text`.
    pub(super) fn add_fills(&mut self, words: ast::Words<'_>, text: Loc, role: TextRole) {
        let fills = self.fills(words, text, role);
        self.block.fills.extend(fills);
    }

    /// Parses a range of the source as a text, and lowers its fills.
    pub(super) fn fills_apart(&mut self, range: TextRange, text: Loc, role: TextRole) -> Vec<Fill> {
        let joins = if role == TextRole::Line { Joins::AtBothEnds } else { Joins::Nowhere };
        let parse = urd_syntax::parse_text(&self.source[range], joins);
        let mut fills = self.fills(ast::Words::of(&parse, range.start()), text, role);
        for error in &parse.errors {
            let references = self.next_reference()..self.next_reference();
            let value = FillValue::Malformed(error.message.as_str().into());
            fills.push(Fill {
                text,
                value,
                role,
                references,
                loc: self.loc(error.range + range.start()),
            });
        }
        fills
    }

    fn fills(&mut self, words: ast::Words<'_>, text: Loc, role: TextRole) -> Vec<Fill> {
        let outer = self.text_role.replace(role);
        let mut fills = Vec::new();
        for span in words.spans() {
            let first = self.next_reference();
            if let Some((value, end)) = self.fill_value(&span, words) {
                fills.push(Fill {
                    text,
                    value,
                    role,
                    references: first..end,
                    loc: self.loc(span.range),
                });
            }
        }
        self.text_role = outer;
        fills
    }

    /// Lowers a span of `words`. With it comes the end of the references in its head.
    fn fill_value(
        &mut self,
        span: &ast::Span<'_>,
        words: ast::Words<'_>,
    ) -> Option<(FillValue, RefId)> {
        let value = match &span.kind {
            SpanKind::Fill { subject, property } => self.shown_subject(*subject, *property),
            SpanKind::Value(formula) => FillValue::Value(Box::new(self.shown_value(*formula)?)),
            SpanKind::EscapedValue(formula) => {
                self.shown_value(*formula).map(|_| FillValue::Escape)?
            }
            SpanKind::Escape => FillValue::Escape,
            SpanKind::Join => self.join(span.range, words),
            SpanKind::Cue(line) => {
                let (cue, end) = self.cue(ast::Cue::in_text(line))?;
                return Some((FillValue::Cue(Box::new(cue)), end));
            }
            SpanKind::If { test, parts } => {
                let test = Box::new(self.test_of(test.expr()?)?);
                let end = self.next_reference();
                return Some((FillValue::If { test, parts: self.span_parts(parts.iter()) }, end));
            }
            SpanKind::Select { value, cases } => {
                let value = Box::new(self.expr(value.expr()?)?);
                let keys = cases.iter().map(|&(key, _)| self.value(key, Role::Entity)).collect();
                let end = self.next_reference();
                let parts = self.span_parts(cases.iter().map(|(_, part)| part));
                return Some((FillValue::Select { value, keys, parts }, end));
            }
            SpanKind::Variants { kind, parts } => {
                let end = self.next_reference();
                return Some((
                    FillValue::Variants { kind: *kind, parts: self.span_parts(parts.iter()) },
                    end,
                ));
            }
        };
        Some((value, self.next_reference()))
    }

    fn span_parts<'a, 't: 'a>(
        &mut self,
        parts: impl Iterator<Item = &'a ast::Words<'t>>,
    ) -> Box<[Part]> {
        let mut lowered = Vec::new();
        for &words in parts {
            let loc = self.loc(words.range());
            lowered.push(Part {
                fills: self.fills(words, loc, self.text_role.unwrap_or_default()),
                loc,
            });
        }
        lowered.into()
    }

    fn shown_subject(&mut self, subject: Token<'_>, property: Option<Token<'_>>) -> FillValue {
        let subject = self.subject(subject);
        let Some(property) = property else { return FillValue::Name(subject) };
        let property = self.property_at(subject, normalize(property.text()), property.range());
        FillValue::Property(Access { subject, property })
    }

    /// Lowers what stands in braces by itself. Returns `None` if that is only text: it has no name, as in `{0}`,
    /// or it is an entity without its `@`, as in `{player}`.
    fn shown_value(&mut self, formula: ast::Formula<'_>) -> Option<Expr> {
        let expr = formula.expr()?;
        if let ExprKind::Value(ast::Value::Scalar(word)) = expr.kind()?
            && word.kind() == SyntaxKind::Name
            && self.bound(&name_text(word)).is_some()
        {
            return None;
        }
        let first = self.next_reference();
        let diagnostics = self.diagnostics.len();
        let value = self.expr(expr);
        // `{1 in 10}` is no mistake.
        self.diagnostics.truncate(diagnostics);
        value.filter(|value| self.next_reference() > first || value.first_draw().is_some())
    }

    fn join(&self, mark: TextRange, words: ast::Words<'_>) -> FillValue {
        let cues = words.spans().filter(|span| matches!(span.kind, SpanKind::Cue(_)));
        let cues: Vec<_> = cues.map(|cue| cue.range).collect();
        let inner = without_outer_cues(self.source, words.range(), &cues);
        FillValue::Join {
            to_previous: mark.start() == inner.start(),
            to_next: mark.end() == inner.end(),
        }
    }
}
