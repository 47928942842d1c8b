//! Sends the diagnostics that have changed.

use std::{
    ffi::{OsStr, OsString},
    path::{Path, PathBuf},
    sync::Arc,
};

use lsp_server::Notification;
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString,
    PublishDiagnosticsParams, Range, Uri,
    notification::{Notification as _, PublishDiagnostics},
};
use rustc_hash::{FxHashMap, FxHashSet};
use urd_compiler::diagnostics::{self as urd, Severity};

use crate::{positions::Positions, state::State};

/// What one world says about one file, with that world's root.
type FileReport<'w> = (&'w Path, Arc<[urd::Diagnostic]>);

/// What the client shows, by path. A file without diagnostics has no entry.
///
/// Each round looks up every file that has some. The workspace spells a path in only one way, so its bytes will do as
/// the key, and those hash several times as fast as a `Path`.
#[derive(Default)]
pub(crate) struct Publisher(FxHashMap<OsString, Published>);

#[derive(Default)]
struct Published {
    /// While these stay the same objects, there is nothing to convert or compare.
    reports: Vec<Arc<[urd::Diagnostic]>>,
    sent: Vec<Diagnostic>,
    uri: Option<Uri>,
}

impl Publisher {
    /// Checks the active worlds, and sends the diagnostics that have changed, those of the file last edited
    /// first. Returns `false` if it was interrupted, and then nothing has been sent.
    pub(crate) fn publish(&mut self, state: &mut State, interrupt: impl Fn() -> bool) -> bool {
        let worlds: Vec<_> =
            state.discovery.active.iter().map(|project| state.workspace.world(project)).collect();
        if !worlds.iter().all(|world| world.prepare(&interrupt)) {
            return false;
        }
        let mut reports = FxHashMap::<&OsStr, Vec<FileReport<'_>>>::default();
        for (world, project) in worlds.iter().zip(&state.discovery.active) {
            // Loose files must not change what is said of the files that are in the game.
            let host = state.discovery.host_of(project).map(|host| state.workspace.world(host));
            let is_shown = |path: &Path| host.is_none_or(|host| host.document(path).is_none());
            for (path, report) in world
                .diagnostics_by_file()
                .into_iter()
                .filter(|(path, report)| !report.is_empty() && is_shown(path))
            {
                reports.entry(path.as_os_str()).or_default().push((world.root(), report));
            }
        }

        let cleared: Vec<_> =
            self.0.keys().filter(|path| !reports.contains_key(path.as_os_str())).cloned().collect();
        let edited = state.edited.iter().rev().chain(state.awaited.iter().rev());
        let of_settings = state.discovery.errors.iter().map(|error| &error.path);
        let paths = (edited.chain(of_settings).map(|path| path.as_os_str()))
            .chain(reports.keys().copied())
            .chain(cleared.iter().map(OsString::as_os_str));
        let mut seen = FxHashSet::default();
        for path in paths.filter(|&path| seen.insert(path)) {
            self.update(state, reports.get(path).map_or(&[], Vec::as_slice), Path::new(path));
        }
        state.edited.clear();
        state.awaited.clear();
        true
    }

    fn update(&mut self, state: &State, reports: &[FileReport<'_>], path: &Path) {
        let is_among =
            |paths: &[PathBuf]| paths.iter().any(|other| other.as_os_str() == path.as_os_str());
        let is_awaited = is_among(&state.awaited);
        let old = self.0.get(path.as_os_str());
        let is_same = old.is_some_and(|old| {
            let new = reports.iter().map(|(_, report)| Arc::as_ptr(report));
            !reports.is_empty() && new.eq(old.reports.iter().map(Arc::as_ptr))
        });
        // Some editors move an underline with the text, and need to hear that it has not moved.
        let is_due = is_awaited || (old.is_some() && is_among(&state.edited));
        if is_same && !is_due {
            return;
        }
        let old = self.0.remove(path.as_os_str()).unwrap_or_default();
        let sent = convert(state, path, reports);
        let uri = state.uris.uri_of(path);
        let send = |uri: &Uri, diagnostics, version| {
            let params = PublishDiagnosticsParams::new(uri.clone(), diagnostics, version);
            state.send(Notification::new(PublishDiagnostics::METHOD.into(), params));
        };
        if let Some(old_uri) = &old.uri
            && old.uri != uri
        {
            send(old_uri, Vec::new(), None);
        }
        if let Some(uri) = &uri
            && (is_due || sent != old.sent)
        {
            send(uri, sent.clone(), state.open.get(path).copied());
        }
        if !sent.is_empty() {
            self.0.insert(
                path.into(),
                Published {
                    reports: reports.iter().map(|(_, report)| report.clone()).collect(),
                    sent,
                    uri,
                },
            );
        }
    }
}

fn convert(state: &State, path: &Path, reports: &[FileReport<'_>]) -> Vec<Diagnostic> {
    let positions = state.positions(path);
    let settings =
        state.discovery.errors.iter().filter(|error| error.path == path).map(|error| Diagnostic {
            severity: Some(DiagnosticSeverity::ERROR),
            source: Some("urd".to_owned()),
            ..Diagnostic::new_simple(
                positions
                    .as_ref()
                    .map(|positions| positions.range(&error.range))
                    .unwrap_or_default(),
                error.message.clone(),
            )
        });
    let mut all: Vec<_> =
        settings.chain(state.test_reports.get(path).into_iter().flatten().cloned()).collect();
    // What several worlds say about a file that they share is said once.
    let mut said = FxHashSet::default();
    let key = |diagnostic: &urd::Diagnostic| {
        (diagnostic.span.start_line, diagnostic.span.start_col, diagnostic.code.clone())
    };
    for (root, report) in reports {
        all.extend(
            report
                .iter()
                .filter(|reported| !said.contains(&key(reported)))
                .map(|reported| diagnostic(state, root, positions.as_ref(), reported)),
        );
        if reports.len() > 1 {
            said.extend(report.iter().map(key));
        }
    }
    all
}

fn diagnostic(
    state: &State,
    root: &Path,
    positions: Option<&Positions<'_>>,
    reported: &urd::Diagnostic,
) -> Diagnostic {
    let related = reported.related.iter().filter(|_| state.client.related_information).filter_map(
        |related| {
            let path = root.join(&related.span.file);
            let location = Location::new(
                state.uris.uri_of(&path)?,
                state.positions(&path)?.span(&related.span),
            );
            Some(DiagnosticRelatedInformation { location, message: related.message.clone() })
        },
    );
    Diagnostic {
        range: positions.map_or(Range::default(), |positions| positions.span(&reported.span)),
        severity: Some(match reported.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Info => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(reported.code.clone())),
        source: Some("urd".to_owned()),
        message: reported
            .suggestion
            .as_ref()
            .map_or(reported.message.clone(), |help| format!("{}\n{help}", reported.message)),
        related_information: Some(related.collect::<Vec<_>>())
            .filter(|related| !related.is_empty()),
        ..Default::default()
    }
}
