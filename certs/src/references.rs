//! What the references in a certificate stand for: its earlier term records, and its symbols.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use silk_kernel::{Store, Term};

/// What each term record made.
#[derive(Default)]
pub(crate) struct TermRecords {
    count: usize,
    /// Each of the first so many made the term whose index is its own number. That holds until a
    /// record repeats a term or the kernel makes one of its own, and so far nothing need be kept.
    aligned: usize,
    later: Vec<Term>,
}

impl TermRecords {
    #[inline(always)]
    pub(crate) fn add(&mut self, term: Term) {
        if self.aligned == self.count && self.aligned == term.index() {
            self.aligned += 1;
        } else {
            self.later.push(term);
        }
        self.count += 1;
    }

    /// The term of the record that so many others follow.
    #[inline(always)]
    pub(crate) fn back(&self, distance: u32, store: &Store) -> Option<Term> {
        // A distance that is too great wraps around to a record that is not there.
        let record = self.count.wrapping_sub(distance as usize).wrapping_sub(1);
        match record.checked_sub(self.aligned) {
            None => store.term(record),
            Some(place) => self.later.get(place).copied(),
        }
    }
}

/// The name of each symbol. No two are the same.
#[derive(Default)]
pub(crate) struct Names {
    pub(crate) list: Vec<String>,
    /// Places in the list, each after its hash, so that the table grows without reading the names.
    table: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
}

impl Names {
    /// Adds the name, if it is new.
    pub(crate) fn add(&mut self, name: String) -> bool {
        let spread = |hash: u32| u64::from(hash) * 0x1_0000_0001;
        let hash = self.hasher.hash_one(&name) as u32;
        let is_it = |&(_, place): &(u32, u32)| self.list[place as usize] == name;
        let is_new = self.table.find(spread(hash), is_it).is_none();
        if is_new {
            self.table.insert_unique(spread(hash), (hash, self.list.len() as u32), |entry| {
                spread(entry.0)
            });
            self.list.push(name);
        }
        is_new
    }
}
