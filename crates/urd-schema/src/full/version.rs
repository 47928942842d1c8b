//! The oldest version of the schema that holds a part of a world.
//!
//! A runtime refuses a version that it does not know. So a world names a later one only if an
//! earlier runtime would play it differently.
//!
//! A runtime also ignores a key that it does not know, and would then play the world wrongly with no
//! message. So each variant names its version here, and no match has a catch-all arm.
#![deny(clippy::wildcard_enum_match_arm)]

use super::{
    Choice, Effect, Expr, GateItem, Location, Rule, Section, Sequence, Step, Text, TextPart,
};
use crate::operator::ArithmeticOp;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Version {
    #[default]
    First,
    Second,
    Third,
}

impl Version {
    pub const ALL: [Self; 3] = [Self::First, Self::Second, Self::Third];

    /// The version's name, as [`Header::urd`](super::Header::urd) has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::First => "1-full",
            Self::Second => "2-full",
            Self::Third => "3-full",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|version| version.name() == name)
    }

    pub fn second_if(is_needed: bool) -> Self {
        if is_needed { Self::Second } else { Self::First }
    }
}

pub trait Versioned {
    fn version(&self) -> Version;
}

impl<T: Versioned> Versioned for Vec<T> {
    fn version(&self) -> Version {
        self.iter().map(T::version).max().unwrap_or_default()
    }
}

impl<T: Versioned> Versioned for Option<T> {
    fn version(&self) -> Version {
        self.as_ref().map(T::version).unwrap_or_default()
    }
}

fn latest(parts: &[&dyn Versioned]) -> Version {
    parts.iter().map(|part| part.version()).max().unwrap_or_default()
}

impl Versioned for Text {
    fn version(&self) -> Version {
        match self {
            Self::Plain(_) => Version::First,
            Self::Parts(parts) => parts.version().max(Version::Second),
        }
    }
}

impl Versioned for TextPart {
    fn version(&self) -> Version {
        match self {
            Self::Words(_) | Self::Property { .. } | Self::Name { .. } => Version::Second,
            Self::Value { .. }
            | Self::If { .. }
            | Self::Select { .. }
            | Self::Variants { .. }
            | Self::Cue { .. }
            | Self::Join { .. } => Version::Third,
        }
    }
}

impl Versioned for ArithmeticOp {
    fn version(&self) -> Version {
        match self {
            Self::Add | Self::Subtract => Version::Second,
            Self::Multiply | Self::Divide | Self::Remainder => Version::Third,
        }
    }
}

impl Versioned for Expr {
    fn version(&self) -> Version {
        match self {
            Self::Value(_)
            | Self::Property(_)
            | Self::SectionVisits(_)
            | Self::ChoiceVisits(_)
            | Self::VisitsHere
            | Self::Random(_) => Version::Second,
            Self::Entity(_)
            | Self::Function(..)
            | Self::Holds(_)
            | Self::Line(_)
            | Self::Ask(_) => Version::Third,
            Self::Arithmetic(arithmetic) if arithmetic.operands().any(Self::is_arithmetic) => {
                Version::Third
            }
            Self::Arithmetic(arithmetic) => {
                let rest = arithmetic.rest.iter().map(|(op, operand)| latest(&[op, operand]));
                rest.fold(arithmetic.first.version(), Version::max)
            }
        }
    }
}

impl Versioned for GateItem {
    fn version(&self) -> Version {
        match self {
            Self::One(_) => Version::First,
            Self::Any { any } => any.version(),
            Self::Not { not } => not.version().max(Version::Second),
            Self::Compare { compare, .. } if compare.is_arithmetic() => Version::Third,
            Self::Compare { compare, op: _, with } => latest(&[compare, with]),
        }
    }
}

impl Versioned for Effect {
    fn version(&self) -> Version {
        match self {
            Self::Set { .. } | Self::Move { .. } | Self::Reveal { .. } | Self::Destroy { .. } => {
                Version::First
            }
            Self::Compute { set: _, from } => from.version(),
            Self::Cue { cue: _, with } => {
                with.iter().map(|(_, value)| value.version()).fold(Version::Second, Version::max)
            }
        }
    }
}

impl Versioned for Step {
    fn version(&self) -> Version {
        match self {
            Self::Text { text, .. }
            | Self::Speech { text, manner: None, .. }
            | Self::Direction { text, .. }
            | Self::Blocked { blocked: text, .. } => text.version(),
            Self::Effect(effect) => effect.version(),
            Self::If { r#if, then } => latest(&[r#if, then]),
            Self::Else { r#else } => r#else.version(),
            Self::Goto { across, .. } => Version::second_if(*across),
            Self::Exit { .. } | Self::End { .. } => Version::First,
            Self::Speech { manner: Some(manner), text, .. } => {
                latest(&[manner, text]).max(Version::Second)
            }
            Self::ElseIf { else_if, then } => latest(&[else_if, then]).max(Version::Second),
            Self::OneOf { one_of } => one_of.version().max(Version::Second),
            Self::Variants { .. } | Self::Call { .. } | Self::Return { .. } => Version::Third,
        }
    }
}

impl Versioned for Choice {
    fn version(&self) -> Version {
        let own = Version::second_if(self.next.is_some());
        own.max(latest(&[
            &self.label,
            &self.gate,
            &self.blocked_message,
            &self.body,
            &self.choices,
        ]))
    }
}

impl Versioned for Section {
    fn version(&self) -> Version {
        if self.hosted {
            return Version::Third;
        }
        let own = Version::second_if(self.next.is_some() || self.gather_of.is_some());
        own.max(latest(&[&self.gate, &self.body, &self.choices, &self.exhausted]))
    }
}

impl Versioned for Location {
    fn version(&self) -> Version {
        let mut version = latest(&[&self.body, &self.choices]);
        for (_, exit) in self.exits.iter() {
            version = version.max(latest(&[&exit.gate, &exit.blocked_message, &exit.effects]));
        }
        version
    }
}

impl Versioned for Sequence {
    fn version(&self) -> Version {
        let mut version = self.body.version();
        for phase in &self.phases {
            version = version.max(latest(&[&phase.gate, &phase.body, &phase.choices]));
        }
        version
    }
}

impl Versioned for Rule {
    fn version(&self) -> Version {
        let filters = self.select.iter().map(|select| select.r#where.version());
        filters.fold(latest(&[&self.conditions, &self.effects]), Version::max)
    }
}
