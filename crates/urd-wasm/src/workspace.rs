//! Files that are edited, and the answers that an editor needs.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use urd_compiler::{
    Project, Schema, World,
    diagnostics::Diagnostic,
    editor::{CompletionKind, Document, Edit, HighlightKind},
};
use urd_workspace::{ProjectInside, WorkspaceInside, WorldInside};
use wasm_bindgen::prelude::*;

use crate::{positions::Positions, to_js};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
/** Both count from 0, `character` in UTF-16 units. */
export interface Position { line: number; character: number }
export interface Range { start: Position; end: Position }
export interface Edit { path: string; range: Range; text: string }
export interface Diagnostic {
  path: string; range: Range; severity: "error" | "warning" | "info"; code: string; message: string; help: string | null;
}
export interface Fix { title: string; code: string; edit: Edit }
export interface Completion { label: string; text: string; kind: string; detail: string | null; import: Edit | null }
export interface Completions { range: Range; items: Completion[]; isIncomplete: boolean }
/** `lines` are plain text. */
export interface Hover { range: Range; lines: string[] }
/** `kind` is that of a symbol, or `keyword`, `operator`, `number`, `string`, `value` or `comment`. */
export interface Highlight { range: Range; kind: string }
"#;

/// Files, and the memory of all that has been compiled from them. An edit redoes only what it touches.
#[wasm_bindgen]
pub struct Workspace {
    pub(crate) files: urd_compiler::Workspace,
    pub(crate) entry: String,
    schema: Option<Schema>,
    language: Option<String>,
}

fn schema(name: &str) -> Result<Schema, JsError> {
    match name {
        "v1" => Ok(Schema::V1),
        "full" => Ok(Schema::Full),
        _ => Err(JsError::new(&format!("'{name}' is no schema; there are 'v1' and 'full'"))),
    }
}

#[wasm_bindgen]
impl Workspace {
    /// Settings come from any `urd.toml` among the files. `schema` is the one whose limits are warned of.
    #[wasm_bindgen(constructor)]
    pub fn new(
        entry: String,
        #[wasm_bindgen(unchecked_optional_param_type = "\"v1\" | \"full\"")] schema: Option<String>,
    ) -> Result<Self, JsError> {
        Ok(Self {
            files: urd_compiler::Workspace::in_memory(),
            entry,
            schema: schema.as_deref().map(self::schema).transpose()?,
            language: None,
        })
    }

    /// Has the output show the translation in `locale/LANGUAGE.po`, or without one the source again.
    #[wasm_bindgen(js_name = setLanguage)]
    pub fn set_language(&mut self, language: Option<String>) {
        self.language = language;
    }

    #[wasm_bindgen(js_name = setFile)]
    pub fn set_file(&mut self, path: &str, text: String) {
        self.files.set_file(path, text);
    }

    #[wasm_bindgen(js_name = removeFile)]
    pub fn remove_file(&mut self, path: &str) {
        self.files.remove_file(path);
    }

    /// Puts `text` in place of what lies between two positions.
    pub fn edit(
        &mut self,
        path: &str,
        line: u32,
        character: usize,
        end_line: u32,
        end_character: usize,
        text: &str,
    ) -> Result<(), JsError> {
        let range = self.positions(path).map_or(0..0, |positions| {
            positions.offset(line, character)..positions.offset(end_line, end_character)
        });
        Ok(self.files.edit_file(path, range, text)?)
    }

    /// The diagnostics of the whole world, by file and position.
    #[wasm_bindgen(unchecked_return_type = "Diagnostic[]")]
    pub fn diagnostics(&self) -> Result<JsValue, JsError> {
        self.with_diagnostics(|all| {
            let converted =
                all.iter().map(|(path, diagnostic)| self.diagnostic_json(path, diagnostic));
            to_js(&converted.collect::<Vec<_>>())
        })
    }

    /// The fixes for the diagnostics on a line, with the likeliest of each first.
    #[wasm_bindgen(unchecked_return_type = "Fix[]")]
    pub fn fixes(&self, path: &str, line: u32) -> JsValue {
        self.ask(path, json!([]), |document, positions| {
            let at = positions.offset(line, 0);
            let fixes = document.quick_fixes(at..at).into_iter();
            fixes.map(|fix| json!({ "title": fix.title, "code": fix.code, "edit": self.edit_json(&fix.edit) })).collect()
        })
    }

    #[wasm_bindgen(unchecked_return_type = "Completions | null")]
    pub fn completions(&self, path: &str, line: u32, character: usize) -> JsValue {
        self.ask(path, Value::Null, |document, positions| {
            let found = document.completions(positions.offset(line, character));
            let items = found.items.iter().map(|item| {
                let kind = match item.kind {
                    CompletionKind::Symbol(kind) => kind.name(),
                    CompletionKind::Value => "value",
                    CompletionKind::File => "file",
                    _ => "keyword",
                };
                let import = item.import.as_ref().map(|edit| self.edit_json(edit));
                json!({ "label": item.label, "text": item.text, "kind": kind, "detail": item.detail, "import": import })
            });
            json!({ "range": positions.range(&found.range), "items": items.collect::<Vec<_>>(), "isIncomplete": found.is_incomplete })
        })
    }

    #[wasm_bindgen(unchecked_return_type = "Hover | null")]
    pub fn hover(&self, path: &str, line: u32, character: usize) -> JsValue {
        self.ask(path, Value::Null, |document, positions| {
            let hover = document.hover(positions.offset(line, character));
            hover.map_or(
                Value::Null,
                |hover| json!({ "range": positions.range(&hover.range), "lines": hover.lines }),
            )
        })
    }

