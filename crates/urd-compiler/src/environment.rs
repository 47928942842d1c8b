//! The linked world as a frozen tree: world, files, declarations, references, lines.

mod build;
mod data;
mod lines;
mod scope;

use std::{fmt, sync::Arc};

use rustc_hash::FxHashMap;

pub use self::{
    data::{Change, NodeData, Operand, Test},
    scope::Scope,
};
use crate::{SymbolKey, SymbolKind, diagnostics::Diagnostic, span::Span};

/// The linked world as a tree that owns its data.
///
/// It never changes, whatever happens to its workspace, and never blocks an edit. A clone is cheap
/// and can go to another thread. A world with errors has one too. What an overlay replaces is not
/// in it.
///
/// ```
/// use urd_compiler::{Project, Workspace};
///
/// let mut workspace = Workspace::in_memory();
/// workspace.set_file("mill.urd.md", "# Yard\n-> in: Hall\n# Hall\n");
/// let environment = workspace.world(&Project::new("mill.urd.md")).environment();
/// workspace.remove_file("mill.urd.md");
///
/// let hall = environment.find("mill::location::hall").unwrap();
/// let exit = hall.references().next().unwrap().parent().unwrap();
/// assert_eq!((exit.name(), exit.span().start_line), ("in", 2));
/// ```
#[derive(Clone)]
pub struct Environment(Arc<Tree>);

#[derive(Default)]
struct Tree {
    /// A hash of all that the tree is made from.
    sources: u64,
    /// All nodes. The world is the first, and each parent comes before its children.
    nodes: Vec<Data>,
    keys: FxHashMap<Arc<str>, Index>,
    files: FxHashMap<Index, scope::FileScope>,
}

type Index = usize;

struct Data {
    kind: NodeKind,
    name: Box<str>,
    span: Span,
    key: Option<SymbolKey>,
    compiled_id: Option<Box<str>>,
    parent: Option<Index>,
    children: Vec<Index>,
    target: Option<Index>,
    references: Vec<Index>,
    problems: Vec<Diagnostic>,
    /// The location whose exits a jump could name here.
    location: Option<Index>,
    /// If this is a choice, the reference that says what `target` stands for inside it.
    binds_target: Option<Index>,
    detail: Option<Box<Detail>>,
}

/// The fields that only lines and their owners have. They are boxed to keep the other nodes small.
#[derive(Default)]
struct Detail {
    data: Option<NodeData>,
    manner: Option<String>,
    tag: Option<String>,
    element: Option<Box<NodeData>>,
    gate: Vec<Index>,
    steps: Vec<Index>,
    exhausted: Vec<Index>,
    mentions: Vec<Index>,
}

/// Names a node. The same sources give the same IDs, and other sources give none of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId {
    sources: u64,
    index: Index,
}

/// What a [`Node`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// The root. Its children are the built-in names, then the files in link order.
    World,
    /// A source file.
    File,
    /// Something that is declared, or built in.
    Declaration(SymbolKind),
    /// A use of a name, or the path of an import.
    Reference,
    /// Text, a condition, a branch, an effect or a jump, as its [data](Node::data) tells. A line is
    /// none of its parent's [children](Node::children), but in its [gate](Node::gate) or [steps](Node::steps).
    Line,
}

impl Environment {
    /// The world.
    pub fn root(&self) -> Node<'_> {
        self.at(0)
    }

    /// The node with this ID, in constant time. Returns `None` if the ID comes from other sources.
    pub fn node(&self, id: NodeId) -> Option<Node<'_>> {
        (id.sources == self.0.sources && id.index < self.0.nodes.len()).then(|| self.at(id.index))
    }

    /// All nodes but the lines, each parent before its children.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.all().filter(|node| node.kind() != NodeKind::Line)
    }

    /// All lines, each branch before those inside it.
    pub fn lines(&self) -> impl Iterator<Item = Node<'_>> {
        self.all().filter(|node| node.kind() == NodeKind::Line)
    }

    fn all(&self) -> impl Iterator<Item = Node<'_>> {
        (0..self.0.nodes.len()).map(|index| self.at(index))
    }

    fn at(&self, index: Index) -> Node<'_> {
        Node { environment: self, index }
    }

    /// The declaration with this [`SymbolKey`].
    pub fn find(&self, key: &str) -> Option<Node<'_>> {
        self.0.keys.get(key).map(|&index| self.at(index))
    }
}

impl fmt::Debug for Environment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Environment")
            .field("name", &self.root().name())
            .field("nodes", &self.0.nodes.len())
            .finish()
    }
}

/// A part of an [`Environment`].
#[derive(Clone, Copy)]
pub struct Node<'e> {
    environment: &'e Environment,
    index: Index,
}

