//! E moves a quantifier inwards before it Skolemises, which gives the symbol fewer arguments.

use silk_kernel::{Head, Sort, Term};

use crate::deeper;
use crate::error::Result;
use crate::proof::{Parts, Signed, opposite, parts};
use crate::read::tptp::refutations::shapes::is_strong;
use crate::terms::Terms;

/// The formula with its strong quantifier further inside, if it can go there.
pub(super) fn narrowed(terms: &mut Terms, (side, formula): Signed) -> Result<Option<Term>> {
    let variable = terms.fresh_variable("y", Sort::Ind)?;
    let mut body = terms.store.instantiate(formula, variable)?;
    if is_strong(terms, (side, body)) {
        body = deeper(|| narrowed(terms, (side, body)))?.unwrap_or(body);
    }
    sunk(terms, variable, (side, body))
}

fn sunk(terms: &mut Terms, variable: Term, (side, body): Signed) -> Result<Option<Term>> {
    let has_variable = |terms: &Terms, term| terms.subterms([term]).contains(&variable);
    let operands = match parts(side, terms.view(body)) {
        Parts::Together(_, only) if only.len() == 1 => {
            let inner = deeper(|| sunk(terms, variable, (opposite(side), only[0].1)))?;
            return inner.map(|inner| terms.make(Head::Not, &[inner])).transpose();
        }
        Parts::Together(_, both) if !both.iter().all(|part| has_variable(terms, part.1)) => both,
        Parts::Apart(_, both) => both.to_vec(),
        _ => return Ok(None),
    };
    let mut children = Vec::new();
    for (side, operand) in operands {
        let quantifier = if side == silk_kernel::Side::Left { Head::Exists } else { Head::Forall };
        children.push(match has_variable(terms, operand) {
            true => terms.quantify(quantifier, variable, operand)?,
            false => operand,
        });
    }
    terms.remake(body, &children).map(Some)
}
