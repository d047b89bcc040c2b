//! The polynomial that a term stands for. Definitions are unfolded, and any other term is an atom,
//! whose arguments are spelt in one way. Each step is noted, so that `ring` can prove it later.

use std::rc::Rc;

use hashbrown::HashMap;
use silk_kernel::{Head, Sort, Term};

use super::polynomial::{HIGHEST_DEGREE, Monomial, Polynomial};
use super::signature::{Operator, Signature, state_law, too_large};
use crate::error::Result;
use crate::proof::Proof;
use crate::search::budget::Budget;
use crate::terms::Terms;

const TICKS_PER_TERM: u64 = 60;
const TICKS_PER_SUMMAND: u64 = 16;
/// One search unfolds so many calls at most.
const MOST_UNFOLDINGS: u32 = 20_000;
/// A call at `t + k` is unfolded up to this k, unless t is 0.
const LONGEST_OFFSET: u64 = 64;
/// The base of a power is split into factors up to this one.
const LARGEST_FACTOR: i128 = 100;

/// How a term gets its polynomial.
#[derive(Clone)]
pub(super) enum FormStep {
    Atom,
    /// It is a numeral, a successor, a sum or a product.
    Ring,
    /// It is this term, which has its arguments in other words.
    Respelt(Term),
    /// But for the spelling of its arguments, it is the left side of a law at these indices.
    Law(&'static str, Vec<Term>, [Term; 2]),
    Unfolded(Unfolding),
}

/// One use of an equation of a definition.
#[derive(Clone)]
pub(super) struct Unfolding {
    pub(super) call: Term,
    pub(super) equation: usize,
    pub(super) values: Vec<Term>,
    pub(super) result: Term,
}

pub(super) struct Forms<'a> {
    pub(super) proof: &'a mut Proof,
    pub(super) budget: &'a mut Budget,
    pub(super) signature: Signature,
    known: HashMap<Term, (Rc<Polynomial>, FormStep)>,
    /// For an individual or an atomic formula, the same with its numbers spelt in one way.
    respelt: HashMap<Term, Term>,
    unfoldings: u32,
}

impl FormStep {
    pub(super) fn next(&self) -> Option<Term> {
        match *self {
            FormStep::Atom | FormStep::Ring => None,
            FormStep::Respelt(next) | FormStep::Law(_, _, [_, next]) => Some(next),
            FormStep::Unfolded(Unfolding { result, .. }) => Some(result),
        }
    }
}

impl<'a> Forms<'a> {
    pub(super) fn new(proof: &'a mut Proof, signature: Signature, budget: &'a mut Budget) -> Self {
        let (known, respelt) = Default::default();
        Forms { proof, budget, signature, known, respelt, unfoldings: 0 }
    }

    pub(super) fn terms(&self) -> &Terms {
        &self.proof.terms
    }

    pub(super) fn operator(&self, term: Term) -> Option<Operator> {
        self.signature.operator(self.terms().head(term))
    }

    pub(super) fn apply(&mut self, operator: Operator, to: [Term; 2]) -> Result<Term> {
        self.signature.apply(&mut self.proof.terms, operator, to)
    }

    pub(super) fn numeral(&mut self, value: i128) -> Result<Term> {
        self.proof.terms.numeral(value.try_into().map_err(|_| too_large())?)
    }

    pub(super) fn successors(&mut self, term: Term, count: i128) -> Result<Term> {
        self.proof.terms.make(Head::Plus(count.try_into().map_err(|_| too_large())?), &[term])
    }

    pub(super) fn step(&mut self, term: Term) -> Result<FormStep> {
        self.of(term)?;
        Ok(self.known[&term].1.clone())
    }

    /// The polynomial of a term of sort `nat`.
    pub(super) fn of(&mut self, term: Term) -> Result<Rc<Polynomial>> {
        self.budget.spend(2);
        if let Some(known) = self.known.get(&term) {
            return Ok(Rc::clone(&known.0));
        }
        let (form, step) = match crate::deeper(|| self.find(term))? {
            Some(found) => found,
            None => (Rc::new(Polynomial::atom(term)), FormStep::Atom),
        };
        self.budget.spend(TICKS_PER_TERM + TICKS_PER_SUMMAND * form.size() as u64);
        Ok(Rc::clone(&self.known.entry(term).or_insert((form, step)).0))
    }

    /// t − s.
    pub(super) fn difference(&mut self, [s, t]: [Term; 2]) -> Result<Polynomial> {
        let (s, t) = (self.of(s)?, self.of(t)?);
        self.budget.spend(TICKS_PER_SUMMAND * (s.size() + t.size()) as u64);
        Ok(t.minus(&s).expect("both are natural"))
    }

