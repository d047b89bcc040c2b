//! A ⊢ B from the same for the parts of A and B.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Rule, Term};

use super::connective::connective_rule;
use super::{Derived, Proof};
use crate::error::Result;
use crate::terms::Terms;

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
