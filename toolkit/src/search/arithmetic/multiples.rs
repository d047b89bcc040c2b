//! The products of inequalities and monomials that a search has chosen so far.

use hashbrown::HashMap;

use super::facts::Facts;
use super::order::{Inequality, Premise};
use super::polynomial::{Monomial, Polynomial};
use super::situation::Situation;
use crate::search::budget::Budget;

pub(super) const TICKS_PER_SUMMAND: u64 = 16;

#[derive(Default)]
pub(super) struct Products {
    /// The multiples of an inequality that are used wherever it holds.
    pub(super) multiples: HashMap<Inequality, Vec<(Monomial, Polynomial)>>,
    /// How far from the goal each monomial has first appeared.
    pub(super) depths: HashMap<Monomial, u32>,
    pub(super) splits: u32,
}

impl Products {
    pub(super) fn rows(
        &mut self,
        situation: &Situation,
        facts: &Facts,
        budget: &mut Budget,
    ) -> Vec<(Premise, Polynomial)> {
        let mut rows = Vec::new();
        for (inequality, form) in &situation.inequalities {
            for monomial in form.monomials().filter(|monomial| monomial.degree() > 1) {
                self.depths.entry(monomial.clone()).or_insert(facts.depth(inequality.atom));
            }
            for (factor, product) in self.multiples.get(inequality).into_iter().flatten() {
                budget.spend(TICKS_PER_SUMMAND * product.size() as u64);
                let premise = Premise { inequality: Some(*inequality), factor: factor.clone() };
                rows.push((premise, product.clone()));
            }
        }
        rows
    }
}
