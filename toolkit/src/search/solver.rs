//! Conflict-driven clause learning. It keeps the resolution steps behind each clause.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::mem;
use std::ops::Not;

use super::budget::Budget;

const CONFLICTS_PER_RESTART: u64 = 100;
const CONFLICTS_PER_CLEANING: u64 = 4000;
/// A learned clause over so few decision levels is never dropped.
const LEVELS_WORTH_KEEPING: usize = 3;
/// A resolution step stays in memory, and so costs more than its time.
const TICKS_PER_RESOLUTION: u64 = 8;
const TICKS_PER_CLAUSE: u64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct SatLiteral(u32);

impl SatLiteral {
    pub(super) fn new(variable: usize, is_positive: bool) -> Self {
        SatLiteral(2 * variable as u32 + u32::from(is_positive))
    }

    /// Twice its variable, and one more if it is positive.
    pub(super) fn code(self) -> usize {
        self.0 as usize
    }

    pub(super) fn variable(self) -> usize {
        self.0 as usize / 2
    }

    pub(super) fn is_positive(self) -> bool {
        self.0 % 2 == 1
    }
}

impl Not for SatLiteral {
    type Output = SatLiteral;

    fn not(self) -> SatLiteral {
        SatLiteral(self.0 ^ 1)
    }
}

/// How a clause follows from earlier ones. Each step has a clause, and its literal to resolve on.
#[derive(Default)]
pub(super) struct Chain {
    pub(super) start: u32,
    pub(super) steps: Vec<(SatLiteral, u32)>,
    /// The last steps, whose clauses are units.
    pub(super) facts: Vec<(SatLiteral, u32)>,
}

pub(super) enum Answer {
    /// How the empty clause follows.
    Refuted(Chain),
    Satisfied,
    Paused,
}

struct SatClause {
    /// The first two are watched. A dropped clause has none.
    literals: Vec<SatLiteral>,
    /// Over how many decision levels it was learned.
    levels: usize,
    chain: Option<Chain>,
}

#[derive(Clone, Default)]
struct Variable {
    value: Option<bool>,
    last_value: bool,
    level: usize,
    position: usize,
    /// At level 0 this is a unit clause.
    reason: Option<u32>,
    activity: f64,
    /// Whether the queue has it with its present activity.
    is_queued: bool,
    is_seen: bool,
}

#[derive(Default)]
pub(super) struct Solver {
    clauses: Vec<SatClause>,
    variables: Vec<Variable>,
    /// For each literal, the clauses that watch it, each with another of its literals.
    watches: Vec<Vec<(u32, SatLiteral)>>,
    trail: Vec<SatLiteral>,
    /// Where each decision stands in the trail.
    decisions: Vec<usize>,
    propagated: usize,
    /// Variables by the bits of their activity, which sort as it does. Some entries are stale.
    queue: BinaryHeap<(u64, u32)>,
    bump: f64,
    /// A given unit clause that contradicts another.
    conflict: Option<u32>,
    conflicts: u64,
    restarts: u64,
    next_restart: u64,
    ticks: u64,
}

impl Solver {
    pub(super) fn new(variables: usize) -> Self {
        let mut solver = Solver {
            variables: vec![Variable::default(); variables],
            watches: vec![Vec::new(); 2 * variables],
            bump: 1.0,
            ..Solver::default()
        };
        solver.fill_queue();
        solver
    }

    /// Takes back all decisions, so that clauses over so many variables may be added.
    pub(super) fn reopen(&mut self, variables: usize) {
        self.backtrack(0);
        // A new clause may watch literals that are false already.
        self.propagated = 0;
        for number in self.variables.len()..variables {
            self.variables.push(Variable { is_queued: true, ..Variable::default() });
            self.watches.extend([Vec::new(), Vec::new()]);
            self.queue.push((0, number as u32));
        }
    }

    /// The number that the next clause gets.
    pub(super) fn next_clause(&self) -> u32 {
        self.clauses.len() as u32
    }

    /// Adds a clause that is not empty. Clauses are numbered from 0.
    pub(super) fn add(&mut self, mut literals: Vec<SatLiteral>) {
        literals.sort_unstable_by_key(|literal| literal.0);
        literals.dedup();
        self.ticks += TICKS_PER_CLAUSE;
        let unit = (literals.len() == 1).then_some(literals[0]);
        let clause = self.store(literals, 0, None);
        match unit.map(|literal| (literal, self.value(literal))) {
            Some((literal, None)) => self.assign(literal, Some(clause)),
            Some((_, Some(false))) => self.conflict = self.conflict.or(Some(clause)),
            _ => {}
        }
    }

    pub(super) fn value(&self, literal: SatLiteral) -> Option<bool> {
        self.variables[literal.variable()].value.map(|value| value == literal.is_positive())
    }

    /// How a clause follows, unless it was given.
    pub(super) fn chain(&self, clause: u32) -> Option<&Chain> {
        self.clauses[clause as usize].chain.as_ref()
    }

