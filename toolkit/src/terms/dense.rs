//! Sets and maps of handles that mostly come in runs. Neighbours share an entry of the hash table,
//! so a walk over a large proof stays in the cache, and a small walk stays small.

use std::ops::Index;

use hashbrown::HashMap;
use silk_kernel::Term;

const TERMS_PER_ENTRY: usize = 16;

#[derive(Default)]
pub(crate) struct IndexSet(HashMap<usize, u64>);

impl IndexSet {
    /// Whether the index is new.
    pub(crate) fn insert(&mut self, index: usize) -> bool {
        let (bits, bit) = (self.0.entry(index / 64).or_default(), 1 << (index % 64));
        let is_new = *bits & bit == 0;
        *bits |= bit;
        is_new
    }
}

/// A number for each of some terms.
#[derive(Default)]
pub(crate) struct TermNumbers(HashMap<usize, [u32; TERMS_PER_ENTRY]>);

impl TermNumbers {
    pub(crate) fn insert(&mut self, term: Term, number: u32) {
        let entry =
            self.0.entry(term.index() / TERMS_PER_ENTRY).or_insert([u32::MAX; TERMS_PER_ENTRY]);
        entry[term.index() % TERMS_PER_ENTRY] = number;
    }
}

impl Index<&Term> for TermNumbers {
    type Output = u32;

    fn index(&self, term: &Term) -> &u32 {
        let number = &self.0[&(term.index() / TERMS_PER_ENTRY)][term.index() % TERMS_PER_ENTRY];
        assert!(*number != u32::MAX, "the term has no number");
        number
    }
}
