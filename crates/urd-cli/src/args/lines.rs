//! The arguments of `urd lines`, and `--language`.

use std::path::PathBuf;

use clap::{ArgGroup, Args, ColorChoice, ValueEnum};
use urd_compiler::{Project, Workspace};
use urd_db::{Code, fs::ReadError};
use urd_lines::StableId;
use urd_workspace::WorkspaceInside;

use super::SourceArgs;
use crate::{
    failure::{Failure, Outcome},
    text::shown,
};

#[derive(Args, Clone)]
pub(crate) struct LanguageArg {
    /// Use the translation in locale/CODE.po
    #[arg(long, value_name = "CODE", value_parser = urd_db::check_language)]
    pub(crate) language: Option<String>,
}

impl LanguageArg {
    /// The language as `urd.toml` spells it. One that it does not list must have a file.
    pub(crate) fn resolve(
        &self,
        workspace: &Workspace,
        project: &Project,
    ) -> Outcome<Option<String>> {
        let Some(asked) = &self.language else { return Ok(None) };
        let is_asked = |listed: &&String| {
            listed.replace('_', "-").eq_ignore_ascii_case(&asked.replace('_', "-"))
        };
        if let Some(listed) = project.languages().iter().find(is_asked) {
            return Ok(Some(listed.clone()));
        }
        let sources = workspace.sources();
        let path = sources.translation(project.entry(), asked).path(&sources.db);
        if sources.problem(path) != Some(&ReadError::NotFound) {
            return Ok(Some(asked.clone()));
        }
        let hint = match project.languages() {
            [] => format!("Put languages = [\"{asked}\"] into urd.toml, and run 'urd lines'."),
            listed => format!("The languages in urd.toml are: {}.", listed.join(", ")),
        };
        let message = format!("there is no translation '{}'. {hint}", shown(path));
        Err(Failure::unusable(Code::BrokenTranslation, path, message))
    }

    pub(crate) fn apply(&self, workspace: &Workspace, project: Project) -> Outcome<Project> {
        Ok(match self.resolve(workspace, &project)? {
            Some(language) => project.with_language(language),
            None => project,
        })
    }
}

#[derive(Args)]
#[command(group(ArgGroup::new("recording").args(["sheet", "audio"]).multiple(true)))]
pub(crate) struct LinesArgs {
    #[command(flatten)]
    pub(crate) sources: SourceArgs,
    /// Write nothing, and fail if a file would change
    #[arg(long, conflicts_with_all = ["sheet", "gitattributes"])]
    pub(crate) check: bool,
    /// Write nothing, and count the lines and words of each speaker or each file (repeats)
    #[arg(long, value_name = "BY", value_delimiter = ',', conflicts_with_all = ["check", "keep", "recording", "gitattributes"])]
    pub(crate) count: Vec<CountBy>,
    /// The edit to this line changed no meaning, so its translations stay done (repeats)
    #[arg(long, value_name = "ID", value_parser = parse_id, value_delimiter = ',')]
    pub(crate) keep: Vec<StableId>,
    /// Tell git to merge line files by keeping the rows of both sides
    #[arg(long)]
    pub(crate) gitattributes: bool,
    /// Also write a recording script
    #[arg(long, value_name = "FILE.xlsx", value_parser = parse_sheet)]
    pub(crate) sheet: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) language: LanguageArg,
    /// Only the lines of this entity, or of 'narrator'
    #[arg(long, value_name = "NAME", requires = "recording")]
    pub(crate) speaker: Option<String>,
    /// Say which spoken lines have no file ID.* here, and which files have no line
    #[arg(long, value_name = "DIR")]
    pub(crate) audio: Option<PathBuf>,
    /// When to use colour
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub(crate) color: ColorChoice,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum CountBy {
    Speaker,
    File,
}

/// An ID of Urd's own may be typed in capitals. One from another tool must be typed as it is.
fn parse_id(text: &str) -> Result<StableId, String> {
    let text = text.trim();
    let id = StableId::of_context(&text.to_lowercase())
        .filter(StableId::has_own_form)
        .or_else(|| StableId::of_context(text))
        .or_else(|| StableId::parse(text));
    id.ok_or_else(|| {
        "an ID is one word of letters and digits; it starts its row in the line file, and is the msgctxt in a PO file".to_owned()
    })
}

fn parse_sheet(text: &str) -> Result<PathBuf, String> {
    let is_named = text.to_lowercase().ends_with(".xlsx");
    is_named.then(|| text.into()).ok_or_else(|| "the sheet's name must end in .xlsx".to_owned())
}