    /// The usual term for a natural polynomial.
    pub(super) fn spell(&mut self, form: &Polynomial) -> Result<Term> {
        self.budget.spend(TICKS_PER_SUMMAND * form.size() as u64);
        let mut sum = None;
        for (monomial, coefficient) in form.summands().filter(|s| s.0.degree() > 0) {
            let mut product = (coefficient != 1).then(|| self.numeral(coefficient)).transpose()?;
            for &atom in &monomial.0 {
                product = Some(self.extend(product, Operator::Multiply, atom)?);
            }
            sum = Some(self.extend(sum, Operator::Add, product.expect("it has an atom"))?);
        }
        match sum {
            Some(sum) => self.successors(sum, form.constant()),
            None => self.numeral(form.constant()),
        }
    }

    fn extend(&mut self, start: Option<Term>, operator: Operator, next: Term) -> Result<Term> {
        start.map_or(Ok(next), |start| self.apply(operator, [start, next]))
    }

    /// The application with each number among its arguments spelt in the usual way.
    pub(super) fn with_usual_arguments(&mut self, term: Term) -> Result<Term> {
        if let Some(&known) = self.respelt.get(&term) {
            return Ok(known);
        }
        let mut arguments = self.terms().children(term).to_vec();
        for argument in &mut arguments {
            *argument = match self.terms().sort(*argument) {
                Sort::Nat => self.of(*argument).and_then(|form| self.spell(&form))?,
                _ => crate::deeper(|| self.with_usual_arguments(*argument))?,
            };
        }
        let respelt = self.proof.terms.remake(term, &arguments)?;
        self.respelt.insert(term, respelt);
        Ok(respelt)
    }

    /// The equation that fits the call as it is written.
    pub(super) fn unfold(&mut self, call: Term) -> Result<Option<Unfolding>> {
        let terms = &mut self.proof.terms;
        let Head::Apply(symbol) = terms.head(call) else { return Ok(None) };
        for equation in 0..terms.declaration(symbol).equations.len() {
            self.budget.spend(TICKS_PER_SUMMAND);
            let sides = terms.declaration(symbol).equations[equation];
            if let Some(values) = terms.match_equation(sides.left, call)? {
                let result = terms.fill_slots(sides.right, &values)?;
                return Ok(Some(Unfolding { call, equation, values, result }));
            }
        }
        Ok(None)
    }

    /// Nothing for an atom. A sum or a product that is too large counts as one.
    fn find(&mut self, term: Term) -> Result<Option<(Rc<Polynomial>, FormStep)>> {
        let (head, children) = self.terms().view(term);
        let form = match (head, self.operator(term), children) {
            (Head::Zero, ..) => Some(Polynomial::default()),
            (Head::Plus(count), _, &[base]) => self.of(base)?.plus(&Polynomial::number(count)),
            (_, Some(Operator::Add), &[s, t]) => self.of(s)?.plus(&*self.of(t)?),
            (_, Some(Operator::Multiply), &[s, t]) => {
                let (s, t) = (self.of(s)?, self.of(t)?);
                let product = s.times(&t);
                let size = product.as_ref().map_or(0, |_| s.size() * t.size());
                self.budget.spend(TICKS_PER_SUMMAND * size as u64);
                product
            }
            _ => {
                let step = self.step_at_root(term)?;
                return step.next().map(|next| Ok((self.of(next)?, step))).transpose();
            }
        };
        Ok(form.map(|form| (Rc::new(form), FormStep::Ring)))
    }

    fn step_at_root(&mut self, term: Term) -> Result<FormStep> {
        let usual = self.with_usual_arguments(term)?;
        if usual != term {
            return Ok(FormStep::Respelt(usual));
        } else if self.budget.is_spent() {
            return Ok(FormStep::Atom);
        }
        let law = match (self.operator(term), self.terms().children(term)) {
            (Some(Operator::Power), &[base, exponent]) => self.law_of_power(base, exponent)?,
            (Some(Operator::Subtract), &[s, t]) => self.law_of_difference(s, t)?,
            (Some(Operator::Div), &[n, d]) => self.division(n, d)?.map(|at| ("div_exact", at)),
            (Some(Operator::Mod), &[n, d]) => self.division(n, d)?.map(|at| ("mod_exact", at)),
            (Some(operator), _) if operator.is_decided() => None,
            _ => return self.step_by_definition(term),
        };
        // A part of a pattern has slots, at which no law can be stated.
        let law = law.filter(|_| self.terms().is_closed(term));
        let Some((law, indices)) = law.filter(|law| self.terms().library.lemma(law.0).is_some())
        else {
            return Ok(FormStep::Atom);
        };
        let identity = state_law(self.proof, law, &indices)?.right[0];
        let sides = self.terms().as_identity(identity).expect("the law is an identity");
        Ok(FormStep::Law(law, indices, sides))
    }

