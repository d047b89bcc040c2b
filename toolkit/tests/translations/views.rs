//! What the views print for the paper's examples.

use silk_toolkit::View;

use crate::{case, load, round_trip, show};

#[test]
fn the_papers_example_in_each_form() {
    let document = case("iterate");
    assert_eq!(show(&document, View::Derivation), include_str!("iterate_derivation.txt"));
    assert_eq!(show(&document, View::Schema), include_str!("iterate_schema.silk"));
    assert_eq!(show(&document, View::Lkie), include_str!("iterate_lkie.silk"));
}

#[test]
fn links_are_named_with_their_targets() {
    let rows = show(&case("ackermann"), View::Derivation);
    for rule in [". ↷ next", ". Ax₁:r ↷ count", ". ↻", ". (cut)₂ˢᶜ"] {
        assert!(rows.contains(rule), "{rule} in {rows}");
    }
    assert!(rows.ends_with("| count | next |\n"), "{rows}");
}

#[test]
fn the_formula_of_a_lemma_is_that_of_its_sequent() {
    for (sequent, formula) in [
        ("A, B |- A, C", "A & B -> A | C"),
        ("|- A, true", "A | true"),
        ("A, false |-", "~(A & false)"),
    ] {
        let document =
            load(format!("pred A pred B pred C lemma l : {sequent} {{ 1: {sequent} by ax }}"));
        assert_eq!(show(&document, View::Formula), format!("{formula}\n"));
    }
}

#[test]
fn the_formula_of_a_schema_has_every_group() {
    let document = load(
        "pred P(nat) pred Q(nat) pred R
         lemma r : R |- R { 1: R |- R by ax }
         schema p(n) : |- P(n), true base { 1: |- true by ax } step { 1: |- true by ax }
         schema q(n) : Q(n), false |- base { 1: false |- by ax } step { 1: false |- by ax }",
    );
    let expected = "~(Q(0) & false) & (P(0) | true) & (R -> R) & (forall k : nat. \
        (~(Q(k) & false) -> ~(Q(k + 1) & false)) & (P(k) | true -> P(k + 1) | true)) \
        -> (forall k : nat. ~(Q(k) & false))\n";
    assert_eq!(show(&document, View::Formula), expected);
}

#[test]
fn the_users_names_are_kept() {
    let document = load(
        "var ξ : nat pred Even(nat)
         lemma évidence(größe) : forall number : nat. Even(number) |- Even(größe), Even(ξ) {
           1: Even(ξ) |- Even(ξ) by ax
           2: forall number : nat. Even(number) |- Even(ξ) by allL(1)
         }",
    );
    let text = round_trip(&document, View::Schema);
    let heading =
        "lemma évidence(größe) : forall number : nat. Even(number) |- Even(größe), Even(ξ) {";
    assert!(text.contains(heading), "{text}");
}
