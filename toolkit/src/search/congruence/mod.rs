//! Decides a sequent by its connectives and by congruence. Quantified formulas count as atoms, and
//! definitions and the successor as uninterpreted.

mod closure;

use hashbrown::HashMap;
use silk_kernel::{Head, Term};

use super::budget::Budget;
use super::propositional::{Lemma, Verdict, decide};
use crate::error::Result;
use crate::proof::{Derived, Proof, Signed};
pub(crate) use closure::Congruence;

/// What a round costs for each subterm of the goal, and for each formula of a lemma.
const TICKS_PER_TERM: u64 = 32;

/// As [`decide`], but truth values that congruence rules out give a new line, and another round.
pub(super) fn decide_with_identity(
    proof: &mut Proof,
    goal: &[Signed],
    mut lines: Vec<Derived>,
    budget: &mut Budget,
) -> Result<Verdict> {
    let size = proof.terms.subterms(goal.iter().map(|formula| formula.1)).len();
    loop {
        let lemmas = lines.iter().cloned().map(Lemma::Line).collect();
        let values = match decide(proof, goal, lemmas, budget)? {
            Verdict::False(values) if proof.terms.uses_identity => values,
            verdict => return Ok(verdict),
        };
        let widths: usize = lines.iter().map(|line| line.sequent.formulas().count()).sum();
        budget.spend(TICKS_PER_TERM * (size + widths) as u64);
        match conflict(proof, &values)? {
            None => return Ok(Verdict::False(values)),
            Some(_) if budget.is_spent() => return Ok(Verdict::OutOfBudget),
            Some(line) => lines.push(line),
        }
    }
}

/// A line that has true atoms on its left and a false one on its right, if congruence proves one.
pub(crate) fn conflict(proof: &mut Proof, values: &[(Term, bool)]) -> Result<Option<Derived>> {
    let mut closure = Congruence::default();
    values.iter().filter(|value| value.1).for_each(|value| closure.assume(&proof.terms, value.0));
    let mut atoms = HashMap::new();
    for &(atom, value) in values {
        let terms = &proof.terms;
        match terms.view(atom) {
            (Head::Equals(_), &[s, t]) if !value => {
                if let Some(line) = closure.prove(proof, s, t)? {
                    return Ok(Some(line));
                }
            }
            (Head::Apply(predicate), arguments) => {
                let classes = Vec::from_iter(arguments.iter().map(|&t| closure.class(terms, t)));
                let (other, other_value) =
                    *atoms.entry((predicate, classes)).or_insert((atom, value));
                if other_value != value {
                    let (holds, fails) = if value { (atom, other) } else { (other, atom) };
                    return closure.prove_atom(proof, holds, fails).map(Some);
                }
            }
            _ => {}
        }
    }
    Ok(None)
}
