//! Chooses the instances of quantified formulas and of links that a situation does not satisfy.

use std::collections::BTreeMap;
use std::rc::Rc;

use hashbrown::HashSet;
use silk_kernel::{Head, Sort, Term};

use super::engine::FactLoop;
use super::equations::KnownEquations;
use super::facts::{FactReason, flipped};
use super::matching::{Choice, SlotMatcher};
use super::pattern::{PatternOrigin, SlotPattern, instantiable, link_at};
use super::polynomial::Polynomial;
use super::signature::Operator;
use super::situation::Situation;
use crate::error::Result;

const MOST_PER_ROUND: usize = 12;
/// For one pattern in one round, so many choices are looked at for each level.
const CHOICES_PER_LEVEL: usize = 100;
/// So many of the situation's terms are tried for a slot, and so many are combined.
const MOST_GUESSES: usize = 16;
const MOST_OPERANDS: usize = 5;
const TICKS_PER_CHOICE: u64 = 40;
const TICKS_PER_INSTANCE: u64 = 400;

/// A term to try where matching suggests none.
struct Guess {
    term: Term,
    depth: u32,
    /// Whether it is made up, and not in the situation.
    is_invented: bool,
}

struct Candidate {
    pattern: usize,
    values: Vec<Term>,
    cost: u32,
    /// That of its new terms.
    depth: u32,
    /// Whether it is false in the situation, and not just beyond it.
    is_violated: bool,
}

