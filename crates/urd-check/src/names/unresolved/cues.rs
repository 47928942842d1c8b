//! Guesses the declaration of a cue from the values that lines give it.

use smol_str::SmolStr;
use urd_db::Declaration;
use urd_link::{LinkedBlock, LinkedPiece};
use urd_model::{Change, Expr, PropertyType, Receiver, ValueKind};
use urd_schema::Number;

/// The type that a parameter needs. A later one also takes the values of an earlier one, where any does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Needed {
    Bool,
    Int,
    Num,
    Ref,
    List,
    String,
}

impl Needed {
    fn by(block: &LinkedBlock<'_>, given: &Expr) -> Self {
        match given {
            Expr::Truth(..) => Self::Bool,
            Expr::Value(value) => match value.kind {
                ValueKind::Bool(_) => Self::Bool,
                ValueKind::Number(Number::Decimal(_)) => Self::Num,
                ValueKind::Number(_) => Self::Int,
                ValueKind::Entity(_) => Self::Ref,
                ValueKind::List(_) => Self::List,
                ValueKind::Bare | ValueKind::Quoted => Self::String,
            },
            Expr::Property(access, _) => match block.receiver_type(Receiver::Property(*access)) {
                Some(PropertyType::Boolean) => Self::Bool,
                Some(PropertyType::Integer(_)) => Self::Int,
                Some(PropertyType::Number(_)) => Self::Num,
                Some(PropertyType::Ref(_)) => Self::Ref,
                Some(PropertyType::List(_)) => Self::List,
                _ => Self::String,
            },
            Expr::Line(_) => Self::String,
            _ => Self::Num,
        }
    }

    /// The type as a source spells it, and a default for the lines that leave the value out.
    fn spelling(self) -> (&'static str, &'static str) {
        match self {
            Self::Bool => ("bool", "false"),
            Self::Int => ("int", "0"),
            Self::Num => ("num", "0"),
            Self::Ref => ("ref", "null"),
            Self::List => ("list", "[]"),
            Self::String => ("string", "\"\""),
        }
    }
}

/// A declaration that each use of the cue in this piece fits.
pub(super) fn declaration(piece: LinkedPiece<'_>, name: &SmolStr) -> Declaration {
    let mut needs = Vec::<Needed>::new();
    let mut fewest_values = usize::MAX;
    for block in piece.blocks() {
        let mut changes: Vec<_> = block.effects.iter().map(|effect| &effect.change).collect();
        for outermost in &block.fills {
            outermost.walk(&mut |fill| changes.extend(fill.cue()));
        }
        for change in changes {
            let Change::Cue { cue, values } = change else { continue };
            if block.name(*cue) != name {
                continue;
            }
            fewest_values = fewest_values.min(values.len());
            for (index, given) in values.iter().enumerate() {
                let needed = Needed::by(&block, given);
                match needs.get_mut(index) {
                    Some(known) => *known = needed.max(*known),
                    None => needs.push(needed),
                }
            }
        }
    }
    let mut parameters = Vec::new();
    for (index, needed) in needs.iter().enumerate() {
        let (ty, default) = needed.spelling();
        let mut line = if needs.len() == 1 {
            format!("value: {ty}")
        } else {
            format!("value_{}: {ty}", index + 1)
        };
        if index >= fewest_values {
            line += &format!(" = {default}");
        }
        parameters.push(line);
    }
    Declaration::Cue { name: name.to_string(), parameters }
}