    /// The tokens to colour, from the first line to the last.
    #[wasm_bindgen(unchecked_return_type = "Highlight[]")]
    pub fn highlights(&self, path: &str, first_line: u32, last_line: u32) -> JsValue {
        self.ask(path, json!([]), |document, positions| {
            let found = document.highlights_in(
                positions.offset(first_line, 0)..positions.offset(last_line, usize::MAX),
            );
            let each = found.iter().map(|highlight| {
                let kind = match highlight.kind {
                    HighlightKind::Symbol(kind) => kind.name(),
                    HighlightKind::Operator => "operator",
                    HighlightKind::Number => "number",
                    HighlightKind::String => "string",
                    HighlightKind::Value => "value",
                    HighlightKind::Comment => "comment",
                    _ => "keyword",
                };
                json!({ "range": positions.range(&highlight.range), "kind": kind })
            });
            each.collect()
        })
    }

    /// The compiled world, unless it has errors. A `Game` needs the `full` schema.
    pub fn output(
        &self,
        #[wasm_bindgen(unchecked_param_type = "\"v1\" | \"full\"")] schema: &str,
    ) -> Result<Option<String>, JsError> {
        Ok(self.world()?.json(self::schema(schema)?).map(|json| json.to_string()))
    }

    /// How many times a file has been checked so far. The rise after an edit shows what it cost.
    #[wasm_bindgen(js_name = filesChecked)]
    pub fn files_checked(&self) -> usize {
        self.files.files_checked()
    }
}

impl Workspace {
    /// Calls `take` with each diagnostic of the world, and the path of its file.
    pub(crate) fn with_diagnostics<T>(
        &self,
        take: impl FnOnce(Vec<(&Path, &Diagnostic)>) -> T,
    ) -> Result<T, JsError> {
        let world = self.world()?;
        let by_file = world.diagnostics_by_file();
        let of_lines = world.line_diagnostics();
        let path_of = |diagnostic: &Diagnostic| {
            self.files.sources().key(&world.root().join(&diagnostic.span.file))
        };
        let line_paths: Vec<_> = of_lines.iter().map(path_of).collect();

        let mut all = Vec::new();
        for (path, found) in &by_file {
            all.extend(found.iter().map(|diagnostic| (*path, diagnostic)));
        }
        all.extend(line_paths.iter().map(PathBuf::as_path).zip(&of_lines));
        Ok(take(all))
    }

    /// The same files, in which to try a change out.
    pub(crate) fn fork(&self) -> Self {
        let mut files = urd_compiler::Workspace::in_memory();
        *files.sources_mut() = self.files.sources().fork();
        Self { files, entry: self.entry.clone(), schema: self.schema, language: None }
    }

    pub(crate) fn world(&self) -> Result<World<'_>, JsError> {
        Ok(self.files.world(&self.project()?))
    }

    pub(crate) fn project(&self) -> Result<Project, urd_compiler::ProjectError> {
        let mut project = self.files.project(&self.entry)?;
        if let Some(schema) = self.schema {
            project = project.with_schema(schema);
        }
        if let Some(language) = &self.language {
            project = project.with_language(language);
        }
        Ok(project)
    }

    fn positions(&self, path: impl AsRef<Path>) -> Option<Positions<'_>> {
        self.files.source(path).map(Positions)
    }

    pub(crate) fn project_or_default(&self) -> Project {
        self.project().unwrap_or_else(|_| Project::new(&self.entry))
    }

    /// The sources that the entry does not lead to.
    pub(crate) fn strays(&self) -> Vec<PathBuf> {
        let world = self.files.world(&self.project_or_default());
        let mut sources = self.files.sources_in("");
        sources.retain(|path| world.document(path).is_none());
        sources
    }

    /// The world as it would be if the entry imported `path`, and each other loose file that declares nothing again.
    pub(crate) fn widened(&self, path: &str) -> World<'_> {
        let project = self.project_or_default();
        let world = self.files.world(&project).linked();
        let mut loose = self.strays();
        loose.retain(|stray| stray == Path::new(path) || !world.clashes_with(stray));
        self.files.world(&project.with_loose_files(loose))
    }

    fn ask(
        &self,
        path: &str,
        otherwise: Value,
        question: impl FnOnce(Document<'_>, Positions<'_>) -> Value,
    ) -> JsValue {
        let positions =
            self.positions(path).filter(|_| path.ends_with(".urd.md") || path == self.entry);
        let answer = positions
            .and_then(|positions| Some(question(self.widened(path).document(path)?, positions)));
        to_js(&answer.unwrap_or(otherwise))
    }

    pub(crate) fn diagnostic_json(&self, path: &Path, found: &Diagnostic) -> Value {
        let nowhere = json!({ "line": 0, "character": 0 });
        let range =
            self.positions(path).map_or(json!({ "start": nowhere, "end": nowhere }), |positions| {
                json!(positions.span(&found.span))
            });
        let Diagnostic { severity, code, message, suggestion, .. } = found;
        json!({ "path": path, "range": range, "severity": severity, "code": code, "message": message, "help": suggestion })
    }

    pub(crate) fn edit_json(&self, Edit { place, text, .. }: &Edit) -> Value {
        let start = json!({ "line": 0, "character": 0 });
        let range = self
            .positions(&place.path)
            .map_or(json!({ "start": start, "end": start }), |positions| {
                json!(positions.range(&place.range))
            });
        json!({ "path": place.path, "range": range, "text": text })
    }
}
