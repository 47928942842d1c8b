//! Works on paths by their text alone. Links are never followed, so that results are alike on every system.

mod key;

use std::path::{Component, Path, PathBuf};

pub use self::key::PathKey;

pub const SOURCE_EXTENSION: &str = ".urd.md";

/// `path` without `.`, and without the `..` that can be cancelled.
pub fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match (component, normal.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}

/// The way from the directory `from` to `to`, with forward slashes. Both must be normal.
pub fn relative(from: &Path, to: &Path) -> String {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 && to.is_absolute() {
        return for_people(to);
    }
    let up = from.components().skip(shared).map(|_| "..".into());
    let down = to.components().skip(shared).map(|part| part.as_os_str().to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
}

/// A path as messages show it on every system: with forward slashes, and without the `\\?\` that
/// Windows puts before a path whose links it has followed.
pub fn for_people(path: &Path) -> String {
    let text = path.to_string_lossy();
    if cfg!(windows) { tidy_windows_path(&text) } else { text.into_owned() }
}

fn tidy_windows_path(text: &str) -> String {
    let plain = match text.strip_prefix(r"\\?\UNC\") {
        Some(share) => format!("//{share}"),
        None => text.strip_prefix(r"\\?\").unwrap_or(text).to_owned(),
    };
    plain.replace('\\', "/")
}

pub fn parent(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

/// The file name without `.urd.md` in any letter case, or else without its last extension.
pub fn stem(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    match name.split_at_checked(name.len().saturating_sub(SOURCE_EXTENSION.len())) {
        Some((stem, extension)) if extension.eq_ignore_ascii_case(SOURCE_EXTENSION) => {
            stem.to_owned()
        }
        _ => path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dots_are_cancelled_where_they_can_be() {
        for (path, normal) in
            [("a/./b/../c", "a/c"), ("../a", "../a"), ("/../a", "/a"), ("./a/..", "")]
        {
            assert_eq!(normalize(Path::new(path)), Path::new(normal));
        }
    }

    #[test]
    fn a_stem_loses_its_extension_in_any_case() {
        for name in ["été.urd.md", "été.URD.MD", "été.txt", "été"] {
            assert_eq!(stem(Path::new(name)), "été");
        }
    }

    #[test]
    fn a_windows_path_is_shown_with_one_kind_of_slash() {
        assert_eq!(
            tidy_windows_path(r"\\?\C:\story\places/inn.urd.md"),
            "C:/story/places/inn.urd.md"
        );
        assert_eq!(tidy_windows_path(r"\\?\UNC\studio\share\a.po"), "//studio/share/a.po");
    }

    #[test]
    fn relative_paths_go_up_and_down() {
        assert_eq!(
            relative(Path::new("/w/acts"), Path::new("/w/lib/cast.urd.md")),
            "../lib/cast.urd.md"
        );
        assert_eq!(relative(Path::new(""), Path::new("acts/one.urd.md")), "acts/one.urd.md");
    }
}
