//! Matching modulo arithmetic. It only suggests values, so a wrong guess does no harm.

use silk_kernel::{Head, Sort, Term};

use super::equations::KnownEquations;
use super::facts::Facts;
use super::forms::Forms;
use super::order::Relation;
use super::pattern::{Patterns, SlotPattern, Slots, Trigger};
use super::polynomial::Polynomial;
use super::signature::Operator;
use super::situation::Situation;
use crate::error::Result;

const TICKS_PER_MATCH: u64 = 16;
const TICKS_PER_FILLING: u64 = 120;

/// Values for some slots of a pattern.
#[derive(Clone)]
pub(super) struct Choice {
    /// A slot without a value stands for itself.
    pub(super) values: Vec<Term>,
    pub(super) open: Slots,
    /// The greatest depth of the terms that were matched.
    pub(super) depth: u32,
    /// How far-fetched the matches were.
    pub(super) penalty: u32,
}

pub(super) struct SlotMatcher<'m, 'a> {
    pub(super) forms: &'m mut Forms<'a>,
    pub(super) patterns: &'m mut Patterns,
    pub(super) situation: &'m mut Situation,
    pub(super) equations: &'m KnownEquations,
    pub(super) facts: &'m Facts,
}

impl Choice {
    pub(super) fn with(&self, slot: u32, value: Term, penalty: u32) -> Choice {
        let mut next = Choice { open: self.open & !(1 << slot), ..self.charged(0, penalty) };
        next.values[slot as usize] = value;
        next
    }

    pub(super) fn charged(&self, depth: u32, penalty: u32) -> Choice {
        Choice { depth: self.depth.max(depth), penalty: self.penalty + penalty, ..self.clone() }
    }

    pub(super) fn cost(&self) -> u32 {
        self.depth + self.penalty
    }
}

impl SlotMatcher<'_, '_> {
    /// The ways to make the trigger a term or an atom of the situation, or to decide a comparison.
    pub(super) fn by_trigger(
        &mut self,
        pattern: &SlotPattern,
        trigger: &Trigger,
        choice: &Choice,
    ) -> Result<Vec<Choice>> {
        let mut found = Vec::new();
        let head = self.forms.terms().head(trigger.term);
        for target in self.situation.by_head.get(&head).cloned().unwrap_or_default() {
            if self.situation.truths.get(&target).copied() == trigger.truth {
                let choice = choice.charged(self.facts.depth(target), 0);
                found.extend(self.by_arguments(trigger.term, target, choice)?);
            }
        }
        if let Some((relation, sides)) = self.forms.comparison(trigger.term) {
            let sides = [self.filled(sides[0], choice)?, self.filled(sides[1], choice)?];
            // The values at which it only just has the wanted truth value.
            let gaps: &[i128] = match (relation, trigger.truth == Some(true)) {
                (Relation::Less, true) => &[1],
                (Relation::AtMost, false) => &[-1],
                (Relation::Equal, false) => &[-1, 1],
                _ => &[0],
            };
            let penalty = u32::from(pattern.is_lemma())
                + u32::from(gaps.len() > 1 || relation != Relation::Equal);
            for &gap in gaps {
                if let Some(zero) = self.forms.difference(sides)?.minus(&Polynomial::number(gap)) {
                    found.extend(self.solve(&zero, &choice.charged(0, penalty))?);
                }
            }
        }
        Ok(found)
    }

    fn filled(&mut self, pattern: Term, choice: &Choice) -> Result<Term> {
        let slots = self.patterns.slots(self.forms.terms(), pattern);
        match self.forms.terms().head(pattern) {
            Head::Slot(_, slot) => Ok(choice.values[slot as usize]),
            _ if slots & !choice.open == 0 => Ok(pattern),
            _ => {
                self.forms.budget.spend(TICKS_PER_FILLING);
                self.forms.proof.terms.fill_slots(pattern, &choice.values)
            }
        }
    }

    /// The two have one head.
    fn by_arguments(&mut self, pattern: Term, target: Term, choice: Choice) -> Result<Vec<Choice>> {
        let terms = self.forms.terms();
        let (parts, mut targets) =
            (terms.children(pattern).to_vec(), terms.children(target).to_vec());
        let commutes = matches!(terms.head(pattern), Head::Equals(_))
            || matches!(self.forms.operator(pattern), Some(Operator::Add | Operator::Multiply));
        let mut found = Vec::new();
        for _ in 0..=u8::from(commutes) {
            let mut pairs = Vec::from_iter(parts.iter().copied().zip(targets.iter().copied()));
            // A compound argument is easier to solve once the plain ones are settled.
            pairs.sort_by_key(|pair| !self.forms.terms().children(pair.0).is_empty());
            let mut choices = vec![choice.clone()];
            for (part, target) in pairs {
                for choice in std::mem::take(&mut choices) {
                    choices.extend(crate::deeper(|| self.matches(part, target, choice))?);
                }
            }
            found.extend(choices);
            targets.reverse();
        }
        Ok(found)
    }

