//! `by induction` with no premise.

use silk_toolkit::{Options, Status, Target};

use super::{files, refused, verified, with_budget};

const PRODUCT: &str = include_str!("induction/proved/accumulator.silk");

#[test]
fn proves_the_exercises_and_writes_out_what_it_found() {
    for (path, text) in files("induction/proved") {
        let document = verified(&text);
        let written = document.export(Target::Silk, &Options::default()).unwrap();
        assert!(!written.contains("by induction") && !written.contains("by auto"), "{path:?}");
        let hash = verified(&written).verified().statement_hash;
        assert_eq!(hash, document.verified().statement_hash, "{path:?}");
    }
}

#[test]
fn rejects_a_false_goal_with_its_counter_example() {
    for (path, text) in files("induction/false") {
        let expected = text.lines().next().unwrap().strip_prefix("# expect: ").unwrap();
        let error = refused(&text, &Options::default());
        assert_eq!(error.status, Status::Rejected, "{path:?}: {error}");
        assert!(error.notes[0].contains(expected), "{path:?}: {error}");
    }
}

#[test]
fn names_its_lemmas_and_finds_the_same_proof_each_time() {
    let written = || verified(PRODUCT).export(Target::Silk, &Options::default()).unwrap();
    let first = written();
    assert!(first.contains("product_closed_form("), "{first}");
    assert_eq!(first, written());
}

#[test]
fn uses_no_open_link_unless_the_file_allows_it() {
    let document = verified(include_str!("induction/proved/order_without_identity.silk"));
    let written = document.export(Target::Silk, &Options::default()).unwrap();
    assert!(!written.contains("use induction") && !written.contains("use equality"), "{written}");
}

#[test]
fn giving_up_shows_the_lemmas_and_the_stuck_case() {
    let text = "use arithmetic
        def cube(nat) : nat { cube(0) := 0   cube(n + 1) := cube(n) + 3 * n * (n + 1) + 1 }
        lemma fermat(a, b, c) : |- cube(a + 1) + cube(b + 1) != cube(c) by induction";
    let error = refused(text, &with_budget(100_000));
    assert_eq!(error.status, Status::Declined, "{error}");
    for start in ["an induction got stuck at", "it proved cube(n) = n * n * n"] {
        assert!(error.notes.iter().any(|note| note.starts_with(start)), "{error}");
    }
}

#[test]
fn a_quantifier_that_was_tried_in_part_refutes_nothing() {
    verified("use arithmetic lemma far(n) : |- exists k : nat. k = n + 100 by induction");
}
