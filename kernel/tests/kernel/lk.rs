//! The rules of LK. A row is `premises / rule / outcome`, with `;` between two premises.
//!
//! Each row is tried on bare sequents, in a base case (ρᵇᶜ) and in a step case (ρˢᶜ).

use silk_kernel::Sequent;

use crate::script::Script;
use crate::{derives, proves, refuses, refuses_after, sorted, with_handles};

fn table(rows: &[&str]) {
    for row in rows {
        let [premises, rule, outcome] = row.split(" / ").collect::<Vec<_>>()[..] else { panic!() };
        let premises: Vec<&str> = premises.split(';').collect();
        on_bare_sequents(&premises, rule, outcome);
        in_both_cases(&premises, rule, outcome);
    }
}

fn on_bare_sequents(premises: &[&str], rule: &str, outcome: &str) {
    let mut script = Script::new();
    let sequents = premises.iter().map(|text| script.statement(text).formulas().collect());
    let mut sequents: Vec<Sequent> = sequents.collect();
    let second = (sequents.len() == 2).then(|| sequents.remove(1));
    let inference = script.parse(rule, Script::rule).unwrap();
    assert_eq!(inference.is_binary(), second.is_some(), "{rule}");
    let expected = match outcome.contains("|-") {
        true => format!("Ok({:?})", sorted(script.statement(outcome).formulas())),
        false => format!("Err({})", with_handles(&mut script, outcome)),
    };
    let result = script.checker.store().clone().infer(inference, &mut sequents[0], second);
    let found = result.map(|()| sorted(sequents[0].formulas()));
    assert_eq!(format!("{found:?}"), expected, "{premises:?} / {rule} / {outcome}");
}

/// The weakenings that add the formulas of a sequent. Commas between formulas end in a space.
fn weakenings(sequent: &str) -> String {
    let sides = sequent.split("|-").zip(["weaken_l", "weaken_r"]);
    let formulas = sides.flat_map(|(side, rule)| side.split(", ").map(move |f| (rule, f.trim())));
    formulas.filter(|(_, f)| !f.is_empty()).map(|(rule, f)| format!("; {rule} {f}")).collect()
}

/// Any premise can be derived with Z on both sides.
fn in_both_cases(premises: &[&str], rule: &str, outcome: &str) {
    let inference = |first: &str, second: &str| {
        let leaves = [first, second].into_iter().zip(premises);
        let premises = leaves.map(|(leaf, premise)| format!("{leaf} Z{}; ", weakenings(premise)));
        premises.collect::<String>() + rule
    };
    let (base, step) = (inference("ax1", "ax2"), inference("axl", "br; axl"));
    let Some((left, right)) = outcome.split_once("|-") else {
        refuses(&base, outcome);
        return refuses(&format!("ax1 Z; invariant Z |- Z; {step}"), outcome);
    };
    let [left, right] = [left, right].map(|side| {
        let formulas = premises.iter().map(|_| "Z").chain([side.trim()]);
        formulas.filter(|text| !text.is_empty()).collect::<Vec<_>>().join(", ")
    });
    let sequent = format!("{left} |- {right}");
    derives(&base, &sequent);
    proves(&format!("{base}; invariant {sequent}; {step}; cl_sc"), &sequent);
}

#[test]
fn axioms() {
    derives("ax1 A", "A |- A");
    derives("ax1 all x. P(x) & N(n)", "all y. P(y) & N(n) |- all y. P(y) & N(n)");
    derives("ax1 top", "|- true");
    derives("ax1 bottom", "false |-");
    refuses_after(
        "",
        &[
            ("ax1 a", "IllSorted"),
            ("ax1 P(^0)", "NotClosed({P(^0)})"),
            ("ax1 all j. P(^0)", "NotClosed({all j. P(^0)})"),
            ("ax1 P(X0)", "NotClosed({P(X0)})"),
            ("ax1 top; plain true |-", "Missing(Left, {true})"),
            ("ax1 bottom; plain |- false", "Missing(Right, {false})"),
        ],
    );
}

