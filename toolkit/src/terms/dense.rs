//! Sets and maps of handles that mostly come in runs. Neighbours share an entry of the hash table,
//! so a walk over a large proof stays in the cache, and a small walk stays small.

use std::hash::Hash;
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
        *self.place(term) = number;
    }

    /// The term's number, which is this one if it had none.
    pub(crate) fn get_or_insert(&mut self, term: Term, number: u32) -> u32 {
        let place = self.place(term);
        if *place == u32::MAX {
            *place = number;
        }
        *place
    }

    fn place(&mut self, term: Term) -> &mut u32 {
        let entry =
            self.0.entry(term.index() / TERMS_PER_ENTRY).or_insert([u32::MAX; TERMS_PER_ENTRY]);
        &mut entry[term.index() % TERMS_PER_ENTRY]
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

/// A map whose keys each come with a handle's number, and mostly have that to themselves. The
/// first key at a number is found without hashing. It takes memory up to the largest number.
pub(crate) struct NumberedMap<Key, Value> {
    /// By a number, one more than the place of its first entry.
    places: Vec<u32>,
    first: Vec<(Key, Value)>,
    others: HashMap<Key, Value>,
}

impl<Key, Value> Default for NumberedMap<Key, Value> {
    fn default() -> Self {
        NumberedMap { places: Vec::new(), first: Vec::new(), others: HashMap::new() }
    }
}

impl<Key: Eq + Hash, Value: Copy> NumberedMap<Key, Value> {
    pub(crate) fn get(&self, number: usize, key: Key) -> Option<Value> {
        let first = &self.first[self.places.get(number)?.checked_sub(1)? as usize];
        if first.0 == key { Some(first.1) } else { self.others.get(&key).copied() }
    }

    /// Returns the value that the key had. A key must always come with the same number.
    pub(crate) fn insert(&mut self, number: usize, key: Key, value: Value) -> Option<Value> {
        if self.places.len() <= number {
            self.places.resize(number + 1, 0);
        }
        match self.places[number].checked_sub(1).map(|place| &mut self.first[place as usize]) {
            Some(first) if first.0 == key => Some(std::mem::replace(&mut first.1, value)),
            Some(_) => self.others.insert(key, value),
            None => {
                self.first.push((key, value));
                self.places[number] = self.first.len() as u32;
                None
            }
        }
    }
}
