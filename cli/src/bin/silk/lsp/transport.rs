//! Messages on standard input and output.

use std::io::{self, BufRead, Read};

use lsp_server::{ErrorCode, Message, Notification, RequestId, Response};
use serde::Serialize;

use crate::common::console;

/// The next message, or nothing at the end of the input. One that is no JSON is passed over.
///
/// An editor may hold bytes that are no UTF-8, or half a surrogate pair, and sends them as they are.
/// `lsp_server`'s own reader would stop there, so this one reads them as U+FFFD.
pub(super) fn receive(input: &mut impl BufRead) -> Option<Message> {
    loop {
        let (length, mut body) = (content_length(input)?, Vec::new());
        input.take(length).read_to_end(&mut body).ok()?;
        let text = String::from_utf8_lossy(&body);
        match serde_json::from_str(&text).or_else(|_| serde_json::from_str(&whole_pairs(&text))) {
            Ok(message) => return Some(message),
            Err(error) => console::err(format!("silk lsp: passed over a message: {error}")),
        }
    }
}

fn content_length(input: &mut impl BufRead) -> Option<u64> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&bytes| bytes > 0)?;
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        match line.rsplit_once("content-length:") {
            Some((_, value)) => length = value.trim().parse().ok(),
            None if line.is_empty() && length.is_some() => return length,
            None => {}
        }
    }
}

/// JSON with U+FFFD for each escaped surrogate that has no partner.
fn whole_pairs(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(backslash) = rest.find('\\') {
        mended.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        let (kept, length) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (&rest[..12], 12),
            (Some(0xD800..=0xDFFF), _) => ("\\ufffd", 6),
            _ if rest.starts_with("\\\\") => ("\\\\", 2),
            _ => ("\\", 1),
        };
        mended.push_str(kept);
        rest = &rest[length..];
    }
    mended + rest
}

/// If the editor is gone, the end of the input ends the server.
fn send(message: Message) {
    let _ = message.write(&mut io::stdout().lock());
}

pub(super) fn notify(method: &str, parameters: impl Serialize) {
    send(Notification::new(method.to_owned(), parameters).into());
}

pub(super) type Refusal = (ErrorCode, String);

pub(super) fn respond(id: RequestId, answer: Result<impl Serialize, Refusal>) {
    send(Message::from(match answer {
        Ok(result) => Response::new_ok(id, result),
        Err((code, message)) => Response::new_err(id, code as i32, message),
    }));
}