#[test]
fn weakening() {
    table(&[
        "A |- B / weaken_l C / A, C |- B",
        "A |- B / weaken_l A / A, A |- B",
        "A |- B / weaken_l a / IllSorted",
        "A |- B / weaken_l P(^0) / NotClosed({P(^0)})",
        "A |- B / weaken_l N(K0) / NotClosed({N(K0)})",
        "A |- B / weaken_r C / A |- B, C",
        "A |- B / weaken_r 0 / IllSorted",
        "A |- B / weaken_r all x. P(^1) / NotClosed({all x. P(^1)})",
    ]);
}

#[test]
fn contraction() {
    table(&[
        "A, B, A |- A / contract_l A / A, B |- A",
        "A, A, A |- / contract_l A / A, A |-",
        "A |- A / contract_l A / Missing(Left, {A})",
        "B |- A, A / contract_l A / Missing(Left, {A})",
        "A |- A, B, A / contract_r A / A |- A, B",
        "A |- A / contract_r A / Missing(Right, {A})",
        "A, A |- B / contract_r A / Missing(Right, {A})",
    ]);
}

#[test]
fn cut() {
    table(&[
        "B |- A; A |- C / cut A / B |- C",
        "B |- A, A; A, A, B |- C / cut A / A, B, B |- A, C",
        "|- A; A |- / cut A / |-",
        "B |- C; A |- C / cut A / Missing(Right, {A})",
        "B |- A; B |- C / cut A / Missing(Left, {A})",
        "A |- C; B |- A / cut A / Missing(Right, {A})",
    ]);
}

#[test]
fn negation() {
    table(&[
        "B |- A, C / not_l ~A / ~A, B |- C",
        "A |- B / not_l ~A / Missing(Right, {A})",
        "B |- A / not_l all x. A / WrongConnective({all x. A})",
        "A, B |- C / not_r ~A / B |- C, ~A",
        "B |- A / not_r ~A / Missing(Left, {A})",
        "A |- B / not_r A / WrongConnective({A})",
    ]);
}

#[test]
fn conjunction() {
    table(&[
        "A, B, C |- D / and_l A & B / A & B, C |- D",
        "A, A |- D / and_l A & A / A & A |- D",
        "B |- A / and_l A & B / Missing(Left, {A})",
        "A |- B / and_l A & B / Missing(Left, {B})",
        "A |- D / and_l A & A / Missing(Left, {A})",
        "A, B |- D / and_l A | B / WrongConnective({A | B})",
        "C |- A; C |- B, D / and_r A & B / C, C |- A & B, D",
        "A |- C; |- B / and_r A & B / Missing(Right, {A})",
        "|- A; B |- C / and_r A & B / Missing(Right, {B})",
        "|- B; |- A / and_r A & B / Missing(Right, {A})",
        "|- A, B; |- C / and_r A & B / Missing(Right, {B})",
        "|- A; |- B / and_r A | B / WrongConnective({A | B})",
    ]);
}

#[test]
fn disjunction() {
    table(&[
        "A |- C; B, D |- C / or_l A | B / A | B, D |- C, C",
        "|- A; B |- / or_l A | B / Missing(Left, {A})",
        "A |-; |- B / or_l A | B / Missing(Left, {B})",
        "B |-; A |- / or_l A | B / Missing(Left, {A})",
        "A |-; B |- / or_l A & B / WrongConnective({A & B})",
        "C |- A, B, D / or_r A | B / C |- A | B, D",
        "A |- B / or_r A | B / Missing(Right, {A})",
        "B |- A / or_r A | B / Missing(Right, {B})",
        "|- A, B / or_r A & B / WrongConnective({A & B})",
    ]);
}

