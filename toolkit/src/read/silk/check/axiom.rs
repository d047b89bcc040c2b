//! An axiom is an assumption: Γ ⊢ Δ stands on the left as ∀x̄.(⋀Γ → ⋁Δ).

use hashbrown::HashMap;
use silk_certs::spell_name;
use silk_kernel::{Head, Leaf, Rule, Statement, Substitution, Symbol, Term};

use super::LineChecker;
use crate::error::{Failure, Result};
use crate::proof::Derived;
use crate::read::silk::script::Basis;
use crate::terms::Terms;

/// Closes an axiom. Its variables are bound in the order in which they first occur.
pub(in crate::read::silk) fn universal_closure(
    terms: &mut Terms,
    sequent: &Statement,
) -> Result<Basis> {
    let conjunction = chain(terms, Head::And, &sequent.left)?;
    let body = match (conjunction, chain(terms, Head::Or, &sequent.right)?) {
        (Some(left), Some(right)) => terms.make(Head::Implies, &[left, right])?,
        (Some(left), None) => terms.make(Head::Not, &[left])?,
        (None, Some(right)) => right,
        (None, None) => terms.make(Head::False, &[])?,
    };
    let variables = terms.free_variables([body]);
    let (mut indices, mut counts) = (HashMap::new(), [0, 0]);
    for &variable in variables.iter().rev() {
        let declaration = terms.declaration(variable);
        if !declaration.arguments.is_empty() {
            let name = spell_name(terms.name(variable));
            return Err(Failure::rejected(format!(
                "an axiom is closed universally, and no quantifier binds the schematic variable {name}"
            )));
        }
        indices
            .insert(Head::Apply(variable), (declaration.sort, counts[declaration.sort as usize]));
        counts[declaration.sort as usize] += 1;
    }
    let mut closure = terms.map_under_binders(body, |terms, term, depth| {
        let Some(&(sort, index)) = indices.get(&terms.head(term)) else { return Ok(None) };
        terms.make(Head::Bound(sort, index + depth[sort as usize]), &[]).map(Some)
    })?;
    for &variable in variables.iter().rev() {
        closure = terms.make(Head::Forall(terms.declaration(variable).sort), &[closure])?;
        let name = terms.name(variable).to_owned();
        terms.binder_names.entry(closure).or_insert(name);
    }
    Ok(Basis::Axiom { closure, variables })
}

fn chain(terms: &mut Terms, connective: Head, formulas: &[Term]) -> Result<Option<Term>> {
    let Some((&first, rest)) = formulas.split_first() else { return Ok(None) };
    rest.iter().try_fold(first, |all, &next| terms.make(connective, &[all, next])).map(Some)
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
        let (mut body, mut rules) = (closure, Vec::new());
        for &variable in variables {
            let witness =
                values.get(&variable).map_or_else(|| terms.apply(variable, &[]), |&t| Ok(t))?;
            rules.push(Rule::ForallLeft(body, witness));
            body = terms.store.instantiate(body, witness)?;
        }
        let instance = terms.store.substitute(stated, by)?;
        let conjunction = self.join(Head::And, Rule::AndRight, &instance.left)?;
        let derived = match (conjunction, self.join(Head::Or, Rule::OrLeft, &instance.right)?) {
            (Some(left), Some(right)) => self.proof.binary(Rule::ImpliesLeft(body), left, right)?,
            (Some(left), None) => self.proof.unary(Rule::NotLeft(body), left)?,
            (None, Some(right)) => right,
            (None, None) => self.proof.leaf(Leaf::False, None)?,
        };
        rules.into_iter().rev().try_fold(derived, |derived, rule| self.proof.unary(rule, derived))
    }

    /// Γ ⊢ ⋀Γ, or ⋁Δ ⊢ Δ.
    fn join(
        &mut self,
        connective: Head,
        rule: fn(Term) -> Rule,
        formulas: &[Term],
    ) -> Result<Option<Derived>> {
        let Some((&first, rest)) = formulas.split_first() else { return Ok(None) };
        let (mut all, mut derived) = (first, self.proof.axiom(first)?);
        for &next in rest {
            all = self.proof.terms.make(connective, &[all, next])?;
            let axiom = self.proof.axiom(next)?;
            derived = self.proof.binary(rule(all), derived, axiom)?;
        }
        Ok(Some(derived))
    }
}
