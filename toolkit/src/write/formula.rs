//! The evaluation functions: 𝓘 of a sequent, and 𝓘_SiLK of a closed collection.

use silk_kernel::{Head, Statement, Term};

use super::silk::printer::compose;
use crate::Options;
use crate::error::Result;
use crate::proof::{Body, Proof};
use crate::terms::Terms;
use crate::transform::lines::blocks::groups_in_certificate;

/// A₁, A₁ ∘ A₂, (A₁ ∘ A₂) ∘ A₃ and so on, for the connective ∘.
pub(crate) fn chain(terms: &mut Terms, connective: Head, formulas: &[Term]) -> Result<Vec<Term>> {
    let mut chain: Vec<Term> = Vec::new();
    for &formula in formulas {
        let joined = chain.last().map(|&so_far| terms.make(connective, &[so_far, formula]));
        chain.push(joined.unwrap_or(Ok(formula))?);
    }
    Ok(chain)
}

/// ⋀Γ → ⋁Δ. Without Γ it is ⋁Δ, and without Δ it is ¬⋀Γ.
pub(crate) fn evaluate(terms: &mut Terms, sequent: &Statement) -> Result<Term> {
    let all = chain(terms, Head::And, &sequent.left)?.pop();
    match (all, chain(terms, Head::Or, &sequent.right)?.pop()) {
        (Some(all), Some(some)) => terms.make(Head::Implies, &[all, some]),
        (Some(all), None) => terms.make(Head::Not, &[all]),
        (None, Some(some)) => Ok(some),
        (None, None) => terms.make(Head::False, &[]),
    }
}

pub(crate) fn write(proof: &mut Proof, options: &Options) -> Result<String> {
    let formula = of_collection(proof)?;
    let names = proof.theorem().label.parameters.clone();
    compose(&mut proof.terms, [formula], 1, options, |page| {
        page.write_lets()?;
        page.name_parameters(&names);
        let text = page.term(formula);
        page.push(&format!("{text}\n"))
    })
}

/// ⋀ 𝓘(πᵢ) ∧ ∀x.⋀(𝓘(νᵢ(x)) → 𝓘(νᵢ(x + 1))) → ∀x.𝓘(ν₀(x)), from the leading group back.
fn of_collection(proof: &mut Proof) -> Result<Term> {
    let leading = proof.theorem().clone();
    let claim = evaluate(&mut proof.terms, &leading.statement)?;
    if let Body::Lemma(_) = leading.body {
        return Ok(claim);
    }
    let (mut premises, mut steps) = (Vec::new(), Vec::new());
    let groups = proof.groups.clone().into_iter().zip(groups_in_certificate(proof));
    for (group, _) in groups.filter(|&(_, is_kept)| is_kept).rev() {
        let at_n = evaluate(&mut proof.terms, &group.statement)?;
        if let Body::Lemma(_) = group.body {
            premises.push(at_n);
            continue;
        }
        let [base, step] = proof.case_goals(&group.statement)?;
        premises.push(evaluate(&mut proof.terms, &base)?);
        let at_successor = evaluate(&mut proof.terms, &step)?;
        steps.push(proof.terms.make(Head::Implies, &[at_n, at_successor])?);
    }
    let terms = &mut proof.terms;
    let n = terms.make(Head::Parameter(0), &[])?;
    if let Some(steps) = chain(terms, Head::And, &steps)?.pop() {
        premises.push(terms.quantify(Head::Forall, n, steps)?);
    }
    let conclusion = terms.quantify(Head::Forall, n, claim)?;
    evaluate(terms, &Statement { left: premises, right: vec![conclusion] })
}
