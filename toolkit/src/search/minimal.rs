//! Which of some groups of clauses a contradiction needs.
//!
//! Each group is left out in turn. If the rest still contradict each other, all that the refutation
//! does not use goes too. If not, the model is changed an atom at a time, and wherever it violates
//! just one clause, that is needed as well. A chain needs no solver: unit propagation gives
//! the first refutation, and the first model.

use super::budget::Budget;
use super::propagation::{ClauseList, LiteralOccurrences, UnitRefutation};
use super::solver::{Answer, SatLiteral, Solver};
use crate::Options;

/// The group of the clauses that always stay. All other groups lie within it.
pub(crate) const OUTERMOST_GROUP: u32 = 0;

/// Clauses that contradict each other. A literal is twice its variable, and one more if positive.
pub(crate) struct GroupedClauses {
    pub(crate) variables: u32,
    /// For each group, the one that it lies within and goes with. They are numbered in preorder.
    pub(crate) outer: Vec<u32>,
    clauses: ClauseList,
    /// The group of each clause.
    groups: Vec<u32>,
}

pub(crate) struct NeededGroups {
    pub(crate) is_kept: Vec<bool>,
    /// Whether none of them can go. If not, the budget has run out.
    pub(crate) is_minimal: bool,
}

struct Minimizer<'a> {
    of: &'a GroupedClauses,
    is_kept: Vec<bool>,
    is_needed: Vec<bool>,
    occurrences: LiteralOccurrences,
    /// The clauses that have been the only violated one.
    was_alone: Vec<bool>,
    budget: Budget,
}

impl GroupedClauses {
    pub(crate) fn new() -> Self {
        let outer = vec![OUTERMOST_GROUP];
        GroupedClauses { variables: 0, outer, clauses: ClauseList::default(), groups: Vec::new() }
    }

    /// Adds a clause that is not empty.
    pub(crate) fn add(&mut self, literals: &[u32], group: u32) {
        let literal = |&code: &u32| SatLiteral::new(code as usize / 2, code % 2 == 1);
        self.clauses.add(literals.iter().map(literal));
        self.groups.push(group);
    }

    pub(crate) fn needed(&self, options: &Options) -> NeededGroups {
        let mut minimizer = Minimizer::new(self, options);
        if !minimizer.budget.is_spent()
            && let Some(refutation) = self.clauses.propagate(&minimizer.occurrences)
        {
            minimizer.start_from(&refutation);
        }
        let is_minimal = (1..self.outer.len()).all(|group| minimizer.settle(group));
        NeededGroups { is_kept: minimizer.is_kept, is_minimal }
    }
}

impl<'a> Minimizer<'a> {
    fn new(of: &'a GroupedClauses, options: &Options) -> Self {
        let occurrences = of.clauses.occurrences(of.variables as usize);
        let (is_kept, mut is_needed) = (vec![true; of.outer.len()], vec![false; of.outer.len()]);
        is_needed[OUTERMOST_GROUP as usize] = true;
        let (was_alone, budget) = (vec![false; of.groups.len()], Budget::new(options));
        Minimizer { of, is_kept, is_needed, occurrences, was_alone, budget }
    }

    /// Drops what the refutation does not use. Its values violate no other of its clauses than the last.
    fn start_from(&mut self, refutation: &UnitRefutation) {
        let of = self.of;
        let (mut model, mut is_used) = [(); 2].map(|()| vec![false; of.variables as usize]).into();
        self.is_kept.clone_from(&self.is_needed);
        let mut keep = |clause: u32, is_used: &mut [bool]| {
            mark(&mut self.is_kept, &of.outer, of.groups[clause as usize]);
            of.clauses.get(clause).iter().for_each(|literal| is_used[literal.variable()] = true);
        };
        keep(refutation.conflict, &mut is_used);
        for &(literal, clause) in refutation.trail.iter().rev() {
            model[literal.variable()] = literal.is_positive();
            if is_used[literal.variable()] {
                keep(clause, &mut is_used);
            }
        }
        self.rotate(model);
    }

    /// Drops the group or finds it needed, unless the budget runs out.
    fn settle(&mut self, group: usize) -> bool {
        if self.is_needed[group] || !self.is_kept[group] {
            return true;
        } else if self.budget.is_spent() {
            return false;
        }
        let outer = &self.of.outer;
        let end = (group + 1..outer.len()).find(|&later| (outer[later] as usize) < group);
        let left_out = group..end.unwrap_or(outer.len());
        let (mut solver, mut given) = (Solver::new(self.of.variables as usize), Vec::new());
        self.budget.spend(u64::from(self.of.variables) + self.of.groups.len() as u64);
        for (clause, &group) in (0..).zip(&self.of.groups) {
            if self.is_kept[group as usize] && !left_out.contains(&(group as usize)) {
                solver.add(self.of.clauses.get(clause).to_vec());
                given.push(group);
            }
        }
        match solver.solve(&mut self.budget, u64::MAX) {
            Answer::Paused => return false,
            Answer::Refuted(chain) => {
                self.is_kept.clone_from(&self.is_needed);
                for clause in solver.clauses_under(&chain) {
                    let used = given.get(clause as usize).copied().unwrap_or(OUTERMOST_GROUP);
                    mark(&mut self.is_kept, outer, used);
                }
            }
            Answer::Satisfied => {
                mark(&mut self.is_needed, outer, group as u32);
                let value = |variable| solver.value(SatLiteral::new(variable, true)) == Some(true);
                self.rotate((0..self.of.variables as usize).map(value).collect());
            }
        }
        true
    }

    fn rotate(&mut self, mut model: Vec<bool>) {
        let Some(first) = self.only_violated(&model, 0..self.of.clauses.count()) else { return };
        // Each clause that is violated alone, with how many of its literals have been tried.
        let mut path = vec![(first, 0u32)];
        while let Some((clause, tried)) = path.last_mut() {
            self.was_alone[*clause as usize] = true;
            mark(&mut self.is_needed, &self.of.outer, self.of.groups[*clause as usize]);
            let literals = self.of.clauses.get(*clause);
            if *tried > 0 {
                model[literals[*tried as usize - 1].variable()] ^= true;
            }
            let next = literals.get(*tried as usize).filter(|_| !self.budget.is_spent());
            let Some(&literal) = next else {
                path.pop();
                continue;
            };
            *tried += 1;
            model[literal.variable()] ^= true;
            let candidates = self.occurrences.of(!literal);
            self.budget.spend(1 + candidates.len() as u64);
            let next = self.only_violated(&model, candidates.iter().copied());
            path.extend(next.filter(|&at| !self.was_alone[at as usize]).map(|clause| (clause, 0)));
        }
    }

    fn only_violated(&self, model: &[bool], clauses: impl Iterator<Item = u32>) -> Option<u32> {
        let fails = |literal: &SatLiteral| model[literal.variable()] != literal.is_positive();
        let mut violated = clauses.filter(|&clause| {
            self.is_kept[self.of.groups[clause as usize] as usize]
                && self.of.clauses.get(clause).iter().all(fails)
        });
        violated.next().filter(|&first| violated.all(|other| other == first))
    }
}

/// Marks a group and those that it lies within.
fn mark(marks: &mut [bool], outer: &[u32], mut group: u32) {
    while !std::mem::replace(&mut marks[group as usize], true) {
        group = outer[group as usize];
    }
}
