//! Finds modules that use each other in a circle.
//!
//! A module and its children are one thing to those outside, and may use each other freely. So only
//! children of one parent can form a circle.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::modules::Crate;

type Edges = BTreeMap<String, BTreeSet<String>>;

/// For each module that is in one, a shortest circle, unless an earlier one has named the module.
pub(crate) fn circles(code: &Crate) -> Vec<String> {
    let edges = between_siblings(code);
    let (mut found, mut named) = (Vec::new(), BTreeSet::new());
    for module in edges.keys() {
        if let Some(circle) = way_back(&edges, module).filter(|_| !named.contains(module.as_str()))
        {
            found.push(circle.join(" → "));
            named.extend(circle);
        }
    }
    found
}

fn between_siblings(code: &Crate) -> Edges {
    let mut edges = Edges::new();
    for (user, used) in code.uses() {
        let shared = user.iter().zip(&used).take_while(|(a, b)| a == b).count();
        if let (Some(user), Some(used)) = (user.get(..=shared), used.get(..=shared)) {
            edges.entry(user.join("/")).or_default().insert(used.join("/"));
        }
    }
    edges
}

fn way_back<'a>(edges: &'a Edges, start: &'a str) -> Option<Vec<&'a str>> {
    let (mut ways, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::new());
    while let Some(way) = ways.pop_front() {
        for next in edges.get(*way.last()?).into_iter().flatten() {
            let longer = [way.as_slice(), &[next]].concat();
            if next == start {
                return Some(longer);
            }
            ways.extend(seen.insert(next).then_some(longer));
        }
    }
    None
}
