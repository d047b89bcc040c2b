//! Which clause comes next, and which of its literals take part in inferences.

use silk_kernel::Side::Left;

use super::Saturation;
use crate::search::bank::{Bank, Id};
use crate::search::clause::Clause;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// Resolves on a negative literal wherever there is one, and so derives facts from facts.
    /// It has no other restriction, and is complete.
    #[default]
    Forward,
    /// Resolves on the greatest literals, and unfolds definitions from left to right only.
    Ordered,
    /// Derives only clauses that rest on the goal, and resolves on any literal of the others.
    Backward,
}

/// There are only finitely many clauses of each weight, so taking the lightest is fair.
pub(super) fn weight(bank: &Bank, clause: &Clause) -> u64 {
    let atoms: u64 = clause.literals.iter().map(|l| 1 + u64::from(bank[l.atom].weight)).sum();
    (atoms + clause.unknowns.len() as u64) * if clause.is_from_goal { 2 } else { 3 }
}

/// The negative literal that is likely to have the fewest partners.
fn most_specific(bank: &Bank, clause: &Clause, among: &[usize]) -> Option<usize> {
    let negative = among.iter().rev().copied().filter(|&place| clause.literals[place].side == Left);
    negative.max_by_key(|&place| {
        let atom = clause.literals[place].atom;
        let unknowns = bank.arguments(atom).iter().filter(|&&a| bank.as_variable(a).is_some());
        (
            bank[atom].is_ground,
            u64::from(bank[atom].size) - unknowns.count() as u64,
            bank[atom].size,
        )
    })
}

impl Saturation {
    pub(super) fn eligible(&self, bank: &mut Bank, clause: &Clause) -> Vec<usize> {
        let all: Vec<usize> = (0..clause.literals.len()).collect();
        let selected = most_specific(bank, clause, &all);
        match (self.strategy, selected) {
            _ if all.len() == 1 => all,
            (Strategy::Ordered | Strategy::Backward, _) if clause.is_unfolding => vec![0],
            (Strategy::Backward, _) if !clause.is_from_goal => all,
            (Strategy::Forward | Strategy::Backward, Some(selected)) => vec![selected],
            (Strategy::Backward, None) => all,
            _ => {
                let greatest = self.greatest(bank, clause);
                let has_negative = most_specific(bank, clause, &greatest).is_some();
                match selected {
                    Some(selected) if has_negative || greatest.len() > 1 => vec![selected],
                    _ => greatest,
                }
            }
        }
    }

    /// Whether two clauses may be the premises of one inference.
    pub(super) fn may_meet(&self, first: &Clause, second: &Clause) -> bool {
        match self.strategy {
            Strategy::Forward => true,
            Strategy::Ordered => !first.is_unfolding || !second.is_unfolding,
            Strategy::Backward => first.is_from_goal || second.is_from_goal,
        }
    }

    /// The literals that no other one exceeds. An equation counts as its two sides.
    fn greatest(&self, bank: &mut Bank, clause: &Clause) -> Vec<usize> {
        let terms: Vec<[Id; 2]> = (clause.literals.iter())
            .map(|literal| self.equality.sides(bank, literal.atom).unwrap_or([literal.atom; 2]))
            .collect();
        let mut exceeds = |[a, b]: [Id; 2], [c, d]: [Id; 2]| {
            let mut is_above = |t| bank.is_greater(t, c) && (c == d || bank.is_greater(t, d));
            is_above(a) || (a != b && is_above(b))
        };
        let mut greatest: Vec<usize> = Vec::new();
        for (place, &own) in terms.iter().enumerate() {
            if !greatest.iter().any(|&other| exceeds(terms[other], own)) {
                greatest.retain(|&other| !exceeds(own, terms[other]));
                greatest.push(place);
            }
        }
        greatest
    }
}
