//! The command line.

mod lines;

use std::{
    ffi::OsString,
    io::{self, Write},
    path::{Path, PathBuf},
    time::Duration,
};

use clap::{Args, ColorChoice, CommandFactory, Parser, ValueEnum};
use clap_complete::Shell;
use urd_compiler::{Code, ExitScope, Json, Project, Schema, Workspace, World};

use crate::{
    content::Content,
    failure::{Failure, Outcome},
    text::here,
};

pub(crate) use self::lines::{CountBy, LanguageArg, LinesArgs};

/// Compiles, plays and tests Urd worlds
#[derive(Parser)]
#[command(
    name = "urd",
    version,
    override_usage = "urd <COMMAND>\n       urd <FILE.urd.md>    (JSON to stdout, one-line diagnostics to stderr)",
    after_help = "New here? Run 'urd init my-world', then 'urd play' inside it."
)]
pub(crate) enum Command {
    /// Compile a world to a .urd.json file
    Build(BuildArgs),
    /// Report a world's errors and warnings
    Check(CheckCommandArgs),
    /// Build, and build again on every change
    Watch(WatchArgs),
    /// Play a world, and see each saved change at once
    Play(PlayArgs),
    /// Run a world's .urd.test files
    Test(TestArgs),
    /// Find out what a player can and cannot reach
    Explore(ExploreArgs),
    /// Give each line an ID, and bring the translations up to date
    Lines(LinesArgs),
    /// Write the names that a game shares with its story, as Rust, C# or TypeScript
    Bindings(BindingsArgs),
    /// Say what differs between two worlds or snapshots
    Diff(DiffArgs),
    /// Write a .urd.snapshot.json file, to compare with later
    Snapshot(SnapshotArgs),
    /// List every symbol with its key, place and uses
    Symbols(SymbolsArgs),
    /// Print what a world reads, writes and jumps to, as JSON
    Facts(FactsArgs),
    /// Print a picture of a world, for Mermaid or Graphviz
    Graph(GraphArgs),
    /// Say what a diagnostic code means
    Explain {
        /// Such as URD301. Without it, all codes are listed
        code: Option<Code>,
    },
    /// Start a new world
    Init {
        /// Where to put it
        #[arg(default_value = ".")]
        dir: PathBuf,
        /// The world's name, which a game shows as its title
        #[arg(long)]
        name: Option<String>,
    },
    /// Turn an ink or Yarn story into a world
    Import(ImportArgs),
    /// Run the language server, for an editor
    Lsp {
        /// Accepted because editors pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
    },
    /// Answer an AI assistant's questions about a world, by the Model Context Protocol
    Mcp(SourceArgs),
    /// Print a completion script for a shell
    Completions { shell: Shell },
}

impl Command {
    /// Reads the command line. If it is wrong, this prints why and exits.
    pub(crate) fn from_env() -> Self {
        let mut args: Vec<OsString> = std::env::args_os().collect();
        if !names_file_first(&args[1.min(args.len())..]) {
            return Self::parse_from(args);
        }
        // `urd FILE` is `urd build FILE` with other defaults.
        args.insert(1, "build".into());
        match Self::parse_from(args) {
            Self::Build(mut build) => {
                build.output.get_or_insert("-".into());
                build.check.report.message_format.get_or_insert(MessageFormat::Short);
                Self::Build(build)
            }
            other => other,
        }
    }
}

/// Whether the call names a file where it could have named a command. No command's name has a dot
/// or a slash, so a mistyped one is still reported as that.
fn names_file_first(args: &[OsString]) -> bool {
    let is_path = |arg: &OsString| {
        Path::new(arg).extension().is_some()
            || Path::new(arg).components().count() > 1
            || arg == "."
    };
    let is_command = |arg: &OsString| {
        arg.to_str()
            .is_some_and(|arg| arg == "help" || <Command as clap::Subcommand>::has_subcommand(arg))
    };
    let is_flag = |arg: &OsString| arg.as_encoded_bytes().starts_with(b"-");
    match args.first() {
        Some(first) if is_flag(first) => {
            !args.iter().any(is_command) && args.iter().any(|arg| !is_flag(arg) && is_path(arg))
        }
        Some(first) => !is_command(first) && (is_path(first) || Path::new(first).exists()),
        None => false,
    }
}

