//! SC-TPTP files as a whole: their theorem, their names and their errors.

use silk_toolkit::Status::{Declined, Rejected};
use silk_toolkit::{Options, statement};

use crate::{assert_fails, changed, failure, theorem, verified};

const MORTAL: &str = "fof(men, axiom, man(X) => mortal(X)).
fof(idle, hypothesis, [rain] --> []).
fof(goal, conjecture, [![X]: man(X)] --> [![Y]: mortal(Y)]).
fof(1, plain, [man(X)] --> [man(X)], inference(hyp, [status(thm), 0], [])).
fof(2, plain, [mortal(X)] --> [mortal(X)], inference(hyp, [status(thm), 0], [])).
fof(3, plain, [man(X), man(X) => mortal(X)] --> [mortal(X)], inference(leftImplies, [1], [1, 2])).
fof(4, plain, [man(X)] --> [mortal(X)], inference(cut, [status(thm), 0], [men, 3])).
fof(5, plain, [![X]: man(X)] --> [mortal(X)], inference(leftForall, [0, $fot(X)], [4])).
fof(6, plain, [![X]: man(X)] --> [![Z]: mortal(Z)], inference(rightForall, [0, 'X'], ['5'])).";

#[test]
fn the_theorem_is_the_conjecture_with_the_closed_axioms() {
    let sequent = "forall x. man(x) -> mortal(x), ~rain, forall x. man(x) |- forall x. mortal(x)";
    assert_eq!(theorem(MORTAL), sequent);
    let problem = &MORTAL[..MORTAL.find("fof(1").unwrap()];
    for text in [MORTAL, problem] {
        let pinned = statement(text.as_bytes(), None, &Options::default()).unwrap();
        assert_eq!(pinned.hash, verified(MORTAL).verified().statement_hash);
    }
    assert_fails(problem, Rejected, "no proof", 3);
}

#[test]
fn with_no_conjecture_the_theorem_is_the_last_step_with_what_it_uses() {
    let text = changed(MORTAL, "fof(goal", "% ");
    assert_eq!(
        theorem(&text),
        "forall x. man(x) -> mortal(x), forall x. man(x) |- forall x. mortal(x)"
    );
}

#[test]
fn steps_come_in_any_order_and_a_name_means_its_latest_use() {
    let reversed: Vec<&str> = MORTAL.lines().rev().collect();
    let hash = |text: &str| verified(text).verified().statement_hash;
    assert_eq!(hash(&reversed.join("\n")), hash(MORTAL));
    assert_eq!(hash(&changed(&changed(MORTAL, "fof(4", "fof(3"), "[4]", "[3]")), hash(MORTAL));
}

#[test]
fn broken_copies_are_rejected_at_their_line() {
    let cases = [
        ("![Y]: mortal(Y)", "![Y]: god(Y)", "no step proves this conjecture", 3),
        ("[![X]: man(X)] --> [![Y]", "[] --> [![Y]", "no step proves", 3),
        ("[men, 3]", "[men, 6]", "cycle", 8),
        ("[men, 3]", "[men, 4]", "cycle", 7),
        ("[men, 3]", "[goal, 3]", "no axiom or step is named `goal`", 7),
        ("[men, 3]", "[men]", "takes two premises", 7),
        ("men, axiom", "men, plain", "nothing proves it", 1),
        ("$fot(X)", "$fot(Y)", "premise 4 has man(X) on the left", 8),
        ("leftForall", "leftExists", "of the form `?[X]: A`", 8),
        ("6, plain, [", "6, plain, [![X]: mortal(X) & p | q, ", "brackets", 9),
        ("[mortal(X)] -->", "[$m] -->", "no `let`", 5),
        ("fof(6", "fof(7, plain, [p] --> [q], inference(hyp, [0], [])). fof(6", "both sides", 9),
    ];
    for (old, new, words, line) in cases {
        assert_fails(&changed(MORTAL, old, new), Rejected, words, line);
    }
}

#[test]
fn every_prefix_past_the_conjecture_is_rejected() {
    for length in MORTAL.find("conjecture").unwrap()..MORTAL.len() {
        assert_eq!(failure(&MORTAL[..length]).status, Rejected, "at {length}");
    }
}

#[test]
fn axioms_may_stay_on_the_left_unless_the_file_is_cut_short() {
    let text = "% SZS output start\nfof(a, axiom, p). fof(c, conjecture, p).\n\
                fof(s, plain, [p] --> [p], inference(hyp, param(0, 0), [])).\n";
    assert_eq!(theorem(&format!("{text}% SZS output end")), "p |- p");
    assert_fails(text, Rejected, "cut short", 3);
}

fn identity(formula: &str) -> String {
    format!("fof(s, plain, [{formula}] --> [{formula}], inference(hyp, [], [])).")
}

