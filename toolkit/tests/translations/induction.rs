//! Which schemata the induction rule can express, and how.

use silk_toolkit::{Diagnostic, Options, Status, Target, View};

use crate::{case, load, round_trip, show};

const SIGNATURE: &str = "
    var x, y : ind
    var z, w : nat -> ind
    fun f(ind) : ind
    pred P(ind)
    pred Q(nat)
    def R(nat, ind, ind) : prop { R(0, x, y) := true  R(n + 1, x, y) := R(n, y, x) }
    def U(nat, ind) : prop { U(0, x) := true  U(n + 1, x) := forall y. U(n, y) }
    def V(nat, ind, ind) : prop { V(0, x, y) := true  V(n + 1, x, y) := forall u. exists v. V(n, u, v) }
    def T(nat) : prop { T(0) := true  T(n + 1) := T(n) }
    schema any(n) : |- T(n)
    base { 1: |- true by ax  2: |- T(0) by rewrite(1) }
    step { 1: |- T(n) by link any(n)  2: |- T(n + 1) by rewrite(1) }
";

fn translated(source: &str) -> String {
    round_trip(&load(format!("{SIGNATURE}{source}")), View::Lkie)
}

fn declined(source: &str) -> Diagnostic {
    let document = load(format!("{SIGNATURE}{source}"));
    round_trip(&document, View::Schema);
    let error = document.export(Target::Lkie, &Options::default()).unwrap_err();
    assert_eq!(error.status, Status::Declined);
    error
}

/// A schema of ⊢ R(n, a, b), whose self link swaps a and b.
fn swapping(a: &str, b: &str) -> String {
    format!(
        "schema swap(n) : |- R(n, {a}, {b})
         base {{ 1: |- true by ax  2: |- R(0, {a}, {b}) by rewrite(1) }}
         step {{ 1: |- R(n, {b}, {a}) by link swap(n)  2: |- R(n + 1, {a}, {b}) by rewrite(1) }}"
    )
}

/// A schema whose base case links at m, and whose self link gives m this index.
fn moving(index: &str) -> String {
    format!(
        "def W(nat, nat, nat) : prop {{ W(0, m, l) := T(m) | Q(l)  W(n + 1, m, l) := W(n, {index}, m) }}
         schema move(n, m, l) : |- W(n, m, l)
         base {{
           1: |- T(m), Q(l) by link any(m)
           2: |- T(m) | Q(l) by orR(1)
           3: |- W(0, m, l) by rewrite(2)
         }}
         step {{
           1: |- W(n, {index}, m) by link move(n, {index}, m)
           2: |- W(n + 1, m, l) by rewrite(1)
         }}"
    )
}

#[test]
fn what_the_self_link_changes_is_quantified() {
    assert!(translated(&swapping("x", "y")).contains("forall z. forall u. R(k, z, u) |- "));
    assert!(show(&case("accumulator"), View::Lkie).contains("forall "));
}

#[test]
fn a_schematic_variable_of_one_term_is_quantified() {
    assert!(translated(&swapping("z(3)", "w(3)")).contains("forall "));
}

#[test]
fn renamed_schematic_variables_are_proved_together() {
    let text = translated(&format!(
        "fun g(ind, ind) : ind {}",
        swapping("g(z(0), z(1))", "g(w(0), w(1))")
    ));
    assert_eq!(text.matches("by link swap_step").count(), 2, "{text}");
}

#[test]
fn a_variable_of_the_hypothesis_may_be_an_eigenvariable() {
    for v in ["x", "z(2)"] {
        translated(&format!(
            "schema all(n) : |- U(n, {v})
             base {{ 1: |- true by ax  2: |- U(0, {v}) by rewrite(1) }}
             step {{
               1: |- U(n, {v}) by link all(n)
               2: |- forall y. U(n, y) by allR(1)
               3: |- U(n + 1, {v}) by rewrite(2)
             }}"
        ));
    }
}

#[test]
fn a_parameter_of_an_index_may_take_a_few_values() {
    for index in ["0", "l", "n", "n + 3"] {
        assert!(translated(&moving(index)).matches("by link move_step").count() > 1);
    }
}

#[test]
fn a_lemma_takes_the_quantified_parameter_as_a_variable() {
    let lemma =
        "lemma plain(m) : |- ~Q(m), Q(m) { 1: Q(m) |- Q(m) by ax  2: |- ~Q(m), Q(m) by notR(1) }";
    let schema =
        moving("m + 1").replace("any", "plain").replace("T(m)", "~Q(m)").replace("Q(l)", "Q(m)");
    let text = translated(&format!("{lemma} {schema}"));
    assert!(text.contains("lemma plain : |- ~Q(k), Q(k)"), "{text}");
}

#[test]
fn a_statement_without_n_needs_no_induction() {
    for v in ["x", "z(n)"] {
        let [base, step] = ["0", "n + 1"].map(|index| v.replace('n', index));
        let text = translated(&format!(
            "schema idle(n) : P({v}) |- P({v})
             base {{ 1: P({base}) |- P({base}) by ax }}
             step {{
               1: P({v}) |- P({v}) by link idle(n)
               2: |- P({v}) -> P({v}) by impR(1)
               3: |- forall y. P(y) -> P(y) by allR(2)
               4: P({step}) |- P({step}) by ax
               5: P({step}), P({step}) -> P({step}) |- P({step}) by impL(4, 4)
               6: P({step}), forall y. P(y) -> P(y) |- P({step}) by allL(5)
               7: P({step}) |- P({step}) by cut(3, 6)
             }}"
        ));
        assert!(!text.contains("induction"), "{text}");
    }
}

#[test]
fn a_growing_parameter_of_an_index_is_declined() {
    let error = declined(&moving("m + 1"));
    let expected = "cannot translate the schema move to LKIE: its self links change the \
        parameter m, and lead to over 256 instances";
    assert_eq!(error.message, expected);
}

#[test]
fn a_schema_that_the_theorem_does_not_use_is_left_out() {
    let text = translated(&format!("{} {}", moving("m + 1"), swapping("x", "y")));
    assert!(!text.contains("move"), "{text}");
}

#[test]
fn a_hypothesis_for_every_sequence_is_declined() {
    let error = declined(
        "schema both(n) : |- V(n, z(0), z(1))
         base { 1: |- true by ax  2: |- V(0, z(0), z(1)) by rewrite(1) }
         step {
           1: |- V(n, z(0), z(1)) by link both(n)
           2: |- exists y. V(n, z(0), y) by exR(1)
           3: |- forall x. exists y. V(n, x, y) by allR(2)
           4: |- V(n + 1, z(0), z(1)) by rewrite(3)
         }",
    );
    assert!(error.message.contains("the schematic variable z is free in a self link"), "{error}");
}
