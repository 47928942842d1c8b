//! Discovers the files of a world, depth first.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use urd_db::{Code, Db, SourceFile, World, fs::ReadError, path};

use super::{
    GraphNode, ImportGraph, MAX_FILES, MAX_IMPORT_DEPTH, clean_path, import_path, imports, order,
    problems, spell_path,
};
use crate::{
    OrderedMap,
    finding::{Anchor, Finding, Spot},
    slug::normalize,
    spelling::Speller,
};

pub(super) fn walk(db: &dyn Db, world: World) -> ImportGraph {
    let mut walk = Walk {
        db,
        world,
        graph: ImportGraph::default(),
        layer: 0,
        chain: Vec::new(),
        consulted: IndexSet::default(),
        spellers: FxHashMap::default(),
    };
    for (layer, &entry) in world.entries(db).iter().enumerate() {
        let start = walk.graph.files.len();
        walk.layer = layer;
        walk.entry(entry);
        if walk.graph.files.len() > MAX_FILES {
            break;
        }
        order::check_stems(&mut walk.graph, start);
        order::sort_layer(&mut walk.graph, start);
    }
    ImportGraph { consulted: walk.consulted.into_iter().collect(), ..walk.graph }
}

struct Walk<'db> {
    db: &'db dyn Db,
    world: World,
    graph: ImportGraph,
    layer: usize,
    /// The files whose imports are being followed, from the entry down.
    chain: Vec<SourceFile>,
    consulted: IndexSet<SourceFile, FxBuildHasher>,
    spellers: FxHashMap<PathBuf, Speller>,
}