pub(crate) fn write_completions(shell: Shell) -> Outcome {
    // The script goes into memory first, because the generator panics if it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "urd", &mut script);
    Ok(io::stdout().write_all(&script)?)
}

#[derive(Args, Clone)]
pub(crate) struct SourceArgs {
    /// The entry file [default: the one that urd.toml names]
    pub(crate) entry: Option<PathBuf>,
    /// Which locations an exit may lead to [default: imports]
    #[arg(long)]
    exits: Option<ExitsArg>,
    /// Link this file after the world, replacing what it declares again (repeats)
    #[arg(long = "overlay", value_name = "FILE")]
    overlays: Vec<PathBuf>,
}

#[derive(Args)]
pub(crate) struct WorldArgs {
    #[command(flatten)]
    sources: SourceArgs,
    /// The form of the compiled world [default: v1]
    #[arg(long)]
    schema: Option<SchemaArg>,
    /// Silence a warning (repeats)
    #[arg(long, value_name = "CODE", value_parser = Code::parse_allowed, value_delimiter = ',')]
    allow: Vec<Code>,
    /// Also report unused names, and what overlays replace
    #[arg(long)]
    info: bool,
    /// Fail if there is a warning
    #[arg(long)]
    pub(crate) deny_warnings: bool,
}

impl SourceArgs {
    pub(crate) fn of(entry: &Path) -> Self {
        Self { entry: Some(entry.to_owned()), exits: None, overlays: Vec::new() }
    }
    /// What `urd.toml` says, with the flags on top.
    pub(crate) fn project(&self, workspace: &Workspace) -> Outcome<Project> {
        let found = match &self.entry {
            Some(entry) => workspace.project(here().join(entry)).map(Some),
            None => workspace.find_project(here()),
        };
        let Some(mut project) = found.map_err(|error| Failure::bad_settings(workspace, error))?
        else {
            return Err(no_entry(workspace));
        };
        project = match self.exits {
            Some(ExitsArg::Imports) => project.with_exits(ExitScope::Imports),
            Some(ExitsArg::World) => project.with_exits(ExitScope::World),
            None => project,
        };
        if !self.overlays.is_empty() {
            project =
                project.with_overlays(self.overlays.iter().map(|overlay| here().join(overlay)));
        }
        for path in project.overlays().iter().map(PathBuf::as_path).chain([project.entry()]) {
            Content::at(workspace, path).expect_source(path)?;
        }
        Ok(project)
    }
}

impl WorldArgs {
    pub(crate) fn project(&self, workspace: &Workspace) -> Outcome<Project> {
        let project = self.sources.project(workspace)?;
        let project = match self.schema {
            Some(SchemaArg::V1) => project.with_schema(Schema::V1),
            Some(SchemaArg::Full) => project.with_schema(Schema::Full),
            None => project,
        };
        Ok(self.allow.iter().copied().fold(project.with_info(self.info), Project::allowing))
    }
}

fn no_entry(workspace: &Workspace) -> Failure {
    let mut settings = here().ancestors().map(|dir| dir.join("urd.toml"));
    Failure::Usage(match settings.find(|path| workspace.source(path).is_some()) {
        Some(path) => format!(
            "{} has no 'entry', and there is no main.urd.md beside it.\n\
             Add a line that names the world's first file, as in entry = \"story.urd.md\".",
            crate::text::shown(&path)
        ),
        None => "no entry file was given, and no urd.toml here or above names one.\n\
                 Name the file, as in 'urd check main.urd.md', or start a world with 'urd init'."
            .to_owned(),
    })
}

#[derive(Args)]
pub(crate) struct ReportArgs {
    /// How to show diagnostics [default: human]
    #[arg(long, value_name = "FORMAT")]
    pub(crate) message_format: Option<MessageFormat>,
    /// When to use colour
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub(crate) color: ColorChoice,
}

#[derive(Args)]
pub(crate) struct InspectArgs {
    #[command(flatten)]
    pub(crate) world: WorldArgs,
    #[command(flatten)]
    pub(crate) report: ReportArgs,
}

#[derive(Args)]
pub(crate) struct CheckArgs {
    #[command(flatten)]
    pub(crate) world: WorldArgs,
    #[command(flatten)]
    language: LanguageArg,
    #[command(flatten)]
    pub(crate) report: ReportArgs,
}