    fn matches(&mut self, pattern: Term, target: Term, choice: Choice) -> Result<Vec<Choice>> {
        self.forms.budget.spend(TICKS_PER_MATCH);
        let head = self.forms.terms().head(pattern);
        if self.forms.budget.is_spent() {
            return Ok(Vec::new());
        } else if self.patterns.slots(self.forms.terms(), pattern) & choice.open == 0 {
            let term = self.filled(pattern, &choice)?;
            return Ok(Vec::from_iter(self.distance(term, target)?.map(|d| choice.charged(0, d))));
        } else if let Head::Slot(_, slot) = head {
            return Ok(vec![choice.with(slot, target, 0)]);
        }
        let mut found = Vec::new();
        if head == self.forms.terms().head(target) {
            found = self.by_arguments(pattern, target, choice.clone())?;
        }
        if found.is_empty() && self.forms.terms().sort(pattern) == Sort::Nat {
            let pattern = self.filled(pattern, &choice)?;
            let zero = self.forms.difference([pattern, target])?;
            found = self.solve(&zero, &choice)?;
        }
        if found.is_empty() {
            let others = self.situation.by_head.get(&head).cloned().unwrap_or_default();
            for other in others.into_iter().filter(|&other| other != target) {
                if let Some(distance) = self.distance(other, target)? {
                    let choice = choice.charged(self.facts.depth(other), distance);
                    found.extend(self.by_arguments(pattern, other, choice)?);
                }
            }
        }
        Ok(found)
    }

    /// 0 if the terms are sure to be equal, and 1 if they just have equal values.
    fn distance(&mut self, s: Term, t: Term) -> Result<Option<u32>> {
        if s == t {
            return Ok(Some(0));
        }
        let values = [self.situation.value(self.forms, s)?, self.situation.value(self.forms, t)?];
        if values[0].is_some() && values[0] != values[1] {
            return Ok(None);
        } else if self.forms.terms().sort(s) == Sort::Ind {
            return Ok(Some(0));
        }
        let difference = self.forms.difference([s, t])?;
        let is_sure = self.equations.reduce(&difference, self.forms.budget).size() == 0;
        Ok(if is_sure { Some(0) } else { values[0].map(|_| 1) })
    }

    /// Values that make the polynomial 0, if it has one slot and is linear in that.
    fn solve(&mut self, zero: &Polynomial, choice: &Choice) -> Result<Vec<Choice>> {
        let terms = self.forms.terms();
        let mut unknowns = zero.atoms().filter(|&atom| self.patterns.slots(terms, atom) != 0);
        let Some(unknown) = unknowns.next().filter(|&first| unknowns.all(|other| other == first))
        else {
            return Ok(Vec::new());
        };
        let (Head::Slot(_, slot), [factor, rest]) = (terms.head(unknown), zero.split_off(unknown))
        else {
            return Ok(Vec::new());
        };
        if factor.atoms().any(|atom| atom == unknown) {
            return Ok(Vec::new());
        }
        let (product, budget) = (rest.negated(), &mut *self.forms.budget);
        let mut factors = vec![factor.clone(), self.equations.reduce(&factor, budget)];
        factors.dedup();
        let products = match product.over(&factor).is_some_and(|value| value.is_natural()) {
            true => vec![product.clone()],
            false => self.equations.variants(&product, budget),
        };
        budget.spend(4 * TICKS_PER_MATCH * (products.len() * product.size()) as u64);
        let quotients = products.iter().flat_map(|p| factors.iter().filter_map(|f| p.over(f)));
        let (natural, signed): (Vec<_>, Vec<_>) = quotients.partition(Polynomial::is_natural);
        let depth =
            |value: &Polynomial| value.atoms().map(|a| self.facts.depth(a)).max().unwrap_or(0);
        if let Some(value) = natural.iter().min_by_key(|value| (depth(value), value.size())) {
            return Ok(vec![choice.charged(depth(value), 0).with(
                slot,
                self.forms.spell(value)?,
                0,
            )]);
        }
        let mut found = Vec::new();
        for value in signed.iter().take(2) {
            if let Some(term) = self.truncated(value)? {
                found.push(choice.charged(depth(value), 0).with(slot, term, 1));
            }
        }
        let [product, factor] =
            if factor.is_natural() { [product, factor] } else { [rest, factor.negated()] };
        if signed.is_empty()
            && factor.is_natural()
            && self.forms.terms().library.lemma("div_mod").is_some()
            && let Some(dividend) = self.truncated(&product)?
        {
            let divisor = self.forms.spell(&factor)?;
            let quotient = self.forms.apply(Operator::Div, [dividend, divisor])?;
            let penalty = if factor.degree() == 0 { 1 } else { 3 };
            found.push(choice.charged(depth(&product), 0).with(slot, quotient, penalty));
        }
        Ok(found)
    }

    /// A term for the polynomial where it is not negative.
    fn truncated(&mut self, value: &Polynomial) -> Result<Option<Term>> {
        let [more, less] = value.signed_parts();
        if less.size() == 0 || more.size() == 0 {
            return self.forms.spell(&more).map(Some);
        } else if self.forms.terms().library.lemma("sub_cases").is_none() {
            return Ok(None);
        }
        let sides = [self.forms.spell(&more)?, self.forms.spell(&less)?];
        self.forms.apply(Operator::Subtract, sides).map(Some)
    }
}
