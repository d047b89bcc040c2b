//! The two extensions of version 2: identity, and links at any number.

use silk_kernel::{Error, Extension, Head, Sort};

use crate::{after, derives, refuses, refuses_after};

#[test]
fn a_term_is_identical_to_itself_and_to_nothing_that_only_rewrites_to_it() {
    assert_eq!(derives("ax1 refl 2 = 2", "|- 2 = 2").extensions(), [Extension::Equality]);
    derives("ax1 refl f(u) = f(u)", "|- f(u) = f(u)");
    derives("ax1 refl 2 = 2; rewrite_r double(1) = 2, 2 = 2", "|- double(1) = 2");
    refuses("ax1 refl a = b", "NotReflexive({a = b})");
    refuses("ax1 refl double(1) = 2", "NotReflexive({double(1) = 2})");
    refuses("ax1 refl R(a, a)", "NotAnIdentity({R(a, a)})");
    refuses("ax1 refl ^0 = ^0", "NotClosed({^0 = ^0})");
    refuses("ax1 refl X0 = X0", "NotClosed({X0 = X0})");
}

#[test]
fn both_sides_of_an_identity_have_its_sort() {
    for text in ["term a = 0", "term 0 = a", "term A = A"] {
        refuses(text, "IllSorted");
    }
    let mut script = after("term a");
    let a = script.term("a");
    assert_eq!(script.checker.make(Head::Equals(Sort::Nat), &[a, a]), Err(Error::IllSorted));
}

#[test]
fn equals_replace_equals_at_the_marked_places_in_either_direction() {
    let start = "ax1 R(a, a); weaken_l a = b";
    let table = [
        ("subst_r R(b, a), a = b, all x. R(x, a)", "a = b, R(a, a) |- R(b, a)"),
        ("subst_r R(b, b), a = b, all x. R(x, x)", "a = b, R(a, a) |- R(b, b)"),
        ("subst_l R(a, b), a = b, all x. R(a, x)", "a = b, R(a, b) |- R(a, a)"),
        ("subst_r R(a, a), a = b, all x. R(a, a)", "a = b, R(a, a) |- R(a, a)"),
    ];
    for (rule, sequent) in table {
        derives(&format!("{start}; {rule}"), sequent);
    }
    derives("ax1 P(b); weaken_l a = b; subst_r P(a), a = b, all x. P(x)", "a = b, P(b) |- P(a)");
    derives(
        "ax1 N(3); weaken_l 1 = k; subst_r N(k + 2), 1 = k, all j. N(j + 2)",
        "1 = k, N(3) |- N(k + 2)",
    );
    derives(
        "ax1 ex y. R(y, u); weaken_l u = a; subst_r (ex y. R(y, a)), u = a, all x. ex y. R(y, x)",
        "u = a, ex y. R(y, u) |- ex y. R(y, a)",
    );
}

#[test]
fn a_replacement_needs_its_identity_its_places_and_its_premise() {
    refuses("ax1 P(a); subst_r P(b), a = b, all x. P(x)", "Missing(Left, {a = b})");
    refuses("ax1 P(a); weaken_r a = b; subst_r P(b), a = b, all x. P(x)", "Missing(Left, {a = b})");
    refuses_after(
        "ax1 P(a); weaken_l a = b; weaken_l R(a, b)",
        &[
            ("subst_r P(b), b = a, all x. P(x)", "Missing(Left, {b = a})"),
            ("subst_r P(b), R(a, b), all x. P(x)", "NotAnIdentity({R(a, b)})"),
            ("subst_r P(u), a = b, all x. P(x)", "NotAReplacement({P(u)})"),
            ("subst_r P(a), a = b, all x. P(x)", "Missing(Right, {P(b)})"),
            ("subst_r P(b), a = b, ex x. P(x)", "WrongConnective({ex x. P(x)})"),
            ("subst_r P(a), a = b, all j. P(a)", "WrongConnective({all j. P(a)})"),
            ("subst_r P(b), a = b, all x. P(^1)", "NotClosed({all x. P(^1)})"),
            ("subst_l b = b, a = b, all x. x = b", "Missing(Left, {a = b})"),
        ],
    );
}

#[test]
fn a_pattern_on_individuals_cannot_stand_beside_identity() {
    let definitions = [
        "def h(ind) prop; define h(a) := true, h(b) := false",
        "def h(ind) ind; define h(f(X0)) := X0",
        "def h(nat, ind) nat; define h(0, X0) := 0, h(K0 + 1, g(X1, X2)) := 1",
    ];
    let lemma = "ax1 A; plain A |- A; cl_lke";
    for definition in definitions {
        assert!(after(&format!("{definition}; {lemma}")).checker.finish().is_ok());
        for order in [[definition, "term 0 = 0", lemma], ["term a = a", lemma, definition]] {
            let script = after(&order.join("; "));
            let expected = Error::PatternBesideIdentity(script.symbol("h"));
            assert_eq!(script.checker.finish().unwrap_err(), expected, "{order:?}");
        }
    }
    derives("term iter(0, a); ax1 refl a = a", "|- a = a");
}

const SCHEMA: &str = "ax1 N(0); invariant N(n) |- N(n); axl N(n + 1); cl_sc";

#[test]
fn an_open_link_is_refused_until_it_is_allowed_and_then_reported() {
    for index in ["k", "len(a)", "c", "previous(0)"] {
        let link = format!("{SCHEMA}; ax1 link 0({index})");
        refuses(&link, &format!("NotAnIndex({{{index}}})"));
        let theorem = derives(&format!("open_links; {link}"), &format!("N({index}) |- N({index})"));
        assert_eq!(theorem.extensions(), [Extension::BaseLink, Extension::OpenLink]);
    }
    let closed = derives(&format!("open_links; {SCHEMA}; ax1 link 0(2)"), "N(2) |- N(2)");
    assert_eq!(closed.extensions(), [Extension::BaseLink]);
}

#[test]
fn an_open_index_is_still_a_closed_number_and_a_self_link_is_still_at_n() {
    let start = format!("open_links; {SCHEMA}");
    refuses_after(&start, &[("ax1 link 0(a)", "IllSorted"), ("ax1 link 0(K0)", "NotClosed({K0})")]);
    let open = "open_links; ax1 M(0, m); invariant M(n, m) |- M(n, m)";
    refuses(&format!("{open}; axl self(k)"), "SelfLinkNotAtN");
    after(&format!("{open}; axl self(n, k)"));
}
