//! Proof search.

mod budget;
mod lines;
mod propositional;
mod report;

use silk_kernel::Statement;

use crate::Options;
use crate::problem::{Problem, Result};
use crate::proof::{Derived, Proof};
use budget::Budget;
use propositional::Verdict;

/// What a search may use.
pub(crate) struct Context<'a> {
    /// Lines that are proved already.
    pub(crate) lines: &'a [Derived],
    /// The groups that it may link to, at any index.
    pub(crate) groups: &'a [u32],
    /// In a step case, the statement of the schema, for the self link.
    pub(crate) invariant: Option<&'a Statement>,
    /// How many parameters the lemma or schema has.
    pub(crate) parameters: u32,
}

/// Proves exactly the goal, whose left side holds the axioms. Fails as declined if it gives up,
/// and as rejected if the goal is false.
pub(crate) fn prove(_: &mut Proof, _goal: &Statement, _: &Context, _: &Options) -> Result<Derived> {
    Err(Problem::declined("not supported yet"))
}

/// Proves exactly the goal by propositional rules, with quantified and defined formulas as atoms.
/// Fails as rejected, with a counter-example, if it is no tautology.
pub(crate) fn tautology(proof: &mut Proof, goal: &Statement, options: &Options) -> Result<Derived> {
    let mut budget = Budget::new(options);
    match propositional::decide(proof, goal, &mut budget)? {
        Verdict::Proved(line) => proof.fit(line, goal),
        Verdict::False(values) => {
            let sequent = proof.terms.show_sequent(goal);
            Err(Problem::rejected(format!("{sequent} is no tautology"))
                .note(report::valuation(&proof.terms, &values)))
        }
        Verdict::OutOfBudget => Err(report::out_of_budget(&proof.terms, goal, &budget)),
    }
}
