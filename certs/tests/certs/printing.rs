//! A statement prints as itself and as no other.

use silk_certs::{Claim, ClaimText, Printer};
use silk_kernel::{Error, Head, Sort, Statement, Term};

use crate::script::Script;
use crate::{claim, rename};

fn text_of(script: &Script, right: Vec<Term>, parameters: &[&str]) -> ClaimText {
    let statement = Statement { left: vec![], right };
    let names: Vec<String> = parameters.iter().map(|&name| name.to_owned()).collect();
    Claim::new(script.checker.store(), &script.names, &statement).unwrap().text(&names)
}

/// The function applied so many times to the term, in all its arguments.
fn tower(script: &mut Script, function: &str, height: usize, foot: Term) -> Term {
    let (head, arity) = (Head::Apply(script.symbol(function)), if function == "g" { 2 } else { 1 });
    (0..height).fold(foot, |term, _| script.checker.make(head, &[term; 2][..arity]).unwrap())
}

#[test]
fn brackets_stand_just_where_they_are_needed() {
    let table = [
        ("(A & B) & C", "A & B & C"),
        ("A & (B & C)", "A & (B & C)"),
        ("(A | B) | C", "A | B | C"),
        ("A | (B | C)", "A | (B | C)"),
        ("A -> (B -> C)", "A -> B -> C"),
        ("(A -> B) -> C", "(A -> B) -> C"),
        ("(A & B) | (C & D)", "A & B | C & D"),
        ("(A | B) & (C | D)", "(A | B) & (C | D)"),
        ("(A | B) -> (C & D)", "A | B -> C & D"),
        ("(A -> B) | (C -> D)", "(A -> B) | (C -> D)"),
        ("(~~A) & ~(true & false)", "~~A & ~(true & false)"),
        ("(all x. P(x)) -> A", "(forall x. P(x)) -> A"),
        ("all x. (P(x) -> A)", "forall x. P(x) -> A"),
        ("~(ex x. P(x))", "~(exists x. P(x))"),
        ("M(0 + 2, double(n) + 1)", "M(2, double(n) + 1)"),
        ("S(0, g(a, z(k)))", "S(0, g(a, z(k)))"),
    ];
    for (formula, expected) in table {
        assert_eq!(claim("", &format!("|- {formula}")).1.sequent, format!("|- {expected}"));
    }
    for sequent in ["|-", "A |-", "A, B |- B, A, A"] {
        assert_eq!(claim("", sequent).1.sequent, sequent);
    }
}

#[test]
fn a_bound_variable_gets_a_name_that_nothing_else_has() {
    let table = [
        (
            "",
            "all t. ex j. ex s. S(j, g(t, s))",
            "forall x. exists k : nat. exists y. S(k, g(x, y))",
        ),
        ("", "(all t. P(t)) & (ex t. P(t))", "(forall x. P(x)) & (exists x. P(x))"),
        ("fun x() ind", "all t. R(t, x)", "forall y. R(y, x)"),
        ("", "all j. M(j, k)", "forall i : nat. M(i, k)"),
        (
            "",
            "all t. all s. all s. all s. all s. all s. all s. all s. R(t, s)",
            "forall x. forall y. forall z. forall u. forall v. forall w. forall x1. forall y1. R(x, y1)",
        ),
    ];
    for (declarations, formula, expected) in table {
        assert_eq!(
            claim(declarations, &format!("{formula} |-")).1.sequent,
            format!("{expected} |-")
        );
    }
}

#[test]
fn a_parameter_gets_its_name_unless_that_could_mislead() {
    let mut script = Script::new();
    let formula = script.term("M(n, l) -> (all j. M(j, c))");
    let table: [(&[&str], &str, [&str; 2]); 6] = [
        (&[], "k", ["n", "m"]),
        (&["p", "q", "r"], "k", ["p", "r"]),
        (&["k", "q", "i"], "j", ["k", "i"]),
        (&["c", "q", "M"], "k", ["n", "m"]),
        (&["n", "n", "n"], "k", ["n", "m"]),
        (&["0", "q", "true"], "k", ["n", "m"]),
    ];
    for (wishes, bound, [first, second]) in table {
        let text = text_of(&script, vec![formula], wishes);
        let expected = format!("|- M({first}, {second}) -> (forall {bound} : nat. M({bound}, c))");
        assert_eq!((text.sequent, text.parameters), (expected, vec![first.into(), second.into()]));
    }
    rename(&mut script, "c", "n");
    assert_eq!(text_of(&script, vec![formula], &[]).parameters, ["m", "l"]);
}

