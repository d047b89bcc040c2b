//! ↷ and ↻, and what a link may substitute.

use crate::{after, derives, proves, refuses, refuses_after};

/// Group 0, a lemma with the formula on both sides.
fn lemma(formula: &str) -> String {
    format!("ax1 {formula}; plain {formula} |- {formula}; cl_lke")
}

#[test]
fn a_link_is_an_instance_of_its_target() {
    let table = [
        ("M(n, m)", "", "M(n, m)"),
        ("M(n, m)", "(3)", "M(3, m)"),
        ("M(n, m)", "(m, n)", "M(m, n)"),
        ("M(n + 2, l)", "(n + 1, 0, pow2(m))", "M(n + 3, pow2(m))"),
        ("N(n)", "(ack(n, double(m) + 1), 7)", "N(ack(n, double(m) + 1))"),
        ("N(double(n))", "(2)", "N(double(2))"),
        ("R(u, v)", "[u := f(a)]", "R(f(a), v)"),
        ("R(u, v)", "[u := v, v := u]", "R(v, u)"),
        ("R(u, v)", "[u := f(u)]", "R(f(u), v)"),
        ("M(k + 1, n)", "(0)[k := n + 1]", "M(n + 2, 0)"),
        ("W(u, n, z(n))", "(2)[u := b, z => w]", "W(b, 2, w(2))"),
        ("N(k)", "[k := len(u), u := a]", "N(len(u))"),
        ("A", "(1)[u := a, z => w]", "A"),
        ("all x. ex j. S(j, g(x, u))", "[u := f(v)]", "all x. ex j. S(j, g(x, f(v)))"),
        ("R(z(n), w(k))", "(5)[z => w, w => z, k := n]", "R(w(5), z(n))"),
        ("R(z(0), w(0))", "[z => w]", "R(w(0), w(0))"),
        ("all j. P(z(j))", "[z => w]", "all j. P(w(j))"),
        ("R(u, z(0))", "[u := z(1), z => w]", "R(z(1), w(0))"),
    ];
    for (formula, by, instance) in table {
        let sequent = format!("{instance} |- {instance}");
        derives(&format!("{}; ax1 link 0{by}", lemma(formula)), &sequent);
    }
}

#[test]
fn a_link_keeps_sides_and_multiplicities() {
    let target = "ax1 N(n); weaken_l A; weaken_l A; plain A, N(n), A |- N(n); cl_lke";
    derives(&format!("{target}; ax1 link 0(1)"), "A, A, N(1) |- N(1)");
}

#[test]
fn a_link_goes_to_a_closed_group() {
    refuses("ax1 link 0", "NotAClosedGroup");
    refuses_after(
        &lemma("A"),
        &[
            ("ax1 link 1", "NotAClosedGroup"),
            ("ax1 link 4294967295", "NotAClosedGroup"),
            ("ax1 B; plain B |- B; ax1 link 1", "NotAClosedGroup"),
            ("ax1 N(0); invariant N(0) |- N(n); axl link 1(n + 1)", "NotAClosedGroup"),
        ],
    );
    // What counts is the order of closing, and not the number.
    derives(&format!("ax1 A; {}; focus 0; ax2 link 1; and_r A & B", lemma("B")), "A, B |- A & B");
}

#[test]
fn what_no_link_may_substitute() {
    let table = [
        ("(n, k)", "NotAnIndex({k})"),
        ("(n, c + 1)", "NotAnIndex({c})"),
        ("(n, len(a))", "NotAnIndex({len(a)})"),
        ("(n, previous(n + 1))", "NotAnIndex({previous(n + 1)})"),
        ("(n, double(k))", "NotAnIndex({k})"),
        ("(n, a)", "IllSorted"),
        ("(n, K0)", "NotClosed({K0})"),
        ("(n)[a := b]", "BadSubstitution(<a>)"),
        ("(n)[A := B]", "BadSubstitution(<A>)"),
        ("(n)[z := a]", "BadSubstitution(<z>)"),
        ("(n)[u := a, u := a]", "BadSubstitution(<u>)"),
        ("(n)[u := 0]", "IllSorted"),
        ("(n)[k := a]", "IllSorted"),
        ("(n)[u := f(^0)]", "NotClosed({f(^0)})"),
        ("(n)[u := X0]", "NotClosed({X0})"),
        ("(n)[u => z]", "BadSubstitution(<u>)"),
        ("(n)[z => u]", "BadSubstitution(<u>)"),
        ("(n)[z => at]", "BadSubstitution(<at>)"),
        ("(n)[at => z]", "BadSubstitution(<at>)"),
        ("(n)[z => w, z => w]", "BadSubstitution(<z>)"),
    ];
    let step_case = format!("{}; ax1 A; invariant A |- A", lemma("A"));
    for (by, error) in table {
        for leaf in ["ax2 link 0", "axl link 0", "axl self"] {
            refuses(&format!("{step_case}; {leaf}{by}"), error);
        }
    }
}

#[test]
fn a_self_link_is_the_invariant_at_n() {
    let (claim, unfold) = ("N(add(n, m)) |- N(add(n, m))", "N(add(n + 1, m)), N(add(n, m + 1))");
    let step = format!("axl self(n, m + 1); rewrite_l {unfold}; rewrite_r {unfold}; cl_sc");
    proves(&format!("ax1 N(add(0, m)); invariant {claim}; {step}"), claim);

    // The induction hypothesis holds for all values of the free variables.
    let claim = "S(k, z(k)) |- S(k, z(k))";
    let start = format!("ax1 S(k, z(k)); invariant {claim}; axl self(n)[k := n, z => w]");
    after(&format!("{start}; br; axl S(n, w(n)); cc_l"));
    refuses(&format!("{start}; cl_sc"), "Missing(Left, {S(k, z(k))})");
}

#[test]
fn a_self_link_goes_to_n_in_a_step_case() {
    for index in ["", "(n + 1)", "(0)", "(m)", "(m, n)", "(add(0, n))", "(previous(n))", "(k)"] {
        refuses(&format!("ax1 N(0); invariant N(0) |- N(n); axl self{index}"), "SelfLinkNotAtN");
    }
    refuses("ax1 self(n)", "SelfLinkInBase");
    refuses("ax1 N(0); invariant N(0) |- N(n); ax2 self(n)", "SelfLinkInBase");
}
