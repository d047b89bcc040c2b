//! Which of some groups of clauses a contradiction needs.
//!
//! Each group is left out in turn. If the rest still contradict each other, all that the refutation
//! does not use goes too. If not, the model is changed an atom at a time, and wherever it violates
//! just one clause, that is needed as well. So a chain takes one call to the solver.

use super::budget::Budget;
use super::solver::{Answer, SatLiteral, Solver};
use crate::Options;

/// The group of the clauses that always stay. All other groups lie within it.
pub(crate) const OUTERMOST_GROUP: u32 = 0;

/// Clauses that contradict each other. A literal is twice its variable, and one more if positive.
pub(crate) struct GroupedClauses {
    pub(crate) variables: u32,
    /// For each group, the one that it lies within and goes with. They are numbered in preorder.
    pub(crate) outer: Vec<u32>,
    literals: Vec<u32>,
    /// Where the literals of each clause end, and its group.
    clauses: Vec<(u32, u32)>,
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
    /// For each literal, where its clauses start in `occurrences`.
    starts: Vec<u32>,
    occurrences: Vec<u32>,
    /// The clauses that have been the only violated one.
    was_alone: Vec<bool>,
    budget: Budget,
}

impl GroupedClauses {
    pub(crate) fn new() -> Self {
        let outer = vec![OUTERMOST_GROUP];
        GroupedClauses { variables: 0, outer, literals: Vec::new(), clauses: Vec::new() }
    }

    /// Adds a clause that is not empty.
    pub(crate) fn add(&mut self, literals: &[u32], group: u32) {
        self.literals.extend(literals);
        self.clauses.push((self.literals.len() as u32, group));
    }

    fn clause(&self, number: usize) -> &[u32] {
        let start = number.checked_sub(1).map_or(0, |before| self.clauses[before].0);
        &self.literals[start as usize..self.clauses[number].0 as usize]
    }

    pub(crate) fn needed(&self, options: &Options) -> NeededGroups {
        let mut minimizer = Minimizer::new(self, options);
        let is_minimal = (1..self.outer.len()).all(|group| minimizer.settle(group));
        NeededGroups { is_kept: minimizer.is_kept, is_minimal }
    }
}

impl<'a> Minimizer<'a> {
    fn new(of: &'a GroupedClauses, options: &Options) -> Self {
        let mut starts = vec![0; 2 * of.variables as usize + 1];
        of.literals.iter().for_each(|&literal| starts[literal as usize] += 1);
        (1..starts.len()).for_each(|literal| starts[literal] += starts[literal - 1]);
        let mut occurrences = vec![0; of.literals.len()];
        for clause in 0..of.clauses.len() {
            for &literal in of.clause(clause) {
                starts[literal as usize] -= 1;
                occurrences[starts[literal as usize] as usize] = clause as u32;
            }
        }
        let (is_kept, mut is_needed) = (vec![true; of.outer.len()], vec![false; of.outer.len()]);
        is_needed[OUTERMOST_GROUP as usize] = true;
        let (was_alone, budget) = (vec![false; of.clauses.len()], Budget::new(options));
        Minimizer { of, is_kept, is_needed, starts, occurrences, was_alone, budget }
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
        self.budget.spend(u64::from(self.of.variables) + self.of.clauses.len() as u64);
        for (number, &(_, group)) in self.of.clauses.iter().enumerate() {
            if self.is_kept[group as usize] && !left_out.contains(&(group as usize)) {
                let literal = |&code: &u32| SatLiteral::new(code as usize / 2, code % 2 == 1);
                solver.add(self.of.clause(number).iter().map(literal).collect());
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
        let Some(first) = self.only_violated(&model, 0..self.of.clauses.len() as u32) else {
            return;
        };
        // Each clause that is violated alone, with how many of its literals have been tried.
        let mut path = vec![(first as usize, 0)];
        while let Some((clause, tried)) = path.last_mut() {
            self.was_alone[*clause] = true;
            mark(&mut self.is_needed, &self.of.outer, self.of.clauses[*clause].1);
            let literals = self.of.clause(*clause);
            if *tried > 0 {
                model[literals[*tried - 1] as usize / 2] ^= true;
            }
            let Some(&literal) = literals.get(*tried).filter(|_| !self.budget.is_spent()) else {
                path.pop();
                continue;
            };
            *tried += 1;
            model[literal as usize / 2] ^= true;
            let [start, end] = [0, 1].map(|next| self.starts[(literal ^ 1) as usize + next]);
            self.budget.spend(1 + u64::from(end - start));
            let candidates = self.occurrences[start as usize..end as usize].iter().copied();
            let next = self.only_violated(&model, candidates).map(|clause| clause as usize);
            path.extend(next.filter(|&clause| !self.was_alone[clause]).map(|clause| (clause, 0)));
        }
    }

    fn only_violated(&self, model: &[bool], clauses: impl Iterator<Item = u32>) -> Option<u32> {
        let fails = |&literal: &u32| model[literal as usize / 2] != (literal % 2 == 1);
        let mut violated = clauses.filter(|&clause| {
            self.is_kept[self.of.clauses[clause as usize].1 as usize]
                && self.of.clause(clause as usize).iter().all(fails)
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
