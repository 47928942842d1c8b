//! The language server as a process.

use std::{
    io::Write,
    process::{Command, Stdio},
};

const INITIALIZE: &str = r#"{"id":1,"method":"initialize","params":{"capabilities":{}}}"#;

/// Its status and output, after these messages and the end of its input.
fn serve(program: &str, args: &[&str], messages: &[&str]) -> (Option<i32>, String) {
    let mut child = Command::new(program)
        .args(args)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let input: String = messages
        .iter()
        .map(|body| format!("Content-Length: {}\r\n\r\n{body}", body.len()))
        .collect();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn it_reads_on_past_malformed_json_and_exits_cleanly() {
    let messages = [INITIALIZE, "{oops", r#"{"id":2,"method":"shutdown"}"#, r#"{"method":"exit"}"#];
    let (status, output) = serve(env!("CARGO_BIN_EXE_urd-lsp"), &["--stdio"], &messages);
    assert!(status == Some(0) && output.ends_with(r#""id":2,"result":null}"#), "{output}");
}

#[test]
fn it_exits_when_its_client_does() {
    let (status, output) = serve(env!("CARGO_BIN_EXE_urd"), &["lsp", "--stdio"], &[INITIALIZE]);
    assert!(status == Some(1) && output.contains("hoverProvider"), "{output}");
}
