//! Gives a name to each enum of a world. In a story, an enum has only its words.

use std::collections::{BTreeMap, HashMap};

use urd_runtime::{Interface, Signature, Type};

use crate::identifiers::{Case, identifiers};

/// Where a type is declared.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Site<'i> {
    Hosted(&'i str),
    Parameter { cue: &'i str, name: &'i str },
    Answer(&'i str),
}

pub(crate) struct NamedEnum<'i> {
    pub(crate) identifier: String,
    pub(crate) words: &'i [String],
}

pub(crate) struct Enums<'i> {
    by_name: BTreeMap<String, NamedEnum<'i>>,
    name_at: HashMap<Site<'i>, String>,
}

impl<'i> Enums<'i> {
    pub(crate) fn new(interface: &'i Interface, reserved: &[&str]) -> Self {
        let mut found = hosted_enums(interface);
        for Signature { name: cue, parameters, result, .. } in
            interface.cues.iter().chain(&interface.questions)
        {
            for parameter in parameters {
                let name = &parameter.name;
                found.extend(
                    words_of(&parameter.ty).map(|words| {
                        (Site::Parameter { cue, name }, format!("{cue} {name}"), words)
                    }),
                );
            }
            found.extend(
                result
                    .as_ref()
                    .and_then(words_of)
                    .map(|words| (Site::Answer(cue), format!("{cue}: answer"), words)),
            );
        }

        let words_by_name: BTreeMap<_, _> =
            found.iter().map(|(_, name, words)| (name.clone(), *words)).collect();
        let identifiers = identifiers(words_by_name.keys(), Case::Pascal, reserved);
        let mut by_name = BTreeMap::new();
        for ((name, words), identifier) in words_by_name.into_iter().zip(identifiers) {
            by_name.insert(name, NamedEnum { identifier, words });
        }
        Self { by_name, name_at: found.into_iter().map(|(site, name, _)| (site, name)).collect() }
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &NamedEnum<'i>> {
        self.by_name.values()
    }

    /// The identifier of the enum that the type at `site` is, or is a list of.
    pub(crate) fn at(&self, site: Site<'i>) -> &str {
        &self.by_name[&self.name_at[&site]].identifier
    }
}

/// Properties that have one name and the same words share an enum, which has that name.
fn hosted_enums(interface: &Interface) -> Vec<(Site<'_>, String, &[String])> {
    let mut by_property = BTreeMap::<&str, Vec<(&str, &[String])>>::new();
    for hosted in &interface.hosted {
        if let Some(words) = words_of(&hosted.ty) {
            let property =
                hosted.name.split_once('.').map_or(&*hosted.name, |(_, property)| property);
            by_property.entry(property).or_default().push((&hosted.name, words));
        }
    }
    let mut found = Vec::new();
    for (property, paths) in by_property {
        let is_shared = paths.iter().all(|(_, words)| *words == paths[0].1);
        for (path, words) in paths {
            found.push((
                Site::Hosted(path),
                if is_shared { property } else { path }.to_owned(),
                words,
            ));
        }
    }
    found
}

fn words_of(ty: &Type) -> Option<&[String]> {
    match ty {
        Type::Enum(words) => Some(words),
        Type::List(Some(element)) => words_of(element),
        _ => None,
    }
}
