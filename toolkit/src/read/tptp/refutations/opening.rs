//! A formula as a matrix with free variables, so that its Skolem terms stand under no quantifier.

use silk_kernel::Side::Right;
use silk_kernel::{Head, Term};

use super::shapes::{VariablePool, as_iff, for_all, instance, is_strong, under_prefix};
use super::symbols::NewSymbols;
use crate::deeper;
use crate::error::Result;
use crate::proof::{Signed, opposite};
use crate::terms::Terms;

pub(super) struct Opened {
    /// The matrix, for all its variables.
    pub(super) closed: Term,
    pub(super) variables: Vec<Term>,
    /// So many of the variables, the first, occur in Skolem terms.
    pub(super) in_skolem_terms: usize,
    pub(super) matrix: Term,
}

/// Which universal quantifiers are opened.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// The leading ones. Without Skolem terms, the closed formula is then the given one.
    Prefix,
    /// Also the others, in a clause or where Skolem terms need it.
    Deep,
}

impl Opened {
    pub(super) fn new(
        terms: &mut Terms,
        pool: &mut VariablePool,
        symbols: &NewSymbols,
        formula: Term,
        reach: Reach,
    ) -> Result<Self> {
        let parts = terms.subterms([formula]);
        let has_skolem_terms = parts.iter().any(|&part| symbols.is_local_term(terms, part));
        let is_clausal =
            |&part: &Term| !matches!(terms.head(part), Head::And | Head::Implies | Head::Exists(_));
        let is_deep = reach == Reach::Deep && (has_skolem_terms || parts.iter().all(is_clausal));
        let mut all = Vec::new();
        let matrix = if is_deep {
            matrix_of(terms, pool, (Right, formula), &mut all)?
        } else {
            let count = under_prefix(terms, formula).1;
            all = (0..count).map(|number| pool.get(terms, number)).collect::<Result<_>>()?;
            instance(terms, formula, &all)?
        };
        let mut skolem_terms = if has_skolem_terms { terms.subterms([matrix]) } else { Vec::new() };
        skolem_terms.retain(|&term| symbols.is_local_term(terms, term));
        let inside = terms.subterms(skolem_terms);
        let (mut variables, rest): (Vec<_>, Vec<_>) = all.iter().partition(|v| inside.contains(v));
        let in_skolem_terms = variables.len();
        variables.extend(rest);
        let is_changed = is_deep || variables != all;
        let closed = if is_changed { for_all(terms, &variables, matrix)? } else { formula };
        Ok(Opened { closed, variables, in_skolem_terms, matrix })
    }
}

fn matrix_of(
    terms: &mut Terms,
    pool: &mut VariablePool,
    (side, formula): Signed,
    variables: &mut Vec<Term>,
) -> Result<Term> {
    if is_strong(terms, (side, formula)) {
        let variable = pool.get(terms, variables.len())?;
        variables.push(variable);
        let body = terms.store.instantiate(formula, variable)?;
        return deeper(|| matrix_of(terms, pool, (side, body), variables));
    }
    let (head, mut children) = (terms.head(formula), terms.children(formula).to_vec());
    let is_connective = matches!(head, Head::Not | Head::And | Head::Or | Head::Implies);
    if !is_connective || as_iff(terms, formula).is_some() {
        return Ok(formula);
    }
    for (place, child) in children.iter_mut().enumerate() {
        let flips = place == 0 && matches!(head, Head::Not | Head::Implies);
        let side = if flips { opposite(side) } else { side };
        *child = deeper(|| matrix_of(terms, pool, (side, *child), variables))?;
    }
    terms.remake(formula, &children)
}
