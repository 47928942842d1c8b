//! Reads messages from standard input. The reader of `lsp-server` stops at the first malformed one.

use std::{
    io::{self, BufRead, Read},
    thread,
};

use crossbeam_channel::Receiver;
use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use crate::outbox::to_stdout;

/// Starts the thread that reads. It may be waiting for input when the server ends, and then it ends with the
/// process.
pub(crate) fn listen() -> Receiver<Message> {
    let (inbox, receiver) = crossbeam_channel::unbounded();
    thread::spawn(move || {
        let mut stdin = io::stdin().lock();
        while let Some(mut body) = read_frame(&mut stdin) {
            replace_lone_surrogates(&mut body);
            match parse(&String::from_utf8_lossy(&body)) {
                Ok(Some(message)) => _ = inbox.send(message),
                Ok(None) => {}
                Err(error) => to_stdout(&error),
            }
        }
    });
    receiver
}

/// Reads the body of one message, or returns `None` at the end of the input. Headers without a length are
/// skipped.
fn read_frame(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        match (line.rsplit_once("content-length:"), length) {
            (Some((_, value)), _) => length = value.trim().parse::<u64>().ok(),
            (None, Some(length)) if line.is_empty() => {
                let mut body = Vec::new();
                input.take(length).read_to_end(&mut body).ok()?;
                return Some(body);
            }
            _ => {}
        }
    }
}

/// Parses a message. The error is the response that refuses it. A malformed response is dropped, since a
/// response is never answered.
fn parse(text: &str) -> Result<Option<Message>, Value> {
    let refusal = |id: Value, code: ErrorCode, error: serde_json::Error| {
        let error = json!({ "code": code as i32, "message": error.to_string() });
        json!({ "id": id, "error": error })
    };
    let value: Value = serde_json::from_str(text)
        .map_err(|error| refusal(Value::Null, ErrorCode::ParseError, error))?;
    let id = value["id"].clone();
    let is_response = value.get("result").or(value.get("error")).is_some();
    let message = match (is_response, value.get("id").is_some()) {
        (true, _) => return Ok(serde_json::from_value(value).map(Message::Response).ok()),
        (false, true) => serde_json::from_value(value).map(Message::Request),
        (false, false) => serde_json::from_value(value).map(Message::Notification),
    };
    message.map(Some).map_err(|error| refusal(id, ErrorCode::InvalidRequest, error))
}

/// An editor's text may hold half of a UTF-16 pair, and ours cannot. U+FFFD is as long as one in
/// both encodings, so all positions stay right.
fn replace_lone_surrogates(json: &mut [u8]) {
    let escaped = |json: &[u8], at: usize| {
        let digits = json.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(skipped) =
        json.get(at..).and_then(|rest| rest.iter().position(|&byte| byte == b'\\' || byte == 0xed))
    {
        at += skipped;
        match &mut json[at..] {
            // This half of a pair is written as three raw bytes. Below are those written as `\u` escapes.
            [first @ 0xed, second @ 0xa0..=0xbf, third, ..] => {
                [*first, *second, *third] = [0xef, 0xbf, 0xbd]
            }
            _ => match (escaped(json, at), escaped(json, at + 6)) {
                (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)) => at += 10,
                (Some(0xd800..=0xdfff), _) => json[at..at + 6].copy_from_slice(b"\\ufffd"),
                _ => {}
            },
        }
        at += 2;
    }
}
