//! The steps that bring a formula into clauses: `clausify`, and the choice of formulas for
//! `rightNnf` and `rightPrenex`.

use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Sequent, Statement, Term};

use super::sets::{cut, iff_sides, negated};
use super::step::{SequentStep, StepChecker};
use crate::error::Result;
use crate::proof::Derived;
use crate::{Status, search};

/// Trying one definition for a clause counts as so much work for each formula.
const WORK_PER_ATTEMPT: usize = 128;

impl StepChecker<'_, '_> {
    /// The clause is the right side, with the literals on the left.
    pub(super) fn clausify(&mut self, step: &SequentStep) -> Result<Derived> {
        let terms = &self.proof.terms;
        let is_literal =
            |&f: &Term| matches!(terms.head(negated(terms, f).unwrap_or(f)), Head::Apply(_));
        let literals: Vec<Term> = step.stated.left.iter().copied().filter(is_literal).collect();
        let mut definitions = step.candidates(Left);
        definitions.retain(|&formula| iff_sides(terms, formula).is_some());
        for definition in definitions {
            self.proof
                .terms
                .spend(WORK_PER_ATTEMPT * (1 + literals.len() + step.stated.right.len()))?;
            let left = [&[definition], &literals[..]].concat();
            match search::tautology(
                self.proof,
                &Statement { left, right: step.stated.right.clone() },
                self.options,
            ) {
                Err(failure) if failure.status() == Status::Rejected => {}
                outcome => return outcome,
            }
        }
        Err(step.needs("an equivalence on the left that gives this clause"))
    }

    /// A formula on the right gives way to one that `prove` shows to be another form of it.
    pub(super) fn change_form(
        &mut self,
        step: SequentStep,
        prove: fn(&mut Self, Term, Term) -> Result<Option<Derived>>,
    ) -> Result<Derived> {
        let Some(old) = self.sole_extra(&step, 0, Right)? else { return Ok(step.only_line()) };
        let before: Sequent = step.premises[0].stated.formulas().collect();
        let mut candidates = step.stated.right.clone();
        candidates.sort_by_key(|&formula| before.contains(Right, formula));
        let mut undecided = None;
        for new in candidates {
            match prove(self, old, new) {
                Ok(Some(lemma)) => return cut(self.proof, step.only_line(), (Right, old), lemma),
                Ok(None) => {}
                Err(failure) if failure.kernel_error().is_some() => return Err(failure),
                Err(failure) => _ = undecided.get_or_insert(failure),
            }
        }
        let shown = self.proof.terms.show(old);
        Err(undecided.unwrap_or_else(|| step.needs(&format!("that form of {shown} on the right"))))
    }
}
