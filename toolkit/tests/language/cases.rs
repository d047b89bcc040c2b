//! The files in `examples/` and `tests/cases/`.

use std::fs;
use std::path::PathBuf;

use silk_toolkit::{Options, statement};

use super::*;

/// The examples that spell out every line. Search has tests of its own for the others.
const WRITTEN_OUT: [(&str, &[&str]); 15] = [
    ("accumulator", &["further-parameters"]),
    ("ackermann", &["base-link", "lemma-link", "further-parameters"]),
    ("commutativity", &["base-link", "further-parameters", "equality", "open-link"]),
    ("de_morgan", &[]),
    ("doubling", &[]),
    ("drinker", &[]),
    ("eigenvariable_capture", &["truth-axioms"]),
    ("exponential", &[]),
    ("induction_axiom", &["base-link", "open-link"]),
    ("iterate", &[]),
    ("iterated_connectives", &[]),
    ("predecessor", &[]),
    ("schematic_variable", &[]),
    ("shift", &[]),
    ("shift_at_1", &[]),
];

const INVALID: [(&str, &str); 27] = [
    ("case_missing", "bad lacks 'case 1'"),
    ("cases_overlap", "'case 0, m' and 'case n, 0' overlap: both cover 0, 0"),
    ("definition_hides_variable", "holds the variable y, which the left side Hidden does not bind"),
    ("definition_loops", "a recursive call is not smaller than Liar(n)"),
    ("definition_overlaps", "the equations for pick(0, m) and pick(n, 0) overlap"),
    ("definitions_circle", "a recursive call is not smaller than Liar(n)"),
    ("eigenvariable_in_context", "y to be fresh, but it is still free in P(y) on the right"),
    ("eigenvariable_in_principal", "y to be fresh, but it is still free in forall x. R(x, y)"),
    ("false_arithmetic", "|- n * n = n + n is false"),
    ("forall_right_on_a_term", "premise 1 has the constant a in its place"),
    ("index_is_no_parameter", "total functions, but k is a free variable"),
    ("index_never_evaluates", "total functions, but half is not total"),
    ("link_captures_variable", "no fitting instance of exists y. R(x, y) on the right"),
    ("link_cycle", "no earlier axiom, lemma or schema is called pong"),
    ("mutual_circle", "the link to pong(n + 1) does not go down from 'step'"),
    ("parameter_as_eigenvariable", "premise 1 has the parameter n in its place"),
    ("patterns_separate", "D is defined by a pattern on individuals"),
    ("schematic_indices_meet", "the schematic variable z is still free in P(z(id(0)))"),
    ("second_index_goes_down_too_late", "bad(n + 1, m) does not go down from 'case n, m + 1'"),
    ("self_link_in_base", "bad can link to itself in its step case, but not in its base case"),
    ("self_link_not_smaller", "a self link must go to n, not to n + 1"),
    (
        "self_link_substitutes_parameter",
        "gives P(0) |- P(n), but this line lacks P(n) on the right",
    ),
    ("step_skips_one", "|- P(n + 1), but it ends with P(n + 2) on the right"),
    ("strong_link_lacks_bound", "gives n < n |- Q(n), but this line lacks n < n on the left"),
    ("subst_under_its_binder", "never replaces a term with a bound variable"),
    ("two_invariants", "this line lacks P(n) & P(1) on the right"),
    ("wrong_sort", "argument 1 of P needs an individual (ind), but 0 is a number (nat)"),
];

fn example(name: &str) -> PathBuf {
    project(&format!("examples/{name}.silk"))
}

fn silk_files(folder: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(project(folder)).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "silk")).collect()
}

#[test]
fn examples_verify_with_the_extensions_that_they_need_and_unroll() {
    for (name, expected) in WRITTEN_OUT {
        let document = verified(check_file(&example(name)));
        assert_eq!(extensions(&document), expected, "{name}");
        assert_unrolls(&document);
    }
}

#[test]
fn a_source_builds_the_same_bytes_and_states_what_it_proves() {
    for path in WRITTEN_OUT.map(|(name, _)| example(name)) {
        let document = verified(check_file(&path));
        assert_eq!(document.certificate(), verified(check_file(&path)).certificate());
        let pinned = statement(&fs::read(&path).unwrap(), Some(&path), &Options::default());
        assert_eq!(pinned.unwrap().hash, document.verified().statement_hash);
    }
}

#[test]
fn each_valid_case_verifies_as_text_and_as_a_certificate() {
    let paths = silk_files("tests/cases/valid");
    assert!(!paths.is_empty());
    for path in paths {
        let document = verified(check_file(&path));
        assert_pins_alike(&fs::read_to_string(&path).unwrap(), &document);
        let again = verified(read(document.certificate(), None, &Options::default()));
        assert_eq!(again.verified().statement_hash, document.verified().statement_hash);
    }
}

#[test]
fn each_invalid_case_is_rejected_at_its_marked_line() {
    assert_eq!(silk_files("tests/cases/invalid").len(), INVALID.len());
    for (name, words) in INVALID {
        let path = project(&format!("tests/cases/invalid/{name}.silk"));
        let (text, error) = (fs::read_to_string(&path).unwrap(), refused(check_file(&path)));
        assert_rejected(&text, &error, words);
        assert!(error.to_string().contains(MARK), "{name} does not show its line");
    }
}

#[test]
fn the_list_of_examples_is_complete() {
    let list = fs::read_to_string(project("examples/README.md")).unwrap();
    for path in silk_files("examples") {
        let name = path.file_name().unwrap().to_str().unwrap();
        assert!(list.contains(&format!("({name})")), "examples/README.md lacks {name}");
    }
}

#[test]
fn an_example_with_any_piece_cut_out_gets_a_verdict() {
    let text = fs::read_to_string(example("shift")).unwrap();
    let cuts: Vec<usize> = text.char_indices().map(|(at, _)| at).step_by(3).collect();
    for piece in cuts.windows(2) {
        for damaged in
            [text[..piece[0]].to_owned(), [&text[..piece[0]], &text[piece[1]..]].concat()]
        {
            if let Err(error) = check(&damaged) {
                assert_eq!(error.status, Status::Rejected, "{error}");
                assert!(!matches!(error.location, Some(Location::Certificate(_))), "{error}");
            }
        }
    }
}
