//! The laws of equality, as sequents.

use hashbrown::HashMap;
use silk_kernel::{Sort, Statement, Symbol, Term};

use crate::error::Result;
use crate::terms::Terms;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Law {
    Reflexivity,
    Symmetry,
    Transitivity,
    /// For one argument of a function or a predicate.
    Congruence(Symbol, usize),
}

#[derive(Default)]
pub(super) struct EqualityAxioms {
    pub(super) laws: HashMap<Law, Term>,
    /// Variables that no stated formula has.
    pub(super) locals: Vec<Term>,
}

/// `s = t`, or `A <=> B`.
pub(super) fn equate(terms: &mut Terms, a: Term, b: Term) -> Result<Term> {
    if terms.sort(a) == Sort::Prop {
        return terms.iff(a, b);
    }
    let equals = terms.equality(Sort::Ind)?;
    terms.apply(equals, &[a, b])
}

impl Law {
    /// For congruence, the values are the arguments and then the one that replaces one of them.
    pub(super) fn instance(self, terms: &mut Terms, values: &[Term]) -> Result<Statement> {
        let mut equal = |a: usize, b: usize| equate(terms, values[a], values[b]);
        let (left, right) = match self {
            Law::Reflexivity => (vec![], equal(0, 0)?),
            Law::Symmetry => (vec![equal(0, 1)?], equal(1, 0)?),
            Law::Transitivity => (vec![equal(0, 1)?, equal(1, 2)?], equal(0, 2)?),
            Law::Congruence(symbol, position) => {
                let equation = equal(position, values.len() - 1)?;
                let mut arguments = values.to_vec();
                let before = terms.apply(symbol, &values[..values.len() - 1])?;
                arguments.swap_remove(position);
                let after = terms.apply(symbol, &arguments)?;
                match terms.sort(before) {
                    Sort::Prop => (vec![equation, before], after),
                    _ => (vec![equation], equate(terms, before, after)?),
                }
            }
        };
        Ok(Statement { left, right: vec![right] })
    }
}
