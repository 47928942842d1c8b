//! Lexical work on paths. Links are never resolved, so that results are alike on every system.

use std::path::{Component, Path, PathBuf};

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
        return to.display().to_string();
    }
    let up = from.components().skip(shared).map(|_| "..".into());
    let down = to.components().skip(shared).map(|part| part.as_os_str().to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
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
    fn relative_paths_go_up_and_down() {
        assert_eq!(
            relative(Path::new("/w/acts"), Path::new("/w/lib/cast.urd.md")),
            "../lib/cast.urd.md"
        );
        assert_eq!(relative(Path::new(""), Path::new("acts/one.urd.md")), "acts/one.urd.md");
    }
}
