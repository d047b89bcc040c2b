//! The evaluation function 𝓘_SiLK of a closed collection.

use silk_kernel::{Head, Statement, Term};

use super::silk::printer::compose;
use crate::Options;
use crate::error::Result;
use crate::proof::{Body, Proof};

pub(crate) fn write(proof: &mut Proof, options: &Options) -> Result<String> {
    let formula = of_collection(proof)?;
    let names = proof.theorem().label.parameters.clone();
    compose(&mut proof.terms, [formula], 1, options, |page| {
        page.write_uses(false)?;
        page.write_lets()?;
        page.name_parameters(&names);
        let text = page.term(formula);
        page.output.push(&format!("{text}\n"))
    })
}

/// ⋀ 𝓘(πᵢ) ∧ ∀x.⋀(𝓘(νᵢ(x)) → 𝓘(νᵢ(x + 1))) → ∀x.𝓘(ν₀(x)), from the leading group back.
fn of_collection(proof: &mut Proof) -> Result<Term> {
    let leading = proof.theorem().clone();
    let claim = proof.terms.evaluate(&leading.statement)?;
    if let Body::Lemma(_) = leading.body {
        return Ok(claim);
    }
    let (mut premises, mut steps) = (Vec::new(), Vec::new());
    let groups = proof.groups.clone().into_iter().zip(proof.groups_in_certificate());
    for (group, _) in groups.filter(|&(_, is_kept)| is_kept).rev() {
        let at_n = proof.terms.evaluate(&group.statement)?;
        if let Body::Lemma(_) = group.body {
            premises.push(at_n);
            continue;
        }
        let [base, step] = proof.case_goals(&group.statement)?;
        premises.push(proof.terms.evaluate(&base)?);
        let at_successor = proof.terms.evaluate(&step)?;
        steps.push(proof.terms.make(Head::Implies, &[at_n, at_successor])?);
    }
    let terms = &mut proof.terms;
    let n = terms.make(Head::Parameter(0), &[])?;
    if let Some(steps) = terms.chain(Head::And, &steps)?.pop() {
        premises.push(terms.quantify(Head::Forall, n, steps)?);
    }
    let conclusion = terms.quantify(Head::Forall, n, claim)?;
    terms.evaluate(&Statement { left: premises, right: vec![conclusion] })
}