#[test]
fn every_symbol_that_is_reached_is_declared() {
    let declarations = "fun unused() ind; fun x() ind; def h(nat, ind, nat) prop; \
        define h(K0 + 1, g(X1, X2), K3) := all t. R(t, X2) & M(K0, K3), h(0, x, K0) := A";
    let text = claim(declarations, "h(n, z(k), c) |- P(u)").1;
    let definition = "def h(nat, ind, nat) : prop {
  h(n + 1, g(y, v), m) := forall w. R(w, v) & M(n, m)
  h(0, x, n) := A
}";
    let expected = [
        "fun g(ind, ind) : ind",
        "pred R(ind, ind)",
        "pred M(nat, nat)",
        "pred A",
        "const x : ind",
        definition,
        "var z : nat -> ind",
        "var k : nat",
        "const c : nat",
        "pred P(ind)",
        "var u : ind",
    ];
    assert_eq!(text.declarations, expected);
}

#[test]
fn only_the_true_equality_prints_as_one() {
    let table = [
        ("fun e(ind, ind) prop", "=", "~e(a, b) & e(b, a)", "~(a = b) & b = a", 2),
        ("fun e(nat, nat) prop", "=nat", "e(n + 1, 2)", "n + 1 = 2", 0),
        ("fun e(nat, nat) prop", "=", "e(0, 1)", "`=`(0, 1)", 1),
        ("fun e(ind) prop", "=", "e(a)", "`=`(a)", 2),
        ("fun e(ind, ind) ind", "=", "P(e(a, a))", "P(`=`(a, a))", 3),
        ("def e(nat, nat) prop; define e(K0, K1) := true", "=nat", "e(0, 1)", "`=nat`(0, 1)", 1),
    ];
    for (declaration, name, formula, expected, declarations) in table {
        let mut script = Script::new();
        script.run(declaration).unwrap();
        let formula = script.term(formula);
        rename(&mut script, "e", name);
        let text = text_of(&script, vec![formula], &[]);
        assert_eq!(
            (text.sequent, text.declarations.len()),
            (format!("|- {expected}"), declarations)
        );
    }
}

#[test]
fn only_the_successor_passes_for_one() {
    assert_eq!(claim("fun s(nat) nat", "|- N(s(n))").1.sequent, "|- N(`s`(n))");
    assert_eq!(claim("fun s(ind) ind", "|- P(s(a))").1.sequent, "|- P(s(a))");
}

#[test]
fn a_long_run_of_one_function_prints_as_a_power() {
    let mut script = Script::new();
    script.declare_library("P f").unwrap();
    let foot = script.term("g(a, f(b))");
    let mut print = |height| {
        let term = tower(&mut script, "f", height, foot);
        let formula = tower(&mut script, "P", 1, term);
        text_of(&script, vec![formula], &[]).sequent
    };
    assert_eq!(print(16), format!("|- P({}g(a, f(b)){})", "f(".repeat(16), ")".repeat(16)));
    assert_eq!(print(17), "|- P(f^17(g(a, f(b))))");
    assert_eq!(print(20_000), "|- P(f^20000(g(a, f(b))))");
}

#[test]
fn a_statement_that_is_huge_as_a_tree_is_abbreviated() {
    let mut script = Script::new();
    script.declare_library("P g").unwrap();
    let a = script.term("a");
    let term = tower(&mut script, "g", 200, a);
    let formula = tower(&mut script, "P", 1, term);
    let text = text_of(&script, vec![formula], &[]);
    assert_eq!(text.sequent, "|- P(g($196, $196))");
    let first = (0..4).fold("a".to_owned(), |term, _| format!("g({term}, {term})"));
    let later = (2..=196).map(|number| format!("${number} := g(${0}, ${0})", number - 1));
    let expected: Vec<String> = [format!("$1 := {first}")].into_iter().chain(later).collect();
    assert_eq!(text.abbreviations, expected);
}

