//! What is known of products of atoms, to which linear arithmetic gives any values: an inequality
//! may be multiplied by a monomial, and a factor is small or large.

use hashbrown::HashSet;
use silk_kernel::Side::{Left, Right};
use silk_kernel::Term;

use super::engine::FactLoop;
use super::facts::FactReason;
use super::multiples::TICKS_PER_SUMMAND;
use super::order::Relation;
use super::polynomial::{Monomial, Polynomial};
use super::signature::Operator;
use super::situation::Situation;
use crate::error::Result;

const MOST_PER_ROUND: usize = 24;
/// Splits at the values of factors get dearer after each so many.
const SPLITS_PER_LEVEL: u32 = 16;
const LARGEST_MODULUS: i128 = 16;

fn nonlinear(situation: &Situation) -> Vec<&Monomial> {
    situation.values.keys().filter(|monomial| monomial.degree() > 1).collect()
}

impl FactLoop<'_> {
    fn depth_of(&self, monomial: &Monomial) -> u32 {
        let of_atoms = || monomial.0.iter().map(|&atom| self.facts.depth(atom)).max().unwrap_or(0);
        self.products.depths.get(monomial).copied().unwrap_or_else(of_atoms)
    }

    /// Multiplies inequalities up to a monomial that is there. Either the product has a new one
    /// too, or else the numbers violate it.
    pub(super) fn multiply(&mut self, situation: &Situation, with_new: bool) -> Result<bool> {
        let (targets, mut found) = (nonlinear(situation), Vec::new());
        for (inequality, form) in &situation.inequalities {
            let is_identity =
                self.forms.comparison(inequality.atom).is_some_and(|c| c.0 == Relation::Equal);
            let known = self.products.multiples.get(inequality).into_iter().flatten();
            let mut factors: HashSet<Monomial> = known.map(|known| known.0.clone()).collect();
            self.forms.budget.spend(2 * (form.size() * targets.len()) as u64);
            if form.is_natural() || self.forms.budget.is_spent() {
                continue;
            }
            for (part, &target) in
                form.monomials().flat_map(|m| targets.iter().map(move |t| (m, t)))
            {
                let Some(factor) = target.over(part).filter(|factor| factor.degree() > 0) else {
                    continue;
                };
                let mut product = Polynomial::default();
                self.forms.budget.spend(TICKS_PER_SUMMAND * form.size() as u64);
                if !factors.insert(factor.clone()) || product.add(1, &factor, form).is_none() {
                    continue;
                }
                let new =
                    product.monomials().filter(|&m| !situation.values.contains_key(m)).count();
                let cost = match situation.value_of_form(&product) {
                    Some(..0) if !with_new => 0,
                    None if with_new => {
                        let depth = self.depth_of(target).max(self.facts.depth(inequality.atom));
                        let growth = product.degree().saturating_sub(target.degree()) as u32;
                        depth + growth + if is_identity { 0 } else { new.min(3) as u32 }
                    }
                    _ => continue,
                };
                if self.affords(cost) {
                    found.push((cost, *inequality, factor, product));
                }
            }
        }
        found.sort_by_key(|candidate| candidate.0);
        let has_found = !found.is_empty();
        for (cost, inequality, factor, product) in found.into_iter().take(MOST_PER_ROUND) {
            for monomial in product.monomials().filter(|&m| !situation.values.contains_key(m)) {
                self.products.depths.entry(monomial.clone()).or_insert(cost + 1);
            }
            self.products.multiples.entry(inequality).or_default().push((factor, product));
        }
        Ok(has_found || (!with_new && self.order_factors(situation, &targets)?))
    }

    /// Only an inequality can be multiplied, so a false identity about a factor becomes one.
    fn order_factors(&mut self, situation: &Situation, targets: &[&Monomial]) -> Result<bool> {
        let mut has_added = false;
        for &(side, atom) in &situation.literals {
            if let (Right, Some((Relation::Equal, sides))) = (side, self.forms.comparison(atom)) {
                let (form, depth) = (self.forms.difference(sides)?, self.facts.depth(atom));
                let is_factor =
                    |m: &Monomial| targets.iter().any(|&t| t != m && t.over(m).is_some());
                if form.monomials().any(is_factor) && self.affords(depth) {
                    has_added |= self.add_law("trichotomy", &sides, depth)?;
                }
            }
        }
        Ok(has_added)
    }

    /// A factor is 0 or not, at most 1 or not, and at last below, at or above its present value.
    pub(super) fn split_factors(&mut self, situation: &Situation) -> Result<bool> {
        let mut has_added = false;
        let value = |atom: Term| situation.values.get(&Monomial::of(&[atom])).copied();
        has_added |= self.split_residues(situation)?;
        let mut wrong = Vec::new();
        for monomial in nonlinear(situation) {
            let depth = self.depth_of(monomial);
            let product = monomial.0.iter().try_fold(1i128, |p, &atom| p.checked_mul(value(atom)?));
            if product == Some(situation.values[monomial]) {
                continue;
            }
            for &atom in &monomial.0 {
                for (bound, cost) in [(0, depth + 1), (1, depth + 2)] {
                    let bound = self.forms.numeral(bound)?;
                    has_added |= self.affords(cost) && self.split([atom, bound], depth)?;
                }
                wrong.extend(value(atom).map(|value| (depth, value, atom)));
            }
            has_added |= self.bound_squares(situation, monomial)?;
        }
        wrong.sort_unstable();
        for (depth, value, atom) in wrong.into_iter().filter(|wrong| wrong.1 < 1 << 32) {
            if !has_added && self.affords(depth + 3 + self.products.splits / SPLITS_PER_LEVEL) {
                let value = self.forms.numeral(value)?;
                has_added = self.split([atom, value], depth)? | self.split([value, atom], depth)?;
                self.products.splits += u32::from(has_added);
            }
        }
        Ok(has_added)
    }

    /// A polynomial modulo a small numeral depends only on its atoms modulo that.
    fn split_residues(&mut self, situation: &Situation) -> Result<bool> {
        let mut has_added = false;
        for &term in &situation.terms {
            if let (Some(Operator::Mod), &[n, d]) =
                (self.forms.operator(term), self.forms.terms().children(term))
                && let Some(2..=LARGEST_MODULUS) = self.forms.of(d)?.as_number()
            {
                let (form, depth) = (self.forms.of(n)?, self.facts.depth(term));
                for monomial in form.monomials().filter(|monomial| monomial.degree() > 1) {
                    for &atom in &monomial.0 {
                        has_added |= self.affords(depth) && self.add_residues([atom, d], depth)?;
                    }
                }
            }
        }
        Ok(has_added)
    }

    fn add_residues(&mut self, [n, d]: [Term; 2], depth: u32) -> Result<bool> {
        let mut has_added = self.add_law("div_mod", &[n, d], depth)?;
        let (residue, modulus) =
            (self.forms.apply(Operator::Mod, [n, d])?, self.forms.of(d)?.constant());
        for bound in 0..modulus - 1 {
            let bound = self.forms.numeral(bound)?;
            has_added |= self.split([residue, bound], depth)?;
        }
        Ok(has_added)
    }

    /// 2ab ≤ aa + bb, where the monomial is aa and there is a bb too.
    fn bound_squares(&mut self, situation: &Situation, square: &Monomial) -> Result<bool> {
        let root = |square: &Monomial| {
            let half = Monomial(square.0.iter().copied().step_by(2).collect());
            (half.times(&half) == *square).then_some(half)
        };
        let (Some(a), mut has_added) = (root(square), false) else { return Ok(false) };
        for b in nonlinear(situation).into_iter().filter_map(root).filter(|b| *b != a) {
            let (mixed, depth) = (a.times(&b), self.depth_of(square));
            if situation.values.contains_key(&mixed)
                && self.affords(self.depth_of(&mixed).max(depth) + 1)
            {
                let [a, b] = [(&a).min(&b), (&a).max(&b)].map(|m| Polynomial::single(m.clone(), 1));
                let roots = [self.forms.spell(&a)?, self.forms.spell(&b)?];
                has_added |= self.add_law("square_bound", &roots, depth + 1)?;
            }
        }
        Ok(has_added)
    }

    fn split(&mut self, sides: [Term; 2], depth: u32) -> Result<bool> {
        let atom = self.forms.apply(Operator::AtMost, sides)?;
        Ok(self.add(vec![(Left, atom), (Right, atom)], depth, FactReason::Split))
    }
}
