//! Gives each reference in a piece its target.

mod meanings;

use std::{borrow::Cow, sync::Arc};

use rustc_hash::FxHashSet;
use smol_str::SmolStr;
use urd_db::{Db, Piece, SourceFile, WorldId};
use urd_model::{
    Block, Excerpt, Namespace, PieceModel, RefId, Reference, Role, RuleId, Settled, Type,
    piece_model, settle,
};

use crate::{
    scope::{VisibleScope, visible_scope},
    target::{Miss, Problem, Target, Types},
};

/// A piece of a file's resolution. It is the key of the piece's checks and output, and stays the same
/// while the piece is edited.
#[salsa::tracked(debug)]
pub struct ResolvedPiece<'db> {
    #[returns(copy)]
    pub world: WorldId,
    #[returns(copy)]
    pub piece: Piece,
    // It is made again only if its model or scope has changed, and then it has changed too.
    #[tracked]
    #[no_eq]
    pub(crate) resolution: Resolution,
}

#[derive(Debug)]
pub struct Resolution {
    pub(crate) model: Arc<PieceModel>,
    pub(crate) scope: Arc<VisibleScope>,
    /// One for each reference, block after block.
    pub(crate) targets: Vec<Target>,
    types: Vec<Arc<Type>>,
    /// The references that failed, each with the index of its block.
    pub problems: Vec<(usize, RefId, Problem)>,
    /// The blocks that [settling](settle) has changed, each with its index. They count in place of the model's.
    settled: Vec<(usize, Block)>,
    /// The text that has been resolved, if that is no piece of a source.
    pub(crate) excerpt: Option<Box<Excerpt>>,
}

impl Resolution {
    #[inline]
    pub(crate) fn block(&self, index: usize) -> &Block {
        match self.settled.binary_search_by_key(&index, |(index, _)| *index) {
            Ok(found) => &self.settled[found].1,
            Err(_) => &self.model.blocks[index],
        }
    }

    pub(crate) fn slice(&self, types: Types) -> &[Arc<Type>] {
        &self.types[types.indices()]
    }
}

/// What each reference in a file stands for, piece by piece. The file must be
/// [linked](crate::linked_files) in `world`.
#[salsa::tracked(returns(deref))]
pub fn resolve_file(db: &dyn Db, world: WorldId, file: SourceFile) -> Vec<ResolvedPiece<'_>> {
    file.readable_pieces(db).iter().map(|&piece| resolve_piece(db, world, piece)).collect()
}

/// One piece of [`resolve_file`], for a query that must not depend on the file's other pieces.
#[salsa::tracked(returns(copy))]
pub fn resolve_piece(db: &dyn Db, world: WorldId, piece: Piece) -> ResolvedPiece<'_> {
    let resolution = resolve(db, world, piece_model(db, piece), visible_scope(db, world, piece));
    ResolvedPiece::new(db, world, piece, resolution)
}

pub(crate) fn resolve(
    db: &dyn Db,
    world: WorldId,
    model: &Arc<PieceModel>,
    scope: &Arc<VisibleScope>,
) -> Resolution {
    let mut out = Resolution {
        model: model.clone(),
        scope: scope.clone(),
        targets: Vec::with_capacity(model.blocks.iter().map(|block| block.references.len()).sum()),
        types: scope.types.clone(),
        problems: Vec::new(),
        settled: Vec::new(),
        excerpt: None,
    };
    for (index, block) in model.blocks.iter().enumerate().take(scope.blocks.len()) {
        let mut resolver =
            Resolver { db, world, block, start: out.targets.len(), selected: None, out: &mut out };
        for id in RefId::all(block) {
            let answer =
                model.mentions.of_reference(index, id).map(|mention| &scope.answers[mention]);
            let (target, problem) = match answer {
                Some(answer) => (answer.target, answer.problem.clone()),
                None => match resolver.local(&block[id]) {
                    Ok(target) => (target, None),
                    Err(problem) => (Target::Unresolved, Some(problem)),
                },
            };
            resolver.out.targets.push(target);
            if let Some(problem) = problem {
                resolver.out.problems.push((index, id, problem));
            }
        }
        let settled = settle(block, &resolver);
        resolver.keep(index, settled);
    }
    out
}

