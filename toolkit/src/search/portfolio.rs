//! Tries one way after another on a subgoal: cheap ones first, and each with a part of the budget.

use silk_kernel::{Head, Role, Statement};

use super::arithmetic::{self, SearchAttempt};
use super::bank::Bank;
use super::budget::Budget;
use super::clause::Workspace;
use super::congruence::decide_with_identity;
use super::lines::{rewrite, statement};
use super::propositional::Verdict;
use super::report::{self, Stop};
use super::split::Subgoal;
use super::{SearchContext, ground, model, race, reconstruct, sources};
use crate::error::Result;
use crate::proof::{Derived, Proof, Signed};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// The search of `use arithmetic`.
    Arithmetic(Offer),
    /// The search for small numbers at which the subgoal is false, under `use arithmetic`.
    Calculate,
    /// Propositional search with congruence closure, where identity is in use.
    Ground,
    /// First-order search without the earlier statements, which may be many or large.
    Alone,
    WithLinks,
    /// Propositional search, on normal forms.
    Unfolded,
    /// The search for a counter-example to the whole goal.
    Refute,
}

/// The earlier statements that a stage may link to. Those that don't help lead it astray.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Offer {
    Nothing,
    /// All but the library's.
    Own,
    All,
}

/// Each stage, and by what it divides the ticks that are left.
const STAGES: [(Stage, u64); 17] = [
    (Stage::Arithmetic(Offer::Nothing), 256),
    (Stage::Arithmetic(Offer::Own), 256),
    (Stage::Arithmetic(Offer::All), 32),
    (Stage::Calculate, 128),
    (Stage::Ground, 8),
    (Stage::Alone, 512),
    (Stage::WithLinks, 64),
    (Stage::Refute, 256),
    (Stage::Arithmetic(Offer::Nothing), 16),
    (Stage::Arithmetic(Offer::Own), 12),
    (Stage::Calculate, 32),
    (Stage::Arithmetic(Offer::All), 3),
    (Stage::Arithmetic(Offer::Own), 3),
    (Stage::Unfolded, 4),
    (Stage::Alone, 16),
    (Stage::Refute, 12),
    (Stage::WithLinks, 1),
];

/// The ticks of the first round, which holds the default budget. A larger budget adds rounds, so it
/// doesn't slow down a goal that the default one proves.
const FIRST_ROUND: u64 = 200_000_000;
const GROWTH_OF_ROUNDS: u64 = 8;

/// A unit of the kernel's work takes about as long as so many ticks.
const TICKS_PER_WORK: u64 = 4;

pub(super) struct Portfolio<'a> {
    goal: &'a Statement,
    context: &'a SearchContext<'a>,
    budget: Budget,
    /// The round and the stage of the last look for a counter-example. All subgoals share those.
    last_refuter: (u64, usize),
    /// Whether the last race found a proof that was too long to write out.
    has_lost_proof: bool,
}

impl<'a> Portfolio<'a> {
    pub(super) fn new(goal: &'a Statement, context: &'a SearchContext<'a>, budget: Budget) -> Self {
        Portfolio { goal, context, budget, last_refuter: (0, 0), has_lost_proof: false }
    }

    /// Proves a part of the subgoal.
    pub(super) fn solve(&mut self, proof: &mut Proof, subgoal: &Subgoal) -> Result<Derived> {
        let mut ticks = FIRST_ROUND;
        let stop = loop {
            let is_last = ticks >= self.budget.ticks_left();
            match self.round(proof, subgoal, ticks)? {
                Ok(line) => return Ok(line),
                Err(stop) if is_last || matches!(stop, Stop::Memory) => break stop,
                Err(_) => ticks = ticks.saturating_mul(GROWTH_OF_ROUNDS),
            }
        };
        let [goal, open] =
            [self.goal, &statement(&subgoal.open)].map(|s| self.context.without_axioms(s));
        Err(report::gave_up(&proof.terms, &goal, &open, stop))
    }

