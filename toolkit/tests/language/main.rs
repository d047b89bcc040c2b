//! The `.silk` language, through the public API.

mod arithmetic;
mod cases;
mod editor;
mod errors;
mod identity;
mod imports;
mod induction;
mod library;
mod links;
mod manual;
mod mutual;
mod names;
mod open_links;
mod operators;
mod recursion;
mod rules;
mod size;
mod syntax;
mod uses;

use std::path::{Path, PathBuf};

use silk_toolkit::{Diagnostic, Document, Location, Options, Status, read, statement};

const MARK: &str = "# fails here";

/// What most of the small proofs are about.
const SIGNATURE: &str = "
    const a, b : ind   var x, y : ind   var k, j : nat   var z, w : nat -> ind
    fun f(ind) : ind   pred A   pred B   pred C   pred P(ind)   pred Q(nat)   pred R(ind, ind)
";

fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

fn check(text: &str) -> Result<Document, Diagnostic> {
    read(text.as_bytes(), Some(Path::new("test.silk")), &Options::default())
}

fn check_file(path: &Path) -> Result<Document, Diagnostic> {
    read(&std::fs::read(path).unwrap(), Some(path), &Options::default())
}

#[track_caller]
fn verified(outcome: Result<Document, Diagnostic>) -> Document {
    outcome.unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn refused(outcome: Result<Document, Diagnostic>) -> Diagnostic {
    match outcome {
        Ok(document) => panic!("verified {}", document.verified().text.sequent),
        Err(error) => error,
    }
}

/// Verifies a text over [`SIGNATURE`].
#[track_caller]
fn accepts(text: &str) -> Document {
    verified(check(&format!("{SIGNATURE}{text}")))
}

/// Checks that a text over [`SIGNATURE`] is rejected with these words.
#[track_caller]
fn rejects(text: &str, words: &str) {
    let text = format!("{SIGNATURE}{text}");
    assert_rejected(&text, &refused(check(&text)), words);
}

/// The error must lie on the marked line of the text or, if there is none, on its last.
#[track_caller]
fn assert_rejected(text: &str, error: &Diagnostic, words: &str) {
    let marked = text.lines().position(|line| line.contains(MARK));
    let expected = marked.map_or(text.trim_end().lines().count(), |position| position + 1);
    assert_eq!(error.status, Status::Rejected, "{error}");
    let is_placed = matches!(error.location, Some(Location::Text { line, .. }) if line == expected);
    assert!(is_placed, "not on line {expected}:\n{error}");
    let said = format!("{}\n{}", error.message, error.notes.join("\n"));
    assert!(said.contains(words), "does not say {words:?}:\n{error}");
}

fn extensions(document: &Document) -> Vec<&'static str> {
    document.verified().extensions().iter().map(|&e| silk_certs::extension_name(e)).collect()
}

/// Checks that the text, and the claim as the verifier prints it, state what the document proves.
#[track_caller]
fn assert_pins_alike(text: &str, document: &Document) {
    let found = document.verified();
    let parameters = found.label.as_ref().unwrap().parameters.join(", ");
    let declarations = found.text.declarations.join("\n");
    let printed = format!("{declarations}\nlemma l({parameters}) : {}", found.text.sequent);
    for text in [text, &printed] {
        let pinned = statement(text.as_bytes(), None, &Options::default());
        assert_eq!(pinned.unwrap().hash, found.statement_hash, "{text}");
    }
}

/// Unrolls the instances at 0, 1 and 2, which the kernel checks as LK proofs.
#[track_caller]
fn assert_unrolls(document: &Document) {
    let count = document.verified().label.as_ref().unwrap().parameters.len();
    for n in 0..3 {
        verified(document.instance(&vec![n; count], &Options::default()));
    }
}