    fn step_by_definition(&mut self, call: Term) -> Result<FormStep> {
        let terms = self.terms();
        let is_far = |&argument: &Term| {
            terms.as_numeral(argument).is_none() && terms.split_plus(argument).1 > LONGEST_OFFSET
        };
        let is_recursive =
            matches!(terms.head(call), Head::Apply(f) if !terms.declaration(f).order.is_empty());
        if is_recursive
            && (self.unfoldings >= MOST_UNFOLDINGS || terms.children(call).iter().any(is_far))
        {
            return Ok(FormStep::Atom);
        }
        let unfolding = self.unfold(call)?;
        self.unfoldings += u32::from(unfolding.is_some());
        Ok(unfolding.map_or(FormStep::Atom, FormStep::Unfolded))
    }

    /// In a power that is an atom, the exponent is a monomial and the base is no product.
    fn law_of_power(&mut self, base: Term, exponent: Term) -> Result<Option<LawUse>> {
        let (of_base, of_exponent) = (self.of(base)?, self.of(exponent)?);
        let Some((highest, count)) = of_exponent.summands().next_back() else {
            return Ok(Some(("pow_zero", vec![base])));
        };
        let is_small = of_base.as_number().is_some_and(|number| number <= 1);
        if of_base.as_number() == Some(1) {
            return Ok(Some(("one_pow", vec![exponent])));
        } else if of_exponent.as_number() == Some(1) {
            return Ok(Some(("pow_one", vec![base])));
        } else if of_exponent.size() > 1 || count > 1 {
            if of_exponent.size() == 1 && count > HIGHEST_DEGREE as i128 && !is_small {
                return Ok(None);
            }
            let share = if of_exponent.size() > 1 { count } else { count / 2 };
            let part = Polynomial::single(highest.clone(), share);
            let rest = of_exponent.minus(&part).expect("it is a part");
            return Ok(Some(("pow_add", vec![self.spell(&part)?, self.spell(&rest)?, base])));
        }
        let (Some((monomial, coefficient)), 1) = (of_base.summands().next(), of_base.size()) else {
            return Ok(None);
        };
        let factor = match (&monomial.0[..], coefficient) {
            (&[atom], 1) => {
                return Ok(match (self.operator(atom), self.terms().children(atom)) {
                    (Some(Operator::Power), &[a, m]) => Some(("pow_pow", vec![exponent, m, a])),
                    _ => None,
                });
            }
            (&[atom, ..], _) => Polynomial::atom(atom),
            _ => match (2..coefficient.min(LARGEST_FACTOR)).find(|f| coefficient % f == 0) {
                Some(factor) => Polynomial::single(Monomial::default(), factor),
                None => return Ok(None),
            },
        };
        let rest = of_base.over(&factor).expect("it is a factor");
        Ok(Some(("mul_pow", vec![exponent, self.spell(&factor)?, self.spell(&rest)?])))
    }

    fn law_of_difference(&mut self, s: Term, t: Term) -> Result<Option<LawUse>> {
        let difference = self.difference([t, s])?;
        Ok(if difference.is_natural() {
            Some(("add_sub", vec![self.spell(&difference)?, t]))
        } else if difference.negated().is_natural() {
            Some(("sub_add", vec![s, self.spell(&difference.negated())?]))
        } else {
            None
        })
    }

    /// The q, r and s for which d is the numeral r + s + 1, and n is d · q + r.
    fn division(&mut self, n: Term, d: Term) -> Result<Option<Vec<Term>>> {
        let (n, Some(d @ 1..)) = (self.of(n)?, self.of(d)?.as_number()) else { return Ok(None) };
        if n.summands().any(|(monomial, c)| monomial.degree() > 0 && c % d != 0) {
            return Ok(None);
        }
        let (q, r) = (n.with_coefficients(|coefficient| coefficient / d), n.constant() % d);
        Ok(Some(vec![self.spell(&q)?, self.numeral(r)?, self.numeral(d - r - 1)?]))
    }
}

/// A law with its indices.
type LawUse = (&'static str, Vec<Term>);
