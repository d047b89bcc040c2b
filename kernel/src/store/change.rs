//! The four substitutions, each as what it does to the root of a term.

use hashbrown::HashMap;

use crate::limits::OVERFLOW;
use crate::store::summary::{Depth, Summary};
use crate::{Head, Result, Store, Symbol, Term};

pub(crate) trait Change {
    /// Whether the result for a term depends on the quantifiers around it.
    const COUNTS_DEPTH: bool = true;

    /// Whether a term with this summary, under so many quantifiers, stays as it is.
    fn spares(&self, summary: &Summary, depth: Depth) -> bool;

    /// The result for a term that is not spared, given the results for its children.
    fn root(&self, store: &mut Store, term: Term, children: &[Term], depth: Depth) -> Result<Term>;
}

/// A closed term, for the one loose index in the body of a closed quantified formula.
pub(crate) struct Instantiate(pub(crate) Term);

impl Change for Instantiate {
    fn spares(&self, summary: &Summary, depth: Depth) -> bool {
        summary.is_bound_at(depth)
    }

    #[inline(always)]
    fn root(&self, store: &mut Store, term: Term, children: &[Term], _: Depth) -> Result<Term> {
        // The only leaf that is not spared is the loose index.
        if children.is_empty() { Ok(self.0) } else { store.rebuild(term, children) }
    }
}

/// For each loose index, the one that means the same under so many more quantifiers.
struct Shift(Depth);

impl Change for Shift {
    fn spares(&self, summary: &Summary, depth: Depth) -> bool {
        summary.is_bound_at(depth)
    }

    fn root(&self, store: &mut Store, term: Term, children: &[Term], _: Depth) -> Result<Term> {
        let Head::Bound(sort, index) = store.head(term) else {
            return store.rebuild(term, children);
        };
        let shifted = index.checked_add(self.0[sort as usize]).ok_or(OVERFLOW)?;
        store.make(Head::Bound(sort, shifted), &[])
    }
}

/// Terms, which may have loose indices, for the variables of an equation.
pub(crate) struct Fill<'a>(pub(crate) &'a [Term]);

impl Change for Fill<'_> {
    fn spares(&self, summary: &Summary, _: Depth) -> bool {
        !summary.has_slot
    }

    #[inline(always)]
    fn root(&self, store: &mut Store, term: Term, children: &[Term], depth: Depth) -> Result<Term> {
        match store.head(term) {
            Head::Slot(_, slot) if depth == [0, 0] => Ok(self.0[slot as usize]),
            Head::Slot(_, slot) => store.changed(self.0[slot as usize], &Shift(depth)),
            _ => store.rebuild(term, children),
        }
    }
}

/// Closed terms for parameters and free variables, and schematic variables for their like.
pub(crate) struct Link<'a> {
    pub(crate) indices: &'a [Term],
    pub(crate) images: HashMap<Symbol, Image>,
}

pub(crate) enum Image {
    Term(Term),
    Schematic(Symbol),
}

impl Change for Link<'_> {
    const COUNTS_DEPTH: bool = false;

    fn spares(&self, summary: &Summary, _: Depth) -> bool {
        !summary.has_parameter && (self.images.is_empty() || !summary.has_variable())
    }

    fn root(&self, store: &mut Store, term: Term, children: &[Term], _: Depth) -> Result<Term> {
        match store.head(term) {
            Head::Parameter(number) if (number as usize) < self.indices.len() => {
                Ok(self.indices[number as usize])
            }
            Head::Apply(symbol) => match self.images.get(&symbol) {
                Some(&Image::Term(image)) => Ok(image),
                Some(&Image::Schematic(other)) => store.make(Head::Apply(other), children),
                None => store.rebuild(term, children),
            },
            _ => store.rebuild(term, children),
        }
    }
}