    /// Goes through the stages within so many ticks.
    fn round(
        &mut self,
        proof: &mut Proof,
        subgoal: &Subgoal,
        ticks: u64,
    ) -> Result<std::result::Result<Derived, Stop>> {
        let (mut round, mut stop) = (self.budget.part(ticks), Stop::NoInference);
        let library = proof.terms.library.visible;
        let own =
            Vec::from_iter(self.context.groups.iter().copied().filter(|&group| group >= library));
        // For each offer, whether arithmetic has nothing more to try.
        let mut is_exhausted =
            [own.is_empty(), false, !arithmetic::has_lemmas(&proof.terms, self.context.groups)];
        for (number, (stage, divisor)) in STAGES.into_iter().enumerate() {
            let mut budget = round.part(round.ticks_left() / divisor);
            let line = match stage {
                Stage::Arithmetic(_) | Stage::Calculate
                    if !arithmetic::is_in_force(&proof.terms) =>
                {
                    continue;
                }
                Stage::Arithmetic(offer) if is_exhausted[offer as usize] => {
                    continue;
                }
                Stage::Arithmetic(offer) => {
                    let groups = [&[], &own[..], self.context.groups][offer as usize];
                    let context = SearchContext { groups, ..*self.context };
                    let attempt = arithmetic::attempt(proof, &subgoal.open, &context, &mut budget)?;
                    is_exhausted[offer as usize] = !budget.is_spent();
                    self.settle(proof, attempt)?
                }
                Stage::Calculate => {
                    let attempt = arithmetic::refute(&mut proof.terms, &subgoal.open, &mut budget);
                    self.settle(proof, attempt)?
                }
                Stage::Ground => self.ground(proof, subgoal, &mut budget)?,
                Stage::Alone if self.context.groups.is_empty() => None,
                Stage::Alone => self.search(
                    proof,
                    subgoal,
                    &SearchContext { groups: &[], ..*self.context },
                    &mut budget,
                )?,
                Stage::WithLinks => self.search(proof, subgoal, self.context, &mut budget)?,
                Stage::Unfolded => unfolded(proof, subgoal, &mut budget),
                Stage::Refute if (ticks, number) <= self.last_refuter => None,
                Stage::Refute => {
                    self.last_refuter = (ticks, number);
                    model::refute(&proof.terms, self.goal, self.context, &mut budget)?;
                    None
                }
            };
            round.catch_up(&budget);
            self.budget.catch_up(&budget);
            if let Some(line) = line {
                return Ok(Ok(line));
            }
            stop = if self.has_lost_proof { Stop::TooLong } else { Stop::of(&budget) };
        }
        Ok(Err(stop))
    }

    /// A subgoal is false only if the goal is.
    fn settle(&self, proof: &Proof, attempt: SearchAttempt) -> Result<Option<Derived>> {
        match attempt {
            SearchAttempt::Proved(line) => Ok(Some(line)),
            SearchAttempt::Open => Ok(None),
            SearchAttempt::False(words) => {
                Err(report::is_false(&proof.terms, &self.context.without_axioms(self.goal), words))
            }
        }
    }

    fn ground(
        &self,
        proof: &mut Proof,
        subgoal: &Subgoal,
        budget: &mut Budget,
    ) -> Result<Option<Derived>> {
        if !proof.terms.uses_identity {
            return Ok(None);
        }
        match decide_with_identity(proof, &subgoal.open, self.context.lines.to_vec(), budget)? {
            Verdict::Proved(line) => Ok(Some(line)),
            Verdict::False(_) | Verdict::OutOfBudget => Ok(None),
        }
    }

    fn search(
        &mut self,
        proof: &mut Proof,
        subgoal: &Subgoal,
        context: &SearchContext,
        budget: &mut Budget,
    ) -> Result<Option<Derived>> {
        let mut space = Workspace::new(Bank::new(budget.clone()));
        let problem = sources::read(&mut space, proof, subgoal, context);
        let found = race::race(&mut space, &proof.terms, &problem);
        *budget = std::mem::replace(&mut space.bank.budget, budget.renewed());
        self.has_lost_proof = found.is_some();
        let Some((refutation, equality)) = found else { return Ok(None) };
        let instances = ground::instances(&mut space, &equality, &problem.inputs, refutation);
        let task = (subgoal, context);
        let line = reconstruct::reconstruct(proof, &mut space.bank, task, &problem, &instances)?;
        if line.is_none() {
            budget.spend(space.bank.budget.ticks());
        }
        Ok(line)
    }
}

/// Lets the kernel unfold the definitions, which it does far faster than the clauses can. It works
/// on a copy, so a normal form that is out of reach costs the proof nothing.
fn unfolded(proof: &mut Proof, subgoal: &Subgoal, budget: &mut Budget) -> Option<Derived> {
    let terms = &proof.terms;
    let is_defined = |&term: &_| matches!(terms.head(term), Head::Apply(f) if terms.declaration(f).role == Role::Defined);
    if !terms.subterms(subgoal.open.iter().map(|formula| formula.1)).iter().any(is_defined) {
        return None;
    }
    let mut copy = proof.clone();
    let limits = *copy.terms.store.remaining();
    let work = limits.work.min(budget.ticks_left() / TICKS_PER_WORK);
    copy.terms.store.remaining().work = work;
    copy.terms.store.remaining().memory /= 2;
    let normal_form =
        |&(side, formula): &Signed| Some((side, copy.terms.store.normalize(formula).ok()?));
    let formulas: Option<Vec<Signed>> = subgoal.open.iter().map(normal_form).collect();
    let left = copy.terms.store.remaining();
    budget.spend(TICKS_PER_WORK * (work - left.work));
    left.work += limits.work - work;
    left.memory += limits.memory.div_ceil(2);
    let Ok(Verdict::Proved(mut line)) =
        decide_with_identity(&mut copy, &formulas.as_ref()?[..], Vec::new(), budget)
    else {
        return None;
    };
    for (&(side, normal), &(_, formula)) in formulas?.iter().zip(&subgoal.open) {
        if line.sequent.contains(side, normal) && normal != formula {
            let rule = rewrite(side, formula, normal);
            line = copy.apply(rule, line, None).ok()?;
        }
    }
    *proof = copy;
    Some(line)
}