impl<'e> Node<'e> {
    fn stored(self) -> &'e Data {
        &self.environment.0.nodes[self.index]
    }

    fn all(self, indices: &'e [Index]) -> impl Iterator<Item = Self> + use<'e> {
        indices.iter().map(move |&index| self.environment.at(index))
    }

    fn listed(self, list: fn(&Detail) -> &Vec<Index>) -> impl Iterator<Item = Self> + use<'e> {
        self.all(self.stored().detail.as_deref().map_or(&[], |detail| list(detail)))
    }

    /// The environment that it is a part of.
    pub fn environment(self) -> &'e Environment {
        self.environment
    }

    /// What a line says, or what a declaration has beside its name.
    pub fn data(self) -> Option<&'e NodeData> {
        self.stored().detail.as_ref()?.data.as_ref()
    }

    /// If this is a line of speech, what stands in the brackets after its speaker.
    pub fn manner(self) -> Option<&'e str> {
        self.stored().detail.as_ref()?.manner.as_deref()
    }

    /// A declaration's ID, by which the compiled world and a game know it. For a section, that is `file/name`.
    ///
    /// ```
    /// # use urd_compiler::{Project, Workspace, environment::NodeData};
    /// let mut workspace = Workspace::in_memory();
    /// let source = "---\ntypes:\n  Bag:\n    coins: list(int)\n---\n== bar\n+ Pay the bill {#pay}\n";
    /// workspace.set_file("inn.urd.md", source);
    /// let environment = workspace.world(&Project::new("inn.urd.md")).environment();
    ///
    /// let bar = environment.find("inn::section::inn::bar").unwrap();
    /// assert_eq!(bar.compiled_id(), Some("inn/bar"));
    /// assert_eq!(bar.children().next().unwrap().tag(), Some("pay"));
    ///
    /// let coins = environment.find("inn::property::Bag::coins").unwrap();
    /// assert!(matches!(coins.element(), Some(NodeData::Property { type_name: "integer", .. })));
    /// ```
    pub fn compiled_id(self) -> Option<&'e str> {
        self.stored().compiled_id.as_deref()
    }

    /// If this is a choice whose label ends in `{#name}`, that name. [`Node::compiled_id`] has an example.
    pub fn tag(self) -> Option<&'e str> {
        self.stored().detail.as_ref()?.tag.as_deref()
    }

    /// If this declares a list, the type of its elements, as a [`NodeData::Property`] without a default.
    /// [`Node::compiled_id`] has an example.
    pub fn element(self) -> Option<&'e NodeData> {
        self.stored().detail.as_ref()?.element.as_deref()
    }

    /// The conditions that must all hold for a section, phase, choice, exit, rule or branch, and then
    /// any message for when they do not. A select variable has its filters, and `? any:` its alternatives.
    pub fn gate(self) -> impl Iterator<Item = Self> + use<'e> {
        self.listed(|detail| &detail.gate)
    }

    /// The lines that play, in order. An entity has its overrides.
    pub fn steps(self) -> impl Iterator<Item = Self> + use<'e> {
        self.listed(|detail| &detail.steps)
    }

    /// The lines that a section plays when it has no choice left.
    pub fn exhausted_steps(self) -> impl Iterator<Item = Self> + use<'e> {
        self.listed(|detail| &detail.exhausted)
    }

    /// The references in a line.
    pub fn mentions(self) -> impl Iterator<Item = Self> + use<'e> {
        self.listed(|detail| &detail.mentions)
    }

    /// The node's ID, which is unique in its environment.
    pub fn id(self) -> NodeId {
        NodeId { sources: self.environment.0.sources, index: self.index }
    }

    /// What it is.
    pub fn kind(self) -> NodeKind {
        self.stored().kind
    }

    /// The world's name, a file's path, a line as it is typed, or a name as it is typed but without `@`.
    pub fn name(self) -> &'e str {
        &self.stored().name
    }

    /// The place of the symbol's name, or all of a file. The world and what is built in have the start of the entry
    /// file.
    pub fn span(self) -> &'e Span {
        &self.stored().span
    }

    /// The key of a declaration. A select variable has none, nor has the later of two duplicates.
    pub fn key(self) -> Option<&'e SymbolKey> {
        self.stored().key.as_ref()
    }

    /// What it belongs to. Only the world has none.
    pub fn parent(self) -> Option<Self> {
        self.stored().parent.map(|index| self.environment.at(index))
    }

    /// What belongs to it, in source order.
    pub fn children(self) -> impl Iterator<Item = Self> + use<'e> {
        self.all(&self.stored().children)
    }

    /// What a reference stands for. If there is nothing, it has [problems](Node::problems).
    pub fn target(self) -> Option<Self> {
        self.stored().target.map(|index| self.environment.at(index))
    }

    /// The references whose target this is.
    pub fn references(self) -> impl Iterator<Item = Self> + use<'e> {
        self.all(&self.stored().references)
    }

    /// The errors that keep a reference from having a target.
    pub fn problems(self) -> &'e [Diagnostic] {
        &self.stored().problems
    }

    /// The names that could be used here.
    pub fn scope(self) -> Scope<'e> {
        Scope(self)
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id()
    }
}

impl Eq for Node<'_> {}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?} at {}", self.kind(), self.name(), self.span())
    }
}
