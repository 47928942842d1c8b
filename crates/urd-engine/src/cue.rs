//! A cue that has been given, with its values.

use std::{fmt, sync::Arc};

use serde::{Serialize, Serializer, ser::SerializeMap};
use smol_str::SmolStr;
use urd_schema::{Number, Value};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct GivenCue {
    pub(crate) name: SmolStr,
    pub(crate) parameters: Arc<[SmolStr]>,
    pub(crate) values: Vec<Value>,
    /// The line ID of the first of its values that is a `text`.
    pub(crate) line: Option<SmolStr>,
}

impl GivenCue {
    pub(crate) fn values(&self) -> CueValues<'_> {
        CueValues(self)
    }

    pub(crate) fn values_as_json(&self) -> String {
        Value::List(self.values.clone()).to_string()
    }
}

/// The values of a cue. They serialise as an object.
#[derive(Clone, Copy)]
pub struct CueValues<'w>(&'w GivenCue);

impl<'w> CueValues<'w> {
    /// Each parameter's name with its value, in the order in which they are declared.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&'w str, &'w Value)> + use<'w> {
        self.0.parameters.iter().map(SmolStr::as_str).zip(&self.0.values)
    }

    /// The value of the parameter with this name.
    pub fn get(&self, name: &str) -> Option<&'w Value> {
        self.iter().find(|&(parameter, _)| parameter == name).map(|(_, value)| value)
    }
}

impl PartialEq for CueValues<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl fmt::Debug for CueValues<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl Serialize for CueValues<'_> {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        output.collect_map(self.iter())
    }
}

/// A cue that belongs to a line or a label, and is no event of its own.
///
/// It serialises as an object with `cue`, `with`, `at` and perhaps `line`. That `at` counts characters.
#[derive(Clone, Debug, PartialEq)]
pub struct LineCue {
    pub(crate) cue: GivenCue,
    pub(crate) at: usize,
    /// The same place as it is serialised. It is right only after [`count_places`].
    counted: usize,
}

impl LineCue {
    pub(crate) fn new(cue: GivenCue, at: usize) -> Self {
        Self { cue, at, counted: 0 }
    }

    /// The cue's name.
    pub fn name(&self) -> &str {
        &self.cue.name
    }

    /// A value for each of its parameters.
    pub fn values(&self) -> CueValues<'_> {
        self.cue.values()
    }

    /// Its place in the text of its event, or in its label, in bytes. `&text[..cue.at()]` comes before it.
    pub fn at(&self) -> usize {
        self.at
    }

    /// The line ID of its first value of the type `text`, if the world has line files.
    pub fn line(&self) -> Option<&str> {
        self.cue.line.as_deref()
    }
}

/// What the place of a cue is counted in when it is serialised.
#[derive(Clone, Copy)]
pub enum TextUnit {
    Character,
    /// JavaScript indexes a string by these.
    Utf16,
}

/// Works out how much of `text` stands before each of its cues, which must be in order.
pub fn count_places(text: &str, cues: &mut [LineCue], unit: TextUnit) {
    let mut counted_bytes = 0;
    let mut counted = 0;
    for cue in cues {
        for c in text.get(counted_bytes..cue.at).unwrap_or_default().chars() {
            counted += match unit {
                TextUnit::Character => 1,
                TextUnit::Utf16 => c.len_utf16(),
            };
        }
        counted_bytes = cue.at;
        cue.counted = counted;
    }
}

impl Serialize for LineCue {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        let mut object = output.serialize_map(None)?;
        object.serialize_entry("cue", self.name())?;
        object.serialize_entry("with", &self.values())?;
        object.serialize_entry("at", &self.counted)?;
        if let Some(line) = self.line() {
            object.serialize_entry("line", line)?;
        }
        object.end()
    }
}

/// A cue as a transcript shows it: `sound bell, 0.5`.
pub fn cue_line(name: &str, with: CueValues<'_>) -> String {
    let is_word = |text: &str| {
        !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "_-".contains(c))
    };
    let mut line = name.to_owned();
    for (index, (_, value)) in with.iter().enumerate() {
        line.push_str(if index == 0 { " " } else { ", " });
        line.push_str(&match (value, Number::of(value)) {
            (_, Some(number)) => number.to_string(),
            (Value::Text(text), _) if is_word(text) => text.clone(),
            _ => value.to_string(),
        });
    }
    line
}
