//! Proves that two terms with one polynomial are equal, by taking both to its normal term.
//!
//! That is `0 + p + q + …`, with the monomials in rising order, and each summand is
//! `c * x * y * …`, for a numeral c and atoms in rising order.

use hashbrown::HashMap;
use silk_kernel::{Head, Sort, Term};

use super::equal::Equal;
use super::forms::{FormStep, Forms};
use super::polynomial::Monomial;
use super::signature::{Operator, too_large};
use crate::error::Result;
use crate::proof::Derived;

pub(super) struct Ring<'f, 'a> {
    pub(super) forms: &'f mut Forms<'a>,
    normal: HashMap<Term, Equal>,
    pub(super) products: HashMap<[u64; 2], Equal>,
    /// The groups that were made along the way, by the sides of their statements.
    pub(super) helpers: HashMap<(Vec<Term>, Vec<Term>), u32>,
}

const ROOT: &[usize] = &[];
const FIRST: &[usize] = &[0];
const SECOND: &[usize] = &[1];

impl<'f, 'a> Ring<'f, 'a> {
    pub(super) fn new(forms: &'f mut Forms<'a>) -> Self {
        let (normal, products, helpers) = Default::default();
        Ring { forms, normal, products, helpers }
    }

    pub(super) fn equal(&mut self, s: Term, t: Term) -> Result<Equal> {
        if s == t {
            return Ok(Equal::same(s));
        } else if self.forms.terms().sort(s) == Sort::Ind {
            return crate::deeper(|| self.by_arguments(s, t));
        }
        let (there, back) = (self.normalize(s)?, self.normalize(t)?);
        if there.to != back.to {
            return Err(too_large());
        }
        there.then(self.forms.proof, ROOT, back.reversed())
    }

    /// A ⊢ B, for atomic formulas that differ in the spelling of their arguments.
    pub(super) fn respell(&mut self, old: Term, new: Term) -> Result<Derived> {
        let mut line = (old, self.forms.proof.axiom(old)?);
        for (place, step) in self.argument_steps(old, new)?.into_iter().enumerate() {
            line = step.carry(self.forms.proof, line.1, line.0, &[place])?;
        }
        Ok(line.1)
    }

    pub(super) fn law(&mut self, law: &str, indices: &[Term]) -> Result<Equal> {
        Equal::by_law(self.forms.proof, law, indices)
    }

    /// Takes steps from a term, each at a place in what the last one has left.
    pub(super) fn chain<'p>(
        &mut self,
        start: Term,
        steps: impl IntoIterator<Item = (&'p [usize], Equal)>,
    ) -> Result<Equal> {
        let next = |equal: Equal, (path, step)| equal.then(self.forms.proof, path, step);
        steps.into_iter().try_fold(Equal::same(start), next)
    }

    fn argument_steps(&mut self, s: Term, t: Term) -> Result<Vec<Equal>> {
        let [old, new] = [s, t].map(|term| self.forms.terms().children(term).to_vec());
        old.into_iter().zip(new).map(|(old, new)| self.equal(old, new)).collect()
    }

    fn by_arguments(&mut self, s: Term, t: Term) -> Result<Equal> {
        let mut steps = self.argument_steps(s, t)?.into_iter().enumerate();
        steps.try_fold(Equal::same(s), |all, (place, step)| {
            all.then(self.forms.proof, &[place], step)
        })
    }

    fn normalize(&mut self, term: Term) -> Result<Equal> {
        if let Some(known) = self.normal.get(&term) {
            return Ok(known.clone());
        }
        let equal = crate::deeper(|| {
            let start = match self.forms.step(term)? {
                FormStep::Ring => return self.normalize_operation(term),
                FormStep::Atom => {
                    let product = self.law("one_mul", &[term])?.reversed();
                    let sum = self.law("zero_add", &[product.to])?.reversed();
                    return product.then(self.forms.proof, ROOT, sum);
                }
                FormStep::Respelt(next) => self.by_arguments(term, next)?,
                FormStep::Law(law, indices, [left, _]) => {
                    let step = self.law(law, &indices)?;
                    self.by_arguments(term, left)?.then(self.forms.proof, ROOT, step)?
                }
                FormStep::Unfolded(unfolding) => self.unfolded_term(&unfolding)?,
            };
            let rest = self.normalize(start.to)?;
            start.then(self.forms.proof, ROOT, rest)
        })?;
        self.normal.insert(term, equal.clone());
        Ok(equal)
    }

    fn normalize_operation(&mut self, term: Term) -> Result<Equal> {
        let terms = self.forms.terms();
        let start = match terms.view(term) {
            (Head::Zero, _) => return Ok(Equal::same(term)),
            _ if terms.as_numeral(term).is_some() => {
                return Ok(self.law("zero_add", &[term])?.reversed());
            }
            (Head::Plus(count), &[base]) => self.add_numeral(base, count)?.reversed(),
            _ => Equal::same(term),
        };
        let [s, t] = self.operands(start.to).expect("it is a sum or a product");
        let (s, t) = (self.normalize(s)?, self.normalize(t)?);
        let merged = match self.forms.operator(start.to) {
            Some(Operator::Add) => self.add(s.to, t.to)?,
            _ => self.multiply(s.to, t.to)?,
        };
        self.chain(term, [(ROOT, start), (FIRST, s), (SECOND, t), (ROOT, merged)])
    }

