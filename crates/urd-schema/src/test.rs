//! The one printer of conditions, with the reader for what it prints.

use smol_str::{SmolStr, format_smolstr};

use crate::operator::CompareOp;

/// The property that every entity has.
pub const CONTAINER: &str = "container";
/// The place where the player is.
pub const HERE: &str = "player.container";

/// A condition whose parts are spelt, but not yet looked up or put together.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SpeltTest {
    Compare {
        subject: SmolStr,
        property: SmolStr,
        op: CompareOp,
        operand: SmolStr,
    },
    /// A test of exhaustion, with the section's ID.
    Exhausted(SmolStr),
}

impl SpeltTest {
    /// Gives the text that a compiled world has, part by part, so that a writer of JSON need not join the parts
    /// first.
    #[inline]
    pub fn write(&self, mut push: impl FnMut(&str)) {
        match self {
            Self::Compare { subject, property, op, operand } => {
                push(subject);
                push(".");
                push(property);
                push(" ");
                push(op.spelling());
                push(" ");
                push(operand);
            }
            Self::Exhausted(section) => {
                push(section);
                push(".exhausted");
            }
        }
    }

    pub fn to_text(&self) -> SmolStr {
        let mut text = String::new();
        self.write(|part| text.push_str(part));
        text.into()
    }

    /// Spells it as a writer would type it.
    pub fn to_source(&self) -> SmolStr {
        match self {
            Self::Compare { subject, property, op, operand } if property == CONTAINER => {
                let verb = if *op == CompareOp::Ne { "not in" } else { "in" };
                let place = if operand == HERE { "here" } else { operand };
                format_smolstr!("{subject} {verb} {place}")
            }
            Self::Compare { .. } | Self::Exhausted(_) => self.to_text(),
        }
    }

    /// Reads what [`Self::write`] gives. Bare text may end in `.exhausted`, and the name of a file may have
    /// spaces, so only `is_section` can tell some tests of exhaustion from comparisons.
    pub fn parse(text: &str, is_section: impl Fn(&str) -> bool) -> Option<Self> {
        let section = text.strip_suffix(".exhausted");
        let comparison = match section {
            Some(id) if is_section(id) => None,
            _ => Self::parse_comparison(text),
        };
        comparison.or_else(|| Some(Self::Exhausted(section?.into())))
    }

    fn parse_comparison(text: &str) -> Option<Self> {
        let (path, rest) = text.split_once(' ')?;
        let (subject, property) = path.split_once('.')?;
        let (op, operand) = rest.split_once(' ')?;
        let op = CompareOp::parse(op)?;
        Some(Self::Compare {
            subject: subject.into(),
            property: property.into(),
            op,
            operand: operand.into(),
        })
    }
}

/// Text in double quotes, as a source and a condition both have it.
pub fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
