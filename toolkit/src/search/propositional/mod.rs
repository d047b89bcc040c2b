//! Decides a sequent by its connectives alone.
//!
//! Each subformula is a variable, and a clause is a sequent with its negative literals on the
//! left. So the clauses that tie a formula to its parts are provable, and resolution is cut.

mod replay;
#[cfg(test)]
mod tests;

use hashbrown::{HashMap, HashSet};
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Leaf, Rule, Term};

use super::budget::Budget;
use super::solver::{Answer, SatLiteral, Solver};
use crate::error::Result;
use crate::proof::{Derived, Parts, Proof, Signed, opposite, parts, principal};

pub(super) enum Verdict {
    /// A proof of a part of the sequent.
    Proved(Derived),
    /// Truth values for its atoms that make it false.
    False(Vec<(Term, bool)>),
    OutOfBudget,
}

/// A provable sequent that the proof may use.
pub(super) enum Lemma {
    Line(Derived),
    /// A rule with one auxiliary formula, applied to the axiom for that.
    Rule(Rule),
}

/// Where a given clause comes from.
#[derive(Clone)]
enum ClauseOrigin {
    /// The goal has this formula. The clause has it alone, on the opposite side.
    Goal(Signed),
    Axiom(Leaf),
    /// The rule for the first formula, applied to an axiom for the second, which is its part.
    Connective(Signed, Signed),
    Line(Derived),
    /// A rule, applied to an axiom for this formula.
    Rule(Rule, Term),
}

#[derive(Default)]
struct Encoding {
    formulas: Vec<Term>,
    variables: HashMap<Term, usize>,
    atoms: Vec<Term>,
    sources: Vec<ClauseOrigin>,
}

pub(super) fn decide(
    proof: &mut Proof,
    goal: &[Signed],
    lemmas: Vec<Lemma>,
    budget: &mut Budget,
) -> Result<Verdict> {
    for lemma in &lemmas {
        if let Lemma::Line(line) = lemma
            && line.sequent.formulas().next().is_none()
        {
            return Ok(Verdict::Proved(line.clone()));
        }
    }
    let (encoding, mut solver) = Encoding::of(proof, goal, lemmas, budget)?;
    Ok(match solver.solve(budget, u64::MAX) {
        Answer::Refuted(chain) => {
            Verdict::Proved(replay::replay(proof, &encoding, &solver, &chain)?)
        }
        Answer::Satisfied => {
            let holds = |atom| solver.value(SatLiteral::new(encoding.variables[atom], true));
            Verdict::False(encoding.atoms.iter().map(|a| (*a, holds(a) == Some(true))).collect())
        }
        Answer::Paused => Verdict::OutOfBudget,
    })
}

impl Encoding {
    fn of(
        proof: &mut Proof,
        goal: &[Signed],
        lemmas: Vec<Lemma>,
        budget: &Budget,
    ) -> Result<(Encoding, Solver)> {
        let (mut encoding, mut clauses) = (Encoding::default(), Vec::new());
        let mut pending = goal.to_vec();
        for &(side, formula) in &pending {
            clauses.push(vec![encoding.literal((opposite(side), formula))]);
            encoding.sources.push(ClauseOrigin::Goal((side, formula)));
        }
        for lemma in lemmas {
            let (formulas, source): (Vec<Signed>, _) = match lemma {
                Lemma::Line(line) => (line.sequent.formulas().collect(), ClauseOrigin::Line(line)),
                Lemma::Rule(rule) => {
                    let (side, part) = proof.auxiliaries(rule)?[0][0];
                    let formulas = principal(rule).into_iter().chain([(opposite(side), part)]);
                    (formulas.collect(), ClauseOrigin::Rule(rule, part))
                }
            };
            clauses.push(formulas.iter().map(|&formula| encoding.literal(formula)).collect());
            encoding.sources.push(source);
            pending.extend(formulas.into_iter().map(|(side, formula)| (opposite(side), formula)));
        }
        pending.reverse();
        let mut seen = HashSet::new();
        while let Some(whole @ (side, formula)) = pending.pop() {
            proof.terms.spend(2)?;
            if !seen.insert(whole) {
                continue;
            }
            let literal = encoding.literal(whole);
            match parts(side, proof.terms.view(formula)) {
                Parts::Together(_, parts) => {
                    for &part in &parts {
                        clauses.push(vec![literal, !encoding.literal(part)]);
                        encoding.sources.push(ClauseOrigin::Connective(whole, part));
                    }
                    pending.extend(parts.iter().rev());
                }
                Parts::Apart(_, [first, second]) => {
                    clauses.push(vec![
                        literal,
                        !encoding.literal(first),
                        !encoding.literal(second),
                    ]);
                    encoding.sources.push(ClauseOrigin::Connective(whole, first));
                    pending.extend([second, first]);
                }
                Parts::Axiom(_) if !budget.allows_truth_axioms() => encoding.atoms.push(formula),
                Parts::Axiom(leaf) => {
                    clauses.push(vec![literal]);
                    encoding.sources.push(ClauseOrigin::Axiom(leaf));
                }
                Parts::Opaque if !seen.contains(&(opposite(side), formula)) => {
                    encoding.atoms.push(formula);
                }
                Parts::Opaque | Parts::Useless => {}
            }
        }
        let mut solver = Solver::new(encoding.formulas.len());
        clauses.into_iter().for_each(|clause| solver.add(clause));
        Ok((encoding, solver))
    }

    fn literal(&mut self, (side, formula): Signed) -> SatLiteral {
        let variable = *self.variables.entry(formula).or_insert_with(|| {
            self.formulas.push(formula);
            self.formulas.len() - 1
        });
        SatLiteral::new(variable, side == Right)
    }

    fn signed(&self, literal: SatLiteral) -> Signed {
        (if literal.is_positive() { Right } else { Left }, self.formulas[literal.variable()])
    }
}
