//! Comparisons as inequalities `p ≥ 0`, and the proof of a contradiction among them.
//!
//! Each step adds up multiples of inequalities, to one that the ring shows to be absurd.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Sort, Term};

use super::forms::Forms;
use super::linear::{Deduction, LinearForm, deductions_under};
use super::polynomial::{Monomial, Polynomial};
use super::ring::Ring;
use super::signature::{Operator, link_law, too_large};
use crate::error::Result;
use crate::proof::Derived;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    Less,
    AtMost,
}

/// What a comparison says by being true or false. A true identity says two things.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Inequality {
    pub(super) atom: Term,
    pub(super) holds: bool,
    pub(super) is_reversed: bool,
}

/// A monomial times an inequality. Without one, it says that the monomial is not negative.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Premise {
    pub(super) inequality: Option<Inequality>,
    pub(super) factor: Monomial,
}

/// What the linear solver has found, in the part that matters.
pub(super) struct Refutation {
    /// By their numbers. The last is the contradiction.
    deductions: BTreeMap<usize, Deduction>,
    premises: BTreeMap<usize, Premise>,
    /// The forms of the splits.
    cases: BTreeMap<usize, Polynomial>,
}

impl Forms<'_> {
    pub(super) fn comparison(&self, atom: Term) -> Option<(Relation, [Term; 2])> {
        let (head, sides) = self.terms().view(atom);
        let relation = match (head, self.signature.operator(head)) {
            (Head::Equals(Sort::Nat), _) => Relation::Equal,
            (_, Some(Operator::Less)) => Relation::Less,
            (_, Some(Operator::AtMost)) => Relation::AtMost,
            _ => return None,
        };
        Some((relation, [sides[0], sides[1]]))
    }

    /// The s and the t of s ≤ t, and whether it is s < t.
    fn sides(&self, inequality: Inequality) -> ([Term; 2], bool) {
        let (relation, [s, t]) = self.comparison(inequality.atom).expect("it is a comparison");
        let sides = if inequality.holds == inequality.is_reversed { [t, s] } else { [s, t] };
        (sides, inequality.holds == (relation == Relation::Less))
    }

    /// The polynomial that it says is not negative.
    pub(super) fn excess(&mut self, inequality: Inequality) -> Result<Polynomial> {
        let (sides, is_strict) = self.sides(inequality);
        self.difference(sides)?.minus(&Polynomial::number(is_strict)).ok_or_else(too_large)
    }

    /// The comparison s <= t that says that the polynomial is not negative.
    fn not_negative(&mut self, form: &Polynomial) -> Result<Term> {
        let [t, s] = form.signed_parts();
        let sides = [self.spell(&s)?, self.spell(&t)?];
        self.apply(Operator::AtMost, sides)
    }
}

impl Refutation {
    pub(super) fn new(
        all: &[Deduction],
        root: usize,
        given: &[Premise],
        variables: &[Monomial],
    ) -> Option<Refutation> {
        let (mut deductions, mut premises, mut cases) =
            <(BTreeMap<_, _>, BTreeMap<_, _>, BTreeMap<_, _>)>::default();
        for number in deductions_under(all, root) {
            match &all[number] {
                Deduction::Given => _ = premises.insert(number, given[number].clone()),
                Deduction::Case(LinearForm { summands, constant }, _) => {
                    let mut form = Polynomial::default();
                    form.add(*constant, &Monomial::default(), &Polynomial::number(1))?;
                    for &(variable, coefficient) in summands {
                        form.add(coefficient, &variables[variable], &Polynomial::number(1))?;
                    }
                    cases.insert(number, form);
                }
                _ => {}
            }
            deductions.insert(number, all[number].clone());
        }
        Some(Refutation { deductions, premises, cases })
    }

    pub(super) fn inequalities(&self) -> impl Iterator<Item = Inequality> {
        self.premises.values().filter_map(|premise| premise.inequality)
    }
}

