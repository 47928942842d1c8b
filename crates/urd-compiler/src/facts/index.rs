//! The facts by property.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{FactSet, PropertyKey};

/// For each property, where it is read and written. Keys come sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PropertyDependencyIndex {
    properties: BTreeMap<PropertyKey, Uses>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Uses {
    reads: Vec<usize>,
    writes: Vec<usize>,
}

impl PropertyDependencyIndex {
    /// Indexes `facts`.
    pub fn build(facts: &FactSet) -> Self {
        let mut properties = BTreeMap::<_, Uses>::new();
        for (index, read) in facts.reads().iter().enumerate() {
            properties.entry(read.key()).or_default().reads.push(index);
        }
        for (index, write) in facts.writes().iter().enumerate() {
            properties.entry(write.key()).or_default().writes.push(index);
        }
        Self { properties }
    }

    /// Indices into [`FactSet::reads`].
    pub fn reads_of(&self, key: &PropertyKey) -> &[usize] {
        self.properties.get(key).map_or(&[], |uses| &uses.reads)
    }

    /// Indices into [`FactSet::writes`].
    pub fn writes_of(&self, key: &PropertyKey) -> &[usize] {
        self.properties.get(key).map_or(&[], |uses| &uses.writes)
    }

    /// The properties that are read.
    pub fn read_properties(&self) -> impl Iterator<Item = &PropertyKey> {
        self.keys_where(|uses| !uses.reads.is_empty())
    }

    /// The properties that are written.
    pub fn written_properties(&self) -> impl Iterator<Item = &PropertyKey> {
        self.keys_where(|uses| !uses.writes.is_empty())
    }

    /// The properties that are only read.
    pub fn read_but_never_written(&self) -> Vec<&PropertyKey> {
        self.keys_where(|uses| uses.writes.is_empty()).collect()
    }

    /// The properties that are only written.
    pub fn written_but_never_read(&self) -> Vec<&PropertyKey> {
        self.keys_where(|uses| uses.reads.is_empty()).collect()
    }

    /// `{"properties": […], "summary": {…}}`
    pub fn to_json(&self) -> serde_json::Value {
        serde_json::json!(self)
    }

    fn keys_where(&self, test: fn(&Uses) -> bool) -> impl Iterator<Item = &PropertyKey> {
        self.properties.iter().filter(move |(_, uses)| test(uses)).map(|(key, _)| key)
    }
}

#[derive(Serialize)]
struct IndexJson<'a> {
    properties: Vec<PropertyJson<'a>>,
    summary: SummaryJson,
}

#[derive(Serialize)]
struct PropertyJson<'a> {
    #[serde(flatten)]
    key: &'a PropertyKey,
    read_count: usize,
    write_count: usize,
    read_indices: &'a [usize],
    write_indices: &'a [usize],
    orphaned: Option<&'static str>,
}

#[derive(Serialize)]
struct SummaryJson {
    total_properties: usize,
    total_reads: usize,
    total_writes: usize,
    read_never_written: usize,
    written_never_read: usize,
}

/// In the form of [`PropertyDependencyIndex::to_json`].
impl Serialize for PropertyDependencyIndex {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let properties = self.properties.iter().map(|(key, Uses { reads, writes })| PropertyJson {
            key,
            read_count: reads.len(),
            write_count: writes.len(),
            read_indices: reads,
            write_indices: writes,
            orphaned: orphan_status(reads.len(), writes.len()),
        });
        let summary = SummaryJson {
            total_properties: self.properties.len(),
            total_reads: self.properties.values().map(|uses| uses.reads.len()).sum(),
            total_writes: self.properties.values().map(|uses| uses.writes.len()).sum(),
            read_never_written: self.read_but_never_written().len(),
            written_never_read: self.written_but_never_read().len(),
        };
        IndexJson { properties: properties.collect(), summary }.serialize(serializer)
    }
}

pub(crate) fn orphan_status(reads: usize, writes: usize) -> Option<&'static str> {
    match (reads, writes) {
        (_, 0) => Some("read_never_written"),
        (0, _) => Some("written_never_read"),
        _ => None,
    }
}
