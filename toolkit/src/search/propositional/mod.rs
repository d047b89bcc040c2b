//! Decides a sequent by its connectives alone.
//!
//! Each subformula is a variable, and a clause is a sequent with its negative literals on the
//! left. So the clauses that tie a formula to its parts are provable, and resolution is cut.

mod replay;
#[cfg(test)]
mod tests;
mod units;

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Rule, Side, Term};

use super::budget::Budget;
use super::propagation::ClauseList;
use super::solver::{Answer, SatLiteral, Solver};
use crate::error::Result;
use crate::proof::{Derived, Parts, Proof, Signed, opposite, parts, principal};
use crate::terms::dense::TermNumbers;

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
    /// ⊥ on the left, or ⊤ on the right.
    Axiom(Side),
    /// The rule for the first formula, applied to an axiom for the second, which is its part.
    Connective(Signed, Signed),
    Line(Box<Derived>),
    /// A rule, applied to an axiom for this formula.
    Rule(Rule, Term),
}

#[derive(Default)]
struct Encoding {
    formulas: Vec<Term>,
    variables: TermNumbers,
    atoms: Vec<Term>,
    clauses: ClauseList,
    sources: Vec<ClauseOrigin>,
}

pub(super) fn decide(
    proof: &mut Proof,
    goal: &[Signed],
    lemmas: Vec<Lemma>,
    budget: &mut Budget,
) -> Result<Verdict> {
    match empty_line(&lemmas) {
        Some(line) => Ok(Verdict::Proved(line)),
        None => Encoding::of(proof, goal, lemmas, budget)?.solve(proof, budget),
    }
}

/// [`decide`], for a goal that may be huge and is likely to follow by unit propagation.
pub(super) fn decide_chain_first(
    proof: &mut Proof,
    goal: &[Signed],
    lemmas: Vec<Lemma>,
    budget: &mut Budget,
) -> Result<Verdict> {
    if let Some(line) = empty_line(&lemmas) {
        return Ok(Verdict::Proved(line));
    }
    let encoding = Encoding::of(proof, goal, lemmas, budget)?;
    let refutation =
        encoding.clauses.propagate(&encoding.clauses.occurrences(encoding.formulas.len()));
    match refutation {
        Some(refutation) => units::replay(proof, &encoding, &refutation).map(Verdict::Proved),
        None => encoding.solve(proof, budget),
    }
}

fn empty_line(lemmas: &[Lemma]) -> Option<Derived> {
    lemmas.iter().find_map(|lemma| match lemma {
        Lemma::Line(line) if line.sequent.formulas().next().is_none() => Some(line.clone()),
        _ => None,
    })
}

impl Encoding {
    fn of(
        proof: &mut Proof,
        goal: &[Signed],
        lemmas: Vec<Lemma>,
        budget: &Budget,
    ) -> Result<Encoding> {
        let (mut encoding, mut pending) = (Encoding::default(), goal.to_vec());
        for &(side, formula) in &pending {
            let literal = encoding.literal((opposite(side), formula));
            encoding.add([literal], ClauseOrigin::Goal((side, formula)));
        }
        for lemma in lemmas {
            let (formulas, source): (Vec<Signed>, _) = match lemma {
                Lemma::Line(line) => {
                    (line.sequent.formulas().collect(), ClauseOrigin::Line(Box::new(line)))
                }
                Lemma::Rule(rule) => {
                    let (side, part) = proof.auxiliaries(rule)?[0][0];
                    let formulas = principal(rule).into_iter().chain([(opposite(side), part)]);
                    (formulas.collect(), ClauseOrigin::Rule(rule, part))
                }
            };
            let literals: Vec<_> =
                formulas.iter().map(|&formula| encoding.literal(formula)).collect();
            encoding.add(literals, source);
            pending.extend(formulas.into_iter().map(|(side, formula)| (opposite(side), formula)));
        }
        pending.reverse();
        let mut is_seen = Vec::new();
        while let Some(whole @ (side, formula)) = pending.pop() {
            proof.terms.spend(2)?;
            let literal = encoding.literal(whole);
            is_seen.resize(2 * encoding.formulas.len(), false);
            if std::mem::replace(&mut is_seen[literal.code()], true) {
                continue;
            }
            match parts(side, proof.terms.view(formula)) {
                Parts::Together(_, parts) => {
                    for &part in &parts {
                        let clause = [literal, !encoding.literal(part)];
                        encoding.add(clause, ClauseOrigin::Connective(whole, part));
                    }
                    pending.extend(parts.iter().rev());
                }
                Parts::Apart(_, [first, second]) => {
                    let clause = [literal, !encoding.literal(first), !encoding.literal(second)];
                    encoding.add(clause, ClauseOrigin::Connective(whole, first));
                    pending.extend([second, first]);
                }
                Parts::Axiom(_) if !budget.allows_truth_axioms() => encoding.atoms.push(formula),
                Parts::Axiom(_) => encoding.add([literal], ClauseOrigin::Axiom(side)),
                Parts::Opaque if !is_seen[(!literal).code()] => encoding.atoms.push(formula),
                Parts::Opaque | Parts::Useless => {}
            }
        }
        Ok(encoding)
    }

    fn add(&mut self, literals: impl IntoIterator<Item = SatLiteral>, source: ClauseOrigin) {
        self.clauses.add(literals);
        self.sources.push(source);
    }

    fn solve(&self, proof: &mut Proof, budget: &mut Budget) -> Result<Verdict> {
        let mut solver = Solver::new(self.formulas.len());
        (0..self.clauses.count()).for_each(|clause| solver.add(self.clauses.get(clause).to_vec()));
        Ok(match solver.solve(budget, u64::MAX) {
            Answer::Refuted(chain) => {
                Verdict::Proved(replay::replay(proof, self, &solver, &chain)?)
            }
            Answer::Satisfied => {
                let holds =
                    |atom| solver.value(SatLiteral::new(self.variables[atom] as usize, true));
                Verdict::False(self.atoms.iter().map(|a| (*a, holds(a) == Some(true))).collect())
            }
            Answer::Paused => Verdict::OutOfBudget,
        })
    }

    fn literal(&mut self, (side, formula): Signed) -> SatLiteral {
        let variable = self.variables.get_or_insert(formula, self.formulas.len() as u32) as usize;
        if variable == self.formulas.len() {
            self.formulas.push(formula);
        }
        SatLiteral::new(variable, side == Right)
    }

    fn signed(&self, literal: SatLiteral) -> Signed {
        (if literal.is_positive() { Right } else { Left }, self.formulas[literal.variable()])
    }
}
