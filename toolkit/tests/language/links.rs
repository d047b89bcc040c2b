//! Links, and the axioms that they may go to.

use super::*;

fn theorem(text: &str) -> String {
    accepts(text).verified().text.sequent.clone()
}

#[test]
fn an_axiom_is_closed_and_joins_every_later_statement() {
    let table = [
        ("|- A", "|- A", "A |- A"),
        ("A, B |-", "B, A |-", "~(A & B), B, A |-"),
        ("|-", "|- C", "false |- C"),
        ("|- P(x), P(y)", "|- P(a)", "forall x. forall y. P(x) | P(y) |- P(a)"),
        (
            "Q(k), P(x) |- exists u. R(x, u), A",
            "P(y), Q(3) |- A, exists u. R(y, u)",
            "forall k : nat. forall x. Q(k) & P(x) -> (exists y1. R(x, y1)) | A, P(y), Q(3) |- A, exists x. R(y, x)",
        ),
    ];
    for (axiom, sequent, expected) in table {
        let proved = accepts(&format!("axiom h : {axiom} lemma l : {sequent} by link h"));
        let stated = format!("{SIGNATURE} lemma l : {expected}");
        let stated = silk_toolkit::statement(stated.as_bytes(), None, &Options::default()).unwrap();
        assert_eq!(
            proved.verified().statement_hash,
            stated.hash,
            "{}",
            proved.verified().text.sequent
        );
    }
    assert_eq!(theorem("axiom h : |- B lemma l : A |- A by ax axiom later : |- C"), "B, A |- A");
    rejects("axiom h : |- P(z(0))", "no quantifier binds the schematic variable z");
}

#[test]
fn an_axiom_is_on_the_left_of_every_line() {
    accepts("axiom h : |- A lemma l : |- A by ax");
    accepts("axiom h : |- P(x) lemma l : |- P(a) { 1: P(a) |- P(a) by ax 2: |- P(a) by allL(1) }");
    accepts(
        "axiom h : |- A lemma l : A |- A | B { 1: A |- A by ax 2: A |- A | B by orR(1) } lemma m : |- A | B by link l",
    );
    accepts(
        "def D : prop { D := A } axiom h : |- D lemma l : |- A { 1: A |- A by ax 2: |- A by rewrite(1) }",
    );
}

#[test]
fn axioms_may_meet_along_many_paths_and_be_stated_on_the_way() {
    assert_unrolls(&accepts(
        "axiom g : |- A   axiom h : |- B
         lemma l : |- A & B & (A & B) & B {
           1: |- A                         by link g
           2: |- B                         by link h
           3: A |- A & B                   by andR(1, 2)
           4: |- A & B & (A & B)           by andR(3, 3)
           5: |- A & B & (A & B), B        by cut(4, 2)
           6: |- A & B & (A & B), C        by auto(4, 5)
           7: |- A & B & (A & B)           by cut(1, 4)
           8: B, B |- A & B & (A & B) & B  by andR(7, 2)
         }",
    ));
}

#[test]
fn the_variables_of_axioms_and_lemmas_can_be_eigenvariables() {
    assert_unrolls(&accepts(
        "axiom h : |- P(x)
         lemma l : |- P(x) by link h
         schema all(n) : |- forall u. P(u)
         base { 1: |- P(x) by link h   2: |- forall u. P(u) by allR(1) }
         step { 1: |- P(x) by link l   2: |- forall u. P(u) by allR(1) }",
    ));
}

#[test]
fn matching_backtracks_and_may_merge_formulas() {
    let axiom = "axiom h : P(x), P(y), R(x, y) |- R(y, x)\n";
    accepts(&format!(
        "{axiom} lemma l : P(b), P(f(a)), P(a), R(b, b), R(a, b) |- R(b, f(a)), R(b, a) by link h"
    ));
    accepts(&format!("{axiom} lemma l : P(a), R(a, a) |- R(a, a) by link h"));
    accepts(&format!("{axiom} lemma l : P(x), P(y), R(y, x) |- R(x, y) by link h"));
    rejects(
        &format!("{axiom} lemma l : P(a), R(a, b) |- R(b, a) by link h"),
        "has fixed x := a, y := a",
    );
}

#[test]
fn a_dead_end_does_not_retry_choices_that_have_no_part_in_it() {
    let names: Vec<String> = (0..30).map(|i| format!("v{i}")).collect();
    let free = Vec::from_iter(names.iter().map(|v| format!("R(x, {v})"))).join(", ");
    let text = format!(
        "var {} : ind  axiom h : {free} |- P(f(x))\n lemma l : R(a, a), R(a, b) |- P(a), P(b), P(f(b)) by link h",
        names.join(", ")
    );
    rejects(&text, "no fitting instance of P(f(x)) on the right");
}

#[test]
fn a_link_puts_indices_and_variables_in_at_once() {
    let lemma = "lemma l(n, m) : Q(n), Q(k + 1), P(z(m)) |- Q(n) by ax\n";
    assert_unrolls(&accepts(&format!(
        "{lemma} lemma u(n, m) : Q(m), Q(n + 3), P(w(n)) |- Q(m) by link l(m, n)"
    )));
    rejects(
        &format!("{lemma} lemma u : Q(0), P(z(0)) |- Q(0) by link l(0, 0)"),
        "instance of Q(k + 1)",
    );
    rejects(
        &format!("{lemma} lemma u : Q(1), P(a) |- Q(1) by link l(1, 0)"),
        "instance of P(z(0))",
    );
    rejects(
        &format!("{lemma} lemma u : A |- A by link l(0)"),
        "takes 2 indices, but here it has 1",
    );
    rejects(&format!("{lemma} lemma u : A |- A by link l(0, 0, 0)"), "but here it has 3");
    rejects(
        &format!("{lemma} const c : nat lemma u : A |- A by link l(c, 0)"),
        "c has no definition",
    );
    rejects("lemma l : A |- B by link l", "the lemma l cannot link to itself");
}

#[test]
fn a_substitution_may_be_spelled_out() {
    let start = "lemma l : R(x, y), P(z(0)) |- R(x, y) by ax\n lemma u : R(a, b), P(w(0)) |- R(a, b) by link l";
    accepts(&format!("{start} [x := a, y := b, z := w]"));
    accepts(&format!("{start} [y := b, k := 0]"));
    rejects(&format!("{start} [y := a]"), "no fitting instance of R(x, y)");
    rejects(&format!("{start} [x := a, x := a]"), "replaces x twice");
    rejects(&format!("{start} [a := b]"), "a is not declared as a var");
    rejects(&format!("{start} [z := x]"), "a schematic variable is replaced by another");
}
