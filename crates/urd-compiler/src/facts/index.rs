//! The facts by property.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{FactSet, PropertyKey};

/// Says for each property where it is read and written. Keys come sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PropertyDependencyIndex {
    properties: BTreeMap<PropertyKey, Uses>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Uses {
    reads: Vec<usize>,
    writes: Vec<usize>,
    others: Vec<usize>,
}

impl Uses {
    fn status(&self) -> Option<&'static str> {
        match (self.reads.len(), self.others.len(), self.writes.len()) {
            (1.., _, 0) => Some("read_never_written"),
            (0, 0, 1..) => Some("written_never_read"),
            _ => None,
        }
    }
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
        for (index, other) in facts.uses().iter().enumerate() {
            properties.entry(other.key.clone()).or_default().others.push(index);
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

    /// Indices into [`FactSet::uses`].
    pub fn uses_of(&self, key: &PropertyKey) -> &[usize] {
        self.properties.get(key).map_or(&[], |uses| &uses.others)
    }

    pub(crate) fn orphan_status(&self, key: &PropertyKey) -> Option<&'static str> {
        self.properties.get(key)?.status()
    }

    /// The properties that are read.
    pub fn read_properties(&self) -> impl Iterator<Item = &PropertyKey> {
        self.keys_where(|uses| !uses.reads.is_empty())
    }

    /// The properties that are written.
    pub fn written_properties(&self) -> impl Iterator<Item = &PropertyKey> {
        self.keys_where(|uses| !uses.writes.is_empty())
    }

    /// The properties that are tested, and never written.
    pub fn read_but_never_written(&self) -> Vec<&PropertyKey> {
        self.keys_where(|uses| uses.writes.is_empty() && !uses.reads.is_empty()).collect()
    }

    /// The properties that are only written.
    pub fn written_but_never_read(&self) -> Vec<&PropertyKey> {
        self.keys_where(|uses| uses.reads.is_empty() && uses.others.is_empty()).collect()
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
    #[serde(skip_serializing_if = "<[usize]>::is_empty")]
    use_indices: &'a [usize],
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

/// It serialises to the form of [`PropertyDependencyIndex::to_json`].
impl Serialize for PropertyDependencyIndex {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let properties =
            self.properties.iter().map(|(key, uses @ Uses { reads, writes, others })| {
                PropertyJson {
                    key,
                    read_count: reads.len(),
                    write_count: writes.len(),
                    read_indices: reads,
                    write_indices: writes,
                    use_indices: others,
                    orphaned: uses.status(),
                }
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
