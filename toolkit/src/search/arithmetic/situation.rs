//! Truth values that make all facts true, and numbers that fit them if there are any.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Sort, Term};

use super::facts::Facts;
use super::forms::Forms;
use super::linear::{LinearAnswer, LinearForm, LinearSolver};
use super::order::{Inequality, Premise, Refutation, Relation};
use super::polynomial::{Monomial, Polynomial};
use crate::error::Result;
use crate::proof::{Parts, Signed, parts};
use crate::search::congruence::Congruence;

const TICKS_PER_VISIT: u64 = 12;

#[derive(Default)]
pub(super) struct Situation {
    /// Atomic and quantified formulas: the true ones on the left, and the false ones on the right.
    pub(super) literals: Vec<Signed>,
    pub(super) truths: HashMap<Term, bool>,
    /// Their closed terms, and those that these unfold to, nearest to the goal first.
    pub(super) terms: Vec<Term>,
    /// The atomic formulas and the terms, by their heads.
    pub(super) by_head: HashMap<Head, Vec<Term>>,
    /// What the comparisons say, each with its polynomial.
    pub(super) inequalities: Vec<(Inequality, Polynomial)>,
    pub(super) values: BTreeMap<Monomial, i128>,
    pub(super) individuals: Congruence,
    /// One application for each symbol and values of its arguments.
    table: HashMap<(Head, Vec<i128>), Term>,
    known_values: HashMap<Term, Option<i128>>,
}

pub(super) enum Numbers {
    Found(BTreeMap<Monomial, i128>),
    Impossible(Refutation),
    Unknown,
}

impl Situation {
    pub(super) fn new(forms: &mut Forms, facts: &mut Facts, literals: Vec<Signed>) -> Result<Self> {
        let (mut situation, mut seen) = (Situation::default(), HashSet::new());
        for &(side, atom) in &literals {
            let holds = side == Left;
            situation.truths.insert(atom, holds);
            situation.by_head.entry(forms.terms().head(atom)).or_default().push(atom);
            situation.gather(forms, facts, atom, &mut seen)?;
            let directions: &[bool] = match forms.comparison(atom) {
                Some((Relation::Equal, _)) if holds => &[false, true],
                Some((Relation::Less | Relation::AtMost, _)) => &[false],
                _ => &[],
            };
            for &is_reversed in directions {
                let inequality = Inequality { atom, holds, is_reversed };
                situation.inequalities.push((inequality, forms.excess(inequality)?));
            }
            if holds && forms.terms().head(atom) == Head::Equals(Sort::Ind) {
                situation.individuals.assume(forms.terms(), atom);
            }
        }
        Ok(Situation { literals, ..situation })
    }

    fn gather(
        &mut self,
        forms: &mut Forms,
        facts: &mut Facts,
        root: Term,
        seen: &mut HashSet<Term>,
    ) -> Result<()> {
        let mut pending = vec![(root, 0)];
        while let Some((term, inherited)) = pending.pop() {
            if !seen.insert(term) {
                continue;
            }
            forms.budget.spend(2 * TICKS_PER_VISIT);
            let depth = *facts.depths.entry(term).or_insert(inherited);
            let (head, sort) = (forms.terms().head(term), forms.terms().sort(term));
            if sort != Sort::Prop && forms.terms().is_closed(term) {
                self.terms.push(term);
                self.by_head.entry(head).or_default().push(term);
                if sort == Sort::Nat && forms.of(term)?.degree() > 0 {
                    pending.extend(forms.step(term)?.next().map(|next| (next, depth)));
                }
            }
            pending.extend(forms.terms().children(term).iter().rev().map(|&child| (child, depth)));
        }
        Ok(())
    }

    /// Solves the inequalities, and these multiples of them, with each monomial as a variable.
    pub(super) fn numbers(
        &self,
        forms: &mut Forms,
        products: &[(Premise, Polynomial)],
        spreads: bool,
    ) -> Result<Numbers> {
        let plain =
            |&inequality| Premise { inequality: Some(inequality), factor: Monomial::default() };
        let rows = self.inequalities.iter().map(|(inequality, form)| (plain(inequality), form));
        let rows = rows.chain(products.iter().map(|(premise, form)| (premise.clone(), form)));
        let (mut premises, rows): (Vec<Premise>, Vec<&Polynomial>) = rows.unzip();
        let mut monomials = BTreeSet::from_iter(rows.iter().flat_map(|r| r.monomials()).cloned());
        for &term in &self.terms {
            if forms.terms().sort(term) == Sort::Nat {
                let form = forms.of(term)?;
                forms.budget.spend(TICKS_PER_VISIT * form.size() as u64);
                monomials.extend(form.monomials().cloned());
            }
        }
        let variables = Vec::from_iter(monomials);
        let linear = |row: &&Polynomial| {
            let numbered = |(m, c)| Some((variables.binary_search(m).ok()?, c));
            let summands = row.summands().filter_map(numbered).collect();
            LinearForm { summands, constant: row.constant() }
        };
        let given = rows.iter().map(linear).chain((0..variables.len()).map(LinearForm::variable));
        premises.extend(variables.iter().map(|m| Premise { inequality: None, factor: m.clone() }));
        let mut solver = LinearSolver::new(variables.len(), spreads, forms.budget);
        Ok(match solver.solve(given.collect()) {
            Some(LinearAnswer::Solution(values)) => {
                Numbers::Found(variables.into_iter().zip(values).collect())
            }
            Some(LinearAnswer::Contradiction(root)) => {
                Refutation::new(&solver.deductions, root, &premises, &variables)
                    .map_or(Numbers::Unknown, Numbers::Impossible)
            }
            None => Numbers::Unknown,
        })
    }

