//! Converts between URIs and paths. Files are known by path, and named to the client in its own spelling.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{
    AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode,
};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;
use urd_workspace::stored_spelling;
use url::Url;

use crate::links::Links;

const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
const ILLEGAL: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

#[derive(Default)]
pub(crate) struct Uris {
    /// How the client spells each file and directory that it has named, and the directories above those.
    spellings: FxHashMap<PathBuf, String>,
    /// Each open file's path as the client has it, with the path that it is known by.
    open: FxHashMap<PathBuf, PathBuf>,
    pub(crate) links: Links,
}

/// The path that a URI spells. A buffer that is no file, such as `untitled:Untitled-1`, gets a made-up
/// directory of its own.
pub(crate) fn spelled_path(uri: &Uri) -> PathBuf {
    let file = Url::parse(uri.as_str())
        .ok()
        .filter(|url| url.scheme() == "file")
        .and_then(|url| url.to_file_path().ok());
    file.map(|path| path.components().collect()).unwrap_or_else(|| {
        let last = uri.as_str().rsplit(['/', ':']).next().unwrap_or_default();
        let name = percent_decode_str(last)
            .decode_utf8_lossy()
            .replace(".urd.md", "")
            .replace(|c: char| !c.is_alphanumeric(), "-");
        let dir = format!("/.urd-buffer-{}", utf8_percent_encode(uri.as_str(), NON_ALPHANUMERIC));
        std::path::absolute(&dir).unwrap_or(dir.into()).join(name + ".urd.md")
    })
}

impl Uris {
    /// The path by which the server knows a file.
    pub(crate) fn path_of(&self, uri: &Uri) -> PathBuf {
        let spelled = spelled_path(uri);
        self.open
            .get(&spelled)
            .cloned()
            .unwrap_or_else(|| self.links.inside(&stored_spelling(&spelled)))
    }

    pub(crate) fn open(&mut self, uri: &Uri) -> PathBuf {
        let path = self.path_of(uri);
        self.remember(uri);
        self.spellings.insert(path.clone(), uri.as_str().to_owned());
        self.open.insert(spelled_path(uri), path.clone());
        path
    }

    pub(crate) fn close(&mut self, uri: &Uri) -> PathBuf {
        self.open.remove(&spelled_path(uri)).unwrap_or_else(|| self.path_of(uri))
    }

    /// Forgets how the client spelt the files that are neither open nor on the disk.
    pub(crate) fn forget_deleted(&mut self) {
        let open = self.open.iter().flat_map(|(spelled, known)| [spelled, known]);
        let in_use: FxHashSet<_> = open.flat_map(|path| path.ancestors()).collect();
        self.spellings.retain(|path, _| in_use.contains(path.as_path()) || path.exists());
    }

    /// Notes that an open file is now known by another path.
    pub(crate) fn moved(&mut self, old: &Path, new: &Path) {
        for path in self.open.values_mut().filter(|path| *path == old) {
            *path = new.to_owned();
        }
        if let Some(spelling) = self.spellings.get(old).cloned() {
            self.spellings.insert(new.to_owned(), spelling);
        }
    }

    /// Notes how the client spells a file or a folder, and returns its path as it is stored.
    pub(crate) fn remember(&mut self, uri: &Uri) -> PathBuf {
        let path = stored_spelling(&spelled_path(uri));
        let is_file = uri.as_str().starts_with("file:");
        let spellings =
            std::iter::successors(Some(uri.as_str().trim_end_matches('/')), |spelling| {
                Some(spelling.rsplit_once('/').filter(|_| is_file)?.0)
            });
        for (path, spelling) in
            path.ancestors().filter(|above| above.parent().is_some()).zip(spellings)
        {
            self.spellings.insert(path.to_owned(), spelling.to_owned());
        }
        path
    }

    pub(crate) fn uri_of(&self, path: &Path) -> Option<Uri> {
        let known = path
            .ancestors()
            .find_map(|above| Some((self.spellings.get(above)?, path.strip_prefix(above).ok()?)));
        let text = match known {
            Some((spelling, below)) => below.iter().fold(spelling.clone(), |uri, part| {
                format!("{uri}/{}", utf8_percent_encode(&part.to_string_lossy(), RESERVED))
            }),
            None => {
                utf8_percent_encode(Url::from_file_path(path).ok()?.as_str(), ILLEGAL).to_string()
            }
        };
        text.parse().ok()
    }
}

/// Encodes what some clients leave bare in a URI, such as brackets, and `lsp-types` would refuse.
pub(crate) fn mend_uris(params: &mut Value) {
    match params {
        Value::Array(items) => items.iter_mut().for_each(mend_uris),
        Value::Object(fields) => {
            for (key, value) in fields {
                match value {
                    Value::String(uri) if key == "uri" || key.ends_with("Uri") => {
                        *uri = utf8_percent_encode(uri, ILLEGAL).to_string()
                    }
                    _ => mend_uris(value),
                }
            }
        }
        _ => {}
    }
}
