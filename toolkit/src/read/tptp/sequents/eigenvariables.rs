//! Eigenvariables, which a file may spell as constants.

use silk_kernel::{Sort, Term};

use super::records::ReadParameter;
use super::rule::StepRule;
use super::step::{SequentStep, StepChecker};
use crate::error::{At, Failure, Result};
use crate::read::tptp::syntax::unquoted;

impl StepChecker<'_, '_> {
    /// A constant that a step names as its eigenvariable is a variable to the kernel. This comes
    /// after the problem is read, so the constants of the axioms and the conjecture stay constants.
    pub(super) fn declare_eigenconstants(&mut self) -> Result<()> {
        for inference in self.formulas.file.records.iter().flat_map(|record| &record.inference) {
            if !StepRule::named(&unquoted(inference.rule.text))
                .is_some_and(StepRule::has_eigenvariable)
            {
                continue;
            }
            let is_term =
                |p: &&ReadParameter| matches!(p, ReadParameter::Name(_) | ReadParameter::Term(_));
            let parameter = inference.parameters.iter().find(is_term);
            if let Some(key) = parameter.and_then(|&parameter| self.key(parameter, 0, Sort::Ind))
                && !key.is_schematic
                && !key.is_literal
            {
                self.formulas.make_variable(&mut self.proof.terms, key).at(&inference.span)?;
            }
        }
        Ok(())
    }

    /// The kernel sees only the part of the conclusion that is used, so this looks at all of it.
    pub(super) fn require_eigenvariable(
        &mut self,
        step: &SequentStep,
        variable: Term,
    ) -> Result<()> {
        if self.proof.terms.as_variable(variable).is_none() {
            let name = self.proof.terms.show(variable);
            return Err(step.needs(&format!(
                "a variable, or a name that is in no axiom and not in the conjecture, not {name}"
            )));
        }
        // A formula cannot hold a term that is newer than itself.
        let formulas = step.stated.formulas().map(|f| f.1).filter(|&formula| formula > variable);
        if self.variables_in(formulas)?.contains(&variable) {
            let name = self.proof.terms.show(variable);
            return Err(Failure::rejected(format!(
                "the eigenvariable {name} is free in the conclusion"
            )));
        }
        Ok(())
    }
}
