//! The files of a crate, and which of them each one uses.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use syn::{Item, UseTree, visit::Visit};

/// The names that lead to a module from the root of its crate.
pub(crate) type ModulePath = Vec<String>;

pub(crate) struct Crate(BTreeMap<ModulePath, Module>);

#[derive(Default)]
struct Module {
    defined: BTreeSet<String>,
    /// As written. A glob ends in `*`.
    imports: Vec<Vec<String>>,
    /// The paths outside `use` items.
    mentions: Vec<Vec<String>>,
}

/// Each file's text, by its path from `dir` without `.rs`.
pub(crate) fn files_below(dir: &Path) -> Vec<(String, String)> {
    let mut files = Vec::new();
    for entry in fs::read_dir(dir).unwrap() {
        let path = entry.unwrap().path();
        let stem = path.file_stem().unwrap().to_string_lossy();
        if path.is_dir() {
            let inner = files_below(&path).into_iter();
            files.extend(inner.map(|(name, text)| (format!("{stem}/{name}"), text)));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push((stem.into_owned(), fs::read_to_string(&path).unwrap()));
        }
    }
    files
}

impl Crate {
    pub(crate) fn read(dir: &Path) -> Self {
        Self::parse(files_below(dir).iter().map(|(name, text)| (name.as_str(), text.as_str())))
    }

    pub(crate) fn parse<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let mut modules = BTreeMap::new();
        for (name, text) in files {
            let path = match name {
                "lib" | "main" => Vec::new(),
                _ => name.split('/').map(str::to_owned).collect(),
            };
            let mut module = Module::default();
            module.visit_file(&syn::parse_file(text).unwrap());
            modules.insert(path, module);
        }
        Self(modules)
    }

    /// Each module with one that defines something which it uses.
    pub(crate) fn uses(&self) -> BTreeSet<(ModulePath, ModulePath)> {
        let mut uses = BTreeSet::new();
        for (user, module) in &self.0 {
            for path in module.imports.iter().chain(&module.mentions) {
                uses.extend(self.home_of(user, path).map(|home| (user.clone(), home)));
            }
        }
        uses
    }

    /// Nothing if `path` leads out of the crate.
    fn home_of(&self, user: &ModulePath, path: &[String]) -> Option<ModulePath> {
        let mut at = user.clone();
        for (index, name) in path.iter().enumerate() {
            let child = [at.as_slice(), std::slice::from_ref(name)].concat();
            match name.as_str() {
                "crate" => at.clear(),
                "super" => _ = at.pop(),
                "self" | "*" => {}
                _ if self.0.contains_key(&child) => at = child,
                _ if index == 0 => return None,
                _ => return self.find(&at, name),
            }
        }
        Some(at)
    }

    /// Follows exports to the module that defines `name`.
    fn find(&self, at: &ModulePath, name: &str) -> Option<ModulePath> {
        let module = self.0.get(at)?;
        if let Some(import) = module.imports.iter().find(|path| path.last().unwrap() == name) {
            return self.home_of(at, import);
        }
        let globs = module.imports.iter().filter(|path| path.last().unwrap() == "*");
        let mut homes =
            std::iter::once(at.clone()).chain(globs.filter_map(|glob| self.home_of(at, glob)));
        homes.find(|home| self.0[home].defined.contains(name))
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Use(item) => return flatten(&item.tree, Vec::new(), &mut self.imports),
            // The only modules without a file of their own are tests and lists of exports.
            Item::Mod(_) => return,
            Item::Macro(item) => {
                let text = item.mac.tokens.to_string();
                self.defined.extend(text.split([' ', ',']).map(str::to_owned));
            }
            Item::Const(item) => _ = self.defined.insert(item.ident.to_string()),
            Item::Enum(item) => _ = self.defined.insert(item.ident.to_string()),
            Item::Fn(item) => _ = self.defined.insert(item.sig.ident.to_string()),
            Item::Static(item) => _ = self.defined.insert(item.ident.to_string()),
            Item::Struct(item) => _ = self.defined.insert(item.ident.to_string()),
            Item::Trait(item) => _ = self.defined.insert(item.ident.to_string()),
            Item::Type(item) => _ = self.defined.insert(item.ident.to_string()),
            _ => {}
        }
        syn::visit::visit_item(self, item);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.mentions.push(path.segments.iter().map(|part| part.ident.to_string()).collect());
        }
        syn::visit::visit_path(self, path);
    }
}

fn flatten(tree: &UseTree, mut prefix: Vec<String>, out: &mut Vec<Vec<String>>) {
    let last = match tree {
        UseTree::Name(leaf) => leaf.ident.to_string(),
        UseTree::Rename(leaf) => leaf.ident.to_string(),
        UseTree::Glob(_) => "*".to_owned(),
        UseTree::Path(path) => {
            prefix.push(path.ident.to_string());
            return flatten(&path.tree, prefix, out);
        }
        UseTree::Group(group) => {
            for tree in &group.items {
                flatten(tree, prefix.clone(), out);
            }
            return;
        }
    };
    prefix.push(last);
    out.push(prefix);
}
