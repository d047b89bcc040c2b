//! Identities that the rewrite rule would take long over, because it counts up to each numeral and
//! normalises whole formulas. They come from small lemmas that are made when they are needed.

use silk_certs::Label;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Role, Side, Sort, Statement, Term};

use super::equal::Equal;
use super::forms::Unfolding;
use super::ring::Ring;
use super::signature::{Operator, at_indices, too_large};
use crate::error::Result;
use crate::proof::{Derived, Proof};

/// The rewrite rule may count up to here.
const SMALL: u64 = 16;

impl Ring<'_, '_> {
    /// The function `+` at t and a numeral k is k successors of t.
    pub(super) fn add_numeral(&mut self, term: Term, count: u64) -> Result<Equal> {
        let Some(power) = count.checked_ilog2() else { return self.law("add_zero", &[term]) };
        let terms = &mut self.forms.proof.terms;
        if count <= SMALL && matches!(terms.head(terms.split_plus(term).0), Head::Zero) {
            let (numeral, to) = (terms.numeral(count)?, terms.make(Head::Plus(count), &[term])?);
            let from = self.forms.apply(Operator::Add, [term, numeral])?;
            return Equal::by_rewriting(self.forms.proof, from, to);
        }
        let rest = terms.numeral(count - (1 << power))?;
        let first = self.add_stride(term, rest, 1 << power)?;
        let second = self.add_numeral(term, count - (1 << power))?;
        first.then(self.forms.proof, &[0], second)
    }

    /// s + (t + k) = s + t + k, where k is a power of two.
    fn add_stride(&mut self, s: Term, t: Term, stride: u64) -> Result<Equal> {
        let [n, m] = [0, 1].map(|number| self.forms.proof.terms.make(Head::Parameter(number), &[]));
        let (n, m) = (n?, m?);
        let (more, sum) =
            (self.forms.successors(m, stride.into())?, self.forms.apply(Operator::Add, [n, m])?);
        let from = self.forms.apply(Operator::Add, [n, more])?;
        let to = self.forms.successors(sum, stride.into())?;
        let right = vec![self.forms.proof.terms.identity(from, to)?];
        let statement = Statement { left: Vec::new(), right };
        let group = self.helper(format!("add_{stride}"), 2, statement, |ring| {
            let equal = if stride <= SMALL {
                Equal::by_rewriting(ring.forms.proof, from, to)?
            } else {
                let half = ring.forms.successors(m, (stride / 2).into())?;
                let first = ring.add_stride(n, half, stride / 2)?;
                let second = ring.add_stride(n, m, stride / 2)?;
                first.then(ring.forms.proof, &[0], second)?
            };
            equal.into_line(ring.forms.proof)
        })?;
        Equal::by_link(self.forms.proof, group, &[s, t])
    }

    /// The product of two numerals is a numeral.
    pub(super) fn multiply_numerals(&mut self, a: u64, b: u64) -> Result<Equal> {
        if let Some(known) = self.products.get(&[a, b]) {
            return Ok(known.clone());
        }
        let product = a.checked_mul(b).ok_or_else(too_large)?;
        let terms = &mut self.forms.proof.terms;
        let (s, t, to) = (terms.numeral(a)?, terms.numeral(b)?, terms.numeral(product)?);
        let from = self.forms.apply(Operator::Multiply, [s, t])?;
        let equal = if b == 1 {
            self.law("mul_one", &[s])?
        } else if a.max(b) <= SMALL {
            Equal::by_rewriting(self.forms.proof, from, to)?
        } else if a < b {
            let steps = [self.law("mul_comm", &[s, t])?, self.multiply_numerals(b, a)?];
            self.chain(from, steps.map(|step| (&[][..], step)))?
        } else {
            // An odd factor loses 1, so there is just one smaller product to find.
            let part = if b.is_multiple_of(2) { b / 2 } else { 1 };
            let terms = &mut self.forms.proof.terms;
            let (x, y, first) = (
                terms.numeral(b - part)?,
                terms.numeral(part)?,
                terms.numeral(product - a * part)?,
            );
            let steps: [(&[usize], _); 5] = [
                (&[1], self.add_numeral(x, part)?.reversed()),
                (&[], self.law("mul_add", &[s, x, y])?),
                (&[0], self.multiply_numerals(a, b - part)?),
                (&[1], self.multiply_numerals(a, part)?),
                (&[], self.add_numeral(first, a * part)?),
            ];
            self.chain(from, steps)?
        };
        self.products.insert([a, b], equal.clone());
        Ok(equal)
    }