#[test]
fn implication() {
    table(&[
        "C |- A; B |- D / implies_l A -> B / A -> B, C |- D",
        "A |-; B |- / implies_l A -> B / Missing(Right, {A})",
        "|- A; |- B / implies_l A -> B / Missing(Left, {B})",
        "B |-; |- A / implies_l A -> B / Missing(Right, {A})",
        "|- A; B |- / implies_l A | B / WrongConnective({A | B})",
        "A, C |- B, D / implies_r A -> B / C |- A -> B, D",
        "B |- A / implies_r A -> B / Missing(Left, {A})",
        "A, B |- / implies_r A -> B / Missing(Right, {B})",
        "A |- B / implies_r A & B / WrongConnective({A & B})",
    ]);
}

/// The rule first looks for its instance in the premise, and must take nothing else for it.
#[test]
fn a_formula_that_only_resembles_the_instance() {
    table(&[
        "P(b) |- / forall_l all x. P(x), a / Missing(Left, {P(a)})",
        "Q(a) |- / forall_l all x. P(x), a / Missing(Left, {P(a)})",
        "R(b,a) |- / forall_l all x. R(x,x), a / Missing(Left, {R(a,a)})",
        "R(a,a) |- / forall_l all x. R(x,b), a / Missing(Left, {R(a,b)})",
        "R(a,a) |- / forall_l all x. R(f(x),x), a / Missing(Left, {R(f(a),a)})",
        "W(a,0,b) |- / forall_l all x. W(x,0,x), a / Missing(Left, {W(a,0,a)})",
        "ex y. R(y,a) |- / forall_l all x. ex y. R(x,y), a / Missing(Left, {ex y. R(a,y)})",
        "ex y. R(a,a) |- / forall_l all x. ex y. R(x,y), a / Missing(Left, {ex y. R(a,y)})",
        "ex y. P(a) |- / forall_l all x. ex y. P(y), a / Missing(Left, {ex y. P(y)})",
        "all y. P(a) |- / forall_l all x. ex y. P(x), a / Missing(Left, {ex y. P(a)})",
        "ex j. N(0) |- / forall_l all i. ex j. N(j), 0 / Missing(Left, {ex j. N(j)})",
        "N(k + 1) |- / forall_l all j. N(j + 2), k / Missing(Left, {N(k + 2)})",
        "N(16777217) |- / forall_l all j. N(j + 16777216), 0 / Missing(Left, {N(16777216)})",
        "P(b), P(a), P(f(a)) |- / forall_l all x. P(x), a / P(b), P(f(a)), all x. P(x) |-",
        "A, B, C, D, P(a) |- / forall_l all x. P(x), a / A, B, C, D, all x. P(x) |-",
    ]);
    // Only a bare sequent can hold what is not closed.
    on_bare_sequents(&["P(^0) |-"], "forall_l all x. P(x), a", "Missing(Left, {P(a)})");
    on_bare_sequents(&["P(X0) |-"], "forall_l all x. P(x), X0", "NotClosed({X0})");
}

