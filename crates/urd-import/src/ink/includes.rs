//! Reads a story's files, and joins them as ink does: what stands before the first knot of an included file takes the
//! place of its `INCLUDE` line.

use std::{
    mem,
    path::{Path, PathBuf},
};

use urd_db::path::{normalize, parent};

use super::{
    ast::{Item, ItemKind, Source},
    parse::parse,
};
use crate::originals::{Message, Originals, Place};

const MAX_DEPTH: usize = 64;

pub(super) fn read(root: &Path, originals: &mut Originals<'_>) -> Result<Source, Message> {
    let root = normalize(root);
    let file = originals.load(&root)?;
    let mut reader = Reader {
        folder: parent(&root).to_owned(),
        open: Vec::new(),
        all: Source::default(),
        originals,
    };
    reader.all.flows.push(Default::default());
    reader.all.flows[0].items = reader.add(file)?;
    Ok(reader.all)
}

struct Reader<'o, 'fs> {
    /// Each include counts from the folder of the first file.
    folder: PathBuf,
    /// The files whose includes are being read.
    open: Vec<usize>,
    all: Source,
    originals: &'o mut Originals<'fs>,
}

impl Reader<'_, '_> {
    /// Adds the knots and the declarations of a file. Returns what stands before its first knot.
    fn add(&mut self, file: usize) -> Result<Vec<Item>, Message> {
        let mut source = parse(&self.originals.files[file], file)
            .map_err(|fault| self.originals.refusal(fault))?;
        self.all.globals.append(&mut source.globals);
        self.all.externals.append(&mut source.externals);
        self.open.push(file);
        for flow in &mut source.flows {
            for item in mem::take(&mut flow.items) {
                match &item.kind {
                    ItemKind::Include(name) => flow.items.extend(self.include(name, item.place)?),
                    _ => flow.items.push(item),
                }
            }
        }
        self.open.pop();

        let mut flows = source.flows.into_iter();
        let top = flows.next().unwrap_or_default().items;
        let offset = self.all.flows.len() - 1;
        for mut flow in flows {
            flow.knot = flow.knot.map(|knot| knot + offset);
            self.all.flows.push(flow);
        }
        Ok(top)
    }

    fn include(&mut self, name: &str, place: Place) -> Result<Vec<Item>, Message> {
        let path =
            self.originals.disk.stored_path(&normalize(&self.folder.join(name.replace('\\', "/"))));
        if let Some(earlier) = self.originals.files.iter().position(|file| file.path == path) {
            let problem = if self.open.contains(&earlier) {
                "includes this file in turn, so the includes form a circle"
            } else {
                "has been included already"
            };
            return Err(self.originals.message(place, format!("'{name}' {problem}.")));
        }
        if self.open.len() == MAX_DEPTH {
            let problem = format!("Includes are nested more than {MAX_DEPTH} deep.");
            return Err(self.originals.message(place, problem));
        }
        let file =
            self.originals.load(&path).map_err(|reason| self.originals.message(place, reason))?;
        let mut items = self.add(file)?;
        // Comments alone belong to their own file, where they stand above its first knot.
        if items.iter().any(|item| !matches!(item.kind, ItemKind::Comment(_))) {
            items.push(Item { place, kind: ItemKind::Newline });
        }
        Ok(items)
    }
}
