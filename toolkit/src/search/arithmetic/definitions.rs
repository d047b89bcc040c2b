//! Facts about the calls that a polynomial doesn't unfold: those of predicates, of individuals, and
//! those that no equation fits as they are written.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Role, Sort, Term};

use super::engine::FactLoop;
use super::equations::KnownEquations;
use super::facts::{FactReason, flipped};
use super::signature::Operator;
use super::situation::Situation;
use crate::error::Result;

const RESPELLINGS_PER_LEVEL: u32 = 2;

impl FactLoop<'_> {
    /// The calls of defined symbols, but for those that are part of a polynomial in other words.
    fn calls(&mut self, situation: &Situation) -> Result<Vec<Term>> {
        let mut calls = Vec::new();
        for term in situation.literals.iter().map(|l| l.1).chain(situation.terms.iter().copied()) {
            let terms = self.forms.terms();
            if matches!(terms.head(term), Head::Apply(f) if terms.declaration(f).role == Role::Defined)
                && !self.forms.operator(term).is_some_and(Operator::is_decided)
                && (terms.sort(term) != Sort::Nat || self.forms.step(term)?.next().is_none())
            {
                calls.push(term);
            }
        }
        Ok(calls)
    }

    /// The places of the arguments that the equations take apart.
    fn inspected(&self, call: Term) -> Vec<usize> {
        let terms = self.forms.terms();
        let Head::Apply(symbol) = terms.head(call) else { return Vec::new() };
        let equations = &terms.declaration(symbol).equations;
        let is_inspected = |&place: &usize| {
            let mut patterns = equations.iter().map(|e| terms.children(e.left)[place]);
            patterns.any(|pattern| !matches!(terms.head(pattern), Head::Slot(..)))
        };
        (0..terms.children(call).len()).filter(is_inspected).collect()
    }

    pub(super) fn unfold(
        &mut self,
        situation: &Situation,
        equations: &KnownEquations,
    ) -> Result<bool> {
        let mut has_added = false;
        for call in self.calls(situation)? {
            let (depth, sort) = (self.facts.depth(call), self.forms.terms().sort(call));
            let side = if situation.truths.get(&call) == Some(&false) { Right } else { Left };
            let usual = self.forms.with_usual_arguments(call)?;
            // Far from the goal, the library's lemmas say more of its predicates than these do.
            let cost = depth + u32::from(depth > 0 && self.forms.operator(call).is_some());
            match self.forms.unfold(usual)? {
                _ if !self.affords(cost) => {}
                Some(_) if sort == Sort::Nat => {}
                Some(unfolding) => {
                    let formulas = match sort {
                        Sort::Prop => vec![(side, call), flipped((side, unfolding.result))],
                        _ => {
                            vec![(Right, self.forms.proof.terms.identity(call, unfolding.result)?)]
                        }
                    };
                    has_added |=
                        self.add(formulas, depth, FactReason::Unfolding((side, call), unfolding));
                }
                None => {
                    let other = self.with_known_arguments(call, equations)?;
                    let pair = if side == Left { [call, other] } else { [other, call] };
                    // Each such fact can bring an equation that suggests another, without end.
                    let count = self.respellings.get(&call).copied().unwrap_or(0);
                    let cost = cost + count / RESPELLINGS_PER_LEVEL;
                    if other != call && self.affords(cost) && self.add_congruence(pair, cost + 1)? {
                        self.respellings.insert(call, count + 1);
                        has_added = true;
                    }
                }
            }
        }
        Ok(has_added)
    }

    /// The call with a numeral, or with more successors, where an equation gives those.
    fn with_known_arguments(&mut self, call: Term, equations: &KnownEquations) -> Result<Term> {
        let mut arguments = self.forms.terms().children(call).to_vec();
        for place in self.inspected(call) {
            let form = self.forms.of(arguments[place])?;
            let variants = equations.variants(&form, self.forms.budget);
            let natural = variants.iter().filter(|variant| variant.is_natural());
            let best = natural.min_by_key(|variant| (variant.degree() > 0, -variant.constant()));
            if let Some(best) = best.filter(|&best| *best != *form) {
                arguments[place] = self.forms.spell(best)?;
            }
        }
        self.forms.proof.terms.remake(call, &arguments)
    }

    /// An argument that keeps a call from unfolding is 0 or a successor.
    pub(super) fn split_calls(&mut self, situation: &Situation) -> Result<bool> {
        let mut has_added = false;
        for call in self.calls(situation)? {
            let usual = self.forms.with_usual_arguments(call)?;
            let depth = self.facts.depth(call);
            let cost = 2 * depth + if self.forms.operator(call).is_some() { 3 } else { 1 };
            if self.forms.unfold(usual)?.is_some() || !self.affords(cost) {
                continue;
            }
            for place in self.inspected(usual) {
                let terms = self.forms.terms();
                let base = terms.split_plus(terms.children(usual)[place]).0;
                if terms.head(base) != Head::Zero {
                    has_added |= self.add_law("zero_or_succ", &[base], depth + 1)?;
                }
            }
        }
        Ok(has_added)
    }
}
