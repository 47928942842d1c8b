//! What is kept of a world in order to compare it later.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use serde::{Deserialize, Deserializer, Serialize, de::DeserializeOwned};
use serde_json::{Value, value::RawValue};

use super::{DiffError, Digest};

/// What is kept of a world in order to compare it later. Maps are in the order of the output.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct DiffSnapshot {
    /// The entities, by `@name`.
    #[serde(deserialize_with = "lenient")]
    pub entities: IndexMap<String, EntitySnapshot>,
    /// The locations, by ID.
    #[serde(deserialize_with = "lenient")]
    pub locations: IndexMap<String, LocationSnapshot>,
    /// The exits, by `location/name`.
    #[serde(deserialize_with = "lenient")]
    pub exits: IndexMap<String, ExitSnapshot>,
    /// The sections, by ID.
    #[serde(deserialize_with = "lenient")]
    pub sections: IndexMap<String, SectionSnapshot>,
    /// The choices, by ID.
    #[serde(deserialize_with = "lenient")]
    pub choices: IndexMap<String, ChoiceSnapshot>,
    /// The rules, by name.
    #[serde(deserialize_with = "lenient")]
    pub rules: IndexMap<String, RuleSnapshot>,
    /// The properties, by `Type.property` and sorted.
    #[serde(deserialize_with = "lenient")]
    pub properties: IndexMap<String, PropertySnapshot>,
    /// What cannot be reached.
    #[serde(deserialize_with = "lenient")]
    pub diagnostic_keys: BTreeSet<DiagnosticKey>,
    /// A digest of each thing, by `category:id`. A snapshot of the Urd project's compiler has none.
    #[serde(deserialize_with = "lenient")]
    pub digests: IndexMap<String, Digest>,
    /// The things whose order matters. A snapshot of version 0.2.0 has no such list.
    #[serde(deserialize_with = "lenient", skip_serializing_if = "Option::is_none")]
    pub(super) ranked: Option<Ranked>,
}

/// Maps the `category:id` of each thing whose place in a list changes play to the group that it is ordered
/// within. The order of rules and of exits always matters, so they are not listed.
pub(super) type Ranked = IndexMap<String, String>;

/// An entity.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct EntitySnapshot {
    /// The name of the entity's type.
    #[serde(rename = "type", deserialize_with = "lenient")]
    pub entity_type: String,
    /// Its overrides, each as text.
    #[serde(deserialize_with = "lenient")]
    pub properties: IndexMap<String, String>,
    /// The location that lists it.
    #[serde(deserialize_with = "lenient")]
    pub container: Option<String>,
}

/// A location.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct LocationSnapshot {
    /// The location's description, or else its ID.
    #[serde(deserialize_with = "lenient")]
    pub display_name: String,
    /// What it lists, with `@`.
    #[serde(deserialize_with = "lenient")]
    pub entity_ids: Vec<String>,
}

/// An exit.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct ExitSnapshot {
    /// The ID of its location.
    #[serde(deserialize_with = "lenient")]
    pub from: String,
    /// The ID of its destination.
    #[serde(deserialize_with = "lenient")]
    pub to: String,
    /// Whether it has any condition.
    #[serde(deserialize_with = "lenient")]
    pub is_conditional: bool,
    /// How many properties it tests.
    #[serde(deserialize_with = "lenient")]
    pub guard_count: usize,
}

/// A section.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct SectionSnapshot {
    /// The IDs of the section's choices, at any depth.
    #[serde(deserialize_with = "lenient")]
    pub choice_ids: Vec<String>,
    /// Where the jumps lead that no choice owns: a section's ID, `exit:location/name` or `__end__`.
    #[serde(deserialize_with = "lenient")]
    pub jump_targets: Vec<String>,
}

/// A choice.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct ChoiceSnapshot {
    /// What the player reads.
    #[serde(deserialize_with = "lenient")]
    pub label: String,
    /// Whether it can be picked again.
    #[serde(deserialize_with = "lenient")]
    pub sticky: bool,
    /// How many properties it tests.
    #[serde(deserialize_with = "lenient")]
    pub condition_count: usize,
    /// How many it changes.
    #[serde(deserialize_with = "lenient")]
    pub effect_count: usize,
    /// Where the choice's jumps lead, in the same form as a section's.
    #[serde(deserialize_with = "lenient")]
    pub jump_targets: Vec<String>,
}

/// A rule.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct RuleSnapshot {
    /// How many properties it tests.
    #[serde(deserialize_with = "lenient")]
    pub condition_count: usize,
    /// How many it changes.
    #[serde(deserialize_with = "lenient")]
    pub effect_count: usize,
}

/// A property that is tested or changed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct PropertySnapshot {
    /// How many conditions test it.
    #[serde(deserialize_with = "lenient")]
    pub read_count: usize,
    /// How many effects change it.
    #[serde(deserialize_with = "lenient")]
    pub write_count: usize,
    /// `read_never_written` or `written_never_read`.
    #[serde(deserialize_with = "lenient")]
    pub orphaned: Option<String>,
}

/// URD430 with a location's ID, or URD432 with a section's own name.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default)]
pub struct DiagnosticKey {
    /// The code.
    pub code: String,
    /// What it is about.
    pub target_id: String,
}

/// Reads a field, and takes a value of the wrong form as missing.
fn lenient<'de, D: Deserializer<'de>, T: DeserializeOwned + Default>(
    input: D,
) -> Result<T, D::Error> {
    Ok(serde_json::from_str(Box::<RawValue>::deserialize(input)?.get()).unwrap_or_default())
}

#[derive(Serialize)]
struct File<'a> {
    urd_snapshot: &'static str,
    world_name: &'a str,
    #[serde(flatten)]
    snapshot: &'a DiffSnapshot,
}

const VERSION: &str = "1";

impl DiffSnapshot {
    /// What a `.urd.snapshot.json` file holds.
    pub fn to_json(&self, world_name: &str) -> Value {
        serde_json::json!(File { urd_snapshot: VERSION, world_name, snapshot: self })
    }

    /// The snapshot as JSON text, in which each map keeps its order.
    pub fn to_text(&self, world_name: &str) -> String {
        serde_json::to_string_pretty(&File { urd_snapshot: VERSION, world_name, snapshot: self })
            .unwrap_or_default()
            + "\n"
    }

    /// Reads a snapshot. Only its `urd_snapshot` must be right.
    pub fn from_json(text: &str) -> Result<Self, DiffError> {
        let text = text.trim_start_matches('\u{feff}');
        let error = |error: serde_json::Error| DiffError::ParseError(error.to_string());
        if serde_json::from_str::<Value>(text).map_err(error)?["urd_snapshot"] != VERSION {
            return Err(DiffError::UnsupportedSnapshotVersion);
        }
        serde_json::from_str(text).map_err(error)
    }
}
