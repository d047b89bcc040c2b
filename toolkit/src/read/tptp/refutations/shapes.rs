//! What the parts of this reader ask of formulas, and do to them.

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Role, Sort, Statement, Symbol, Term};

use crate::error::Result;
use crate::proof::{Closure, Signed};
use crate::terms::Terms;

/// Free variables by number. What is proved of one step is closed over them, so the next can have
/// the same, and with them many of the same terms.
#[derive(Clone)]
pub(crate) struct VariablePool {
    stem: &'static str,
    variables: Vec<Term>,
}

impl VariablePool {
    pub(super) fn new(stem: &'static str) -> Self {
        VariablePool { stem, variables: Vec::new() }
    }

    pub(super) fn get(&mut self, terms: &mut Terms, number: usize) -> Result<Term> {
        while self.variables.len() <= number {
            let name = format!("{}{}", self.stem, self.variables.len());
            self.variables.push(terms.fresh_variable(&name, Sort::Ind)?);
        }
        Ok(self.variables[number])
    }
}

pub(super) fn symbol_of(terms: &Terms, term: Term) -> Option<Symbol> {
    if let Head::Apply(symbol) = terms.head(term) { Some(symbol) } else { None }
}

/// The functions and predicates of the formulas, sorted.
pub(super) fn symbols_in(terms: &Terms, roots: impl IntoIterator<Item = Term>) -> Vec<Symbol> {
    let found = terms.subterms(roots).into_iter().filter_map(|term| symbol_of(terms, term));
    let mut symbols: Vec<_> =
        found.filter(|&s| terms.declaration(s).role != Role::Variable).collect();
    symbols.sort_unstable_by_key(|symbol| symbol.0);
    symbols.dedup();
    symbols
}

pub(super) fn is_quantified(terms: &Terms, formula: Term) -> bool {
    matches!(terms.head(formula), Head::Forall(_) | Head::Exists(_))
}

pub(super) fn has_quantifier(terms: &Terms, roots: impl IntoIterator<Item = Term>) -> bool {
    terms.subterms(roots).into_iter().any(|term| is_quantified(terms, term))
}

/// Whether its rule takes an eigenvariable.
pub(super) fn is_strong(terms: &Terms, (side, formula): Signed) -> bool {
    matches!((side, terms.head(formula)), (Left, Head::Exists(_)) | (Right, Head::Forall(_)))
}

/// The A and the B of A ↔ B.
pub(super) fn as_iff(terms: &Terms, formula: Term) -> Option<[Term; 2]> {
    let (Head::And, &[there, back]) = terms.view(formula) else { return None };
    match (terms.view(there), terms.view(back)) {
        ((Head::Implies, &[a, b]), (Head::Implies, &[c, d])) if (a, b) == (d, c) => Some([a, b]),
        _ => None,
    }
}

/// The formula under its leading universal quantifiers, with loose indices, and their number.
pub(super) fn under_prefix(terms: &Terms, mut formula: Term) -> (Term, usize) {
    let mut count = 0;
    while let (Head::Forall(_), &[body]) = terms.view(formula) {
        (formula, count) = (body, count + 1);
    }
    (formula, count)
}

pub(super) fn instance(terms: &mut Terms, formula: Term, witnesses: &[Term]) -> Result<Term> {
    witnesses.iter().try_fold(formula, |formula, &t| Ok(terms.store.instantiate(formula, t)?))
}

pub(super) fn for_all(terms: &mut Terms, variables: &[Term], body: Term) -> Result<Term> {
    let body = Statement { left: Vec::new(), right: vec![body] };
    Ok(Closure::new(terms, &body, variables.to_vec())?.formula)
}

/// Puts terms, which may have loose indices, for variables.
pub(super) fn filled(terms: &mut Terms, body: Term, holes: &[Term], by: &[Term]) -> Result<Term> {
    let Some(&oldest) = holes.iter().min().filter(|_| holes != by) else { return Ok(body) };
    let images: HashMap<Term, Term> = holes.iter().copied().zip(by.iter().copied()).collect();
    terms.map_under_binders(body, |terms, term, depth| match images.get(&term) {
        Some(&image) => terms.shift(image, depth).map(Some),
        None => Ok((term < oldest).then_some(term)),
    })
}

/// s₁ = t₁ ∧ … ∧ sₙ = tₙ, for two terms f(s̄) and f(t̄) that have arguments.
pub(super) fn equal_arguments(terms: &mut Terms, [first, second]: [Term; 2]) -> Result<Term> {
    let pairs = terms.children(first).to_vec().into_iter().zip(terms.children(second).to_vec());
    let identities = pairs.map(|(s, t)| terms.identity(s, t)).collect::<Result<Vec<_>>>()?;
    let all = terms.chain(Head::And, &identities)?.pop();
    all.map_or_else(|| terms.make(Head::True, &[]), Ok)
}

/// s̄ = t̄ → f(s̄) = f(t̄), which is all that identity knows of a Skolem function.
pub(super) fn coherence(terms: &mut Terms, pair: [Term; 2]) -> Result<Term> {
    let parts = [equal_arguments(terms, pair)?, terms.identity(pair[0], pair[1])?];
    terms.make(Head::Implies, &parts)
}
