//! A few paths that together reach all that was reached.

use std::{cmp::Reverse, iter, sync::Arc};

use urd_engine::{Engine, Model, Seeded};

use crate::{
    act::Act,
    items::ItemSet,
    report::{Path, Report, Verdict},
};

impl Report {
    /// Chooses the paths. The longest go first, since each passes much that a shorter one would end at.
    pub fn cover(&self, model: &Arc<Model>) -> Vec<&Path> {
        let paths = self.items.iter().filter_map(|(item, verdict)| {
            if let Verdict::Reached(path) = verdict { Some((*item, path)) } else { None }
        });
        let mut paths: Vec<_> = paths.collect();
        paths.sort_by_key(|(_, path)| Reverse(path.count()));
        let mut covered = ItemSet::new(model);
        let mut chosen = Vec::new();
        for (item, path) in paths {
            if covered.contains(model, item) {
                continue;
            }
            let mut engine = Engine::new(model, model.initial.clone());
            for act in iter::once(Act::Start).chain(path.acts()) {
                // The path has been played before.
                _ = act.play(&mut engine, path.seed, &mut Seeded);
                covered.add_turn(model, engine.trace());
            }
            chosen.push(path);
        }
        chosen
    }
}
