//! A sequent as one formula: the paper's evaluation function 𝓘.

use silk_kernel::{Head, Statement, Term};

use super::Terms;
use crate::error::Result;

impl Terms {
    /// A₁, A₁ ∘ A₂, (A₁ ∘ A₂) ∘ A₃ and so on, for the connective ∘.
    pub(crate) fn chain(&mut self, connective: Head, formulas: &[Term]) -> Result<Vec<Term>> {
        let mut chain: Vec<Term> = Vec::new();
        for &formula in formulas {
            let joined = chain.last().map(|&so_far| self.make(connective, &[so_far, formula]));
            chain.push(joined.unwrap_or(Ok(formula))?);
        }
        Ok(chain)
    }

    /// ⋀Γ → ⋁Δ. Without Γ it is ⋁Δ, and without Δ it is ¬⋀Γ.
    pub(crate) fn evaluate(&mut self, sequent: &Statement) -> Result<Term> {
        let all = self.chain(Head::And, &sequent.left)?.pop();
        match (all, self.chain(Head::Or, &sequent.right)?.pop()) {
            (Some(all), Some(some)) => self.make(Head::Implies, &[all, some]),
            (Some(all), None) => self.make(Head::Not, &[all]),
            (None, Some(some)) => Ok(some),
            (None, None) => self.make(Head::False, &[]),
        }
    }
}
