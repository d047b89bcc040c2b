//! The given-clause loop: ordered resolution and narrowing and, where the laws of equality are
//! known, superposition.

mod infer;
mod permutation;
mod rewrite;
mod select;
mod subsume;
mod successor;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::{self, Left};

use super::bank::{Id, Index};
use super::clause::{Clause, Draft, Literal, Outcome, StepId, Workspace};
use super::equality::EqualityLaws;
pub(crate) use select::Strategy;

/// One given clause in so many is the oldest, and not the lightest.
const TURNS_PER_OLDEST: u64 = 6;
/// A heavier clause is never taken just for being old.
const HEAVIEST_BY_AGE: u64 = 500;

/// A clause that takes part in inferences.
struct Active {
    clause: Rc<Clause>,
    /// Its functions and predicates, as the bits of a node's mask. It is 0 once it is removed.
    mask: u64,
    size: u64,
}

/// A term or atom within a literal of an active clause.
#[derive(Clone, Copy)]
struct Occurrence {
    clause: u32,
    literal: u32,
    term: Id,
}

/// An equation of an active clause, read from `from.term` to `to`.
#[derive(Clone, Copy)]
struct Direction {
    from: Occurrence,
    to: Id,
    /// Whether it makes every instance smaller.
    is_oriented: bool,
}

#[derive(Default)]
pub(super) struct Saturation {
    strategy: Strategy,
    equality: EqualityLaws,
    /// The clauses of the problem that are not active yet. They go first.
    initial: Vec<Clause>,
    passive: Vec<Option<Clause>>,
    by_weight: BinaryHeap<Reverse<(u64, u32)>>,
    by_age: VecDeque<u32>,
    turn: u64,
    seen: HashSet<Box<[Literal]>>,
    refutation: Option<StepId>,

    active: Vec<Active>,
    /// The active clauses with several literals.
    wide: Vec<u32>,
    /// The atoms that may be resolved on, by their side.
    atoms: [Index<Occurrence>; 2],
    /// The atoms of the unit clauses that have unknowns, by their side.
    units: [Index<Occurrence>; 2],
    ground_units: HashMap<Literal, Occurrence>,
    equations: Index<Direction>,
    /// The subterms that superposition may replace, each with its place in `paths`.
    subterms: Index<(Occurrence, u32)>,
    paths: Vec<Box<[u32]>>,
    rules: Index<Direction>,
    /// The k of each rule for a term t + k, which also applies within a longer sum.
    rule_counts: Vec<u64>,
    laws: permutation::Laws,
    /// Changes whenever `rules` does.
    rules_version: u32,
    /// For each term, the last version of the rules that was seen to leave it alone.
    irreducible_at: Vec<u32>,
}

fn slot(side: Side) -> usize {
    usize::from(side == Left)
}

impl Saturation {
    pub(super) fn new(clauses: &[Clause], strategy: Strategy, equality: EqualityLaws) -> Self {
        let mut initial = clauses.to_vec();
        initial.sort_by_key(|clause| clause.literals.len());
        initial.reverse();
        Saturation { strategy, equality, initial, ..Saturation::default() }
    }

    /// Goes on until the budget has counted so many ticks.
    pub(super) fn run(&mut self, space: &mut Workspace, until: u64) -> Outcome {
        loop {
            if space.bank.budget.is_spent() {
                return Outcome::Paused;
            } else if let Some(step) = self.refutation {
                return Outcome::Refuted(step);
            } else if space.bank.budget.ticks() >= until {
                return Outcome::Paused;
            }
            let is_initial = !self.initial.is_empty();
            let Some(given) = self.initial.pop().or_else(|| self.next_passive()) else {
                return Outcome::Exhausted;
            };
            space.bank.budget.spend(32);
            if let Some(given) = self.simplify_given(space, given, is_initial) {
                self.activate(space, given);
            }
        }
    }

    fn next_passive(&mut self) -> Option<Clause> {
        self.turn += 1;
        while self.turn.is_multiple_of(TURNS_PER_OLDEST)
            && let Some(number) = self.by_age.pop_front()
        {
            if let Some(clause) = self.passive[number as usize].take() {
                return Some(clause);
            }
        }
        loop {
            let Reverse((_, number)) = self.by_weight.pop()?;
            if let Some(clause) = self.passive[number as usize].take() {
                return Some(clause);
            }
        }
    }

    /// Simplifies a new clause by the units, and lets it wait for its turn.
    fn add(&mut self, space: &mut Workspace, mut draft: Draft) {
        if self.simplify(space, &mut draft)
            && let Some(clause) = self.finish(space, draft)
        {
            let (weight, number) =
                (select::weight(&space.bank, &clause), self.passive.len() as u32);
            self.by_weight.push(Reverse((weight, number)));
            self.by_age.extend((weight <= HEAVIEST_BY_AGE).then_some(number));
            self.passive.push(Some(clause));
        }
    }

    fn finish(&mut self, space: &mut Workspace, mut draft: Draft) -> Option<Clause> {
        let bank = &space.bank;
        draft.literals.sort_by_key(|l| (l.side, Reverse(bank[l.atom].size), bank[l.atom].mask));
        let clause = space.finish(draft, &mut self.seen)?;
        if clause.literals.is_empty() {
            self.refutation = Some(clause.step);
        }
        Some(clause)
    }

    /// The clause in its simplest form, unless that is redundant or has been seen before.
    fn simplify_given(
        &mut self,
        space: &mut Workspace,
        mut given: Clause,
        is_initial: bool,
    ) -> Option<Clause> {
        if is_initial && given.literals.is_empty() {
            self.refutation = Some(given.step);
        }
        loop {
            let mut draft =
                self.without_assignment(space, &given).unwrap_or_else(|| Draft::of(&given));
            if !self.simplify(space, &mut draft) || !self.simplify_by_active(space, &mut draft) {
                return None;
            } else if draft.premises.len() == 1 && draft.literals.len() == given.literals.len() {
                return Some(given);
            }
            given = self.finish(space, draft)?;
        }
    }

    fn activate(&mut self, space: &mut Workspace, given: Clause) {
        let (clause, number) = (Rc::new(given), self.active.len() as u32);
        let (mask, size) = subsume::signature(&space.bank, &clause.literals);
        self.active.push(Active { clause: clause.clone(), mask, size });
        self.index_for_simplifying(space, number);
        self.simplify_others(space, number);
        if clause.literals.len() > 1 {
            self.wide.push(number);
        }
        for literal in self.eligible(&mut space.bank, &clause) {
            self.infer(space, number, literal);
        }
    }

    fn clause(&self, occurrence: Occurrence) -> Option<Rc<Clause>> {
        let active = &self.active[occurrence.clause as usize];
        (active.mask != 0).then(|| active.clause.clone())
    }
}