    /// The literals that hold without any decision, each with its unit clause, earliest first.
    pub(super) fn facts(&self) -> impl DoubleEndedIterator<Item = (SatLiteral, u32)> {
        let facts = &self.trail[..self.decisions.first().copied().unwrap_or(self.trail.len())];
        facts.iter().map(|&literal| self.step_against(!literal))
    }

    /// The clauses that a chain rests on, however indirectly.
    pub(super) fn clauses_under(&self, chain: &Chain) -> BTreeSet<u32> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![chain]);
        while let Some(chain) = pending.pop() {
            let clauses = chain.steps.iter().chain(&chain.facts).map(|step| step.1);
            let new = clauses.chain([chain.start]).filter(|&clause| found.insert(clause));
            pending.extend(new.filter_map(|clause| self.chain(clause)));
        }
        found
    }

    /// Pauses at a conflict once the budget is spent, or has counted so many ticks.
    pub(super) fn solve(&mut self, budget: &mut Budget, until: u64) -> Answer {
        loop {
            let conflict = self.conflict.or_else(|| self.propagate());
            budget.spend(mem::take(&mut self.ticks));
            match conflict {
                Some(clause) if self.decisions.is_empty() => {
                    return Answer::Refuted(self.without_facts(clause, None));
                }
                Some(clause) => {
                    self.learn(clause);
                    self.conflicts += 1;
                    if self.conflicts.is_multiple_of(CONFLICTS_PER_CLEANING) {
                        self.drop_poor_clauses();
                    }
                    if budget.is_spent() || budget.ticks() >= until {
                        return Answer::Paused;
                    }
                }
                None if self.conflicts >= self.next_restart => {
                    self.restarts += 1;
                    let wait = CONFLICTS_PER_RESTART << self.restarts.trailing_zeros();
                    self.next_restart = self.conflicts + wait;
                    self.backtrack(0);
                }
                None => {
                    let Some(literal) = self.choose() else { return Answer::Satisfied };
                    self.decisions.push(self.trail.len());
                    self.assign(literal, None);
                }
            }
        }
    }

    fn store(&mut self, literals: Vec<SatLiteral>, levels: usize, chain: Option<Chain>) -> u32 {
        let clause = self.clauses.len() as u32;
        if let [first, second, ..] = literals[..] {
            self.watches[first.0 as usize].push((clause, second));
            self.watches[second.0 as usize].push((clause, first));
        }
        self.clauses.push(SatClause { literals, levels, chain });
        clause
    }

    fn assign(&mut self, literal: SatLiteral, mut reason: Option<u32>) {
        if let Some(clause) = reason
            && self.decisions.is_empty()
            && self.clauses[clause as usize].literals.len() > 1
        {
            let chain = self.without_facts(clause, Some(literal));
            reason = Some(self.store(vec![literal], 0, Some(chain)));
        }
        let variable = &mut self.variables[literal.variable()];
        variable.value = Some(literal.is_positive());
        (variable.level, variable.position) = (self.decisions.len(), self.trail.len());
        variable.reason = reason;
        self.trail.push(literal);
    }

    /// The step that takes a literal out of a clause, if it is false and no decision.
    fn step_against(&self, literal: SatLiteral) -> (SatLiteral, u32) {
        (!literal, self.variables[literal.variable()].reason.expect("it is no decision"))
    }

    fn without_facts(&self, clause: u32, kept: Option<SatLiteral>) -> Chain {
        let others = self.clauses[clause as usize].literals.iter().filter(|&&l| Some(l) != kept);
        let facts = others.map(|&literal| self.step_against(literal)).collect();
        Chain { start: clause, steps: Vec::new(), facts }
    }

    /// Returns a clause that has become false, if there is one.
    fn propagate(&mut self) -> Option<u32> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let mut watches = mem::take(&mut self.watches[(!literal).0 as usize]);
            self.ticks += 2 + watches.len() as u64;
            let mut conflict = None;
            watches.retain_mut(|(clause, other)| {
                conflict.is_some()
                    || self.value(*other) == Some(true)
                    || self.visit(*clause, !literal, other, &mut conflict)
            });
            self.watches[(!literal).0 as usize] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Looks at a clause whose watched literal is now false. Says whether the watch stays.
    fn visit(
        &mut self,
        clause: u32,
        watched: SatLiteral,
        other: &mut SatLiteral,
        conflict: &mut Option<u32>,
    ) -> bool {
        let literals = &mut self.clauses[clause as usize].literals;
        if literals.is_empty() {
            return false;
        } else if literals[0] == watched {
            literals.swap(0, 1);
        }
        *other = literals[0];
        self.ticks += 1 + literals.len() as u64 / 16;
        let is = |l: SatLiteral, value| {
            self.variables[l.variable()].value == Some(l.is_positive() == value)
        };
        if is(*other, true) {
            return true;
        } else if let Some(place) = (2..literals.len()).find(|&place| !is(literals[place], false)) {
            literals.swap(1, place);
            self.watches[literals[1].0 as usize].push((clause, *other));
            return false;
        } else if is(*other, false) {
            *conflict = Some(clause);
        } else {
            self.assign(*other, Some(clause));
        }
        true
    }

    /// Resolves back to the first unique implication point, and asserts the result.
    fn learn(&mut self, conflict: u32) {
        let mut chain = Chain { start: conflict, ..Chain::default() };
        let (mut seen, mut earlier) = (Vec::new(), Vec::new());
        let (mut clause, mut open, mut position) = (conflict, 0, self.trail.len());
        let asserted = loop {
            for place in 0..self.clauses[clause as usize].literals.len() {
                let literal = self.clauses[clause as usize].literals[place];
                let variable = &mut self.variables[literal.variable()];
                if mem::replace(&mut variable.is_seen, true) {
                    continue;
                }
                seen.push(literal.variable());
                (variable.activity, variable.is_queued) = (variable.activity + self.bump, false);
                match variable.level {
                    0 => chain.facts.push(self.step_against(literal)),
                    level if level == self.decisions.len() => open += 1,
                    _ => earlier.push(literal),
                }
            }
            let is_seen = |literal: &SatLiteral| self.variables[literal.variable()].is_seen;
            position = self.trail[..position].iter().rposition(is_seen).expect("one is open");
            open -= 1;
            if open == 0 {
                break !self.trail[position];
            }
            let step = self.step_against(!self.trail[position]);
            chain.steps.push(step);
            clause = step.1;
        };
        earlier.sort_unstable_by_key(|l| Reverse(self.variables[l.variable()].position));
        earlier.retain(|&literal| !self.resolve_if_implied(literal, &mut chain, &mut seen));
        self.ticks += TICKS_PER_RESOLUTION * seen.len() as u64;
        seen.into_iter().for_each(|variable| self.variables[variable].is_seen = false);

        let mut levels: Vec<_> =
            earlier.iter().map(|literal| self.variables[literal.variable()].level).collect();
        levels.dedup();
        self.backtrack(levels.first().copied().unwrap_or(0));
        earlier.insert(0, asserted);
        let learned = self.store(earlier, 1 + levels.len(), Some(chain));
        self.assign(asserted, Some(learned));
        self.decay();
    }

    /// Resolves a literal of the learned clause away, if that brings in nothing but facts.
    fn resolve_if_implied(
        &mut self,
        literal: SatLiteral,
        chain: &mut Chain,
        seen: &mut Vec<usize>,
    ) -> bool {
        let Some(reason) = self.variables[literal.variable()].reason else { return false };
        let literals = &self.clauses[reason as usize].literals;
        if !literals
            .iter()
            .map(|l| &self.variables[l.variable()])
            .all(|v| v.is_seen || v.level == 0)
        {
            return false;
        }
        chain.steps.push((!literal, reason));
        for &fact in literals {
            if !mem::replace(&mut self.variables[fact.variable()].is_seen, true) {
                seen.push(fact.variable());
                chain.facts.push(self.step_against(fact));
            }
        }
        true
    }

    fn decay(&mut self) {
        self.bump /= 0.95;
        let is_too_large = self.bump > 1e100;
        if is_too_large {
            self.variables.iter_mut().for_each(|variable| variable.activity /= self.bump);
            self.bump = 1.0;
        }
        if is_too_large || self.queue.len() > 8 * self.variables.len() {
            self.fill_queue();
        }
    }

    fn fill_queue(&mut self) {
        self.ticks += self.variables.len() as u64;
        self.variables.iter_mut().for_each(|variable| variable.is_queued = true);
        self.queue = self.variables.iter().map(|v| v.activity.to_bits()).zip(0..).collect();
    }

    fn backtrack(&mut self, level: usize) {
        let Some(&length) = self.decisions.get(level) else { return };
        for literal in self.trail.drain(length..) {
            let variable = &mut self.variables[literal.variable()];
            (variable.value, variable.last_value) = (None, literal.is_positive());
            if !mem::replace(&mut variable.is_queued, true) {
                self.queue.push((variable.activity.to_bits(), literal.variable() as u32));
            }
        }
        self.decisions.truncate(level);
        self.propagated = length;
    }

    fn choose(&mut self) -> Option<SatLiteral> {
        loop {
            let number = self.queue.pop()?.1 as usize;
            self.ticks += 2;
            let variable = &mut self.variables[number];
            variable.is_queued = false;
            if variable.value.is_none() {
                return Some(SatLiteral::new(number, variable.last_value));
            }
        }
    }

    /// Drops the worse half of the learned clauses. Their chains stay.
    fn drop_poor_clauses(&mut self) {
        self.backtrack(0);
        self.ticks += self.clauses.len() as u64;
        let is_poor =
            |c: &&mut SatClause| c.levels > LEVELS_WORTH_KEEPING && !c.literals.is_empty();
        let mut poor: Vec<&mut SatClause> = self.clauses.iter_mut().filter(is_poor).collect();
        poor.sort_by_key(|clause| Reverse(clause.levels));
        let half = poor.len() / 2;
        poor[..half].iter_mut().for_each(|clause| clause.literals = Vec::new());
    }
}
