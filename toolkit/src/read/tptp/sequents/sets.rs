//! LK on lines that hold each formula once.

use hashbrown::HashSet;
use silk_kernel::{Head, Side, Term};

use crate::error::Result;
use crate::proof::{Derived, Proof, Signed, connective_rule};
use crate::terms::Terms;

/// Cuts a formula that `line` has on this side, if it has it, and `other` on the opposite one.
pub(super) fn cut(
    proof: &mut Proof,
    line: Derived,
    (side, formula): Signed,
    other: Derived,
) -> Result<Derived> {
    if line.sequent.contains(side, formula) {
        proof.cut(line, (side, formula), other)
    } else {
        Ok(line)
    }
}

/// Contracts all that the line has twice.
pub(super) fn contract_all(proof: &mut Proof, line: Derived) -> Result<Derived> {
    let mut seen = HashSet::new();
    let repeats: Vec<Signed> = line.sequent.formulas().filter(|&f| !seen.insert(f)).collect();
    proof.terms.spend(4 * seen.len())?;
    repeats.into_iter().try_fold(line, |line, (side, formula)| proof.contract(line, side, formula))
}

/// A and ¬A on one side.
pub(super) fn opposites(proof: &mut Proof, side: Side, formula: Term) -> Result<Derived> {
    let (axiom, negation) = (proof.axiom(formula)?, proof.terms.make(Head::Not, &[formula])?);
    proof.unary(connective_rule(side, Head::Not)(negation), axiom)
}

pub(super) fn negated(terms: &Terms, formula: Term) -> Option<Term> {
    (terms.head(formula) == Head::Not).then(|| terms.children(formula)[0])
}

/// The A and the B of (A → B) ∧ (B → A).
pub(super) fn iff_sides(terms: &Terms, formula: Term) -> Option<[Term; 2]> {
    let (Head::And, &[there, back]) = terms.view(formula) else { return None };
    match (terms.view(there), terms.view(back)) {
        ((Head::Implies, &[a, b]), (Head::Implies, &[c, d])) if (a, b) == (d, c) => Some([a, b]),
        _ => None,
    }
}
