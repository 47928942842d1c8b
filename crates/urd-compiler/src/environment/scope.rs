//! The names that can be used at a node.

use rustc_hash::FxHashSet;

use super::{Index, Node, NodeKind};
use crate::SymbolKind;

/// What scopes are put together from, for one file.
#[derive(Default)]
pub(super) struct FileScope {
    /// The file itself, and those that it imports.
    pub(super) sees: Vec<Index>,
    /// The types, entities, locations and cues that seeing this file brings into scope.
    pub(super) provides: Vec<Index>,
    pub(super) sections: Vec<Index>,
}

/// The names that can be used at a [`Node`], with what they stand for.
#[derive(Clone, Copy, Debug)]
pub struct Scope<'e>(pub(super) Node<'e>);

impl<'e> Scope<'e> {
    /// Innermost first: `target` or a select variable, the location's exits, the file's sections,
    /// the types, entities, locations and cues of the file and its imports, and what is built in.
    pub fn iter(self) -> impl Iterator<Item = (&'e str, Node<'e>)> {
        let node = self.0;
        let ancestors = std::iter::successors(Some(node), |node| node.parent());
        let of_kind = |kind| move |node: &Node<'_>| node.kind() == NodeKind::Declaration(kind);

        let target = ancestors
            .clone()
            .find_map(|ancestor| node.environment.at(ancestor.stored().binds_target?).target());
        let variables = ancestors
            .clone()
            .filter(of_kind(SymbolKind::Rule))
            .flat_map(Node::children)
            .filter(of_kind(SymbolKind::Variable));
        let location = node.stored().location.map(|index| node.environment.at(index));
        let exits = location.into_iter().flat_map(Node::children).filter(of_kind(SymbolKind::Exit));
        let file =
            ancestors.clone().find_map(|ancestor| node.environment.0.files.get(&ancestor.index));
        let declared = file.into_iter().flat_map(move |file| {
            let provided =
                file.sees.iter().flat_map(move |seen| &node.environment.0.files[seen].provides);
            file.sections.iter().chain(provided).map(move |&index| node.environment.at(index))
        });
        let builtins = node.environment.at(0).children().filter(of_kind(SymbolKind::Builtin));

        let mut seen = FxHashSet::default();
        let named = variables
            .chain(exits)
            .chain(declared)
            .chain(builtins)
            .filter(move |symbol| seen.insert(symbol.index));
        target
            .map(|target| ("target", target))
            .into_iter()
            .chain(named.map(|symbol| (symbol.name(), symbol)))
    }

    /// What `name` stands for among the declarations of this kind. A location also goes by its ID.
    pub fn get(self, kind: SymbolKind, name: &str) -> Option<Node<'e>> {
        let id = (kind == SymbolKind::Location).then(|| urd_model::slugify(name));
        let fits = |declared: &str| {
            declared == name || id.as_ref().is_some_and(|id| urd_model::slugify(declared) == *id)
        };
        self.iter()
            .find(|&(declared, node)| node.kind() == NodeKind::Declaration(kind) && fits(declared))
            .map(|(_, node)| node)
    }
}
