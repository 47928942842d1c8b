//! The loader that compiles a world from its sources.
//!
//! Bevy reads files asynchronously, and the compiler does not. So this first reads all files that the world may need.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use bevy::{
    asset::{
        AssetLoader, AssetPath, LoadContext,
        io::{ErasedAssetReader, Reader},
    },
    log::tracing::subscriber::{NoSubscriber, with_default},
    prelude::*,
    tasks::futures_lite::StreamExt,
};
use urd_compiler::{Schema, Workspace, diagnostics::Diagnostic};
use urd_db::{Contents, FileKind, SETTINGS_FILE, is_listed_name, is_test_name};

use crate::story::Story;

#[derive(TypePath)]
pub(crate) struct SourceLoader {
    pub(crate) server: AssetServer,
}

impl AssetLoader for SourceLoader {
    type Asset = Story;
    type Settings = ();
    type Error = BevyError;

    async fn load(
        &self,
        _: &mut dyn Reader,
        _: &(),
        context: &mut LoadContext<'_>,
    ) -> Result<Story> {
        let entry = context.path().clone();
        let reader = self.server.get_source(entry.source())?.reader();
        let paths = files_around(entry.path(), reader).await?;
        let mut files = Vec::new();
        for path in &paths {
            let mut bytes = Vec::new();
            reader.read(path).await?.read_to_end(&mut bytes).await?;
            files.push((path.as_path(), bytes));
        }
        // The compiler's database would log each of its queries.
        let Compiled { story, inputs, warnings } =
            with_default(NoSubscriber::new(), || compile(entry.path(), files))?;
        for warning in warnings {
            warn!("{warning}");
        }
        // Bevy loads the story again when a file changes that was read in this way. It would never finish if a story
        // depended on itself, or two on each other, so these are only the files that this one uses.
        for path in paths.iter().filter(|&path| {
            path != entry.path() && (inputs.contains(path) || path.ends_with(SETTINGS_FILE))
        }) {
            context
                .read_asset_bytes(AssetPath::from_path(path).with_source(entry.source().clone()))
                .await?;
        }
        Ok(story)
    }

    fn extensions(&self) -> &[&str] {
        &["urd.md"]
    }
}

/// The sources, line files and settings in the project's folder. That is the nearest with a `urd.toml`, or else the entry's.
async fn files_around(entry: &Path, reader: &dyn ErasedAssetReader) -> Result<Vec<PathBuf>> {
    let mut project = entry.parent().unwrap_or(Path::new(""));
    let mut files = Vec::new();
    for folder in project.ancestors() {
        let settings = folder.join(SETTINGS_FILE);
        if reader.read(&settings).await.is_ok() {
            project = folder;
            files.push(settings.clone());
            break;
        }
    }
    let mut folders = vec![project.to_owned()];
    while let Some(folder) = folders.pop() {
        let paths: Vec<PathBuf> = reader.read_directory(&folder).await?.collect().await;
        for path in paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            // Editors keep their locks and their swap files under such names, and these come and go.
            if name.starts_with('.') {
                continue;
            }
            if is_listed_name(&name) && !is_test_name(&name) {
                files.push(path);
            } else if reader.is_directory(&path).await.unwrap_or(false) {
                folders.push(path);
            }
        }
    }
    Ok(files)
}

struct Compiled {
    story: Story,
    /// The files that it is made from.
    inputs: HashSet<PathBuf>,
    warnings: Vec<Diagnostic>,
}

fn compile(entry: &Path, files: Vec<(&Path, Vec<u8>)>) -> Result<Compiled> {
    let mut workspace = Workspace::in_memory();
    for (path, bytes) in files {
        let read = Ok(bytes);
        let Contents { text, problem } = Contents::decode(FileKind::of(path), &read);
        if let Some(problem) = problem {
            return Err(format!("{} cannot be read: {problem}", path.display()).into());
        }
        workspace.set_file(path, text);
    }
    let sources = workspace.world(&workspace.project(entry)?.with_schema(Schema::Full));
    let story = Story(sources.playable()?);
    // The world has no errors, or it could not be played.
    let warnings = sources.diagnostics();
    Ok(Compiled {
        story,
        inputs: sources.inputs().into_iter().map(PathBuf::from).collect(),
        warnings,
    })
}