/// An inequality, with the line that proves its atom unless that is assumed.
type Lemmas = HashMap<usize, (Inequality, Derived)>;
/// Inequalities, each with the natural polynomial that it is multiplied by.
type Combination = BTreeMap<Inequality, Polynomial>;

impl Ring<'_, '_> {
    /// A line with the true comparisons on its left, and the false ones on its right.
    pub(super) fn refute(&mut self, refutation: &Refutation) -> Result<Derived> {
        let mut rounded = Lemmas::new();
        for (&number, deduction) in &refutation.deductions {
            let &Deduction::Divide(whole, divisor) = deduction else { continue };
            let (mut parts, form, used) = self.combination(refutation, whole, &rounded)?;
            let quotient = form.with_coefficients(|coefficient| coefficient.div_euclid(divisor));
            let atom = self.forms.not_negative(&quotient)?;
            let denial = Inequality { atom, holds: false, is_reversed: false };
            add_to(&mut parts, denial, divisor, &Monomial::default())?;
            let line = self.absurd(&parts, &used, &rounded)?;
            rounded.insert(number, (Inequality { holds: true, ..denial }, line));
        }
        let root = *refutation.deductions.keys().next_back().expect("there is a contradiction");
        self.contradiction(refutation, root, &rounded)
    }

    fn contradiction(
        &mut self,
        all: &Refutation,
        number: usize,
        rounded: &Lemmas,
    ) -> Result<Derived> {
        let Deduction::Split([(fails, first), (holds, second)]) = all.deductions[&number] else {
            let (parts, _, used) = self.combination(all, number, rounded)?;
            return self.absurd(&parts, &used, rounded);
        };
        let form = all.cases.get(&fails).unwrap_or_else(|| &all.cases[&holds]);
        let atom = self.forms.not_negative(form)?;
        let first = crate::deeper(|| self.contradiction(all, first, rounded))?;
        let second = crate::deeper(|| self.contradiction(all, second, rounded))?;
        self.forms.proof.cut(first, (Right, atom), second)
    }

    /// The sum that a deduction is, its polynomial, and the rounded inequalities in it.
    fn combination(
        &mut self,
        all: &Refutation,
        root: usize,
        rounded: &Lemmas,
    ) -> Result<(Combination, Polynomial, Vec<usize>)> {
        let (mut parts, mut sum, mut used) =
            (Combination::new(), Polynomial::default(), Vec::new());
        let (mut pending, one) = (BTreeMap::from([(root, 1i128)]), Monomial::default());
        while let Some((number, weight)) = pending.pop_last() {
            let (inequality, factor) = match all.deductions[&number] {
                Deduction::Sum(summands) => {
                    for (own, summand) in summands {
                        let total = pending.entry(summand).or_default();
                        let more = own.checked_mul(weight).and_then(|w| w.checked_add(*total));
                        *total = more.ok_or_else(too_large)?;
                    }
                    continue;
                }
                Deduction::Given => {
                    (all.premises[&number].inequality, &all.premises[&number].factor)
                }
                Deduction::Divide(..) => {
                    used.push(number);
                    (Some(rounded[&number].0), &one)
                }
                Deduction::Case(_, holds) => {
                    let atom = self.forms.not_negative(&all.cases[&number])?;
                    (Some(Inequality { atom, holds, is_reversed: false }), &one)
                }
                Deduction::Split(_) => unreachable!("nothing is added to a contradiction"),
            };
            let mut form = Polynomial::number(1);
            if let Some(inequality) = inequality {
                form = self.forms.excess(inequality)?;
                add_to(&mut parts, inequality, weight, factor)?;
            }
            sum.add(weight, factor, &form).ok_or_else(too_large)?;
        }
        Ok((parts, sum, used))
    }

