//! Discovers the files of a world, depth first.

use std::{
    ffi::OsStr,
    path::{Path, PathBuf},
};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use urd_db::{
    Action, Code, Db, SourceFile, WorldId,
    path::{self, PathKey},
};
use urd_model::{OrderedMap, Speller, normalize};

use super::{
    GraphNode, ImportGraph, MAX_IMPORT_DEPTH, clean_path, implied, import_path, imports, order,
    path::{BadPath, check_form},
    problems, spell_path,
};
use crate::finding::{Anchor, Finding, Spot};

pub(super) fn walk(db: &dyn Db, world: WorldId) -> ImportGraph {
    let mut walk = ImportWalk {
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
        if layer == 0 {
            for &file in world.loose(db).iter() {
                walk.loose(file);
            }
        }
        if walk.has_too_many_files() {
            break;
        }
        order::check_stems(&mut walk.graph, start);
        order::sort_layer(&mut walk.graph, start);
    }
    ImportGraph { consulted: walk.consulted.into_iter().collect(), ..walk.graph }
}

struct ImportWalk<'db> {
    db: &'db dyn Db,
    world: WorldId,
    graph: ImportGraph,
    layer: usize,
    /// The files whose imports are being followed, from the entry down.
    chain: Vec<SourceFile>,
    consulted: IndexSet<PathBuf, FxBuildHasher>,
    spellers: FxHashMap<PathBuf, Speller>,
}

impl<'db> ImportWalk<'db> {
    fn has_too_many_files(&self) -> bool {
        self.graph.files.len() > self.world.settings(self.db).max_files.get()
    }

    fn entry(&mut self, file: SourceFile) {
        // An overlay that is linked already adds nothing.
        if self.graph.files.contains_key(&file) {
            return;
        }
        self.consulted.insert(file.path(self.db).to_owned());
        let path = self.world.path_of(self.db, file);
        if let Some(problem) = file.problem(self.db) {
            self.graph.findings.push(problems::unreadable(file, &path, problem, None));
        }
        self.visit(file, path, Spot::Problem.in_file(file));
    }

    /// Adds a file that an editor has open, and that the entry does not import.
    fn loose(&mut self, file: SourceFile) {
        if self.graph.files.contains_key(&file) || self.has_too_many_files() {
            return;
        }
        self.entry(file);
        let entry = self.world.entry(self.db);
        let name = self.world.path_of(self.db, entry);
        let path = import_path(entry.path(self.db), file.path(self.db));
        let message = format!("{name} does not import this file, so it is not in the game yet.");
        let hint = Finding::new(Code::NotImported, Spot::Problem.in_file(file), message);
        let hint = if self.graph.unimportable(entry).contains(&file) {
            hint.help(format!(
                "This file imports {name}, which therefore cannot import it. Move what both need into a third file."
            ))
        } else {
            let import = Action::Import { into: entry, other: file };
            hint.offer(format!("Import {path} in {name}"), import)
        };
        self.graph.findings.push(hint);
    }

