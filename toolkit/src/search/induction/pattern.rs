//! Matching and ordering terms. The variables of a pattern are slots, as in a definition.

use std::cmp::Ordering;

use silk_kernel::{Head, Role, Term};

use super::vocabulary::defined_root;
use crate::error::Result;
use crate::search::budget::Budget;
use crate::terms::Terms;

/// A term for each slot, as far as one is chosen.
pub(super) type SlotValues = Vec<Option<Term>>;

/// Extends the values so that the pattern becomes the term. If it can't, they are spoilt.
pub(super) fn bind(
    terms: &mut Terms,
    pattern: Term,
    term: Term,
    values: &mut SlotValues,
) -> Result<bool> {
    match (terms.head(pattern), terms.head(term)) {
        (Head::Slot(sort, number), _) => {
            let number = number as usize;
            values.resize(values.len().max(number + 1), None);
            let fits = terms.sort(term) == sort && terms.is_closed(term);
            Ok(fits && *values[number].get_or_insert(term) == term)
        }
        (Head::Plus(wanted), Head::Plus(count)) if wanted <= count => {
            let rest = terms.make(Head::Plus(count - wanted), &[terms.children(term)[0]])?;
            bind(terms, terms.children(pattern)[0], rest, values)
        }
        (wanted, head) if wanted == head => {
            for at in 0..terms.children(term).len() {
                if !bind(terms, terms.children(pattern)[at], terms.children(term)[at], values)? {
                    return Ok(false);
                }
            }
            Ok(true)
        }
        _ => Ok(false),
    }
}

/// Puts closed terms for the slots that have one.
pub(super) fn fill(terms: &mut Terms, pattern: Term, values: &[Option<Term>]) -> Result<Term> {
    let images = terms.map(&[pattern], |terms, part, children| match terms.head(part) {
        Head::Slot(_, number) => Ok(values.get(number as usize).copied().flatten().unwrap_or(part)),
        _ => terms.remake(part, children),
    })?;
    Ok(images[0])
}

/// Puts each of the second terms for the first, all at once.
pub(super) fn put(terms: &mut Terms, root: Term, images: &[(Term, Term)]) -> Result<Term> {
    terms.replace(root, &images.iter().copied().collect())
}

/// The right side of the equation that applies at the root of a closed term.
pub(super) fn unfold_call(terms: &mut Terms, call: Term) -> Result<Option<Term>> {
    let Some(symbol) = defined_root(terms, call) else { return Ok(None) };
    for at in 0..terms.declaration(symbol).equations.len() {
        let (equation, mut values) = (terms.declaration(symbol).equations[at], Vec::new());
        if bind(terms, equation.left, call, &mut values)? {
            return fill(terms, equation.right, &values).map(Some);
        }
    }
    Ok(None)
}

/// A lexicographic path order, in which a defined symbol is above all that it is defined by.
pub(super) fn is_above(terms: &Terms, s: Term, t: Term, budget: &mut Budget) -> bool {
    let mut order = PathOrder { terms, known: hashbrown::HashMap::new() };
    let answer = order.is_above(s, t);
    budget.spend(8 * order.known.len() as u64);
    answer
}

struct PathOrder<'a> {
    terms: &'a Terms,
    known: hashbrown::HashMap<[Term; 2], bool>,
}

impl PathOrder<'_> {
    fn rank(&self, head: Head) -> (u8, u64) {
        match head {
            Head::Zero => (0, 0),
            Head::Parameter(number) => (1, number.into()),
            Head::Plus(count) => (3, count),
            Head::Apply(symbol) => match self.terms.declaration(symbol).role {
                Role::Variable => (2, symbol.0.into()),
                Role::Defined => (6, symbol.0.into()),
                _ => (5, symbol.0.into()),
            },
            _ => (4, 0),
        }
    }

    fn is_above(&mut self, s: Term, t: Term) -> bool {
        if let Some(&known) = self.known.get(&[s, t]) {
            return known;
        }
        let ((f, left), (g, right)) = (self.terms.view(s), self.terms.view(t));
        let answer = left.iter().any(|&part| part == t || self.is_above(part, t))
            || match self.rank(f).cmp(&self.rank(g)) {
                Ordering::Greater => true,
                Ordering::Equal if f == g => (left.iter().zip(right))
                    .find(|(a, b)| a != b)
                    .is_some_and(|(&a, &b)| self.is_above(a, b)),
                _ => false,
            } && right.iter().all(|&part| self.is_above(s, part));
        self.known.insert([s, t], answer);
        answer
    }
}
