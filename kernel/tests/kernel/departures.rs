//! One test for each place where the kernel departs from the paper, in the order of
//! `spec/calculus.md`. Each replays what the printed rule would allow.

use crate::{after, derives, proves, refuses};

const STEP: &str = "all x. P(x) -> P(f(x))";

/// The paper's theorem, up to and with its ∀:l.
fn iterate_so_far() -> String {
    format!(
        "ax1 P(a); rewrite_r P(iter(0, a)), P(a); weaken_l {STEP};
         invariant P(a), {STEP} |- P(iter(n, a));
         axl self(n); br; axl P(f(iter(n, a))); implies_l P(iter(n, a)) -> P(f(iter(n, a)));
         forall_l {STEP}, iter(n, a); contract_l {STEP}"
    )
}

fn iterate() -> String {
    format!("{}; rewrite_r P(iter(n + 1, a)), P(f(iter(n, a))); cl_sc", iterate_so_far())
}

#[test]
fn the_fresh_variable_is_on_forall_right_and_exists_left() {
    refuses("ax1 P(a); forall_r all x. P(x), a", "NotAnEigenvariable({a})");
    refuses("ax1 P(u); forall_r all x. P(x), u", "NotFresh(<u>)");
    refuses("ax1 P(u); exists_l ex x. P(x), u", "NotFresh(<u>)");
    derives("ax1 P(u); forall_l all x. P(x), u", "all x. P(x) |- P(u)");
    derives("ax1 P(u); exists_r ex x. P(x), u", "P(u) |- ex x. P(x)");
}

#[test]
fn a_negation_rule_is_named_for_the_side_of_its_principal_formula() {
    derives("ax1 A; not_l ~A", "A, ~A |-");
    derives("ax1 A; not_r ~A", "|- A, ~A");
}

#[test]
fn a_base_case_has_one_invariant() {
    let one = "ax1 N(0); invariant N(0) |- N(n); axl self(n)";
    let other = "ax2 N(0); invariant N(n) |- N(0); axl self(n)";
    refuses(&format!("{one}; {other}; cut N(n)"), "DifferentBases");
}

#[test]
fn the_step_case_ends_at_the_successor() {
    let start = "def Even(nat) prop; define Even(0) := true, Even(1) := false, \
        Even(K0 + 2) := Even(K0) by 0; ax1 top; rewrite_r Even(0), true; invariant |- Even(n)";
    let step = "axl self(n); rewrite_r Even(n + 2), Even(n); cl_sc";
    refuses(&format!("{start}; {step}"), "Missing(Right, {Even(n + 1)})");
}

#[test]
fn cl_lke_claims_the_base_sequent_alone() {
    let lemma = "ax1 N(0); invariant N(0) |- N(n); cl_lke";
    proves(lemma, "N(0) |- N(0)");
    derives(&format!("{lemma}; ax1 link 0(5)"), "N(0) |- N(0)");
}

#[test]
fn a_self_link_goes_to_n_exactly_and_in_step_cases_only() {
    refuses("ax1 N(0); invariant N(0) |- N(n); axl self(n + 1)", "SelfLinkNotAtN");
    refuses("ax1 self(0)", "SelfLinkInBase");
}

#[test]
fn a_parameter_is_no_eigenvariable() {
    let step = "ax1 N(0); invariant N(0) |- N(n); axl self(n)";
    refuses(&format!("{step}; forall_r all j. N(j), n"), "NotAnEigenvariable({n})");
}

#[test]
fn a_link_captures_nothing() {
    let lemma = "ax1 all y. R(u, y); plain all y. R(u, y) |- all y. R(u, y); cl_lke";
    refuses(&format!("{lemma}; ax1 link 0[u := ^0]"), "NotClosed({^0})");
    derives(&format!("{lemma}; ax1 link 0[u := v]"), "all y. R(v, y) |- all y. R(v, y)");
    refuses(&format!("{lemma}; ax1 link 0[z => at]"), "BadSubstitution(<at>)");
}

#[test]
fn schematic_indices_may_meet() {
    let start = "ax1 P(z(n)); forall_l all x. P(x), z(n); weaken_l P(z(0))";
    refuses(&format!("{start}; forall_r all x. P(x), z(n)"), "NotFresh(<z>)");
}

#[test]
fn the_equations_are_checked_to_converge() {
    refuses("def Liar() prop; define Liar := ~Liar", "Equation(0, NotDecreasing)");
    refuses("def E(nat) prop; define E(K0) := true, E(0) := false", "Equation(1, Overlaps(0))");
}

#[test]
fn an_index_is_made_of_total_functions() {
    refuses(&format!("{}; ax1 link 0(c)", iterate()), "NotAnIndex({c})");
    refuses(&format!("{}; ax1 link 0(previous(0))", iterate()), "NotAnIndex({previous(0)})");
}

#[test]
fn example_5_links_at_the_power_of_the_successor() {
    let claim = format!("P(a), {STEP} |- P(iter(pow2(n), a))");
    let base = format!("{}; ax1 link 0(pow2(0)); invariant {claim}", iterate());
    proves(&format!("{base}; axl link 0(pow2(n + 1)); cl_sc"), &claim);
    let error = "Missing(Right, {P(iter(pow2(n + 1), a))})";
    refuses(&format!("{base}; axl link 0(pow2(n) + 2); cl_sc"), error);
}

#[test]
fn example_4_needs_its_rewrite_and_the_order_of_its_premises() {
    refuses(&format!("{}; cl_sc", iterate_so_far()), "Missing(Right, {P(iter(n + 1, a))})");
    refuses("ax1 B; ax2 A; implies_l A -> B", "Missing(Right, {A})");
}

#[test]
fn a_quantifier_over_nat_makes_new_redexes() {
    let start = "ax1 N(double(1)); forall_l all j. N(double(j)), 1";
    after(&format!("{start}; rewrite_r N(2), N(double(1))"));
    refuses("ax1 N(2); forall_l all j. N(double(j)), 1", "Missing(Left, {N(double(1))})");
}

#[test]
fn the_claim_is_the_statement_and_not_the_evaluation_function() {
    let theorem = proves(&iterate(), &format!("P(a), {STEP} |- P(iter(n, a))"));
    assert_eq!(theorem.extensions(), []);
}
