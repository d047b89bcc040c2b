//! One step of rewriting: an equation of a definition, used from left to right at the root.

use silk_kernel::{Head, Term};

use super::Terms;
use crate::error::Result;

impl Terms {
    /// The values that make the left side of an equation this term, by the numbers of its
    /// variables. Unlike those of [`Terms::matches`], they may have loose indices.
    pub(crate) fn match_equation(&mut self, left: Term, term: Term) -> Result<Option<Vec<Term>>> {
        // A left side has each variable once, and numbers them from left to right.
        let (mut pairs, mut values) = (vec![(left, term)], Vec::new());
        while let Some((pattern, term)) = pairs.pop() {
            self.spend(1)?;
            let ((pattern, needed), (base, count)) =
                (self.split_plus(pattern), self.split_plus(term));
            match self.head(pattern) {
                Head::Slot(..) if needed == 0 => values.push(term),
                Head::Slot(..) if needed <= count => {
                    values.push(self.make(Head::Plus(count - needed), &[base])?);
                }
                head if head == self.head(base) && needed == count => {
                    let children = self.children(pattern).iter().zip(self.children(base));
                    pairs.extend(children.rev().map(|(&pattern, &term)| (pattern, term)));
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(values))
    }

    /// The right side of an equation, with values for its variables.
    pub(crate) fn fill_slots(&mut self, right: Term, values: &[Term]) -> Result<Term> {
        if values.iter().all(|&value| self.is_closed(value)) {
            let filled = self.map(&[right], |terms, term, children| match terms.head(term) {
                Head::Slot(_, number) => Ok(values[number as usize]),
                _ => terms.remake(term, children),
            })?;
            return Ok(filled[0]);
        }
        self.map_under_binders(right, |terms, term, depth| match terms.head(term) {
            Head::Slot(_, number) => terms.shift(values[number as usize], depth).map(Some),
            _ => Ok(terms.is_closed(term).then_some(term)),
        })
    }
}
