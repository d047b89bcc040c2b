//! Γ ⊢ Δ as the closed formula ∀x̄.(⋀Γ → ⋁Δ), which is how an axiom becomes an assumption.

use hashbrown::HashMap;
use silk_kernel::{Head, Leaf, Rule, Statement, Term};

use super::{Derived, Proof};
use crate::error::Result;
use crate::terms::Terms;

/// A sequent as one closed formula.
pub(crate) struct Closure {
    pub(crate) formula: Term,
    /// What its quantifiers stand for, from the outside in.
    pub(crate) variables: Vec<Term>,
}

impl Closure {
    /// ∀x̄.(⋀Γ → ⋁Δ), or the shorter form that an empty side allows.
    pub(crate) fn new(terms: &mut Terms, of: &Statement, variables: Vec<Term>) -> Result<Self> {
        let mut formula = terms.evaluate(of)?;
        // All are bound in one pass, since there may be very many.
        let (mut indices, mut counts) = (HashMap::new(), [0; 2]);
        for &variable in variables.iter().rev() {
            let sort = terms.sort(variable);
            indices.insert(variable, (sort, counts[sort as usize]));
            counts[sort as usize] += 1;
        }
        let oldest = variables.iter().copied().min();
        formula =
            terms.map_under_binders(formula, |terms, term, depth| match indices.get(&term) {
                Some(&(sort, index)) => {
                    terms.make(Head::Bound(sort, index + depth[sort as usize]), &[]).map(Some)
                }
                None => Ok(oldest.is_none_or(|oldest| term < oldest).then_some(term)),
            })?;
        for &variable in variables.iter().rev() {
            formula = terms.make(Head::Forall(terms.sort(variable)), &[formula])?;
        }
        Ok(Closure { formula, variables })
    }

    /// Proves the sequent that this is the closure of, with the closure on its left.
    pub(crate) fn assume(&self, proof: &mut Proof, of: &Statement) -> Result<Derived> {
        let all = chain(proof, &of.left, Head::And, Rule::AndRight)?;
        let any = chain(proof, &of.right, Head::Or, Rule::OrLeft)?;
        let line = match (all, any) {
            (Some((all, first)), Some((any, second))) => {
                let implication = proof.terms.make(Head::Implies, &[all, any])?;
                proof.binary(Rule::ImpliesLeft(implication), first, second)?
            }
            (Some((all, line)), None) => {
                let negation = proof.terms.make(Head::Not, &[all])?;
                proof.unary(Rule::NotLeft(negation), line)?
            }
            (None, Some((_, line))) => line,
            (None, None) => proof.leaf(Leaf::False, None)?,
        };
        generalize_left(proof, line, self.formula, &self.variables)
    }

    /// Puts the closure on the right of a line, in the place of the sequent that it is the closure
    /// of. The rest of the line holds none of its variables.
    pub(crate) fn conclude(
        &self,
        proof: &mut Proof,
        line: Derived,
        of: &Statement,
    ) -> Result<Derived> {
        let all = proof.terms.chain(Head::And, &of.left)?;
        let any = proof.terms.chain(Head::Or, &of.right)?;
        let mut rules = Vec::from_iter(all.iter().skip(1).copied().map(Rule::AndLeft));
        rules.extend(any.iter().skip(1).copied().map(Rule::OrRight));
        let body = proof.terms.evaluate(of)?;
        rules.push(match (all.is_empty(), any.is_empty()) {
            (true, _) => Rule::WeakenRight(body),
            (false, true) => Rule::NotRight(body),
            (false, false) => Rule::ImpliesRight(body),
        });
        let (mut formula, mut quantifiers) = (self.formula, Vec::new());
        for &variable in &self.variables {
            quantifiers.push(Rule::ForallRight(formula, variable));
            formula = proof.terms.store.instantiate(formula, variable)?;
        }
        rules.extend(quantifiers.into_iter().rev());
        rules.into_iter().try_fold(line, |line, rule| proof.apply(rule, line, None))
    }
}

/// Γ ⊢ ⋀Γ or ⋁Δ ⊢ Δ, with the joined formula.
fn chain(
    proof: &mut Proof,
    formulas: &[Term],
    head: Head,
    rule: fn(Term) -> Rule,
) -> Result<Option<(Term, Derived)>> {
    let Some((&first, rest)) = formulas.split_first() else { return Ok(None) };
    let (mut joined, mut line) = (first, proof.axiom(first)?);
    for &next in rest {
        joined = proof.terms.make(head, &[joined, next])?;
        let axiom = proof.axiom(next)?;
        line = proof.binary(rule(joined), line, axiom)?;
    }
    Ok(Some((joined, line)))
}

/// From A(t̄), Γ ⊢ Δ to ∀x̄.A(x̄), Γ ⊢ Δ.
fn generalize_left(
    proof: &mut Proof,
    line: Derived,
    mut formula: Term,
    witnesses: &[Term],
) -> Result<Derived> {
    let mut rules = Vec::new();
    for &witness in witnesses {
        rules.push(Rule::ForallLeft(formula, witness));
        formula = proof.terms.store.instantiate(formula, witness)?;
    }
    rules.into_iter().rev().try_fold(line, |line, rule| proof.unary(rule, line))
}
