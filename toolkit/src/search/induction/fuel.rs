//! Functions that end by a measure. Each hands its arguments to another, with *fuel*: a number of
//! rounds that is enough. An induction on the fuel is one that follows the recursion.

use silk_kernel::{Equation, Head, Term};

use super::pattern::{put, unfold_call};
use super::prover::{FuelledFunction, Inducer};
use super::vocabulary::{Builtin, equate, parameter_count};
use crate::error::Result;

impl Inducer<'_> {
    pub(super) fn find_fuelled_functions(&mut self) -> Result<()> {
        for outer in self.vocabulary.functions.clone() {
            let terms = &self.proof.terms;
            let [Equation { left, right }] = terms.declaration(outer).equations[..] else {
                continue;
            };
            let Some(inner) = self.vocabulary.function(terms, right) else { continue };
            let [position] = terms.declaration(inner).order[..] else { continue };
            let (mut others, position) = (terms.children(right).to_vec(), position as usize);
            others.remove(position);
            if others != terms.children(left) || self.vocabulary.builtins.is_empty() {
                continue;
            }
            let (function, call) =
                (FuelledFunction { outer, inner, position }, self.general_call(outer)?);
            let more = self.parameter(parameter_count(&self.proof.terms, [call]))?;
            let Some([fuelled, enough, _]) = self.with_fuel(function, call, more)? else {
                continue;
            };
            let same = equate(&mut self.proof.terms, [fuelled, call])?;
            let is_stable = self.proof.terms.make(Head::Implies, &[enough, same])?;
            if self.is_plausible(is_stable) {
                self.fuelled.push(function);
            }
        }
        Ok(())
    }

    /// The call with this fuel, the condition that it is enough, and the fuel that the call has.
    fn with_fuel(
        &mut self,
        function: FuelledFunction,
        call: Term,
        fuel: Term,
    ) -> Result<Option<[Term; 3]>> {
        let terms = &mut self.proof.terms;
        let Some(unfolded) = unfold_call(terms, call)? else { return Ok(None) };
        let mut arguments = terms.children(unfolded).to_vec();
        let needed = std::mem::replace(&mut arguments[function.position], fuel);
        let fuelled = terms.apply(function.inner, &arguments)?;
        Ok(Some([fuelled, self.operation(Builtin::AtMost, [needed, fuel])?, needed]))
    }

    /// The formula for any fuel that is enough, and its instance at the fuel that its calls have.
    pub(super) fn for_any_fuel(&mut self, formula: Term) -> Result<Option<[Term; 2]>> {
        let (mut general, mut fuels) = (formula, Vec::new());
        let mut number = parameter_count(&self.proof.terms, [formula]);
        // An outer call goes first, so that an inner one is then replaced in its condition too.
        for call in self.proof.terms.subterms([formula]).into_iter().rev() {
            let terms = &self.proof.terms;
            let is_called = |function: &&FuelledFunction| {
                terms.head(call) == Head::Apply(function.outer)
                    && terms.is_closed(call)
                    && !self.has_closed_form(function.outer)
            };
            let Some(&function) = self.fuelled.iter().find(is_called) else { continue };
            let fuel = self.parameter(number)?;
            let Some([fuelled, enough, needed]) = self.with_fuel(function, call, fuel)? else {
                continue;
            };
            let terms = &mut self.proof.terms;
            let replaced = put(terms, general, &[(call, fuelled)])?;
            general = terms.make(Head::Implies, &[enough, replaced])?;
            fuels.push((fuel, needed));
            number += 1;
        }
        let instance = put(&mut self.proof.terms, general, &fuels)?;
        Ok((general != formula).then_some([general, instance]))
    }
}
