//! Terms by a number, in pages that are allocated as they are needed.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::limits::Budget;
use crate::{Result, Term};

const PLACES: usize = 256;

type Page = [Option<Term>; PLACES];

/// The numbers have 24 bits, so the list of pages is short, and is not paid for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pages(Vec<Option<Box<Page>>>);

impl Pages {
    #[inline]
    pub(crate) fn place(&mut self, number: u32, budget: &mut Budget) -> Result<&mut Option<Term>> {
        let (page, place) = (number as usize / PLACES, number as usize % PLACES);
        self.0.resize(self.0.len().max(page + 1), None);
        if self.0[page].is_none() {
            budget.keep(size_of::<Page>())?;
        }
        Ok(&mut self.0[page].get_or_insert_with(|| Box::new([None; PLACES]))[place])
    }
}
