//! `use induction`: links, and ends of inductions, at any number.

use super::*;

const COUNT: &str = "
    fun size(ind) : nat   axiom up : Q(k) |- Q(k + 1)
    schema count(n) : Q(0) |- Q(n) base by ax step {
      1: Q(0) |- Q(n) by link count(n)   2: Q(n) |- Q(n + 1) by link up   3: Q(0) |- Q(n + 1) by cut(1, 2) }
";

fn with_open_links(text: &str) -> String {
    format!("use induction {SIGNATURE} {COUNT} {text}")
}

/// Verifies the text, and says whether its certificate has an open link.
#[track_caller]
fn is_open(text: &str) -> bool {
    let document = verified(check(&with_open_links(text)));
    assert_pins_alike(&with_open_links(text), &document);
    extensions(&document).contains(&"open-link")
}

#[track_caller]
fn fails(text: &str, words: &str) {
    assert_rejected(&with_open_links(text), &refused(check(&with_open_links(text))), words);
}

#[test]
fn a_link_and_an_induction_go_to_any_term_once_the_file_says_so() {
    for index in ["j", "k", "k + 2", "size(a)", "size(f(x)) + 1", "size(z(n))"] {
        let goal = format!("Q(0) |- Q({index})");
        for proof in [
            format!("by link count({index})"),
            format!("{{ 1: Q(k) |- Q(k + 1) by link up  2: {goal} by induction(1) }}"),
        ] {
            let lemma = format!("lemma l(n) : {goal} {proof}");
            assert!(is_open(&lemma));
            rejects(&format!("{COUNT} {lemma}"), "'use induction' at the top of the file");
        }
    }
    assert!(!is_open("lemma l(n) : Q(0) |- Q(n + 2) by link count(n + 2)"));
}

#[test]
fn a_variable_of_an_index_is_not_that_of_the_target() {
    let target = "lemma t(n) : Q(n), Q(k), P(x), P(z(0)) |- Q(n) by ax";
    for (index, rest, given) in [
        ("k", "Q(j), P(x), P(z(0))", ""),
        ("k", "Q(3), P(x), P(z(0))", "[k := 3]"),
        ("k", "Q(k + 1), P(a), P(z(0))", ""),
        ("size(x)", "Q(k), P(f(x)), P(z(0))", ""),
        ("size(z(1))", "Q(k), P(x), P(w(0))", ""),
    ] {
        let goal = format!("Q({index}), {rest} |- Q({index})");
        assert!(is_open(&format!("{target} lemma l : {goal} by link t({index}) {given}")));
    }
    fails("lemma l : Q(0) |- Q(j) by link count(k)", "Q(k) on the right");
}

#[test]
fn an_induction_under_a_quantifier_may_use_parameters_and_eigenvariables() {
    assert!(is_open(
        "pred T(nat, nat, ind)   axiom next : T(k, j, x) |- T(k + 1, j, x)
         lemma l(n) : |- forall v. forall m : nat. T(0, n, v) -> T(m, n, v) {
           1: T(k, n, y) |- T(k + 1, n, y)                          by link next
           2: T(0, n, y) |- T(j, n, y)                              by induction(1)
           3: |- T(0, n, y) -> T(j, n, y)                           by impR(2)
           4: |- forall m : nat. T(0, n, y) -> T(m, n, y)           by allR(3)
           5: |- forall v. forall m : nat. T(0, n, v) -> T(m, n, v) by allR(4) }"
    ));
}

#[test]
fn a_link_above_an_induction_is_open_only_where_it_must_be() {
    let nested = "lemma l(n) : Q(0) |- Q(n) {
        1: Q(j) |- Q(j + 1) by link up            2: Q(0) |- Q(k + 1) by induction(1)
        3: Q(0), Q(k) |- Q(k + 1) by weaken(2)    4: Q(0) |- Q(n) by induction(3) }";
    assert!(!is_open(nested));
    assert!(is_open(
        "lemma l(n) : Q(0) |- Q(n) {
           1: Q(0) |- Q(j) by link count(j)          2: Q(0) |- forall i : nat. Q(i) by allR(1)
           3: Q(k + 1) |- Q(k + 1) by ax             4: forall i : nat. Q(i) |- Q(k + 1) by allL(3)
           5: Q(0), Q(k) |- Q(k + 1) by cut(2, 4)    6: Q(0) |- Q(n) by induction(5) }"
    ));
}

#[test]
fn a_self_link_stays_at_n_and_an_eigenvariable_fresh() {
    fails("schema s(n) : Q(0) |- Q(n) base by ax step by link s(k)", "must go to n, not to k");
    assert!(is_open(
        "schema s(n, m) : Q(0) |- Q(m) base by link count(m) step {
           1: Q(0) |- Q(j) by link s(n, j)   2: Q(0) |- forall i : nat. Q(i) by allR(1)
           3: Q(m) |- Q(m) by ax   4: forall i : nat. Q(i) |- Q(m) by allL(3)   5: Q(0) |- Q(m) by cut(2, 4) }"
    ));
    fails(
        "lemma l : Q(0), P(z(k)) |- Q(j) {
           1: P(z(k)), Q(k) |- Q(k + 1) by link up   2: Q(0), P(z(k)) |- Q(j) by induction(1) }",
        "needs k to be fresh",
    );
}
