//! What a search says when it has no proof.

use silk_kernel::{Statement, Term};

use super::budget::Budget;
use crate::problem::Problem;
use crate::terms::Terms;

/// A counter-example shows so many of its facts.
const MOST_FACTS: usize = 40;

pub(super) fn out_of_budget(terms: &Terms, goal: &Statement, budget: &Budget) -> Problem {
    Problem::declined(format!("the search gave up after {} steps", budget.steps()))
        .note(format!("the open goal is {}", terms.show_sequent(goal)))
        .note("--budget allows it more steps")
}

/// The truth values of atoms, in words.
pub(super) fn valuation(terms: &Terms, values: &[(Term, bool)]) -> String {
    let facts = values.iter().map(|&(atom, value)| format!("{} is {value}", terms.show(atom)));
    counter_example(facts)
}

pub(super) fn counter_example(mut facts: impl ExactSizeIterator<Item = String>) -> String {
    let shown: Vec<String> = facts.by_ref().take(MOST_FACTS).collect();
    match (shown.is_empty(), facts.len()) {
        (true, _) => "counter-example: any model".to_owned(),
        (_, 0) => format!("counter-example: {}", shown.join(", ")),
        (_, hidden) => format!("counter-example: {} (and {hidden} more)", shown.join(", ")),
    }
}