    /// Of a normal sum or product, the rest and the last operand. A numeral has none.
    fn operands(&self, term: Term) -> Option<[Term; 2]> {
        self.forms.terms().children(term).try_into().ok()
    }

    fn monomial(&self, mut summand: Term) -> Monomial {
        let mut atoms = Vec::new();
        while let Some([rest, atom]) = self.operands(summand) {
            atoms.push(atom);
            summand = rest;
        }
        Monomial::of(&atoms)
    }

    fn value(&self, numeral: Term) -> u64 {
        self.forms.terms().as_numeral(numeral).expect("a summand starts with a numeral")
    }

    fn steps<const N: usize>(&mut self, steps: [(&[usize], Equal); N]) -> Result<Equal> {
        self.chain(steps[0].1.from, steps)
    }

    /// The sum of two normal terms is one.
    fn add(&mut self, left: Term, right: Term) -> Result<Equal> {
        let Some([q, t]) = self.operands(right) else { return self.law("add_zero", &[left]) };
        let Some([p, s]) = self.operands(left) else { return self.law("zero_add", &[right]) };
        crate::deeper(|| match self.monomial(s).cmp(&self.monomial(t)) {
            std::cmp::Ordering::Less => {
                let outer = self.law("add_assoc", &[left, q, t])?.reversed();
                let inner = self.add(left, q)?;
                self.steps([(ROOT, outer), (FIRST, inner)])
            }
            std::cmp::Ordering::Greater => {
                let (outer, inner) = (self.law("add_swap", &[p, s, right])?, self.add(p, right)?);
                self.steps([(ROOT, outer), (FIRST, inner)])
            }
            std::cmp::Ordering::Equal => {
                let outer = self.law("add_shuffle", &[p, s, q, t])?;
                let (rest, last) = (self.add(p, q)?, self.add_alike(s, t)?);
                self.steps([(ROOT, outer), (FIRST, rest), (SECOND, last)])
            }
        })
    }

    /// The sum of two summands with one monomial is a summand.
    fn add_alike(&mut self, s: Term, t: Term) -> Result<Equal> {
        let (Some([p, atom]), Some([q, _])) = (self.operands(s), self.operands(t)) else {
            return self.add_numeral(s, self.value(t));
        };
        let (outer, inner) = (self.law("add_mul", &[p, q, atom])?, self.add_alike(p, q)?);
        self.steps([(ROOT, outer.reversed()), (FIRST, inner)])
    }

    /// The product of two normal terms is one.
    fn multiply(&mut self, left: Term, right: Term) -> Result<Equal> {
        let Some([q, t]) = self.operands(right) else { return self.law("mul_zero", &[left]) };
        let outer = self.law("mul_add", &[left, q, t])?;
        let (rest, last) = (crate::deeper(|| self.multiply(left, q))?, self.scale(left, t)?);
        let sum = self.add(rest.to, last.to)?;
        self.steps([(ROOT, outer), (FIRST, rest), (SECOND, last), (ROOT, sum)])
    }

    /// The product of a normal term and a summand is a normal term.
    fn scale(&mut self, sum: Term, t: Term) -> Result<Equal> {
        let Some([p, s]) = self.operands(sum) else { return self.law("zero_mul", &[t]) };
        if self.forms.terms().as_numeral(t) == Some(1) {
            return self.law("mul_one", &[sum]);
        }
        let outer = self.law("add_mul", &[p, s, t])?;
        let (rest, last) = (crate::deeper(|| self.scale(p, t))?, self.multiply_summands(s, t)?);
        self.steps([(ROOT, outer), (FIRST, rest), (SECOND, last)])
    }

    fn multiply_summands(&mut self, s: Term, t: Term) -> Result<Equal> {
        let terms = self.forms.terms();
        match (terms.as_numeral(s), terms.as_numeral(t)) {
            (Some(1), _) => return self.law("one_mul", &[t]),
            (_, Some(1)) => return self.law("mul_one", &[s]),
            (Some(a), Some(b)) => return self.multiply_numerals(a, b),
            _ => {}
        }
        let (outer, inner) = match (self.operands(s), self.operands(t)) {
            (Some([p, x]), last) if last.is_none_or(|[_, y]| y < x) => {
                (self.law("mul_swap", &[p, x, t])?, self.multiply_summands(p, t)?)
            }
            (_, last) => {
                let [q, y] = last.expect("not both are numerals");
                (self.law("mul_assoc", &[s, q, y])?.reversed(), self.multiply_summands(s, q)?)
            }
        };
        self.steps([(ROOT, outer), (FIRST, inner)])
    }
}
