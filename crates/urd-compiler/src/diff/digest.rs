//! Hashes of what each thing of a compiled world holds.
//!
//! Stored snapshots have them, so their form is fixed. Each aspect is hashed as a list of the
//! output's keys with their values, and within a thing or a step the keys go by the alphabet.
#![deny(clippy::wildcard_enum_match_arm)]

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use urd_schema::full::{self, Effect, FullWorld, GateItem, Step};

/// Hashes of what one thing holds. They are the same in every release, and depend on no position.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Digest {
    pub(super) text: String,
    pub(super) conditions: String,
    pub(super) effects: String,
    pub(super) jumps: String,
    /// A hash of everything but the children.
    pub(super) all: String,
    /// The output keeps two decisions apart by an empty `else`. `all` ignores those steps, so that it stays as
    /// older snapshots have it. If there are any, this is the hash that includes them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) parted: Option<String>,
    /// The IDs of the choices, phases and listed entities inside it, in order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) children: Vec<String>,
}

/// A digest of each thing in the world, by `category:id`.
pub(super) fn digests(world: &FullWorld) -> IndexMap<String, Digest> {
    let mut all = Digester::default();
    for (name, entity) in world.entities.iter() {
        all.add(format!("entity:@{name}"), Aspects::default(), json!(entity), Vec::new());
    }
    for (id, location) in world.locations.iter() {
        all.location(id, location);
    }
    for (id, section) in world.dialogue.iter() {
        all.section(id, section);
    }
    for (name, rule) in world.rules.iter() {
        all.rule(name, rule);
    }
    for (name, ty) in world.types.iter() {
        all.add(format!("type:{name}"), Aspects::default(), json!(ty), Vec::new());
    }
    for (name, variable) in world.variables.iter() {
        all.add(format!("variable:{name}"), Aspects::default(), json!(variable), Vec::new());
    }
    for (name, cue) in world.cues.iter() {
        // A line gives a cue its values by position, so a change of their order matters.
        let order = cue.properties.iter().map(|(name, _)| name.to_string()).collect();
        all.add(format!("cue:{name}"), Aspects::default(), json!(cue), order);
    }
    for (id, sequence) in world.sequences.iter() {
        all.sequence(id, sequence);
    }
    all.header(&world.world);
    all.0
}

#[derive(Default)]
struct Digester(IndexMap<String, Digest>);

impl Digester {
    /// Adds the digest of one thing. `whole` is the thing as the output has it.
    fn add(&mut self, key: String, aspects: Aspects, mut whole: Value, children: Vec<String>) {
        if let Some(fields) = whole.as_object_mut() {
            fields.retain(|key, _| {
                !["choices", "phases", "contains", "exits"].contains(&key.as_str())
            });
        }
        let Aspects { text, conditions, effects, jumps } = aspects;
        let [text, conditions, effects, jumps] =
            [text, conditions, effects, jumps].map(|aspect| hash(Value::Array(aspect.0)));
        let mut joined = whole.clone();
        drop_separators(&mut joined);
        let parted = (joined != whole).then(|| hash(whole));
        self.0.insert(
            key,
            Digest { text, conditions, effects, jumps, all: hash(joined), parted, children },
        );
    }

    fn header(&mut self, header: &full::Header) {
        let mut aspects = Aspects::default();
        aspects.text.add_some("description", &header.description);
        aspects.text.add("name", &header.name);
        self.add("world:world".to_owned(), aspects, json!(header), Vec::new());
    }

    fn location(&mut self, id: &str, location: &full::Location) {
        let key = format!("location:{id}");
        let mut aspects = Aspects::default();
        aspects.steps(&location.body);
        aspects.text.add("name", &location.name);
        let mut children = ids_of(&location.choices);
        children.extend(location.contains.iter().map(|name| format!("@{name}")));
        self.add(key.clone(), aspects, json!(location), children);
        self.choices(&key, &location.choices);
        let mut exits: Vec<_> = location.exits.iter().collect();
        exits.sort_by_key(|&(name, _)| name);
        for (name, exit) in exits {
            let mut aspects = Aspects::default();
            aspects.text.add_some("blocked_message", &exit.blocked_message);
            aspects.effects(&exit.effects);
            aspects.gate("gate", &exit.gate);
            self.add(format!("exit:{id}/{name}"), aspects, json!(exit), Vec::new());
        }
    }

    fn section(&mut self, id: &str, section: &full::Section) {
        let key = format!("section:{id}");
        let mut aspects = Aspects::default();
        aspects.steps(&section.body);
        aspects.steps(&section.exhausted);
        aspects.gate("gate", &section.gate);
        aspects.jumps.add_some("back", &section.back);
        aspects.jumps.add_some("next", &section.next);
        self.add(key.clone(), aspects, json!(section), ids_of(&section.choices));
        self.choices(&key, &section.choices);
    }

    fn rule(&mut self, name: &str, rule: &full::Rule) {
        let mut aspects = Aspects::default();
        aspects.conditions.add_some("actor", &rule.actor);
        aspects.gate("conditions", &rule.conditions);
        aspects.effects(&rule.effects);
        aspects.conditions.add_some("select", &rule.select);
        aspects.conditions.add("trigger", &rule.trigger);
        self.add(format!("rule:{name}"), aspects, json!(rule), Vec::new());
    }

