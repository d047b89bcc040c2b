//! Proof search. `docs/search.md` says what it finds, and how.

mod arithmetic;
mod bank;
mod budget;
mod clause;
mod clausify;
mod confirm;
pub(crate) mod congruence;
mod equality;
mod find_laws;
mod ground;
pub(crate) mod induction;
mod instantiation;
mod law;
mod lines;
pub(crate) mod minimal;
mod model;
mod peano;
mod portfolio;
mod propagation;
mod propositional;
mod race;
mod reconstruct;
mod report;
mod saturation;
mod solver;
mod sources;
mod split;
#[cfg(test)]
mod tests;

use hashbrown::HashSet;
use silk_kernel::{Head, Role, Statement, Term};

use crate::error::{Failure, Result};
use crate::proof::{Derived, Proof, Signed};
use crate::terms::Terms;
use crate::{Options, Status};
use budget::Budget;
use portfolio::Portfolio;
use propositional::{Lemma, Verdict};

const UNDER_PAPER: &str = "under --paper, search links only in a step case and only to schemata, \
                           and has no axioms for true and false";

/// What a search may use.
pub(crate) struct SearchContext<'a> {
    /// Lines that are proved already.
    pub(crate) lines: &'a [Derived],
    /// The groups that it may link to, at any index.
    pub(crate) groups: &'a [u32],
    /// In a step case, the statement of the schema, for the self link.
    pub(crate) invariant: Option<&'a Statement>,
    /// The formulas on the goal's left that are axioms. Messages leave them out.
    pub(crate) axioms: &'a [Term],
}

impl SearchContext<'_> {
    /// A sequent as a line would state it.
    fn without_axioms(&self, sequent: &Statement) -> Statement {
        let axioms: HashSet<&Term> = self.axioms.iter().collect();
        let left = sequent.left.iter().filter(|formula| !axioms.contains(formula));
        Statement { left: left.copied().collect(), right: sequent.right.clone() }
    }
}

/// Proves exactly the goal, whose left side holds the axioms. Fails as declined if it gives up,
/// and as rejected if the goal is false.
pub(crate) fn prove(
    proof: &mut Proof,
    goal: &Statement,
    context: &SearchContext,
    options: &Options,
) -> Result<Derived> {
    let mut budget = Budget::new(options);
    let lines = context.lines.iter().cloned().map(Lemma::Line).collect();
    let line = match by_connectives(proof, goal, lines, &mut budget)? {
        Ok(line) => line,
        Err(values) => {
            let terms = &proof.terms;
            if values.iter().all(|value| is_proposition(terms, value.0))
                && let Some(facts) = report::valuation(terms, &values, goal)
            {
                return Err(report::is_false(terms, &context.without_axioms(goal), facts));
            }
            let mut portfolio = Portfolio::new(goal, context, budget);
            let line = split::split(proof, goal, &mut |proof, part| portfolio.solve(proof, part));
            line.map_err(|failure| match options.paper && failure.status() == Status::Declined {
                true => failure.note(UNDER_PAPER),
                false => failure,
            })?
        }
    };
    proof.fit(line, goal)
}

/// Proves exactly the goal by propositional rules, with quantified and defined formulas as atoms.
/// Fails as rejected, with a counter-example, if it is no tautology.
pub(crate) fn tautology(proof: &mut Proof, goal: &Statement, options: &Options) -> Result<Derived> {
    // Whether a formula is a tautology doesn't depend on the calculus.
    let options = Options { paper: false, ..options.clone() };
    match by_connectives(proof, goal, Vec::new(), &mut Budget::new(&options))? {
        Ok(line) => proof.fit(line, goal),
        Err(values) => {
            let sequent = proof.terms.show_sequent(goal);
            Err(match report::valuation(&proof.terms, &values, goal) {
                Some(facts) => Failure::rejected(format!("{sequent} is no tautology")).note(facts),
                None => report::gave_up(&proof.terms, goal, goal, report::Stop::NoInference),
            })
        }
    }
}

/// Proves exactly the goal from these lines by propositional rules, unless the budget runs out.
/// Fails as rejected if it does not follow.
pub(crate) fn from_lines(
    proof: &mut Proof,
    goal: &Statement,
    lines: Vec<Derived>,
    options: &Options,
) -> Result<Derived> {
    let mut budget = Budget::new(&Options { paper: false, ..options.clone() });
    let formulas: Vec<Signed> = goal.formulas().collect();
    let lemmas = lines.into_iter().map(Lemma::Line).collect();
    let verdict = propositional::decide_chain_first(proof, &formulas, lemmas, &mut budget)?;
    match unless_out_of_budget(&proof.terms, goal, verdict, &budget)? {
        Ok(line) => proof.fit(line, goal),
        Err(_) => {
            Err(Failure::rejected(format!("{} is not valid", proof.terms.show_sequent(goal))))
        }
    }
}

/// A proof of a part of the goal, or truth values for its atoms that make it false.
fn by_connectives(
    proof: &mut Proof,
    goal: &Statement,
    lemmas: Vec<Lemma>,
    budget: &mut Budget,
) -> Result<std::result::Result<Derived, Vec<(Term, bool)>>> {
    let formulas: Vec<Signed> = goal.formulas().collect();
    let verdict = propositional::decide(proof, &formulas, lemmas, budget)?;
    unless_out_of_budget(&proof.terms, goal, verdict, budget)
}

fn unless_out_of_budget(
    terms: &Terms,
    goal: &Statement,
    verdict: Verdict,
    budget: &Budget,
) -> Result<std::result::Result<Derived, Vec<(Term, bool)>>> {
    match verdict {
        Verdict::Proved(line) => Ok(Ok(line)),
        Verdict::False(values) => Ok(Err(values)),
        Verdict::OutOfBudget => Err(report::gave_up(terms, goal, goal, report::Stop::of(budget))),
    }
}

/// Whether a model may give the atom either value, whatever it gives the others.
fn is_proposition(terms: &Terms, atom: Term) -> bool {
    matches!(terms.view(atom), (Head::Apply(symbol), [])
        if terms.declaration(symbol).role == Role::Uninterpreted)
}
