//! What a world reads, writes and jumps to, as flat lists for analysis.

mod collect;
mod index;
mod kinds;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::Serialize;
use urd_emit::TypedWorld;
use urd_model::join_id;

pub use self::{index::PropertyDependencyIndex, kinds::*};

/// The facts of a world. Each list is in link order, then source order.
///
/// ```
/// let source = "== talk\n+ Again -> talk\n+ Leave -> end\n";
/// let facts = urd_compiler::compile_source("main.urd.md", source).fact_set.unwrap();
/// let again = facts.choice_by_id("main/talk/again").unwrap();
/// assert_eq!(facts.jumps()[again.jump_indices[0]].from_section, "main/talk");
/// ```
#[derive(Clone, Debug, Default, Serialize)]
pub struct FactSet {
    reads: Vec<PropertyRead>,
    writes: Vec<PropertyWrite>,
    exits: Vec<ExitEdge>,
    jumps: Vec<JumpEdge>,
    choices: Vec<ChoiceFact>,
    rules: Vec<RuleFact>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    uses: Vec<PropertyUse>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    cues: Vec<CueFact>,
    #[serde(skip)]
    sites: FxHashMap<FactSite, SiteFacts>,
    /// The compiled world, from which a snapshot takes its digests. It is kept here only in a
    /// [`CompilationResult`](crate::CompilationResult), which has no other place for it.
    #[serde(skip)]
    pub(crate) compiled: Option<Arc<TypedWorld>>,
}

#[derive(Clone, Debug, Default)]
struct SiteFacts {
    /// If the site is a choice, an exit or a rule, its index in the list of its kind.
    own: Option<usize>,
    reads: Vec<usize>,
    writes: Vec<usize>,
    jumps: Vec<usize>,
}

impl FactSet {
    /// Each comparison of a declared property.
    pub fn reads(&self) -> &[PropertyRead] {
        &self.reads
    }

    /// Each `=`, `+` and `-` on a declared property.
    pub fn writes(&self) -> &[PropertyWrite] {
        &self.writes
    }

    /// Each other use of a declared property's value.
    pub fn uses(&self) -> &[PropertyUse] {
        &self.uses
    }

    /// Each effect that gives a declared cue.
    pub fn cues(&self) -> &[CueFact] {
        &self.cues
    }

    /// Each exit whose destination is known.
    pub fn exits(&self) -> &[ExitEdge] {
        &self.exits
    }

    /// Each jump whose target is known, and each way from a choice or section to a gather.
    pub fn jumps(&self) -> &[JumpEdge] {
        &self.jumps
    }

    /// Each choice, a parent before its children.
    pub fn choices(&self) -> &[ChoiceFact] {
        &self.choices
    }

    /// Each rule.
    pub fn rules(&self) -> &[RuleFact] {
        &self.rules
    }

    /// The choice with this ID.
    pub fn choice_by_id(&self, id: &str) -> Option<&ChoiceFact> {
        self.choices.get(self.sites.get(&FactSite::Choice(id.to_owned()))?.own?)
    }

    /// The exit with the ID `location/name`.
    pub fn exit_by_id(&self, id: &str) -> Option<&ExitEdge> {
        self.exits.get(self.sites.get(&FactSite::Exit(id.to_owned()))?.own?)
    }

    /// The exit of this location with this name.
    pub fn exit_by_location_and_name(&self, location: &str, name: &str) -> Option<&ExitEdge> {
        self.exit_by_id(&join_id(location, name))
    }

    /// The rule with this name.
    pub fn rule_by_id(&self, id: &str) -> Option<&RuleFact> {
        self.rules.get(self.sites.get(&FactSite::Rule(id.to_owned()))?.own?)
    }

    /// The indices into [`FactSet::reads`] of those at a site.
    pub fn read_indices_for_site(&self, site: &FactSite) -> &[usize] {
        self.sites.get(site).map_or(&[], |facts| &facts.reads)
    }

    /// The indices into [`FactSet::writes`] of those at a site.
    pub fn write_indices_for_site(&self, site: &FactSite) -> &[usize] {
        self.sites.get(site).map_or(&[], |facts| &facts.writes)
    }

    /// An object of the lists. `uses` and `cues` are left out if they are empty.
    pub fn to_json(&self) -> serde_json::Value {
        serde_json::json!(self)
    }
}