#[test]
fn every_connective_is_read() {
    let cases = [
        ("(p <= q) & (p ~| q) & (p ~& $true)", "(q -> p) & ~(p | q) & ~(p & true)"),
        ("~ a = b | a != b", "~(a = b) | ~(a = b)"),
        ("! [X, Y] : , ? [X] : r(X, Y)", "forall x. forall y. exists z. r(z, y)"),
        ("p <~> $false", "~((p -> false) & (false -> p))"),
    ];
    for (formula, printed) in cases {
        assert_eq!(theorem(&identity(formula)), format!("{printed} |- {printed}"));
    }
}

#[test]
fn different_names_stay_different() {
    let names =
        ["'a b'", "'a%20b'", "'X'", "X", "'='", "\"a\"", "a", "a(a)", "'a/1'", "p", "'it\\'s'"];
    let long = ["1", "2"].map(|end| "n".repeat(300) + end);
    let names: Vec<&str> = names.into_iter().chain(long.iter().map(String::as_str)).collect();
    let atoms: Vec<String> = names.iter().map(|name| format!("p({name})")).collect();
    let document = verified(&identity(&atoms.join(", ")));
    assert_eq!(document.verified().theorem.statement().left.len(), names.len());
    assert_eq!(theorem(&identity("'p'('a'), p(a)")), "p(a) |- p(a)");
    assert!(!theorem(&identity("'='(a, b)")).contains('='));
}

#[test]
fn a_let_stands_for_a_formula_or_a_term() {
    let lets = "fof(t, let, $fot(f(X))). fof(phi, let, p($t)).\n";
    assert_eq!(theorem(&(lets.to_owned() + &identity("$phi"))), "p(f(X)) |- p(f(X))");
    assert_fails(&(lets.to_owned() + &identity("![X]: $phi")), Declined, "`X` is free in `phi`", 2);
    assert_fails(&("fof(a, let, ~$a).\n".to_owned() + &identity("$a")), Rejected, "of itself", 1);
}

#[test]
fn what_is_not_supported_is_declined_by_name() {
    assert_fails(&changed(MORTAL, "(cut", "(superposition"), Declined, "`superposition`", 7);
    assert_fails(&changed(MORTAL, "$fot(X)", "$fot(#[X]: man(X))"), Declined, "epsilon", 8);
    assert_fails(&changed(MORTAL, "fof(idle", "tff(idle"), Declined, "`fof`", 2);
    assert_fails(&format!("include('a.ax').\n{MORTAL}"), Declined, "`include`", 1);
    assert_fails(&changed(MORTAL, "hypothesis", "conjecture"), Declined, "second conjecture", 3);
    for formula in ["~".repeat(120_000) + "p", "f(".repeat(120_000), "p & ".repeat(120_000) + "p"] {
        assert_fails(&format!("fof(a, axiom, {formula})."), Declined, "nested", 1);
    }
}

#[test]
fn only_the_laws_of_equality_that_are_used_are_assumed() {
    let step =
        |sequent| theorem(&format!("fof(s, plain, {sequent}, inference(congruence, [], []))."));
    assert_eq!(step("[a = b] --> [a = b]"), "a = b |- a = b");
    assert_eq!(step("[] --> [a = a]"), "forall x. x = x |- a = a");
    assert_eq!(step("[a = b] --> [b = a]"), "forall x. forall y. x = y -> y = x, a = b |- b = a");
    assert_eq!(
        step("[a = b, p(c, a), q(a)] --> [p(c, b)]"),
        "forall x. forall y. forall z. y = z & p(x, y) -> p(x, z), a = b, p(c, a), q(a) |- p(c, b)"
    );
}

#[test]
fn the_instance_of_an_axiom_schema_is_shown() {
    let text = "fof(a, axiom, P(c)). fof(s, plain, q(c, Y), inference(instPred, ['P', $fof(q(X, Y)), ['X']], [a])).";
    assert_eq!(theorem(text), "forall x. q(c, x) |- q(c, Y)");
}

#[test]
fn a_schema_takes_a_value_that_mentions_an_eigenvariable() {
    let text = "fof(1, plain, [P(X)] --> [P(X)], inference(hyp, [], [])).
        fof(2, plain, [![Y]: P(Y)] --> [P(X)], inference(leftForall, [$fot(X)], [1])).
        fof(3, plain, [![Y]: P(Y)] --> [![Y]: P(Y)], inference(rightForall, ['X'], [2])).
        fof(4, plain, [![Y]: r(Y, X)] --> [![Y]: r(Y, X)], inference(instPred, ['P', $fof(r(Z, X)), ['Z']], [3])).";
    assert_eq!(theorem(text), "forall x. r(x, X) |- forall x. r(x, X)");
}
