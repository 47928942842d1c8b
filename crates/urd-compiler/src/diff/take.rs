//! Takes a snapshot of a compiled world.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::Value;

use super::{digest, snapshot::*};
use crate::{
    CompilationResult, Schema, World,
    diagnostics::Diagnostic,
    facts::{FactSet, JumpTarget, PropertyDependencyIndex},
    span::Span,
};

type Group<T = Value> = IndexMap<String, T>;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Full {
    world: Value,
    types: Group,
    entities: Group,
    locations: Group,
    rules: Group,
    sequences: Group,
    dialogue: Group,
}

/// What a snapshot has in the words of the v1 schema.
#[derive(Default, Deserialize)]
#[serde(default)]
struct V1 {
    entities: Group<Entity>,
    locations: Group<Location>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Entity {
    r#type: String,
    properties: Group,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Location {
    description: Option<String>,
    contains: Vec<String>,
}

/// The compiler's output may be a little deeper than serde_json allows by default.
fn parse<T: DeserializeOwned + Default>(json: Option<&str>) -> T {
    let mut input = serde_json::Deserializer::from_str(json.unwrap_or("{}"));
    input.disable_recursion_limit();
    T::deserialize(&mut input).unwrap_or_default()
}

impl DiffSnapshot {
    /// Of a world with errors, it has only what the facts tell.
    pub fn from_compilation(result: &CompilationResult) -> Self {
        let Some(facts) = &result.fact_set else { return Self::default() };
        let locations = result.definition_index.iter().flat_map(|it| it.iter());
        let locations =
            locations.filter_map(|(key, it)| Some((key.strip_prefix("location:")?, &it.span)));
        Self::new(
            facts,
            result.world.as_deref(),
            facts.full_output.as_deref(),
            result.diagnostics.all(),
            locations.collect(),
        )
    }

    /// Nothing if the world has errors.
    pub fn of(world: &World<'_>) -> Option<Self> {
        let (full, v1) = (
            world.json(Schema::Full)?.to_string(),
            world.json(Schema::V1).map(|it| it.to_string()),
        );
        // What a project silences is still so.
        let diagnostics = world.allowing_nothing().diagnostics();
        let definitions = world.definitions()?;
        let locations = definitions
            .iter()
            .filter_map(|(key, it)| Some((key.strip_prefix("location:")?, &it.span)));
        Some(Self::new(
            &world.facts()?,
            v1.as_deref().or(Some(&full)),
            Some(&full),
            &diagnostics,
            locations.collect(),
        ))
    }

    fn new(
        facts: &FactSet,
        v1: Option<&str>,
        full: Option<&str>,
        diagnostics: &[Diagnostic],
        locations: Vec<(&str, &Span)>,
    ) -> Self {
        let (mut snapshot, has_digests, full) =
            (Self::default(), full.is_some(), parse::<Full>(full));
        snapshot.add_declarations(parse(v1));
        snapshot.sections =
            full.dialogue.keys().map(|id| (id.clone(), SectionSnapshot::default())).collect();
        snapshot.add_facts(facts);
        snapshot.add_diagnostics(facts, diagnostics, &locations);
        let groups = [
            ("entity", full.entities),
            ("location", full.locations),
            ("section", full.dialogue),
            ("rule", full.rules),
            ("type", full.types),
            ("sequence", full.sequences),
        ];
        for (category, group) in groups {
            for (id, thing) in group {
                let id = if category == "entity" { format!("@{id}") } else { id };
                digest::add(&mut snapshot.digests, category, &id, thing);
            }
        }
        if has_digests {
            digest::add(&mut snapshot.digests, "world", "world", full.world);
        }
        snapshot
    }

    fn add_declarations(&mut self, V1 { entities, locations }: V1) {
        let text =
            |value: Value| if let Value::String(text) = value { text } else { value.to_string() };
        for (name, Entity { r#type, properties }) in entities {
            let properties =
                properties.into_iter().map(|(name, value)| (name, text(value))).collect();
            self.entities.insert(
                format!("@{name}"),
                EntitySnapshot { entity_type: r#type, properties, container: None },
            );
        }
        for (id, Location { description, contains }) in locations {
            let entity_ids: Vec<_> = contains.iter().map(|name| format!("@{name}")).collect();
            for entity in &entity_ids {
                self.entities.entry(entity.clone()).or_default().container = Some(id.clone());
            }
            self.locations.insert(
                id.clone(),
                LocationSnapshot { display_name: description.unwrap_or(id), entity_ids },
            );
        }
    }

    fn add_facts(&mut self, facts: &FactSet) {
        let target = |index: usize| match &facts.jumps()[index].target {
            JumpTarget::Section(id) => id.clone(),
            JumpTarget::Exit(id) => format!("exit:{id}"),
            JumpTarget::End => "__end__".to_owned(),
        };
        for exit in facts.exits() {
            let (from, to) = (exit.from_location.clone(), exit.to_location.clone());
            self.exits.insert(
                exit.exit_id(),
                ExitSnapshot {
                    from,
                    to,
                    is_conditional: exit.is_conditional,
                    guard_count: exit.guard_reads.len(),
                },
            );
        }
        for choice in facts.choices() {
            let entry = ChoiceSnapshot {
                label: choice.label.clone(),
                sticky: choice.sticky,
                condition_count: choice.condition_reads.len(),
                effect_count: choice.effect_writes.len(),
                jump_targets: choice.jump_indices.iter().copied().map(target).collect(),
            };
            self.choices.insert(choice.choice_id.clone(), entry);
            if let Some(section) = self.sections.get_mut(&choice.section) {
                section.choice_ids.push(choice.choice_id.clone());
            }
        }
        let of_choices: FxHashSet<_> =
            facts.choices().iter().flat_map(|it| &it.jump_indices).collect();
        for (index, jump) in
            facts.jumps().iter().enumerate().filter(|(index, _)| !of_choices.contains(index))
        {
            if let Some(section) = self.sections.get_mut(&jump.from_section) {
                section.jump_targets.push(target(index));
            }
        }
        for rule in facts.rules() {
            self.rules.insert(
                rule.rule_id.clone(),
                RuleSnapshot {
                    condition_count: rule.condition_reads.len(),
                    effect_count: rule.effect_writes.len(),
                },
            );
        }
        let index = PropertyDependencyIndex::build(facts);
        for key in index.read_properties().chain(index.written_properties()) {
            let (read_count, write_count) = (index.reads_of(key).len(), index.writes_of(key).len());
            let orphaned = crate::facts::orphan_status(read_count, write_count).map(str::to_owned);
            self.properties.insert(
                format!("{}.{}", key.entity_type, key.property),
                PropertySnapshot { read_count, write_count, orphaned },
            );
        }
        self.properties.sort_keys();
    }

    fn add_diagnostics(
        &mut self,
        facts: &FactSet,
        diagnostics: &[Diagnostic],
        locations: &[(&str, &Span)],
    ) {
        let line = |span: &Span| (span.file.clone(), span.start_line);
        let locations = locations.iter().map(|&(id, span)| (("URD430", line(span)), id));
        let sections = facts.choices().iter().map(|it| {
            (("URD432", line(&it.span)), it.section.rsplit('/').next().unwrap_or_default())
        });
        let targets: IndexMap<_, _> = locations.chain(sections).collect();
        for it in diagnostics {
            let target = targets.get(&(it.code.as_str(), line(&it.span)));
            self.diagnostic_keys.extend(
                target.map(|&id| DiagnosticKey { code: it.code.clone(), target_id: id.to_owned() }),
            );
        }
    }
}
