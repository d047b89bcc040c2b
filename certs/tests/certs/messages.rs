//! The words of each failure.

use std::collections::HashSet;

use silk_certs::{Kind, explain};
use silk_kernel::{Error, Symbol};

use crate::vectors::{failing_vectors, vector};
use crate::{certificate, check, verdict};

#[test]
fn a_message_names_what_is_wrong() {
    let table = [
        ("reject_empty", "the file is empty"),
        ("reject_not_a_certificate", "this is not a silk certificate"),
        ("reject_cut_short", "the certificate is cut short"),
        ("reject_changed", "the certificate was changed or damaged"),
        ("reject_trailing_bytes", "there are trailing bytes"),
        ("reject_no_end_record", "no end record"),
        ("reject_wrong_end_record", "its end record is wrong"),
        ("reject_name_not_utf8", "is not UTF-8"),
        ("decline_newer_format", "has format version 250, and this program reads up to 2"),
        ("decline_ackermann", "--max-work"),
        ("reject_long_list", "a list is longer than the rest of the file"),
        ("decline_numeral", "numerals have 64 bits"),
        ("reject_loose_index", "P($ind0) holds a variable that nothing binds"),
        ("reject_equation_overlaps", "equation 2 overlaps equation 1"),
        ("reject_equation_loops", "equation 1 may not terminate"),
        ("reject_missing_formula", "A on the left"),
        ("reject_premises_swapped", "A on the right"),
        ("reject_wrong_connective", "cannot introduce A | B"),
        ("reject_forall_right_on_a_term", "a is not a free variable"),
        ("reject_schematic_indices_meet", "the eigenvariable z is free in the conclusion"),
        ("reject_not_convertible", "N(3) and N(double(2)) have different normal forms"),
        ("reject_surplus", "ends with A on the left"),
        ("reject_index_partial", "previous(n) is none of these"),
        ("reject_substitute_twice", "replaces u twice"),
        ("reject_open_group", "the proof is unfinished"),
    ];
    for (name, words) in table {
        let message = verdict(&vector(name));
        assert!(message.contains(words), "{name}: {message}");
    }
}

#[test]
fn each_error_has_words_of_its_own() {
    let (mut reasons, mut messages) = (HashSet::new(), HashSet::new());
    let of_vectors =
        failing_vectors().into_iter().filter(|(reason, _)| reasons.insert(reason.clone()));
    let mut all: Vec<String> = of_vectors.map(|(_, bytes)| verdict(&bytes)).collect();
    let others = [Error::AlreadyFailed, Error::UnknownTerm];
    all.extend(others.map(|error| explain(error, &|_| String::new(), &[])));
    for message in all {
        assert!(!message.contains("refuses this step") && !message.contains("is not admitted"));
        assert!(messages.insert(message.clone()), "{message}");
    }
}

#[test]
fn a_symbol_in_a_message_is_safe_to_print() {
    let names = ["\u{420}".to_owned()];
    let words = |number| explain(Error::NotFresh(Symbol(number)), &|_| String::new(), &names);
    assert!(words(0).contains(r"`\u{420}`") && words(1).contains("symbol 1"));
}

#[test]
fn a_huge_formula_in_a_message_is_cut_off() {
    let wide = (0..8).fold("a".to_owned(), |term, _| format!("g({term}, {term})"));
    let failure = check(&certificate(Kind::Lk, &format!("ax1 A; contract_l P({wide})")));
    let message = failure.unwrap_err().to_string();
    assert!(
        message.contains("P(g(g(") && message.contains('…') && message.len() < 500,
        "{message}"
    );
}

#[test]
fn a_case_that_ends_wrongly_says_what_was_expected() {
    let schema = "ax1 N(0); invariant N(n) |- N(n)";
    let table = [
        ("ax1 A; plain A |- B", "the proof must end in A |- B, but it lacks B on the right"),
        (
            "ax1 N(1); invariant N(n) |- N(n)",
            "the base case must end in N(n) |- N(n) with 0 for n, but it lacks N(0) on the left",
        ),
        (
            &format!("{schema}; axl N(n); cl_sc"),
            "the step case must end in N(n) |- N(n) with n + 1 for n, but it lacks N(n + 1) on the left",
        ),
        (
            &format!("{schema}; ax1 A; invariant A |- A; focus 0; axl N(n+1); weaken_r B; cl_sc"),
            "must end in N(n) |- N(n) with n + 1 for n, but it ends with B on the right as well",
        ),
    ];
    for (script, words) in table {
        let message = verdict(&certificate(Kind::Silk, script));
        assert!(message.contains(words), "{script}: {message}");
    }
}
