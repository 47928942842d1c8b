//! The tools `diagnostics` and `explain`.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::json;
use urd_compiler::{Code, diagnostics::Severity};
use urd_workspace::WorldInside;

use crate::{
    page::{Paging, quote},
    session::{Answer, Call},
};

#[derive(Deserialize, JsonSchema)]
pub(super) struct ListArgs {
    /// Only the diagnostics of this source.
    file: Option<String>,
    /// Only those with this code, such as URD301.
    code: Option<String>,
    #[serde(flatten)]
    paging: Paging,
}

pub(super) fn list(call: &mut Call<'_>, args: ListArgs) -> Answer {
    let mut found = call.world.diagnostics();
    if let Some(file) = &args.file {
        let path = urd_db::path::relative(call.world.root(), &call.path_of(file));
        found.retain(|diagnostic| diagnostic.span.file == path);
        // An empty list for a misspelt name would read as a clean file.
        if found.is_empty() {
            call.source(file)?;
        }
    }
    if let Some(code) = &args.code {
        let code = parse_code(code)?.to_string();
        found.retain(|diagnostic| diagnostic.code == code);
    }
    found.sort_by_key(|diagnostic| diagnostic.severity);

    let count =
        |severity| found.iter().filter(|diagnostic| diagnostic.severity == severity).count();
    let finder = call.world.fix_finder();
    let page = args.paging.page(&found, |diagnostic| {
        let mut item = json!(diagnostic);
        let line = call.line(&diagnostic.span.file, diagnostic.span.start_line);
        item["line"] = quote(line.unwrap_or_default()).into();
        item["fixes"] = json!(finder.spanned(diagnostic));
        item
    });
    Ok(
        json!({ "errors": count(Severity::Error), "warnings": count(Severity::Warning), "diagnostics": page }),
    )
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct ExplainArgs {
    /// Such as URD301.
    code: Option<String>,
    #[serde(flatten)]
    paging: Paging,
}

pub(super) fn explain(args: ExplainArgs) -> Answer {
    let heading = |code: Code| json!({ "code": code.to_string(), "severity": code.severity(), "title": code.title() });
    let Some(code) = &args.code else {
        return Ok(json!({ "codes": args.paging.page(Code::all(), heading) }));
    };
    let code = parse_code(code)?;
    let mut answer = heading(code);
    answer["explanation"] = code.explanation().into();
    Ok(answer)
}

fn parse_code(text: &str) -> Answer<Code> {
    text.parse().map_err(|error| format!("{error}."))
}
