//! Proving a sequent by the cheapest means that will do.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Rule, Statement, Term};

use super::matching::{self, Given};
use super::parallel_forms;
use crate::error::{Failure, Result};
use crate::proof::{Derived, Node, Proof, Signed, principal};
use crate::read::tptp::refutations::shapes::{VariablePool, has_quantifier};
use crate::search::{self, SearchContext};
use crate::{Options, Status};

/// Proves a part of the goal with these premises on its left. Fails as rejected only with a
/// counter-model.
pub(crate) fn entail(
    proof: &mut Proof,
    pool: &mut VariablePool,
    (premises, goal): (&[Term], &[Signed]),
    options: &Options,
) -> Result<Derived> {
    if let (&[from], &[(Right, to)]) = (premises, goal)
        && let Some(line) = parallel_forms::prove(proof, pool, [from, to])
    {
        return Ok(line);
    }
    let given: Vec<Given> =
        premises.iter().map(|&formula| Given { formula, by_instance: 0 }).collect();
    let formulas = premises.iter().copied().chain(goal.iter().map(|formula| formula.1));
    let found = has_quantifier(&proof.terms, formulas)
        .then(|| matching::find(proof, pool, (&given, goal), &[]));
    match found.flatten().and_then(|found| found.line) {
        Some(line) => Ok(line),
        None => by_search(proof, premises, goal, options),
    }
}

/// [`entail`], without a try at a match.
pub(crate) fn by_search(
    proof: &mut Proof,
    premises: &[Term],
    goal: &[Signed],
    options: &Options,
) -> Result<Derived> {
    let side = |wanted| goal.iter().filter(move |f| f.0 == wanted).map(|f| f.1);
    let left = premises.iter().copied().chain(side(Left)).collect();
    let goal = Statement { left, right: side(Right).collect() };
    let context = SearchContext { lines: &[], groups: &[], invariant: None, axioms: &[] };
    let mut line =
        search::prove(proof, &goal, &context, options).map_err(|f| not_a_verdict(proof, f))?;
    while let &Node::Unary(rule @ (Rule::WeakenLeft(_) | Rule::WeakenRight(_)), premise) =
        proof.node(line.node)
    {
        let (side, formula) = principal(rule).expect("a weakening has one");
        line.sequent.remove(side, formula)?;
        line.node = premise;
    }
    Ok(line)
}

/// An inference of ours that the kernel refuses says nothing about the derivation.
pub(crate) fn not_a_verdict(proof: &Proof, failure: Failure) -> Failure {
    match failure.kernel_error() {
        Some(error) if failure.status() == Status::Rejected => {
            Failure::declined(proof.terms.explain(error))
        }
        _ => failure,
    }
}
