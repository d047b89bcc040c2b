//! Applies the rules that lose nothing, before any search.

use hashbrown::HashSet;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Rule, Statement};

use super::lines::eigenvariable;
use crate::error::Result;
use crate::proof::{Derived, Parts, Proof, Signed, parts};

/// How often one goal is split in two.
const MOST_SPLITS: u32 = 15;
/// Each eigenvariable costs a copy of its formula, so any further ones are left to the search.
const MOST_EIGENVARIABLES: usize = 200;

#[derive(Clone, Default)]
pub(super) struct Subgoal {
    pub(super) open: Vec<Signed>,
    /// The formulas that were taken apart. A proof may still use them whole.
    pub(super) whole: Vec<Signed>,
}

impl Subgoal {
    pub(super) fn formulas(&self) -> impl Iterator<Item = Signed> {
        self.open.iter().chain(&self.whole).copied()
    }
}

pub(super) type Solve<'a> = dyn FnMut(&mut Proof, &Subgoal) -> Result<Derived> + 'a;

/// Proves a part of the goal. `solve` proves a part of each subgoal.
pub(super) fn split(proof: &mut Proof, goal: &Statement, solve: &mut Solve) -> Result<Derived> {
    Splitter { solve, splits: 0 }.prove(proof, Subgoal::default(), goal.formulas().collect())
}

struct Splitter<'a, 'b> {
    solve: &'a mut Solve<'b>,
    splits: u32,
}

impl Splitter<'_, '_> {
    fn prove(&mut self, proof: &mut Proof, mut goal: Subgoal, new: Vec<Signed>) -> Result<Derived> {
        let rules = take_apart(proof, &mut goal, new)?;
        let mut line = self.branch(proof, goal)?;
        for (rule, parts) in rules.into_iter().rev() {
            if parts.iter().any(|part| line.sequent.contains(part.0, part.1)) {
                line = proof.apply(rule, line, None)?;
            }
        }
        Ok(line)
    }

    /// Splits a conjunction that is to be shown, or a disjunction that is assumed.
    fn branch(&mut self, proof: &mut Proof, mut goal: Subgoal) -> Result<Derived> {
        let splits_on = |wanted: (_, Head)| {
            goal.open
                .iter()
                .position(|&(side, formula)| (side, proof.terms.head(formula)) == wanted)
        };
        let place = splits_on((Right, Head::And)).or_else(|| splits_on((Left, Head::Or)));
        let Some(place) = place.filter(|_| self.splits < MOST_SPLITS) else {
            return (self.solve)(proof, &goal);
        };
        self.splits += 1;
        let (side, formula) = goal.open.remove(place);
        goal.whole.push((side, formula));
        let Parts::Apart(rule, halves) = parts(side, proof.terms.view(formula)) else {
            unreachable!("its rule has two premises");
        };
        let first = self.prove(proof, goal.clone(), vec![halves[0]])?;
        if !first.sequent.contains(halves[0].0, halves[0].1) {
            return Ok(first);
        }
        let second = self.prove(proof, goal, vec![halves[1]])?;
        if !second.sequent.contains(halves[1].0, halves[1].1) {
            return Ok(second);
        }
        proof.join(rule(formula), first, second)
    }
}

/// Adds formulas to a goal. Returns the rules with one premise that it applied, with their parts.
fn take_apart(
    proof: &mut Proof,
    goal: &mut Subgoal,
    mut pending: Vec<Signed>,
) -> Result<Vec<(Rule, Vec<Signed>)>> {
    let mut seen: HashSet<Signed> = goal.formulas().collect();
    let (mut rules, mut eigenvariables) = (Vec::new(), 0);
    pending.reverse();
    while let Some((side, formula)) = pending.pop() {
        proof.terms.spend(2)?;
        if !seen.insert((side, formula)) {
            continue;
        }
        let head = proof.terms.head(formula);
        let (rule, parts) = match (side, head, parts(side, proof.terms.view(formula))) {
            (.., Parts::Together(rule, parts)) => (rule(formula), parts),
            (Left, Head::Exists(_), _) | (Right, Head::Forall(_), _)
                if eigenvariables < MOST_EIGENVARIABLES =>
            {
                eigenvariables += 1;
                let variable = eigenvariable(&mut proof.terms, formula)?;
                let rule = if side == Left { Rule::ExistsLeft } else { Rule::ForallRight };
                let body = proof.terms.store.instantiate(formula, variable)?;
                (rule(formula, variable), vec![(side, body)])
            }
            _ => {
                goal.open.push((side, formula));
                continue;
            }
        };
        goal.whole.push((side, formula));
        pending.extend(parts.iter().rev());
        rules.push((rule, parts));
    }
    Ok(rules)
}