#[derive(Args)]
pub(crate) struct CheckCommandArgs {
    /// First make the fixes that have only one answer, in the sources
    #[arg(long)]
    pub(crate) fix: bool,
    #[command(flatten)]
    pub(crate) check: CheckArgs,
}

impl CheckArgs {
    pub(crate) fn project(&self, workspace: &Workspace) -> Outcome<Project> {
        self.language.apply(workspace, self.world.project(workspace)?)
    }
}

#[derive(Args)]
pub(crate) struct BuildArgs {
    /// Where to write, or - for stdout [default: <stem>.urd.json beside the entry]
    #[arg(short, long, value_name = "PATH")]
    pub(crate) output: Option<PathBuf>,
    /// Leave out all indentation, for the file that a game ships
    #[arg(long)]
    compact: bool,
    #[command(flatten)]
    pub(crate) check: CheckArgs,
}

impl BuildArgs {
    pub(crate) fn writes_to_stdout(&self) -> bool {
        self.output.as_deref() == Some(Path::new("-"))
    }

    /// The world's output in the layout that is asked for. Returns `None` if it has errors.
    pub(crate) fn json<'w>(&self, world: &World<'w>) -> Option<Json<'w>> {
        if self.compact { world.compact_json(world.schema()) } else { world.json(world.schema()) }
    }
}

#[derive(Args)]
pub(crate) struct WatchArgs {
    #[command(flatten)]
    pub(crate) build: BuildArgs,
    /// Look for changes a few times a second, for file systems that send no events
    #[arg(long)]
    pub(crate) poll: bool,
}

#[derive(Args)]
pub(crate) struct PlayArgs {
    #[command(flatten)]
    pub(crate) sources: SourceArgs,
    #[command(flatten)]
    pub(crate) language: LanguageArg,
    /// The seed for what rules select [default: the world's, or a random one]
    #[arg(long, value_name = "N", value_parser = parse_seed, allow_negative_numbers = true)]
    pub(crate) seed: Option<u64>,
    /// Start from this save
    #[arg(long, value_name = "FILE")]
    pub(crate) load: Option<PathBuf>,
    /// Write a save when play stops
    #[arg(long, value_name = "FILE")]
    pub(crate) save: Option<PathBuf>,
    /// Write the playthrough as a test when play stops
    #[arg(long, value_name = "FILE", conflicts_with_all = ["load", "language"])]
    pub(crate) record: Option<PathBuf>,
    /// Start with picks that lead to this line
    #[arg(long, value_name = "FILE:LINE", value_parser = parse_place, conflicts_with = "load")]
    pub(crate) to: Option<(PathBuf, u32)>,
    /// Make this many picks at random, and print the story
    #[arg(long, value_name = "N")]
    pub(crate) random: Option<u64>,
    /// For programs: read an option's ID from each line, and print each turn as JSON
    #[arg(long)]
    pub(crate) json: bool,
    /// With --json: stop at each text and cue, and go on at an empty line
    #[arg(long, requires = "json", conflicts_with_all = ["record", "random", "to"])]
    pub(crate) step: bool,
    /// When to use colour
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub(crate) color: ColorChoice,
}

fn parse_place(text: &str) -> Result<(PathBuf, u32), String> {
    let place =
        text.rsplit_once(':').and_then(|(file, line)| Some((file.into(), line.parse().ok()?)));
    place.ok_or_else(|| "write a file and a line, as in main.urd.md:12".to_owned())
}

fn parse_seconds(text: &str) -> Result<Duration, String> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or_else(|| "write a number of seconds, such as 30".to_owned())
}

