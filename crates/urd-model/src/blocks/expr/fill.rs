//! The parts of a text that are more than words. The words themselves are prose, which the model does not hold.
#![deny(clippy::wildcard_enum_match_arm)]

use std::ops::Range;

use smol_str::SmolStr;
use urd_schema::VariantKind;

use crate::{Access, Block, Change, Expr, Loc, RefId, Test, Value};

/// A value, a span or a join. If a name in its head stands for nothing, or its types do not agree, it stays text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fill {
    /// The text or the part that it stands in directly.
    pub text: Loc,
    pub value: FillValue,
    pub role: TextRole,
    /// The names in its head. Those in its parts come after them.
    pub references: Range<RefId>,
    pub loc: Loc,
}

/// What a text is for, which decides what may stand in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TextRole {
    /// Prose, a speech or a stage direction.
    #[default]
    Line,
    /// A manner, or the value of a cue that plays once.
    Detail,
    /// A label or a `!` message.
    Offer,
    /// The value of a cue in a label or a `!` message.
    OfferDetail,
}

impl TextRole {
    /// Whether the text may be shown many times while nothing happens, and so must come out the same each time.
    pub fn is_repeated(self) -> bool {
        matches!(self, Self::Offer | Self::OfferDetail)
    }

    pub fn takes_cues(self) -> bool {
        matches!(self, Self::Line | Self::Offer)
    }

    /// The role of the values of a cue that stands in such a text.
    pub fn of_cue_value(self) -> Self {
        if self.is_repeated() { Self::OfferDetail } else { Self::Detail }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FillValue {
    /// `{@ada}`: what a player knows this subject as.
    Name(RefId),
    /// `{@ada.gold}`
    Property(Access),
    /// Any other value, such as `{gold * 2}`.
    Value(Box<Expr>),
    /// There are one or two parts.
    If {
        test: Box<Test>,
        parts: Box<[Part]>,
    },
    /// There is a part for each key.
    Select {
        value: Box<Expr>,
        keys: Box<[Value]>,
        parts: Box<[Part]>,
    },
    Variants {
        kind: VariantKind,
        parts: Box<[Part]>,
    },
    /// It is always a [`Change::Cue`].
    Cue(Box<Change>),
    /// `<>`. On a line by itself, it joins on both sides.
    Join {
        to_previous: bool,
        to_next: bool,
    },
    /// A `\` that is dropped, if all of the fill's references stand for something.
    Escape,
    /// What the parser has said of a span in a text that is parsed apart from its line.
    Malformed(SmolStr),
}

/// One of the texts that a span picks from, or the text that a cue is given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    pub fills: Vec<Fill>,
    pub loc: Loc,
}

impl Fill {
    /// The texts that it picks from.
    pub fn parts(&self) -> &[Part] {
        match &self.value {
            FillValue::If { parts, .. }
            | FillValue::Select { parts, .. }
            | FillValue::Variants { parts, .. } => parts,
            FillValue::Name(_)
            | FillValue::Property(_)
            | FillValue::Value(_)
            | FillValue::Cue(_)
            | FillValue::Join { .. }
            | FillValue::Escape
            | FillValue::Malformed(_) => &[],
        }
    }

    pub fn cue(&self) -> Option<&Change> {
        if let FillValue::Cue(cue) = &self.value { Some(cue) } else { None }
    }

    /// The fills directly inside it: in its parts, or in the lines that it gives to a cue.
    pub fn inner(&self) -> impl Iterator<Item = &Self> {
        let lines = self.cue().into_iter().flat_map(Change::lines).map(|line| &line.part);
        self.parts().iter().chain(lines).flat_map(|part| &part.fills)
    }

    /// Calls `visit` with this fill, and then with each one inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        for inner in self.inner() {
            inner.walk(visit);
        }
    }

    pub fn names(&self) -> impl Iterator<Item = RefId> + use<> {
        RefId::each(&self.references)
    }

    /// The innermost fill, from this one down, that has a reference in its head.
    fn around(&self, id: RefId) -> Option<&Self> {
        if self.references.contains(&id) {
            return Some(self);
        }
        self.inner().take_while(|inner| inner.references.start <= id).last()?.around(id)
    }
}

impl Block {
    /// The outermost fills of one text.
    #[inline]
    pub fn fills_of(&self, text: Loc) -> &[Fill] {
        let rest = &self.fills[self.fills.partition_point(|fill| fill.text < text)..];
        &rest[..rest.partition_point(|fill| fill.text == text)]
    }

    /// The outermost fills of the lines that the block's effects give to cues, and of those that questions are given.
    pub fn fills_of_cue_lines(&self) -> impl Iterator<Item = &Fill> {
        let effects = if self.has_cue_lines { &self.effects[..] } else { &[] };
        let questions = self.questions().into_iter().map(|(question, _)| question);
        let cues = effects.iter().map(|effect| &effect.change).chain(questions);
        cues.flat_map(Change::lines).flat_map(|line| &line.part.fills)
    }

    /// Each question that the block asks, in a condition, an effect or a text, with its place.
    #[inline]
    pub fn questions(&self) -> Vec<(&Change, Loc)> {
        let mut found = Vec::new();
        if !self.may_ask {
            return found;
        }
        for condition in &self.conditions {
            condition.test.exprs(&mut |expr| add_questions(expr, &mut found));
        }
        for expr in self.effects.iter().flat_map(|effect| effect.change.exprs()) {
            add_questions(expr, &mut found);
        }
        for fill in &self.fills {
            add_questions_in_fill(fill, &mut found);
        }
        found
    }

    /// The fill that has a reference in its head.
    pub fn fill_around(&self, id: RefId) -> Option<&Fill> {
        let earlier = self.fills.partition_point(|fill| fill.references.start <= id);
        let in_text = self.fills[..earlier].last().and_then(|fill| fill.around(id));
        in_text.or_else(|| self.fills_of_cue_lines().find_map(|fill| fill.around(id)))
    }
}

fn add_questions<'a>(expr: &'a Expr, found: &mut Vec<(&'a Change, Loc)>) {
    expr.walk_with_tests(&mut |part| {
        if let Expr::Ask(question, loc) = part {
            found.push((question, *loc));
        } else if let Expr::Line(line) = part {
            for fill in &line.part.fills {
                add_questions_in_fill(fill, found);
            }
        }
    });
}

fn add_questions_in_fill<'a>(fill: &'a Fill, found: &mut Vec<(&'a Change, Loc)>) {
    fill.exprs(&mut |expr| add_questions(expr, found));
    for inner in fill.parts().iter().flat_map(|part| &part.fills) {
        add_questions_in_fill(inner, found);
    }
}