impl Walk<'_> {
    fn entry(&mut self, file: SourceFile) {
        // An overlay that is linked already adds nothing.
        if self.graph.files.contains_key(&file) {
            return;
        }
        self.consulted.insert(file);
        let path = self.world.path_of(self.db, file);
        if path.starts_with("../") || !file.path(self.db).starts_with(self.world.root(self.db)) {
            let message = format!("The overlay '{path}' lies outside the project root.");
            let finding = Finding::new(Code::OutsideRoot, Spot::Problem.in_file(file), message);
            self.graph
                .findings
                .push(finding.help("Put it in the entry file's directory, or below it."));
            return self.reject(file);
        }
        if let Some(problem) = file.problem(self.db) {
            self.graph.findings.push(problems::unreadable(file, &path, problem, None));
        }
        self.graph.rejected.retain(|&rejected| rejected != file);
        self.visit(file, path, Spot::Problem.in_file(file));
    }

    fn reject(&mut self, file: SourceFile) {
        if !self.graph.rejected.contains(&file) {
            self.graph.rejected.push(file);
        }
    }

    /// `at` is where the file was asked for.
    fn visit(&mut self, file: SourceFile, path: String, at: Anchor) {
        let stem = normalize(&path::stem(file.path(self.db)));
        let node = GraphNode {
            path: path.clone(),
            stem,
            layer: self.layer,
            imports: OrderedMap::default(),
            lines: Vec::new(),
        };
        self.graph.files.insert(file, node);
        if self.graph.files.len() > MAX_FILES {
            let message = format!(
                "Compilation unit exceeds {MAX_FILES} files ({} discovered).",
                self.graph.files.len()
            );
            self.graph.findings.push(
                Finding::new(Code::TooManyFiles, at, message)
                    .help("Join some files; each may hold 1 MiB."),
            );
            self.graph.fatal = true;
        }
        self.chain.push(file);
        for (ordinal, written) in imports(self.db, file).iter().flatten().enumerate() {
            if self.graph.files.len() > MAX_FILES {
                break;
            }
            let found =
                self.follow(&path, &clean_path(written), Spot::Import(ordinal).in_file(file));
            let target = found.map_err(|finding| self.graph.findings.push(*finding)).ok().flatten();
            let node = &mut self.graph.files[&file];
            node.lines.push(target);
            if let Some(target) = target {
                node.imports.entry(target).or_insert(ordinal);
            }
        }
        self.chain.pop();
    }

    /// The file to draw an edge to. Nothing if the file itself has the error.
    fn follow(
        &mut self,
        importer: &str,
        written: &str,
        at: Anchor,
    ) -> Result<Option<SourceFile>, Box<Finding>> {
        let path = super::resolve_path(importer, written)
            .map_err(|bad| problems::bad_path(bad, at.clone(), written))?;
        let path = self.stored_case(path, written, &at);
        let file = self.db.files().file(self.db, &self.world.root(self.db).join(&path));
        self.consulted.insert(file);
        if file == at.file {
            return Err(Finding::new(
                Code::SelfImport,
                at,
                format!("File imports itself: '{written}'."),
            )
            .help("Remove this line.")
            .into());
        }
        if let Some(start) = self.chain.iter().position(|&open| open == file) {
            let cycle: Vec<_> = self.chain[start..]
                .iter()
                .chain([&file])
                .map(|it| &*self.graph.files[it].path)
                .collect();
            let finding = Finding::new(
                Code::ImportCycle,
                at,
                format!("Circular import detected: {}.", cycle.join(" → ")),
            );
            return Err(finding
                .help("Move what both files need into a third, and import that from each.")
                .into());
        }
        if self.chain.len() >= MAX_IMPORT_DEPTH {
            let message =
                format!("Import depth limit exceeded ({MAX_IMPORT_DEPTH} files in chain).");
            return Err(Finding::new(Code::ImportTooDeep, at, message).into());
        }
        if self.graph.files.contains_key(&file) {
            return Ok(Some(file));
        }
        match file.problem(self.db) {
            Some(ReadError::NotFound) => {
                let nearest = self
                    .nearest_file(file.path(self.db))
                    .filter(|nearest| nearest != at.file.path(self.db));
                let nearest = nearest
                    .map(|nearest| spell_path(&import_path(at.file.path(self.db), &nearest)));
                Err(problems::not_found(at, written).did_you_mean(nearest).into())
            }
            Some(problem) => Err(problems::unreadable(file, &path, problem, Some(at)).into()),
            None if imports(self.db, file).is_none() => {
                self.reject(file);
                Ok(None)
            }
            None => {
                self.visit(file, path, at);
                Ok(Some(file))
            }
        }
    }

    /// `path` with the letter case that its file name is stored in.
    fn stored_case(&mut self, path: String, written: &str, at: &Anchor) -> String {
        let Some(name) =
            self.db.files().stored_name(self.db, &self.world.root(self.db).join(&path))
        else {
            return path;
        };
        let with_name =
            |path: &str| format!("{}{name}", &path[..path.rfind('/').map_or(0, |slash| slash + 1)]);
        let stored = with_name(&path);
        let message = format!(
            "Import path '{written}' differs in filename casing from discovered file '{stored}'. Using discovered casing."
        );
        self.graph.findings.push(
            Finding::new(Code::ImportCase, at.clone(), message)
                .did_you_mean(Some(spell_path(&with_name(written)))),
        );
        stored
    }

    /// An existing file whose path differs from `missing` by letter case or a slip in each part.
    fn nearest_file(&mut self, missing: &Path) -> Option<PathBuf> {
        let root = self.world.root(self.db);
        let found =
            missing.strip_prefix(root).ok()?.iter().try_fold(root.to_owned(), |dir, part| {
                let entries = self.db.files().folder(self.db, &dir).entries(self.db);
                let speller = self.spellers.entry(dir.clone());
                let speller = speller.or_insert_with(|| {
                    Speller::new(entries.iter().map(|entry| entry.name.to_lowercase()))
                });
                let part = part.to_str()?;
                let exact = entries.binary_search_by(|entry| entry.name.as_str().cmp(part)).ok();
                let index =
                    exact.or_else(|| speller.nearest_index(&part.to_lowercase(), |_| true))?;
                Some(dir.join(&entries[index].name))
            })?;
        (found != missing && found.to_str()?.ends_with(path::SOURCE_EXTENSION)).then_some(found)
    }
}