#[derive(Args)]
pub(crate) struct ExploreArgs {
    #[command(flatten)]
    pub(crate) sources: SourceArgs,
    /// Stop searching after this long [default: 10]
    #[arg(long, value_name = "N", value_parser = parse_seconds)]
    pub(crate) seconds: Option<Duration>,
    /// A line that the player should always be able to get to, in place of the endings. Of several, any one will do
    #[arg(long = "goal", value_name = "FILE:LINE", value_parser = parse_place)]
    pub(crate) goals: Vec<(PathBuf, u32)>,
    /// The form of the report
    #[arg(long, default_value = "human")]
    pub(crate) format: ExploreFormat,
    /// List every unknown and every ending, and not only the first few
    #[arg(long)]
    pub(crate) all: bool,
    /// With '--format json', list each step of the ways once, which is far shorter for a long story
    #[arg(long)]
    pub(crate) share_ways: bool,
    /// Write tests that together reach all that was reached
    #[arg(long, value_name = "DIR")]
    pub(crate) write_tests: Option<PathBuf>,
    /// Fail if anything can never be reached, or for a trap, a dead end or an ending at a failing gate
    #[arg(long)]
    pub(crate) deny_warnings: bool,
    /// When to use colour
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub(crate) color: ColorChoice,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum ExploreFormat {
    Human,
    Json,
}

#[derive(Args)]
pub(crate) struct ImportArgs {
    /// The first .ink file, or a .yarn file, a .yarnproject or a folder of .yarn files
    pub(crate) story: PathBuf,
    /// The folder for the world, which must be new or empty
    #[arg(short, long, value_name = "DIR")]
    pub(crate) output: PathBuf,
    /// Fail if something was not carried
    #[arg(long)]
    pub(crate) deny_warnings: bool,
}

#[derive(Args)]
pub(crate) struct BindingsArgs {
    #[command(flatten)]
    pub(crate) sources: SourceArgs,
    /// The language of the game's code
    #[arg(long)]
    pub(crate) lang: BindingsLanguage,
    /// Where to write [default: stdout]
    #[arg(short, long, value_name = "PATH")]
    pub(crate) output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum BindingsLanguage {
    Rust,
    Csharp,
    #[value(alias = "typescript")]
    Ts,
}

#[derive(Args)]
pub(crate) struct DiffArgs {
    /// An entry file, or a .urd.snapshot.json
    pub(crate) before: PathBuf,
    /// The later version: a world or a snapshot
    pub(crate) after: PathBuf,
    /// The form of the report
    #[arg(long, default_value = "json")]
    pub(crate) format: DiffFormat,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum DiffFormat {
    Json,
    Summary,
    Human,
}

#[derive(Args)]
pub(crate) struct SnapshotArgs {
    #[command(flatten)]
    pub(crate) sources: SourceArgs,
    /// Where to write, or - for stdout [default: <stem>.urd.snapshot.json beside the entry]
    #[arg(short, long, value_name = "PATH")]
    pub(crate) output: Option<PathBuf>,
}

fn parse_seed(text: &str) -> Result<u64, String> {
    text.parse()
        .or(text.parse().map(i64::cast_unsigned))
        .map_err(|_| "a seed is a whole number".to_owned())
}

#[derive(Args)]
pub(crate) struct TestArgs {
    #[command(flatten)]
    pub(crate) sources: SourceArgs,
    /// Run this test (repeats) [default: each *.urd.test at or below the entry's directory]
    #[arg(long = "test", value_name = "FILE")]
    pub(crate) tests: Vec<PathBuf>,
    /// Also list the choices, branches and rules that no test reached
    #[arg(long)]
    pub(crate) coverage: bool,
    /// The form of the report
    #[arg(long, alias = "message-format", default_value = "human")]
    pub(crate) format: TestFormat,
    /// When to use colour
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub(crate) color: ColorChoice,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum TestFormat {
    Human,
    Json,
    Github,
}

#[derive(Args)]
pub(crate) struct SymbolsArgs {
    /// The form of the list
    #[arg(long, default_value = "text")]
    pub(crate) format: SymbolsFormat,
    #[command(flatten)]
    pub(crate) check: InspectArgs,
}

#[derive(Args)]
pub(crate) struct FactsArgs {
    #[command(flatten)]
    pub(crate) world: WorldArgs,
}

#[derive(Args)]
pub(crate) struct GraphArgs {
    /// What to draw
    pub(crate) kind: GraphKindArg,
    /// The language to draw it in
    #[arg(long, default_value = "mermaid")]
    pub(crate) format: GraphFormatArg,
    #[command(flatten)]
    pub(crate) check: InspectArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum SchemaArg {
    V1,
    Full,
}

#[derive(Clone, Copy, ValueEnum)]
enum ExitsArg {
    Imports,
    World,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum MessageFormat {
    Human,
    Short,
    Json,
    Github,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum SymbolsFormat {
    Text,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum GraphKindArg {
    Map,
    Dialogue,
    Imports,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum GraphFormatArg {
    Mermaid,
    Dot,
}
