//! Other ways to write a polynomial, by the identities that are true in a situation.

use silk_kernel::Term;

use super::polynomial::Polynomial;
use super::situation::Situation;
use crate::search::budget::Budget;

const MOST_VARIANTS: usize = 16;
const TICKS_PER_SUMMAND: u64 = 16;

#[derive(Default)]
pub(super) struct KnownEquations {
    /// Polynomials that are 0.
    zeros: Vec<Polynomial>,
    /// Atoms that the equations were solved for. No value has one of them.
    solved: Vec<(Term, Polynomial)>,
}

impl KnownEquations {
    pub(super) fn of(situation: &Situation, budget: &mut Budget) -> KnownEquations {
        let mut equations = KnownEquations::default();
        for (_, zero) in situation.inequalities.iter().filter(|i| i.0.is_reversed && i.1.size() > 0)
        {
            equations.zeros.push(zero.clone());
            let Some((atom, value)) = solve(&equations.reduce(zero, budget)) else { continue };
            let solved = equations.solved.iter();
            let updated = solved.map(|(other, old)| Some((*other, old.with_value(atom, &value)?)));
            if let Some(updated) = updated.collect() {
                equations.solved = updated;
                equations.solved.push((atom, value));
            }
        }
        equations
    }

    /// The same without the atoms that were solved for.
    pub(super) fn reduce(&self, form: &Polynomial, budget: &mut Budget) -> Polynomial {
        let mut form = form.clone();
        for (atom, value) in &self.solved {
            budget.spend(2 + form.size() as u64);
            if form.atoms().any(|other| other == *atom) {
                budget.spend(TICKS_PER_SUMMAND * (form.size() * (1 + value.size())) as u64);
                form = form.with_value(*atom, value).unwrap_or(form);
            }
        }
        form
    }

    /// The polynomial itself, its reduced form, and what one equation makes of those.
    pub(super) fn variants(&self, form: &Polynomial, budget: &mut Budget) -> Vec<Polynomial> {
        let mut starts = vec![form.clone(), self.reduce(form, budget)];
        starts.dedup();
        let mut variants = starts.clone();
        for (start, zero) in starts.iter().flat_map(|s| self.zeros.iter().map(move |z| (s, z))) {
            budget.spend(2 * (start.size() * zero.size()) as u64);
            for (part, by) in zero.summands().filter(|summand| summand.0.degree() > 0) {
                for (whole, coefficient) in start.summands().filter(|s| s.1 % by == 0) {
                    let Some(factor) = whole.over(part) else { continue };
                    budget.spend(TICKS_PER_SUMMAND * (start.size() + zero.size()) as u64);
                    let mut variant = start.clone();
                    if variant.add(-coefficient / by, &factor, zero).is_some()
                        && !variants.contains(&variant)
                    {
                        variants.push(variant);
                    }
                    if variants.len() >= MOST_VARIANTS {
                        return variants;
                    }
                }
            }
        }
        variants
    }
}

/// An atom with its value, if possible a natural one.
fn solve(zero: &Polynomial) -> Option<(Term, Polynomial)> {
    let solutions = zero.monomials().filter(|monomial| monomial.degree() == 1).filter_map(|atom| {
        let [factor, rest] = zero.split_off(atom.0[0]);
        let value = rest.over(&factor.negated()).filter(|_| factor.degree() == 0)?;
        Some((atom.0[0], value))
    });
    solutions.min_by_key(|solution| !solution.1.is_natural())
}
