//! Values that are worked out during play.

use serde::{Deserialize, Deserializer, Serialize, de};
use smol_str::SmolStr;

use crate::value::Value;

/// One term, which may be of any type, or several numbers to add up from left to right.
pub type Formula = Vec<Term>;

#[derive(Clone, Debug, Serialize)]
pub struct Term {
    #[serde(flatten)]
    pub source: TermSource,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub minus: bool,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum TermSource {
    /// As the `to` of a `set` has it.
    Value(Value),
    /// `subject.property`
    Property(SmolStr),
    SectionVisits(SmolStr),
    ChoiceVisits(SmolStr),
    /// Always `true`.
    VisitsHere(bool),
    /// The lowest and the highest.
    Random([i64; 2]),
}

impl From<TermSource> for Term {
    fn from(source: TermSource) -> Self {
        Self { source, minus: false }
    }
}

#[derive(Default)]
struct TermKeys {
    value: Option<Value>,
    property: Option<SmolStr>,
    section_visits: Option<SmolStr>,
    choice_visits: Option<SmolStr>,
    visits_here: bool,
    random: Option<[i64; 2]>,
    minus: bool,
}

crate::object!(TermKeys {
    ;
    value, property, section_visits, choice_visits, visits_here, random, minus
});

impl<'de> Deserialize<'de> for Term {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let keys = TermKeys::deserialize(input)?;
        let minus = keys.minus;
        let source = match keys {
            TermKeys { value: Some(value), .. } => TermSource::Value(value),
            TermKeys { property: Some(path), .. } => TermSource::Property(path),
            TermKeys { section_visits: Some(id), .. } => TermSource::SectionVisits(id),
            TermKeys { choice_visits: Some(id), .. } => TermSource::ChoiceVisits(id),
            TermKeys { visits_here: true, .. } => TermSource::VisitsHere(true),
            TermKeys { random: Some(ends), .. } => TermSource::Random(ends),
            _ => return Err(de::Error::custom("a term of no known form")),
        };
        Ok(Self { source, minus })
    }
}
