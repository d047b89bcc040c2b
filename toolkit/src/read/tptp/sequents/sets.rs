//! LK on lines that hold each formula once.

use hashbrown::HashSet;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Rule, Side, Term};

use crate::error::Result;
use crate::proof::{Derived, Proof, Signed};
use crate::read::common::connective_rule;
use crate::terms::Terms;

/// Cuts a formula that `line` has on this side, if it has it, and `other` on the opposite one.
pub(crate) fn cut(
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
pub(crate) fn contract_all(proof: &mut Proof, line: Derived) -> Result<Derived> {
    let mut seen = HashSet::new();
    let repeats: Vec<Signed> = line.sequent.formulas().filter(|&f| !seen.insert(f)).collect();
    proof.terms.spend(4 * seen.len())?;
    repeats.into_iter().try_fold(line, |line, (side, formula)| proof.contract(line, side, formula))
}

/// A and ¬A on one side.
pub(crate) fn opposites(proof: &mut Proof, side: Side, formula: Term) -> Result<Derived> {
    let (axiom, negation) = (proof.axiom(formula)?, proof.terms.make(Head::Not, &[formula])?);
    proof.unary(connective_rule(side, Head::Not)(negation), axiom)
}

pub(crate) fn negated(terms: &Terms, formula: Term) -> Option<Term> {
    (terms.head(formula) == Head::Not).then(|| terms.children(formula)[0])
}

/// The A and the B of (A → B) ∧ (B → A).
pub(crate) fn iff_sides(terms: &Terms, formula: Term) -> Option<[Term; 2]> {
    let (Head::And, &[there, back]) = terms.view(formula) else { return None };
    match (terms.view(there), terms.view(back)) {
        ((Head::Implies, &[a, b]), (Head::Implies, &[c, d])) if (a, b) == (d, c) => Some([a, b]),
        _ => None,
    }
}

/// How A ⊢ B follows from the like for their parts, where both have the same root.
pub(crate) struct Lift {
    /// The sequents of the parts.
    pub(crate) parts: Vec<[Term; 2]>,
    /// The first rule takes them as its premises.
    pub(crate) rules: [Rule; 2],
}

impl Lift {
    /// The variable is for a quantifier, and must be fresh.
    pub(crate) fn new(
        terms: &mut Terms,
        [a, b]: [Term; 2],
        variable: Option<Term>,
    ) -> Result<Lift> {
        use Rule::*;
        if let Some(v) = variable {
            let parts = vec![[terms.store.instantiate(a, v)?, terms.store.instantiate(b, v)?]];
            let rules = match terms.head(a) {
                Head::Forall(_) => [ForallLeft(a, v), ForallRight(b, v)],
                _ => [ExistsRight(b, v), ExistsLeft(a, v)],
            };
            return Ok(Lift { parts, rules });
        }
        let (head, pairs) = (terms.head(a), terms.children(a).iter().zip(terms.children(b)));
        let mut parts: Vec<[Term; 2]> = pairs.map(|(&a, &b)| [a, b]).collect();
        if matches!(head, Head::Not | Head::Implies) {
            parts[0].reverse();
        }
        let mut rules = [connective_rule(Left, head)(a), connective_rule(Right, head)(b)];
        if head == Head::And {
            rules.reverse();
        }
        Ok(Lift { parts, rules })
    }

    pub(crate) fn conclude(&self, proof: &mut Proof, mut parts: Vec<Derived>) -> Result<Derived> {
        let line = match (parts.remove(0), parts.pop()) {
            (first, Some(second)) => proof.join(self.rules[0], first, second)?,
            (only, None) => proof.apply(self.rules[0], only, None)?,
        };
        proof.apply(self.rules[1], line, None)
    }
}
