//! What a search says when it has no proof.

use silk_kernel::{Statement, Term};

use super::budget::Budget;
use super::confirm::{self, Model, TableEntry};
use crate::error::Failure;
use crate::terms::Terms;

/// A counter-example shows so many of its facts.
const MOST_FACTS: usize = 40;

/// Why a search has ended without a proof.
#[derive(Clone, Copy)]
pub(super) enum Stop {
    Steps(u64),
    Memory,
    NoInference,
    TooLong,
}

impl Stop {
    pub(super) fn of(budget: &Budget) -> Stop {
        if budget.is_out_of_memory() {
            Stop::Memory
        } else if budget.is_spent() {
            Stop::Steps(budget.steps())
        } else {
            Stop::NoInference
        }
    }
}

/// `open` is what was left of the goal after the rules that lose nothing.
pub(super) fn gave_up(terms: &Terms, goal: &Statement, open: &Statement, stop: Stop) -> Failure {
    let (reason, advice) = match stop {
        Stop::Steps(steps) => (
            format!("after {steps} steps"),
            "a lemma or an induction may be missing; if not, --budget allows more steps",
        ),
        Stop::Memory => (
            "at the limit on memory".to_owned(),
            "a lemma or an induction may be missing; if not, --max-memory allows more",
        ),
        Stop::TooLong => (
            "writing out the proof that it found".to_owned(),
            "a lemma may shorten the proof; --budget allows more steps",
        ),
        Stop::NoInference => (
            "with nothing left to try".to_owned(),
            "if it is true, it needs an induction or another lemma",
        ),
    };
    let part = terms.show_sequent(open);
    let goal = terms.show_sequent(goal);
    let mut failure = Failure::declined(format!("the search gave up {reason}"))
        .note(format!("the open goal is {goal}"));
    if part != goal {
        failure = failure.note(format!("of that, it could not prove {part}"));
    }
    failure.note(advice)
}

/// The truth values of atoms in words, if they do make the goal false.
pub(super) fn valuation(
    terms: &Terms,
    values: &[(Term, bool)],
    goal: &Statement,
) -> Option<String> {
    let facts = values.iter().map(|&(atom, value)| format!("{} is {value}", terms.show(atom)));
    confirm::falsifies(terms, values, goal).then(|| counter_example(facts, Vec::new()))
}

/// The model in words, if it does make the goal false and the lines true.
/// `compares_individuals` says whether `=` between individuals has a part in it.
pub(super) fn model(
    terms: &mut Terms,
    model: &Model,
    goal: &Statement,
    lines: &[Statement],
    compares_individuals: bool,
) -> Option<String> {
    if !confirm::refutes(terms, model, goal, lines) {
        return None;
    }
    let facts = model.facts.iter().map(|&(entry, value)| match value {
        TableEntry::Truth(value) => format!("{} is {value}", terms.show(entry)),
        TableEntry::Term(value) => format!("{} is {}", terms.show(entry), terms.show(value)),
    });
    let mut conditions = Vec::new();
    if let Some(individuals) = &model.individuals {
        let names: Vec<String> = individuals.iter().map(|&e| terms.show(e)).collect();
        conditions.push(format!("the individuals are {}", names.join(", ")));
    } else if compares_individuals {
        conditions.push(
            "the individuals are the terms in normal form, over infinitely many constants, and \
             are all different"
                .to_owned(),
        );
    }
    if let Some(plateau) = model.plateau {
        conditions.push(format!(
            "as an argument of an uninterpreted symbol, every number past {plateau} counts as {plateau}"
        ));
    }
    if model.is_equality_identity {
        conditions.push("= is the identity".to_owned());
    }
    Some(counter_example(facts, conditions))
}

pub(super) fn counter_example(
    mut facts: impl ExactSizeIterator<Item = String>,
    conditions: Vec<String>,
) -> String {
    let shown = Vec::from_iter(facts.by_ref().take(MOST_FACTS)).join(", ");
    let facts = match facts.len() {
        0 => (!shown.is_empty()).then_some(shown),
        hidden => Some(format!("{shown} (and {hidden} more)")),
    };
    let parts = Vec::from_iter(facts.into_iter().chain(conditions)).join("; ");
    format!("counter-example: {}", if parts.is_empty() { "any model" } else { &parts })
}

pub(super) fn is_false(terms: &Terms, goal: &Statement, counter_example: String) -> Failure {
    Failure::rejected(format!("{} is false", terms.show_sequent(goal))).note(counter_example)
}