    /// There is none if one of its monomials is new.
    pub(super) fn value_of_form(&self, form: &Polynomial) -> Option<i128> {
        form.summands().try_fold(0i128, |sum, (monomial, coefficient)| {
            let value = if monomial.degree() == 0 { 1 } else { *self.values.get(monomial)? };
            sum.checked_add(coefficient.checked_mul(value)?)
        })
    }

    /// The value of a number, or the class of an individual.
    pub(super) fn value(&mut self, forms: &mut Forms, term: Term) -> Result<Option<i128>> {
        forms.budget.spend(4);
        if let Some(&known) = self.known_values.get(&term) {
            return Ok(known);
        }
        let value = match forms.terms().sort(term) {
            Sort::Nat => {
                let form = forms.of(term)?;
                forms.budget.spend(TICKS_PER_VISIT * form.size() as u64);
                self.value_of_form(&form)
            }
            _ => Some(self.individuals.class(forms.terms(), term) as i128),
        };
        self.known_values.insert(term, value);
        Ok(value)
    }

    pub(super) fn entry(
        &mut self,
        forms: &mut Forms,
        term: Term,
    ) -> Result<Option<(Head, Vec<i128>)>> {
        let mut values = Vec::new();
        for argument in forms.terms().children(term).to_vec() {
            let Some(value) = self.value(forms, argument)? else { return Ok(None) };
            values.push(value);
        }
        forms.budget.spend(TICKS_PER_VISIT);
        Ok(Some((forms.terms().head(term), values)))
    }

    /// Pairs of applications that differ, though their arguments don't. The true atom comes first.
    pub(super) fn clashes(&mut self, forms: &mut Forms) -> Result<Vec<[Term; 2]>> {
        use super::signature::Operator::{Div, Mod};
        let (all, mut clashes) = (self.literals.iter().map(|l| l.1), Vec::new());
        for term in Vec::from_iter(all.chain(self.terms.iter().copied())) {
            let is_free =
                forms.operator(term).is_none_or(|o| !o.is_decided() || o == Div || o == Mod);
            if !is_free || !matches!(forms.terms().view(term), (Head::Apply(_), [_, ..])) {
                continue;
            }
            let Some(entry) = self.entry(forms, term)? else { continue };
            let first = *self.table.entry(entry).or_insert(term);
            match (self.truths.get(&first).copied(), self.truths.get(&term).copied()) {
                (Some(false), Some(true)) => clashes.push([term, first]),
                (Some(true), Some(false)) => clashes.push([first, term]),
                (None, _) if self.value(forms, first)? != self.value(forms, term)? => {
                    clashes.push([first, term]);
                }
                _ => {}
            }
        }
        Ok(clashes)
    }

    /// Whether the formula is true, if it is on the left, or false, if it is on the right.
    pub(super) fn satisfies(&mut self, forms: &mut Forms, formula: Signed) -> Result<Option<bool>> {
        forms.budget.spend(TICKS_PER_VISIT);
        let (parts, decisive) = match parts(formula.0, forms.terms().view(formula.1)) {
            Parts::Together(_, parts) => (parts, false),
            Parts::Apart(_, parts) => (parts.to_vec(), true),
            Parts::Axiom(_) => return Ok(Some(false)),
            Parts::Useless => return Ok(Some(true)),
            Parts::Opaque => {
                return Ok(self
                    .truth(forms, formula.1)?
                    .map(|holds| holds != (formula.0 == Right)));
            }
        };
        let mut outcome = Some(!decisive);
        for part in parts {
            match crate::deeper(|| self.satisfies(forms, part))? {
                Some(value) if value == decisive => return Ok(Some(decisive)),
                value => outcome = outcome.and(value),
            }
        }
        Ok(outcome)
    }

    fn truth(&mut self, forms: &mut Forms, atom: Term) -> Result<Option<bool>> {
        if let Some(&holds) = self.truths.get(&atom) {
            return Ok(Some(holds));
        } else if let Some((relation, sides)) = forms.comparison(atom) {
            let form = forms.difference(sides)?;
            let value = self.value_of_form(&form);
            let least = i128::from(relation == Relation::Less);
            return Ok(match relation {
                Relation::Equal => value.map(|value| value == 0),
                _ if form.is_natural() && form.constant() >= least => Some(true),
                _ => value.map(|value| value >= least),
            });
        }
        Ok(match forms.terms().view(atom) {
            (Head::Equals(_), &[s, t]) => {
                (self.value(forms, s)? == self.value(forms, t)?).then_some(true)
            }
            (Head::Apply(_), _) => {
                let twin = self.entry(forms, atom)?.and_then(|entry| self.table.get(&entry));
                twin.map(|twin| self.truths[twin])
            }
            _ => None,
        })
    }
}
