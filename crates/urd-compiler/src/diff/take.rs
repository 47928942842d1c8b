//! Takes a snapshot of a compiled world.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use urd_emit::TypedWorld;
use urd_schema::Value;

use super::{digest::digests, order::ranked, snapshot::*};
use crate::{
    CompilationResult, World,
    definition_index::DefinitionIndex,
    diagnostics::Diagnostic,
    facts::{FactSet, JumpTarget, PropertyDependencyIndex},
    span::Span,
};

impl DiffSnapshot {
    /// Takes a snapshot of a compilation. If the world has errors, it has only what the facts tell.
    pub fn from_compilation(result: &CompilationResult) -> Self {
        let Some(facts) = &result.fact_set else { return Self::default() };
        Self::new(
            facts,
            facts.compiled.as_deref(),
            result.diagnostics.all(),
            result.definition_index.as_ref(),
        )
    }

    /// Returns `None` if the world has errors.
    pub fn of(world: &World<'_>) -> Option<Self> {
        let compiled = world.typed()?;
        // A place that cannot be reached belongs in the snapshot even if the project silences the warning.
        let diagnostics = world.allowing_nothing().diagnostics();
        Some(Self::new(
            &world.facts()?,
            Some(&compiled),
            &diagnostics,
            world.definitions().as_ref(),
        ))
    }

    fn new(
        facts: &FactSet,
        compiled: Option<&TypedWorld>,
        diagnostics: &[Diagnostic],
        definitions: Option<&DefinitionIndex>,
    ) -> Self {
        let mut snapshot = Self::default();
        if let Some(compiled) = compiled {
            snapshot.add_entities(compiled);
            snapshot.add_locations(compiled);
            let sections = compiled.full.dialogue.iter();
            snapshot.sections =
                sections.map(|(id, _)| (id.to_string(), SectionSnapshot::default())).collect();
            snapshot.digests = digests(&compiled.full);
            snapshot.ranked = Some(ranked(&compiled.full));
        }
        snapshot.add_facts(facts);
        snapshot.add_diagnostics(facts, diagnostics, definitions);
        if let Some(start) = compiled.and_then(|compiled| compiled.full.world.start.as_ref()) {
            snapshot.add_cut_off(start);
        }
        snapshot
    }

    fn add_entities(&mut self, compiled: &TypedWorld) {
        let text = |value: &Value| match value {
            Value::Text(text) => text.clone(),
            other => other.to_string(),
        };
        for (name, entity) in compiled.v1_entities.iter() {
            let properties =
                entity.properties.iter().map(|(name, value)| (name.to_string(), text(value)));
            let entity = EntitySnapshot {
                entity_type: entity.r#type.to_string(),
                properties: properties.collect(),
                container: None,
            };
            self.entities.insert(format!("@{name}"), entity);
        }
    }

    fn add_locations(&mut self, compiled: &TypedWorld) {
        for ((id, location), description) in
            compiled.full.locations.iter().zip(&compiled.v1_descriptions)
        {
            let entity_ids: Vec<_> =
                location.contains.iter().map(|name| format!("@{name}")).collect();
            for entity in &entity_ids {
                self.entities.entry(entity.clone()).or_default().container = Some(id.to_string());
            }
            let display_name = description.clone().unwrap_or_else(|| id.to_string());
            self.locations.insert(id.to_string(), LocationSnapshot { display_name, entity_ids });
        }
    }

    fn add_facts(&mut self, facts: &FactSet) {
        let target = |index: usize| match &facts.jumps()[index].target {
            JumpTarget::Section(id) => id.clone(),
            JumpTarget::Exit(id) => format!("exit:{id}"),
            JumpTarget::End => "__end__".to_owned(),
        };
        for exit in facts.exits() {
            let from = exit.from_location.clone();
            let to = exit.to_location.clone();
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
            facts.choices().iter().flat_map(|choice| &choice.jump_indices).collect();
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
            let read_count = index.reads_of(key).len();
            let write_count = index.writes_of(key).len();
            let orphaned = index.orphan_status(key).map(str::to_owned);
            self.properties.insert(
                format!("{}.{}", key.entity_type, key.property),
                PropertySnapshot { read_count, write_count, orphaned },
            );
        }
        self.properties.sort_keys();
    }

    /// Records the locations that no chain of exits leads to. In a snapshot that is what URD430 means, even if
    /// a `move` leads there.
    fn add_cut_off(&mut self, start: &str) {
        let mut exits = FxHashMap::<_, Vec<_>>::default();
        for exit in self.exits.values() {
            exits.entry(exit.from.as_str()).or_default().push(exit.to.as_str());
        }
        let mut reached = FxHashSet::default();
        let mut open = vec![start];
        while let Some(location) = open.pop() {
            if reached.insert(location) {
                open.extend(exits.get(location).into_iter().flatten());
            }
        }
        for id in self.locations.keys().filter(|id| !reached.contains(id.as_str())) {
            self.diagnostic_keys
                .insert(DiagnosticKey { code: "URD430".to_owned(), target_id: id.clone() });
        }
    }

    fn add_diagnostics(
        &mut self,
        facts: &FactSet,
        diagnostics: &[Diagnostic],
        definitions: Option<&DefinitionIndex>,
    ) {
        let line = |span: &Span| (span.file.clone(), span.start_line);
        let locations =
            definitions.into_iter().flat_map(DefinitionIndex::iter).filter_map(|(key, entry)| {
                Some((("URD430", line(&entry.span)), key.strip_prefix("location:")?))
            });
        let sections = facts.choices().iter().map(|choice| {
            (("URD432", line(&choice.span)), choice.section.rsplit('/').next().unwrap_or_default())
        });
        let targets: IndexMap<_, _> = locations.chain(sections).collect();
        for diagnostic in diagnostics {
            let target = targets.get(&(diagnostic.code.as_str(), line(&diagnostic.span)));
            if let Some(&id) = target {
                self.diagnostic_keys.insert(DiagnosticKey {
                    code: diagnostic.code.clone(),
                    target_id: id.to_owned(),
                });
            }
        }
    }
}
