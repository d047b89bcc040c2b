//! The paper's translations, through the public API.

mod translations {
    mod certificates;
    mod extensions;
    mod induction;
    mod views;
    mod width;
}

use std::fs;
use std::path::Path;

use silk_toolkit::{Document, Options, Status, Target, View, read};

fn load(bytes: impl AsRef<[u8]>) -> Document {
    read(bytes.as_ref(), None, &Options::default()).unwrap_or_else(|error| panic!("{error}"))
}

fn case(name: &str) -> Document {
    load(fs::read(Path::new("../examples").join(name).with_extension("silk")).unwrap())
}

fn show(document: &Document, view: View) -> String {
    document.show(view, &Options::default()).unwrap_or_else(|error| panic!("{error}"))
}

/// The view's text, which must build again with the same statement hash.
fn round_trip(document: &Document, view: View) -> String {
    let text = show(document, view);
    let start: String = text.chars().take(20_000).collect();
    let built = read(text.as_bytes(), None, &Options::default());
    let built = built.unwrap_or_else(|error| panic!("{error}\n{start}"));
    assert_eq!(built.verified().statement_hash, document.verified().statement_hash, "{start}");
    let has_schema = text.lines().any(|line| line.starts_with("schema "));
    assert!(view != View::Lkie || !has_schema, "{start}");
    text
}

fn assert_keeps_its_statement(document: &Document) {
    let normal = document.normal_form(&Options::default()).unwrap();
    assert_eq!(normal.verified().statement_hash, document.verified().statement_hash);
    assert_eq!(show(document, View::Normal), show(&normal, View::Derivation));
    round_trip(document, View::Schema);
    round_trip(document, View::Lkie);
}

#[test]
fn examples_keep_their_statements() {
    // The CI script takes every example, with those that search or import.
    for name in [
        "accumulator",
        "ackermann",
        "de_morgan",
        "doubling",
        "drinker",
        "eigenvariable_capture",
        "exponential",
        "iterate",
        "predecessor",
        "schematic_variable",
        "shift",
    ] {
        let document = case(name);
        assert_keeps_its_statement(&document);
        assert_keeps_its_statement(&load(document.certificate()));
    }
}

#[test]
fn generated_proofs_keep_their_statements() {
    for seed in 0..40 {
        let document = load(silk_fuzz_harness::valid_certificate(seed));
        let rows = show(&document, View::Derivation);
        assert!(rows.contains("cl_bc"), "{rows}");
        assert!(!show(&document, View::Formula).is_empty());
        match document.show(View::Lkie, &Options::default()) {
            Ok(_) => assert_keeps_its_statement(&document),
            Err(error) => {
                assert!(error.message.contains(" to LKIE: "), "{error}");
                round_trip(&document, View::Schema);
            }
        }
    }
}

#[test]
fn exports_are_the_shown_texts() {
    let document = case("iterate");
    for (target, view) in [(Target::Silk, View::Schema), (Target::Lkie, View::Lkie)] {
        assert_eq!(document.export(target, &Options::default()).unwrap(), show(&document, view));
    }
}

#[test]
fn the_output_limit_is_exact() {
    let document = case("exponential");
    for view in [View::Derivation, View::Normal, View::Schema, View::Lkie, View::Formula] {
        let text = show(&document, view);
        let mut options = Options::default();
        options.max_output = text.len() as u64;
        assert_eq!(document.show(view, &options).unwrap(), text);
        options.max_output -= 1;
        let error = document.show(view, &options).unwrap_err();
        assert_eq!(error.status, Status::Declined);
        assert!(error.message.contains("--max-output"), "{error}");
    }
}
