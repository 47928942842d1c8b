//! A few paths that together reach all that was reached.

use std::sync::Arc;

use urd_engine::{Engine, Model, Offered, Seeded};

use crate::{
    explore::report::{Path, Report, Verdict},
    items::ItemSet,
};

impl Report {
    /// The longest paths go first, since each passes much that a shorter one would end at.
    pub fn cover(&self, model: &Arc<Model>) -> Vec<&Path> {
        let paths = self.items.iter().filter_map(|(item, verdict)| {
            if let Verdict::Reached(path) = verdict { Some((*item, &**path)) } else { None }
        });
        let mut paths: Vec<_> = paths.collect();
        paths.sort_by_key(|(_, path)| std::cmp::Reverse(path.picks.len()));
        let (mut covered, mut chosen) = (ItemSet::new(model), Vec::new());
        for (item, path) in paths {
            if covered.contains(model, item) {
                continue;
            }
            let mut engine = Engine::new(model, model.initial.clone());
            // The path has been played before.
            _ = engine.start_with(path.seed, &mut Seeded);
            covered.add_turn(model, engine.trace());
            for &pick in &path.picks {
                _ = engine.pick(Offered::open(pick));
                covered.add_turn(model, engine.trace());
            }
            chosen.push(path);
        }
        chosen
    }
}
