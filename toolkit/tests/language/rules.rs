//! The rules of LK, with their free weakenings and contractions.

use super::*;

/// A lemma whose last line applies the rule to the premises, which are lemmas' hypotheses made
/// axioms by `false` on their left.
fn inference(premises: &[&str], rule: &str, conclusion: &str) -> String {
    let absurd = |sequent: &str| {
        format!("false{} {sequent}", if sequent.starts_with("|-") { "" } else { "," })
    };
    let lines = (1..).zip(premises).map(|(label, p)| format!("{label}: {} by ax\n", absurd(p)));
    let labels: Vec<String> = (1..=premises.len()).map(|label| label.to_string()).collect();
    let (lines, conclusion) = (String::from_iter(lines), absurd(conclusion));
    format!(
        "lemma l(n) : {conclusion} {{\n{lines} c: {conclusion} by {rule}({}) }}",
        labels.join(", ")
    )
}

#[test]
fn good_uses() {
    let table: &[(&[&str], &str, &str)] = &[
        (&["A, B |- C"], "andL", "A & B |- C"),
        (&["A |- C"], "andL", "A & B |- C"),
        (&["|- C"], "andL", "A & B |- C"),
        (&["A, A, A |- C"], "andL", "A & A |- C"),
        (&["A, B, A & B |- C"], "andL", "A & B |- C"),
        (&["A, B |- C"], "andL", "A, A & B |- C"),
        (&["B, C |-"], "andL", "A & B, A & C, B & C |-"),
        (&["C |- A", "|- B, B"], "andR", "C |- A & B"),
        (&["C |- A", "C |- B"], "andR", "C, C, C |- B & A, A & B, P(a)"),
        (&["|- C", "|- B"], "andR", "|- C, A & B"),
        (&["A |- C", "B |- C"], "orL", "A | B |- C"),
        (&["|- B"], "orR", "|- A | B"),
        (&["|- A", "B |- C"], "impL", "A -> B |- C"),
        (&["A |-"], "impR", "|- A -> B"),
        (&["|- B"], "impR", "|- A -> B"),
        (&["A |- A"], "impR", "|- A -> A"),
        (&["|- A"], "notL", "~A |-"),
        (&["A |-"], "notR", "|- ~A"),
        (&["|- A -> B", "|- B -> A"], "andR", "|- A <-> B"),
        (&["|- A", "A |- B"], "cut", "|- B"),
        (&["|- A, B", "B, A |-"], "cut", "A |- A"),
        (&["|- B, A", "B, A |-"], "cut", "B |- B, C"),
        (&["|- A, B", "A, B |-"], "cut", "A |- A, C"),
        (&["|- A", "|- B"], "cut", "|- B"),
        (&["|- B", "A |- B"], "cut", "|- B"),
        (&["|- A", "|- B"], "cut", "|- A, B"),
        (&["P(f(a)) |-"], "allL", "forall x. R(x, x), forall x. P(x) |-"),
        (&["P(a), forall x. P(x) |-"], "allL", "forall x. P(x) |-"),
        (&["Q(n + 5) |-"], "allL", "forall i : nat. Q(i + 2) |-"),
        (&["Q(2) |-"], "allL", "forall i : nat. Q(i + 2) |-"),
        (&["forall y. R(a, y) |-"], "allL", "forall x, y. R(x, y) |-"),
        (&["A |-"], "allL", "forall x. A |-"),
        (&["|- A"], "allR", "|- forall i : nat. A"),
        (&["P(x) |- P(x)"], "allR", "P(x) |- P(x), forall x. R(x, x)"),
        (&["|- R(x, y)"], "allR", "|- forall u. R(u, y)"),
        (&["P(x) |- R(x, y)"], "allR", "P(x) |- forall u. R(u, y), forall u. R(x, u)"),
        (&["|- P(x), P(x)"], "allR", "R(x, x) |- forall u. P(u)"),
        (&["|- P(z(n + 1))"], "allR", "|- forall u. P(u)"),
        (&["Q(k) |- A"], "exL", "exists i : nat. Q(i) |- A"),
        (&["|- R(a, a)"], "exR", "|- exists u. R(u, a)"),
        (&["A |- B"], "weaken", "A, C |- B, B"),
        (&["A, A |- B"], "contract", "A |- B"),
        (&["A |- B"], "rewrite", "A, C |- B"),
    ];
    for (premises, rule, conclusion) in table {
        accepts(&inference(premises, rule, conclusion));
    }
}

