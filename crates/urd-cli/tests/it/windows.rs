//! Files that another program has open, which only Windows refuses to replace.

use std::{fs::File, os::windows::fs::OpenOptionsExt, process::Stdio};

use crate::{
    lines::{FRENCH, with_french},
    project::Project,
};

/// Opens a file as most programs do: others may read it, but not replace it.
fn hold(project: &Project, name: &str) -> File {
    const FILE_SHARE_READ: u32 = 1;
    File::options().read(true).share_mode(FILE_SHARE_READ).open(project.path(name)).unwrap()
}

#[test]
fn each_command_waits_for_a_file_that_is_open_for_a_moment() {
    let project = with_french("== quay\nThe ferry is late.\n");
    for (args, name) in [
        ("build", "main.urd.json"),
        ("lines", "main.urd.lines"),
        ("snapshot", "main.urd.snapshot.json"),
        ("play --random 0 --save game", "game"),
    ] {
        assert_eq!(project.run(args).status, 0);
        let before = project.read(name);
        project.replace("main.urd.md", "is ", "is so ");
        let held = hold(&project, name);
        let mut child =
            project.command(args).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();

        // The new text waits in a temporary file, and must still do so a little later.
        while !project.list().iter().any(|name| name.ends_with(".tmp")) {
            assert_eq!(child.try_wait().unwrap(), None, "{args}");
        }
        std::thread::sleep(std::time::Duration::from_millis(200));
        drop(held);
        assert!(child.wait().unwrap().success(), "{args}");
        assert_ne!(project.read(name), before);
    }
}

#[test]
fn a_file_that_stays_open_gets_a_message_with_a_plain_path() {
    let project = with_french("== quay\nThe ferry is late.\n");
    project.replace("main.urd.md", "is ", "is so ");
    let _held = hold(&project, FRENCH);
    assert_eq!(
        project.run("lines").stderr,
        "error: cannot write 'locale/fr.po': another program has it open, or you may not change it. Nothing is lost: run the command again.\n"
    );
}
