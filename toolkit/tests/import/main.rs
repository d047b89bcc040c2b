//! The importers and the SC-TPTP export, through the public API.

mod export;
mod export_strict;
mod lks;
mod lks_grammar;
mod strict;
mod text;
mod tptp;
mod tptp_grammar;
mod tptp_rules;
mod tstp;

use silk_toolkit::{Diagnostic, Document, Location, Options, Status, read};

#[track_caller]
fn verified_with(text: &str, options: &Options) -> Document {
    read(text.as_bytes(), None, options).unwrap_or_else(|error| panic!("{error}\nin\n{text}"))
}

#[track_caller]
fn verified(text: &str) -> Document {
    verified_with(text, &Options::default())
}

#[track_caller]
fn theorem(text: &str) -> String {
    verified(text).verified().text.sequent.clone()
}

#[track_caller]
fn failure(text: &str) -> Diagnostic {
    match read(text.as_bytes(), None, &Options::default()) {
        Ok(document) => panic!("{text}\nproves {}", document.verified().text.sequent),
        Err(diagnostic) => diagnostic,
    }
}

/// Checks the status, a part of the message, and the line.
#[track_caller]
fn assert_fails(text: &str, status: Status, words: &str, at: usize) {
    let found = failure(text);
    let is_there = matches!(found.location, Some(Location::Text { line, .. }) if line == at);
    assert!(found.status == status && found.message.contains(words) && is_there, "{found}");
}

/// The text with one part of it changed.
#[track_caller]
fn changed(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "there is no {old} to change");
    text.replacen(old, new, 1)
}
