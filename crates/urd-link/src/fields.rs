//! The world's own fields. Any file may set one, and the last in link order wins.

use smol_str::SmolStr;
use urd_db::{Code, Db, SourceFile, WorldId};
use urd_model::{Namespace, WorldField, declarations, front_pieces, slugify};

use crate::{
    finding::{Finding, Spot},
    import::import_graph,
    suggest::nearest,
    table::symbol_table,
};

/// The world fields that a file sets, in source order. A field may be there twice.
#[salsa::tracked(returns(deref))]
pub fn world_fields(db: &dyn Db, file: SourceFile) -> Vec<(WorldField, SmolStr)> {
    front_pieces(db, file).flat_map(|piece| &declarations(db, piece).fields).cloned().collect()
}

/// Whether the file sets a field of its world, as an entry does.
pub fn has_world_fields(db: &dyn Db, file: SourceFile) -> bool {
    !world_fields(db, file).is_empty()
}

#[derive(Debug, PartialEq, Eq)]
pub struct WorldInfo {
    pub name: SmolStr,
    /// The name without overlays, with which symbol keys begin.
    pub(crate) base_name: SmolStr,
    pub version: Option<SmolStr>,
    pub description: Option<SmolStr>,
    pub author: Option<SmolStr>,
    /// The ID of the first location. It is `None` if the field names none that exists.
    pub start: Option<SmolStr>,
    /// The ID of the first sequence. It is `None` if the field names none that exists.
    pub entry: Option<SmolStr>,
    pub seed: Option<i64>,
    pub is_hosted: bool,
    pub findings: Vec<Finding>,
}

#[salsa::tracked]
pub fn world_info(db: &dyn Db, world: WorldId) -> WorldInfo {
    let graph = import_graph(db, world);
    let settings: Vec<_> = graph
        .linked()
        .flat_map(|file| {
            world_fields(db, file)
                .iter()
                .enumerate()
                .map(move |(ordinal, field)| (file, ordinal, field))
        })
        .collect();
    let last_up_to = |wanted, layer: usize| {
        let found = settings
            .iter()
            .rfind(|(file, _, (field, _))| *field == wanted && graph.files[file].layer <= layer);
        found.map(|(file, ordinal, (_, value))| (Spot::Field(*ordinal).in_file(*file), value))
    };
    let last = |field| last_up_to(field, usize::MAX);
    let text =
        |field| last(field).map(|(_, value)| value.clone()).filter(|value| !value.is_empty());
    let mut findings = Vec::new();

    let valid_name = |name: &str| {
        Some(slugify(name)).filter(|slug| slug.is_ascii() && slug.starts_with(char::is_lowercase))
    };
    let stem_name = valid_name(&graph.files[&world.entry(db)].stem).unwrap_or("world".into());
    let name_up_to = |layer| {
        last_up_to(WorldField::Name, layer)
            .and_then(|(_, name)| valid_name(name))
            .unwrap_or(stem_name.clone())
    };
    if let Some((at, name)) = last(WorldField::Name).filter(|(_, name)| valid_name(name).is_none())
    {
        let finding =
            Finding::new(Code::WorldField, at, format!("'{name}' cannot be the world's name."));
        findings.push(finding.help("Start it with a letter a to z, and go on with such letters, digits and hyphens. A title can go in 'description'."));
    }

    let mut look_up = |field, namespace: Namespace, code, key: &str| {
        let (at, value) = last(field)?;
        let id = slugify(value);
        if symbol_table(db, world, namespace).get(&id).is_some() {
            return Some(id);
        }
        let nearest =
            nearest(db, world, at.file, namespace, &id, 0).map(|nearest| nearest.id().as_str());
        let finding = Finding::new(
            code,
            at,
            format!("'{key}' is '{value}', but no {} has this name.", namespace.noun()),
        );
        findings.push(finding.did_you_mean(nearest));
        None
    };
    WorldInfo {
        name: name_up_to(usize::MAX),
        base_name: name_up_to(0),
        version: text(WorldField::Version),
        description: text(WorldField::Description),
        author: text(WorldField::Author),
        start: look_up(WorldField::Start, Namespace::Location, Code::UnknownStart, "start"),
        entry: look_up(WorldField::Entry, Namespace::Sequence, Code::UnknownEntry, "entry"),
        seed: text(WorldField::Seed).and_then(|seed| seed.parse().ok()),
        is_hosted: text(WorldField::Hosted).is_some_and(|value| value == "true"),
        findings,
    }
}
