//! Sorts and checks a layer once all of its files are known. The layer is the graph's files from `start` on.

use std::{cmp::Reverse, collections::BinaryHeap};

use urd_db::{Code, SourceFile};

use super::ImportGraph;
use crate::finding::{Finding, Spot};

/// Kahn's algorithm: of the files whose imports are all placed, the smallest path goes next.
/// The layer's entry leads to every other file, so it comes last.
pub(super) fn sort_layer(graph: &mut ImportGraph, start: usize) {
    let layer = &graph.files[start..];
    let mut importers = vec![Vec::new(); layer.len()];
    let mut waiting = vec![0; layer.len()];
    for (index, node) in layer.values().enumerate() {
        for import in node
            .imports
            .keys()
            .filter_map(|import| graph.files.get_index_of(import)?.checked_sub(start))
        {
            importers[import].push(index);
            waiting[index] += 1;
        }
    }
    let key = |index: usize| Reverse((&layer[index].path, index));
    let mut ready: BinaryHeap<_> =
        (0..layer.len()).filter(|&index| waiting[index] == 0).map(key).collect();
    let mut order = Vec::with_capacity(layer.len());
    while let Some(Reverse((_, index))) = ready.pop() {
        order.push(index);
        for &importer in &importers[index] {
            waiting[importer] -= 1;
            if waiting[importer] == 0 {
                ready.push(key(importer));
            }
        }
    }
    let mut nodes: Vec<_> = graph.files.drain(start..).map(Some).collect();
    graph.files.extend(order.into_iter().filter_map(|index| nodes[index].take()));
}

/// Reports two files of the layer that have one name. Files of different layers may, since those are merged.
pub(super) fn check_stems(graph: &mut ImportGraph, start: usize) {
    let mut layer: Vec<_> = graph.files[start..].iter().collect();
    layer.sort_by_key(|(_, node)| (&node.stem, &node.path));
    let import_line = |file: &SourceFile| {
        graph.files.iter().find_map(|(&importer, node)| {
            Some(node.imports.get(file)?.map_or(Spot::Problem, Spot::Import).in_file(importer))
        })
    };
    for namesakes in layer.chunk_by(|a, b| a.1.stem == b.1.stem) {
        let (first_file, first) = namesakes[0];
        for &(file, later) in &namesakes[1..] {
            // The entry has no import line, but then the other file has.
            let mut lines = [file, first_file].into_iter().filter_map(import_line);
            let Some(at) = lines.next() else { continue };
            let message = format!(
                "Two files are called '{}': {} and {}.",
                first.stem, first.path, later.path
            );
            let finding = Finding::new(Code::StemCollision, at, message)
                .help("A section's ID begins with the name of its file, so rename one of the two.");
            graph.findings.push(finding.related_many(lines, "the other file is imported here"));
            graph.fatal = true;
        }
    }
}