    /// Adds a file to the graph, and then all that it imports. `at` is where the file was asked for.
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
        if self.has_too_many_files() {
            self.graph
                .findings
                .push(problems::too_many_files(at, self.world.settings(self.db).max_files));
            self.graph.fatal = true;
        }
        self.chain.push(file);
        for (ordinal, written) in imports(self.db, file).iter().enumerate() {
            if self.has_too_many_files() {
                break;
            }
            let found =
                self.follow(&path, &clean_path(written), Spot::Import(ordinal).in_file(file));
            let target = match found {
                Ok(target) => Some(target),
                Err(finding) => {
                    self.graph.findings.push(*finding);
                    None
                }
            };
            let node = &mut self.graph.files[&file];
            node.lines.push(target);
            if let Some(target) = target {
                node.imports.entry(target).or_insert(Some(ordinal));
            }
        }
        if !self.world.settings(self.db).implied.is_empty() {
            self.implied_imports(file);
        }
        self.chain.pop();
    }

    /// Follows the imports that `urd.toml` gives a file.
    fn implied_imports(&mut self, file: SourceFile) {
        let Self { db, world, .. } = *self;
        let at = Spot::Problem.in_file(file);
        let mut targets = implied::prelude(db, world).imported_by(file).to_vec();
        if file == world.entry(db) {
            self.check_prelude(&at);
            targets.extend(self.matched_files(&at));
        }
        for target in targets {
            if self.has_too_many_files() || self.graph.files[&file].imports.contains_key(&target) {
                continue;
            }
            match self.enter(target, at.clone()) {
                Ok(()) => _ = self.graph.files[&file].imports.insert(target, None),
                Err(finding) => self.graph.findings.push(*finding),
            }
        }
    }

    /// Reports each file of `prelude` that cannot be imported. `at` is the top of the entry file.
    fn check_prelude(&mut self, at: &Anchor) {
        let Self { db, world, .. } = *self;
        for path in &world.settings(db).implied.prelude {
            let written = path::relative(&world.settings(db).implied.dir, path);
            if !implied::is_inside(db, world, path) {
                self.graph.findings.push(problems::implied_outside(
                    at.clone(),
                    "prelude",
                    &written,
                ));
                continue;
            }
            self.consulted.insert(db.files().stored_path(db, world.root(db), path));
            self.graph.findings.extend(match implied::source_at(db, world, path) {
                None => Some(problems::prelude_not_found(at.clone(), &written, path)),
                Some(file) if file == at.file => {
                    Some(problems::entry_in_prelude(at.clone(), &written))
                }
                Some(file) => file
                    .problem(db)
                    .as_ref()
                    .map(|problem| problems::unreadable(file, &written, problem, Some(at.clone()))),
            });
        }
    }

    /// The files that `files` matches, other than the entry and the overlays. `at` is the top of the entry file.
    fn matched_files(&mut self, at: &Anchor) -> Vec<SourceFile> {
        let Self { db, world, .. } = *self;
        let limit = world.settings(db).max_files.get() + world.entries(db).len();
        let mut files = IndexSet::<_, FxBuildHasher>::default();
        for matches in implied::matched_paths(db, world) {
            if matches.paths.is_empty() || matches.gave_up {
                self.graph.findings.push(problems::idle_pattern(at.clone(), matches));
            }
            let is_entry =
                |path: &&PathBuf| world.entries(db).iter().any(|entry| entry.path(db) == *path);
            for path in matches.paths.iter().filter(|path| !is_entry(path)) {
                if !implied::is_inside(db, world, path) {
                    let written = path::relative(&world.settings(db).implied.dir, path);
                    self.graph.findings.push(problems::implied_outside(
                        at.clone(),
                        "files",
                        &written,
                    ));
                } else if files.len() <= limit {
                    // Past the limit, the world is refused anyway, and so no more files are read.
                    self.consulted.insert(path.clone());
                    files.extend(implied::source_at(db, world, path));
                }
            }
        }
        files.into_iter().collect()
    }

    /// The file that `written` names, with the directory that it is allowed to be in.
    fn resolve(&self, importer: &str, written: &str) -> Result<(&'db Path, PathBuf), BadPath> {
        let root = self.world.root(self.db);
        if self.layer == 0 {
            return Ok((root, root.join(super::resolve_path(importer, written)?)));
        }
        check_form(written)?;
        let target = path::normalize(&path::parent(&root.join(importer)).join(written));
        let own = path::parent(self.world.entries(self.db)[self.layer].path(self.db));
        let holds = |dir: &&Path| {
            target.starts_with(dir) && !path::relative(dir, &target).starts_with("../")
        };
        Ok(([root, own].into_iter().find(holds).ok_or(BadPath::OutsideRoot)?, target))
    }

    /// Follows one `import:` line, and returns the file that it names.
    fn follow(
        &mut self,
        importer: &str,
        written: &str,
        at: Anchor,
    ) -> Result<SourceFile, Box<Finding>> {
        let (root, path) = self
            .resolve(importer, written)
            .map_err(|bad| problems::bad_path(bad, at.clone(), written))?;
        let path = self.stored_case(root, path, written, &at);
        self.consulted.insert(path.clone());
        let Some(file) = self.db.files().existing(self.db, root, &path) else {
            return Err(self.not_found(root, path, written, at).into());
        };
        if file == at.file {
            return Err(Finding::new(
                Code::SelfImport,
                at,
                format!("'{written}' is this file, which cannot import itself."),
            )
            .help("Remove this line.")
            .into());
        }
        self.enter(file, at).map(|()| file)
    }

    /// Adds a file that the last one of the chain imports, unless it is in the graph already.
    fn enter(&mut self, file: SourceFile, at: Anchor) -> Result<(), Box<Finding>> {
        if let Some(start) = self.chain.iter().position(|&open| open == file) {
            let cycle: Vec<_> = self.chain[start..]
                .iter()
                .chain([&file])
                .map(|link| &*self.graph.files[link].path)
                .collect();
            let finding = Finding::new(
                Code::ImportCycle,
                at,
                format!("These files import each other in a circle: {}.", cycle.join(" → ")),
            );
            return Err(finding
                .help("Move what both files need into a third, and import that from each.")
                .into());
        }
        if self.chain.len() >= MAX_IMPORT_DEPTH {
            let message = format!(
                "A chain of files that each import the next may have {MAX_IMPORT_DEPTH} files at most."
            );
            let finding = Finding::new(Code::ImportTooDeep, at, message)
                .help("Import this file from the entry file instead.");
            return Err(finding.into());
        }
        if self.graph.files.contains_key(&file) {
            return Ok(());
        }
        let path = self.world.path_of(self.db, file);
        if let Some(problem) = file.problem(self.db) {
            return Err(problems::unreadable(file, &path, problem, Some(at)).into());
        }
        self.visit(file, path, at);
        Ok(())
    }

    fn not_found(&mut self, root: &Path, missing: PathBuf, written: &str, at: Anchor) -> Finding {
        let importer = at.file.path(self.db);
        let nearest = self.nearest_file(root, &missing).filter(|nearest| nearest != importer);
        let nearest = nearest.map(|nearest| spell_path(&import_path(importer, &nearest)));
        problems::not_found(at, written)
            .did_you_mean(nearest)
            .offer(format!("Create {written}"), Action::CreateFile(missing))
    }

    /// `path` as it is stored. If that has another letter case, the import would fail on Linux.
    fn stored_case(&mut self, root: &Path, path: PathBuf, written: &str, at: &Anchor) -> PathBuf {
        let stored = self.db.files().stored_path(self.db, root, &path);
        let looks_alike = |(one, other): (&OsStr, &OsStr)| {
            PathKey::look_alike(&one.to_string_lossy(), &other.to_string_lossy())
        };
        if stored == path || stored.iter().zip(&path).all(looks_alike) {
            return stored;
        }
        let found = path::relative(self.world.root(self.db), &stored);
        let message = format!(
            "'{written}' differs in letter case from the file '{found}'. It works here, but not on every computer."
        );
        let meant = spell_path(&import_path(at.file.path(self.db), &stored));
        self.graph
            .findings
            .push(Finding::new(Code::ImportCase, at.clone(), message).did_you_mean(Some(meant)));
        stored
    }

    /// An existing file whose path differs from `missing` by letter case or a slip in each part.
    fn nearest_file(&mut self, root: &Path, missing: &Path) -> Option<PathBuf> {
        let mut found = root.to_owned();
        for part in missing.strip_prefix(root).ok()? {
            let part = part.to_str()?;
            let entries = self.db.files().folder(self.db, &found).entries(self.db);
            let speller = self.spellers.entry(found.clone()).or_insert_with(|| {
                Speller::new(entries.iter().map(|entry| entry.name.to_lowercase()))
            });
            let index = match entries.binary_search_by(|entry| entry.name.as_str().cmp(part)) {
                Ok(exact) => exact,
                Err(_) => speller.nearest_index(&part.to_lowercase(), |_| true)?,
            };
            found.push(&entries[index].name);
        }
        (found != missing && found.to_str()?.ends_with(path::SOURCE_EXTENSION)).then_some(found)
    }
}