#[test]
fn abbreviations_start_past_10000_nodes_and_name_parts_of_more_than_16() {
    let mut script = Script::new();
    script.declare_library("P f").unwrap();
    let a = script.term("a");
    let mut formula_of = |nodes: usize| {
        let term = tower(&mut script, "f", nodes - 2, a);
        tower(&mut script, "P", 1, term)
    };
    let [of_16, of_17, of_20, of_21] = [16, 17, 20, 21].map(&mut formula_of);
    let count = |formulas: Vec<Term>| text_of(&script, formulas, &[]).abbreviations.len();
    assert_eq!(count(vec![of_20; 500]), 0);
    assert_eq!(count([vec![of_20; 499], vec![of_21]].concat()), 2);
    assert_eq!((count(vec![of_16; 1000]), count(vec![of_17; 1000])), (0, 1));

    // A run of one function stops at a part that has a name.
    let text = text_of(&script, [vec![of_21], vec![of_20; 500]].concat(), &[]);
    assert!(text.sequent.starts_with("|- P(f($1)), $2, $2"), "{}", text.sequent);
    assert_eq!(text.abbreviations, ["$1 := f^18(a)", "$2 := P($1)"]);
}

#[test]
fn an_abbreviation_shows_the_variables_that_are_bound_outside_it() {
    let mut script = Script::new();
    script.run("term P(g(a, a)); def h(ind) ind").unwrap();
    let (left, slot) = (script.term("h(X0)"), script.term("X0"));
    let right = tower(&mut script, "g", 14, slot);
    script.checker.define(&[silk_kernel::Equation { left, right }], &[]).unwrap();
    let defined = script.term("P(h(a))");
    let text = text_of(&script, vec![defined], &[]);
    assert!(text.abbreviations[0].starts_with("$1 := g(g(g(g($var0, $var0)"));
    assert_eq!(text.declarations.last().unwrap(), "def h(ind) : ind {\n  h(x) := g($10, $10)\n}");

    let body = script.term("all t. R(g(g(g(t, ^1), g(t, ^2)), g(g(t, t), g(t, t))), a)");
    let mut formula = body;
    for head in [Head::And; 12].into_iter().chain([Head::Exists(Sort::Ind); 2]) {
        let arity = if head == Head::And { 2 } else { 1 };
        formula = script.checker.make(head, &[formula; 2][..arity]).unwrap();
    }
    let text = text_of(&script, vec![formula], &[]);
    assert_eq!(text.sequent, "|- exists x. exists y. $12 & $12");
    assert!(text.abbreviations[0].starts_with("$1 := forall x. R(g(g(g(x, $ind0), g(x, $ind1))"));
}

#[test]
fn a_printer_takes_hints_and_a_length() {
    let mut script = Script::new();
    let formula = script.term("all x. all y. R(x, y) -> N(n) & P(a)");
    let stranger = script.term("B");
    let printer = || Printer::new(script.checker.store(), &script.names, [formula]).unwrap();
    let hinted = |name: &str| printer().with_hints(&|_| Some(name.to_owned())).term(formula);
    assert_eq!(hinted("t"), "forall t. forall x. R(t, x) -> N(n) & P(a)");
    for misleading in ["a", "n", "true", "1"] {
        assert_eq!(hinted(misleading), "forall x. forall y. R(x, y) -> N(n) & P(a)");
    }
    let mut short = printer().with_longest(10).with_parameters(&["x".to_owned()]);
    assert_eq!([short.term(formula), short.term(formula)], ["forall y. forall z. …"; 2]);
    assert_eq!(printer().with_parameters(&["n".to_owned()]).parameters(), ["n"]);
    assert_eq!(printer().term(stranger), "?");

    let mut again = printer().with_parameters(&["x".to_owned()]);
    again.declarations();
    assert_eq!(again.term(formula), "forall y. forall z. R(y, z) -> N(x) & P(a)");
}

#[test]
fn a_claim_needs_its_terms_and_their_names() {
    let (mut script, empty) = (Script::new(), Script::new());
    let statement = script.statement("A |-");
    let error = |script: &Script| Claim::new(script.checker.store(), &[], &statement).err();
    assert_eq!(
        [error(&script), error(&empty)],
        [Error::UnknownSymbol, Error::UnknownTerm].map(Some)
    );
}