struct Resolver<'a> {
    db: &'a dyn Db,
    world: WorldId,
    block: &'a Block,
    /// Where the block's targets start.
    start: usize,
    /// The latest select variable. It is kept because it may have many types, which take time to collect.
    selected: Option<(RuleId, Target)>,
    out: &'a mut Resolution,
}

impl Resolver<'_> {
    fn target(&self, id: RefId) -> Target {
        self.out.targets[self.start + id.index()]
    }

    /// Keeps the readings that count for the block, which has this index.
    fn keep(&mut self, index: usize, Settled { block, unread, out_of_sight }: Settled<'_>) {
        if let Cow::Owned(block) = block {
            self.out.settled.push((index, block));
        }
        if unread.is_empty() && out_of_sight.is_empty() {
            return;
        }
        let targets = &mut self.out.targets[self.start..];
        for id in out_of_sight {
            targets[id.index()] = Target::Unresolved;
            self.out.problems.push((index, id, Miss::NotImported(Namespace::Variable).into()));
        }
        for id in unread {
            targets[id.index()] = Target::Text;
        }
        let first = self.out.problems.partition_point(|(block, ..)| *block < index);
        let mut own = self.out.problems.split_off(first);
        own.retain(|(_, id, _)| targets[id.index()] != Target::Text);
        own.sort_by_key(|&(_, id, _)| id);
        self.out.problems.append(&mut own);
    }

    /// Resolves a reference that needs no look-up, since its own word or the references before it say what it
    /// is.
    fn local(&mut self, Reference { name, role, .. }: &Reference) -> Result<Target, Problem> {
        match *role {
            Role::Container => Ok(Target::Container),
            Role::TriggerProperty(_) if name == "container" => Ok(Target::Container),
            Role::Property(subject) | Role::TriggerProperty(subject) => {
                self.property(self.target(subject), name)
            }
            Role::Player => Ok(Target::Player(Types::default())),
            Role::Here => Ok(Target::Here),
            Role::NoType => {
                self.out.types.push(Type::untyped().clone());
                Ok(Target::Type(Types::one(self.out.types.len() - 1)))
            }
            Role::Target(tail) => self.bound(tail),
            Role::Selected(rule) => Ok(self.selected(rule)),
            _ => Err(Problem::Unbound),
        }
    }

    fn property(&self, subject: Target, name: &SmolStr) -> Result<Target, Problem> {
        let Some(types) = subject.types() else { return Ok(Target::Unresolved) };
        let mut first = None;
        for ty in self.out.slice(types) {
            first.get_or_insert(
                ty.properties.position(name).ok_or_else(|| Problem::NoProperty(ty.clone()))?,
            );
        }
        Ok(Target::Property(types, first.unwrap_or_default() as u32))
    }

    /// What `target` stands for. A bare name that ends a choice may have turned out to be a jump, and then the
    /// next choice further out counts.
    fn bound(&self, mut tail: Option<RefId>) -> Result<Target, Problem> {
        while let Some(id) = tail {
            tail = match (self.target(id), self.block[id].role) {
                (Target::Entity(types) | Target::Type(types), _) => {
                    return Ok(Target::Bound(types, id));
                }
                (Target::Unresolved, _) => return Ok(Target::Unresolved),
                (_, Role::ChoiceTail(outer)) => outer,
                _ => None,
            };
        }
        Err(Problem::Unbound)
    }

    fn selected(&mut self, rule: RuleId) -> Target {
        if let Some((_, target)) = self.selected.filter(|&(latest, _)| latest == rule) {
            return target;
        }
        let from = self.block[rule].select.iter().flat_map(|select| &select.from);
        let mut seen = FxHashSet::default();
        let types = from
            .filter_map(|&entity| self.target(entity).types()?.first())
            .filter(|&ty| seen.insert(ty));
        let types: Vec<_> = types.map(|index| self.out.types[index as usize].clone()).collect();
        let start = self.out.types.len();
        let target = Target::Selected(Types::new(start..start + types.len()));
        self.out.types.extend(types);
        self.selected = Some((rule, target));
        target
    }
}