#[test]
fn quantifiers_with_a_witness() {
    table(&[
        "P(f(a)) |- P(a) / forall_l all x. P(x), f(a) / all x. P(x) |- P(a)",
        "R(u,u) |- P(u) / forall_l all x. R(x,u), u / all x. R(x,u) |- P(u)",
        "N(k + 3) |- / forall_l all j. N(j + 2), k + 1 / all j. N(j + 2) |-",
        "ex y. R(a,y) |- / forall_l all x. ex y. R(x,y), a / all x. ex y. R(x,y) |-",
        "ex j. S(j,a) |- / forall_l all x. ex j. S(j,x), a / all x. ex j. S(j,x) |-",
        "W(b,0,f(a)) |- / forall_l all x. W(b,0,f(x)), a / all x. W(b,0,f(x)) |-",
        "ex j. M(1,j) |- / forall_l all i. ex j. M(i,j), 1 / all i. ex j. M(i,j) |-",
        "A |- / forall_l all x. A, a / all x. A |-",
        "|- P(a) / forall_l all x. P(x), a / Missing(Left, {P(a)})",
        "R(a,b) |- / forall_l all x. R(x,x), a / Missing(Left, {R(a,a)})",
        "P(a) |- / forall_l all x. P(x), iter(0,a) / Missing(Left, {P(iter(0,a))})",
        "P(a) |- / forall_l ex x. P(x), a / WrongConnective({ex x. P(x)})",
        "A |- / forall_l ~A, a / WrongConnective({~A})",
        "A |- / forall_l all x. A, 0 / IllSorted",
        "A |- / forall_l all x. A, A / IllSorted",
        "A |- / forall_l all x. A, ^0 / NotClosed({^0})",
        "A |- / forall_l all x. A, X0 / NotClosed({X0})",
        "P(a) |- / forall_l all x. P(^1), a / NotClosed({all x. P(^1)})",
        "P(a) |- P(a) / exists_r ex x. P(x), a / P(a) |- ex x. P(x)",
        "|- N(n) / exists_r ex j. N(j), n / |- ex j. N(j)",
        "P(a) |- / exists_r ex x. P(x), a / Missing(Right, {P(a)})",
        "|- P(a) / exists_r all x. P(x), a / WrongConnective({all x. P(x)})",
        "|- A / exists_r ex j. A, a / IllSorted",
        "|- A / exists_r ex x. A, f(^0) / NotClosed({f(^0)})",
    ]);
}

#[test]
fn quantifiers_with_an_eigenvariable() {
    table(&[
        "P(v) |- P(u) / forall_r all x. P(x), u / P(v) |- all x. P(x)",
        "|- N(k + 1) / forall_r all j. N(j + 1), k / |- all j. N(j + 1)",
        "P(w(m)) |- P(z(m)) / forall_r all x. P(x), z(m) / P(w(m)) |- all x. P(x)",
        "N(k) |- P(z(k)) / forall_r all x. P(x), z(k) / N(k) |- all x. P(x)",
        "P(u) |- / forall_r all x. P(x), u / Missing(Right, {P(u)})",
        "|- P(u) / forall_r ex x. P(x), u / WrongConnective({ex x. P(x)})",
        "|- A / forall_r all x. A, k / IllSorted",
        "|- P(a) / forall_r all x. P(x), a / NotAnEigenvariable({a})",
        "|- P(f(u)) / forall_r all x. P(x), f(u) / NotAnEigenvariable({f(u)})",
        "|- N(k + 1) / forall_r all j. N(j), k + 1 / NotAnEigenvariable({k + 1})",
        "|- N(n) / forall_r all j. N(j), n / NotAnEigenvariable({n})",
        "|- P(iter(0,u)) / forall_r all x. P(x), iter(0,u) / NotAnEigenvariable({iter(0,u)})",
        "Q(u) |- P(u) / forall_r all x. P(x), u / NotFresh(<u>)",
        "|- P(u), ex y. R(y,f(u)) / forall_r all x. P(x), u / NotFresh(<u>)",
        "|- P(u), P(u) / forall_r all x. P(x), u / NotFresh(<u>)",
        "W(a,0,u) |- P(u) / forall_r all x. P(x), u / NotFresh(<u>)",
        "|- R(u,u) / forall_r all x. R(x,u), u / NotFresh(<u>)",
        "P(z(k)) |- N(k) / forall_r all j. N(j), k / NotFresh(<k>)",
        "P(z(0)) |- P(z(1)) / forall_r all x. P(x), z(1) / NotFresh(<z>)",
        "P(u) |- P(v) / exists_l ex x. P(x), u / ex x. P(x) |- P(v)",
        "N(k) |- / exists_l ex j. N(j), k / ex j. N(j) |-",
        "P(z(n)) |- / exists_l ex x. P(x), z(n) / ex x. P(x) |-",
        "|- P(u) / exists_l ex x. P(x), u / Missing(Left, {P(u)})",
        "P(u) |- / exists_l all x. P(x), u / WrongConnective({all x. P(x)})",
        "P(a) |- / exists_l ex x. P(x), a / NotAnEigenvariable({a})",
        "N(m) |- / exists_l ex j. N(j), m / NotAnEigenvariable({m})",
        "P(u) |- Q(u) / exists_l ex x. P(x), u / NotFresh(<u>)",
        "P(u), Q(u) |- / exists_l ex x. P(x), u / NotFresh(<u>)",
        "R(u,u) |- / exists_l ex x. R(u,x), u / NotFresh(<u>)",
        "P(z(n)) |- all j. P(z(j)) / exists_l ex x. P(x), z(n) / NotFresh(<z>)",
    ]);
}

