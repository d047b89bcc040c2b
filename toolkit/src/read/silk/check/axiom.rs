//! An axiom is an assumption: Γ ⊢ Δ stands on the left as ∀x̄.(⋀Γ → ⋁Δ).

use hashbrown::HashMap;
use silk_certs::spell_name;
use silk_kernel::{Statement, Substitution, Symbol, Term};

use super::LineChecker;
use crate::error::{Failure, Result};
use crate::proof::{Closure, Derived};
use crate::read::silk::script::Basis;
use crate::terms::Terms;

/// Closes an axiom. Its variables are bound in the order in which they first occur.
pub(in crate::read::silk) fn universal_closure(
    terms: &mut Terms,
    sequent: &Statement,
) -> Result<Basis> {
    let variables = terms.free_variables(sequent.formulas().map(|(_, formula)| formula));
    let is_schematic = |&&variable: &&Symbol| !terms.declaration(variable).arguments.is_empty();
    if let Some(&variable) = variables.iter().rfind(is_schematic) {
        let name = spell_name(terms.name(variable));
        return Err(Failure::rejected(format!(
            "an axiom is closed universally, and no quantifier binds the schematic variable {name}"
        )));
    }
    let bound = variables.iter().map(|&variable| terms.apply(variable, &[]));
    let bound = bound.collect::<Result<_>>()?;
    let closure = Closure::new(terms, sequent, bound)?.formula;
    let mut quantified = closure;
    for &variable in &variables {
        let name = terms.name(variable).to_owned();
        terms.binder_names.entry(quantified).or_insert(name);
        quantified = terms.children(quantified)[0];
    }
    Ok(Basis::Axiom { closure, variables })
}

impl LineChecker<'_> {
    /// Derives an instance of an axiom's sequent, with its closure added on the left.
    pub(super) fn use_axiom(
        &mut self,
        closure: Term,
        variables: &[Symbol],
        stated: &Statement,
        by: &Substitution,
    ) -> Result<Derived> {
        let terms = &mut self.proof.terms;
        let values: HashMap<Symbol, Term> = by.terms.iter().copied().collect();
        let witness = |&variable| match values.get(&variable) {
            Some(&value) => Ok(value),
            None => terms.apply(variable, &[]),
        };
        let variables = variables.iter().map(witness).collect::<Result<_>>()?;
        let instance = terms.substitute(stated, by)?;
        Closure { formula: closure, variables }.assume(self.proof, &instance)
    }
}