#[test]
fn bad_uses() {
    let table: &[(&[&str], &str, &str, &str)] = &[
        (&["A |- C"], "andL", "A | B |- C", "andL introduces a conjunction on the left"),
        (&["A |- C"], "orR", "A |- C", "orR introduces a disjunction on the right"),
        (&["A, C |-"], "andL", "A & B |-", "premise 1 has C on the left, which this line lacks"),
        (&["A, B, C |-"], "andL", "A & B & C |-", "andL takes A & B on the left and C on the left"),
        (&["|- B", "|- A"], "andR", "|- A & B", "the premises fit in the other order"),
        (&["B |-", "|- A"], "impL", "A -> B |-", "the premises fit in the other order"),
        (&["A |-", "C |-"], "orL", "A | B |-", "orL takes B on the left from premise 2"),
        (&["B |- A"], "impR", "|- A -> B", "to introduce A -> B, impR takes"),
        (&["A |-"], "notL", "~A |-", "notL takes A on the right"),
        (&["|- A", "B |-"], "cut", "|-", "cut removes A from the right of premise 1"),
        (&["A |-", "|- A"], "cut", "|-", "the premises fit in the other order"),
        (&["R(a, b) |-"], "allL", "forall u. R(u, u) |-", "to introduce forall u. R(u, u), allL"),
        (&["R(a, b) |-"], "allL", "forall u, v. R(u, v) |-", "takes one instance"),
        (&["P(a), P(b) |-"], "allL", "forall u. P(u) |-", "has P(b) on the left, which this"),
        (&["Q(1) |-"], "allL", "forall i : nat. Q(i + 2) |-", "has Q(1) on the left"),
        (&["exists v. R(v, v) |-"], "allL", "forall u. exists v. R(u, v) |-", "one instance"),
        (&["P(a) |-"], "allL", "exists u. P(u) |-", "allL introduces a universal formula"),
        (&["|- P(a)"], "allL", "forall u. P(u) |-", "has P(a) on the right"),
        (&["|- P(f(x))"], "allR", "|- forall u. P(u)", "has the term f(x) in its place"),
        (&["P(x) |- R(x, x)"], "exL", "exists u. P(u) |- R(x, x)", "free in R(x, x) on the right"),
        (&["A |- B"], "weaken", "|- B", "weaken keeps every formula, but premise 1 has A"),
        (&["A |- B"], "rewrite", "A |- C", "no formula on the right of this line has the same"),
        (&["A |- B"], "andR", "A |- B & B", "andR takes 2 premises, but here it has 1"),
        (&["A |- B"], "mp", "A |- B", "there is no rule called mp"),
    ];
    for (premises, rule, conclusion, words) in table {
        rejects(&inference(premises, rule, conclusion), words);
    }
}

#[test]
fn ax_needs_no_extension_where_a_formula_is_on_both_sides() {
    let extensions = |text| accepts(text).verified().theorem.extensions().len();
    assert_eq!(extensions("lemma l : false, A |- true, A by ax"), 0);
    assert_eq!(extensions("lemma l : A |- B, true by ax"), 1);
    assert_eq!(extensions("lemma l : A, false |- by ax"), 1);
    rejects("lemma l : A, true |- B, false by ax", "A, true |- B, false has none of these");
}

#[test]
fn rewrite_changes_any_number_of_formulas_and_shows_normal_forms() {
    let g = "def g(nat) : ind { g(0) := a  g(i + 1) := f(g(i)) }\n";
    let proof = |end| {
        format!(
            "{g}lemma l(m) : {end} {{ 1: P(g(m + 1)) |- P(g(m + 1)) by ax\n 2: {end} by rewrite(1) }}"
        )
    };
    accepts(&proof("A, P(f(g(m))) |- P(f(g(m))), P(g(m + 1))"));
    rejects(&proof("P(g(m + 1)) |- P(g(m + 2))"), "P(g(m + 2)) has the normal form P(f(f(g(m))))");
}

#[test]
fn unused_lines_and_lemmas_are_checked() {
    rejects("lemma l : A |- A {\n 1: A |- B by ax # fails here\n 2: A |- A by ax }", "ax needs");
    rejects("lemma l : A |- B by ax # fails here\n lemma m : A |- A by ax", "ax needs");
}

#[test]
fn a_proof_ends_in_its_statement() {
    accepts("lemma l : A, B, B |- A { 1: A, A |- A by ax }");
    rejects(
        "lemma l : A |- B {\n 1: A |- A by ax # fails here\n }",
        "the proof of l must end in A |- B",
    );
    let schema =
        "schema l(i) : Q(i) |- Q(i)\n base { 1: Q(i) |- Q(i) by ax } # fails here\n step by ax";
    rejects(schema, "the base case of l must end in Q(0) |- Q(0), but it ends with Q(i)");
}

#[test]
fn the_first_error_of_the_file_comes_first() {
    let wrong = "lemma l : A |- A {\n 1: A |- B by ax # fails here\n";
    rejects(&format!("{wrong} 2: A |- ? by ax }}"), "ax needs");
    rejects(&format!("{wrong} }} def D : prop {{ D := ~D }}"), "ax needs");
    let rewrites =
        "def D : prop { D := A } lemma l : A |- D { 1: A |- A by ax 2: A |- D by rewrite(1) }";
    rejects(&format!("{rewrites}\n def E : prop {{ E := U }}"), "U is not declared");
}