/// The summaries of terms let variables share bits, so freshness must not rest on them.
#[test]
fn freshness_is_exact_among_many_variables() {
    let variables: String = (0..70).map(|number| format!("var y{number}() ind; ")).collect();
    for (held, eigenvariable) in [(1, 9), (9, 1), (1, 65), (65, 1), (69, 68), (0, 8)] {
        let start = format!("{variables} ax1 P(y{eigenvariable}); weaken_l Q(y{held})");
        let generalise =
            |name| format!("forall_l all x. P(x), y{eigenvariable}; forall_r all x. P(x), y{name}");
        let conclusion = format!("Q(y{held}), all x. P(x) |- all x. P(x)");
        derives(&format!("{start}; {}", generalise(eigenvariable)), &conclusion);
        let both = format!("{start}; weaken_l R(y{eigenvariable}, y{held})");
        let error = format!("NotFresh(<y{eigenvariable}>)");
        refuses(&format!("{both}; {}", generalise(eigenvariable)), &error);
    }
}

#[test]
fn rewriting() {
    table(&[
        "N(4) |- A / rewrite_l N(double(2)), N(4) / N(double(2)) |- A",
        "N(double(2)) |- A / rewrite_l N(pow2(2)), N(double(2)) / N(pow2(2)) |- A",
        "A |- / rewrite_l A, A / A |-",
        "|- N(4) / rewrite_l N(double(2)), N(4) / Missing(Left, {N(4)})",
        "N(3) |- / rewrite_l N(double(2)), N(3) / NotConvertible({N(double(2))}, {N(3)})",
        "A |- / rewrite_l ~~A, A / NotConvertible({~~A}, {A})",
        "A |- / rewrite_l a, A / IllSorted",
        "A |- / rewrite_l P(^0), A / NotClosed({P(^0)})",
        "|- Below(a) / rewrite_r ex y. R(a,y), Below(a) / |- ex y. R(a,y)",
        "|- all x. Below(x) / rewrite_r all x. ex y. R(x,y), all x. Below(x) / |- all x. ex y. R(x,y)",
        "Below(a) |- / rewrite_r ex y. R(a,y), Below(a) / Missing(Right, {Below(a)})",
        "|- N(n) / rewrite_r N(add(n,0)), N(n) / NotConvertible({N(add(n,0))}, {N(n)})",
        "|- all x. Below(x) / rewrite_r all x. ex y. R(y,y), all x. Below(x) / \
         NotConvertible({all x. ex y. R(y,y)}, {all x. Below(x)})",
    ]);
}

#[test]
fn wide_sequents_keep_their_multiplicities() {
    let many = |from: u32, to: u32| {
        (from..to).map(|number| format!("N({})", number / 2)).collect::<Vec<_>>().join(", ")
    };
    for (first, second) in [(3, 30), (30, 3), (12, 30), (30, 12), (12, 12)] {
        let (first, second) = (many(0, first), many(0, second));
        table(&[
            &format!("{first} |- A; {second}, A |- B / cut A / {first}, {second} |- B"),
            &format!("{first}, A, A, A |- / contract_l A / A, A, {first} |-"),
            &format!("{first}, A |- / contract_l A / Missing(Left, {{A}})"),
        ]);
    }
}
