//! The tools `symbol` and `rename`.

use std::{collections::BTreeMap, path::PathBuf};

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;
use urd_ide::{NamedSymbol, SpannedEdit, UseKind, symbols_named, uses_of};
use urd_workspace::{LinkedWorld, WorkspaceInside, WorldInside};

use crate::{
    page::{Paging, quote},
    session::{Answer, Call},
};

/// A refusal names at most this many symbols.
const MAX_NAMED: usize = 8;

#[derive(Deserialize, JsonSchema)]
pub(super) struct SymbolArgs {
    /// A name as a source has it, such as 'gold', '@ada', '@ada.trust', 'Person.trust', 'bar' or 'inn/bar'. A key
    /// from an earlier answer will do too.
    name: String,
    /// Only the uses of this kind.
    #[serde(rename = "use")]
    kind: Option<WantedUse>,
    #[serde(flatten)]
    paging: Paging,
}

#[derive(Clone, Copy, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(inline)]
enum WantedUse {
    Written,
    FirstValue,
    Read,
    Jump,
    Mentioned,
}

impl From<WantedUse> for UseKind {
    fn from(wanted: WantedUse) -> Self {
        match wanted {
            WantedUse::Written => Self::Written,
            WantedUse::FirstValue => Self::FirstValue,
            WantedUse::Read => Self::Read,
            WantedUse::Jump => Self::Jump,
            WantedUse::Mentioned => Self::Mentioned,
        }
    }
}

pub(super) fn symbol(call: &mut Call<'_>, args: SymbolArgs) -> Answer {
    let describe = |named: &NamedSymbol| {
        let declared = named.declaration.as_ref().map(|(_, span)| span);
        json!({ "key": named.key, "kind": named.kind.name(), "declared": declared })
    };
    let found = find(call, &args.name)?;
    let [named] = &found[..] else {
        let note = "Several things have this name. Ask again with the key of one.";
        return Ok(json!({ "note": note, "candidates": args.paging.page(&found, describe) }));
    };

    let LinkedWorld { sources, id } = call.world.linked();
    let mut uses = uses_of(&sources.db, id, named);
    let mut counts = BTreeMap::<UseKind, usize>::new();
    for (kind, _) in &uses {
        *counts.entry(*kind).or_default() += 1;
    }
    uses.retain(|(kind, _)| args.kind.is_none_or(|wanted| *kind == wanted.into()));
    let mut answer = describe(named);
    answer["counts"] = json!(counts);
    answer["uses"] = json!(args.paging.page(uses, |(kind, span)| {
        let text = quote(call.line(&span.file, span.start_line).unwrap_or_default());
        json!({ "use": kind, "file": span.file, "line": span.start_line, "column": span.start_col, "text": text })
    }));
    Ok(answer)
}

/// The symbols that a name may mean. There is at least one.
fn find(call: &Call<'_>, name: &str) -> Answer<Vec<NamedSymbol>> {
    call.world.prepare(|| false);
    let LinkedWorld { sources, id } = call.world.linked();
    let found = symbols_named(&sources.db, id, name);
    if !found.is_empty() {
        return Ok(found);
    }
    let last_part = name.rsplit(['.', '/', '@']).next().unwrap_or(name);
    let alike: Vec<_> = call
        .world
        .search(last_part)
        .into_iter()
        .take(MAX_NAMED)
        .map(|found| quote(&found.name))
        .collect();
    if alike.is_empty() {
        return Err(format!("Nothing is called '{name}'."));
    }
    Err(format!("Nothing is called '{name}'. These are like it: {}.", alike.join(", ")))
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct RenameArgs {
    /// What to rename, as the tool 'symbol' takes it. For the value of an enum, give 'file', 'line' and 'column' instead.
    name: Option<String>,
    /// A source in which the name stands.
    file: Option<String>,
    /// The line of the name, from 1.
    line: Option<u32>,
    /// A column in the name, in bytes and from 1.
    column: Option<u32>,
    new_name: String,
    #[serde(flatten)]
    paging: Paging,
}

pub(super) fn rename(call: &mut Call<'_>, args: RenameArgs) -> Answer {
    let (path, offset) = match (&args.name, &args.file, args.line, args.column) {
        (Some(name), None, None, None) => declaration_of(call, name)?,
        (None, Some(file), Some(line), Some(column)) => {
            let (path, source) = call.source(file)?;
            (path, source.offset(line, column))
        }
        _ => return Err("Give either 'name', or all of 'file', 'line' and 'column'.".to_owned()),
    };
    let document = call.world.document(path).ok_or("There is no name here to rename.")?;
    let edits = document.rename(offset, &args.new_name).map_err(|error| error.to_string())?;

    let LinkedWorld { sources, id } = call.world.linked();
    let mut answer =
        json!({ "edits": args.paging.page(edits, |edit| SpannedEdit::new(&sources.db, id, edit)) });
    if call.world.has_errors()
        && !call.workspace.sources().tests_below(call.world.root()).is_empty()
    {
        answer["note"] = "The tests keep the old name, because the world has errors.".into();
    }
    Ok(answer)
}

/// The file and the offset at which the one symbol with this name is declared.
fn declaration_of(call: &Call<'_>, name: &str) -> Answer<(PathBuf, usize)> {
    let found = find(call, name)?;
    let [named] = &found[..] else {
        let keys: Vec<_> = found.iter().take(MAX_NAMED).map(|named| named.key.as_str()).collect();
        return Err(format!(
            "Several things are called '{name}'. Give the key of one, such as {}.",
            keys.join(" or ")
        ));
    };
    let (place, _) =
        named.declaration.as_ref().ok_or_else(|| format!("'{name}' is a word of the language."))?;
    Ok((place.path.clone(), place.range.start))
}
