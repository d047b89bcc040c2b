//! Looks up the instances of a plan by their case and inputs.
//!
//! An instance is filed under its newest input, if it is the first with that one, and otherwise in
//! a hash table. A chain gives each level a new input, and so is filed in order in memory.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use silk_kernel::Term;

#[derive(Default)]
pub(super) struct Instances {
    /// By a term's index: one more than the number of the instance that is filed under it.
    under: Vec<u32>,
    /// The others, each after its hash.
    table: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
}

impl Instances {
    /// The known instance that `is_it`. If there is none, files `new` for this case and inputs.
    pub(super) fn find_or_file(
        &mut self,
        (case, inputs): (u32, &[Term]),
        is_it: impl Fn(u32) -> bool,
        new: u32,
    ) -> Option<u32> {
        if let Some(newest) = inputs.iter().max() {
            if self.under.len() <= newest.index() {
                self.under.resize(newest.index() + 1 + newest.index() / 64, 0);
            }
            let place = &mut self.under[newest.index()];
            match place.checked_sub(1) {
                Some(number) if is_it(number) => return Some(number),
                Some(_) => {}
                None => {
                    *place = new + 1;
                    return None;
                }
            }
        }
        let spread = |hash: u32| u64::from(hash) * 0x1_0000_0001;
        let hash = self.hasher.hash_one((case, inputs)) as u32;
        let found = self.table.find(spread(hash), |entry| entry.0 == hash && is_it(entry.1));
        let found = found.map(|entry| entry.1);
        if found.is_none() {
            self.table.insert_unique(spread(hash), (hash, new), |entry| spread(entry.0));
        }
        found
    }
}
