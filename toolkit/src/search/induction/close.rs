//! Proves a case without a further induction: it picks instances of the hypotheses and lemmas, and
//! leaves the rest to ordinary search.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Sort, Statement, Term};

use super::known::{GeneralFormula, HypothesisUse};
use super::pattern::{SlotValues, bind};
use super::prover::{Discharged, Inducer, Obligation};
use super::simplify::{Simplified, Warrant};
use super::vocabulary::{Builtin, has_quantifier, sides};
use crate::Options;
use crate::error::{Failure, Result};
use crate::proof::Derived;
use crate::search::arithmetic::{self, SearchAttempt};
use crate::search::propositional::{Lemma, Verdict, decide};
use crate::search::{self, SearchContext};

const MOST_INSTANCES: usize = 6;
const MOST_PARTIAL_INSTANCES: usize = 48;
/// By what the whole budget is divided for one case, in arithmetic and in other search.
const ARITHMETIC_SHARE: u64 = 25;
const SEARCH_SHARE: u64 = 400;

impl Inducer<'_> {
    /// The formula, from lines that imply it by their connectives. It keeps their left sides.
    pub(super) fn by_connectives(&mut self, formula: Term, lines: Vec<Derived>) -> Result<Derived> {
        let mut goal = vec![(Right, formula)];
        for entry in lines.iter().flat_map(|line| line.sequent.formulas()) {
            goal.extend((entry.0 == Left && !goal.contains(&entry)).then_some(entry));
        }
        self.conclude(&goal, lines)
    }

    pub(super) fn conclude(
        &mut self,
        goal: &[crate::proof::Signed],
        lines: Vec<Derived>,
    ) -> Result<Derived> {
        let lemmas = lines.into_iter().map(Lemma::Line).collect();
        match decide(self.proof, goal, lemmas, &mut self.budget.renewed())? {
            Verdict::Proved(line) => self.tidy(line, goal),
            _ => Err(Failure::declined("the search gave up writing out the proof that it found")),
        }
    }

    /// Makes a proof of a part of the goal hold each formula once, and all of the right side.
    fn tidy(&mut self, line: Derived, goal: &[crate::proof::Signed]) -> Result<Derived> {
        let side = |side| {
            let kept =
                |f: &&(_, Term)| f.0 == side && (side == Right || line.sequent.contains(side, f.1));
            goal.iter().filter(kept).map(|f| f.1).collect()
        };
        let target = Statement { left: side(Left), right: side(Right) };
        self.proof.fit(line, &target)
    }

    /// Proves s = s and A ↔ A.
    pub(super) fn trivially(&mut self, formula: Term) -> Result<Option<Derived>> {
        match sides(&self.proof.terms, formula) {
            Some([a, b]) if a != b => Ok(None),
            Some([a, _]) if self.proof.terms.sort(a) != Sort::Prop => {
                self.proof.reflexivity(a).map(Some)
            }
            Some(_) => self.by_connectives(formula, Vec::new()).map(Some),
            None => Ok(None),
        }
    }

    pub(super) fn close(
        &mut self,
        task: &Obligation,
        state: &Simplified,
    ) -> Result<Option<Discharged>> {
        let (mut state, hypotheses) = (state.clone(), &task.hypotheses[..]);
        let mut line = self.trivially(state.formula)?;
        if line.is_none() {
            let is_quantified = has_quantifier(&self.proof.terms, state.formula);
            let is_first_order = is_quantified || self.has_other_groups || !self.context.is_empty();
            // An equation such as 2 * f(n) = n * n + n would rewrite its own instance away.
            let warrants = self.warrants(state.formula, hypotheses, is_first_order)?;
            let (equations, others): (Vec<_>, Vec<_>) = warrants.into_iter().partition(|warrant| {
                matches!(warrant, Warrant::Lemma(at, _) if !self.lemmas[*at].known.equations.is_empty())
            });
            for warrant in others {
                self.assume(&mut state, warrant, hypotheses)?;
            }
            state = self.simplify(state, &[])?;
            for warrant in equations {
                self.assume(&mut state, warrant, hypotheses)?;
            }
            if is_first_order || !self.rests_on_definitions(state.formula) {
                line = self.by_search(state.formula, Vec::new(), is_first_order)?;
            }
        }
        let whole = |line| self.undo(state, hypotheses, Discharged { line, uses: Vec::new() });
        line.map(whole).transpose()
    }

    /// Ordinary search, on a small part of the budget.
    pub(super) fn by_search(
        &mut self,
        formula: Term,
        lines: Vec<Derived>,
        is_first_order: bool,
    ) -> Result<Option<Derived>> {
        if self.budget.is_spent() {
            return Ok(None);
        }
        let (goal, mut groups) = (self.sequent(&[], formula), self.groups.to_vec());
        if is_first_order {
            groups.extend(self.lemmas[self.first_own_lemma..].iter().map(|lemma| lemma.group));
        }
        if self.offers_library {
            let about = self.proof.terms.library_lemmas_about(vec![formula]);
            groups.extend(about.into_iter().filter(|group| !self.groups.contains(group)));
        }
        let axioms = self.context.clone();
        let context =
            SearchContext { lines: &lines, groups: &groups, invariant: None, axioms: &axioms };
        if arithmetic::is_in_force(&self.proof.terms) {
            let formulas = Vec::from_iter(goal.formulas());
            let mut part = self.budget.part(self.budget.renewed().ticks_left() / ARITHMETIC_SHARE);
            let attempt = arithmetic::attempt(self.proof, &formulas, &context, &mut part);
            self.budget.catch_up(&part);
            match attempt {
                Ok(SearchAttempt::Proved(line)) => return self.tidy(line, &formulas).map(Some),
                Err(failure) if failure.is_exhaustion() => return Err(failure),
                _ if !is_first_order => return Ok(None),
                _ => {}
            }
        }
        match self.search(&goal, &context, SEARCH_SHARE) {
            Err(failure) if failure.is_exhaustion() => Err(failure),
            outcome => Ok(outcome.ok()),
        }
    }

    /// A failure is paid for in full, and a proof in part, since most come early.
    pub(super) fn search(
        &mut self,
        goal: &Statement,
        context: &SearchContext,
        share: u64,
    ) -> Result<Derived> {
        let search_budget = self.options.search_budget / share;
        let options = Options { search_budget, progress: None, ..self.options.clone() };
        let outcome = search::prove(self.proof, goal, context, &options);
        let ticks = self.budget.renewed().ticks_left() / share;
        self.budget.spend(if outcome.is_ok() { ticks / 8 } else { ticks });
        outcome
    }

    /// The instances that bear on the formula. Lemmas that rewrite have done their work already.
    fn warrants(
        &mut self,
        formula: Term,
        hypotheses: &[GeneralFormula],
        is_first_order: bool,
    ) -> Result<Vec<Warrant>> {
        let (mut warrants, mut formulas) = (Vec::new(), vec![formula]);
        for (number, known) in hypotheses.iter().enumerate() {
            let mut all = vec![known.with_defaults(&[])];
            for values in self.instances(known, &[formula])? {
                let values = known.with_defaults(&values);
                all.extend((!all.contains(&values)).then_some(values));
            }
            let terms = &mut self.proof.terms;
            all.retain(|values| known.admits(terms, values));
            all.truncate(MOST_INSTANCES);
            for values in &all {
                formulas.push(known.at(terms, values)?);
            }
            let is_open = |variable| terms.uses_open_links || terms.as_variable(variable).is_some();
            let pairs = known.variables.iter().zip(&known.defaults);
            let general = Vec::from_iter(pairs.map(|(&v, &value)| (!is_open(v)).then_some(value)));
            all.extend((is_first_order && general.contains(&None)).then_some(general));
            let warrant = |values| Warrant::Hypothesis(HypothesisUse { number, values });
            warrants.extend(all.into_iter().map(warrant));
        }
        for number in 0..self.lemmas.len() {
            let (lemma, terms) = (&self.lemmas[number], &self.proof.terms);
            let has_call = |pair: [Term; 2]| {
                pair.iter().any(|&s| self.vocabulary.function(terms, s).is_some())
            };
            if sides(terms, lemma.known.pattern).is_some_and(has_call) {
                continue;
            }
            let known = lemma.known.clone();
            let mut all = self.instances(&known, &formulas)?;
            all.retain(|values| !values.contains(&None) && known.admits(&self.proof.terms, values));
            all.truncate(MOST_INSTANCES);
            warrants.extend(all.into_iter().map(|values| Warrant::Lemma(number, values)));
        }
        Ok(warrants)
    }

    /// The values at which calls in the known formula occur in these. The more of them, the earlier.
    fn instances(&mut self, known: &GeneralFormula, formulas: &[Term]) -> Result<Vec<SlotValues>> {
        let terms = &mut self.proof.terms;
        let mut calls = |roots: &[Term]| {
            let mut parts = terms.subterms(roots.iter().copied());
            self.budget.spend(8 * parts.len() as u64);
            parts.retain(|&part| match terms.view(part) {
                (Head::Apply(symbol), [_, ..]) if !terms.is_equality(symbol) => !matches!(
                    self.vocabulary.builtin(symbol),
                    Some(Builtin::Add | Builtin::Multiply | Builtin::Less | Builtin::AtMost)
                ),
                _ => false,
            });
            parts
        };
        let (triggers, targets) = (calls(&[known.pattern]), calls(formulas));
        let mut found: Vec<(SlotValues, usize)> = vec![(vec![None; known.variables.len()], 0)];
        for &trigger in triggers.iter().rev() {
            for at in 0..found.len() {
                for &target in &targets {
                    self.budget.spend(4);
                    let (mut values, score) = found[at].clone();
                    if !bind(terms, trigger, target, &mut values)? {
                    } else if values == found[at].0 {
                        found[at].1 += 1;
                    } else if found.len() < MOST_PARTIAL_INSTANCES
                        && found.iter().all(|other| other.0 != values)
                    {
                        found.push((values, score + 1));
                    }
                }
            }
        }
        found.remove(0);
        found.sort_by_key(|entry| std::cmp::Reverse(entry.1));
        Ok(found.into_iter().map(|entry| entry.0).collect())
    }
}
