//! Maps to terms that need no hashing, because their keys are small numbers.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::limits::Budget;
use crate::{Result, Term};

const PLACES: usize = 256;

type Page = [Option<Term>; PLACES];

/// From terms. It takes memory only up to the newest term that has a value.
#[derive(Clone, Debug, Default)]
pub(crate) struct TermMap(Vec<Option<Term>>);

impl TermMap {
    #[inline]
    pub(crate) fn get(&self, key: Term) -> Option<Term> {
        *self.0.get(key.index())?
    }

    #[inline]
    pub(crate) fn set(&mut self, key: Term, value: Term) {
        self.0.resize(self.0.len().max(key.index() + 1), None);
        self.0[key.index()] = Some(value);
    }
}

/// From numbers of 24 bits, in pages that are allocated as they are needed. The list of pages is
/// short, and is not paid for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pages(Vec<Option<Box<Page>>>);

impl Pages {
    #[inline]
    pub(crate) fn get(&self, number: u32) -> Option<Term> {
        self.0.get(number as usize / PLACES)?.as_ref()?[number as usize % PLACES]
    }

    /// The place for a number, on a page that is made and paid for if it is new.
    pub(crate) fn place(&mut self, number: u32, budget: &mut Budget) -> Result<&mut Option<Term>> {
        let (page, place) = (number as usize / PLACES, number as usize % PLACES);
        if !matches!(self.0.get(page), Some(Some(_))) {
            budget.keep(size_of::<Page>())?;
            self.0.resize(self.0.len().max(page + 1), None);
        }
        Ok(&mut self.0[page].get_or_insert_with(|| Box::new([None; PLACES]))[place])
    }
}
