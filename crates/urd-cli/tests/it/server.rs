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

#[test]
fn lone_surrogates_are_replaced_and_every_request_gets_a_response() {
    use std::io::Write;

    let open = r##"{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:a","languageId":"urd","version":1,"text":"# A\ud83d\\ud83d\ud83d\udc08"}}}"##;
    let bodies = [
        r#"{"id":1,"method":"initialize","params":{"capabilities":{}}}"#,
        open,
        r#"{"id":2,"method":"textDocument/documentSymbol","params":{"textDocument":{"uri":"untitled:a"},"note":"\udc00"}}"#,
        r#"{"id":3,"#,
        r#"{"id":4,"method":5}"#,
    ];
    let mut server = std::process::Command::new(env!("CARGO_BIN_EXE_urd-lsp"));
    let mut server = server
        .stdin(std::process::Stdio::piped())
        .stdout(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    for body in bodies {
        write!(server.stdin.as_ref().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len())
            .unwrap();
    }
    drop(server.stdin.take());
    let output = String::from_utf8(server.wait_with_output().unwrap().stdout).unwrap();
    for wanted in ["\"name\":\"A\u{fffd}\\\\ud83d🐈\"", "\"code\":-32700", "\"code\":-32600"] {
        assert!(output.contains(wanted), "{wanted} is not in {output}");
    }
}

#[test]
fn no_response_is_answered_and_rename_is_plain_for_a_plain_client() {
    let messages = [
        r#"{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}"#,
        r#"{"jsonrpc":"2.0","id":null,"error":{"code":-32700,"message":"Unreadable"}}"#,
        r#"{"jsonrpc":"2.0","id":7,"error":"odd"}"#,
        r#"{"jsonrpc":"2.0","id":2,"method":"shutdown"}"#,
        r#"{"jsonrpc":"2.0","method":"exit"}"#,
    ];
    let (status, output) = serve(env!("CARGO_BIN_EXE_urd"), &["lsp"], &messages);
    assert_eq!(status, Some(0));
    assert!(
        output.contains(r#""renameProvider":true"#) && !output.contains(r#""error""#),
        "{output}"
    );
}
