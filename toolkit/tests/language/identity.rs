//! `use equality`: identity, `refl` and `subst`.

use super::*;

const MORE: &str = "const c : ind   fun op(ind, ind) : ind   fun size(ind) : nat";

fn with_identity(text: &str) -> String {
    format!("use equality {SIGNATURE} {MORE}\n{text}")
}

#[track_caller]
fn proves(text: &str) -> Document {
    let document = verified(check(&with_identity(text)));
    assert_pins_alike(&with_identity(text), &document);
    document
}

#[track_caller]
fn fails(text: &str, words: &str) {
    assert_rejected(&with_identity(text), &refused(check(&with_identity(text))), words);
}

/// From `old |- old`, the line that has `new` on one side.
fn both_sides(left: &str, old: &str, new: &str) -> [String; 2] {
    [format!("{left} {old} |- {new}"), format!("{left} {new} |- {old}")].map(|end| {
        format!("lemma l(n) : {end} {{ 1: {old} |- {old} by ax  2: {end} by subst(1) }}")
    })
}

#[test]
fn refl_proves_that_a_term_is_itself() {
    assert_eq!(extensions(&proves("lemma l : |- 2 = 2 by refl")), ["equality"]);
    proves("lemma l : A |- a = b, f(x) = f(x) by refl");
    fails("lemma l : |- f(a) = f(b) by refl", "needs t = t on the right, but f(a) and f(b) differ");
    fails("lemma l : a = a |- A by refl", "this line has no identity there");
}

#[test]
fn differing_is_the_negation_of_identity() {
    let document = proves("lemma l : ~a != b & k + 1 ≠ 0 |- ~~(a = b) & ~(k + 1 = 0) by ax");
    assert!(document.verified().text.sequent.contains("k + 1 != 0"));
    fails("lemma l : A != B |- by ax", "'!=' needs a term, but A is a formula");
    fails("lemma l : a != 0 |- by ax", "needs an individual (ind), but 0 is a number");
    fails("lemma l : a != b = c |- by ax", "a formula");
}

#[test]
fn subst_replaces_any_occurrences_in_either_direction() {
    for (identity, old, new) in [
        ("a = b", "R(a, a)", "R(a, b)"),
        ("a = b", "R(b, b)", "R(a, a)"),
        ("a = b", "R(a, b)", "R(b, a)"),
        ("a = b", "a = c", "b = c"),
        ("a = f(a)", "R(f(a), f(a))", "R(a, f(f(a)))"),
        ("b = c, k = j, x = b", "P(x) -> ~P(f(x))", "P(x) -> ~P(f(b))"),
        ("y = a", "forall x. exists v. R(x, op(v, y))", "forall y. exists v. R(y, op(v, a))"),
        ("k = 0", "forall i : nat. Q(i) | Q(k)", "forall i : nat. Q(i) | Q(0)"),
        ("2 = k", "Q(5)", "Q(k + 3)"),
        ("0 = 1", "Q(7) & Q(7)", "Q(8) & Q(6)"),
        ("n + 1 = size(a)", "P(z(n + 3))", "P(z(size(a) + 2))"),
        ("a = b", "Q(size(a) + 2)", "Q(size(b) + 2)"),
        ("0 = k", "Q(18446744073709551615)", "Q(k + 18446744073709551615)"),
    ] {
        both_sides(&format!("{identity},"), old, new).iter().for_each(|text| _ = proves(text));
    }
}

#[test]
fn subst_changes_many_formulas_and_the_identity_itself() {
    proves(
        "lemma l : a = b, P(b), R(a, b) |- P(a), P(f(b)) {
           1: P(a), R(b, b), b = b |- P(b), P(a), P(f(a))   by ax
           2: a = b, P(b), R(a, b) |- P(a), P(f(b))         by subst(1) }",
    );
    proves("lemma l : a = b |- b = a { 1: b = a |- b = a by ax  2: a = b |- b = a by subst(1) }");
}

#[test]
fn subst_says_what_it_cannot_account_for() {
    for (identity, old, new) in [
        ("a = b", "P(a)", "P(c)"),
        ("a = b, b = c", "P(a)", "P(c)"),
        ("a = b, x = y", "R(a, x)", "R(b, y)"),
        ("y = a", "forall y. P(y)", "forall y. P(a)"),
        ("f(y) = a", "exists y. P(f(y))", "exists y. P(a)"),
        ("k + 1 = j + 1", "Q(k)", "Q(j)"),
        ("3 = k", "Q(2)", "Q(k)"),
        ("2 = k", "Q(5)", "Q(k + 2)"),
    ] {
        let [right, left] = both_sides(&format!("{identity},"), old, new);
        fails(&right, &format!("premise 1 has {old} on the right, and subst with "));
        fails(&left, "makes no formula on the left of this line from it");
    }
    fails(&both_sides("", "P(a)", "P(b)")[0], "subst needs an identity s = t on the left");
}

#[test]
fn the_identity_of_a_subst_may_be_an_axiom_or_an_instance_of_one() {
    let axioms = "axiom same : |- a = b   axiom commutes : |- op(x, y) = op(y, x)
                  axiom grows : |- size(f(x)) = size(x) + 1   axiom idle : |- forall v, u. f(u) = u";
    for (old, new) in [
        ("P(a)", "P(b)"),
        ("P(op(y, f(x)))", "P(op(f(x), y))"),
        ("P(op(op(a, c), x))", "P(op(op(c, a), x))"),
        ("Q(size(f(c)) + 2)", "Q(size(c) + 3)"),
        ("forall v. R(v, c)", "forall v. R(v, f(c))"),
    ] {
        both_sides("", old, new).iter().for_each(|text| _ = proves(&format!("{axioms} {text}")));
    }
    let [bound, _] = both_sides("", "forall v. P(op(v, c))", "forall v. P(op(c, v))");
    fails(&format!("{axioms} {bound}"), "never replaces a term with a bound variable");
}

#[test]
fn subst_reaches_deep_into_a_term() {
    proves(&both_sides("a = b,", "P(f^20000(a))", "P(f^20000(b))")[0]);
}

#[test]
fn nothing_that_looks_like_identity_or_assumes_something_of_it_stands_beside_it() {
    fails("pred `=`(ind, ind)", "no symbol can be called `=` beside identity");
    fails("const `=nat` : nat", "no symbol can be called `=nat` beside identity");
    fails("def un(ind) : ind { un(f(v)) := v }", "state its equations as axioms");
    proves("def D(nat, ind) : prop { D(0, v) := v = a  D(i + 1, v) := D(i, f(v)) }
            lemma l : D(1, b) |- f(b) = a { 1: f(b) = a |- f(b) = a by ax  2: D(1, b) |- f(b) = a by rewrite(1) }");
}

#[test]
fn the_two_meanings_hash_apart_and_a_statement_without_them_alike() {
    let hashes = |text| [proves(text), accepts(text)].map(|d| d.verified().statement_hash);
    let [identity, ordinary] = hashes("lemma l : a = b |- a = b by ax");
    assert_ne!(identity, ordinary);
    let plain = "let Not(p : prop) := ~p  lemma l : Not(A) |- ~A by ax";
    assert_eq!(proves(plain).certificate(), accepts(plain).certificate());
}
