//! Line files on a file system that ignores letter case and Unicode form, and on one that does not.

use std::{path::Path, sync::Arc};

use urd_db::{
    Database, LinkSettings,
    fs::{MemoryFileSystem, NameMatching},
};
use urd_lines::UpdateOptions;

fn write(disk: &mut MemoryFileSystem, path: impl AsRef<Path>, text: &str) {
    disk.files.insert(disk.opened(path.as_ref()), Ok(text.into()));
}

fn take(disk: &mut MemoryFileSystem, path: impl AsRef<Path>) -> String {
    String::from_utf8(disk.files.remove(&disk.opened(path.as_ref())).unwrap().unwrap()).unwrap()
}

/// Does what `urd lines` does, and returns how many steps that took.
fn run_lines(disk: &mut MemoryFileSystem) -> usize {
    let db = Database::new(Arc::new(disk.clone()));
    let world = db.world(Path::new("main.urd.md"), &[], &[], LinkSettings::default());
    let update = urd_lines::update(&db, world, &UpdateOptions { languages: &[], kept: &[] });
    for (path, text) in &update.writes {
        write(disk, path, text);
    }
    for (old, new) in &update.renames {
        let text = take(disk, old);
        write(disk, new, &text);
    }
    for path in &update.removals {
        take(disk, path);
    }
    update.writes.len() + update.renames.len() + update.removals.len()
}

#[test]
fn a_source_whose_name_is_spelt_anew_keeps_its_line_file() {
    for matching in [NameMatching::Loose, NameMatching::Exact] {
        for (old, new, imported) in [
            ("Inn", "inn", "inn"),
            ("café", "cafe\u{301}", "café"),
            ("cafe\u{301}", "café", "cafe\u{301}"),
        ] {
            let mut disk = MemoryFileSystem { matching, ..Default::default() };
            write(&mut disk, "main.urd.md", &format!("---\nimport: {old}.urd.md\n---\n"));
            write(&mut disk, format!("{old}.urd.md"), "== a\nThe fire is out.\n");
            run_lines(&mut disk);
            let rows = disk.files[Path::new(&format!("{old}.urd.lines"))].clone().unwrap();
            let rows = String::from_utf8(rows).unwrap();

            take(&mut disk, format!("{old}.urd.md"));
            write(&mut disk, format!("{new}.urd.md"), "== a\nThe fire is out!\n");
            write(&mut disk, "main.urd.md", &format!("---\nimport: {imported}.urd.md\n---\n"));
            run_lines(&mut disk);
            assert_eq!((run_lines(&mut disk), disk.files.len()), (0, 4));
            let stored = disk.files[Path::new(&format!("{new}.urd.lines"))].clone();
            assert_eq!(stored, Ok(rows.replace("out.", "out!").into_bytes()));
        }
    }
}