impl FactLoop<'_> {
    pub(super) fn instantiate(
        &mut self,
        situation: &mut Situation,
        equations: &KnownEquations,
    ) -> Result<bool> {
        let links = self.patterns.links(&mut self.forms, self.context)?;
        let mut active = Vec::new();
        for &formula in &situation.literals {
            if instantiable(self.forms.terms(), formula).is_some() {
                let pattern = self.patterns.of_quantifier(&mut self.forms, formula)?;
                active.push((pattern, self.facts.depth(formula.1)));
            }
        }
        active.extend((0..links).map(|pattern| (pattern, 0)));
        if active.is_empty() {
            return Ok(false);
        }
        let (guesses, mut candidates) = (self.guesses(situation)?, Vec::new());
        for (pattern, depth) in active {
            candidates.extend(self.candidates(situation, equations, (pattern, depth), &guesses)?);
        }
        if candidates.iter().any(|candidate| candidate.is_violated) {
            candidates.retain(|candidate| candidate.is_violated);
        }
        candidates.sort_by_key(|candidate| candidate.cost);
        candidates.truncate(MOST_PER_ROUND);
        let has_found = !candidates.is_empty();
        for Candidate { pattern, values, depth, .. } in candidates {
            let formulas = self.patterns.instances.insert((pattern, values.clone()), None);
            let mut formulas = formulas.flatten().expect("it has been evaluated");
            let reason = match &Rc::clone(&self.patterns.all[pattern]).origin {
                &PatternOrigin::Quantifier(formula) => {
                    formulas.push(formula);
                    FactReason::Instance(formula, values)
                }
                PatternOrigin::Link(group, variables) => FactReason::Link(link_at(
                    &mut self.forms.proof.terms,
                    (*group, variables),
                    &values,
                )?),
            };
            self.add(formulas, depth, reason);
        }
        Ok(has_found)
    }

    /// Fills the slots one trigger or guess at a time, cheapest first.
    fn candidates(
        &mut self,
        situation: &mut Situation,
        equations: &KnownEquations,
        (number, depth): (usize, u32),
        guesses: &[Guess],
    ) -> Result<Vec<Candidate>> {
        let pattern = Rc::clone(&self.patterns.all[number]);
        let slots = (0..).zip(&pattern.sorts).map(|(slot, &sort)| Head::Slot(sort, slot));
        let values =
            slots.map(|slot| self.forms.proof.terms.make(slot, &[])).collect::<Result<_>>()?;
        let open = (1 << pattern.sorts.len()) - 1;
        let start = Choice { values, open, depth, penalty: pattern.surcharge };
        let (mut queue, mut seen, mut found) = (BTreeMap::new(), HashSet::new(), Vec::new());
        let (mut new, mut count) = (vec![start], 0u64);
        let mut allowance = CHOICES_PER_LEVEL * (self.level as usize + 1);
        loop {
            for choice in std::mem::take(&mut new) {
                self.forms.budget.spend(TICKS_PER_CHOICE);
                count += 1;
                if self.affords(choice.cost()) {
                    queue.insert((choice.cost(), choice.open.count_ones(), count), choice);
                }
            }
            let Some((_, choice)) = queue.pop_first() else { break };
            if allowance == 0 || self.forms.budget.is_spent() || found.len() >= MOST_PER_ROUND {
                self.affords(self.level + 1);
                break;
            } else if !seen.insert(choice.values.clone()) {
                continue;
            }
            allowance -= 1;
            if choice.open == 0 {
                found.extend(self.candidate(situation, number, choice)?);
                continue;
            }
            let FactLoop { forms, patterns, facts, .. } = self;
            let mut matcher = SlotMatcher { forms, patterns, situation, equations, facts };
            let open = pattern.triggers.iter().filter(|trigger| trigger.slots & choice.open != 0);
            let strong = open.clone().filter(|t| !t.is_weak).fold(0, |all, t| all | t.slots);
            for trigger in open.filter(|t| !(t.is_weak && pattern.is_lemma() && strong != 0)) {
                let penalty =
                    u32::from(trigger.is_weak && trigger.slots & choice.open & !strong == 0);
                new.extend(matcher.by_trigger(&pattern, trigger, &choice.charged(0, penalty))?);
            }
            new.extend(self.guessed(&pattern, &choice, strong, guesses));
        }
        Ok(found)
    }

    /// `matched` are the slots that a trigger may yet give a value.
    fn guessed(
        &mut self,
        pattern: &SlotPattern,
        choice: &Choice,
        matched: u32,
        guesses: &[Guess],
    ) -> Vec<Choice> {
        let mut found = Vec::new();
        for slot in (0..pattern.sorts.len() as u32).filter(|slot| choice.open >> slot & 1 == 1) {
            let is_matched = matched >> slot & 1 == 1;
            let has_trigger = pattern.triggers.iter().any(|trigger| trigger.slots >> slot & 1 == 1);
            let is_far_fetched = pattern.is_lemma() && (has_trigger || pattern.surcharge > 0);
            let penalty =
                1 + u32::from(is_far_fetched) + u32::from(is_matched) * (1 + pattern.surcharge);
            if !self.affords(choice.cost() + penalty) {
                continue;
            }
            for guess in
                guesses.iter().filter(|guess| !(guess.is_invented && pattern.surcharge > 0))
            {
                if self.forms.terms().sort(guess.term) == pattern.sorts[slot as usize] {
                    let penalty = penalty + 2 * u32::from(guess.is_invented);
                    found.push(choice.charged(guess.depth, 0).with(slot, guess.term, penalty));
                }
            }
        }
        found
    }

    fn candidate(
        &mut self,
        situation: &mut Situation,
        pattern: usize,
        choice: Choice,
    ) -> Result<Option<Candidate>> {
        // What holds without a choice is as good as a part of the goal.
        let surcharge = self.patterns.all[pattern].surcharge;
        let depth =
            choice.depth + u32::from(!choice.values.is_empty()) + (choice.penalty + surcharge) / 2;
        let (cost, key) = (choice.cost(), (pattern, choice.values));
        if !self.patterns.instances.contains_key(&key) {
            let mut claims = self.patterns.all[pattern].claims.clone();
            for claim in &mut claims {
                self.forms.budget.keep(TICKS_PER_INSTANCE as usize);
                self.forms.budget.spend(TICKS_PER_INSTANCE);
                claim.1 = self.forms.proof.terms.fill_slots(claim.1, &key.1)?;
            }
            self.patterns.instances.insert(key.clone(), Some(claims));
        }
        let Some(claims) = &self.patterns.instances[&key] else { return Ok(None) };
        let mut is_violated = true;
        for &claim in claims {
            match situation.satisfies(&mut self.forms, flipped(claim))? {
                Some(true) => return Ok(None),
                value => is_violated &= value.is_some(),
            }
        }
        Ok(Some(Candidate { pattern, values: key.1, cost, depth, is_violated }))
    }

    /// The terms nearest to the goal, the first numerals, and small polynomials in those terms.
    fn guesses(&mut self, situation: &Situation) -> Result<Vec<Guess>> {
        let (mut guesses, mut seen, mut atoms) = (Vec::new(), HashSet::new(), Vec::new());
        let mut terms = situation.terms.clone();
        terms.sort_by_key(|&t| (self.facts.depth(t), !self.forms.terms().children(t).is_empty()));
        for term in terms {
            let depth = self.facts.depth(term);
            let form = match self.forms.terms().sort(term) {
                Sort::Nat => self.forms.of(term)?,
                _ => Rc::new(Polynomial::atom(term)),
            };
            if guesses.len() < MOST_GUESSES + 2 * self.level as usize
                && seen.insert(Rc::clone(&form))
            {
                guesses.push(Guess { term, depth, is_invented: false });
                if self.forms.terms().sort(term) == Sort::Nat && form.degree() > 0 {
                    atoms.push((term, depth));
                }
            }
        }
        let mut more = Vec::new();
        for value in 0..4 {
            more.push((self.forms.numeral(value)?, 0, value > 1));
        }
        for (place, &(s, depth)) in atoms.iter().enumerate().take(MOST_OPERANDS) {
            for count in [1, 2] {
                more.push((self.forms.successors(s, count)?, depth, true));
            }
            for &(t, _) in &atoms[..=place] {
                for operator in [Operator::Add, Operator::Multiply] {
                    more.push((self.forms.apply(operator, [t, s])?, depth, true));
                }
            }
        }
        for (term, depth, is_invented) in more {
            self.forms.budget.spend(TICKS_PER_CHOICE);
            if seen.insert(self.forms.of(term)?) {
                guesses.push(Guess { term, depth, is_invented });
            }
        }
        Ok(guesses)
    }
}