    /// A call of a function is the right side of its equation.
    pub(super) fn unfolded_term(&mut self, unfolding: &Unfolding) -> Result<Equal> {
        let line = self.by_equation(unfolding, "equation", |proof, [call, result]| {
            Equal::by_rewriting(proof, call, result)?.into_line(proof)
        })?;
        Ok(Equal::by_line(self.forms.terms(), line))
    }

    /// The call of a predicate on this side, and the right side of its equation on the other.
    pub(super) fn unfolded_formula(
        &mut self,
        unfolding: &Unfolding,
        side: Side,
    ) -> Result<Derived> {
        let stem = if side == Left { "unfold" } else { "fold" };
        self.by_equation(unfolding, stem, |proof, [call, result]| {
            let axiom = proof.axiom(result)?;
            proof.rewrite(axiom, side, result, call)
        })
    }

    /// Where the arguments might be dear to compute, the line is proved for parameters instead.
    fn by_equation(
        &mut self,
        unfolding: &Unfolding,
        stem: &str,
        prove: impl Fn(&mut Proof, [Term; 2]) -> Result<Derived>,
    ) -> Result<Derived> {
        let Unfolding { call, equation, ref values, result } = *unfolding;
        let terms = &mut self.forms.proof.terms;
        let is_plain = |&value: &Term| {
            let (base, count) = terms.split_plus(value);
            count <= 1 && terms.children(base).is_empty() && !is_defined(terms, base)
        };
        if values.iter().all(is_plain) || values.iter().any(|&v| terms.sort(v) == Sort::Ind) {
            return prove(self.forms.proof, [call, result]);
        }
        let Head::Apply(symbol) = terms.head(call) else { unreachable!("it has an equation") };
        let sides = terms.declaration(symbol).equations[equation];
        let parameters = (0..values.len() as u32).map(|n| terms.make(Head::Parameter(n), &[]));
        let parameters = parameters.collect::<Result<Vec<Term>>>()?;
        let general = [
            terms.fill_slots(sides.left, &parameters)?,
            terms.fill_slots(sides.right, &parameters)?,
        ];
        let is_word = |c: &char| c.is_ascii_alphanumeric() || *c == '_';
        let word = String::from_iter(terms.name(symbol).chars().filter(is_word).take(200));
        let line = prove(self.forms.proof, general)?;
        let side =
            |wanted| line.sequent.formulas().filter(|f| f.0 == wanted).map(|f| f.1).collect();
        let statement = Statement { left: side(Left), right: side(Right) };
        let name = format!("{word}_{stem}_{}", equation + 1);
        let group = self.helper(name, values.len(), statement, |_| Ok(line))?;
        self.forms.proof.leaf(Leaf::Link(group, Box::new(at_indices(values))), None)
    }

    /// The group with this statement. A group in progress is added only when it is whole, so a new
    /// one comes before it.
    fn helper(
        &mut self,
        name: String,
        parameters: usize,
        statement: Statement,
        prove: impl FnOnce(&mut Self) -> Result<Derived>,
    ) -> Result<u32> {
        let key = (statement.left.clone(), statement.right.clone());
        let groups = &self.forms.proof.groups;
        let earlier =
            || groups.iter().position(|g| g.label.name == name && g.statement == statement);
        let group = match self.helpers.get(&key).copied().or_else(|| earlier().map(|g| g as u32)) {
            Some(group) => group,
            None => {
                let line = prove(self)?;
                let parameters = (1..=parameters).map(|number| format!("n{number}")).collect();
                let group =
                    self.forms.proof.add_lemma(Label { name, parameters }, statement, line)?;
                self.forms.proof.groups[group as usize].is_optional = true;
                group
            }
        };
        self.helpers.insert(key, group);
        Ok(group)
    }
}

fn is_defined(terms: &crate::terms::Terms, term: Term) -> bool {
    matches!(terms.head(term), Head::Apply(f) if terms.declaration(f).role == Role::Defined)
}
