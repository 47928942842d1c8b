//! Hashes of all that the `full` output says of each thing.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

/// Hashes of what one thing holds. They are the same in every release, and depend on no position.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Digest {
    pub(super) text: String,
    pub(super) conditions: String,
    pub(super) effects: String,
    pub(super) jumps: String,
    /// Of everything but the children.
    pub(super) all: String,
    /// Its choices, phases and listed entities, in order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) children: Vec<String>,
}

/// By `category:id`.
pub(super) type Digests = IndexMap<String, Digest>;

/// Adds a thing, and all that is inside it.
pub(super) fn add(digests: &mut Digests, category: &str, id: &str, thing: Value) {
    let Value::Object(mut fields) = thing else { return };
    let mut take = |key| match fields.remove(key) {
        Some(Value::Array(items)) => items,
        _ => Vec::new(),
    };
    let (choices, phases, listed) = (take("choices"), take("phases"), take("contains"));
    let exits = fields.remove("exits");
    let id_of = |child: &Value| child["id"].as_str().unwrap_or_default().to_owned();
    let children = choices
        .iter()
        .chain(&phases)
        .map(id_of)
        .chain(listed.iter().filter_map(|it| Some(format!("@{}", it.as_str()?))));
    let mut parts = Parts::default();
    parts.sort(&fields);
    let [text, conditions, effects, jumps] =
        [parts.text, parts.conditions, parts.effects, parts.jumps].map(|it| hash(&it));
    digests.insert(
        format!("{category}:{id}"),
        Digest {
            text,
            conditions,
            effects,
            jumps,
            all: hash(&fields),
            children: children.collect(),
        },
    );

    for mut choice in choices {
        choice["parent"] = format!("{category}:{id}").into();
        add(digests, "choice", &id_of(&choice), choice);
    }
    phases
        .into_iter()
        .for_each(|phase| add(digests, "sequence", &format!("{id}/{}", id_of(&phase)), phase));
    if let Some(Value::Object(exits)) = exits {
        exits
            .into_iter()
            .for_each(|(name, exit)| add(digests, "exit", &format!("{id}/{name}"), exit));
    }
}

/// Each with its key.
#[derive(Default)]
struct Parts<'a> {
    text: Vec<(&'a str, &'a Value)>,
    conditions: Vec<(&'a str, &'a Value)>,
    effects: Vec<(&'a str, &'a Value)>,
    jumps: Vec<(&'a str, &'a Value)>,
}

impl<'a> Parts<'a> {
    fn sort(&mut self, fields: &'a Map<String, Value>) {
        let is_effect =
            ["set", "move", "reveal", "destroy"].iter().any(|&key| fields.contains_key(key));
        for (key, value) in sorted(fields) {
            match key {
                _ if is_effect => self.effects.push((key, value)),
                "text" | "speaker" | "blocked" | "blocked_message" | "name" | "description" => {
                    self.text.push((key, value))
                }
                "actor" if fields.contains_key("text") => self.text.push((key, value)),
                "gate" | "if" | "conditions" | "trigger" | "actor" | "select" => {
                    self.conditions.push((key, value))
                }
                "goto" | "exit" | "end" | "target" | "target_type" => self.jumps.push((key, value)),
                "body" | "then" | "else" | "exhausted" | "effects" => {
                    value
                        .as_array()
                        .into_iter()
                        .flatten()
                        .filter_map(Value::as_object)
                        .for_each(|step| self.sort(step));
                }
                _ => {}
            }
        }
    }
}

/// A host may have serde_json keep keys in their order, and a hash must not depend on that.
fn sorted(fields: &Map<String, Value>) -> Vec<(&str, &Value)> {
    let mut fields: Vec<_> = fields.iter().map(|(key, value)| (key.as_str(), value)).collect();
    fields.sort_by_key(|&(key, _)| key);
    fields
}

/// FNV-1a of the JSON.
fn hash(value: &impl Serialize) -> String {
    let mut value = serde_json::json!(value);
    value.sort_all_objects();
    let hash = value.to_string().bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    format!("{hash:016x}")
}
