//! The induction rule, and what `auto` is given.

use super::*;

const UP: &str = "axiom up : Q(k) |- Q(k + 1)\n";

const COUNT: &str = "
    axiom up : Q(k) |- Q(k + 1)
    schema count(n) : Q(0) |- Q(n)
    base by ax
    step { 1: Q(0) |- Q(n) by link count(n)  2: Q(n) |- Q(n + 1) by link up  3: Q(0) |- Q(n + 1) by cut(1, 2) }
";

/// A lemma that goes by induction from a premise, which follows from `up`.
fn by_induction(premise: &str, conclusion: &str) -> String {
    format!(
        "{UP}lemma l(n, m) : {conclusion} {{ 1: {premise} by link up\n 2: {conclusion} by induction(1) }}"
    )
}

#[test]
fn good_uses() {
    for (premise, conclusion) in [
        ("Q(k) |- Q(k + 1)", "Q(0) |- Q(n)"),
        ("Q(k) |- Q(k + 1)", "Q(0), A |- Q(j), Q(7)"),
        ("Q(k + 2) |- Q(k + 3)", "Q(2) |- Q(m + 5)"),
        ("Q(m), P(x), Q(k) |- Q(k + 1), Q(n), Q(j)", "Q(m), P(x), Q(0) |- Q(n), Q(j), Q(m + 1)"),
        ("Q(k), Q(k) |- Q(k + 1), Q(k + 1)", "Q(0) |- Q(n)"),
        ("Q(0) |- Q(1), Q(k + 1)", "Q(0) |- Q(1), Q(n)"),
        ("Q(0), A |- Q(1), A", "Q(0), A |- Q(1), A"),
    ] {
        assert_unrolls(&accepts(&by_induction(premise, conclusion)));
    }
}

#[test]
fn bad_uses() {
    for (premise, conclusion, words) in [
        ("Q(n) |- Q(n + 1)", "Q(0) |- Q(n)", "for a var k of sort nat"),
        ("Q(k) |- Q(k + 1)", "|- Q(n)", "induction on k in Q(k) gives Q(0) on the left"),
        ("Q(k) |- Q(k + 1)", "Q(0) |- A", "gives an instance of that formula on the right"),
        ("Q(k) |- Q(k + 1)", "Q(0) |- Q(j)", "but j is a free variable"),
        ("Q(k) |- Q(k + 1)", "Q(0) |- Q(k)", "but k is a free variable"),
        ("Q(k), A |- Q(k + 1)", "Q(0) |- Q(n)", "premise 1 has A on the left"),
        ("Q(k), P(z(k)) |- Q(k + 1)", "Q(0), P(z(k)) |- Q(n)", "still free in P(z(k)) on the left"),
    ] {
        rejects(&by_induction(premise, conclusion), words);
    }
}

#[test]
fn in_a_step_case_it_needs_no_extension_and_cannot_rest_on_the_self_link() {
    let schema =
        |lines: &str| format!("{UP}schema l(n) : Q(0) |- Q(n) base by ax step {{ {lines} }}");
    let document =
        accepts(&schema("1: Q(k) |- Q(k + 1) by link up  2: Q(0) |- Q(n + 1) by induction(1)"));
    assert!(document.verified().theorem.extensions().is_empty());
    let lines = "1: Q(0) |- Q(n) by link l(n)  2: Q(0), Q(k) |- Q(n), Q(k + 1) by weaken(1)
                 3: Q(0) |- Q(n), Q(n + 1) by induction(2)";
    rejects(&schema(lines), "cannot rest on the self link");
}

#[test]
fn its_variable_may_be_free_in_a_lemma_or_an_eigenvariable_above() {
    assert_unrolls(&accepts(&format!(
        "{UP} let Up := forall i : nat. Q(i) -> Q(i + 1)
         lemma next : Q(k) |- Q(k + 1) by link up
         lemma l(n) : Q(0) |- Q(n) {{
           1: Q(k) |- Q(k + 1)                     by link next
           2: |- Q(k) -> Q(k + 1)                  by impR(1)
           3: |- Up                                by allR(2)
           4: Q(k) |- Q(k)                         by ax
           5: Q(k), Q(k) -> Q(k + 1) |- Q(k + 1)   by impL(4, 1)
           6: Q(k), Up |- Q(k + 1)                 by allL(5)
           7: Q(k) |- Q(k + 1)                     by cut(3, 6)
           8: Q(k), Q(k + 1) |- Q(k + 1)           by weaken(1)
           9: Q(k) |- Q(k + 1)                     by cut(7, 8)
           10: Q(0) |- Q(n)                        by induction(9)
         }}"
    )));
}

#[test]
fn an_index_above_it_may_hold_its_variable() {
    assert_unrolls(&accepts(&format!(
        "{COUNT} lemma l(n) : Q(0) |- Q(n) {{
           1: Q(0) |- Q(k + 1) by link count(k + 1)   2: Q(0) |- Q(n) by induction(1) }}"
    )));
    let nested = |first: &str| {
        format!(
            "{COUNT} lemma l(n) : Q(0) |- Q(n) {{
               {first}
               2: Q(0) |- Q(k + 1) by induction(1)
               3: Q(0) |- Q(n)     by induction(2) }}"
        )
    };
    assert_unrolls(&accepts(&nested("1: Q(j) |- Q(j + 1) by link up")));
    assert_unrolls(&accepts(&nested("1: Q(0), Q(j) |- Q(j + 1), Q(k + 1) by link count(k + 1)")));
}

#[test]
fn an_index_may_hold_no_other_variable() {
    let words = "no induction on j takes it away";
    let start = format!(
        "{COUNT} lemma l(n) : Q(0) |- Q(n), Q(j) {{\n 1: Q(0) |- Q(j) by link count(j) {MARK}\n"
    );
    rejects(
        &format!(
            "{start} 2: Q(0), Q(k) |- Q(j), Q(k + 1) by weaken(1) 3: Q(0) |- Q(j), Q(n) by induction(2) }}"
        ),
        words,
    );
    let all = "forall i : nat. Q(i)";
    let bound = format!(
        "{start} 2: Q(0) |- {all} by allR(1)  3: Q(j + 1) |- Q(j + 1) by ax  4: {all} |- Q(j + 1) by allL(3)
         5: Q(0) |- Q(j + 1) by cut(2, 4)  6: Q(0) |- Q(n) by induction(5) }}"
    );
    rejects(&bound, words);
}

#[test]
fn search_does_without_the_self_link_under_an_induction() {
    assert_unrolls(&verified(check_file(&project("tests/cases/search/induction_rule.silk"))));
    let lines = "1: Q(0), Q(k) |- Q(k + 1), Q(n) by auto  2: Q(0) |- Q(n), Q(n + 1) by induction(1)
                 3: Q(0) |- Q(n + 1) by auto(2)";
    assert_unrolls(&accepts(&format!(
        "{UP}schema l(n) : Q(0) |- Q(n) base by auto step {{ {lines} }}"
    )));
}
