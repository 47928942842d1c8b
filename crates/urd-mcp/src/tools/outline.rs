//! The tool `outline`.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;
use urd_compiler::editor::OutlineItem;

use crate::{
    page::{Paging, quote},
    session::{Answer, Call},
};

#[derive(Deserialize, JsonSchema)]
pub(super) struct Args {
    /// The source to outline. Without it, the world's files are listed.
    file: Option<String>,
    /// Only declarations of this kind, such as 'section', 'choice', 'entity' or 'variable'.
    kind: Option<String>,
    #[serde(flatten)]
    paging: Paging,
}

pub(super) fn outline(call: &mut Call<'_>, args: Args) -> Answer {
    let Some(file) = &args.file else { return Ok(files(call, args.paging)) };
    let (path, source) = call.source(file)?;
    let tree = call.world.document(path).map(|document| document.outline()).unwrap_or_default();
    let mut items = Vec::new();
    flatten(&tree, 0, &mut items);
    items.retain(|(item, _)| args.kind.as_ref().is_none_or(|kind| item.kind.name() == kind));
    let page = args.paging.page(items, |(item, depth)| {
        json!({
            "name": quote(&item.name),
            "kind": item.kind.name(),
            "depth": depth,
            "line": source.line_at(item.name_range.start),
            "last_line": source.line_at(item.range.end),
        })
    });
    Ok(json!({ "declarations": page }))
}

fn files(call: &Call<'_>, paging: Paging) -> serde_json::Value {
    let page = paging.page(call.world.files(), |path| {
        let lines = call
            .workspace
            .source(path)
            .map(|source| source.line_at(source.end().saturating_sub(1)));
        json!({ "file": urd_db::path::relative(call.world.root(), path), "lines": lines })
    });
    json!({ "world": call.world.name(), "files": page })
}

/// Lists each item before those inside it, with how many others it is inside of.
fn flatten<'a>(items: &'a [OutlineItem], depth: usize, out: &mut Vec<(&'a OutlineItem, usize)>) {
    for item in items {
        out.push((item, depth));
        flatten(&item.children, depth + 1, out);
    }
}
