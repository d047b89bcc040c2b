//! A model that is no counter-example is not confirmed.

use silk_kernel::Limits;

use super::*;
use crate::Options;
use crate::error::Source;
use crate::proof::Proof;
use crate::read::silk;

const SIGNATURE: &str = "const e0, e1, a, b : ind   pred A   pred P(ind)   pred Q(nat)
    def Even(nat) : prop { Even(0) := true   Even(n + 1) := ~Even(n) }";

/// The goal, and the atoms on the left of `facts` as true and those on its right as false.
fn read(goal: &str, facts: &str) -> (Terms, Statement, Model) {
    let mut proof = Proof::new(Limits::default());
    let [goal, facts] = [goal, facts].map(|sequent| {
        let text = format!("{SIGNATURE} lemma l : {sequent}");
        let source = Source::decode(text.as_bytes(), None).unwrap();
        silk::statement(&source, &mut proof, &Options::default()).unwrap().1
    });
    let facts = facts.formulas().map(|(side, atom)| (atom, TableEntry::Truth(side == Side::Left)));
    (proof.terms, goal, Model { facts: facts.collect(), ..Model::default() })
}

fn constant(terms: &mut Terms, name: &str) -> Term {
    terms.apply(terms.lookup(name).unwrap(), &[]).unwrap()
}

#[test]
fn only_facts_that_settle_the_goal_are_confirmed() {
    for (goal, facts, expected) in [
        ("P(a) |- P(b)", "P(a) |- P(b)", true),
        ("P(a) |- P(b)", "P(a) |-", false),
        ("P(a) |- P(b)", "P(b) |- P(a)", false),
        ("A |- A", "A |- A", false),
        ("|- Even(3)", "|-", true),
        ("|- Even(4)", "|- Even(4)", false),
        ("forall x. P(x) |-", "P(a), P(b) |-", false),
        ("forall k : nat. Q(k) |-", "Q(0), Q(1) |-", false),
        ("|- a = b", "|-", false),
    ] {
        let (mut terms, sequent, model) = read(goal, facts);
        assert_eq!(refutes(&mut terms, &model, &sequent, &[]), expected, "{goal} under {facts}");
    }
}

#[test]
fn two_constants_differ_only_if_their_values_do() {
    for (value_of_b, expected) in [("e0", false), ("e1", true)] {
        let (mut terms, goal, mut model) = read("forall x. x = x |- a = b", "|-");
        let [a, b, e0, e1, value] =
            ["a", "b", "e0", "e1", value_of_b].map(|name| constant(&mut terms, name));
        model.facts = vec![(a, TableEntry::Term(e0)), (b, TableEntry::Term(value))];
        (model.individuals, model.is_equality_identity) = (Some(vec![e0, e1]), true);
        assert_eq!(refutes(&mut terms, &model, &goal, &[]), expected);
    }
}

#[test]
fn a_claim_about_all_numbers_needs_a_law_or_a_plateau() {
    for (hypothesis, expected) in [
        ("Q(k + 3)", true),
        ("Q(k)", false),
        ("Even(k) | k = 1", false),
        ("k = 0 | k = 1", false),
        ("~(k + 1 = 0)", true),
        ("~(k + 1 = 3)", false),
        ("forall j : nat. k + 1 = j + 1 -> k = j", true),
        ("forall j : nat. k + 1 = j -> k = j", false),
    ] {
        let (mut terms, goal, model) =
            read(&format!("forall k : nat. {hypothesis} |-"), "Q(1) |- Q(0)");
        let model = Model { plateau: Some(1), is_equality_identity: true, ..model };
        assert_eq!(refutes(&mut terms, &model, &goal, &[]), expected, "{hypothesis}");
    }
}

#[test]
fn truth_values_are_checked_by_the_connectives() {
    let (mut terms, goal, _) = read("true -> ~A |- A & P(a), false", "|-");
    let atom = constant(&mut terms, "A");
    assert!(falsifies(&terms, &[(atom, false)], &goal));
    assert!(!falsifies(&terms, &[(atom, true)], &goal) && !falsifies(&terms, &[], &goal));
}