    fn sequence(&mut self, id: &str, sequence: &full::Sequence) {
        let mut aspects = Aspects::default();
        aspects.steps(&sequence.body);
        aspects.text.add("name", &sequence.name);
        let children = sequence.phases.iter().map(|phase| phase.id.to_string()).collect();
        self.add(format!("sequence:{id}"), aspects, json!(sequence), children);
        for phase in &sequence.phases {
            let key = format!("sequence:{id}/{}", phase.id);
            let mut aspects = Aspects::default();
            aspects.steps(&phase.body);
            aspects.gate("gate", &phase.gate);
            aspects.text.add("name", &phase.name);
            self.add(key.clone(), aspects, json!(phase), ids_of(&phase.choices));
            self.choices(&key, &phase.choices);
        }
    }

    /// Adds a digest for each choice, at any depth. `parent` is the key of what the choices stand in.
    fn choices(&mut self, parent: &str, choices: &[full::Choice]) {
        for choice in choices {
            let key = format!("choice:{}", choice.id);
            let mut aspects = Aspects::default();
            aspects.text.add_some("blocked_message", &choice.blocked_message);
            aspects.steps(&choice.body);
            aspects.gate("gate", &choice.gate);
            aspects.jumps.add_some("next", &choice.next);
            aspects.jumps.add_some("target", &choice.target);
            aspects.jumps.add_some("target_type", &choice.target_type);
            let mut whole = json!(choice);
            whole["parent"] = parent.into();
            self.add(key.clone(), aspects, whole, ids_of(&choice.choices));
            self.choices(&key, &choice.choices);
        }
    }
}

/// Removes each empty `else` step whose only job is to keep the next `if` apart from the one before.
fn drop_separators(value: &mut Value) {
    match value {
        Value::Array(steps) => {
            for index in (1..steps.len()).rev() {
                let is_empty_else = steps[index - 1]["else"].as_array().is_some_and(Vec::is_empty);
                if is_empty_else && steps.get(index).is_some_and(|next| next.get("if").is_some()) {
                    steps.remove(index - 1);
                }
            }
            steps.iter_mut().for_each(drop_separators);
        }
        Value::Object(members) => members.values_mut().for_each(drop_separators),
        Value::Null | Value::Bool(_) | Value::Number(_) | Value::String(_) => {}
    }
}

fn ids_of(choices: &[full::Choice]) -> Vec<String> {
    choices.iter().map(|choice| choice.id.to_string()).collect()
}

/// What a thing holds, by the kind of change that an edit to it is.
#[derive(Default)]
struct Aspects {
    text: Aspect,
    conditions: Aspect,
    effects: Aspect,
    jumps: Aspect,
}

#[derive(Default)]
struct Aspect(Vec<Value>);

impl Aspect {
    fn add(&mut self, key: &str, value: impl Serialize) {
        self.0.push(json!([key, value]));
    }

    fn add_some(&mut self, key: &str, value: &Option<impl Serialize>) {
        if let Some(value) = value {
            self.add(key, value);
        }
    }
}

impl Aspects {
    fn gate(&mut self, key: &str, gate: &[GateItem]) {
        if !gate.is_empty() {
            self.conditions.add(key, gate);
        }
    }

    fn steps(&mut self, steps: &[Step]) {
        for step in steps {
            match step {
                Step::Text { text, .. } => self.text.add("text", text),
                Step::Speech { speaker, manner, text, .. } => {
                    self.text.add_some("manner", manner);
                    self.text.add("speaker", speaker);
                    self.text.add("text", text);
                }
                Step::Direction { actor, text, .. } => {
                    self.text.add("actor", actor);
                    self.text.add("text", text);
                }
                Step::Blocked { blocked, .. } => self.text.add("blocked", blocked),
                Step::Effect(effect) => self.effects(std::slice::from_ref(effect)),
                Step::If { r#if, then } => {
                    self.conditions.add("if", r#if);
                    self.steps(then);
                }
                Step::ElseIf { else_if, then } => {
                    self.conditions.add("else_if", else_if);
                    self.steps(then);
                }
                Step::Else { r#else: steps } | Step::OneOf { one_of: steps } => self.steps(steps),
                Step::Variants { variants, of, otherwise } => {
                    self.conditions.add("variants", variants);
                    for variant in of {
                        self.gate("if", &variant.gate);
                        self.steps(&variant.body);
                    }
                    self.steps(otherwise);
                }
                Step::Call { call, across: _ } => self.jumps.add("call", call),
                Step::Return { r#return } => self.jumps.add("return", r#return),
                Step::Goto { goto, across: _ } => self.jumps.add("goto", goto),
                Step::Exit { exit } => self.jumps.add("exit", exit),
                Step::End { end } => self.jumps.add("end", end),
            }
        }
    }

    fn effects(&mut self, effects: &[Effect]) {
        for effect in effects {
            match effect {
                Effect::Set { set, to } => {
                    self.effects.add("set", set);
                    self.effects.add("to", to);
                }
                Effect::Move { r#move, to } => {
                    self.effects.add("move", r#move);
                    self.effects.add("to", to);
                }
                Effect::Compute { set, from } => {
                    self.effects.add("from", from);
                    self.effects.add("set", set);
                }
                Effect::Cue { cue, with } => {
                    self.effects.add("cue", cue);
                    self.effects.add("with", with);
                }
                Effect::Reveal { reveal } => self.effects.add("reveal", reveal),
                Effect::Destroy { destroy } => self.effects.add("destroy", destroy),
            }
        }
    }
}

/// Hashes the JSON text of a value with FNV-1a, which gives the same result in every release.
fn hash(mut value: Value) -> String {
    // A host may have serde_json keep keys in their order, and a hash must not depend on that.
    value.sort_all_objects();
    let mut hash = 0xcbf2_9ce4_8422_2325_u64;
    for byte in value.to_string().bytes() {
        hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    }
    format!("{hash:016x}")
}
