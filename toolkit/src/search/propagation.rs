//! Unit propagation over clauses in one array. It refutes a long chain without setting up a solver.

use super::solver::SatLiteral;

/// Clauses that are not empty, numbered from 0.
#[derive(Default)]
pub(super) struct ClauseList {
    literals: Vec<SatLiteral>,
    ends: Vec<u32>,
}

/// For each literal, the clauses that have it, in order.
pub(super) struct LiteralOccurrences {
    starts: Vec<u32>,
    clauses: Vec<u32>,
}

/// A refutation that takes no decision.
pub(super) struct UnitRefutation {
    /// Each literal that has become true, with the clause that made it so, earliest first.
    pub(super) trail: Vec<(SatLiteral, u32)>,
    /// The clause that has become false.
    pub(super) conflict: u32,
}

impl ClauseList {
    pub(super) fn add(&mut self, literals: impl IntoIterator<Item = SatLiteral>) {
        self.literals.extend(literals);
        self.ends.push(self.literals.len() as u32);
    }

    pub(super) fn count(&self) -> u32 {
        self.ends.len() as u32
    }

    pub(super) fn get(&self, clause: u32) -> &[SatLiteral] {
        let start = clause.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.literals[start as usize..self.ends[clause as usize] as usize]
    }

    pub(super) fn occurrences(&self, variables: usize) -> LiteralOccurrences {
        let mut starts = vec![0; 2 * variables + 1];
        self.literals.iter().for_each(|literal| starts[literal.code()] += 1);
        (1..starts.len()).for_each(|code| starts[code] += starts[code - 1]);
        let mut clauses = vec![0; self.literals.len()];
        for clause in (0..self.count()).rev() {
            for literal in self.get(clause) {
                starts[literal.code()] -= 1;
                clauses[starts[literal.code()] as usize] = clause;
            }
        }
        LiteralOccurrences { starts, clauses }
    }

    /// The latest literal is followed up first, which keeps the lines of a chain's proof narrow.
    pub(super) fn propagate(&self, occurrences: &LiteralOccurrences) -> Option<UnitRefutation> {
        let mut is_true = vec![false; occurrences.starts.len()];
        let mut open: Vec<u32> = (0..self.count()).map(|at| self.get(at).len() as u32).collect();
        let mut units: Vec<u32> = (0..self.count()).filter(|&at| open[at as usize] == 1).collect();
        let (mut trail, mut pending) = (Vec::new(), Vec::new());
        loop {
            for clause in units.drain(..) {
                match self.get(clause).iter().find(|&&literal| !is_true[(!literal).code()]) {
                    None => return Some(UnitRefutation { trail, conflict: clause }),
                    Some(literal) if is_true[literal.code()] => {}
                    Some(&literal) => {
                        is_true[literal.code()] = true;
                        trail.push((literal, clause));
                        pending.push(literal);
                    }
                }
            }
            for &clause in occurrences.of(!pending.pop()?) {
                open[clause as usize] -= 1;
                units.extend((open[clause as usize] == 1).then_some(clause));
            }
        }
    }
}

impl LiteralOccurrences {
    pub(super) fn of(&self, literal: SatLiteral) -> &[u32] {
        let [start, end] = [0, 1].map(|next| self.starts[literal.code() + next] as usize);
        &self.clauses[start..end]
    }
}