    /// Adds the inequalities up to s <= t, where s is t + k + 1.
    fn absurd(&mut self, parts: &Combination, used: &[usize], rounded: &Lemmas) -> Result<Derived> {
        let mut sum: Option<([Term; 2], Derived)> = None;
        for (&inequality, factor) in parts {
            let mut next = self.as_at_most(inequality)?;
            if factor.as_number() != Some(1) {
                let ([s, t], factor) = (next.0, self.forms.spell(factor)?);
                next = self.by_order_law("le_mul", &[s, t, factor], [next])?;
            }
            if let Some(sum) = sum.take() {
                next = self.by_order_law("le_add", &[sum.0, next.0].concat(), [sum, next])?;
            }
            sum = Some(next);
        }
        let ([s, t], line) = sum.expect("monomials alone are not contradictory");
        let gap = self.forms.difference([t, s])?.minus(&Polynomial::number(1));
        let gap = self.forms.spell(&gap.filter(Polynomial::is_natural).ok_or_else(too_large)?)?;
        let law = link_law(self.forms.proof, "le_absurd", &[s, t, gap])?;
        let (at_most, more) = (
            self.forms.apply(Operator::AtMost, [s, t])?,
            self.forms.apply(Operator::Add, [t, gap])?,
        );
        let more = self.forms.successors(more, 1)?;
        let identity = self.forms.proof.terms.identity(s, more)?;
        let equal = self.equal(s, more)?.into_line(self.forms.proof)?;
        let law = self.forms.proof.cut(law, (Left, identity), equal)?;
        let mut line = self.forms.proof.cut(law, (Left, at_most), line)?;
        for (inequality, reason) in used.iter().map(|number| &rounded[number]) {
            if line.sequent.contains(Left, inequality.atom) {
                line = self.forms.proof.cut(line, (Left, inequality.atom), reason.clone())?;
            }
        }
        Ok(line)
    }

    /// A line with s <= t on its right, and the atom on the side on which it is assumed.
    fn as_at_most(&mut self, inequality: Inequality) -> Result<([Term; 2], Derived)> {
        let ([s, t], is_strict) = self.forms.sides(inequality);
        let relation = self.forms.comparison(inequality.atom).expect("it is a comparison").0;
        let lower = self.forms.successors(s, is_strict.into())?;
        let proof = &mut *self.forms.proof;
        let line = match (relation, inequality.holds) {
            (Relation::AtMost, true) => proof.axiom(inequality.atom)?,
            (Relation::AtMost, false) => link_law(proof, "le_or_above", &[t, s])?,
            (Relation::Less, true) => link_law(proof, "gt_above", &[t, s])?,
            (Relation::Less, false) => link_law(proof, "le_or_gt", &[s, t])?,
            (Relation::Equal, _) if inequality.is_reversed => link_law(proof, "eq_ge", &[t, s])?,
            (Relation::Equal, _) => link_law(proof, "eq_le", &[s, t])?,
        };
        Ok(([lower, t], line))
    }

    /// A law whose left side is what the lines prove, and whose right side is s <= t.
    fn by_order_law<const N: usize>(
        &mut self,
        law: &str,
        indices: &[Term],
        premises: [([Term; 2], Derived); N],
    ) -> Result<([Term; 2], Derived)> {
        let mut line = link_law(self.forms.proof, law, indices)?;
        let result = line.sequent.formulas().find(|f| f.0 == Right).expect("it has one").1;
        for (sides, premise) in premises {
            let at_most = self.forms.apply(Operator::AtMost, sides)?;
            if line.sequent.contains(Left, at_most) && !premise.sequent.contains(Left, at_most) {
                line = self.forms.proof.cut(line, (Left, at_most), premise)?;
            }
        }
        Ok((self.forms.comparison(result).expect("it is a comparison").1, line))
    }
}

fn add_to(
    parts: &mut Combination,
    part: Inequality,
    weight: i128,
    factor: &Monomial,
) -> Result<()> {
    parts.entry(part).or_default().add(weight, factor, &Polynomial::number(1)).ok_or_else(too_large)
}
